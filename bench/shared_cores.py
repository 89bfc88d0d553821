"""Jobs that share their cores, as on a login node or under `make -j`."""

import os
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from common import BUILD, COMMAND, Row, judged, measure
from families import main_case

ROUNDS = 3 * int(os.environ.get("REPEATS", "5"))
FIT = "import digraphclust, sys; digraphclust.DigraphClustering(5).fit(sys.argv[1])"
GCC_DEFAULT = "GOMP_SPINCOUNT=300000"


def seconds_for(jobs: int, argv: Sequence[object]) -> float:
    began = time.perf_counter()
    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(measure, [["env", *argv]] * jobs))
    return time.perf_counter() - began


def ratio_to(setting: str, jobs: int, argv: Sequence[object]) -> float:
    """The time of so many jobs at once, over their time with a variable set."""
    return median(
        seconds_for(jobs, argv) / seconds_for(jobs, [setting, *argv]) for _ in range(ROUNDS)
    )


def shared_part() -> list[Row]:
    """There is a job for each core, and each job starts a thread for each core."""
    jobs = len(os.sched_getaffinity(0))
    rows = []
    for edges in 10**5, 10**6:
        graph = main_case(edges).graph
        programs: dict[str, list[object]] = {
            "command": [COMMAND, "cluster", graph, "-k", 5, "--quiet", "-o", os.devnull],
            "Python": [f"PYTHONPATH={BUILD / 'src/python'}", sys.executable, "-c", FIT, graph],
        }
        for name, argv in programs.items():
            case = f"{name}, {edges:.0e} edges"
            together = ratio_to("OMP_NUM_THREADS=1", jobs, argv)
            alone = ratio_to(GCC_DEFAULT, 1, argv)
            rows += [
                judged(case, f"{jobs} jobs at once / with one thread each", together, most=1.3),
                judged(case, "one job / with GCC's long spin", alone, most=1),
            ]
    return rows
