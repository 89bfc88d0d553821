"""pandas tables: a row an edge, or an adjacency matrix with the vertices as index and columns."""

import csv
import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from . import _binding, _edges
from ._edges import Edges
from ._messages import relay
from ._reading import Columns, FileOptions, read

# ask_reader numbers its cells from 2, since an edge without a weight column has the weight 1.
FIRST_MARK = 2


def of_frame(frame: Any, options: FileOptions, weighted: bool) -> Edges:
    if options.format not in ("auto", "edges", "dense"):
        raise ValueError(f"a table's format is edges or dense, not {options.format!r}")
    if options.format == "dense" or (options.format == "auto" and is_matrix(frame, options)):
        return of_adjacency(frame)
    chosen = [frame.iloc[:, place] for place in choose_columns(frame, options.columns, weighted)]
    edges = _edges.of_columns(chosen[0], chosen[1], chosen[2] if weighted and chosen[2:] else None)
    for title, column in frame.items():
        if str(title).lower() == "type":  # as Gephi has it
            undirected = column.astype(str).str.lower().isin(["undirected", "mutual"])
            return _edges.with_reverses(edges, undirected.to_numpy(bool))
    return edges


def has_same_sides(frame: Any) -> bool:
    rows, columns = frame.shape
    return bool(rows == columns == len(set(frame.index)) and set(frame.index) == set(frame.columns))


def is_matrix(frame: Any, options: FileOptions) -> bool:
    if options.columns is not None or not has_same_sides(frame):
        return False
    if list(frame.columns) in ([0, 1], [0, 1, 2]):
        raise ValueError('this table could hold edges or a matrix; say format="edges" or "dense"')
    return True


def of_adjacency(frame: Any) -> Edges:
    if not has_same_sides(frame):
        raise ValueError("an adjacency table needs each vertex once as a row and once as a column")
    matrix = frame.reindex(columns=frame.index).to_numpy()
    return _edges.of_matrix(matrix)._replace(vertices=_edges.vertex_array(frame.index.tolist()))


def choose_columns(frame: Any, columns: Columns, weighted: bool) -> list[int]:
    titles = list(frame.columns)
    if len(titles) < 2:
        raise ValueError("an edge table needs a column of sources and one of targets")
    if columns is None or isinstance(columns, str):
        return ask_reader(frame, columns, weighted)
    if not len(set(columns)) == len(columns) in (2, 3) or any(c not in titles for c in columns):
        raise ValueError(f"columns is {columns!r}, but must be two or three of {titles}")
    return [titles.index(column) for column in columns]


def holds_numbers(column: Any) -> bool:
    try:
        _edges.as_weights(column.dropna().head(100))
    except ValueError:
        return False
    return column.dtype.kind not in "mM"


def ask_reader(frame: Any, columns: str | None, weighted: bool) -> list[int]:
    """The columns that the command would take from the table's file.

    The library's reader gets the header and one row in which each cell holds its column's number.
    The one edge that it returns shows which columns it chose, so its rules live in one place."""
    header = not all(isinstance(title, int | np.integer) for title in frame.columns)
    cells = [
        f"{'' if holds_numbers(column) else 'text'}{mark}"
        for mark, (_, column) in enumerate(frame.items(), FIRST_MARK)
    ]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table")
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([frame.columns, cells] if header else [cells])

        def reworded(text: str) -> str:
            for cell, title in zip(cells, frame.columns, strict=True):
                text = text.replace(f'weight "{cell}"', f"weight in the column {title!r}")
            return re.sub(rf"{re.escape(str(path))}(, line \d+)?", "the table", text)

        options = FileOptions("edges", columns, header, separator=",", comments="")
        try:
            rules = (int(not weighted), 0, 0, 1)
            graph = read(path, rules, options, lambda level, text: relay(level, reworded(text)))
        except ValueError as error:
            raise ValueError(reworded(str(error))) from None
    sources, targets, weights = _binding.graph_edges(graph)
    names = _binding.graph_names(graph)
    places = [cells.index(names[np.frombuffer(end, np.uint32)[0]]) for end in (sources, targets)]
    mark = int(np.frombuffer(weights)[0])
    return [*places, mark - FIRST_MARK] if mark >= FIRST_MARK else places
