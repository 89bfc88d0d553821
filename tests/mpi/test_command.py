"""digraphclust-mpi under mpirun."""

import os
import re
import signal
import subprocess
from pathlib import Path

from harness import COMMAND, TRIANGLE, CommandTest, parse_json, parse_labels, read, write

PROGRAM = f"{COMMAND}-mpi"
MPIRUN = os.environ.get("MPIRUN", "mpirun")


def launch(ranks, line):
    return [MPIRUN, "-n", str(ranks), PROGRAM, *line.split()]


def ranks_under(pid):
    """They are the children of Open MPI's mpirun, and the grandchildren of MPICH's."""
    if Path(f"/proc/{pid}/exe").samefile(PROGRAM):
        return [pid]
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    return [
        rank for path in lists for word in read(path).split() for rank in ranks_under(int(word))
    ]


class Ranks(CommandTest):
    def together(self, ranks, line, status=0, text=""):
        done = subprocess.run(
            launch(ranks, line), input=text, capture_output=True, encoding="utf-8", timeout=200
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def assert_one_error(self, stderr, part):
        errors = re.findall("digraphclust-mpi: error: .*", stderr)
        self.assertEqual(len(errors), 1, stderr)
        self.assertIn(part, errors[0])

    def plant_binary(self):
        self.plant(3, 100, "--p 0.2 --meta path --eta 0.95")
        self.call("convert graph.txt graph.dgc")

    def test_the_outputs_are_those_of_one_process(self):
        self.plant_binary()
        write("names.tsv", "".join(f"{v}\tname {v}\n" for v in range(300)))
        line = (
            "cluster graph.dgc -k 3 --restarts 1 --iterations 1 --truth truth.tsv "
            "--names names.tsv --summary run.json --report run.html --svg run.svg --dot run.dot "
            "--embedding run.tsv --graphml run.graphml"
        )

        def outputs(done):
            summary = parse_json(read("run.json"))
            figures = re.findall(r"<svg.*?</svg>", read("run.html"), re.DOTALL)
            return (
                done.stdout,
                [summary[key] for key in ["flow", "error", "meta_graph"]],
                list(summary),
                next(figure for figure in figures if "heat-map" in figure),
                re.findall(r"name \d+", read("run.html")),
                read("run.svg"),
                read("run.dot"),
                read("run.graphml"),
                len(read("run.tsv").split()),
            )

        alone = outputs(self.call(line))
        for ranks in [1, 2, 3]:
            done = self.together(ranks, line)
            self.assertEqual(outputs(done), alone)
            self.assertEqual(done.stderr.count("iteration 1/1"), 1)
            self.assertNotIn("convert", done.stderr)

    def test_the_hierarchy_and_the_coarse_level_are_those_of_one_process(self):
        self.plant(50, 20, "--edges 30000 --groups 5 --meta path --eta 0.95")
        self.call("convert graph.txt graph.dgc")
        line = (
            "cluster graph.dgc -k 50 --method paper --init truth.tsv --iterations 0 "
            "--summary run.json --report run.html --svg run.svg"
        )

        def outputs():
            page = read("run.html")
            return (
                parse_json(read("run.json"))["linkage"],
                read("run.svg"),
                re.findall("<li>.*?</li>", page),
                re.findall(r'<svg[^>]*"heat-map".*?</svg>', page, re.DOTALL),
            )

        self.call(line)
        alone = outputs()
        self.assertIn("50 clusters, merged into 5 groups", alone[1])
        self.together(2, line)
        self.assertEqual(outputs(), alone)

    def test_trust_pins_and_updates_are_those_of_one_process(self):
        self.plant(3, 300, "--edges 5000 --meta path")
        self.call("convert graph.txt graph.dgc")
        known = [f"{v}\t{(c + 1) % 3}\n" for v, c in parse_labels(read("truth.tsv")).items()]
        write("pins.tsv", "".join(known[:20]))
        write("earlier.tsv", "".join(known[50:]) + "5000\t0\n")
        outputs = "--quiet --restarts 1 --memberships m.tsv --summary run.json"

        def figures(done):
            summary = parse_json(read("run.json"))
            numbers = [
                float(word) for row in read("m.tsv").splitlines()[1:] for word in row.split()[2::2]
            ]
            numbers += [
                summary["expected_error"],
                summary["supported_k"],
                summary["stability"] or 0,
            ]
            numbers += [end for edge in summary["meta_edges"] for end in edge["interval"]]
            return parse_labels(done.stdout), numbers

        for options in ["-k 3 --stability 2", "-k 3 --pin pins.tsv", "--update earlier.tsv"]:
            line = f"cluster graph.dgc {options} {outputs}"
            labels, numbers = figures(self.call(line))
            shared_labels, shared_numbers = figures(self.together(2, line))
            self.assertEqual(shared_labels, labels, options)
            gaps = [abs(a - b) for a, b in zip(numbers, shared_numbers, strict=True)]
            self.assertLess(max(gaps), 0.02, options)
        stray = self.together(2, "cluster graph.dgc -k 3 --pin earlier.tsv", status=1)
        self.assert_one_error(stray.stderr, "not a vertex")

    def test_text_is_accepted_with_a_note(self):
        self.plant_binary()
        options = "-k 3 --method paper --iterations 2 --reciprocal margin"
        text = self.together(2, f"cluster graph.txt {options}")
        self.assertEqual(text.stderr.count("digraphclust convert"), 1)
        self.assertEqual(text.stdout, self.together(2, f"cluster graph.dgc {options}").stdout)
        piped = self.together(4, "cluster - -k 3 --restarts 1", text=TRIANGLE + "d d\n")
        self.assertEqual(sorted(parse_labels(piped.stdout).values()), [-1, 0, 1, 2])

    def test_an_error_ends_all_ranks_with_one_message(self):
        self.plant_binary()
        data = bytearray(Path("graph.dgc").read_bytes())
        data[len(data) // 2] ^= 1
        Path("broken.dgc").write_bytes(data)
        for status, line, part in [
            (2, "cluster graph.dgc -k 3 --method trophic", "refined, paper and clsz"),
            (2, "info graph.dgc", "only clusters"),
            (1, "cluster broken.dgc -k 3", "broken.dgc is damaged"),
            (1, "cluster graph.dgc -k 3 --method clsz -o /dev/full", "No space left"),
        ]:
            self.assert_one_error(self.together(2, line, status).stderr, part)

    def test_a_file_that_only_rank_0_can_see_is_named(self):
        self.plant_binary()
        Path("elsewhere").mkdir()
        Path("elsewhere/graph.dgc").symlink_to("../graph.dgc")
        words = launch(1, "cluster graph.dgc -k 3 --init truth.tsv")
        words += [":", "-wdir", str(Path("elsewhere").resolve()), *words[1:]]
        done = subprocess.run(words, capture_output=True, text=True, timeout=200)
        self.assertEqual(done.returncode, 1)
        self.assert_one_error(done.stderr, "truth.tsv")

    def interrupt(self, line, number, launcher=False):
        """Signals only the last rank, or mpirun, as soon as an iteration is done."""
        with subprocess.Popen(launch(2, line), stderr=subprocess.PIPE, text=True) as process:
            self.addCleanup(process.terminate)
            next(said for said in process.stderr if re.match("iteration [1-9]", said))
            os.kill(process.pid if launcher else max(ranks_under(process.pid)), number)
            process.communicate(timeout=200)
        return process.returncode

    def test_mpirun_passes_on_a_warning_and_the_status(self):
        self.plant_binary()
        line = "cluster graph.dgc -k 4 --method paper --iterations 1000 --tol 0.01 -o labels.tsv"
        self.assertEqual(self.interrupt(line, signal.SIGUSR1, launcher=True), 75)
        self.assertEqual(set(parse_labels(read("labels.tsv")).values()), {0, 1, 2, 3})

    def test_a_signal_to_one_rank_stops_all_and_a_kill_loses_nothing(self):
        self.plant_binary()
        line = "cluster graph.dgc -k 4 --method paper --iterations 60 --tol 0.01 -o labels.tsv"
        saving = f"{line} --checkpoint run.checkpoint"
        self.assertEqual(self.interrupt(saving, signal.SIGUSR1), 75)
        self.assertEqual(set(parse_labels(read("labels.tsv")).values()), {0, 1, 2, 3})
        self.assertNotEqual(self.interrupt(saving, signal.SIGKILL), 0)

        def ending(line):
            self.together(2, f"{line} --summary run.json")
            return read("labels.tsv"), parse_json(read("run.json"))["iterations"]

        whole = ending(line)
        self.assertEqual(ending(saving), whole)
        self.assertIn("resuming", self.call(saving).stderr)
        self.assertEqual(read("labels.tsv"), whole[0])
