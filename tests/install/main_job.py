"""The main job, on an installed package with NumPy alone beside it."""

import sys
from pathlib import Path

import digraphclust as dgc
import numpy as np

folder = Path(dgc.__file__).parent
assert folder.is_relative_to(sys.prefix), folder
assert (folder / "py.typed").exists() and (folder / "_binding.pyi").exists()

# NumPy's own OpenBLAS works before and after the system's, which threads vectors of this length.
square = np.ones((300, 300))
assert np.isclose(np.linalg.eigvalsh(square)[-1], 300)
planted = dgc.generate(4, 2500, edges=200_000, meta="cycle")
planted.graph.write("graph.txt")
result = dgc.DigraphClustering(4).fit("graph.txt").result_
result.write_report("report.html")
assert np.isclose(np.linalg.eigvalsh(square)[-1], 300)

mapped = Path("/proc/self/maps").read_text().split()
assert len({Path(path).parent for path in mapped if "openblas" in Path(path).name}) == 2
error = result.compare(planted.labels).error
print(f"Python: misclassified {error:g}")
assert error < 0.01 and "<svg" in Path("report.html").read_text(encoding="utf-8")
