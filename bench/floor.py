"""The floor: the error that is left when the block model starts from the truth and knows its rates.

No method can be expected to do better. This shares no code with the library.
"""

import numpy as np
import pandas as pd
from common import Planted
from edge_list import read_graph

SWEEPS = 8


def floor_of(planted: Planted) -> float:
    """Computes it once, and keeps it beside the graph."""
    kept = planted.truth.with_suffix(".floor")
    if not kept.exists():
        kept.write_text(repr(compute_floor(planted)))
    return float(kept.read_text())


def compute_floor(planted: Planted) -> float:
    names, weights = read_graph(planted.graph)
    truth = pd.read_csv(planted.truth, sep="\t", index_col=0)["cluster"].loc[names].to_numpy()
    beliefs = np.eye(planted.k)[truth]
    flow = beliefs.T @ (weights @ beliefs)
    volumes = flow.sum(0) + flow.sum(1)
    rates = (flow + 0.1) / np.outer(volumes, volumes)
    degrees = np.asarray(weights.sum(1)) + np.asarray(weights.sum(0)).T
    fixed = np.log(beliefs.sum(0)) - degrees * ((rates + rates.T) @ volumes)
    for _ in range(SWEEPS):
        scores = (
            fixed + (weights @ beliefs) @ np.log(rates).T + (weights.T @ beliefs) @ np.log(rates)
        )
        odds = np.exp(scores - scores.max(1, keepdims=True))
        beliefs = 0.3 * beliefs + 0.7 * odds / odds.sum(1, keepdims=True)
    return float(np.mean(beliefs.argmax(1) != truth))
