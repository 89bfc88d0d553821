"""A label or a text for each vertex, from a sequence, a mapping, a pandas Series or a file.

What is returned for a graph is in the library's order of its vertices."""

import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _binding, _edges
from ._arguments import FilePath, UnknownRows, choice, is_path
from ._columns import MISSING_MARKS, is_number
from ._graph import Graph
from ._messages import Relay, relay, warn

PerVertex: TypeAlias = ArrayLike | Mapping[Any, Any] | FilePath


def is_keyed(values: Any) -> bool:
    return isinstance(values, Mapping) or _edges.is_from(values, "pandas", "Series")


def as_array(values: Any, name: str) -> NDArray[Any]:
    array = np.asarray(values) if hasattr(values, "__array__") else np.fromiter(values, object)
    if array.ndim != 1:
        raise ValueError(f"{name} must be flat, but has the shape {array.shape}")
    return array


def values_by_key(graph: Graph, keyed: Any, name: str, unknown: UnknownRows) -> Iterable[Any]:
    table = dict(keyed.items())
    vertices = graph.vertices.tolist()
    strangers = table.keys() - vertices
    if len(strangers) == len(table):
        raise ValueError(f"no key of {name} is a vertex of the graph")
    if strangers and unknown == "refuse":
        first = next(key for key in table if key in strangers)
        raise ValueError(f"{name} has the key {first!r}, which is not a vertex of the graph")
    if strangers:
        text = f"{name}: passed over {len(strangers)} of {len(table)} keys, which are not vertices"
        relay(unknown == "warn", text)
    return map(table.get, vertices)


def aligned(graph: Graph, values: Any, name: str, unknown: UnknownRows = "warn") -> NDArray[Any]:
    array = as_array(
        values_by_key(graph, values, name, unknown) if is_keyed(values) else values, name
    )
    if len(array) != graph.n_vertices:
        remedy = "" if unknown == "warn" else "; give -1 for those with no label, or a mapping"
        raise ValueError(f"{name} has {len(array)} entries for {graph.n_vertices} vertices{remedy}")
    return graph._to_library(array)


def is_unlabelled(value: Any) -> bool:
    return _edges.is_missing(value) or value == "" or isinstance(value, numbers.Real) and value < 0


def numbered(array: NDArray[Any]) -> NDArray[np.int32]:
    """As in a labels file: small integers stay, or else all are numbered in sorted order."""
    if array.dtype.kind in "iu" and array.max(initial=0) < _binding.DGC_MAX_CLUSTERS:
        return np.maximum(array.astype(np.int64), -1).astype(np.int32)
    values = array.tolist()
    distinct: list[Any] = [value for value in set(values) if not is_unlabelled(value)]
    marks = MISSING_MARKS.intersection(distinct)
    if not all(is_number(value) for value in distinct if value not in marks):
        marks -= {"None"}  # among words, it is as often the name of a class
        if marks:
            warn(f"the label {min(marks)!r} is read as missing, and not as a cluster")
    distinct = [value for value in distinct if value not in marks]
    all_numbers = all(isinstance(value, numbers.Real) for value in distinct)
    if all_numbers and all(v < _binding.DGC_MAX_CLUSTERS and v == int(v) for v in distinct):
        labels = {value: int(value) for value in distinct}
    else:
        distinct = sorted(distinct) if all_numbers else sorted(distinct, key=str)
        labels = {value: label for label, value in enumerate(distinct)}
    return np.fromiter((labels.get(value, -1) for value in values), np.int32, len(values))


def labels(
    graph: Graph, values: PerVertex, name: str, unknown: UnknownRows = "warn", tell: Relay = relay
) -> NDArray[np.int32]:
    """`unknown` says what to make of a label for something that is not a vertex."""
    if is_path(values):
        rule = choice("unknown", unknown, UnknownRows)
        read = _binding.labels_read(graph._handle, os.fsencode(values), tell, "cluster", None, rule)
        return np.frombuffer(read, np.int32)
    return numbered(aligned(graph, values, name, unknown))


def texts(
    graph: Graph, values: PerVertex | None, title: str, tell: Relay
) -> tuple[str | None, ...] | None:
    if values is None:
        return None
    if is_path(values):
        return _binding.texts_read(graph._handle, os.fsencode(values), tell, title)
    listed = aligned(graph, values, title + "s").tolist()
    return tuple(None if _edges.is_missing(value) else str(value) for value in listed)
