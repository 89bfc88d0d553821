"""Every recorded promise still holds, and every new one is recorded."""

import unittest

from c_interface import HEADERS, exported_by, symbols
from interface import LIBRARY, PARTS, recorded


class Interface(unittest.TestCase):
    def check(self, part):
        if not PARTS[part]:
            self.skipTest(f"this build cannot show its {part}")
        now, before = set(PARTS[part]()), recorded(part)
        self.assertEqual(sorted(before - now), [], "programs written for a release rely on these")
        self.assertEqual(sorted(now - before), [], "new: meson compile -C build record-interface")

    def test_c_declarations(self):
        self.check("declarations")

    def test_c_layouts_and_constants(self):
        self.check("layouts")

    def test_exported_symbols(self):
        self.check("symbols")

    def test_the_commands_options(self):
        self.check("options")

    def test_the_keys_and_headers_of_outputs(self):
        self.check("outputs")

    def test_python_signatures(self):
        self.check("python")

    def test_the_library_exports_what_its_headers_declare_and_nothing_else(self):
        self.check_exports(LIBRARY, set(HEADERS.glob("*.h")) - {HEADERS / "mpi.h"})

    def test_so_does_the_mpi_library(self):
        library = LIBRARY.parent / "mpi/libdigraphclust-mpi.so"
        if not library.exists():
            self.skipTest("this build has no MPI")
        self.check_exports(library, HEADERS.glob("*.h"))

    def check_exports(self, library, headers):
        declared = {name for header in headers for name in exported_by(header)}
        self.assertEqual(set(symbols(library)), declared | {f"soname {library.name}.0"})
        self.assertEqual([name for name in declared if not name.startswith("dgc_")], [])
