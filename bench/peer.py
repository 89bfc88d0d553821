"""The peer: CLSZ and the paper's Algorithm 1 as a SciPy user would write them."""

import argparse
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp
from edge_list import read_graph
from numpy.typing import NDArray
from scipy.sparse.linalg import eigsh
from sklearn.cluster import KMeans

TOLERANCE = 1e-2
KMEANS_STARTS = 3

Labels = NDArray[np.int64]


def spectral_step(
    half: Any, scale: NDArray[np.float64], k: int, vectors: int, which: str, seed: int
) -> Labels:
    """k-means on the leading eigenvectors of D^-½ (half + half*) D^-½, times D^-½."""
    normalised = sp.diags(scale) @ (half + half.conj().T) @ sp.diags(scale)
    _, leading = eigsh(normalised.tocsr(), k=vectors, which=which, tol=TOLERANCE)
    rows = scale[:, None] * leading
    kmeans = KMeans(k, n_init=KMEANS_STARTS, random_state=seed)
    return np.asarray(kmeans.fit_predict(np.hstack([rows.real, rows.imag])), dtype=np.int64)


def flow_and_delta(edges: Any, labels: Labels, k: int) -> tuple[NDArray[np.float64], float]:
    cells = labels[edges.row] * k + labels[edges.col]
    flow = np.bincount(cells, weights=edges.data, minlength=k * k).reshape(k, k).astype(float)
    volumes = flow.sum(0) + flow.sum(1)
    return flow, float((flow / np.minimum.outer(volumes, volumes))[flow < flow.T].sum())


def paper(weights: Any, scale: NDArray[np.float64], k: int, iterations: int) -> Labels:
    edges = weights.tocoo()
    best = labels = np.random.default_rng(0).integers(k, size=len(scale))
    flow, least = flow_and_delta(edges, labels, k)
    clusters = np.arange(k)
    roots = np.exp(2j * np.pi * np.subtract.outer(clusters, clusters) / k)
    for iteration in range(iterations):
        plain = (flow > flow.T) | np.eye(k, dtype=bool)
        factors = roots * np.where(plain, 1, np.exp(1j * np.pi / 3))
        entries = edges.data * factors[labels[edges.row], labels[edges.col]]
        half = sp.csr_matrix((entries, weights.indices, weights.indptr), shape=weights.shape)
        labels = spectral_step(half, scale, k, k, "LM", iteration)
        flow, delta = flow_and_delta(edges, labels, k)
        if delta < least:
            best, least = labels, delta
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path)
    parser.add_argument("-k", type=int, required=True)
    parser.add_argument("-o", type=Path, required=True)
    parser.add_argument("--method", choices=["clsz", "paper"], default="clsz")
    parser.add_argument("--iterations", type=int, default=10)
    options = parser.parse_args()

    names, weights = read_graph(options.graph)
    scale = 1 / np.sqrt(np.asarray(weights.sum(0)).ravel() + np.asarray(weights.sum(1)).ravel())
    if options.method == "clsz":
        labels = spectral_step(1j * weights, scale, options.k, options.k // 2, "LA", 0)
    else:
        labels = paper(weights, scale, options.k, options.iterations)
    pd.DataFrame({"vertex": names, "cluster": labels}).to_csv(options.o, sep="\t", index=False)


if __name__ == "__main__":
    main()
