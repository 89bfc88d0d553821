from collections.abc import Callable
from typing import Any, NewType, TypeAlias

from numpy.typing import NDArray

Graph = NewType("Graph", object)
Result = NewType("Result", object)

_Array: TypeAlias = NDArray[Any]
_Relay: TypeAlias = Callable[[int, str], None]
_Texts: TypeAlias = tuple[str | None, ...]
_GraphOptions: TypeAlias = tuple[int, int, int, int]  # weights, reciprocal, negative, threads
_Agreement: TypeAlias = tuple[float, float, float, int]

VERSION: str
DGC_MAX_CLUSTERS: int
DGC_MAX_VERTICES: int

def default_threads() -> int: ...
def end_idle_threads() -> None: ...
def graph_from_edges(
    vertices: int,
    names: _Texts | None,
    sources: _Array,
    targets: _Array,
    weights: _Array | None,
    options: _GraphOptions,
    relay: _Relay,
    /,
) -> Graph: ...
def graph_read(
    path: bytes,
    options: _GraphOptions,
    relay: _Relay,
    /,
    format: int,
    columns: str | None,
    use_titles: bool,
    encoding: str | None,
    comments: str | None,
    header: int,
    skip: int,
    separator: bytes,
    decimal: bytes,
    network: str | None,
) -> Graph: ...
def graph_from_arrow(
    stream: object, columns: str | None, options: _GraphOptions, relay: _Relay, /
) -> Graph: ...
def find_edge_columns(
    width: int,
    headings: _Texts | None,
    cells: _Texts,
    columns: str | None,
    options: _GraphOptions,
    relay: _Relay,
    /,
) -> tuple[int, int, int, bool]: ...
def format_name(format: int, /) -> str | None: ...
def order_names(names: _Texts, /) -> bytearray: ...
def graph_names(graph: Graph, /) -> tuple[str, ...]: ...
def graph_edges(graph: Graph, /) -> tuple[bytearray, bytearray, bytearray]: ...
def write_file(path: bytes, text: str, /) -> None: ...
def graph_write(graph: Graph, path: bytes, format: int, relay: _Relay, /) -> None: ...
def graphml_write(
    graph: Graph, labels: _Array, confidence: _Array | None, path: bytes, /
) -> None: ...
def labels_write(graph: Graph, labels: _Array, path: bytes, /) -> None: ...
def memberships_write(graph: Graph, result: Result, path: bytes, /) -> None: ...
def labels_read(
    graph: Graph,
    path: bytes,
    relay: _Relay,
    preferred: str,
    column: str | None,
    unknown: int = 0,
    /,
) -> bytearray: ...
def texts_read(graph: Graph, path: bytes, relay: _Relay, preferred: str, /) -> _Texts: ...
def meta_read(path: bytes, /) -> bytearray: ...
def cluster(
    graph: Graph,
    relay: _Relay,
    /,
    k: int,
    method: int,
    objective: int,
    seed: int,
    iterations: int,
    restarts: int,
    kmeans_starts: int,
    pairs: int,
    root: int,
    max_k: int,
    tolerance: float,
    min_share: float,
    meta_shape: int,
    meta_edges: _Array | None,
    initial_labels: _Array | None,
    threads: int,
    deterministic: bool,
    keep_embedding: bool,
    time_limit: float,
    progress: Callable[..., object] | None,
    custom_objective: Callable[[bytearray, bytearray], float] | None,
    checkpoint: bytes | None,
    degrees: int,
    stability: int,
    pinned_labels: _Array | None,
    earlier_labels: _Array | None,
) -> Result: ...
def score(graph: Graph, labels: _Array, pairs: int, /) -> Result: ...
def compare_labels(labels: _Array, truth: _Array, /) -> _Agreement: ...
def result_coarsen(graph: Graph, result: Result, k: int, /) -> bytearray: ...
def result_arrays(graph: Graph, result: Result, /) -> tuple[bytearray, bytearray | None]: ...
def result_memberships(
    graph: Graph, result: Result, /
) -> tuple[bytearray, bytearray, bytearray]: ...
def result_probabilities(graph: Graph, result: Result, begin: int, end: int, /) -> bytearray: ...
def report_graph(graph: Graph, /) -> str: ...
def report(
    form: str,
    graph: Graph,
    result: Result,
    agreement: _Agreement | None,
    names: _Texts | None,
    groups: _Texts | None,
    title: str | None,
    threshold: float,
    /,
) -> str: ...
def generate(
    relay: _Relay,
    /,
    k: int,
    size: int,
    p: float,
    edges: int,
    meta_shape: int,
    meta_edges: _Array | None,
    gamma: float,
    eta: float,
    size_ratio: float,
    degree_tail: float,
    lopsided: float,
    inside: float,
    successors: int,
    groups: int,
    background: bool,
    seed: int,
    threads: int,
) -> tuple[Graph, bytearray, bytearray, float]: ...
