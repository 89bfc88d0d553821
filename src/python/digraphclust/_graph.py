"""A graph that the library holds, and the map between its vertex order and the caller's."""

import json
import os
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _arrow, _binding, _columns, _edges, _frames, _reading
from ._arguments import FilePath, Format, Negative, Reciprocal, Weights, choice
from ._columns import PLAIN_INTEGER
from ._edges import Edges
from ._messages import relay
from ._reading import Columns, FileOptions

Rules = tuple[int, int, int, int]
AS_GIVEN = (0, 0, 0, 0)


def rules_of(
    weights: Weights, reciprocal: Reciprocal, negative: Negative, jobs: int | None
) -> Rules:
    return (
        choice("weights", weights, Weights),
        choice("reciprocal", reciprocal, Reciprocal),
        choice("negative", negative, Negative),
        _arguments.threads(jobs),
    )


def edges_of(data: Any, weight: str | None, options: FileOptions, weighted: bool) -> Edges:
    is_frame = _edges.is_from(data, "pandas", "DataFrame") or (
        _edges.is_from(data, "pandas", "Series") and data.index.nlevels > 1
    )
    used = ("format", "columns") if is_frame else ()
    _reading.check_unused(options, f"a {type(data).__name__}", *used)
    if _edges.is_from(data, "networkx", "Graph"):
        return _edges.of_networkx(data, weight, weighted)
    if _edges.is_from(data, "igraph", "Graph"):
        return _edges.of_igraph(data, weight, weighted)
    if isinstance(data, Graph):
        return data._as_edges()
    return _frames.of_frame(data, options, weighted) if is_frame else _edges.of_matrix(data)


