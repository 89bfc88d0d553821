"""The interface of this build, as one line a promise. Run, it adds the new lines to recorded/."""

import importlib.util
import inspect
import json
import re
import struct
import subprocess
import tempfile
from pathlib import Path

import c_interface
from harness import COMMAND

RECORDED = Path(__file__).parent / "recorded"
LIBRARY = Path(COMMAND).parent / "src/libdigraphclust.so"


def output_of(line, folder=None):
    command = [COMMAND, *line.split()]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


def options():
    for command in re.findall(r"^  ([a-z]+)  ", output_of("--help"), re.MULTILINE):
        pattern = r"^  (?:(-\w), )?(--[\w-]+)(?: (\S+))?"
        for letter, name, value in re.findall(
            pattern, output_of(f"{command} --help"), re.MULTILINE
        ):
            words = [word if word.islower() else "VALUE" for word in value.split("|") if word]
            for spelling in filter(None, (letter, name)):
                yield from (f"{command} {spelling} {word}".strip() for word in words or [""])


def keys_in(value, path):
    kinds = {dict: "object", list: "array", str: "string", bool: "boolean", int: "integer"}
    yield f"{path}: {kinds.get(type(value), 'number')}"
    if isinstance(value, dict):
        for key, item in value.items():
            yield from keys_in(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys_in(item, f"{path}[]")


def outputs():
    with tempfile.TemporaryDirectory() as folder:
        output_of("generate -k 3 --size 30 --p 0.5 --meta path -o g.txt --truth t.tsv", folder)
        for name, line in [
            ("summary", "cluster g.txt -k 3 --truth t.tsv -o l.tsv --embedding e.tsv --summary -"),
            ("summary", "cluster g.txt -k auto --max-k 4 -o l.csv --summary -"),
            (
                "summary",
                "cluster g.txt -k 3 --stability 1 -o l.tsv --memberships m.tsv --summary -",
            ),
            ("score", "score g.txt l.tsv --truth t.tsv"),
            ("info", "info g.txt"),
            ("info -k", "info g.txt -k 3"),
        ]:
            yield from keys_in(json.loads(output_of(line, folder)), name)
        for name, file in [
            ("labels", "l.tsv"),
            ("labels", "l.csv"),
            ("embedding", "e.tsv"),
            ("memberships", "m.tsv"),
        ]:
            header = Path(folder, file).read_text().splitlines()[0]
            yield f"{name} header: {header.partition(chr(9) + 'x3')[0]!r}"


def parameters_of(function, path):
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        position = "" if each.kind == each.KEYWORD_ONLY else f"{place}: "
        default = "" if each.default is each.empty else f"={each.default!r}"
        yield f"{path}({position}{each.name}{default})"


def python():
    import digraphclust as dgc

    planted = dgc.generate(2, 10, p=1)
    model = dgc.DigraphClustering(2).fit(planted.graph)
    instances = {type(each): each for each in (planted.graph, model, model.result_)}
    for name in dgc.__all__:
        yield name
        member = getattr(dgc, name)
        if inspect.isfunction(member) or member in (dgc.Graph, dgc.DigraphClustering):
            yield from parameters_of(member, name)
        if inspect.isclass(member) and not issubclass(member, Warning):
            instance = instances.get(member, member)
            for attribute in {*dir(instance), *getattr(member, "__dataclass_fields__", ())}:
                if not attribute.startswith("_"):
                    yield f"{name}.{attribute}"
                    if inspect.ismethod(method := getattr(instance, attribute, None)):
                        yield from parameters_of(method, f"{name}.{attribute}")


def has_python_package():
    return all(map(importlib.util.find_spec, ("numpy", "digraphclust")))


# None for a part that this build cannot show. The layouts are those of 64-bit machines.
PARTS = {
    "declarations": c_interface.declarations,
    "layouts": c_interface.layouts if struct.calcsize("P") == 8 else None,
    "symbols": lambda: c_interface.symbols(LIBRARY),
    "options": options,
    "outputs": outputs,
    "python": python if has_python_package() else None,
}


def recorded(part):
    return set((RECORDED / f"{part}.txt").read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    for part, describe in PARTS.items():
        if describe:
            lines = sorted(recorded(part).union(describe()))
            (RECORDED / f"{part}.txt").write_text("\n".join([*lines, ""]), encoding="utf-8")
