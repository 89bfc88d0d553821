"""Checks that a folder of src/ includes only its own headers and those of lower layers."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the lowest up. Folders of one layer do not include each other.
LAYERS = [
    {"base"},
    {"graph"},
    {"io", "generate", "model"},
    {"score"},
    {"spectral", "refine"},
    {"method"},
    {"report", "checkpoint"},
    {"api"},
    {"mpi"},
]
# These see the public headers and nothing else of the library.
FRONT_ENDS = {"cli", "python"}

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">/]+)/')
FOLDERS = FRONT_ENDS.union(*LAYERS)


def visible_from(folder: str) -> set[str]:
    for height, layer in enumerate(LAYERS):
        if folder in layer:
            return {folder}.union(*LAYERS[:height])
    return {folder} & FRONT_ENDS


def faults(root: Path) -> Iterator[str]:
    for path in sorted([*root.glob("src/*/**/*.[ch]"), *root.glob("include/**/*.h")]):
        name = path.relative_to(root)
        folder = name.parts[1]
        if name.parts[0] == "src" and folder not in FOLDERS:
            yield f"{name}: src/{folder} has no layer in .ci/layers.py"
            continue
        hidden = (FOLDERS | {".."}) - visible_from(folder)
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            include = INCLUDE.match(line)
            if include and include[1] in hidden:
                yield f"{name}:{number}: {folder}/ must not include {include[1]}/"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).resolve().parent.parent)) or None)
