"""Each vertex's probabilities, as a result's handle gives them and as a pickle keeps them.

All are in the library's order of the vertices."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _binding
from ._graph import Graph

# Most of a long row of probabilities is one value. So a pickle has, for each block of rows, their
# least values, and the places and values of the greater ones.
Packed: TypeAlias = list[tuple[NDArray[np.float64], NDArray[np.int32], NDArray[np.float64]]]

BLOCK_ROWS = 4096


def columns(graph: Graph, handle: "_binding.Result") -> dict[str, NDArray[Any]]:
    confidence, runner_up, probability = _binding.result_memberships(graph._handle, handle)
    return {
        "confidence": np.frombuffer(confidence, np.float64),
        "runner_up": np.frombuffer(runner_up, np.int32),
        "runner_up_probability": np.frombuffer(probability, np.float64),
    }


def rows(graph: Graph, handle: "_binding.Result", begin: int, end: int) -> NDArray[np.float64]:
    values = _binding.result_probabilities(graph._handle, handle, begin, end)
    return np.frombuffer(values, np.float64).reshape(end - begin, -1)


def pack(graph: Graph, handle: "_binding.Result") -> Packed:
    packed = []
    count = graph.n_vertices
    for begin in range(0, count, BLOCK_ROWS):
        block = rows(graph, handle, begin, min(begin + BLOCK_ROWS, count))
        least = block.min(axis=1)
        places = np.flatnonzero(block > least[:, None]).astype(np.int32)
        packed.append((least, places, block.ravel()[places]))
    return packed


def unpack(packed: Packed, k: int) -> NDArray[np.float64]:
    probabilities = np.repeat(np.concatenate([least for least, _, _ in packed]), k)
    begin = 0
    for least, places, values in packed:
        probabilities[begin:][places] = values
        begin += len(least) * k
    return probabilities.reshape(-1, k)
