"""pandas tables that are adjacency matrices: pivot tables, crosstabs and the like."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _edges
from ._columns import PLAIN_INTEGER
from ._edges import Edges
from ._messages import warn

MARGIN_NAME = re.compile(
    r"all|margin|((row|col|column)[ _]?)?sums?|(.*[ _])?totals?([ _].*)?", re.IGNORECASE
)
BEYOND_CHANCE = 3  # exact sums of several terms
ROUNDING = 0.02  # by which published totals may miss their sums


def key_of(label: Any) -> Any:
    """read_csv leaves headings as text, so the columns "2" and "2.0" belong to the row 2."""
    digits = label.removesuffix(".0") if isinstance(label, str) else ""
    return int(digits) if PLAIN_INTEGER.fullmatch(digits) else label


def keys_of(labels: Any) -> list[Any]:
    return list(map(key_of, labels.tolist()))


def find_margin_name(labels: list[Any]) -> int | None:
    named = [i for i, label in enumerate(labels) if MARGIN_NAME.fullmatch(str(label))]
    return named[-1] if named else None


def judge_margin(
    cells: NDArray[np.float64], row: int, column: int | None
) -> tuple[int, bool, bool]:
    """How many sums of several terms the row holds, if all its sums are exact; whether it holds at
    least the sums; and whether it could hold averages. The `column` is left out."""
    others = np.ones((len(cells), 1), bool)
    others[row] = False
    judged = np.arange(cells.shape[1]) != column
    margin, sums = cells[row, judged], cells.sum(0, where=others)[judged]
    terms = (cells != 0).sum(0, where=others)[judged]
    most = cells.max(0, where=others, initial=0)[judged]
    if not terms.any():
        return 0, False, False
    return (
        int((terms > 1).sum()) if np.allclose(margin, sums, 1e-9, 0) else 0,
        bool((margin >= sums - ROUNDING * abs(sums)).all()),
        bool((((margin > 0) == (terms > 0)) & (margin <= most * (1 + ROUNDING))).all()),
    )


def find_margins(cells: NDArray[np.float64], named: list[int | None]) -> Sequence[int | None]:
    """By the rule for a file, which docs/formats.md gives."""
    if not cells.size:
        return [None, None]
    sides = (cells, cells.T)
    last = [len(side) - 1 for side in sides]
    tried = [end if name is None else name for name, end in zip(named, last, strict=True)]

    def is_margin(axis: int, across: int | None, least_sums: int) -> bool:
        sums, totals, _ = judge_margin(sides[axis], tried[axis], across)
        return sums >= least_sums if named[axis] is None else totals

    if all(is_margin(axis, tried[1 - axis], 1) for axis in (0, 1)) or (
        named == last and all(judge_margin(sides[a], last[a], last[1 - a])[2] for a in (0, 1))
    ):
        return tried
    if None not in named:  # more likely a vertex with such a name
        return [None, None]
    return [
        tried[axis]
        if (named[axis] is not None or last[axis] > last[1 - axis])
        and is_margin(axis, named[1 - axis], BEYOND_CHANCE)
        else None
        for axis in (0, 1)
    ]


def without_margins(
    cells: NDArray[np.float64], rows: list[Any], columns: list[Any]
) -> NDArray[np.float64]:
    """Also takes them out of the two lists."""
    named = [find_margin_name(rows), find_margin_name(columns)]
    found = find_margins(cells, named)
    for axis, (kind, labels) in enumerate([("row", rows), ("column", columns)]):
        place, suspect = found[axis], named[axis]
        if place is not None:
            warn(f"the {kind} {labels.pop(place)!r} sums up the others, so it is left out")
            cells = np.delete(cells, place, axis)
        elif suspect is not None:
            warn(f"the {kind} {labels[suspect]!r} is read as a vertex; remove it if it is a total")
    return cells


def of_adjacency(frame: Any) -> Edges:
    """The vertices are the rows, and then the columns that no row is called after."""
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if any(map(_edges.is_missing, rows + columns)):
        raise ValueError("a row or a column of the matrix has a missing value for its name")
    cells = without_margins(_edges.as_weights(frame.fillna(0).to_numpy()), rows, columns)
    has_same_sides = set(rows) == set(columns)

    def key(label: Any) -> Any:
        return label if has_same_sides else key_of(label)

    vertices = {key(label): label for label in rows}
    if len(vertices) < len(rows) or len(set(map(key, columns))) < len(columns):
        raise ValueError("an adjacency table has each vertex at most once as a row and as a column")
    has_text = any(isinstance(label, str) for label in rows)
    for label in columns:
        vertices.setdefault(key(label), label if has_text else key(label))
    if len(rows) == len(columns) < len(vertices) and frame.columns.name is None:
        warn(
            "the matrix is square, but its rows and columns have different names; each name is "
            "read as a vertex"
        )
    place_of = {name: place for place, name in enumerate(vertices)}
    sources, targets = np.nonzero(cells)
    places = _edges.indices_of(map(key, columns), place_of)
    listed = _edges.vertex_array(list(vertices.values()))
    return Edges(len(listed), listed, sources, places[targets], cells[sources, targets])
