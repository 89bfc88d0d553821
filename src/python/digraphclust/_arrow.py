"""Tables that export an Arrow C stream, and the files that PyArrow turns into one."""

import importlib.util
import os
from pathlib import Path
from typing import Any

from . import _binding, _edges
from ._arguments import FilePath
from ._messages import relay
from ._reading import FileOptions, check_unused, spell_columns

MAGIC_NUMBERS = {
    b"PAR1\x15": "parquet",
    b"ARROW1\0": "feather",
    b"FEA1\0": "feather-1",
    b"\xff\xff\xff\xff": "stream",
}


def is_table(data: object) -> bool:
    """pandas exports a stream too, but needs PyArrow for that, and its index may hold the ends."""
    is_pandas = any(_edges.is_from(data, "pandas", kind) for kind in ("DataFrame", "Series"))
    return hasattr(data, "__arrow_c_stream__") and not is_pandas


def read(table: Any, rules: tuple[int, int, int, int], options: FileOptions) -> "_binding.Graph":
    check_unused(options, "an Arrow table", "format", "columns")
    if options.format not in ("auto", "edges"):
        raise ValueError(f"an Arrow table's format is edges, not {options.format!r}")
    columns = spell_columns(options.columns)
    return _binding.graph_from_arrow(table.__arrow_c_stream__(), columns, rules, relay)


def kind_of(path: Path) -> str | None:
    """Only regular files are looked into, since a pipe cannot be read twice."""
    try:
        if path.is_dir():
            if any(path.rglob("_temporary")):  # an unfinished job, which the library refuses
                return None
            path = next((part for part in path.rglob("[!._]*") if part.is_file()), path)
        if not path.is_file():
            return None
        with path.open("rb") as file:
            head = file.read(8)
    except OSError:
        return None
    return next((kind for magic, kind in MAGIC_NUMBERS.items() if head.startswith(magic)), None)


def open_file(path: FilePath) -> Any:
    """A table for a Parquet or Feather file or folder, else None. Without PyArrow it is None too,
    and the library then says how to convert the file."""
    kind = None if str(path) == "-" else kind_of(Path(path))
    if kind is None or importlib.util.find_spec("pyarrow") is None:
        return None
    if kind == "feather-1":
        return importlib.import_module("pyarrow.feather").read_table(path)
    if kind == "stream":
        return importlib.import_module("pyarrow.ipc").open_stream(os.fspath(path))
    files = importlib.import_module("pyarrow.dataset").dataset(
        Path(path), format=kind, partitioning="hive" if Path(path).is_dir() else None
    )
    return files.scanner().to_reader()
