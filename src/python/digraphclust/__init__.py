"""Clusters a directed graph by the way its edges flow, and finds the meta-graph of the clusters.

>>> planted = generate(3, 50, p=0.5, meta="path")
>>> DigraphClustering(n_clusters=3).fit(planted.graph).meta_graph_
[(0, 1), (1, 2)]
"""

import os as _os

from . import _idle_threads  # noqa: F401 (it must be the one to load the binding)

# isort: split
from . import _binding
from ._estimator import DigraphClustering, Progress
from ._generate import Planted, generate
from ._graph import Graph
from ._messages import DigraphWarning
from ._result import Agreement, Result, compare, score

__all__ = [
    "Agreement",
    "DigraphClustering",
    "DigraphWarning",
    "Graph",
    "Planted",
    "Progress",
    "Result",
    "compare",
    "generate",
    "score",
]
__version__ = _binding.VERSION

# Pickles and tracebacks then name the package, and the private modules are free to move.
for _name in __all__:
    globals()[_name].__module__ = __name__

_os.register_at_fork(before=_binding.end_idle_threads)
