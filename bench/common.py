"""What the benchmarks share: graphs to run on, whole processes timed, and results written down."""

import argparse
import json
import math
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

BENCH = Path(__file__).resolve().parent
BUILD = BENCH.parent / os.environ.get("BUILD_DIR", "build")
COMMAND = BUILD / "digraphclust"
RESULTS = BUILD / "results"
GRAPHS = BUILD / "graphs"

Row = dict[str, Any]


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float
    peak_mib: float
    output: str


def measure(argv: Sequence[object], threads: int | None = None, limit: float = 86400) -> Usage:
    """Runs a process to its end. Raises TimeoutError if that takes more than `limit` seconds."""
    environment = dict(os.environ)
    if threads:
        environment |= dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], str(threads))
    # Linux starts a child's peak at its parent's size, so a small process has to stand between.
    with tempfile.NamedTemporaryFile("r") as peak:
        words = ["time", "-f", "%M %U %S", "-o", peak.name, "timeout", str(limit), *map(str, argv)]
        began = time.perf_counter()
        process = subprocess.run(words, env=environment, stdout=subprocess.PIPE, text=True)
        seconds = time.perf_counter() - began
        if process.returncode == 124:
            raise TimeoutError
        process.check_returncode()
        peak_kib, user, system = map(float, peak.read().split())
        return Usage(seconds, user + system, peak_kib / 1024, process.stdout)


def ask(*arguments: object) -> Row:
    """The JSON that the command prints."""
    answer: Row = json.loads(measure([COMMAND, *arguments]).output)
    return answer


def summary_of(graph: Path, *options: object) -> Row:
    return ask("cluster", graph, "--quiet", "-o", os.devnull, "--summary", "-", *options)


@dataclass(frozen=True)
class Planted:
    graph: Path
    truth: Path
    k: int


def plant(k: int, options: str, seed: int = 0, suffix: str = ".txt") -> Planted:
    """Draws a graph with `digraphclust generate`, or finds the one drawn before."""
    GRAPHS.mkdir(parents=True, exist_ok=True)
    words = ["-k", str(k), *options.split(), "--seed", str(seed)]
    name = "_".join(Path(word).name.lstrip("-") for word in words)
    planted = Planted(GRAPHS / (name + suffix), GRAPHS / f"{name}.truth.tsv", k)
    if not (planted.graph.exists() and planted.truth.exists()):
        measure(
            [COMMAND, "generate", *words, "--quiet", "-o", planted.graph, "--truth", planted.truth]
        )
    return planted


def error_of(planted: Planted, labels: Path) -> float:
    return float(ask("score", planted.graph, labels, "--truth", planted.truth, "--quiet")["error"])


def real_graph(name: str) -> Path | None:
    """A public graph from the folder that DIGRAPHCLUST_DATA names; datasets/fetch.py fills one."""
    folder = os.environ.get("DIGRAPHCLUST_DATA")
    if folder and (Path(folder) / name).exists():
        return Path(folder) / name
    print(f"skipping {name}, which is not in DIGRAPHCLUST_DATA", file=sys.stderr)
    return None


def real_graphs(pattern: str) -> list[Path]:
    """All that match in that folder."""
    folder = os.environ.get("DIGRAPHCLUST_DATA")
    found = sorted(Path(folder).glob(pattern)) if folder else []
    if not found:
        print(f"skipping {pattern}, of which DIGRAPHCLUST_DATA has none", file=sys.stderr)
    return found


def in_parallel(job: Callable[[Any], Any], cases: Iterable[Any]) -> list[Any]:
    """For figures that are not times: a job a core, whose processes get one thread each."""
    os.environ["OMP_NUM_THREADS"] = "1"
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return list(pool.map(job, cases))


def chosen(parts: dict[str, Any], description: str | None, extras: Sequence[str] = ()) -> list[str]:
    """The parts that the command line names or, if it names none, all but the extras."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(["all", *parts]))
    names: list[str] = parser.parse_args().parts
    if names == ["all"]:
        return list(parts)
    if unknown := set(names) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    return names or [name for name in parts if name not in extras]


def hardware() -> Row:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return {
        "cpu": models[0] if models else platform.machine(),
        "cores": len(os.sched_getaffinity(0)),
    }


def judged(
    case: str, quantity: str, value: float, *, most: float = math.inf, least: float = -math.inf
) -> Row:
    target = f"≤ {most:.3g}" if most < math.inf else f"≥ {least:.3g}"
    return {
        "case": case,
        "measure": quantity,
        "value": value,
        "target": target,
        "met": bool(least <= value <= most),
    }


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.3g}"
    return "" if value is None else str(value)


def publish(name: str, rows: Sequence[Row]) -> None:
    """Writes RESULTS/NAME.json, and prints the rows as a Markdown table."""
    RESULTS.mkdir(parents=True, exist_ok=True)
    document = {"hardware": hardware(), "rows": rows}
    (RESULTS / f"{name}.json").write_text(json.dumps(document, indent=1) + "\n")
    columns = list(dict.fromkeys(key for row in rows for key in row))
    print(f"\n{name}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")
    for row in rows:
        print(f"| {' | '.join(cell(row.get(column)) for column in columns)} |", flush=True)
