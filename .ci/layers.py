"""Checks the includes of src/: none goes to a higher layer, and no modules include each other.

A module is a .c file together with the header of the same name. Usage: layers.py [ROOT]
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# From the lowest up. Folders of one layer do not include each other.
LAYERS = [
    {"platform"},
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
# These see the public headers and the platform's macros, and nothing else of the library.
FRONT_ENDS = {"cli", "python"}

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">/]+)/')
OWN_HEADER = re.compile(r'^\s*#\s*include\s*"([^"]+)\.h"', re.MULTILINE)
FOLDERS = FRONT_ENDS.union(*LAYERS)


def visible_from(folder: str) -> set[str]:
    for height, layer in enumerate(LAYERS):
        if folder in layer:
            return {folder}.union(*LAYERS[:height])
    # pip's command is the native one's code.
    return {folder, "cli", "platform"} if folder in FRONT_ENDS else set()


def layer_faults(root: Path) -> Iterator[str]:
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


def included_modules(source: Path) -> dict[str, set[str]]:
    """For each module, the others whose headers it includes."""
    modules: dict[str, set[str]] = {}
    for path in sorted(source.glob("**/*.[ch]")):
        module = path.relative_to(source).with_suffix("")
        included = modules.setdefault(str(module), set())
        for name in OWN_HEADER.findall(path.read_text(encoding="utf-8")):
            is_beside = (path.parent / f"{name}.h").exists()
            included.add(str(module.parent / name) if is_beside else name)
        included.discard(str(module))
    return modules


def cycle_faults(root: Path) -> Iterator[str]:
    modules = included_modules(root / "src")
    while True:
        try:
            TopologicalSorter(modules).prepare()
        except CycleError as error:
            cycle = error.args[1][::-1]
            yield "src: these modules include each other: " + " -> ".join(cycle)
            modules[cycle[0]].remove(cycle[1])
        else:
            return


if __name__ == "__main__":
    project = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent
    sys.exit("\n".join([*layer_faults(project), *cycle_faults(project)]) or None)
