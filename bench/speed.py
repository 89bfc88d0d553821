"""Speed and memory, as ratios of whole processes that alternate in one run."""

import json
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from statistics import median

import pandas as pd
from common import (
    BENCH,
    BUILD,
    COMMAND,
    GRAPHS,
    Planted,
    Row,
    ask,
    chosen,
    error_of,
    measure,
    plant,
    publish,
    real_graph,
)
from families import HARD, challenge_like, four_groups, main_case, two_successors
from floor import floor_of
from plots import plot_speed
from shared_cores import shared_part

REPEATS = int(os.environ.get("REPEATS", "5"))
THREADS = int(os.environ.get("THREADS", "2"))
RIVAL_LIMIT = float(os.environ.get("RIVAL_LIMIT", "900"))
BASELINE = os.environ.get("BASELINE")  # another build of the command, to time beside this one


@dataclass(frozen=True)
class Program:
    """A process that clusters a graph, less the -o that it is given."""

    argv: Sequence[object]
    threads: int = THREADS


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_mib: float
    labels: Path


def ours(graph: Path, k: int | str, *options: object, threads: int = THREADS) -> Program:
    return Program([COMMAND, "cluster", graph, "-k", k, "--quiet", *options], threads)


def peer(graph: Path, k: int, *options: object) -> Program:
    return Program([sys.executable, BENCH / "peer.py", graph, "-k", k, *options])


def time_together(*programs: Program, repeats: int = REPEATS, limit: float = 86400) -> list[Timing]:
    """Each program's median time. The programs alternate, so that a noisy minute hits them all."""
    outputs = [GRAPHS / f"labels-{lane}.tsv" for lane in range(len(programs))]
    lanes = list(zip(programs, outputs, strict=True))
    rounds = [
        [measure([*e.argv, "-o", output], e.threads, limit) for e, output in lanes]
        for _ in range(repeats)
    ]
    return [
        Timing(median(run.seconds for run in runs), max(run.peak_mib for run in runs), output)
        for runs, output in zip(zip(*rounds, strict=True), outputs, strict=True)
    ]


def versus(case: str, mine: Timing, other: Timing, planted: Planted | None) -> Row:
    row = {
        "case": case,
        "ratio": other.seconds / mine.seconds,
        "seconds": mine.seconds,
        "other's seconds": other.seconds,
        "MiB": mine.peak_mib,
        "other's MiB": other.peak_mib,
    }
    if planted:
        row |= {
            "error": error_of(planted, mine.labels),
            "other's error": error_of(planted, other.labels),
            "floor": floor_of(planted),
        }
    return row


def slowdown(case: str, timing: Timing, base: Timing) -> Row:
    return versus(case, timing, base, None) | {"ratio": timing.seconds / base.seconds}


def paper_part() -> list[Row]:
    case = main_case()
    same = ["--method", "paper", "--iterations", 10]
    mine = ours(case.graph, 5, *same, "--tol", 1e-2, "--kmeans-starts", 3)
    mine_timing, peers = time_together(mine, peer(case.graph, 5, *same), repeats=min(REPEATS, 3))
    return [versus("paper, 10 iterations / peer's", mine_timing, peers, case)]


def serial_seconds(graph: Path, k: int) -> float:
    """What a whole process spends outside OpenMP's regions, loading and writing included."""
    preload = f"LD_PRELOAD={BUILD / 'bench' / 'bench-regions.so'}"
    argv = ["env", preload, *ours(graph, k).argv, "-o", GRAPHS / "labels-0.tsv"]
    runs = [measure(argv, THREADS) for _ in range(REPEATS)]
    if not all(float(run.output) > 0 for run in runs):
        raise RuntimeError("no OpenMP region was seen: the serial share needs a build by GCC")
    return median(run.seconds - float(run.output) for run in runs)


def threads_row(name: str, graph: Path, repeats: int, planted: Planted | None = None) -> Row:
    many, one = time_together(ours(graph, 5), ours(graph, 5, threads=1), repeats=repeats)
    return versus(f"{name}: {THREADS} threads / 1", many, one, planted) | {
        "serial share": serial_seconds(graph, 5) / one.seconds
    }


def default_part() -> list[Row]:
    case = main_case()
    mine, peers = time_together(ours(case.graph, 5), peer(case.graph, 5))
    return [versus("default / peer's CLSZ", mine, peers, case)]


def threads_part() -> list[Row]:
    if THREADS == 1:
        return []
    case = main_case()
    rows = [threads_row("1e+06 edges", case.graph, 5 * REPEATS, case)]
    return rows + [threads_row(name, graph, REPEATS) for name, graph in graphs_with_hubs()]


