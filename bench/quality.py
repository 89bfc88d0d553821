"""The default method's answers against their targets, with default settings over several seeds.

Exits with 1 if any is missed.
"""

import os
import sys
from collections.abc import Callable
from functools import partial
from itertools import product
from statistics import mean

import numpy as np
from common import Planted, Row, chosen, in_parallel, plant, publish, real_graph, summary_of
from families import MILLION_EDGES, papers_example, papers_grid
from floor import floor_of

SEEDS = range(int(os.environ.get("SEEDS", "3")))
DRAWS = range(10)


def judged(
    case: str, measure: str, value: float, *, most: float = np.inf, least: float = -np.inf
) -> Row:
    target = f"≤ {most:.3g}" if most < np.inf else f"≥ {least:.3g}"
    return {
        "case": case,
        "measure": measure,
        "value": value,
        "target": target,
        "met": bool(least <= value <= most),
    }


def error_and_floor(planted: Planted, seed: int) -> tuple[float, float]:
    summary = summary_of(planted.graph, "-k", planted.k, "--truth", planted.truth, "--seed", seed)
    return summary["error"], floor_of(planted)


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
    ("polblogs.gml", "-k 2", "ARI", {"least": 0.8}),
]


def real_rows(name: str, options: str, measure: str, target: dict[str, float]) -> list[Row]:
    graph = real_graph(name)
    if not graph:
        return []
    truth = ["--truth", graph.with_name(f"{graph.stem}-labels.txt")] if measure == "ARI" else []
    summaries = in_parallel(
        lambda seed: summary_of(graph, *options.split(), *truth, "--seed", seed), SEEDS
    )
    worst = (max if "most" in target else min)(map(MEASURES[measure], summaries))
    return [judged(f"{name.partition('.')[0]} `{options}`", measure, worst, **target)]


def finds_k(k: int) -> bool:
    planted = plant(k, f"--size 500 --edges {k * 500 * 25} --gamma 0.5 --eta 0.9", seed=k)
    return bool(summary_of(planted.graph, "-k", "auto", "--seed", k)["k"] == k)


PARTS: dict[str, Callable[[], list[Row]]] = {
    "small": small_part,
    "million": lambda: [family_row(name) for name in MILLION_EDGES],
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
