"""The library names options as C sets them, and the command spells them as its flags."""

import re
import unittest

from harness import ROOT, TRIANGLE, CommandTest, write

TOKEN = re.compile(r"""/\*.*?\*/|'(?:\\.|[^'\\])'|((?:"(?:\\.|[^"\\\n])*"\s*)+)""", re.DOTALL)
FLAG = re.compile(r"(?<![\w-])(--[a-z]{2}|-[koq]\b)")


def library_strings():
    for path in sorted(ROOT.glob("src/*/**/*.[ch]")):
        if path.relative_to(ROOT).parts[1] not in ("cli", "python"):
            for literals in filter(None, TOKEN.findall(path.read_text(encoding="utf-8"))):
                parts = re.findall(r'"((?:\\.|[^"\\])*)"', literals)
                yield path.name, "".join(parts).replace('\\"', '"')


def mentions():
    return {
        found
        for _, text in library_strings()
        for found in re.findall(r"`([a-z_.]+(?: = [^`]+)?)`", text)
    }


class Library(unittest.TestCase):
    def test_no_flag_is_named(self):
        self.assertEqual([each for each in library_strings() if FLAG.search(each[1])], [])

    def test_each_option_that_is_named_is_in_the_public_headers(self):
        headers = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("include/*/*.h"))
        self.assertIn("weights = DGC_WEIGHTS_IGNORE", mentions())
        for mention in mentions():
            field, _, value = mention.partition(" = ")
            for name in field.split("."):
                self.assertTrue(re.search(rf"[ *]{name};", headers), mention)
            if value.startswith("DGC_"):
                self.assertTrue(re.search(rf"\b{value}\b", headers), mention)


class Command(CommandTest):
    def test_each_option_that_the_library_names_has_a_flag(self):
        for mention in mentions():
            message = self.call("info", f"`{mention}`", status=1).stderr
            self.assertRegex(message, r"cannot read -[^`A-Z]+: No such", mention)

    def test_values_are_spelled_as_a_shell_takes_them(self):
        for text, advice in [
            ("a b 1,234\n", "pass --decimal comma or --decimal point"),
            ("a b -1\n", "--negative drop leaves"),
            ("x,y,z\na,b,2\n", "or pass --header to take"),
            ("a b\n" * 600 + "#c d\ne #f\n", "pass --comments none or --comments '#%'"),
        ]:
            write("graph.txt", text)
            self.refused(1, "info graph.txt", advice)
        write("graph.txt", TRIANGLE)
        self.refused(
            2, "cluster graph.txt -k auto --method paper", "-k auto needs --method refined"
        )

    def test_other_text_in_backticks_stays(self):
        self.refused(2, "info graph.txt --encoding `none`", '--encoding "`none`"', "`iconv -l`")
