"""A clustering with its scores, and its reports."""

import json
import os
from collections.abc import Mapping
from dataclasses import astuple, dataclass
from functools import cached_property
from pathlib import PurePath
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _binding, _memberships, _per_vertex
from ._arguments import FilePath
from ._graph import Graph
from ._messages import relay_once, with_keywords
from ._per_vertex import PerVertex

Form = Literal["html", "svg", "dot", "json", "text"]
SUFFIXES: dict[str, Form] = {
    ".svg": "svg",
    ".dot": "dot",
    ".gv": "dot",
    ".json": "json",
    ".txt": "text",
}


@dataclass(frozen=True)
class Agreement:
    """`error` is the share misclassified under the best matching, of `compared` vertices."""

    error: float
    ari: float
    nmi: float
    compared: int


class Result:
    """From `score`, or a fitted estimator's `result_`. A notebook shows its meta-graph.

    Arrays with an entry a vertex follow `graph.vertices`, and `summary` has the keys of the
    command's. A run that was stopped has NaN or None for all that says how far to trust it.
    """

    graph: Graph
    labels: NDArray[np.int32]
    embedding: NDArray[np.float32] | None
    summary: dict[str, Any]
    _handle: "_binding.Result"
    _packed_probabilities: _memberships.Packed | None = None  # from a pickle

    def __init__(self) -> None:
        raise TypeError("a Result comes from score() or DigraphClustering.fit()")

    @classmethod
    def _adopt(cls, graph: Graph, handle: "_binding.Result") -> "Result":
        self = cls.__new__(cls)
        self.graph, self._handle = graph, handle
        labels, embedding = _binding.result_arrays(graph._handle, handle)
        self.labels = graph._to_caller(np.frombuffer(labels, np.int32))
        self.embedding = None
        if embedding is not None:
            rows = np.frombuffer(embedding, np.float32).reshape(len(self.labels), -1)
            self.embedding = graph._to_caller(rows)
        self.summary = json.loads(self.report("json"))
        return self

    @cached_property
    def _scored_summary(self) -> dict[str, Any]:
        return dict(json.loads(self.report("json")))

    def _value(self, key: str) -> Any:
        """An earlier release's pickle lacks some keys, which then are as `score` gives them."""
        return self.summary[key] if key in self.summary else self._scored_summary[key]

    def _numbers(self, key: str) -> NDArray[np.float64]:
        return np.array(self._value(key), np.float64)  # JSON's null becomes NaN

    @property
    def n_clusters(self) -> int:
        return int(self.summary["k"])

    @property
    def meta_graph(self) -> list[tuple[int, int]]:
        """Each (i, j) with more weight from cluster i to j than back, or the fitted `meta`."""
        return [(i, j) for i, j in self.summary["meta_graph"]]

    @property
    def flow(self) -> NDArray[np.float64]:
        """Entry (i, j) is the weight going from cluster i to cluster j."""
        return self._numbers("flow")

    @property
    def sizes(self) -> NDArray[np.int64]:
        return np.array(self.summary["sizes"], np.int64)

    @property
    def volumes(self) -> NDArray[np.float64]:
        return self._numbers("volumes")

    @property
    def delta(self) -> float:
        """The paper's clustering value; lower is better. Tiny clusters make it small."""
        return float(self._numbers("delta"))

    @property
    def delta_p(self) -> float:
        """Like `delta`, also charging the edges inside a cluster."""
        return float(self._numbers("delta_p"))

    @property
    def fit(self) -> float:
        """The block model's log-likelihood; higher is better."""
        return float(self._numbers("fit"))

    @property
    def imbalance(self) -> float:
        """The mean of the strongest net flows; higher is better."""
        return float(self._numbers("imbalance"))

    @property
    def evidence(self) -> float:
        """The nats by which these clusters explain the graph better than no clusters do."""
        return float(self._numbers("evidence"))

    @property
    def degrees(self) -> str | None:
        """The refined method's degree model, "fitted" or "tied"; otherwise None."""
        return self.summary.get("degrees")

    @property
    def k_trials(self) -> list[dict[str, Any]]:
        """Each `k` that "auto" tried, with its `evidence` and `description_length`."""
        return [{"evidence": None, **trial} for trial in self.summary.get("k_trials", [])]

    @property
    def expected_error(self) -> float:
        """One less the mean confidence."""
        return float(self._numbers("expected_error"))

    @property
    def supported_k(self) -> int | None:
        """How many of the clusters the evidence tells apart. 1 means no structure."""
        count: int | None = self._value("supported_k")
        return count

    @property
    def meta_edges(self) -> list[dict[str, Any]] | None:
        """Each meta-edge: `from`, `to`, its `weight`, and the `share` that follows it.

        `low` and `high`, also paired as `interval`, are a 95% interval for the share. The direction
        is in doubt unless `low` is above one half."""
        edges: list[dict[str, Any]] | None = self._value("meta_edges")
        return edges

    @property
    def linkage(self) -> NDArray[np.float64]:
        """The order in which the clusters would merge, as SciPy's linkage matrix of k - 1 rows.

        A height is the share of the structure that is lost so far, from 0 to 1."""
        return self._numbers("linkage").reshape(-1, 4)

    def coarsen(self, k: int) -> "Result":
        """The result of cutting `linkage` at `k` groups, numbered from sources to sinks."""
        handle = self.graph._handle
        groups = _binding.result_coarsen(handle, self._handle, _arguments.count("k", k))
        return Result._adopt(self.graph, _binding.score(handle, np.frombuffer(groups, np.int32), 0))

    @property
    def stability(self) -> float:
        """The mean ARI between the labels and those of `stability` other seeds, or else NaN."""
        return float(np.array(self.summary.get("stability"), np.float64))

    @property
    def recurrence(self) -> NDArray[np.float64] | None:
        """Each cluster's mean Jaccard index with the one most like it under those seeds.

        Above 0.75 it recurs, and below 0.5 it dissolves."""
        return self._numbers("recurrence") if "recurrence" in self.summary else None

    @cached_property
    def _membership_columns(self) -> dict[str, NDArray[Any]]:
        columns = _memberships.columns(self.graph, self._handle)
        return {name: self.graph._to_caller(column) for name, column in columns.items()}

    @property
    def confidence(self) -> NDArray[np.float64]:
        """The block model's probability that each vertex is in its cluster; NaN if it has none."""
        return self._membership_columns["confidence"]

    @property
    def runner_up(self) -> NDArray[np.int32]:
        """Each vertex's likeliest cluster besides its own, or -1."""
        return self._membership_columns["runner_up"]

    @property
    def runner_up_probability(self) -> NDArray[np.float64]:
        return self._membership_columns["runner_up_probability"]

    @cached_property
    def probabilities(self) -> NDArray[np.float64]:
        """A row for each vertex and a column for each cluster. It is made when first asked for."""
        if self._packed_probabilities is None:
            rows = _memberships.rows(self.graph, self._handle, 0, len(self.labels))
        else:
            rows = _memberships.unpack(self._packed_probabilities, self.n_clusters)
        return self.graph._to_caller(rows)

    def _own_labels(self) -> NDArray[np.int32]:
        """In the library's order, and safe from changes to `labels`."""
        return np.frombuffer(_binding.result_arrays(self.graph._handle, self._handle)[0], np.int32)

    def to_dict(self) -> dict[Any, int]:
        """Each vertex's cluster, which is -1 if it has no edge."""
        return dict(zip(self.graph.vertices.tolist(), self.labels.tolist(), strict=True))

    def to_frame(self) -> Any:
        """A pandas table with a row for each vertex: `vertex`, `cluster` and `confidence`."""
        from pandas import DataFrame

        columns = {"vertex": self.graph.vertices, "cluster": self.labels}
        return DataFrame(columns | {"confidence": self.confidence}, copy=True)

    def compare(self, truth: PerVertex) -> Agreement:
        """Over the vertices that have an edge and a true label."""
        return self._agreement(_per_vertex.labels(self.graph, truth, "truth"))

    def _agreement(self, true_labels: NDArray[np.int32]) -> Agreement:
        return Agreement(*_binding.compare_labels(self._own_labels(), true_labels))

    def report(
        self,
        form: Form = "html",
        *,
        names: PerVertex | None = None,
        groups: PerVertex | None = None,
        truth: PerVertex | None = None,
        title: str | None = None,
        threshold: float | None = None,
    ) -> str:
        """The page, its meta-graph figure, Graphviz source, the summary, or a screenful of text."""
        tell = relay_once()
        known = None if truth is None else _per_vertex.labels(self.graph, truth, "truth", tell=tell)
        text = _binding.report(
            form,
            self.graph._handle,
            self._handle,
            None if known is None else astuple(self._agreement(known)),
            _per_vertex.texts(self.graph, names, "name", tell),
            _per_vertex.texts(self.graph, groups, "group", tell),
            title,
            0 if threshold is None else _arguments.real("threshold", threshold),
        )
        return with_keywords(text) if form == "text" else text

    def write_report(
        self,
        path: FilePath,
        form: Form | None = None,
        *,
        names: PerVertex | None = None,
        groups: PerVertex | None = None,
        truth: PerVertex | None = None,
        title: str | None = None,
        threshold: float | None = None,
    ) -> None:
        """Writes HTML, unless `form` is given or the name ends in .svg, .dot, .json or .txt."""
        suffixes = [suffix.lower() for suffix in PurePath(path).suffixes]
        if suffixes and suffixes[-1] in (".gz", ".bz2", ".xz", ".zst", ".zip"):
            suffixes.pop()
        form = form or SUFFIXES.get("".join(suffixes[-1:]), "html")
        text = self.report(
            form, names=names, groups=groups, truth=truth, title=title, threshold=threshold
        )
        _binding.write_file(os.fsencode(path), text)

    def write_labels(self, path: FilePath) -> None:
        """Writes the file that the command would."""
        _binding.labels_write(self.graph._handle, self._own_labels(), os.fsencode(path))

    def write_graphml(self, path: FilePath) -> None:
        """Writes the graph with each vertex's cluster and confidence, for Gephi and Cytoscape."""
        confidence = self.graph._to_library(self.confidence)
        _binding.graphml_write(
            self.graph._handle, self._own_labels(), confidence, os.fsencode(path)
        )

    def write_memberships(self, path: FilePath) -> None:
        """Writes the file that the command's `--memberships` would."""
        _binding.memberships_write(self.graph._handle, self._handle, os.fsencode(path))

    def __getstate__(self) -> dict[str, Any]:
        labels = self.graph._to_caller(self._own_labels())
        return {
            "graph": self.graph,
            "labels": labels,
            "embedding": self.embedding,
            "summary": self.summary,
            "_membership_columns": self._membership_columns,
            "_packed_probabilities": self._packed_probabilities
            or _memberships.pack(self.graph, self._handle),
        }

    def __setstate__(self, state: Mapping[str, Any]) -> None:
        vars(self).update(state)
        self._handle = _binding.score(self.graph._handle, self.graph._to_library(self.labels), 0)

    def __repr__(self) -> str:
        sizes = np.array2string(self.sizes, threshold=12, separator=", ", max_line_width=200)
        return f"<digraphclust.Result with sizes {sizes} and delta {self.delta:.3g}>"

    def __str__(self) -> str:
        return self.report("text").rstrip("\n")

    def _repr_svg_(self) -> str:
        return self.report("svg")


def score(graph: Any, labels: PerVertex, *, pairs: int | None = None) -> Result:
    """Scores any labelling of a graph. `pairs` is the number of net flows in the imbalance."""
    graph = graph if isinstance(graph, Graph) else Graph(graph)
    numbers = _per_vertex.labels(graph, labels, "labels")
    flows = 0 if pairs is None else _arguments.count("pairs", pairs)
    return Result._adopt(graph, _binding.score(graph._handle, numbers, flows))


def compare(labels: ArrayLike, truth: ArrayLike) -> Agreement:
    """Compares two sequences of labels place by place, except where one is negative or missing."""
    if any(isinstance(given, Mapping) or _arguments.is_path(given) for given in (labels, truth)):
        raise TypeError("compare takes sequences; for a mapping or a file, use Result.compare")
    first = _per_vertex.numbered(_per_vertex.as_array(labels, "labels"))
    second = _per_vertex.numbered(_per_vertex.as_array(truth, "truth"))
    return Agreement(*_binding.compare_labels(first, second))
