"""The default method's answers against their targets, with default settings over several seeds.

Exits with 1 if any is missed.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path
from statistics import mean

import numpy as np
import pandas as pd
from common import (
    BENCH,
    COMMAND,
    Planted,
    Row,
    chosen,
    in_parallel,
    judged,
    measure,
    plant,
    publish,
    real_graph,
    real_graphs,
    summary_of,
)
from families import HARD, MILLION_EDGES, NOISE, papers_example, papers_grid
from floor import floor_of
from sklearn.metrics import adjusted_rand_score

SEEDS = range(int(os.environ.get("SEEDS", "3")))
DRAWS = range(10)


def run_on(planted: Planted, k: int | str, seed: int) -> Row:
    return summary_of(planted.graph, "-k", k, "--truth", planted.truth, "--seed", seed)


def error_and_floor(planted: Planted, seed: int) -> tuple[float, float]:
    return run_on(planted, planted.k, seed)["error"], floor_of(planted)


def mean_gap(draw: Callable[[int], Planted]) -> float:
    results = in_parallel(lambda seed: error_and_floor(draw(seed), seed), DRAWS)
    return float(mean(error - floor for error, floor in results))


def small_part() -> list[Row]:
    cells = product([0, 0.25, 0.5, 0.75, 1], [0.6, 0.8, 1])
    worst = max(mean_gap(partial(papers_grid, gamma, eta)) for gamma, eta in cells)
    return [
        judged(
            "the paper's example", "mean error over the floor", mean_gap(papers_example), most=0.02
        ),
        judged("the paper's grid, η ≥ 0.6", "the same, worst cell", worst, most=0.02),
    ]


def family_row(name: str) -> Row:
    k, options = MILLION_EDGES[name]
    results = in_parallel(lambda seed: error_and_floor(plant(k, options, seed), seed), SEEDS)
    error, floor = max(results, key=lambda result: result[0] - result[1])
    return judged(name, "error over the floor", error - floor, most=0.005) | {"floor": floor}


def labels_beside(graph: Path) -> Path:
    return graph.with_name(graph.name.partition(".")[0].removesuffix("-matrix") + "-labels.txt")


def read_labels(path: Path) -> "pd.Series[int]":
    """A table of numbered vertices and their clusters, with or without a header."""
    table = pd.read_csv(path, sep=r"\s+", header=None).apply(pd.to_numeric, errors="coerce")
    return table.dropna().astype(int).set_index(0)[1]


def infomap(planted: Planted) -> Row:
    """Infomap may find more clusters than the command can score, so scikit-learn scores it."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "labels.tsv"
        measure([sys.executable, BENCH / "rivals.py", "infomap", planted.graph, "-o", output])
        labels = read_labels(output)
    ari = adjusted_rand_score(read_labels(planted.truth).loc[labels.index], labels)
    return {"Infomap's ARI": float(ari), "Infomap's k": labels.nunique()}


def listed(summaries: list[Row], key: str) -> str:
    return ", ".join(str(summary[key]) for summary in summaries)


def hard_part() -> list[Row]:
    """Each row but the last is of the family's worst draw."""

    def trial(name: str, seed: int) -> Row:
        planted = HARD[name].draw(seed)
        run, floor = run_on(planted, planted.k, seed), floor_of(planted)
        auto = run_on(planted, "auto", seed)
        return {"gap": run["error"] - floor, "floor": floor, "ARI": run["ari"], "k": auto["k"]}

    rows, right = [], []
    for name, family in HARD.items():
        trials = in_parallel(partial(trial, name), SEEDS)
        seed = max(SEEDS, key=[each["gap"] for each in trials].__getitem__)
        right += [each["k"] == family.k for each in trials]
        rows.append(
            judged(name, "error over the floor", trials[seed]["gap"], most=0.015)
            | {key: trials[seed][key] for key in ("floor", "ARI")}
            | {"k": family.k, "`-k auto`": listed(trials, "k")}
            | infomap(family.draw(seed))
        )
    share = sum(right) / len(right)
    return [*rows, judged("`-k auto` on them all", "share right", share, least=5 / 6)]


def noise_row(name: str) -> Row:
    def warns(seed: int) -> bool:
        graph = NOISE[name].draw(seed).graph
        words = [COMMAND, "cluster", graph, "-k", "auto", "--seed", seed, "-q", "-o", os.devnull]
        run = subprocess.run(list(map(str, words)), capture_output=True, text=True, check=True)
        return "no structure" in run.stderr

    share = float(mean(in_parallel(warns, SEEDS)))
    row = judged(f"`-k auto` on {name}", 'share that warn of "no structure"', share, least=1)
    return row | {"Infomap's k": infomap(NOISE[name].draw(0))["Infomap's k"]}


# The ARI to reach with `-k auto`. Every Challenge graph must also match Infomap's, to 0.001.
CHALLENGE_TARGETS = {"hh-5k": 0.94, "stream-20k": 0.999, "hl-1k": 0.9, "hh-1k": 0.9}


def challenge_rows(graph: Path) -> list[Row]:
    name, truth = graph.name.partition(".")[0], labels_beside(graph)
    planted = Planted(graph, truth, read_labels(truth).nunique())
    peer = infomap(planted)
    target = CHALLENGE_TARGETS.get(name.removeprefix("challenge-"), 0)
    target = max(target, peer["Infomap's ARI"] - 0.001)
    rows = []
    for k, least in ("auto", target), (planted.k, target - 0.03):
        runs = in_parallel(partial(run_on, planted, k), SEEDS)
        row = judged(f"{name} `-k {k}`", "ARI", min(run["ari"] for run in runs), least=least)
        rows.append(row | {"k": listed(runs, "k")} | peer)
    return rows


