"""Python's arguments, as the numbers that the C API takes."""

import numbers
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeGuard, get_args

import numpy as np
from numpy.typing import NDArray

from . import _binding

# Each lists its words in the order of the C enumeration.
Method = Literal["refined", "paper", "clsz", "simpleherm", "disim", "bibliometric", "trophic"]
Objective = Literal["fit", "delta", "delta-p", "imbalance"]
Weights = Literal["keep", "ignore", "log"]
Reciprocal = Literal["keep", "net", "drop", "margin"]
Negative = Literal["refuse", "drop", "flip"]
Degrees = Literal["auto", "fitted", "tied"]
UnknownRows = Literal["warn", "refuse", "expect"]
META_SHAPES = ("any", "acyclic", "path", "cycle", "given", "none")

Shape = Literal["any", "acyclic", "path", "cycle"]
FittedShape = Literal[Shape, "none"]

FORMATS = tuple(filter(None, map(_binding.format_name, range(256))))

Format: TypeAlias = str  # one of FORMATS
FilePath: TypeAlias = str | os.PathLike[str]
Meta: TypeAlias = FittedShape | FilePath | Iterable[Sequence[int]] | None
RandomState: TypeAlias = int | np.random.Generator | np.random.RandomState | None

DEFAULT = -1
MAX_THREADS = 4096


def is_path(value: object) -> TypeGuard[FilePath]:
    return isinstance(value, str | os.PathLike)


def choice(name: str, word: object, words: Any) -> int:
    allowed = words if isinstance(words, tuple) else get_args(words)
    if not isinstance(word, str) or word not in allowed:
        raise ValueError(f"{name} is {word!r}, but must be one of {', '.join(allowed)}")
    return allowed.index(word)


def count(name: str, value: object, most: int = 2**31 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} is {value!r}, but must be an integer")
    if not 0 <= int(value) <= most:
        raise ValueError(f"{name} is {value}, which is {'negative' if value < 0 else 'too large'}")
    return int(value)


def real(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} is {value!r}, but must be a number")
    if not float(value) >= 0:
        raise ValueError(f"{name} is {value}, but must be 0 or more")
    return float(value)


def optional_count(name: str, value: object) -> int:
    return DEFAULT if value is None else count(name, value)


def optional_real(name: str, value: object) -> float:
    return DEFAULT if value is None else real(name, value)


def threads(n_jobs: int | None) -> int:
    """As in joblib, -2 is one fewer than all, and so on down to one thread."""
    if isinstance(n_jobs, numbers.Integral) and n_jobs < -1:
        return max(_binding.default_threads() + 1 + int(n_jobs), 1)
    return 0 if n_jobs in (None, -1) else count("n_jobs", n_jobs, MAX_THREADS)


def seed(random_state: RandomState) -> int:
    if isinstance(random_state, np.random.Generator | np.random.RandomState):
        return int.from_bytes(random_state.bytes(8), "little")
    if random_state is None:
        return int.from_bytes(np.random.bytes(8), "little")
    return count("random_state", random_state, 2**64 - 1)


def meta_family(meta: Meta, shapes: Any) -> tuple[int, NDArray[np.int32] | None]:
    """The dgc_meta_shape and, if they are given, the edges in the order that a file's would have.

    `shapes` has the words that the caller takes."""
    given = META_SHAPES.index("given")
    if (
        meta is None
        or isinstance(meta, str)
        and (meta in get_args(shapes) or not Path(meta).exists())
    ):
        word = get_args(shapes)[choice("meta", meta or "any", shapes)]
        return META_SHAPES.index(word), None
    if isinstance(meta, str | os.PathLike):
        return given, np.frombuffer(_binding.meta_read(os.fsencode(meta)), np.int32)
    pairs: Any = getattr(meta, "edges", meta)  # as of a NetworkX graph
    edges = {
        (count("an end of a meta-edge", i), count("an end of a meta-edge", j)) for i, j in pairs
    }
    return given, np.array(sorted(edges), np.int32)
