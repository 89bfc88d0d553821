"""The digraphclust command, as pip installs it.

It is the native command's code, and also reads the files that need PyArrow. It stands outside the
digraphclust package because importing that, and NumPy with it, would take longer than a small job.
"""

# ruff: noqa: PTH112, PTH113, PTH123 (pathlib is slow to import)
import importlib
import os
import signal
import sys

_STOPPED = 75


def _may_be_table(path: bytes) -> bool:
    """A first look, which spares other files the import. A pipe cannot be read twice."""
    if not os.path.isfile(path):
        return os.path.isdir(path)
    try:
        with open(path, "rb") as file:
            return file.read(4) in (b"PAR1", b"ARRO", b"FEA1", b"\xff\xff\xff\xff")
    except OSError:
        return False


def _open_table(path: bytes) -> object:
    """The Arrow stream of a file or folder, or None if it is not for PyArrow or there is none."""
    if not _may_be_table(path):
        return None
    table = importlib.import_module("digraphclust._arrow").open_file(os.fsdecode(path))
    return None if table is None else table.__arrow_c_stream__()


def main() -> int:
    # As in src/cli/idle_threads.c. OpenMP reads these as the program is loaded.
    if "OMP_WAIT_POLICY" not in os.environ:
        os.environ.setdefault("GOMP_SPINCOUNT", "500")
        os.environ.setdefault("KMP_BLOCKTIME", "0")
    # Python's handler would act only after the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    program = importlib.import_module("._program", __name__)
    status: int = program.run(tuple(map(os.fsencode, sys.argv[1:])), _open_table)
    if status == _STOPPED:  # As in src/cli/main.c. The program has flushed what it wrote.
        os._exit(status)
    return status
