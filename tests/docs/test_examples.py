"""Runs the examples of each page in order, in one folder. docs/install.md gives the marks."""

import os
import re
import subprocess
import sys
from pathlib import Path

from harness import COMMAND, ROOT, CommandTest, need, read, write

BUILD = Path(COMMAND).parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
PAGES += [ROOT / folder / "README.md" for folder in ("bench", "datasets")]

MARKS = {"needs-checkout", "needs-cluster", "needs-minutes", "needs-network", "output"}
NOT_PROGRAMS = {"", "text", "json", "meson", "mermaid", "math", "bibtex"}
FENCE = re.compile(r"^( *)```(.*)\n((?:.*\n)*?)\1```$", re.MULTILINE)

ENVIRONMENT = {
    **os.environ,
    "PATH": f"{BUILD}:{os.environ['PATH']}",
    "PKG_CONFIG_PATH": str(BUILD / "meson-uninstalled"),
    "LD_LIBRARY_PATH": f"{BUILD}/src:{os.environ.get('LD_LIBRARY_PATH', BUILD / 'src')}",
}
COMPILE_AND_RUN = """
    cc -std=c11 -Wall -Wextra -Werror example.c $(pkg-config --cflags --libs digraphclust) -o a.out
    ./a.out
"""


def examples_in(page):
    text = read(page)
    for match in FENCE.finditer(text):
        language, *marks = match[2].split() or [""]
        code = re.sub(f"^{match[1]}", "", match[3], flags=re.MULTILINE)
        yield text.count("\n", 0, match.start()) + 1, language, marks, code


class Examples(CommandTest):
    def lay_out(self):
        """What a page may take for granted: build/, docs/, a graph, and its species."""
        Path("docs").symlink_to(ROOT / "docs")
        Path("build").mkdir()
        for program in BUILD.glob("digraphclust*"):
            Path("build", program.name).symlink_to(program)
        self.call("generate -k 5 --size 40 --p 0.5 --meta path -o graph.txt")
        write("species.csv", "vertex,name,group\n0,alga,plants\n1,snail,animals\n")

    def execute(self, *command):
        done = subprocess.run(
            command, env=ENVIRONMENT, stdin=subprocess.DEVNULL, capture_output=True, timeout=200
        )
        self.assertEqual(done.returncode, 0, done.stderr.decode(errors="replace"))
        return (done.stdout + done.stderr).decode(errors="replace").splitlines()

    def run_python(self, script):
        need("scipy")
        for module in re.findall(r"^(?:import|from) (\w+)", script, re.MULTILINE):
            need(module)
        self.execute(sys.executable, "-c", script)

    def run_page(self, page):
        self.lay_out()
        script = ""  # a page's Python examples share their variables, so they run as one, last
        printed = []
        for line, language, marks, code in examples_in(page):
            with self.subTest(f"{page.relative_to(ROOT)}:{line}"):
                self.assertLessEqual(set(marks), MARKS)
                self.assertIn(language, NOT_PROGRAMS | {"sh", "c", "python"})
                if language == "sh":
                    mode = "-n" if marks else "-eu"
                    printed = self.execute("bash", mode, "-o", "pipefail", "-c", code)
                elif "output" in marks:
                    for expected in code.splitlines():
                        self.assertIn(expected, printed)
                elif language == "c" and not marks:
                    write("example.c", code)
                    self.execute("bash", "-ec", COMPILE_AND_RUN)
                elif language == "python" and not marks:
                    script += "\n" * (line - script.count("\n")) + code
        if script:
            self.run_python(script)

    def test_the_files_that_the_pages_name_exist(self):
        for page in filter(Path.exists, PAGES):
            text = FENCE.sub("", read(page))
            links = re.findall(r"\]\((?!https?:)([^)#]+)", text)
            paths = re.findall(r"`((?:src|include|tests|bench)/[\w/.]+)`", text)
            named = [page.parent / link for link in links] + [ROOT / path for path in paths]
            self.assertEqual([str(path) for path in named if not path.exists()], [], page.name)


for page in filter(Path.exists, PAGES):
    name = re.sub(r"\W", "_", str(page.relative_to(ROOT)))
    setattr(Examples, f"test_{name}", lambda self, page=page: self.run_page(page))
