"""Other libraries' graphs as arrays of edges. None of those libraries is imported here."""

import numbers
import sys
from collections.abc import Collection, Iterable, Mapping
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _binding
from ._messages import warn

SAMPLE_EDGES = 1000

# scikit-learn's checks look for its own phrases in the messages about a matrix.
NOT_COMPLEX = "Complex data not supported: the weights must be real numbers, not complex"


class Edges(NamedTuple):
    """Sources and targets index `vertices`, which is None if the vertices are 0 to count-1."""

    vertex_count: int
    vertices: NDArray[Any] | None
    sources: NDArray[Any]
    targets: NDArray[Any]
    weights: NDArray[np.float64] | None


class NotANumber(TypeError, ValueError):
    """A weight of the wrong type: a TypeError to scikit-learn, and bad data to other callers."""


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
        raise NotANumber(f"the weights must be real numbers: {error}") from None
    raise ValueError(NOT_COMPLEX)


def with_reverses(edges: Edges, undirected: Any = slice(None)) -> Edges:
    def joined(first: Any, second: Any) -> Any:
        return np.concatenate([first, second[undirected]])

    return edges._replace(
        sources=joined(edges.sources, edges.targets),
        targets=joined(edges.targets, edges.sources),
        weights=None if edges.weights is None else joined(edges.weights, edges.weights),
    )


def with_repeats_summed(entries: Any) -> Any:
    """The library sums repeats too, but only after it has judged each weight's sign."""
    kind = entries.dtype.kind
    if kind == "b" or (kind in "if" and (entries.data < 0).any()):
        entries = entries.copy()
        entries.data = entries.data if kind == "b" else as_weights(entries.data)
        entries.has_canonical_format = False
        entries.sum_duplicates()
    return entries


def check_square(matrix: Any) -> None:
    shape = matrix.shape
    if np.iscomplexobj(matrix):
        raise ValueError(NOT_COMPLEX)
    if len(shape) == 2 and shape[0] == shape[1]:
        return
    fault = f"an adjacency matrix is square, but this one has the shape {shape}"
    if shape[1:] == (0,):
        raise ValueError(
            f"{fault}: 0 feature(s) (shape={shape}) while a minimum of 2 is required for an edge"
        )
    if isinstance(matrix, np.ndarray) and matrix.dtype.kind == "f":
        fault += "" if np.isfinite(matrix).all() else ", and holds NaN or inf"
    raise ValueError(f"{fault}; for a list of edges, use Graph.from_edges")


def of_matrix(matrix: Any) -> Edges:
    sparse = hasattr(matrix, "tocoo")
    given = type(matrix).__name__
    if not sparse:
        matrix = np.asarray(np.ma.filled(matrix, 0))
    if not matrix.shape:
        raise TypeError(
            f"a {given} is no graph; give a matrix, a NetworkX or igraph graph, a pandas or Arrow "
            "table, a path or a Graph"
        )
    check_square(matrix)
    if sparse:
        entries = with_repeats_summed(matrix.tocoo())
        rows, columns, values = entries.row, entries.col, entries.data
    else:
        matrix = matrix if matrix.dtype.kind in "biuf" else as_weights(matrix)
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    return Edges(matrix.shape[0], None, rows, columns, as_weights(values))


def mention_spare_weight(attributes: Iterable[Mapping[Any, Any]]) -> None:
    """For a graph in which no edge has the attribute "weight"."""
    spare = {
        name: None
        for each in attributes
        for name, value in each.items()
        if isinstance(value, numbers.Real)
        and not isinstance(value, bool)
        and str(name).lower() not in ("id", "key", "timestamp")
    }
    if spare:
        name = min(spare, key=lambda name: "weight" not in str(name).lower())
        warn(
            f"no attribute is called weight, so each edge weighs 1; to weigh by {name!r}, pass "
            f"`weight={name!r}`, or else `weight=None`"
        )


def attribute_weights(values: list[Any], name: str | None) -> NDArray[np.float64] | None:
    if any(value is not None for value in values):
        return as_weights([1 if value is None else value for value in values])
    if values and name not in (None, "weight"):
        raise ValueError(f"no edge has the attribute {name!r}")
    return None


def indices_of(ends: Iterable[Any], places: dict[Any, int]) -> NDArray[np.uint32]:
    return np.fromiter(map(places.__getitem__, ends), np.uint32)


def mention_namesakes(nodes: Collection[Any]) -> None:
    if {int, str} <= set(map(type, nodes)):
        twin = next((node for node in nodes if type(node) is int and str(node) in nodes), None)
        if twin is not None:
            warn(f"{twin} and '{twin}' are different nodes of the graph, and stay two vertices")


def of_networkx(graph: Any, weight: str | None, weighted: bool) -> Edges:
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
    if weights is None and weighted and weight is not None:
        mention_spare_weight(islice(filter(None, attributes), SAMPLE_EDGES))
    mention_namesakes(places)
    return Edges(len(places), vertex_array(places), sources, targets, weights)


def of_igraph(graph: Any, weight: str | None, weighted: bool) -> Edges:
    ends = np.array(graph.get_edgelist(), np.uint32).reshape(-1, 2)
    values = graph.es[weight] if weight in graph.es.attributes() else [None] * len(ends)
    names = vertex_array(graph.vs["name"]) if "name" in graph.vs.attributes() else None
    edges = Edges(graph.vcount(), names, ends[:, 0], ends[:, 1], attribute_weights(values, weight))
    if edges.weights is None and weighted and weight is not None:
        mention_spare_weight(edge.attributes() for edge in islice(graph.es, SAMPLE_EDGES))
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


def is_missing(value: Any) -> bool:
    """None, NaN, and pandas' NA and NaT."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)
