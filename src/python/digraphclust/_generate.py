"""Random digraphs with planted clusters."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _binding
from ._arguments import Meta, RandomState, Shape, count, real
from ._graph import Graph
from ._messages import relay


@dataclass(frozen=True, eq=False)
class Planted:
    """A graph with the truth that it was drawn from. A vertex with no edge has its label too."""

    graph: Graph
    labels: NDArray[np.int32]
    meta_graph: list[tuple[int, int]]
    p: float


def generate(
    n_clusters: int,
    size: int,
    *,
    p: float | None = None,
    edges: int | None = None,
    meta: Meta = None,
    gamma: float = 0.5,
    successors: int | None = None,
    groups: int | None = None,
    eta: float = 0.9,
    size_ratio: float = 1,
    degree_tail: float | None = None,
    lopsided: float = 0,
    inside: float | None = None,
    background: bool = False,
    random_state: RandomState = 0,
    n_jobs: int | None = None,
) -> Planted:
    """Draws from the directed stochastic block model, as `digraphclust generate` does.

    Give `p`, the probability of an edge, or `edges`, their expected number. `size` is the vertices
    in each cluster. An edge follows the meta-graph with probability `eta`. `lopsided` is the σ of
    each vertex's two log-normal propensities, to send and to receive. `inside` is the share of the
    edges that lie inside clusters. With `successors`, each cluster sends to that many others, in
    place of `gamma`. With `groups`, each of that many groups of clusters has such a meta-graph, and
    sends to the next group around a cycle.
    """
    if inside == 0:
        raise ValueError("inside is 0, but must be above 0, or None for one p everywhere")
    shape, meta_edges = _arguments.meta_family(meta, Shape)
    handle, labels, drawn, p = _binding.generate(
        relay,
        k=count("n_clusters", n_clusters),
        size=count("size", size),
        p=real("p", p or 0),
        edges=count("edges", edges or 0, 2**63),
        meta_shape=shape,
        meta_edges=meta_edges,
        gamma=real("gamma", gamma),
        eta=real("eta", eta),
        size_ratio=real("size_ratio", size_ratio),
        degree_tail=real("degree_tail", degree_tail or 0),
        lopsided=real("lopsided", lopsided),
        inside=real("inside", inside or 0),
        successors=count("successors", successors or 0),
        groups=count("groups", groups or 0),
        background=background,
        seed=_arguments.seed(random_state),
        threads=_arguments.threads(n_jobs),
    )
    meta_graph = [(i, j) for i, j in np.frombuffer(drawn, np.int32).reshape(-1, 2).tolist()]
    return Planted(Graph._adopt_numbered(handle), np.frombuffer(labels, np.int32), meta_graph, p)
