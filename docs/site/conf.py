"""Sphinx's settings. The site is the checkout's own Markdown, with the README as its front page."""

import os
import re
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src/python"))

project = html_title = "digraphclust"
extensions = ["breathe", "myst_parser", "sphinx.ext.autodoc", "sphinxcontrib.mermaid"]
root_doc = "README"
include_patterns = ["*.md", "docs/*.md", "docs/site/*.rst", "datasets/README.md"]
exclude_patterns = ["build*"]
default_role = "literal"
smartquotes = False

html_theme = "furo"
html_show_copyright = html_copy_source = False

myst_enable_extensions = ["html_image"]
myst_fence_as_directive = ["mermaid"]
myst_heading_anchors = 4

breathe_projects = {project: os.environ["SITE_WORK"] + "/xml"}
breathe_default_project = project
breathe_domain_by_extension = {"h": "c"}

autodoc_mock_imports = ["digraphclust._binding"]  # so that the site needs no compiler
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # expanded, they would bury the names
maximum_signature_line_length = 90


def contents(caption: str, pages: list[str]) -> str:
    return "\n".join(
        ["", "```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```", ""]
    )


def complete_page(app: Any, name: str, source: list[str]) -> None:
    """The navigation follows the README's table of pages, and each public header gets a section."""
    if name == root_doc:
        pages = re.findall(r"^\| \[.*?\]\((.*?)\.md\)", source[0], re.MULTILINE)
        source[0] += contents("Manual", pages)
        source[0] += contents("Reference", ["docs/site/python", "docs/site/c"])
    elif name == "docs/site/c":
        for header in sorted(ROOT.glob("include/digraphclust/*.h")):
            source[0] += f"\n{header.name}\n{'-' * 40}\n\n.. doxygenfile:: {header.name}\n"


def format_docstring(app: Any, kind: str, name: str, item: Any, _: Any, lines: list[str]) -> None:
    """Makes a list of the lines `names : meaning`, under their underlined heading."""
    text = re.sub(r"^(\w+)\n-+$", r".. rubric:: \1\n", "\n".join(lines), flags=re.MULTILINE)
    text = re.sub(r"^([\w, ]+) : ", r"``\1``\n    ", text, flags=re.MULTILINE)
    lines[:] = text.split("\n")


def add_front_page(app: Any, error: Exception | None) -> None:
    front = Path(app.outdir, f"{root_doc}.html")
    if front.exists():
        front.with_name("index.html").write_bytes(front.read_bytes())


def setup(app: Any) -> None:
    app.connect("source-read", complete_page)
    app.connect("autodoc-process-docstring", format_docstring)
    app.connect("build-finished", add_front_page)
