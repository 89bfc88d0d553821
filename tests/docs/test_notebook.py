"""Executes the notebook in a Jupyter kernel, beside copies of its tables."""

import shutil
from pathlib import Path

from harness import ROOT, CommandTest, need, read


class Notebook(CommandTest):
    def test_it_goes_from_a_table_to_pictures_and_a_report(self):
        for module in ("digraphclust", "pandas", "ipykernel"):
            need(module)
        shutil.copytree(ROOT / "docs/examples", ".", dirs_exist_ok=True)
        Path("pond.html").unlink(missing_ok=True)
        notebook = need("nbformat").read("pond.ipynb", as_version=4)
        need("nbclient").execute(notebook, timeout=200)
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        pictures = [each.get("data", {}).get("image/svg+xml") for each in outputs]
        self.assertEqual([svg.count('class="node"') for svg in pictures if svg], [6, 3])
        self.assertIn("6 clusters of 41 vertices", "".join(e.get("text", "") for e in outputs))
        self.assertIn("plants and algae", read("pond.html"))
