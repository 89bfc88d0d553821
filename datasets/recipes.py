"""From the bytes that a host serves to the text of a prepared file, with its counts."""

import csv
import gzip
import io
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Entry:
    """One file of the manifest."""

    file: str
    url: str
    recipe: str
    counts: dict[str, int]
    counts_of_copies: list[dict[str, int]] = field(default_factory=list)  # accepted too
    without: list[str] = field(default_factory=list)


Prepared = tuple[str, dict[str, int]]


def text_of(data: bytes) -> str:
    return (gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data).decode()


def pairs_in(text: str) -> Iterator[tuple[str, str]]:
    for line in text.splitlines():
        if line.strip() and not line.startswith(("#", "%")):
            source, target, *_ = line.split()
            yield source, target


def counted_graph(text: str) -> Prepared:
    vertices: set[str] = set()
    listed = 0
    for pair in pairs_in(text):
        vertices.update(pair)
        listed += 1
    return text, {"vertices": len(vertices), "edges": listed}


def counted_table(rows: Iterable[tuple[object, object]], separator: str = " ") -> Prepared:
    lines = [f"{vertex}{separator}{value}\n" for vertex, value in rows]
    return "".join(lines), {"rows": len(lines)}


def csv_records(text: str) -> list[list[str]]:
    return [row for row in csv.reader(io.StringIO(text)) if row][1:]


def edges(data: bytes, _: Entry) -> Prepared:
    return counted_graph(text_of(data))


def oriented(data: bytes, entry: Entry) -> Prepared:
    """The paper's graphs have no loop and no pair joined both ways."""
    pairs = {pair for pair in pairs_in(text_of(data)) if set(pair).isdisjoint(entry.without)}
    kept = sorted((int(u), int(v)) for u, v in pairs if (v, u) not in pairs)
    return counted_graph("".join(f"{u} {v}\n" for u, v in kept))


def table(data: bytes, _: Entry) -> Prepared:
    text = text_of(data)
    return text, {"rows": len(csv_records(text))}


def names(data: bytes, _: Entry) -> Prepared:
    return counted_table(((row[0], row[1]) for row in csv_records(text_of(data))), "\t")


def line_labels(data: bytes, _: Entry) -> Prepared:
    return counted_table(enumerate(text_of(data).split()))


def pair_labels(data: bytes, _: Entry) -> Prepared:
    return counted_table(pairs_in(text_of(data)))


def dense(data: bytes, _: Entry) -> Prepared:
    text = text_of(data)
    listed = sum(float(cell) != 0 for cell in text.split())
    return text, {"vertices": len(text.splitlines()), "edges": listed}


def scipy_matrix(data: bytes, _: Entry) -> Prepared:
    from scipy import sparse

    rows = sparse.load_npz(io.BytesIO(data)).tocsr().sorted_indices().tocoo()
    triples = zip(rows.row, rows.col, rows.data, strict=True)
    lines = (f"{u} {v} {repr(float(w)).removesuffix('.0')}\n" for u, v, w in triples if w)
    return counted_graph("".join(lines))


def numpy_labels(data: bytes, _: Entry) -> Prepared:
    import numpy

    return counted_table(enumerate(map(int, numpy.load(io.BytesIO(data)).ravel())))


def matrix_market(data: bytes, entry: Entry) -> Prepared:
    """A general pattern matrix in the SuiteSparse collection's archive, numbered from 0."""
    name = entry.file.split(".")[0]
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        member = archive.extractfile(f"{name}/{name}.mtx")
        pairs = pairs_in(member.read().decode() if member else "")
    next(pairs, None)  # the line of sizes
    return counted_graph("".join(f"{int(u) - 1} {int(v) - 1}\n" for u, v in pairs))


def gml_text(data: bytes) -> str:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        (name,) = (name for name in archive.namelist() if name.endswith(".gml"))
        return archive.read(name).decode()


def gml(data: bytes, _: Entry) -> Prepared:
    text = gml_text(data)
    records = re.findall(r"^\s*(node|edge)\s*\[", text, re.MULTILINE)
    return text, {"vertices": records.count("node"), "edges": records.count("edge")}


def gml_labels(data: bytes, _: Entry) -> Prepared:
    return counted_table(re.findall(r'\bid (\d+)\s+label "[^"]*"\s+value (\d+)', gml_text(data)))


RECIPES: dict[str, Callable[[bytes, Entry], Prepared]] = {
    "edges": edges,
    "oriented": oriented,
    "table": table,
    "names": names,
    "line-labels": line_labels,
    "pair-labels": pair_labels,
    "dense": dense,
    "scipy-matrix": scipy_matrix,
    "numpy-labels": numpy_labels,
    "matrix-market": matrix_market,
    "gml": gml,
    "gml-labels": gml_labels,
}
