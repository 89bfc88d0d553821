"""Loads the binding so that OpenMP's idle threads soon sleep, unless the user has said otherwise.

By default they spin for milliseconds, on a core that a thread of another job is waiting for. OpenMP
reads its variables once, as the binding is loaded. The values are those of src/cli/idle_threads.c.
"""

import importlib
import os

DEFAULTS = {"GOMP_SPINCOUNT": "500", "KMP_BLOCKTIME": "0"}


def _load_binding() -> None:
    unset = [] if "OMP_WAIT_POLICY" in os.environ else list(DEFAULTS.keys() - os.environ.keys())
    os.environ.update({name: DEFAULTS[name] for name in unset})
    try:
        importlib.import_module("._binding", __package__)
    finally:
        # Other libraries and child processes keep their own defaults.
        for name in unset:
            del os.environ[name]


_load_binding()
