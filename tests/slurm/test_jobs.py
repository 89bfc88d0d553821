"""The jobs of examples/slurm/, on the cluster that run.sh starts."""

import os
import re
import signal
import subprocess
import time
from pathlib import Path

from harness import ROOT, CommandTest, parse_json, parse_labels, read

LONG_RUN = "graph.dgc -k 4 --method paper --iterations 100 --tol 0.01"
ENDED = {"COMPLETED", "FAILED", "TIMEOUT", "CANCELLED", "NODE_FAIL"}


def ask(*words):
    return subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout


def submit(name, options, arguments):
    script = ROOT / "examples/slurm" / name
    return ask("sbatch", "--parsable", *options.split(), script, *arguments.split()).strip()


def fields_of(job):
    return dict(re.findall(r"(\w+)=(\S*)", ask("scontrol", "show", "job", job)))


def wait_until(condition, pause=0.5):
    deadline = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < deadline, [read(path) for path in Path().glob("slurm-*.out")]
        time.sleep(pause)


def tasks_of(job):
    """The processes of a job's steps. run.sh's namespace has no others of this name."""
    found = subprocess.run(["pgrep", "^digraphclust"], stdout=subprocess.PIPE, text=True).stdout
    mark = f"SLURM_JOB_ID={job}\0"
    return [int(pid) for pid in found.split() if mark in read(f"/proc/{pid}/environ")]


class Jobs(CommandTest):
    def setUp(self):
        super().setUp()
        self.plant(3, 1000, "--edges 60000 --meta path --eta 0.95")
        self.call("convert graph.txt graph.dgc")

    def outlast_the_time_limit(self, job, tasks):
        """Halts the run after a checkpoint. Slurm sends SIGCONT just before its warning."""
        wait_until(Path("run.checkpoint").exists, pause=0.01)
        pids = tasks_of(job)
        self.assertEqual(len(pids), tasks)
        for pid in pids:
            os.kill(pid, signal.SIGSTOP)

    def finish(self, job, status=0):
        wait_until(lambda: fields_of(job)["JobState"] in ENDED)
        log = read(f"slurm-{job}.out")
        self.assertEqual(fields_of(job)["ExitCode"], f"{status}:0", log)
        return log

    def outputs(self):
        return read("labels.tsv"), parse_json(read("run.json"))["iterations"]

    def test_the_single_job_is_warned_and_requeued_and_resumes(self):
        self.call(f"cluster {LONG_RUN} --deterministic -o labels.tsv --summary run.json")
        whole = self.outputs()
        Path("labels.tsv").unlink()
        job = submit("single.sh", "--time=3", LONG_RUN)
        self.outlast_the_time_limit(job, 1)
        log = self.finish(job)
        self.assertEqual(fields_of(job)["Restarts"], "1")
        self.assertRegex(log, r"(?s)exit code 75.*resuming")
        self.assertEqual(self.outputs(), whole)

    def test_the_array_tries_each_k(self):
        job = submit("array.sh", "--array=2-4", "graph.dgc --truth truth.tsv")
        for k in 2, 3, 4:
            self.finish(f"{job}_{k}")
            self.assertEqual(set(parse_labels(read(f"k{k}.tsv")).values()), set(range(k)))
        self.assertLess(parse_json(read("k3.json"))["error"], 0.01)

    def test_the_mpi_job_is_warned_and_resumes(self):
        two_ranks = "--nodes=1 --ntasks-per-node=2 --cpus-per-task=1"
        self.finish(submit("mpi.sh", two_ranks, LONG_RUN))
        whole = self.outputs()
        for name in "labels.tsv", "run.checkpoint":
            Path(name).unlink()
        job = submit("mpi.sh", f"{two_ranks} --time=6", LONG_RUN)
        self.outlast_the_time_limit(job, 2)
        self.assertIn("2 ranks", self.finish(job, 75))
        log = self.finish(submit("mpi.sh", two_ranks, LONG_RUN))
        self.assertEqual(log.count("resuming"), 1, log)
        self.assertEqual(self.outputs(), whole)