class Graph:
    """A digraph, converted or read once for many calls. It never changes.

    `data` is a SciPy or NumPy matrix whose entry (i, j) is the edge from i to j, a NetworkX or
    igraph graph, a pandas table, an Arrow table (Polars, PyArrow, DuckDB), or a path. `weight`
    names the edge attribute of a NetworkX or igraph graph. The other keywords are the command's
    options of the same names.
    """

    _handle: "_binding.Graph"
    # The library orders the vertices as it does a file's, so that both give the same clusters.
    # Its vertex i is the caller's vertex _order[i]. None if the two orders agree.
    _order: NDArray[np.uint32] | None = None

    def __init__(
        self,
        data: Any,
        *,
        weight: str | None = "weight",
        weights: Weights = "keep",
        reciprocal: Reciprocal = "keep",
        negative: Negative = "refuse",
        n_jobs: int | None = None,
        format: Format = "auto",
        columns: Columns = None,
        header: bool | None = None,
        separator: str | None = None,
        decimal: str | None = None,
        comments: str | None = None,
        skip: int = 0,
        encoding: str | None = None,
        use_titles: bool = False,
        network: str | int | None = None,
    ) -> None:
        rules = rules_of(weights, reciprocal, negative, n_jobs)
        options = FileOptions(
            format,
            columns,
            header,
            separator,
            decimal,
            comments,
            skip,
            encoding,
            use_titles,
            network,
        )
        has_attributes = any(_edges.is_from(data, kind, "Graph") for kind in ("networkx", "igraph"))
        if weight != "weight" and not has_attributes:
            raise ValueError(
                'weight is for NetworkX and igraph; here use columns, or weights="ignore"'
            )
        if _arguments.is_path(data) and (table := _arrow.open_file(data)) is not None:
            data = table
        if _arguments.is_path(data):
            self._handle = _reading.read(data, rules, options)
        elif _arrow.is_table(data):
            self._handle = _arrow.read(data, rules, options)
        else:
            self._build(edges_of(data, weight, options, weights != "ignore"), rules)

    @classmethod
    def from_edges(
        cls,
        sources: ArrayLike,
        targets: ArrayLike,
        weight: ArrayLike | None = None,
        *,
        weights: Weights = "keep",
        reciprocal: Reciprocal = "keep",
        negative: Negative = "refuse",
        n_jobs: int | None = None,
    ) -> "Graph":
        """An edge from each source to its target. The vertices are the distinct ends, sorted."""
        rules = rules_of(weights, reciprocal, negative, n_jobs)
        graph = cls.__new__(cls)
        graph._build(_columns.of_columns(sources, targets, weight), rules)
        return graph

    @classmethod
    def _adopt_numbered(cls, handle: "_binding.Graph") -> "Graph":
        graph = cls.__new__(cls)
        graph._handle = handle
        graph.vertices = read_only(np.arange(graph.n_vertices))
        return graph

    def _build(self, edges: Edges, rules: Rules) -> None:
        count, vertices, sources, targets, weights = edges
        if count > _binding.DGC_MAX_VERTICES:
            raise ValueError(f"{count} vertices are more than {_binding.DGC_MAX_VERTICES}")
        names = None
        self.vertices = read_only(np.arange(count) if vertices is None else vertices)
        if vertices is not None:
            numbered = vertices.dtype != object and np.array_equal(vertices, np.arange(count))
            if not numbered and (named := _edges.names_of(vertices)):
                self._order = named[1]
                names = tuple(map(named[0].__getitem__, self._order.tolist()))
                places = self._to_caller(np.arange(count, dtype=np.uint32))
                sources, targets = places[sources], places[targets]
        sources, targets = (np.ascontiguousarray(ends, np.uint32) for ends in (sources, targets))
        try:
            self._handle = _binding.graph_from_edges(
                count, names, sources, targets, weights, rules, relay
            )
        except ValueError as error:
            if "`negative=" in str(error):  # scikit-learn's checks look for this phrase
                raise ValueError(f"Negative values in data: {error}") from None
            raise

    def _to_caller(self, rows: NDArray[Any]) -> NDArray[Any]:
        if self._order is None:
            return rows
        moved = np.empty_like(rows)
        moved[self._order] = rows
        return moved

    def _to_library(self, rows: NDArray[Any]) -> NDArray[Any]:
        return np.ascontiguousarray(rows if self._order is None else rows[self._order])

    @cached_property
    def vertices(self) -> NDArray[Any]:
        """The vertices, in the order of every array of labels for this graph."""
        names = _binding.graph_names(self._handle)
        plain = all(map(PLAIN_INTEGER.fullmatch, names))
        return read_only(_edges.vertex_array(list(map(int, names)) if plain else names))

    @property
    def info(self) -> dict[str, Any]:
        """What `digraphclust info` prints: the counts, and what was merged or dropped."""
        return dict(json.loads(_binding.report_graph(self._handle)))

    @property
    def n_vertices(self) -> int:
        return int(self.info["vertices"])

    @property
    def n_edges(self) -> int:
        return int(self.info["edges"])

    def edges(self) -> tuple[NDArray[np.uint32], NDArray[np.uint32], NDArray[np.float64]]:
        """The sources and targets, as indices into `vertices`, and the weights."""
        *ends, weights = _binding.graph_edges(self._handle)
        sources, targets = (np.frombuffer(end, np.uint32) for end in ends)
        if self._order is not None:
            sources, targets = self._order[sources], self._order[targets]
        return sources, targets, np.frombuffer(weights, np.float64)

    def to_scipy(self) -> Any:
        """The adjacency matrix as a `scipy.sparse.csr_array`, in the order of `vertices`."""
        from scipy.sparse import csr_array

        sources, targets, weights = self.edges()
        return csr_array((weights, (sources, targets)), shape=(self.n_vertices,) * 2)

    def read_labels(self, path: FilePath, column: str | int | None = None) -> NDArray[np.int32]:
        """A label for each of `vertices`, or -1. `column` is a heading or a number from 1."""
        name = None if column is None else str(column)
        labels = _binding.labels_read(self._handle, os.fsencode(path), relay, "cluster", name)
        return self._to_caller(np.frombuffer(labels, np.int32))

    def write(self, path: FilePath, format: Format = "auto") -> None:
        """Writes edges, Matrix Market, GraphML or .dgc, by default as the name says."""
        form = choice("format", format, _arguments.FORMATS)
        _binding.graph_write(self._handle, os.fsencode(path), form, relay)

    def _as_edges(self) -> Edges:
        return Edges(self.n_vertices, self.vertices, *self.edges())

    def __getstate__(self) -> dict[str, Any]:
        sources, targets, weights = self.edges()
        return {
            "vertices": self.vertices,
            "sources": sources,
            "targets": targets,
            "weights": None if (weights == 1).all() else weights,
        }

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        arrays = (state[key] for key in ("vertices", "sources", "targets", "weights"))
        self._build(Edges(len(state["vertices"]), *arrays), AS_GIVEN)

    def __repr__(self) -> str:
        return f"<digraphclust.Graph of {self.n_vertices:,} vertices and {self.n_edges:,} edges>"


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array
