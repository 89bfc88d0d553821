"""Whether the figures of trust are true, and whether pins and updates do what they promise.

Exits with 1 if a target is missed.
"""

import gzip
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np
import pandas as pd
from common import (
    COMMAND,
    Planted,
    Row,
    ask,
    chosen,
    in_parallel,
    judged,
    measure,
    publish,
    real_graph,
    summary_of,
)
from families import HARD, NOISE, SIX_EDGES, Family, main_case
from floor import floor_of
from numpy.typing import NDArray
from plots import plot_calibration
from scipy.optimize import linear_sum_assignment
from sklearn.metrics import adjusted_rand_score
from speed import THREADS, ours, time_together

SEEDS = range(int(os.environ.get("SEEDS", "3")))
PLANTED = {"10 edges a vertex": Family(5, 10, 100_000, SIX_EDGES), **HARD}

# Small, so that they can be drawn often. Each has the η that its options give.
COVERED = {
    "10 edges a vertex": (Family(5, 10, 20_000, SIX_EDGES), 0.85),
    "3 edges a vertex": (Family(5, 3, 20_000, SIX_EDGES), 0.85),
    "a 4-cycle in even density": (
        Family(4, 20, 20_000, "--meta cycle --background --eta 0.9"),
        0.9,
    ),
    "lopsided path": (Family(5, 10, 20_000, "--meta path --eta 0.9 --lopsided 1"), 0.9),
}
COVERAGE_DRAWS = range(30)

REAL = {
    "florida-bay.txt": 5,
    "celegans-frontal.txt": 5,
    "telegram.txt": 4,
    "blog.txt": 4,
    "email-eu.txt": 10,
    "wiki-vote.txt": 5,
}
STABILITY_SEEDS = 10
FURTHER_SEEDS = range(1001, 1021)

STAGES = 10


def read_table(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, sep="\t", index_col=0)


