"""pandas tables that are adjacency matrices: pivot tables, crosstabs and the like."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _edges
from ._columns import PLAIN_INTEGER
from ._edges import Edges
from ._messages import warn

MARGIN_NAMES = frozenset(
    ["total", "totals", "all", "sum", "grand total", "row total", "column total", "margin"]
)
ROUNDING = 0.02  # by which published totals may miss their sums


def key_of(label: Any) -> Any:
    """read_csv leaves headings as text, so the column "2" belongs to the row 2."""
    return int(label) if isinstance(label, str) and PLAIN_INTEGER.fullmatch(label) else label


def keys_of(labels: Any) -> list[Any]:
    return list(map(key_of, labels.tolist()))


def find_margin_name(labels: list[Any]) -> int | None:
    named = [i for i, label in enumerate(labels) if str(label).lower() in MARGIN_NAMES]
    return named[-1] if named else None


def judge_margin(
    cells: NDArray[np.float64], row: int | None, column: int | None
) -> tuple[bool, bool, bool]:
    """Whether the row holds the others' exact sums, at least their sums, or their averages."""
    if row is None:
        return False, False, False
    cells = cells if column is None else np.delete(cells, column, 1)
    margin, others = cells[row], np.delete(cells, row, 0)
    if not others.any():
        return False, False, False
    sums, terms = others.sum(0), np.count_nonzero(others, 0)
    return (
        bool(np.allclose(margin, sums, 1e-9, 0) and terms.max() > 1),
        bool((margin >= sums - ROUNDING * abs(sums)).all()),
        bool((((margin > 0) == (terms > 0)) & (margin <= others.max(0) * (1 + ROUNDING))).all()),
    )


def find_margins(
    cells: NDArray[np.float64], named: tuple[int | None, int | None]
) -> tuple[int | None, int | None]:
    """By the rule for a file, which docs/formats.md gives."""
    last = (cells.shape[0] - 1, cells.shape[1] - 1)
    if named == (None, None):
        if not (cells.size and np.isclose(cells[-1, -1], cells[-1, :-1].sum(), 1e-9, 0)):
            return named  # a quick way out, which spares a large matrix two copies
        both = judge_margin(cells, *last)[0] and judge_margin(cells.T, *last[::-1])[0]
        return last if both else named
    row, column = judge_margin(cells, *named), judge_margin(cells.T, *named[::-1])
    averages = row[2] and column[2] and named == last
    return named[0] if row[1] or averages else None, named[1] if column[1] or averages else None


def without_margins(
    cells: NDArray[np.float64], rows: list[Any], columns: list[Any]
) -> NDArray[np.float64]:
    """Also takes them out of the two lists."""
    named = (find_margin_name(rows), find_margin_name(columns))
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
