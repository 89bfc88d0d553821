"""The check on includes, .ci/layers.py, on small trees that break each of its rules."""

import subprocess
import sys
from pathlib import Path

from harness import ROOT, CommandTest, write


class Layers(CommandTest):
    def faults(self, includes):
        """Writes a src/ whose files include the given headers, and returns the check's lines."""
        for name, headers in includes.items():
            Path("src", name).parent.mkdir(parents=True, exist_ok=True)
            write(f"src/{name}", "".join(f'#include "{header}"\n' for header in headers))
        check = [sys.executable, ROOT / ".ci/layers.py", "."]
        done = subprocess.run(check, capture_output=True, text=True)
        self.assertEqual(done.returncode, 1 if done.stderr else 0)
        return done.stderr.splitlines()

    def test_includes_that_go_one_way_pass(self):
        tree = {"graph/a.c": ["graph/a.h", "graph/b.h", "base/c.h"], "graph/b.h": ["base/c.h"]}
        self.assertEqual(self.faults(tree), [])

    def test_a_higher_layer_is_refused(self):
        self.assertEqual(
            self.faults({"base/a.c": ["graph/b.h"]}),
            ["src/base/a.c:1: base/ must not include graph/"],
        )

    def test_a_folder_without_a_layer_is_refused(self):
        [fault] = self.faults({"attic/a.c": []})
        self.assertIn("src/attic has no layer", fault)

    def test_a_cycle_through_source_files_is_refused(self):
        [fault] = self.faults(
            {"io/a.c": ["io/text/b.h"], "io/text/b.h": ["io/c.h"], "io/c.c": ["io/a.h"]}
        )
        self.assertIn("io/a -> io/text/b", fault)
        self.assertIn("io/text/b -> io/c", fault)

    def test_a_cycle_of_relative_includes_is_refused(self):
        [fault] = self.faults({"cli/a.h": [], "cli/a.c": ["b.h"], "cli/b.h": ["a.h"]})
        self.assertIn("cli/a -> cli/b", fault)

    def test_every_cycle_is_listed(self):
        pairs = {"io/a.c": ["io/b.h"], "io/b.c": ["io/a.h", "io/c.h"], "io/c.c": ["io/b.h"]}
        self.assertEqual(len(self.faults(pairs)), 2)
