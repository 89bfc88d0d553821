"""The library's warnings become Python's, and its notes go to the logger "digraphclust"."""

import inspect
import logging
import re
import warnings
from collections.abc import Callable
from functools import cache
from typing import TypeAlias

Relay: TypeAlias = Callable[[int, str], None]

logger = logging.getLogger("digraphclust")

# The library names an option as a C caller would set it: `max_k`, `text.header = DGC_HEADER_NO`.
MENTION = re.compile(r"`([a-z_.]+)(?: = (DGC_[A-Z]+_\w+|[^`D][^`]*))?`")
KEYWORDS = {
    "k": "n_clusters",
    "seed": "random_state",
    "threads": "n_jobs",
    "tolerance": "tol",
    "initial_labels": "init",
    "pinned_labels": "pin",
    "earlier_labels": "update",
    "meta.shape": "meta",
    "column": "Graph.read_labels(path, column)",
}
VALUES = {"DGC_HEADER_YES": "True", "DGC_HEADER_NO": "False"}


class DigraphWarning(UserWarning):
    """The result may not be what the caller wants."""


def warn(text: str) -> None:
    """Warns, and attributes the warning to the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, DigraphWarning, stacklevel=level)


def as_keyword(mention: re.Match[str]) -> str:
    field, value = mention.groups()
    keyword = KEYWORDS.get(field, field.rpartition(".")[2])
    if value is None:
        return f"`{keyword}`"
    if value.startswith("DGC_"):
        word = value.split("_", 2)[2].lower().replace("_", "-")
        value = VALUES.get(value, f'"{word}"')
    return f"`{keyword}={value}`"


def with_keywords(text: str) -> str:
    """Spells the options in a message as this package's keywords. The binding calls it too."""
    return MENTION.sub(as_keyword, text)


def relay(is_warning: int, text: str) -> None:
    text = with_keywords(text)
    if is_warning:
        warn(text)
    else:
        logger.info("%s", text)


def relay_once() -> Relay:
    """A relay that drops repeats, for a file that is read as several tables."""
    return cache(relay)