def kernel_part() -> list[Row]:
    rows = []
    for edges, repeats in (10**6, REPEATS), (10**7, 1):
        argv = [BUILD / "bench" / "bench-kernel", main_case(edges).graph]
        runs = [json.loads(measure(argv).output) for _ in range(repeats)]
        rows += [
            {
                "case": f"kernel / {other}, {edges:.0e} edges",
                "ratio": median(run[other] / run["tuned"] for run in runs),
                "seconds": median(run["tuned"] for run in runs) / 1000,
                "other's seconds": median(run[other] for run in runs) / 1000,
            }
            for other in runs[0]
            if other != "tuned"
        ]
    return rows


def reading_part() -> list[Row]:
    """Both sides time the reading alone, or the peer would mostly be timed importing pandas."""
    graph = main_case().graph
    argv = [*ours(graph, 2, "--method", "paper", "--iterations", 0).argv, "-o", os.devnull]
    mine, peers = [], []
    for _ in range(REPEATS):
        mine.append(
            json.loads(measure([*argv, "--summary", "-"], THREADS).output)["seconds"]["read"]
        )
        peers.append(float(measure([sys.executable, BENCH / "edge_list.py", graph]).output))
    return [
        {
            "case": "text to CSR / pandas, SciPy",
            "ratio": median(peers) / median(mine),
            "seconds": median(mine),
            "other's seconds": median(peers),
        }
    ]


def scaled(edges: int, repeats: int) -> Row:
    """The short run is the noisier, so it is made on both sides of the long one."""
    small, large = main_case(), main_case(edges)
    short = [ours(small.graph, 5)] * 2
    timings = time_together(*short, ours(large.graph, 5), *short, repeats=repeats)
    timing = timings.pop(len(short))
    base = replace(timings[0], seconds=median(each.seconds for each in timings))
    return slowdown(f"time at {edges:.0e} edges / at 1e+06", timing, base) | {
        "error": error_of(large, timing.labels),
        "floor": floor_of(large) if edges <= 10**7 else None,  # its messages need 40 bytes an edge
    }


def hard_part() -> list[Row]:
    """The main case is timed on both sides of each family, as in `scaled`."""
    rows = []
    main = ours(main_case().graph, 5)
    for name, family in HARD.items():
        case = family.draw(0, 10**6)
        programs = main, ours(case.graph, case.k), main
        before, timing, after = time_together(*programs, repeats=min(REPEATS, 3))
        base = replace(before, seconds=(before.seconds + after.seconds) / 2)
        rows.append(
            slowdown(f"time on {name} / on the main case", timing, base)
            | {"error": error_of(case, timing.labels), "floor": floor_of(case)}
        )
    return rows


def baseline_part() -> list[Row]:
    if not BASELINE:
        print("skipping the baseline, since BASELINE names no command", file=sys.stderr)
        return []
    rows = []
    for edges, repeats in (10**6, 3 * REPEATS), (10**7, min(REPEATS, 3)):
        case = main_case(edges)
        mine = ours(case.graph, 5)
        baseline = replace(mine, argv=[BASELINE, *mine.argv[1:]])
        timing, theirs = time_together(mine, baseline, repeats=repeats)
        rows.append(versus(f"default / the baseline's, {edges:.0e} edges", timing, theirs, case))
    return rows


def k_part() -> list[Row]:
    rows = []
    for k, gamma in (2, 1), (20, 0.3), (50, 0.1):
        case = plant(k, f"--size {10**5 // k} --edges 1000000 --gamma {gamma} --eta 0.85")
        mine, peers = time_together(ours(case.graph, k), peer(case.graph, k), repeats=1)
        rows.append(versus(f"k = {k} / peer's CLSZ", mine, peers, case))
    return rows


def agreement(planted: Planted, labels: Path) -> Row:
    return ask("score", planted.graph, labels, "--truth", planted.truth, "--quiet")


def infomap_part() -> list[Row]:
    """Infomap makes one trial, as it does by default."""
    rows = []
    for k, vertices, edges in (44, 50_000, 10**6), (71, 200_000, 5 * 10**6):
        case = challenge_like(k, vertices, edges)
        rival = Program([sys.executable, BENCH / "rivals.py", "infomap", case.graph, "--trials", 1])
        timings = time_together(ours(case.graph, "auto"), rival, repeats=min(REPEATS, 3))
        mine, theirs = (agreement(case, each.labels) for each in timings)
        rows.append(
            versus(
                f"-k auto / Infomap, {edges:.0e} edges in {k} blocks", timings[0], timings[1], None
            )
            | {
                "k": mine["k"],
                "ARI": mine["ari"],
                "other's k": theirs["k"],
                "other's ARI": theirs["ari"],
            }
        )
    return rows