def run(graph: Path, *options: object) -> tuple[Row, pd.DataFrame]:
    """The summary, and the memberships of the vertices that have a cluster."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "memberships.tsv"
        summary = summary_of(graph, "--memberships", path, *options)
        return summary, read_table(path).query("cluster >= 0")


def truth_of(planted: Planted, vertices: pd.Index) -> NDArray[np.int64]:
    return np.asarray(read_table(planted.truth)["cluster"].loc[vertices])


def best_matching(labels: NDArray[np.int64], truth: NDArray[np.int64], k: int) -> NDArray[np.int64]:
    """The planted cluster for each one that was found."""
    counts = np.bincount(labels * k + truth, minlength=k * k).reshape(k, k)
    return np.asarray(linear_sum_assignment(counts, maximize=True)[1])


def calibration_of(family: Family, seed: int) -> Row:
    planted = family.draw(seed)
    summary, table = run(planted.graph, "-k", planted.k, "--seed", seed)
    labels, truth = table["cluster"].to_numpy(), truth_of(planted, table.index)
    confidence = table["confidence"].to_numpy()
    is_right = best_matching(labels, truth, planted.k)[labels] == truth
    tenths = np.array_split(np.argsort(confidence, kind="stable"), 10)
    return {
        "said": [float(confidence[tenth].mean()) for tenth in tenths],
        "right": [float(is_right[tenth].mean()) for tenth in tenths],
        "error_gap": abs(summary["expected_error"] - float(np.mean(~is_right))),
    }


def calibration_part() -> list[Row]:
    draws = {
        name: in_parallel(partial(calibration_of, family), SEEDS)
        for name, family in PLANTED.items()
    }
    plot_calibration(draws)
    rows = []
    for name, runs in draws.items():
        gap = max(float(np.abs(np.subtract(each["said"], each["right"])).max()) for each in runs)
        error_gap = max(each["error_gap"] for each in runs)
        rows.append(judged(name, "worst tenth's gap", gap, most=0.06))
        rows.append(judged(name, "`expected_error`'s gap", error_gap, most=0.02))
    return rows


def intervals_of(family: Family, eta: float, seed: int) -> list[tuple[Row, float]]:
    """Each meta-edge, with the share that the model gives the matching planted clusters."""
    planted = family.draw(seed)
    summary, table = run(planted.graph, "-k", planted.k, "--seed", seed)
    match = best_matching(table["cluster"].to_numpy(), truth_of(planted, table.index), planted.k)
    flow = np.array(ask("score", planted.graph, planted.truth, "--quiet")["flow"])

    def planted_share(i: int, j: int) -> float:
        drawn = (flow[i, j] + 1) / (flow[i, j] + flow[j, i] + 2)
        return min((1 - eta, 0.5, eta), key=lambda share: abs(share - drawn))

    return [
        (edge, planted_share(match[edge["from"]], match[edge["to"]]))
        for edge in summary["meta_edges"]
    ]


def noise_intervals_of(family: Family, seed: int) -> list[tuple[Row, float]]:
    summary = summary_of(family.draw(seed, 20_000).graph, "-k", 4, "--seed", seed)
    return [(edge, 0.5) for edge in summary["meta_edges"]]


def coverage_rows(name: str, job: Callable[[int], list[tuple[Row, float]]]) -> list[Row]:
    """0.9 is two standard errors or more below 0.95, for a hundred intervals."""
    edges = [edge for draw in in_parallel(job, COVERAGE_DRAWS) for edge in draw]
    kinds = {
        "planted arrows": [(edge, share) for edge, share in edges if share != 0.5],
        "pairs with no flow": [(edge, share) for edge, share in edges if share == 0.5],
    }
    return [
        judged(
            name,
            f"coverage, {kind}",
            float(mean(edge["low"] <= share <= edge["high"] for edge, share in some)),
            least=0.9,
        )
        | {
            "intervals": len(some),
            "mean width": mean(edge["high"] - edge["low"] for edge, _ in some),
            "not in doubt": float(mean(edge["low"] > 0.5 for edge, _ in some)),
        }
        for kind, some in kinds.items()
        if some
    ]


def coverage_part() -> list[Row]:
    jobs = {name: partial(noise_intervals_of, family) for name, family in NOISE.items()}
    jobs |= {name: partial(intervals_of, *case) for name, case in COVERED.items()}
    return [row for name, job in jobs.items() for row in coverage_rows(name, job)]


def stability_row(graph: Path, k: int) -> Row:
    summary, table = run(graph, "-k", k, "--stability", STABILITY_SEEDS, "--deterministic")

    def ari_of(seed: int) -> float:
        other = run(graph, "-k", k, "--seed", seed)[1]
        return float(adjusted_rand_score(table["cluster"], other["cluster"]))

    said, further = summary["stability"], mean(in_parallel(ari_of, FURTHER_SEEDS))
    row = judged(f"{graph.stem}, k = {k}", "gap", abs(said - further), most=0.1)
    return row | {"`stability`": said, "further seeds": further}


def stability_part() -> list[Row]:
    return [stability_row(graph, k) for name, k in REAL.items() if (graph := real_graph(name))]


def pinned_run(family: Family, seed: int) -> Row:
    """The error takes the clusters' numbers as they are, so they must be the pins'."""
    planted = family.draw(seed)
    vertices = np.unique(pd.read_csv(planted.graph, sep="\t", comment="#", header=None)[[0, 1]])
    pins = read_table(planted.truth).loc[vertices].sample(frac=0.02, random_state=seed)
    with tempfile.NamedTemporaryFile(suffix=".tsv") as file:
        pins.rename_axis("vertex").to_csv(file.name, sep="\t")
        labels = run(planted.graph, "-k", planted.k, "--seed", seed, "--pin", file.name)[1][
            "cluster"
        ]
    return {
        "gap": float(np.mean(labels != truth_of(planted, labels.index))) - floor_of(planted),
        "moved": int((labels.loc[pins.index] != pins["cluster"]).sum()),
    }


def pins_part() -> list[Row]:
    rows = []
    moved = 0
    for name, family in PLANTED.items():
        runs = in_parallel(partial(pinned_run, family), SEEDS)
        rows.append(
            judged(name, "error over the floor", max(each["gap"] for each in runs), most=0.01)
        )
        moved += sum(each["moved"] for each in runs)
    return [*rows, judged("all", "pins that moved", moved, most=0)]


def update_part() -> list[Row]:
    """The ids are shuffled, so the highest twentieth of them is a fair sample of new vertices."""
    case = main_case()
    edges = pd.read_csv(case.graph, sep="\t", comment="#", header=None)
    with tempfile.TemporaryDirectory() as folder:
        earlier, labels = Path(folder) / "earlier.txt", Path(folder) / "earlier.tsv"
        is_old = edges.max(axis=1) < edges.to_numpy().max() / 1.05
        edges[is_old].to_csv(earlier, sep="\t", header=False, index=False)
        measure([COMMAND, "cluster", earlier, "-k", case.k, "--quiet", "-o", labels])
        before = read_table(labels)["cluster"]
        updated, table = run(case.graph, "--update", labels, "--truth", case.truth)
        fresh = summary_of(case.graph, "-k", case.k, "--truth", case.truth)
        quick, slow = time_together(
            ours(case.graph, case.k, "--update", labels), ours(case.graph, case.k)
        )
    name = "10⁶ edges, 5% more vertices"
    kept = float(np.mean(table["cluster"].loc[before.index] == before))
    return [
        judged(name, "old vertices that keep their number", kept, least=0.99),
        judged(name, "error over a fresh run's", updated["error"] - fresh["error"], most=0.001),
        judged(name, "time over a fresh run's", quick.seconds / slow.seconds, most=0.5)
        | {"seconds": f"{quick.seconds:.2f} against {slow.seconds:.2f}"},
    ]


def stage_run(graph: Path, truth: Path, labels: Path, *options: object) -> tuple[Row, bool]:
    """A run's figures, and whether it warned or said that there are more clusters."""
    argv = [COMMAND, "cluster", graph, "--threads", THREADS, "-o", labels, *options]
    words = [*map(str, argv), "--summary", "-"]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    summary = json.loads(done.stdout)
    found = read_table(labels)["cluster"]
    known = pd.read_csv(truth, sep="\t", header=None, index_col=0)[1].loc[found.index]
    ari = float(adjusted_rand_score(known, found))
    figures = {"k": summary["k"], "ARI": ari, "seconds": summary["seconds"]["total"]}
    return figures, "warning" in done.stderr or "support more" in done.stderr


