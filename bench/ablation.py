"""What each stage of the refined method adds: the mean result without it, over several seeds."""

import os
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import mean

import numpy as np
from common import BUILD, Planted, Row, error_of, in_parallel, measure, plant, publish, real_graph

SEEDS = range(int(os.environ.get("SEEDS", "6")))

# The bits of dgc_stage, and values of dgc_objective.
STAGES = {
    "nothing": 0,
    "spectral starts": 1,
    "random starts": 2,
    "extra clusters": 64,
    "tight solves": 4,
    "M^S step": 8,
    "split and merge": 16,
    "both of those": 8 | 16,
    "moves": 32,
    "tempering": 128,
}
FIT, DELTA, DELTA_P, IMBALANCE = range(1, 5)

Trial = Callable[[int, int], float]


def ablate(graph: Path, labels: object, k: int, objective: int, seed: int, stages: int) -> float:
    return float(
        measure(
            [BUILD / "bench" / "bench-ablate", graph, labels, k, objective, seed, stages]
        ).output
    )


def with_pareto_weights(planted: Planted) -> Planted:
    weighted = planted.graph.with_suffix(".pareto.txt")
    if not weighted.exists():
        edges = np.loadtxt(planted.graph)
        weights = 1 + np.random.default_rng(0).pareto(1.1, len(edges))
        np.savetxt(weighted, np.column_stack([edges, weights]), fmt="%d %d %.4f")
    return replace(planted, graph=weighted)


def on_planted(
    k: int, options: str, alter: Callable[[Planted], Planted] = lambda same: same
) -> Trial:
    def trial(seed: int, stages: int) -> float:
        planted = alter(plant(k, options, seed))
        with tempfile.TemporaryDirectory() as folder:
            labels = Path(folder) / "labels.tsv"
            ablate(planted.graph, labels, k, FIT, seed, stages)
            return error_of(planted, labels)

    return trial


def on_real(name: str, k: int, objective: int) -> Trial | None:
    if graph := real_graph(name):
        return lambda seed, stages: ablate(graph, os.devnull, k, objective, seed, stages)
    return None


def row_without(title: str, trials: dict[str, Trial | None]) -> Row:
    def mean_of(trial: Trial) -> float:
        return float(mean(in_parallel(lambda seed: trial(seed, STAGES[title]), SEEDS)))

    return {"without": title} | {case: mean_of(trial) for case, trial in trials.items() if trial}


def main() -> None:
    # One start each, as any large graph gets.
    size = "--edges 500000 --eta 0.85"
    trials = {
        "6-cycle: error": on_planted(6, f"--size 2500 {size} --meta cycle --background"),
        "sparse meta-graph: error": on_planted(8, f"--size 5000 {size} --gamma 0.15"),
        "unequal, heavy tails: error": on_planted(
            10, f"--size 4000 {size} --gamma 0.3 --size-ratio 5 --degree-tail 2"
        ),
        "k = 40: error": on_planted(40, "--size 200 --edges 80000 --eta 0.85 --gamma 0.05"),
        "Pareto weights: error": on_planted(5, f"--size 5000 {size}", with_pareto_weights),
        "celegans: δ": on_real("celegans-130.txt", 5, DELTA),
        "blog: δ_P": on_real("blog.txt", 6, DELTA_P),
        "telegram: imbalance": on_real("telegram.txt", 4, IMBALANCE),
    }
    publish("ablation", [row_without(title, trials) for title in STAGES])


if __name__ == "__main__":
    main()
