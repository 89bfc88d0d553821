"""An edge list as a SciPy matrix, by pandas. Run alone, it prints the seconds that this took."""

import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp
from numpy.typing import NDArray


def read_graph(path: Path) -> tuple[NDArray[np.int64], Any]:
    """The names of the vertices that have an edge, and the weights between them as a CSR matrix."""
    table = pd.read_csv(path, sep=r"\s+", comment="#", header=None)
    table = table[table[0] != table[1]]
    numbers, names = pd.factorize(table[[0, 1]].to_numpy().ravel(), sort=True)
    weights = table[2].to_numpy(float) if 2 in table else np.ones(len(table))
    shape = (len(names), len(names))
    return names, sp.csr_matrix((weights, (numbers[0::2], numbers[1::2])), shape=shape)


if __name__ == "__main__":
    began = time.perf_counter()
    read_graph(Path(sys.argv[1]))
    print(time.perf_counter() - began)
