"""Signals and the time limit."""

import signal
import subprocess
from pathlib import Path

from harness import COMMAND, TRIANGLE, CommandTest, parse_json, parse_labels, read

ENDLESS = "-k 3 --method paper --iterations 1e9 -o labels.tsv --summary run.json --report run.html"


class Stopping(CommandTest):
    def start(self, line):
        process = subprocess.Popen(
            [COMMAND, *line.split()], stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def check_outputs(self):
        self.assertEqual(set(parse_labels(read("labels.tsv")).values()), {0, 1, 2})
        self.assertTrue(parse_json(read("run.json"))["stopped"])
        self.assertIn("stopped early", read("run.html"))
        for name in ["labels.tsv", "run.json", "run.html"]:
            Path(name).unlink()

    def test_a_signal_writes_the_best_so_far(self):
        self.plant()
        for number in [signal.SIGTERM, signal.SIGINT, signal.SIGUSR1]:
            process = self.start(f"cluster graph.txt {ENDLESS}")
            next(line for line in process.stderr if line.startswith("iteration 1/"))
            process.send_signal(number)
            process.send_signal(number)
            self.assertEqual(process.wait(60), 75)
            self.check_outputs()

    def test_the_time_limit_writes_the_best_so_far_however_short_it_is(self):
        self.plant()
        for limit in [1e-6, 0.3]:
            done = self.call(f"cluster graph.txt {ENDLESS} --time-limit {limit}", status=75)
            self.assertIn("time limit", done.stderr)
            self.check_outputs()

    def test_a_stop_says_in_one_line_that_the_labels_are_random(self):
        self.plant()
        done = self.call("cluster graph.txt -k 3 -q -o labels.tsv --time-limit 1e-6", status=75)
        (line,) = done.stderr.splitlines()
        self.assertIn("time limit, before any clustering was found; random labels were", line)

    def test_the_time_limit_counts_the_reading(self):
        process = self.start("cluster - -k 3 -o labels.tsv --time-limit 0.3")
        with self.assertRaises(subprocess.TimeoutExpired):
            process.wait(1.5)
        process.communicate(TRIANGLE, 60)
        self.assertEqual(process.returncode, 75)

    def test_input_that_never_ends_does_not_hold_up_a_stop(self):
        lines = [f"cluster - {ENDLESS}", "convert - out.dgc"]
        signalled = [self.start(line) for line in lines]
        limited = self.start(f"cluster - {ENDLESS} --time-limit 0.1")
        for process in signalled:
            process.stdin.write(TRIANGLE * 100000)  # more than a pipe holds, so it is reading
            process.stdin.flush()
            process.terminate()
        self.assertEqual([process.wait(60) for process in [*signalled, limited]], [75, 75, 75])
        self.assertEqual(self.files(), {})
