"""Graphs from files."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from . import _binding
from ._arguments import FORMATS, FilePath, Format, choice, count
from ._messages import relay

Columns = str | Sequence[Any] | None


class FileOptions(NamedTuple):
    format: Format = "auto"
    columns: Columns = None
    header: bool | None = None
    separator: str | None = None
    decimal: str | None = None
    comments: str | None = None
    skip: int = 0
    encoding: str | None = None
    use_titles: bool = False
    network: str | int | None = None


def check_unused(options: FileOptions, kind: str, *used: str) -> None:
    for name, value in options._asdict().items():
        if name not in used and value != FileOptions._field_defaults[name]:
            raise ValueError(f"{name} has no meaning for {kind}")


def spell_columns(columns: Columns) -> str | None:
    return columns if columns is None or isinstance(columns, str) else ",".join(map(str, columns))


def character(name: str, value: str | None) -> bytes:
    if value is not None and (len(value) != 1 or not value.isascii()):
        raise ValueError(f"{name} is {value!r}, but must be one ASCII character")
    return (value or "\0").encode()


def read(
    path: FilePath, rules: tuple[int, int, int, int], options: FileOptions
) -> "_binding.Graph":
    try:
        return _binding.graph_read(
            os.fsencode(path),
            rules,
            relay,
            format=choice("format", options.format, FORMATS),
            columns=spell_columns(options.columns),
            use_titles=options.use_titles,
            encoding=options.encoding,
            comments="none" if options.comments == "" else options.comments,
            header=0 if options.header is None else 1 if options.header else 2,
            skip=count("skip", options.skip),
            separator=character("separator", options.separator),
            decimal=character("decimal", options.decimal),
            network=None if options.network is None else str(options.network),
        )
    except OSError as error:
        if Path(path).exists():
            raise
        raise FileNotFoundError(*error.args) from None
