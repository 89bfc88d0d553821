"""Other tools' clusterings of an edge list: graph-tool's block model, Leiden and Infomap."""

import argparse
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


def by_graph_tool(edges: NDArray[np.int64], k: int) -> Iterable[int]:
    """The directed, degree-corrected block model of least description length with k blocks."""
    import graph_tool
    import graph_tool.inference

    graph_tool.seed_rng(1)
    graph = graph_tool.Graph()
    graph.add_edge_list(edges)
    state = graph_tool.inference.minimize_blockmodel_dl(
        graph, multilevel_mcmc_args={"B_min": k, "B_max": k}
    )
    return map(int, state.get_blocks().a)


def by_leiden(edges: NDArray[np.int64], _: int) -> Iterable[int]:
    """Modularity on the undirected graph. It chooses its own number of clusters."""
    import igraph

    return map(int, igraph.Graph(edges=edges).community_leiden("modularity").membership)


def by_infomap(edges: NDArray[np.int64], _: int, trials: int) -> Iterable[int]:
    """The best of some trials on the directed, two-level map equation. It chooses its own k."""
    import infomap

    links = [tuple(edge) for edge in edges.tolist()]
    modules = infomap.run(links, directed=True, two_level=True, num_trials=trials, seed=1).modules()
    return [modules[vertex] for vertex in range(edges.max() + 1)]


def main() -> None:
    rivals: dict[str, Callable[..., Iterable[int]]] = {
        "graph-tool": by_graph_tool,
        "leiden": by_leiden,
        "infomap": by_infomap,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rival", choices=rivals)
    parser.add_argument("graph", type=Path)
    parser.add_argument("-k", type=int, help="for graph-tool")
    parser.add_argument("--trials", type=int, default=10, help="for Infomap")
    parser.add_argument("-o", type=Path, required=True)
    options = parser.parse_args()

    names, ends = np.unique(np.loadtxt(options.graph, dtype=np.int64), return_inverse=True)
    rival = rivals[options.rival]
    if rival is by_infomap:
        rival = partial(rival, trials=options.trials)
    blocks = list(rival(ends.reshape(-1, 2), options.k))
    _, labels = np.unique(blocks, return_inverse=True)
    np.savetxt(options.o, np.column_stack([names, labels]), fmt="%d", delimiter="\t")


if __name__ == "__main__":
    main()
