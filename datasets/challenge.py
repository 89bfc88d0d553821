#!/usr/bin/env python3
"""Turns the files of one Graph Challenge graph into an edge list and its labels."""

import argparse
import gzip
import re
import sys
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent


def rows_of(path: Path) -> Iterator[tuple[str, str, str]]:
    """Each line's place in the file and its first two numbers. A third must be a weight of 1."""
    with path.open(encoding="utf-8") as lines:
        for number, line in enumerate(lines, 1):
            row = re.fullmatch(r"(\d+)\s+(\d+)(\s+1)?", line.strip())
            if row:
                yield f"{path}:{number}", row[1], row[2]
            elif line.strip():
                raise ValueError(f"{path}:{number}: expected two numbers, and perhaps the weight 1")


def stage_of(path: Path) -> list[int]:
    """A key that puts a stream's stage 10 after its stage 9."""
    return [int(number) for number in re.findall(r"\d+", path.name)]


def prepare(files: list[Path]) -> tuple[list[str], dict[str, str]]:
    truths = [path for path in files if "truePartition" in path.name]
    if len(truths) != 1 or len(files) < 2:
        raise ValueError("give the files of edges, and exactly one named truePartition")
    blocks = {vertex: block for _, vertex, block in rows_of(truths[0])}
    edges = []
    for path in sorted((path for path in files if path not in truths), key=stage_of):
        for place, *ends in rows_of(path):
            for vertex in ends:
                if vertex not in blocks:
                    raise ValueError(f"{place}: the vertex {vertex} is not in {truths[0]}")
            edges.append("\t".join(ends) + "\n")
    return edges, blocks


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", help="such as hh-5k, which gives challenge-hh-5k.txt.gz")
    parser.add_argument("files", nargs="+", type=Path, help="the edges and the truePartition")
    parser.add_argument("--into", type=Path, default=HERE / "data", help="default datasets/data")
    arguments = parser.parse_args()
    stem = arguments.into / f"challenge-{arguments.name}"
    try:
        edges, blocks = prepare(arguments.files)
        arguments.into.mkdir(parents=True, exist_ok=True)
        Path(f"{stem}.txt.gz").write_bytes(gzip.compress("".join(edges).encode(), 4, mtime=0))
        labels = "".join(f"{vertex}\t{block}\n" for vertex, block in blocks.items())
        Path(f"{stem}-labels.txt").write_text(labels, encoding="utf-8")
    except (OSError, ValueError) as error:
        sys.exit(str(error))
    counts = f"{len(edges):,} edges, {len(blocks):,} vertices and {len({*blocks.values()})} blocks"
    print(f"{stem}.txt.gz: {counts}")


if __name__ == "__main__":
    main()
