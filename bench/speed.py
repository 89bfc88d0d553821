"""Speed and memory, as ratios of whole processes that take turns in one run."""

import json
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import median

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
from families import main_case
from floor import floor_of
from plots import plot_speed

REPEATS = int(os.environ.get("REPEATS", "5"))
THREADS = int(os.environ.get("THREADS", "2"))
RIVAL_LIMIT = float(os.environ.get("RIVAL_LIMIT", "900"))


@dataclass(frozen=True)
class Entrant:
    """A process that clusters a graph, less the -o that it is given."""

    argv: Sequence[object]
    threads: int = THREADS


@dataclass(frozen=True)
class Timing:
    seconds: float
    peak_mib: float
    labels: Path


def ours(graph: Path, k: int, *options: object, threads: int = THREADS) -> Entrant:
    return Entrant([COMMAND, "cluster", graph, "-k", k, "--quiet", *options], threads)


def peer(graph: Path, k: int, *options: object) -> Entrant:
    return Entrant([sys.executable, BENCH / "peer.py", graph, "-k", k, *options])


def race(*entrants: Entrant, repeats: int = REPEATS, limit: float = 86400) -> list[Timing]:
    """Each entrant's median time. They take turns, so that a noisy minute hits them all."""
    outputs = [GRAPHS / f"labels-{lane}.tsv" for lane in range(len(entrants))]
    lanes = list(zip(entrants, outputs, strict=True))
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


def paper_part() -> list[Row]:
    case = main_case()
    same = ["--method", "paper", "--iterations", 10]
    mine = ours(case.graph, 5, *same, "--tol", 1e-2, "--kmeans-starts", 3)
    mine_timing, peers = race(mine, peer(case.graph, 5, *same), repeats=min(REPEATS, 3))
    return [versus("paper, 10 iterations / peer's", mine_timing, peers, case)]


def serial_share(entrant: Entrant) -> float:
    """With idle threads asleep, two cores fall short of busy by the time that only one had work."""
    runs = [
        measure(["env", "OMP_WAIT_POLICY=passive", *entrant.argv, "-o", os.devnull], 2)
        for _ in range(REPEATS)
    ]
    return median((2 * run.seconds - run.cpu_seconds) / run.cpu_seconds for run in runs)


def default_part() -> list[Row]:
    case = main_case()
    many, one, peers = race(
        ours(case.graph, 5), ours(case.graph, 5, threads=1), peer(case.graph, 5)
    )
    return [
        versus("default / peer's CLSZ", many, peers, case),
        versus(f"{THREADS} threads / 1", many, one, case)
        | {"serial share": serial_share(ours(case.graph, 5, threads=2))},
    ]


def kernel_part() -> list[Row]:
    argv = [BUILD / "bench" / "bench-kernel", main_case().graph]
    runs = [json.loads(measure(argv).output) for _ in range(REPEATS)]
    return [
        {
            "case": f"tuned kernel / {other}",
            "ratio": median(run[other] / run["tuned"] for run in runs),
            "seconds": median(run["tuned"] for run in runs) / 1000,
            "other's seconds": median(run[other] for run in runs) / 1000,
        }
        for other in ("gather", "portable")
    ]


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
    small, large = main_case(), main_case(edges)
    base, timing = race(ours(small.graph, 5), ours(large.graph, 5), repeats=repeats)
    return versus(f"time at {edges:.0e} edges / at 1e+06", timing, base, None) | {
        "ratio": timing.seconds / base.seconds,
        "error": error_of(large, timing.labels),
        "floor": floor_of(main_case(10**7)),  # it does not depend on the size, and pandas is hungry
    }


def k_part() -> list[Row]:
    rows = []
    for k, gamma in (2, 1), (20, 0.3), (50, 0.1):
        case = plant(k, f"--size {10**5 // k} --edges 1000000 --gamma {gamma} --eta 0.85")
        mine, peers = race(ours(case.graph, k), peer(case.graph, k), repeats=1)
        rows.append(versus(f"k = {k} / peer's CLSZ", mine, peers, case))
    return rows


def hubs_part() -> list[Row]:
    rows = []
    for name in "slashdot.txt.gz", "cnr-2000.txt.gz":
        if graph := real_graph(name):
            two, one, peers = race(
                ours(graph, 5), ours(graph, 5, threads=1), peer(graph, 5), repeats=1
            )
            for title, other in ("peer's CLSZ", peers), ("1 thread", one):
                volumes = [ask("score", graph, timing.labels)["volumes"] for timing in (two, other)]
                mine, others = (max(each) / sum(each) for each in volumes)
                rows.append(
                    versus(f"{name.partition('.')[0]} / {title}", two, other, None)
                    | {"largest share": mine, "other's largest share": others}
                )
    return rows


def rivals_part() -> list[Row]:
    # Debian's graph-tool is for the system's Python alone.
    pythons = {"leiden": sys.executable, "graph-tool": "/usr/bin/python3"}
    rows = []
    for edges, rival in product([10**5, 10**6], pythons):
        case = main_case(edges)
        title = f"default / {rival}, {edges:.0e} edges"
        entrant = Entrant([pythons[rival], BENCH / "rivals.py", rival, case.graph, "-k", 5])
        try:
            mine, theirs = race(ours(case.graph, 5), entrant, repeats=1, limit=RIVAL_LIMIT)
            rows.append(versus(title, mine, theirs, case))
        except TimeoutError:
            rows.append({"case": title, "other's seconds": f"over {RIVAL_LIMIT:.0f}"})
    return rows


PARTS: dict[str, Callable[[], list[Row]]] = {
    "default": default_part,
    "paper": paper_part,
    "kernel": kernel_part,
    "reading": reading_part,
    "large": lambda: [scaled(10**7, min(REPEATS, 3))],
    "k": k_part,
    "hubs": hubs_part,
    "rivals": rivals_part,
    "huge": lambda: [scaled(10**8, 1)],
}

if __name__ == "__main__":
    for name in chosen(PARTS, __doc__, extras=["rivals", "huge"]):
        publish(f"speed-{name}", PARTS[name]())
    plot_speed()
