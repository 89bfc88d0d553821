"""The manual page, the completions and docs/command.md, against --help."""

import re
import shutil
import subprocess
from pathlib import Path

from harness import COMMAND, ROOT, CommandTest, read, write

MADE = Path(COMMAND).parent / "src/cli/manual"


class Manual(CommandTest):
    def tool(self, name, *arguments):
        if not shutil.which(name):
            self.skipTest(f"{name} is not installed")
        done = subprocess.run([name, *arguments], capture_output=True, text=True, check=True)
        self.assertEqual(done.stderr, "")
        return done.stdout

    def options(self):
        commands = re.findall(r"^  ([a-z]+)  ", self.call("--help").stdout, re.MULTILINE)
        text = "".join(self.call(f"{command} --help").stdout for command in commands)
        options = set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", text, re.MULTILINE)) - {"--help"}
        self.assertGreater(len(options), 40)
        return options

    def test_the_manual_page_has_every_option(self):
        page = self.tool("groff", "-man", "-ww", "-Tascii", "-P-cbou", MADE / "digraphclust.1")
        self.assertLessEqual(self.options(), set(re.findall(r"--[\w-]+", page)))

    def test_bash_completes_commands_options_values_and_files(self):
        write("graph.txt", "")
        for words, expected in [
            ("clu", ["cluster"]),
            ("cluster --me", ["--method", "--meta", "--memberships"]),
            ("cluster --objective de", ["delta", "delta-p"]),
            ("cluster --objective = f", ["fit"]),
            ("cluster -k a", ["auto"]),
            ("cluster --seed g", []),
            ("score --truth g", ["graph.txt"]),
            ("info g", ["graph.txt"]),
        ]:
            script = f"""source "$1"; COMP_WORDS=(digraphclust {words})
                COMP_CWORD={len(words.split())}; _digraphclust; echo "${{COMPREPLY[@]}}" """
            found = self.tool("bash", "-c", script, "bash", MADE / "digraphclust")
            self.assertEqual(found.split(), expected, words)

    def test_zsh_is_given_a_specification_for_each_option(self):
        script = """_arguments() { print -rl -- "$@" }
            words=(digraphclust info x); CURRENT=3; source $1"""
        lines = self.tool("zsh", "-fc", script, "zsh", MADE / "_digraphclust").splitlines()
        self.assertIn("--encoding=[the text's encoding, as iconv names it]:NAME: ", lines)
        self.assertTrue(any(line.endswith(":MODE:(keep net drop margin)") for line in lines))

    def test_fish_accepts_its_completions(self):
        script = 'source $argv[1]; complete -C "digraphclust cluster --objective de"'
        found = self.tool("fish", "--no-config", "-c", script, MADE / "digraphclust.fish")
        self.assertEqual(re.findall(r"^\S+", found, re.MULTILINE), ["delta", "delta-p"])

    def test_the_page_on_the_command_names_only_real_options(self):
        page = read(ROOT / "docs/command.md")
        self.assertLessEqual(set(re.findall(r"--\w[\w-]*", page)) - {"--help"}, self.options())
