"""Counts CI's steps and the test cases that Meson logged: tally.py FOLDER STEP=OUTCOME..."""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree


def test_cases(folder: Path) -> Iterator[tuple[str, str]]:
    for log in sorted(folder.glob("*/meson-logs/testlog.junit.xml")):
        for case in ElementTree.parse(log).iter("testcase"):
            name = f"{log.parts[-3]}: {case.get('classname')}: {case.get('name')}"
            marks = {child.tag for child in case}
            if marks & {"failure", "error"}:
                yield name, "failed"
            else:
                yield name, "skipped" if "skipped" in marks else "passed"


def main(folder: str, *steps: str) -> int:
    outcomes = [*test_cases(Path(folder)), *(step.split("=") for step in steps)]
    for name, outcome in outcomes:
        if outcome != "passed":
            print(f"{outcome}: {name}")
    count = Counter(outcome for _, outcome in outcomes)
    print(f"{count['passed']} passed, {count['failed']} failed, {count['skipped']} skipped")
    return 1 if count["failed"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