def stream_part() -> list[Row]:
    """Each stage updates the last one's labels or, if that warns, goes on from a fresh run's."""
    if not (stream := real_graph("challenge-stream-20k.txt.gz")):
        return []
    truth = stream.with_name("challenge-stream-20k-labels.txt")
    lines = gzip.decompress(stream.read_bytes()).splitlines(keepends=True)
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        graph, kept, fresh, updated = (Path(folder) / name for name in ("edges", "a", "b", "c"))
        for stage in range(1, STAGES + 1):
            count = len(lines) * stage // STAGES
            graph.write_bytes(b"".join(lines[:count]))
            row: Row = {"stage": stage, "edges": count}
            row |= stage_run(graph, truth, fresh, "-k", "auto")[0]
            starts_anew = True
            if stage > 1:
                figures, starts_anew = stage_run(graph, truth, updated, "--update", kept)
                row |= {f"`--update`: {key}": value for key, value in figures.items()}
                row["warns"] = starts_anew
            (fresh if starts_anew else updated).replace(kept)
            rows.append(row)
    return rows


PARTS: dict[str, Callable[[], list[Row]]] = {
    "calibration": calibration_part,
    "coverage": coverage_part,
    "stability": stability_part,
    "pins": pins_part,
    "update": update_part,
    "stream": stream_part,
}

if __name__ == "__main__":
    all_met = True
    for part in chosen(PARTS, __doc__):
        rows = PARTS[part]()
        publish(f"trust-{part}", rows)
        all_met &= all(row.get("met", True) for row in rows)
    sys.exit(not all_met)
