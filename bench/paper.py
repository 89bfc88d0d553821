"""The paper's experiments, for CLSZ, its own method and the refined one side by side."""

import os
from collections.abc import Callable
from functools import partial
from itertools import count, product
from pathlib import Path
from statistics import mean, median

import numpy as np
from common import (
    BUILD,
    Planted,
    Row,
    chosen,
    in_parallel,
    measure,
    publish,
    real_graph,
    summary_of,
)
from edge_list import read_graph
from families import papers_example, papers_grid
from floor import floor_of
from numpy.typing import NDArray
from plots import plot_grids, plot_trajectory
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import connected_components

METHODS = {"clsz": 2, "paper": 1, "refined": 0}  # as dgc_method numbers them
DRAWS = range(int(os.environ.get("DRAWS", "10")))
GAMMAS = [0, 0.25, 0.5, 0.75, 1]
ETAS = [0.5, 0.6, 0.75, 0.9]

# The graph, how to read it, k, and the paper's figures for its own method and for CLSZ.
REAL_DATA = [
    ("florida-bay-125.txt", "keep", 5, {"delta": (0.066, 0.142), "delta-p": (0.358, 0.503)}),
    ("celegans-130.txt", "keep", 5, {"delta": (0.295, 0.348), "delta-p": (0.634, 0.782)}),
    ("hearthstone-wins.tsv", "margin", 9, {"delta": (2.030, 2.253), "delta-p": (1.538, 1.801)}),
]


def describe(
    weights: NDArray[np.float64], labels: NDArray[np.int64], truth: NDArray[np.int64]
) -> Row:
    """δ, the error, and the smallest eigenvalue of L(M^S), all from dense matrices."""
    k = truth.max() + 1
    members = np.eye(k)[labels]
    flow = members.T @ weights @ members
    volumes = flow.sum(0) + flow.sum(1)
    plain = (flow > flow.T) | np.eye(k, dtype=bool)
    angles = (
        2 * np.pi * np.subtract.outer(labels, labels) / k
        + np.pi / 3 * ~plain[np.ix_(labels, labels)]
    )
    half = weights * np.exp(1j * angles)
    laplacian = np.diag(weights.sum(0) + weights.sum(1)) - half - half.conj().T
    overlaps = members.T @ np.eye(k)[truth]
    return {
        "δ": (flow / np.minimum.outer(volumes, volumes))[flow < flow.T].sum(),
        "error": 1 - overlaps[linear_sum_assignment(overlaps, maximize=True)].sum() / len(truth),
        "smallest eigenvalue of L(M^S)": np.linalg.eigvalsh(laplacian)[0],
    }


def trajectory_part() -> None:
    # A draw whose meta-graph is connected: on the others the smallest eigenvalue soon stays at 0.
    draws = map(papers_example, count())
    planted = next(p for p in draws if connected_components(read_graph(p.graph)[1])[0] == 1)
    weights = read_graph(planted.graph)[1].toarray()
    truth = np.loadtxt(planted.truth, dtype=np.int64, skiprows=1)[:, 1]
    rows = []
    for method, number in METHODS.items():
        lines = measure([BUILD / "bench" / "bench-trace", planted.graph, planted.k, number]).output
        for iteration, line in enumerate(lines.splitlines()):
            labels = np.array(line.split(), dtype=np.int64)
            rows.append(
                {"method": method, "iteration": iteration} | describe(weights, labels, truth)
            )
    publish("paper-trajectory", rows)
    plot_trajectory(rows)


def mean_errors(draw: Callable[[int], Planted]) -> Row:
    def errors(seed: int) -> Row:
        planted = draw(seed)
        options = ["-k", planted.k, "--truth", planted.truth, "--seed", seed]
        found = {
            method: summary_of(planted.graph, *options, "--method", method)["error"]
            for method in METHODS
        }
        return found | {"floor": floor_of(planted)}

    draws = in_parallel(errors, DRAWS)
    return {column: float(mean(each[column] for each in draws)) for column in draws[0]}


def grid_part() -> None:
    rows = [
        {"γ": gamma, "η": eta} | mean_errors(partial(papers_grid, gamma, eta))
        for gamma, eta in product(GAMMAS, ETAS)
    ]
    publish("paper-grid", rows)
    plot_grids(rows, [*METHODS, "floor"])


def real_row(graph: Path, reciprocal: str, k: int, objective: str) -> Row:
    """Each method's median value over the seeds, and its smallest cluster there."""
    row: Row = {"graph": graph.stem, "measure": objective}
    options = ["-k", k, "--reciprocal", reciprocal, "--objective", objective, "--iterations", 100]
    for method in METHODS:
        runs = in_parallel(
            partial(summary_of, graph, *options, "--method", method, "--seed"), DRAWS
        )
        row[method] = median(run[objective.replace("-", "_")] for run in runs)
        row[f"{method}: smallest cluster"] = median(min(run["sizes"]) for run in runs)
    return row


def real_part() -> None:
    rows = [
        real_row(graph, reciprocal, k, objective) | {"published": theirs, "published CLSZ": clsz}
        for name, reciprocal, k, published in REAL_DATA
        if (graph := real_graph(name))
        for objective, (theirs, clsz) in published.items()
    ]
    publish("paper-real", rows)


PARTS: dict[str, Callable[[], None]] = {
    "trajectory": trajectory_part,
    "example": lambda: publish("paper-example", [mean_errors(papers_example)]),
    "grid": grid_part,
    "real": real_part,
}

if __name__ == "__main__":
    for part in chosen(PARTS, __doc__):
        PARTS[part]()
