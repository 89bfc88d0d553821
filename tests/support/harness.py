"""What the tests of the command share. `harness.py FILE` runs FILE's tests and reports in TAP."""

import importlib.util
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COMMAND = str(Path(os.environ.get("DIGRAPHCLUST", ROOT / "build/digraphclust")).resolve())

TRIANGLE = "a b\nb c\nc a\n"


class CommandTest(unittest.TestCase):
    """Each test runs in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, Path.cwd())
        os.chdir(folder.name)

    def call(self, line, *more, status=0, **keywords):
        """Runs the command on the words of `line`, and then on `more` as they are."""
        keywords = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **keywords}
        done = subprocess.run(
            [COMMAND, *line.split(), *more], encoding="utf-8", timeout=200, **keywords
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def refused(self, status, line, *parts, **keywords):
        """The call fails with one message that has all the parts, and changes no file."""
        before = self.files()
        done = self.call(line, "--quiet", status=status, **keywords)
        self.assertRegex(done.stderr, r"\Adigraphclust: error: [^\n]+\n\Z")
        for part in parts:
            self.assertIn(part, done.stderr)
        self.assertFalse(done.stdout)
        self.assertEqual(self.files(), before)

    def files(self):
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    def plant(self, k=3, size=40, more="--p 0.4 --meta path --eta 0.95"):
        self.call(f"generate -k {k} --size {size} {more} -o graph.txt --truth truth.tsv")

    def real_data(self, name):
        folder = os.environ.get("DIGRAPHCLUST_DATA")
        if not folder or not Path(folder, name).exists():
            self.skipTest(f"DIGRAPHCLUST_DATA has no {name}")
        return str(Path(folder, name))


def need(module):
    """Imports a module, or skips the test or the file that asks for it."""
    if not importlib.util.find_spec(module.partition(".")[0]):
        raise unittest.SkipTest(f"{module} is not installed")
    return importlib.import_module(module)


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


def read(name):
    return Path(name).read_text(encoding="utf-8")


def parse_json(text):
    """Refuses NaN and Infinity, which Python would otherwise let through."""

    def refuse(constant):
        raise ValueError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)


def parse_labels(text):
    header, *rows = text.splitlines()
    assert header == "vertex\tcluster", header
    return {name: int(label) for name, label in (row.rsplit("\t", 1) for row in rows)}


def each_test(suite):
    for item in suite:
        yield from each_test(item) if isinstance(item, unittest.TestSuite) else [item]


def run_as_tap(path):
    tests = list(each_test(unittest.defaultTestLoader.discover(str(path.parent), path.name)))
    print(f"1..{len(tests)}")
    for number, test in enumerate(tests, 1):
        result = unittest.TestResult()
        test.run(result)
        for part, trace in result.errors + result.failures:
            print(f"{part}\n{trace}", file=sys.stderr)
        name = test.id().rsplit(".", 1)[1].removeprefix("test_")
        skip = f" # SKIP {result.skipped[0][1]}" if result.skipped else ""
        print(f"{'ok' if result.wasSuccessful() else 'not ok'} {number} - {name}{skip}", flush=True)


if __name__ == "__main__":
    run_as_tap(Path(sys.argv[1]).resolve())
