"""pandas tables: whether one lists edges or is a matrix, and which columns hold the edges."""

import re
from typing import Any

import numpy as np

from . import _binding, _columns, _edges, _matrices
from ._edges import Edges
from ._matrices import keys_of
from ._messages import relay, warn
from ._reading import Columns, FileOptions

SAMPLE_ROWS = 256
SAMPLE_CELLS = 2**16
UNNAMED = re.compile(r"Unnamed: \d+")  # what read_csv calls a column with no heading


def of_frame(frame: Any, options: FileOptions, weighted: bool) -> Edges:
    if options.format not in ("auto", "edges", "dense"):
        raise ValueError(f"a table's format is edges or dense, not {options.format!r}")
    if frame.ndim == 1:
        frame = frame.to_frame("weight")
    if frame.columns.nlevels == 2 and len(frame.columns.unique(0)) == 1:
        frame = frame.droplevel(0, axis=1)  # a pivot with `values` left out
    if frame.columns.name is not None:
        frame = frame.infer_objects()
    if options.format == "dense" or (options.format == "auto" and options.columns is None):
        matrix = with_names_as_index(frame, options.format == "dense")
        if options.format == "dense" or is_matrix(matrix):
            return _matrices.of_adjacency(matrix)
    return of_edge_table(with_ends_as_columns(frame, options.columns), options.columns, weighted)


def is_numeric(frame: Any) -> bool:
    return all(getattr(dtype, "kind", "O") in "biuf" for dtype in frame.dtypes)


def has_plain_index(frame: Any) -> bool:
    index = frame.index
    return bool(index.names == [None] and np.array_equal(index, np.arange(len(index))))


def are_integers(keys: list[Any]) -> bool:
    return all(isinstance(key, int | np.integer) for key in keys)


def with_names_as_index(frame: Any, is_dense: bool) -> Any:
    """Where the first column names the rows of a matrix, as after reset_index or read_csv."""
    if frame.shape[1] < 3 or not has_plain_index(frame) or not is_numeric(frame.iloc[:, 1:]):
        return frame
    names, (corner, *titles) = frame.iloc[:, 0], keys_of(frame.columns)
    has_text = not is_numeric(frame.iloc[:, :1])
    is_unnamed = isinstance(corner, str) and UNNAMED.fullmatch(corner) is not None
    is_pivot = isinstance(corner, str) and (are_integers(titles) or frame.columns.name is not None)
    if not (has_text or is_pivot or is_unnamed) or not names.is_unique:
        return frame
    if is_dense or is_pivot or is_unnamed or not set(titles).isdisjoint(keys_of(names)):
        return frame.iloc[:, 1:].set_axis(names.rename(None if is_unnamed else corner))
    return frame


def is_matrix(frame: Any) -> bool:
    titles = keys_of(frame.columns)
    is_counted = titles == list(range(len(titles)))
    if len(frame) == len(titles) and set(keys_of(frame.index)) == set(titles):
        if is_counted and len(titles) in (2, 3) and frame.columns.name is None:
            raise ValueError(
                'this table could hold edges or a matrix; say format="edges" or "dense"'
            )
        return True
    if not is_numeric(frame) or frame.index.nlevels > 1 or frame.columns.nlevels > 1:
        return False
    if frame.columns.name is not None and not has_plain_index(frame):
        return not names_ends(frame) or not set(titles).isdisjoint(keys_of(frame.index))
    if are_integers(titles):
        return has_matrix_numbers(frame, is_counted)
    if getattr(frame.index.dtype, "kind", "O") in "iufmM" or not frame.index.is_unique:
        return False
    return has_matrix_names(frame)


def has_matrix_numbers(frame: Any, is_counted: bool) -> bool:
    """For a table of numbers whose headings are integers. `is_counted` says they are 0, 1, 2..."""
    could_be_edges = frame.shape[1] <= 3 and are_integers(frame.columns.tolist())
    if is_counted:
        return frame.index.name is not None and not could_be_edges
    if could_be_edges and frame.index.name is None and not has_plain_index(frame):
        warn('each row is read as an edge; for a matrix, say format="dense"')
    return frame.index.name is not None or not could_be_edges


def has_matrix_names(frame: Any) -> bool:
    """For a table of numbers with text on both sides."""
    if not set(keys_of(frame.columns)).isdisjoint(keys_of(frame.index)):
        return True
    if names_ends(frame) or names_ends(with_index_reset(frame)):
        return False
    if frame.shape[1] == 2:
        warn('the two columns are read as the ends of edges; for a matrix, say format="dense"')
    return frame.shape[1] > 2 and try_columns(frame) is None