def net_flow(summary: Row) -> float:
    """The share of the weight that is left once the flows between two clusters cancel."""
    flow = np.array(summary["flow"])
    return float(np.abs(flow - flow.T).sum() / 2 / flow.sum())


def charged(summary: Row) -> float:
    """δ or δ_P from the flow, with ties charged, and infinite if a cluster is below its share."""
    flow, volumes = np.array(summary["flow"]), np.array(summary["volumes"])
    if volumes.min() < 0.25 * volumes.mean():
        return np.inf
    charges = flow / np.minimum.outer(volumes, volumes)
    if summary["objective"] == "delta-p":
        return float(charges[flow <= flow.T].sum())
    return float(charges[flow < flow.T].sum() + np.triu(charges * (flow == flow.T), 1).sum())


MEASURES: dict[str, Callable[[Row], float]] = {
    "δ": charged,
    "δ_P": charged,
    "imbalance": lambda summary: summary["imbalance"],
    "largest share of the volume": lambda summary: (
        max(summary["volumes"]) / sum(summary["volumes"])
    ),
    "ARI": lambda summary: summary["ari"],
    "net flow": net_flow,
}

NET_LAYERS = "-k 5 --reciprocal net --objective delta-p"

REAL_CASES: list[tuple[str, str, str, dict[str, float]]] = [
    ("florida-bay-125.txt", "-k 5 --objective delta", "δ", {"most": 0.01}),
    ("florida-bay-125.txt", "-k 5 --objective delta-p", "δ_P", {"most": 0.17}),
    ("celegans-130.txt", "-k 5 --objective delta", "δ", {"most": 0.03}),
    ("celegans-130.txt", "-k 5 --objective delta-p", "δ_P", {"most": 0.30}),
    ("telegram.txt", "-k 4 --objective imbalance --pairs 5", "imbalance", {"least": 0.33}),
    ("blog.txt", "-k 2 --objective imbalance --pairs 1", "imbalance", {"least": 0.50}),
    ("us-migration.txt.gz", "-k 10 --objective imbalance --pairs 9", "imbalance", {"least": 0.05}),
    ("wiki-vote.txt", "-k 5", "largest share of the volume", {"most": 0.6}),
    ("slashdot.txt.gz", "-k 5", "largest share of the volume", {"most": 0.6}),
    ("cnr-2000.txt.gz", "-k 5", "largest share of the volume", {"most": 0.6}),
    ("wiki-vote.txt", NET_LAYERS, "δ_P", {"most": 0.23}),
    ("slashdot.txt.gz", NET_LAYERS, "δ_P", {"most": 0.09}),
    ("cnr-2000.txt.gz", NET_LAYERS, "δ_P", {"most": 0.05}),
    ("polblogs.gml", "-k 2", "ARI", {"least": 0.78}),
    ("drosophila-right-matrix.csv", "-k 4", "ARI", {"least": 0.57}),
    ("email-eu.txt", "-k 42 --meta none", "ARI", {"least": 0.58}),
    # The clusters must still follow the flow: 0.7 of the median that commit f8b8593 gives.
    ("wiki-vote.txt", "-k 5", "net flow", {"least": 0.7 * 0.711}),
    ("telegram.txt", "-k 4", "net flow", {"least": 0.7 * 0.843}),
    ("telegram.txt", "-k 4 --weights ignore", "net flow", {"least": 0.7 * 0.718}),
    ("blog.txt", "-k 4", "net flow", {"least": 0.7 * 0.521}),
    ("florida-bay-125.txt", "-k 5", "net flow", {"least": 0.7 * 0.926}),
    ("celegans-130.txt", "-k 5", "net flow", {"least": 0.7 * 0.679}),
]


def real_rows(name: str, options: str, quantity: str, target: dict[str, float]) -> list[Row]:
    """A run that fails is a miss, and the other rows are still measured."""
    graph = real_graph(name)
    if not graph:
        return []
    words = [*options.split(), *(["--truth", labels_beside(graph)] if quantity == "ARI" else [])]
    try:
        summaries = in_parallel(partial(summary_of, graph, *words, "--seed"), SEEDS)
        worst = (max if "most" in target else min)(map(MEASURES[quantity], summaries))
    except subprocess.CalledProcessError:
        worst = np.nan
    return [judged(f"{name.partition('.')[0]} `{options}`", quantity, worst, **target)]


def finds_k(k: int) -> bool:
    planted = plant(k, f"--size 500 --edges {k * 500 * 25} --gamma 0.5 --eta 0.9", seed=k)
    return bool(summary_of(planted.graph, "-k", "auto", "--seed", k)["k"] == k)


PARTS: dict[str, Callable[[], list[Row]]] = {
    "small": small_part,
    "million": lambda: [family_row(name) for name in MILLION_EDGES],
    "hard": hard_part,
    "noise": lambda: [noise_row(name) for name in NOISE],
    "challenge": lambda: [
        row for graph in real_graphs("challenge-*.txt.gz") for row in challenge_rows(graph)
    ],
    "real": lambda: [row for case in REAL_CASES for row in real_rows(*case)],
    "auto": lambda: [
        judged(
            "`-k auto`, k from 2 to 20",
            "share right",
            float(mean(in_parallel(finds_k, range(2, 21)))),
            least=0.9,
        )
    ],
}

if __name__ == "__main__":
    all_met = True
    for part in chosen(PARTS, __doc__):
        rows = PARTS[part]()
        publish(f"quality-{part}", rows)
        all_met &= all(row["met"] for row in rows)
    sys.exit(not all_met)
