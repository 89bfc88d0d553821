"""The library's warnings become Python's, and its notes go to the logger "digraphclust"."""

import inspect
import logging
import warnings

logger = logging.getLogger("digraphclust")


class DigraphWarning(UserWarning):
    """The result may not be what the caller wants."""


def warn(text: str) -> None:
    """Blames the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, DigraphWarning, stacklevel=level)


def relay(is_warning: int, text: str) -> None:
    if is_warning:
        warn(text)
    else:
        logger.info("%s", text)
