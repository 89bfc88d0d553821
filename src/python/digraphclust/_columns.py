"""Edges from columns of ends: the distinct ends become the vertices."""

import numbers
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._edges import Edges, as_weights, indices_of, is_missing, names_of, vertex_array, with_reverses
from ._messages import warn

PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")
NUMBER = re.compile(r"-?[0-9]+(\.[0-9]*)?")
MISSING_MARKS = frozenset(
    ["NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N", "#N/A", "#REF!"]
)


def integer_ends(sources: Any, targets: Any) -> NDArray[Any] | None:
    if not all(getattr(getattr(c, "dtype", None), "kind", "O") in "iu" for c in (sources, targets)):
        return None
    ends = np.concatenate([np.asarray(sources), np.asarray(targets)])
    return ends if ends.dtype.kind in "iu" else None


def check_floats(column: Any, distinct: Any) -> None:
    dtype = getattr(column, "dtype", None)
    size = getattr(dtype, "itemsize", 8) if getattr(dtype, "kind", "O") == "f" else 8
    bound = 2.0 ** {2: 11, 4: 24}.get(size, 53)
    for value in distinct:
        if isinstance(value, float | np.floating) and abs(float(value)) >= bound:
            raise ValueError(
                f"the id {value!r} is a float too large to be exact, so different vertices may "
                'have become one; load the ids as integers (dtype "Int64" allows gaps) or as text'
            )


def is_number(value: Any) -> bool:
    return bool(NUMBER.fullmatch(value) if isinstance(value, str) else is_real(value))


def is_real(value: Any) -> bool:
    return isinstance(value, int | float | numbers.Real)


def vertices_of(ends: list[Any]) -> dict[Any, Any]:
    """The vertex that each distinct end stands for. One that is missing is left out."""
    if any(map(is_missing, ends)):
        raise ValueError(
            "an edge lacks its source or its target; drop the rows where it is missing"
        )
    marks = [end for end in ends if isinstance(end, str) and end in MISSING_MARKS]
    others = [end for end in ends if end not in marks] if marks else ends
    if marks and not (others and all(map(is_number, others))):
        warn(f"{marks[0]!r} is read as a vertex; if it marks a missing value, remove its rows")
        others = ends
    if not any(isinstance(end, str) for end in others) or not any(map(is_real, others)):
        return {end: end for end in others}
    return {
        end: int(end) if isinstance(end, str) and PLAIN_INTEGER.fullmatch(end) else end
        for end in others
    }


def of_any_ends(sources: Any, targets: Any) -> tuple[NDArray[Any], NDArray[np.uint32]]:
    """The vertices, and the place of each source and then each target; past the last if missing."""
    listed: list[Any] = []
    distinct: dict[Any, None] = {}
    for column in (sources, targets):
        values = column.tolist() if hasattr(column, "tolist") else list(column)
        check_floats(column, own := dict.fromkeys(values))
        distinct.update(own)
        listed += values
    vertex_of = vertices_of(list(distinct))
    vertices = vertex_array(dict.fromkeys(vertex_of.values()))
    if named := names_of(vertices):
        vertices = vertices[named[1]]
    place_of = {vertex: place for place, vertex in enumerate(vertices.tolist())}
    places = {e: place_of[vertex_of[e]] if e in vertex_of else len(vertices) for e in distinct}
    return vertices, indices_of(listed, places)


def of_columns(sources: Any, targets: Any, weights: Any, undirected: Any = None) -> Edges:
    """The vertices are in the order of a labels file. `undirected` marks the two-way edges."""
    columns = [sources, targets] if weights is None else [sources, targets, weights]
    if len(set(map(len, columns))) > 1 or any(getattr(c, "ndim", 1) != 1 for c in columns):
        raise ValueError("the sources, targets and weights must be flat and of one length")
    places: NDArray[Any]
    ends = integer_ends(sources, targets)
    if ends is None:
        vertices, places = of_any_ends(sources, targets)
    else:
        vertices, places = np.unique(ends, return_inverse=True)
    weights = None if weights is None else as_weights(weights)
    edges = Edges(len(vertices), vertices, places[: len(sources)], places[len(sources) :], weights)
    if ends is None and (places == len(vertices)).any():
        kept = np.maximum(edges.sources, edges.targets) < len(vertices)
        warn(
            f"{np.count_nonzero(~kept)} edge(s) are left out, since an end is a missing value such "
            "as NA where the other ids are numbers"
        )
        edges = edges._replace(
            sources=edges.sources[kept],
            targets=edges.targets[kept],
            weights=None if weights is None else weights[kept],
        )
        undirected = None if undirected is None else undirected[kept]
    return edges if undirected is None else with_reverses(edges, undirected)
