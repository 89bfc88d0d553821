"""What a C program relies on, read from the headers and measured by the compiler."""

import re
import subprocess
import tempfile
from pathlib import Path

from harness import ROOT

HEADERS = ROOT / "include/digraphclust"
# The library hands these out one at a time by pointer, so their size is free to grow.
MAY_GROW = {"dgc_graph_info", "dgc_iteration", "dgc_k_trial", "dgc_progress"}


def code_of(header):
    text = re.sub(r"/\*.*?\*/", "", header.read_text(encoding="utf-8"), flags=re.DOTALL)
    return " ".join(re.sub(r"^#.*", "", text, flags=re.MULTILINE).split())


def exported_by(header):
    return re.findall(r"DGC_API [^;(]*?(\w+)\(", code_of(header))


def without_names(declaration):
    return re.sub(r"(?<=\w) \w+(?=[,)])|(?<=\*)\w+(?=[,)])", "", declaration)


def fields_of(body):
    """Each field's name and declaration. New fields come out of `reserved`, so that may shrink."""
    for field in filter(None, map(str.strip, body.split(";"))):
        name = re.search(r"(\w+)(\)|\[|$)", field)[1]
        if name != "reserved":
            head, called, parameters = field.partition(")(")
            yield name, head + called + without_names(parameters)


def structs_in(code):
    found = re.findall(r"typedef struct (dgc_(?!private)\w+) \{(.*?)\}", code)
    return [(name, list(fields_of(body))) for name, body in found]


def declarations():
    for header in HEADERS.glob("*.h"):
        code = code_of(header)
        functions = re.findall(r"(?:DGC_API|static inline) ([^;{(]*\([^;{]*\))", code)
        functions += re.findall(r"typedef [\w *]+\([^;]*\)", code)
        for function in functions:
            if "dgc_private" not in function:
                yield f"{header.name}: {without_names(function)}"
        for name, fields in structs_in(code):
            yield from (f"{header.name}: {name} has {field}" for _, field in fields)


def measures():
    """Pairs of a title and a C expression."""
    for name in re.findall(r'#include "(.*)"', (HEADERS / "digraphclust.h").read_text()):
        code = code_of(HEADERS / name)
        constants = re.findall(r"#define (DGC_\w+) \(?-?\d", (HEADERS / name).read_text())
        for body in re.findall(r"enum \w+ \{(.*?)\}", code):
            constants += re.findall(r"(?:^|,) (DGC_\w+)", body)
        yield from ((f"{constant} is", constant) for constant in constants)
        for struct, fields in structs_in(code):
            if struct not in MAY_GROW:
                yield f"{struct} has size", f"sizeof({struct})"
            for field, _ in fields:
                yield f"{struct}.{field} is at", f"offsetof({struct}, {field})"


def layouts():
    lines = [f'printf("{title} %lld\\n", (long long){value});' for title, value in measures()]
    head = ["#include <digraphclust/digraphclust.h>", "#include <stdio.h>", "int main(void) {"]
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "measure")
        command = ["cc", "-I", HEADERS.parent, "-x", "c", "-", "-o", program]
        subprocess.run(command, input="\n".join([*head, *lines, "}"]), text=True, check=True)
        return subprocess.check_output([program], text=True).splitlines()


def symbols(library):
    listing = subprocess.check_output(["nm", "-D", "--defined-only", library], text=True)
    yield from (line.split()[-1] for line in listing.splitlines())
    headers = subprocess.check_output(["objdump", "-p", library], text=True)
    yield "soname " + re.search(r"SONAME\s+(\S+)", headers)[1]
