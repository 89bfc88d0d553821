"""An installed wheel, beside NumPy, SciPy, scikit-learn and PyArrow: it loads only its own
libraries, in any order of import, and has its command and its licences."""

import itertools
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path

from pyarrow import csv, parquet

# What every manylinux system has.
SYSTEM = {"ld", "libc", "libdl", "libgcc_s", "libm", "libpthread", "librt"}

# Each package's BLAS or OpenMP works as soon as it is imported, and again after all the others'.
JOBS = {
    "numpy": "assert numpy.linalg.eigvalsh(numpy.ones((200, 200)))[-1].round(6) == 200",
    "scipy.linalg": "assert scipy.linalg.eigvalsh([[1.0] * 200] * 200)[-1].round(6) == 200",
    "sklearn.cluster": """
points = [[i % 2, i / 1e6] for i in range(5000)]
assert sklearn.cluster.KMeans(2, n_init=1).fit(points).labels_.sum() == 2500""",
    "digraphclust": """
planted = digraphclust.generate(3, 3000, edges=150_000, meta="cycle")
model = digraphclust.DigraphClustering(3, method="clsz", tol=1e-9, n_jobs=2).fit(planted.graph)
assert model.result_.compare(planted.labels).error < 0.01""",
}


def run(*argv, **keywords):
    done = subprocess.run(argv, capture_output=True, text=True, timeout=300, **keywords)
    assert done.returncode == 0, (argv, done.stderr)
    return done


def check_libraries():
    for module in "digraphclust._binding", "digraphclust_command._program":
        done = run(sys.executable, "-c", f"import {module}", env=os.environ | {"LD_DEBUG": "files"})
        needs = [line.split() for line in done.stderr.splitlines() if "needed by" in line]
        names = {words[1].removeprefix("file=") for words in needs if "/digraphclust" in words[5]}
        own = {path.name for path in metadata.files("digraphclust") if ".libs" in str(path)}
        assert any("openblas" in name for name in names & own), names
        assert {name.split(".")[0].split("-")[0] for name in names - own} <= SYSTEM, names - own
        assert not any("cholmod" in name for name in own)


def check_licences():
    package = metadata.distribution("digraphclust")
    files = package.metadata.get_all("License-File")
    assert all(package.read_text(f"licenses/{name}") for name in files)
    expected = "arpack expat jansson libarchive libcxsparse libgfortran5 libgomp libopenblas zstd"
    assert set(expected.split()) <= {Path(name).parts[0] for name in files}, files
    assert "Version 2.1," in package.read_text("licenses/libcxsparse/LGPL-2.1.txt")
    assert "Version 3," in package.read_text("licenses/libgomp/GPL-3.0.txt")
    assert "LGPL-2.1-or-later" in package.metadata["License-Expression"]


def check_order(order):
    first = [f"import {name}\n{JOBS[name]}" for name in order]
    run(sys.executable, "-c", "\n".join([*first, *JOBS.values()]))


def check_command():
    command = Path(sys.executable).with_name("digraphclust")
    model = "generate -k 4 --size 2500 --edges 200000 --meta cycle -o g.csv --truth truth.tsv"
    run(command, *model.split())
    parquet.write_table(csv.read_csv("g.csv"), "g.parquet")
    options = ["-k", "4", "--truth", "truth.tsv", "--summary", "run.json", "--deterministic"]
    labels = [run(command, "cluster", name, *options).stdout for name in ("g.csv", "g.parquet")]
    assert labels[0] == labels[1]
    assert json.loads(Path("run.json").read_bytes())["error"] < 0.01


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    check_libraries()
    check_licences()
    check_command()
    # The others all import NumPy, so it can only be first or make no difference.
    orders = [o for o in itertools.permutations(JOBS) if "numpy" in (o[0], o[-1])]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(check_order, orders))
print(f"the wheel stands alone, in {len(orders)} orders of import")
