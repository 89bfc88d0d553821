"""The floor: the error left by belief propagation that starts from the truth and knows its model.

It estimates the least error that the edges allow, and is not a bound. The method is that of
Decelle, Krzakala, Moore and Zdeborová (2011), on the directed degree-corrected block model. The
parameters are fitted to the true labels once, and then held. Weights are ignored. This shares no
code with the library.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd
from common import Planted
from edge_list import read_graph
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import betaln, expit, softmax

Integers = NDArray[np.int64]
Reals = NDArray[np.float64]

MAX_SWEEPS = 100
CONVERGED = 1e-4  # the mean change of a vertex's belief in one sweep
# Vertices are updated a batch at a time. All at once, the clusters' volumes can oscillate.
BATCHES = 64


def floor_of(planted: Planted) -> float:
    """Computes it once, and keeps it beside the graph."""
    kept = planted.truth.with_suffix(".bp-floor")
    if not kept.exists():
        names, matrix = read_graph(planted.graph)
        labels = pd.read_csv(planted.truth, sep="\t", index_col=0)["cluster"].loc[names]
        truth = np.unique(labels, return_inverse=True)[1]
        sources, targets = matrix.nonzero()
        beliefs = propagate(sources, targets, truth)
        kept.write_text(repr(float(np.mean(beliefs.argmax(1) != truth))))
    return float(kept.read_text())


def log_beta_binomial(degrees: Integers, parameters: Reals) -> Reals:
    """The log-probability of a given order of each row's out- and in-edges."""
    mean, concentration = expit(parameters[0]), np.exp(parameters[1])
    a, b = concentration * mean, concentration * (1 - mean)
    return np.asarray(betaln(degrees[:, 0] + a, degrees[:, 1] + b) - betaln(a, b))


def fit_beta_binomial(degrees: Integers) -> Reals:
    """The logit of the mean and the log of the concentration, by maximum likelihood."""
    distinct, counts = np.unique(degrees, axis=0, return_counts=True)
    best = minimize(
        lambda parameters: -np.average(log_beta_binomial(distinct, parameters), weights=counts),
        x0=[0, 2],
        method="Nelder-Mead",
        bounds=[(-12, 12), (-3, 12)],
    )
    return np.asarray(best.x)


@dataclass(frozen=True)
class Model:
    degrees: Integers  # out and in, for each vertex
    rates: Reals  # an edge from u in i to v in j has the rate out(u) * in(v) * rates[i, j]
    log_prior: Reals  # for each vertex and cluster: its share, and the vertex's split of degrees


def fit_model(sources: Integers, targets: Integers, truth: Integers) -> Model:
    n, k = len(truth), truth.max() + 1
    degrees = np.column_stack([np.bincount(ends, minlength=n) for ends in (sources, targets)])
    cells = truth[sources] * k + truth[targets]
    flow = np.bincount(cells, minlength=k * k).reshape(k, k) + 0.1  # so that no rate is 0
    laws = [fit_beta_binomial(degrees[truth == cluster]) for cluster in range(k)]
    splits = np.column_stack([log_beta_binomial(degrees, law) for law in laws])
    rates = flow / np.outer(flow.sum(1), flow.sum(0))
    return Model(degrees, rates, np.log(np.bincount(truth)) + splits)


def propagate(sources: Integers, targets: Integers, truth: Integers) -> Reals:
    """Each vertex's beliefs. Every vertex must have an edge, and every cluster a vertex."""
    model = fit_model(sources, targets, truth)
    beliefs = np.eye(len(model.rates))[truth]
    volumes = model.degrees.T @ beliefs

    # Edge e has the message e from its source, and the message e + len(sources) from its target.
    senders = np.concatenate([sources, targets])
    messages = beliefs.astype(np.float32)[senders]
    by_sender = np.argsort(senders, kind="stable")
    offsets = np.concatenate([[0], np.cumsum(model.degrees.sum(1))])

    def update(first: int, end: int) -> float:
        own = by_sender[offsets[first] : offsets[end]]
        incoming = messages[(own + len(sources)) % len(senders)]
        is_source = (own < len(sources))[:, None]
        factors = np.log(np.where(is_source, incoming @ model.rates.T, incoming @ model.rates))
        degrees = model.degrees[first:end]
        absent_edges = degrees @ np.stack([model.rates @ volumes[1], volumes[0] @ model.rates])
        scores = model.log_prior[first:end] - absent_edges
        scores += np.add.reduceat(factors, offsets[first:end] - offsets[first])
        messages[own] = softmax(scores[senders[own] - first] - factors, axis=1)
        change = softmax(scores, axis=1) - beliefs[first:end]
        beliefs[first:end] += change
        volumes[:] += degrees.T @ change
        return float(np.abs(change).sum())

    bounds = np.unique(np.linspace(0, len(truth), BATCHES + 1).astype(int))
    for _ in range(MAX_SWEEPS):
        if sum(update(first, end) for first, end in pairwise(bounds)) < CONVERGED * len(truth):
            break
    return beliefs
