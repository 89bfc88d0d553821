"""The CPU time of a wheel's command over that of a native build's: cpu_time.py WHEEL NATIVE

Both arguments are paths of `digraphclust`. The two take turns, so that a noisy minute hits both.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

CASES = [  # edges, options, pairs of runs
    (10**6, "", 15),
    (10**6, "--method paper --iterations 10", 5),
    (10**7, "", 3),
]


def cpu_seconds(*words: object) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([*map(str, words), "--quiet"], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(wheel: str, native: str) -> None:
    for edges, options, pairs in CASES:
        with tempfile.TemporaryDirectory() as folder:
            graph = Path(folder, "graph.txt")
            model = f"-k 5 --size {edges // 50} --edges {edges} --meta cycle --eta 0.9"
            cpu_seconds(native, "generate", *model.split(), "-o", graph)
            job = ["cluster", graph, "-k", 5, "--threads", 1, "-o", os.devnull, *options.split()]
            ratios = [cpu_seconds(wheel, *job) / cpu_seconds(native, *job) for _ in range(pairs)]
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        print(f"{edges:.0e} edges {options}: median {median(ratios):.2f} ({spread})", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
