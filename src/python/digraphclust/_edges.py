"""Other libraries' graphs as arrays of edges. None of those libraries is imported here."""

import sys
from collections.abc import Collection, Iterable
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _binding


class Edges(NamedTuple):
    """Sources and targets index `vertices`, which is None if the vertices are 0 to count-1."""

    vertex_count: int
    vertices: NDArray[Any] | None
    sources: NDArray[Any]
    targets: NDArray[Any]
    weights: NDArray[np.float64] | None


def is_from(data: object, library: str, kind: str) -> bool:
    return isinstance(data, getattr(sys.modules.get(library), kind, ()))


def vertex_array(vertices: Collection[Any]) -> NDArray[Any]:
    """Integers as int64, and anything else, tuples too, as objects in one dimension."""
    whole = all(type(v) is int or isinstance(v, np.integer) for v in vertices)
    fits = whole and min(vertices, default=0) >= -(2**63) and max(vertices, default=0) < 2**63
    return np.fromiter(vertices, np.int64 if fits else object, len(vertices))


def as_weights(values: Any) -> NDArray[np.float64]:
    try:
        if not np.iscomplexobj(values):
            return np.ascontiguousarray(values, np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"the weights must be real numbers: {error}") from None
    raise ValueError("the weights must be real numbers, not complex")


def with_reverses(edges: Edges, undirected: Any = slice(None)) -> Edges:
    def joined(first: Any, second: Any) -> Any:
        return np.concatenate([first, second[undirected]])

    return edges._replace(
        sources=joined(edges.sources, edges.targets),
        targets=joined(edges.targets, edges.sources),
        weights=None if edges.weights is None else joined(edges.weights, edges.weights),
    )


def of_matrix(matrix: Any) -> Edges:
    sparse = hasattr(matrix, "tocoo")
    given = type(matrix).__name__
    if not sparse:
        matrix = np.asarray(np.ma.filled(matrix, 0))
    if not matrix.shape:
        raise TypeError(
            f"a {given} is no graph; give a matrix, a NetworkX or igraph graph, a pandas table, "
            "a path or a Graph"
        )
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix is square, but this one has the shape {matrix.shape}; for a "
            "list of edges, use Graph.from_edges"
        )
    if sparse:
        entries = matrix.tocoo()
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        matrix = matrix if matrix.dtype.kind in "biuf" else as_weights(matrix)
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    return Edges(matrix.shape[0], None, rows, columns, as_weights(values))


def attribute_weights(values: list[Any], name: str | None) -> NDArray[np.float64] | None:
    if any(value is not None for value in values):
        return as_weights([1 if value is None else value for value in values])
    if values and name not in (None, "weight"):
        raise ValueError(f"no edge has the attribute {name!r}")
    return None


def indices_of(ends: Iterable[Any], places: dict[Any, int]) -> NDArray[np.uint32]:
    return np.fromiter(map(places.__getitem__, ends), np.uint32)


def of_networkx(graph: Any, weight: str | None) -> Edges:
    """Walks the adjacency, which is much quicker than `edges` and has undirected ones both ways."""
    places = {node: place for place, node in enumerate(graph)}
    rows = dict(graph.adjacency())
    sources = np.repeat(indices_of(rows, places), np.fromiter(map(len, rows.values()), int))
    targets = indices_of(chain.from_iterable(rows.values()), places)
    attributes = [each for row in rows.values() for each in row.values()]
    if graph.is_multigraph():
        copies = np.fromiter(map(len, attributes), int)
        sources, targets = np.repeat(sources, copies), np.repeat(targets, copies)
        attributes = [each for parallel in attributes for each in parallel.values()]
    weights = attribute_weights([each.get(weight) for each in attributes], weight)
    return Edges(len(places), vertex_array(places), sources, targets, weights)


def of_igraph(graph: Any, weight: str | None) -> Edges:
    ends = np.array(graph.get_edgelist(), np.uint32).reshape(-1, 2)
    values = graph.es[weight] if weight in graph.es.attributes() else [None] * len(ends)
    names = vertex_array(graph.vs["name"]) if "name" in graph.vs.attributes() else None
    edges = Edges(graph.vcount(), names, ends[:, 0], ends[:, 1], attribute_weights(values, weight))
    return edges if graph.is_directed() else with_reverses(edges)


def names_of(vertices: NDArray[Any]) -> tuple[tuple[str, ...], NDArray[np.uint32]] | None:
    """The vertices' names as a file would hold them, and the order that the reader gives them.

    None if the names are unusable: some are empty or equal, or differ from run to run."""
    values = vertices.tolist()
    kinds: set[Any] = set(map(type, values))
    for kind in kinds:
        shows_address = kind.__repr__ is object.__repr__ and kind.__str__ is object.__str__
        if shows_address or issubclass(kind, frozenset):
            return None
    names = tuple(map(str, values))
    try:
        return names, np.frombuffer(_binding.order_names(names), np.uint32)
    except ValueError:
        return None


def integer_ends(sources: Any, targets: Any) -> NDArray[Any] | None:
    if not all(getattr(getattr(c, "dtype", None), "kind", "O") in "iu" for c in (sources, targets)):
        return None
    ends = np.concatenate([np.asarray(sources), np.asarray(targets)])
    return ends if ends.dtype.kind in "iu" else None


def of_columns(sources: Any, targets: Any, weights: Any) -> Edges:
    """The vertices are the distinct ends, in the order of a labels file."""
    columns = [sources, targets] if weights is None else [sources, targets, weights]
    if len(set(map(len, columns))) > 1 or any(getattr(c, "ndim", 1) != 1 for c in columns):
        raise ValueError("the sources, targets and weights must be flat and of one length")
    places: NDArray[Any]
    ends = integer_ends(sources, targets)
    if ends is not None:
        vertices, places = np.unique(ends, return_inverse=True)
    else:
        listed = [v for c in columns[:2] for v in (c.tolist() if hasattr(c, "tolist") else c)]
        vertices = vertex_array(dict.fromkeys(listed))
        if any(map(is_missing, vertices)):
            raise ValueError("an edge lacks its source or its target")
        if named := names_of(vertices):
            vertices = vertices[named[1]]
        places = indices_of(listed, {v: place for place, v in enumerate(vertices.tolist())})
    weights = None if weights is None else as_weights(weights)
    return Edges(len(vertices), vertices, places[: len(sources)], places[len(sources) :], weights)


def is_missing(value: Any) -> bool:
    """None, NaN, and pandas' NA and NaT."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)