def many_part() -> list[Row]:
    many, few = two_successors(1000), two_successors(50)
    programs = ours(many.graph, many.k), ours(few.graph, few.k)
    timing, base = time_together(*programs, repeats=min(REPEATS, 3))
    errors = {"error": error_of(many, timing.labels), "other's error": error_of(few, base.labels)}
    return [slowdown("time at k = 1,000 / at k = 50", timing, base) | errors]


def excess_part() -> list[Row]:
    """The run warns if `supported k` is below k."""
    graph = main_case(200_000).graph
    summary = GRAPHS / "summary.json"
    programs = ours(graph, 200, "--summary", summary), ours(graph, 5)
    timing, base = time_together(*programs, repeats=min(REPEATS, 3))
    supported = {"supported k": json.loads(summary.read_text())["supported_k"]}
    return [slowdown("time at k = 200 / at the true 5", timing, base) | supported]


def hierarchy_part() -> list[Row]:
    case = four_groups()
    (timing,) = time_together(ours(case.graph, "auto"), repeats=1)
    fine = agreement(case, timing.labels)
    groups = replace(case, truth=GRAPHS / "groups.tsv", k=4)
    truth = pd.read_table(case.truth)
    truth.assign(cluster=truth["cluster"] // 8).to_csv(groups.truth, sep="\t", index=False)
    coarse = GRAPHS / "coarse.tsv"
    measure([COMMAND, "coarsen", case.graph, timing.labels, "-k", 4, "--quiet", "-o", coarse])
    return [
        {
            "case": "-k auto on four groups of eight clusters",
            "seconds": timing.seconds,
            "k": fine["k"],
            "error": fine["error"],
            "error of the cut at 4": error_of(groups, coarse),
        }
    ]


def graphs_with_hubs() -> list[tuple[str, Path]]:
    found = ((name, real_graph(f"{name}.txt.gz")) for name in ("slashdot", "cnr-2000"))
    return [(name, graph) for name, graph in found if graph]


def hubs_part() -> list[Row]:
    """These have no truth, so each side's largest cluster is shown in place of its error."""
    rows = []
    for name, graph in graphs_with_hubs():
        timings = time_together(ours(graph, 5), peer(graph, 5), repeats=min(REPEATS, 5))
        volumes = [ask("score", graph, each.labels, "--quiet")["volumes"] for each in timings]
        mine, peers = (max(each) / sum(each) for each in volumes)
        rows.append(
            versus(f"{name} / peer's CLSZ", timings[0], timings[1], None)
            | {"largest share": mine, "other's largest share": peers}
        )
    return rows


def real_auto_part() -> list[Row]:
    """The two tools look for different things in a real graph, so only their times compare."""
    rows = []
    for name, graph in graphs_with_hubs():
        rival = Program([sys.executable, BENCH / "rivals.py", "infomap", graph, "--trials", 1])
        mine, other = time_together(ours(graph, "auto"), rival, repeats=1)
        rows.append(versus(f"-k auto / Infomap, {name}", mine, other, None))
    return rows


def rivals_part() -> list[Row]:
    # Debian's graph-tool is for the system's Python alone.
    pythons = {"leiden": sys.executable, "graph-tool": "/usr/bin/python3"}
    rows = []
    for edges, rival in product([10**5, 10**6], pythons):
        case = main_case(edges)
        title = f"default / {rival}, {edges:.0e} edges"
        program = Program([pythons[rival], BENCH / "rivals.py", rival, case.graph, "-k", 5])
        try:
            mine, theirs = time_together(ours(case.graph, 5), program, repeats=1, limit=RIVAL_LIMIT)
            rows.append(versus(title, mine, theirs, case))
        except TimeoutError:
            rows.append({"case": title, "other's seconds": f"over {RIVAL_LIMIT:.0f}"})
    return rows


PARTS: dict[str, Callable[[], list[Row]]] = {
    "default": default_part,
    "baseline": baseline_part,
    "hard": hard_part,
    "threads": threads_part,
    "shared": shared_part,
    "paper": paper_part,
    "kernel": kernel_part,
    "reading": reading_part,
    "large": lambda: [scaled(10**7, REPEATS)],
    "k": k_part,
    "infomap": infomap_part,
    "many": many_part,
    "excess": excess_part,
    "hierarchy": hierarchy_part,
    "hubs": hubs_part,
    "real-auto": real_auto_part,
    "rivals": rivals_part,
    "huge": lambda: [scaled(10**8, 1)],
}

if __name__ == "__main__":
    for name in chosen(PARTS, __doc__, extras=["rivals", "huge"]):
        publish(f"speed-{name}", PARTS[name]())
    plot_speed()
