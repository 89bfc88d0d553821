"""digraphclust-mpi against one process, with all ranks on this machine; and `info -k`."""

import json
import math
import os
import re
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median

from common import COMMAND, GRAPHS, Planted, Row, ask, chosen, measure, plant, publish, real_graph
from families import MILLION_EDGES, main_case
from floor import floor_of

REPEATS = int(os.environ.get("REPEATS", "5"))
PROGRAM = f"{COMMAND}-mpi"
QUIETLY = ["--quiet", "-o", os.devnull]
MIB = 1 << 20


def mpirun(ranks: int) -> list[str]:
    """Open MPI's, over shared memory. Waiting ranks yield if they outnumber the cores."""
    options = "--allow-run-as-root --oversubscribe --bind-to none --mca btl self,vader"
    return ["mpirun", *options.split(), "--mca", "pml", "ob1", "-n", str(ranks)]


def as_binary(text: Path) -> Path:
    binary = GRAPHS / f"{text.name}.dgc"
    if not binary.exists():
        GRAPHS.mkdir(parents=True, exist_ok=True)
        measure([COMMAND, "convert", text, binary, "--quiet"])
    return binary


def clustering(case: Planted) -> list[object]:
    return ["cluster", as_binary(case.graph), "-k", case.k, *QUIETLY]


def quality_part() -> list[Row]:
    rows = []
    for name, (k, options) in MILLION_EDGES.items():
        case = plant(k, options)
        row: Row = {"graph": name, "floor": floor_of(case)}
        for ranks in [1, 2, 3]:
            judged = [*clustering(case), "--truth", case.truth, "--summary", "-"]
            summary = json.loads(measure([*mpirun(ranks), PROGRAM, *judged], threads=1).output)
            row[f"error on {ranks}"] = summary["error"]
        rows.append(row)
    return rows


def time_part() -> list[Row]:
    rows = []
    for edges in [10**6, 10**7]:
        words = [*clustering(main_case(edges)), "--summary", "-"]
        rounds = [
            (measure([COMMAND, *words], threads=2), measure([*mpirun(2), PROGRAM, *words], 1))
            for _ in range(REPEATS)
        ]
        rows.append(
            {
                "edges": edges,
                "1 process of 2 threads, s": median(alone.seconds for alone, _ in rounds),
                "2 ranks of 1 thread, s": median(ranks.seconds for _, ranks in rounds),
                "ratio": median(ranks.seconds / alone.seconds for alone, ranks in rounds),
                "ratio without start and end": median(
                    own_seconds(ranks.output) / own_seconds(alone.output) for alone, ranks in rounds
                ),
            }
        )
    return rows


def own_seconds(summary: str) -> float:
    return float(json.loads(summary)["seconds"]["total"])


def largest_peak_mib(ranks: int, words: list[object]) -> float:
    with tempfile.NamedTemporaryFile("r") as peaks:
        measure([*mpirun(ranks), "time", "-a", "-f", "%M", "-o", peaks.name, PROGRAM, *words], 1)
        return max(map(int, peaks.read().split())) / 1024


def memory_part() -> list[Row]:
    words = clustering(main_case(10**7))
    return [
        {
            "edges": 10**7,
            "1 process, MiB": measure([COMMAND, *words]).peak_mib,
            "largest of 4 ranks, MiB": largest_peak_mib(4, words),
        }
    ]


def estimate_part() -> list[Row]:
    rows = []
    for edges, options in [
        (10**6, "-k 5"),
        (10**6, "-k 20"),
        (10**6, "-k 5 --method paper"),
        (10**7, "-k 5"),
        (10**7, "-k 5 --method clsz"),
    ]:
        words = [as_binary(main_case(edges).graph), *options.split()]
        estimate = ask("info", *words)["memory_bytes"] / MIB
        peak = measure([COMMAND, "cluster", *words, "--iterations", 1, *QUIETLY]).peak_mib
        rows.append({"edges": edges, "options": options, "estimate": estimate, "peak": peak})
    return rows


def product_bytes(graph: Path, ranks: int) -> int:
    """From the note that a run begins with."""
    idle = f"-k 2 --method paper --iterations 0 -o {os.devnull}"
    words = [PROGRAM, "cluster", str(graph), *idle.split()]
    said = subprocess.run([*mpirun(ranks), *words], capture_output=True, text=True).stderr
    note = re.search(r"send (\d+) bytes a product", said)
    if not note:
        raise RuntimeError(said)
    return int(note[1])


def modelled_bytes(vertices: int, edges: int, ranks: int) -> float:
    """A vertex's value goes to each other rank that has one of its randomly placed neighbours."""
    return 8 * vertices * (ranks - 1) * (1 - math.exp(-2 * edges / vertices / ranks))


def traffic_part() -> list[Row]:
    graphs = {"planted": main_case(10**7).graph, "cnr-2000": real_graph("cnr-2000.txt.gz")}
    rows = []
    for name, text in graphs.items():
        if not text:
            continue
        graph = as_binary(text)
        info = ask("info", graph)
        for ranks in [2, 4, 8, 16]:
            rows.append(
                {
                    "graph": name,
                    "ranks": ranks,
                    "MB a product": product_bytes(graph, ranks) / 1e6,
                    "model": modelled_bytes(info["vertices"], info["edges"], ranks) / 1e6,
                }
            )
    return rows


PARTS: dict[str, Callable[[], list[Row]]] = {
    "quality": quality_part,
    "time": time_part,
    "memory": memory_part,
    "estimate": estimate_part,
    "traffic": traffic_part,
}

if __name__ == "__main__":
    for part in chosen(PARTS, __doc__):
        publish(f"ranks-{part}", PARTS[part]())