def with_index_reset(frame: Any) -> Any:
    return frame.reset_index(allow_duplicates=True)


def with_ends_as_columns(frame: Any, columns: Columns) -> Any:
    """The ends may stand in the index, as after groupby or set_index."""
    levels = list(frame.index.names)
    if columns is not None:
        wanted = columns.split(",") if isinstance(columns, str) else columns
        in_index = any(name in levels and name not in frame.columns for name in wanted)
        return with_index_reset(frame) if in_index else frame
    is_unnamed = not any(name is not None for name in levels)
    if (is_unnamed and (len(levels) != 2 or frame.shape[1] > 1)) or names_ends(frame):
        return frame
    reset = with_index_reset(frame)
    if names_ends(reset):
        return reset
    if len(levels) == 2 and frame.shape[1] <= 1:
        return with_index_reset(frame.rename_axis(["source", "target"]))
    return reset if len(levels) > 1 or frame.shape[1] == 1 else frame


def spell(value: Any) -> str | None:
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    if isinstance(value, np.ndarray | dict):
        return type(value).__name__
    if _edges.is_missing(value):
        return None
    return str(value).replace("\0", "").encode(errors="replace").decode()


def find_columns(
    frame: Any, columns: str | None, weighted: bool, listener: Any
) -> tuple[list[int], bool]:
    """The columns that the command would take from the table's file, and if headings name them."""
    titles = frame.columns.tolist()
    headings = None
    if not are_integers(titles):
        headings = tuple("" if UNNAMED.fullmatch(str(title)) else spell(title) for title in titles)
    sample = frame.head(min(SAMPLE_ROWS, SAMPLE_CELLS // max(len(titles), 1) + 1))
    cells = tuple(spell(cell) for row in sample.itertuples(False, None) for cell in row)
    rules = (int(not weighted), 0, 0, 1)
    *places, named = _binding.find_edge_columns(
        len(titles), headings, cells, columns, rules, listener
    )
    return [place for place in places if place >= 0], named


def try_columns(frame: Any) -> bool | None:
    """None if the table would be refused as an edge table or draw a warning about its ends, and
    else whether its headings name them."""
    told: list[int] = []
    try:
        _, named = find_columns(frame, None, False, lambda level, _: told.append(level))
    except ValueError:
        return None
    return named if named or not any(told) else None


def names_ends(frame: Any) -> bool:
    return bool(try_columns(frame))


def choose_columns(frame: Any, columns: Columns, weighted: bool) -> list[int]:
    titles = list(frame.columns)
    if columns is None and weighted and len(titles) > 3 and are_integers(titles):
        warn(
            "the table has no headings, so its first three columns are read as source, target and "
            'weight; `columns` chooses others, and `format="dense"` reads a matrix'
        )
    if columns is None or isinstance(columns, str):
        return find_columns(frame, columns, weighted, relay)[0]
    if not len(set(columns)) == len(columns) in (2, 3) or any(c not in titles for c in columns):
        raise ValueError(f"columns is {columns!r}, but must be two or three of {titles}")
    return [titles.index(column) for column in columns]


def weights_in(column: Any, weighted: bool) -> Any:
    """Ignored weights need not be numbers, but a 0 among them still means no edge."""
    try:
        if column.dtype.kind not in "mM":
            return _edges.as_weights(column if weighted else column.fillna(1))
    except (TypeError, ValueError):
        pass
    if weighted:
        raise ValueError(
            f"the weights in the column {column.name!r} must be real numbers; correct them, or "
            "choose with `columns`"
        )
    return ~column.isin([0, "0", "0.0"]).to_numpy(bool)


def of_edge_table(frame: Any, columns: Columns, weighted: bool) -> Edges:
    sources, targets, *rest = (frame.iloc[:, i] for i in choose_columns(frame, columns, weighted))
    undirected = None
    for title, column in frame.items():
        if undirected is None and str(title).lower() == "type":  # as Gephi has it
            undirected = (
                column.astype(str).str.lower().isin(["undirected", "mutual"]).to_numpy(bool)
            )
    weights = weights_in(rest[0], weighted) if rest and rest[0].notna().any() else None
    return _columns.of_columns(sources, targets, weights, undirected)
