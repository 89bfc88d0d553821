#!/usr/bin/env python3
"""Downloads the public graphs of manifest.json, prepares them, and checks their counts."""

import argparse
import functools
import gzip
import json
import sys
import urllib.request
from pathlib import Path

from recipes import RECIPES, Entry

HERE = Path(__file__).resolve().parent


@functools.lru_cache(maxsize=1)
def download(url: str) -> bytes:
    with urllib.request.urlopen(url, timeout=60) as response:
        return bytes(response.read())


def address_of(entry: Entry, mirror: str | None) -> str:
    if mirror is None:
        return entry.url
    base = mirror if "://" in mirror else Path(mirror).resolve().as_uri()
    return f"{base.rstrip('/')}/{entry.url.rsplit('/', 1)[1]}"


def describe(counts: dict[str, int]) -> str:
    return ", ".join(f"{count:,} {what}" for what, count in counts.items())


def prepare(entry: Entry, url: str, target: Path) -> dict[str, int]:
    text, counts = RECIPES[entry.recipe](download(url), entry)
    if counts not in [entry.counts, *entry.counts_of_copies]:
        raise ValueError(f"found {describe(counts)}, but expected {describe(entry.counts)}")
    data = text.encode()
    partial = target.with_name(f"{target.name}.part")
    try:
        partial.write_bytes(gzip.compress(data, 4, mtime=0) if target.suffix == ".gz" else data)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)
    return counts


def fetch(entry: Entry, folder: Path, mirror: str | None) -> bool:
    target = folder / entry.file
    if target.exists():
        print(f"{target}: already there")
        return True
    url = address_of(entry, mirror)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        counts = prepare(entry, url, target)
    except ImportError:
        print(f"{target}: needs SciPy (pip install scipy)", file=sys.stderr)
        return False
    except Exception as error:  # whatever one host serves, the other files are still wanted
        print(f"{target}: not made from {url}: {error}", file=sys.stderr)
        return False
    print(f"{target}: {describe(counts)}")
    return True


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="data sets; none lists them")
    parser.add_argument("--all", action="store_true", help="every data set")
    parser.add_argument("--into", type=Path, default=HERE / "data", help="default datasets/data")
    parser.add_argument(
        "--mirror", help="a folder or URL that has the hosts' files, by their names"
    )
    parser.add_argument("--manifest", type=Path, default=HERE / "manifest.json")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    manifest = json.loads(arguments.manifest.read_text(encoding="utf-8"))
    names = list(manifest) if arguments.all else arguments.names
    for name in names:
        if name not in manifest:
            print(f"no data set is called {name}; there are {', '.join(manifest)}", file=sys.stderr)
            return 2
    if not names:
        for name, dataset in manifest.items():
            print(f"{name:14}{dataset['about']} ({describe(dataset['files'][0]['counts'])})")
    outcomes = []
    for name in names:
        print(f"{name}: please cite {manifest[name]['citation']}")
        for entry in manifest[name]["files"]:
            outcomes.append(fetch(Entry(**entry), arguments.into, arguments.mirror))
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
