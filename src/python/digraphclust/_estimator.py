"""The estimator."""

import os
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _binding, _per_vertex
from ._arguments import (
    Degrees,
    FilePath,
    FittedShape,
    Meta,
    Method,
    Negative,
    Objective,
    RandomState,
    Reciprocal,
    UnknownRows,
    Weights,
    choice,
    optional_count,
    optional_real,
)
from ._graph import Graph
from ._messages import relay, warn
from ._per_vertex import PerVertex
from ._protocol import Clusterer
from ._result import Result, score

ObjectiveFunction: TypeAlias = Callable[[NDArray[np.float64], NDArray[np.float64]], float]


@dataclass(frozen=True, eq=False)
class Progress:
    """What a `callback` sees. Iteration 0 is the start, and `labels` are in no set numbering."""

    labels: NDArray[np.int32]
    iteration: int
    n_clusters: int
    delta: float
    delta_p: float
    fit: float
    imbalance: float
    seconds: float


@dataclass(eq=False, repr=False)
class DigraphClustering(Clusterer):
    """Clusters a digraph by the way its edges flow. `fit` takes whatever `Graph` does.

    The parameters are the options of `digraphclust cluster`, and None leaves one to the method.

    Parameters
    ----------
    n_clusters : a number, or "auto" to choose it by the evidence, up to `max_k`.
    method : "refined", "paper", "clsz", "simpleherm", "disim", "bibliometric" or "trophic".
    objective : "fit", "delta", "delta-p", "imbalance", or a function of the flow matrix and the
        volumes to minimise.
    meta : fit the meta-graph as "acyclic", a "path", a "cycle", or to a list of pairs. "none" finds
        communities.
    degrees : "tied" parts senders from receivers, "fitted" lets a cluster hold both, or "auto".
    min_share : each cluster's least volume, as a share of the mean.
    init : labels to start from.
    pin : labels for some vertices, which stay in those clusters.
    update : the labels or the `Result` of an earlier state of the graph. The run places the new
        vertices, keeps the clusters' numbers, and does not search.
    stability : how many other seeds to run as well, for `result_.stability`.
    iterations, restarts, kmeans_starts, tol : how hard to try.
    pairs : how many net flows the imbalance averages.
    root : simpleherm's root of unity.
    weights, reciprocal, negative : what to do with the edges first; see `Graph`.
    random_state : the seed, a NumPy generator to draw it from, or None for NumPy's global one.
    n_jobs : threads; None or -1 is as many as the environment allows, and -2 one fewer.
    deterministic : give the same labels at any thread count.
    keep_embedding : also set `embedding_`.
    time_limit : seconds after which to stop, with a warning and the best labels so far.
    checkpoint : a file that is saved after each iteration, and that a later run goes on from.
    callback : called with a `Progress` after each iteration; a true answer stops the run.

    Attributes
    ----------
    labels_ : a cluster for each of `vertices_`, or -1 for a vertex with no edge.
    vertices_ : the input's vertices, in its own order where it has one.
    n_clusters_, meta_graph_, flow_, sizes_, volumes_, delta_, delta_p_, embedding_ : see `Result`.
    confidence_, probabilities_, evidence_, linkage_ : see `Result` too.
    history_ : a dictionary for each iteration, as in the summary.
    n_features_in_ : the number of vertices, which is that of a matrix's columns.
    n_iter_, stopped_ : how many iterations ran, and whether the run ended early.
    result_ : the `Result`, which has the other scores and writes the reports.
    """

    n_clusters: int | Literal["auto"] = "auto"
    _: KW_ONLY
    method: Method = "refined"
    objective: Objective | ObjectiveFunction | None = None
    meta: Meta = None
    min_share: float | None = None
    max_k: int | None = None
    init: PerVertex | None = None
    iterations: int | None = None
    restarts: int | None = None
    kmeans_starts: int | None = None
    tol: float | None = None
    pairs: int | None = None
    root: int | None = None
    weights: Weights = "keep"
    reciprocal: Reciprocal = "keep"
    negative: Negative = "refuse"
    random_state: RandomState = 0
    n_jobs: int | None = None
    deterministic: bool = False
    keep_embedding: bool = False
    time_limit: float | None = None
    checkpoint: FilePath | None = None
    callback: Callable[[Progress], object] | None = None
    degrees: Degrees = "auto"
    stability: int = 0
    pin: PerVertex | None = None
    update: PerVertex | Result | None = None

    def fit(self, X: Any, y: object = None) -> "DigraphClustering":
        """Clusters the graph `X`. `y` is not used."""
        settings = self._settings()
        graph = self._graph_of(X)
        if graph.n_vertices == 1:
            raise ValueError("the graph has one vertex, and 1 sample cannot be clustered")
        known = self._known_labels(graph)
        if settings["k"] == 1 and all(labels is None for labels in known.values()):
            self._keep(score(graph, np.zeros(graph.n_vertices, np.int32)))  # nothing to search for
            return self
        settings |= known
        handle = _binding.cluster(graph._handle, relay, progress=self._observer(graph), **settings)
        self._keep(Result._adopt(graph, handle))
        seconds = self.result_.summary["seconds"]
        if self.stopped_ and 0 < settings["time_limit"] <= seconds["total"] - seconds["read"]:
            warn("stopped at the time limit, with the best labels so far")
        return self

    def fit_predict(self, X: Any, y: object = None) -> NDArray[np.int32]:
        """Clusters the graph `X`, and returns `labels_`."""
        return self.fit(X).labels_

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.positive_only = self.negative == "refuse"
        return tags

    @property
    def n_features_in_(self) -> int:
        return len(self.vertices_)

    @property
    def confidence_(self) -> NDArray[np.float64]:
        return self.result_.confidence

    @property
    def probabilities_(self) -> NDArray[np.float64]:
        return self.result_.probabilities

    @property
    def evidence_(self) -> float:
        return self.result_.evidence

    @property
    def linkage_(self) -> NDArray[np.float64]:
        return self.result_.linkage

    def _known_labels(self, graph: Graph) -> dict[str, NDArray[np.int32] | None]:
        def read(name: str, unknown: UnknownRows) -> NDArray[np.int32] | None:
            values = getattr(self, name)
            values = values.to_dict() if isinstance(values, Result) else values
            return None if values is None else _per_vertex.labels(graph, values, name, unknown)

        return {
            "initial_labels": read("init", "warn"),
            "pinned_labels": read("pin", "refuse"),
            "earlier_labels": read("update", "expect"),
        }

    def _graph_of(self, data: Any) -> Graph:
        if isinstance(data, Graph) and self.weights == self.reciprocal == "keep":
            return data
        return Graph(
            data,
            weights=self.weights,
            reciprocal=self.reciprocal,
            negative=self.negative,
            n_jobs=self.n_jobs,
        )

    def _settings(self) -> dict[str, Any]:
        auto = isinstance(self.n_clusters, str)
        if auto and self.n_clusters != "auto":
            raise ValueError(f'n_clusters is {self.n_clusters!r}, but must be an integer or "auto"')
        shape, meta_edges = _arguments.meta_family(self.meta, FittedShape)
        counts = ("iterations", "restarts", "kmeans_starts", "pairs", "root", "max_k")
        return {
            "k": _arguments.DEFAULT if auto else _arguments.count("n_clusters", self.n_clusters),
            "method": choice("method", self.method, Method),
            **objective_settings(self.objective),
            "degrees": choice("degrees", self.degrees, Degrees),
            "stability": _arguments.count("stability", self.stability or 0),
            "seed": _arguments.seed(self.random_state),
            **{name: optional_count(name, getattr(self, name)) for name in counts},
            "tolerance": optional_real("tol", self.tol),
            "min_share": optional_real("min_share", self.min_share),
            "meta_shape": shape,
            "meta_edges": meta_edges,
            "threads": _arguments.threads(self.n_jobs),
            "deterministic": self.deterministic,
            "keep_embedding": self.keep_embedding,
            "time_limit": _arguments.real("time_limit", self.time_limit or 0),
            "checkpoint": None if self.checkpoint is None else os.fsencode(self.checkpoint),
        }

    def _observer(self, graph: Graph) -> Callable[..., object] | None:
        if (callback := self.callback) is None:
            return None

        def observe(labels: bytearray, *figures: Any) -> object:
            return callback(Progress(graph._to_caller(np.frombuffer(labels, np.int32)), *figures))

        return observe

    def _keep(self, result: Result) -> None:
        self.result_ = result
        self.labels_ = result.labels
        self.vertices_ = result.graph.vertices
        self.n_clusters_ = result.n_clusters
        self.meta_graph_ = result.meta_graph
        self.flow_ = result.flow
        self.sizes_ = result.sizes
        self.volumes_ = result.volumes
        self.delta_ = result.delta
        self.delta_p_ = result.delta_p
        self.embedding_ = result.embedding
        self.history_: list[dict[str, Any]] = result.summary.get("iterations", [])
        self.n_iter_ = len(self.history_)
        self.stopped_: bool = result.summary.get("stopped", False)

    def _repr_svg_(self) -> str | None:
        return self.result_._repr_svg_() if hasattr(self, "result_") else None


def objective_settings(objective: Objective | ObjectiveFunction | None) -> dict[str, Any]:
    """In dgc_objective, the default comes before the named ones, and the caller's own after."""
    if not callable(objective):
        number = 0 if objective is None else 1 + choice("objective", objective, Objective)
        return {"objective": number, "custom_objective": None}

    def evaluate(flow: bytearray, volumes: bytearray) -> float:
        sums = np.frombuffer(volumes, np.float64)
        return objective(np.frombuffer(flow, np.float64).reshape(len(sums), -1), sums)

    return {"objective": 1 + len(get_args(Objective)), "custom_objective": evaluate}
