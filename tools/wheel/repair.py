"""Puts a wheel's libraries and their licences into it: repair.py LIBRARIES WHEEL DESTINATION

LIBRARIES is the folder that prepare.sh filled. It needs auditwheel, patchelf and wheel.
"""

import json
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

LINKED_STATICALLY = {"expat", "libarchive", "zlib"}
GCC_RUNTIME = "GPL-3.0-only WITH GCC-exception-3.1"
# GCC's packages name one licence, but this part of them has another.
OWN_LICENCES = {"libquadmath": "LGPL-2.1-or-later"}
PREFACE = """\
This wheel contains the libraries below, unchanged, as conda-forge built them. Each has a folder
here with its licence. Its source is at the address given, and its build recipe is in its conda
package. Those under the LGPL are separate files in digraphclust.libs, which you may replace.
"""

Package = dict[str, Any]


def run(module: str, *arguments: object) -> None:
    subprocess.run([sys.executable, "-m", module, *map(str, arguments)], check=True)


def stem(library: str) -> str:
    """libz for lib/libz.so.1, and for libz-0123abcd.so.1, which is auditwheel's name for it."""
    return re.sub(r"-[0-9a-f]{8}(?=\.)|\.so(\.\d+)*$", "", library)


def find_packages(prefix: Path, libraries: list[str]) -> list[tuple[Package, str]]:
    """The package of each library, with that library's licence."""
    packages = [json.loads(path.read_bytes()) for path in sorted(prefix.glob("conda-meta/*.json"))]
    owners = {
        stem(Path(file).name): package
        for package in packages
        for file in package["files"]
        if re.fullmatch(r"lib/[^/]+\.so(\.\d+)*", file)
        and (prefix / file).exists()
        and not (prefix / file).is_symlink()
    }
    found = [(package, package["license"]) for package in packages]
    found = [pair for pair in found if pair[0]["name"] in LINKED_STATICALLY]
    for name in map(stem, libraries):
        if name not in owners:
            sys.exit(f"{name} is not from {prefix}, so its licence is not known")
        licence = OWN_LICENCES.get(name, owners[name]["license"])
        if re.search(r"\bA?GPL", licence.replace(GCC_RUNTIME, "")):
            sys.exit(f"{name} is under {licence}, and must stay out of the wheel")
        found.append((owners[name], licence))
    return sorted(found, key=lambda pair: (pair[0]["name"], pair[1]))


def gnu_texts(prefix: Path) -> dict[str, Path]:
    """The libraries' packages only point to these licences. binutils and glibc have the texts."""
    [record] = prefix.glob("conda-meta/binutils_impl_*.json")
    binutils = Path(json.loads(record.read_bytes())["extracted_package_dir"])
    [lesser] = prefix.glob("*-conda-linux-gnu/sysroot/usr/share/doc/glibc-2.17/COPYING.LIB")
    return {"GPL-3.0": binutils / "info/licenses/COPYING3", "LGPL-2.1": lesser}


def copy_licence(prefix: Path, package: Package, licence: str, folder: Path) -> str:
    """Returns the package's entry in the list of libraries."""
    info = Path(package["extracted_package_dir"], "info")
    folder.mkdir(exist_ok=True)
    if package["license"] == GCC_RUNTIME:
        shutil.copy(prefix / "share/licenses/gcc-libs/RUNTIME.LIBRARY.EXCEPTION", folder)
    else:
        shutil.copytree(info / "licenses", folder, dirs_exist_ok=True)
    for name, text in gnu_texts(prefix).items():
        if licence.startswith(name):
            shutil.copy(text, folder / f"{name}.txt")
    home = json.loads((info / "about.json").read_bytes())["home"]
    return f"{package['name']} {package['version']} ({package['build']})\n  {licence}\n  {home}\n"


def add_licences(prefix: Path, tree: Path) -> None:
    [info] = tree.glob("*.dist-info")
    folder = info / "licenses"
    found = find_packages(prefix, [path.name for path in tree.glob("*.libs/*")])
    entries = [copy_licence(prefix, *pair, folder / pair[0]["name"]) for pair in found]
    (folder / "LIBRARIES.txt").write_text("\n".join([PREFACE, *entries]), encoding="utf-8")

    head, body = (info / "METADATA").read_text(encoding="utf-8").split("\n\n", 1)
    own = re.findall(r"^License-Expression: (.*)", head, re.MULTILINE)
    fields = [line for line in head.splitlines() if not line.startswith("License-")]
    licences = dict.fromkeys([*own, *(licence for _, licence in found)])
    fields.append("License-Expression: " + " AND ".join(licences))
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    fields += [f"License-File: {path.relative_to(folder)}" for path in files]
    (info / "METADATA").write_text("\n".join([*fields, "", body]), encoding="utf-8")


def main(prefix: Path, wheel: Path, destination: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        policy = ["--plat", f"manylinux_2_17_{platform.machine()}", "--only-plat"]
        places = ["--ldpaths", prefix / "lib", "--wheel-dir", scratch]
        run("auditwheel", "repair", *policy, *places, "--zip-compression-level", 0, wheel)
        run("wheel", "unpack", "--dest", scratch, *Path(scratch).glob("*.whl"))
        [tree] = Path(scratch).glob("*/digraphclust.libs")
        # An extension module links even where a symbol is missing.
        subprocess.run(
            [sys.executable, "-Bm", "digraphclust_command", "--version"],
            cwd=tree.parent,
            check=True,
        )
        add_licences(prefix, tree.parent)
        destination.mkdir(parents=True, exist_ok=True)
        run("wheel", "pack", "--dest-dir", destination, tree.parent)


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
