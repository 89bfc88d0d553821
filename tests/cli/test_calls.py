"""Help, and wrong calls: each is refused with status 2 before any graph is read."""

import re
from pathlib import Path

from harness import TRIANGLE, CommandTest, parse_json, read, write

COMMANDS = ["cluster", "score", "report", "coarsen", "info", "convert", "generate"]


class Help(CommandTest):
    def test_help_leads_with_an_example_that_runs(self):
        write("graph.csv", TRIANGLE.replace(" ", ","))
        self.call("convert graph.csv graph.txt.gz")
        for command in ["generate", "", *COMMANDS]:
            with self.subTest(command):
                lines = self.call(f"{command} --help").stdout.splitlines()
                self.assertEqual(lines[0], "Example:")
                write("species.csv", "0,alga\n")
                self.call(lines[1].replace("digraphclust", "", 1))

    def test_help_wins_over_a_wrong_call(self):
        self.assertEqual(self.call("cluster -k x -h").stdout, self.call("help cluster").stdout)

    def test_no_arguments_is_a_wrong_call_that_shows_the_help(self):
        self.assertEqual(self.call("", status=2).stderr, self.call("--help").stdout)

    def test_version(self):
        self.assertRegex(self.call("--version").stdout, r"\Adigraphclust \d+\.\d+\.\d+\n\Z")

    def test_every_method_and_objective_in_the_help_is_the_librarys_of_that_name(self):
        self.plant()
        text = self.call("cluster --help").stdout
        for key in ["method", "objective"]:
            for name in re.search(rf"--{key} (\S+\|\S+)", text)[1].split("|"):
                done = self.call(f"cluster graph.txt -k 3 --{key} {name} -o out --summary -")
                self.assertEqual(parse_json(done.stdout)[key], name)


class WrongCalls(CommandTest):
    def test_a_mistyped_word_gets_a_suggestion(self):
        for line, meant in [
            ("clsuter absent -k 2", "cluster"),
            ("cluster absent -k 2 --sumary s", "--summary"),
            ("cluster absent -k 2 --iter=3", "--iterations"),
            ("cluster absent -k 2 -seed 3", "--seed"),
            ("cluster absent --k 2", "-k"),
            ("cluster absent -k atuo", "auto"),
            ("cluster absent -k 2 --method CLSZ", "clsz"),
            ("cluster absent -k 2 --objective delta_p", "delta-p"),
            ("cluster absent -k 3 --meta cylce", "cycle"),
            ("info absent --reciprocal margins", "margin"),
        ]:
            with self.subTest(line):
                self.refused(2, line, f"did you mean {meant}?")

    def test_a_wrong_call_names_its_cause(self):
        model = "generate -k 3 --size 9 -o out"
        for line, cause in [
            ("cluster absent", "missing -k"),
            ("cluster -k 2", "missing GRAPH"),
            ("cluster absent other -k 2", "too many: other"),
            ("cluster absent -k", "needs a value"),
            ("cluster absent -o -k 2", "needs a value"),
            *((f"cluster absent -k {k}", f"'{k}'") for k in [1, 0, -1, 2.5, "5x", 2049, 2**32 + 2]),
            ("cluster absent -k 2 --iterations -1", "--iterations"),
            (f"cluster absent -k 2 --iterations {2**32}", "--iterations"),
            (f"cluster absent -k 2 --seed {2**64}", "--seed"),
            ("cluster absent -k 2 --tol nan", "--tol"),
            ("cluster absent -k 2 --tol 2", "--tol"),
            ("cluster absent -k 2 --time-limit 0", "above 0"),
            ("cluster absent -k 2 --deterministic=no", "takes no value"),
            ("cluster absent -k 2 --method paper --objective fit", "--method paper"),
            ("cluster absent -k 2 --method clsz --init other", "--init"),
            ("cluster absent -k auto --init other", "--init"),
            ("cluster absent -k 2 --output=", "empty"),
            ("info absent --seed 1", "option of cluster"),
            ("info absent --header --no-header", "not both"),
            ("info absent --columns a", "--columns"),
            ("info absent --separator ab", "one character"),
            ("score absent", "missing LABELS"),
            ("report absent other", "missing -o"),
            ("convert absent out.dgc --memory lots", "512M"),
            (model, "--p and --edges"),
            (f"{model} --p 0.5 --edges 9", "--p and --edges"),
            (f"{model} --p 1.5", "up to 1"),
            (f"{model} --edges 1e6", "do not fit"),
            (f"{model} --p 1 --gamma 1 --meta path", "--gamma and --meta"),
        ]:
            with self.subTest(line):
                self.refused(2, line, cause)

    def test_an_output_never_overwrites_an_input_or_another_output(self):
        write("graph", TRIANGLE)
        write("labels", "a 0\nb 1\nc 1\n")
        Path("soft").symlink_to("graph")
        Path("dangling").symlink_to("new")
        Path("hard").hardlink_to("graph")
        for line in [
            *(f"cluster graph -k 2 -o {name}" for name in ["graph", "./graph", "soft", "hard"]),
            "cluster graph -k 2 -o new --summary ./new",
            "cluster graph -k 2 -o new --dot dangling",
            "cluster graph -k 2 --init labels -o labels",
            "report graph labels -o labels",
            "convert graph graph",
            "generate -k 2 --size 3 --p 1 -o new --truth new",
        ]:
            with self.subTest(line):
                self.refused(2, line, "would overwrite")
        with Path("graph").open() as graph:
            self.refused(2, "cluster - -k 2 -o graph", "would overwrite", stdin=graph)
        self.refused(2, "cluster graph -k 2 --summary -", "standard output")
        self.refused(2, "score - -", "standard input")
        self.call("cluster graph -k 2 -o /dev/null --summary /dev/null")

    def test_the_forms_of_an_option_mean_the_same(self):
        write("-graph", TRIANGLE)
        for form in ["-k3 -oout", "-k=3 --output=out", "--clusters 3 -o out"]:
            self.call(f"cluster {form} --seed {2**64 - 1} --summary run.json -- -graph")
            summary = parse_json(read("run.json"))
            self.assertEqual((summary["k"], summary["seed"]), (3, 2**64 - 1))
            Path("out").unlink()
