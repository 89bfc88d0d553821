"""The command under a scheduler: kills, limits on memory, and changing thread counts."""

import os
import random
import re
import resource
import subprocess
import time
from pathlib import Path

from harness import COMMAND, CommandTest, parse_json, read, write
from spinning import check_spinning

MIB = 1 << 20
OUTPUTS = "-o labels.tsv --summary run.json --embedding points.tsv --dot meta.dot"


def outputs():
    summary = parse_json(read("run.json"))
    del summary["seconds"], summary["threads"]
    return summary, read("labels.tsv"), read("points.tsv"), read("meta.dot")


def limited(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


class SharedCores(CommandTest):
    def test_idle_threads_spin_briefly_unless_the_user_says_otherwise(self):
        check_spinning(self, COMMAND, "--version")


class Checkpoints(CommandTest):
    def test_kills_at_random_moments_change_no_byte(self):
        self.plant(4, 100, "--p 0.1 --eta 0.7")
        line = f"cluster graph.txt -k 4 --method paper --iterations 80 {OUTPUTS}"
        began = time.monotonic()
        self.call(line)
        iteration = (time.monotonic() - began) / 80
        whole = outputs()

        moments = random.Random(1)
        resumed = 0
        for _ in range(12):
            words = [COMMAND, *line.split(), "--checkpoint", "run.checkpoint"]
            with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
                for said in process.stderr:
                    self.assertNotIn("error", said)
                    resumed += "resuming" in said
                    if said.startswith("iteration"):
                        break
                time.sleep(moments.uniform(0, 4 * iteration))
                process.kill()
        self.assertEqual(resumed, 11)
        self.call(line, "--checkpoint", "run.checkpoint")
        self.assertEqual(outputs(), whole)

    def test_outputs_and_the_time_limit_are_not_settings(self):
        self.plant()
        line = "cluster graph.txt -k 3 --checkpoint run.checkpoint"
        self.call(f"{line} --time-limit 1e-6", status=75)
        first = self.call(line)
        self.call("convert graph.txt graph.dgc")
        again = self.call(f"{line.replace('.txt', '.dgc')} {OUTPUTS} --time-limit 1000")
        self.assertIn("resuming from run.checkpoint", again.stderr)
        self.assertEqual(read("labels.tsv"), first.stdout)
        self.refused(1, f"{line} --seed 1", "run.checkpoint", "--seed was 0, and is now 1")

    def test_a_place_that_cannot_hold_one_is_refused(self):
        self.plant()
        line = "cluster graph.txt -k 3 -o labels.tsv --checkpoint"
        self.refused(1, f"{line} truth.tsv", "truth.tsv is not a checkpoint")
        self.refused(1, f"{line} nowhere/run.checkpoint", "nowhere/run.checkpoint")
        self.refused(2, f"{line} graph.txt", "would overwrite")
        self.refused(2, f"{line} labels.tsv", "would overwrite")
        self.refused(2, f"{line} -", "regular file")
        self.refused(2, f"{line} /dev/null", "regular file")

    def test_a_full_disk_leaves_the_last_checkpoint(self):
        self.plant()
        line = "cluster graph.txt -k 3 --method paper"
        saving = f"{line} --checkpoint run.checkpoint"
        failed = self.call(saving, status=1, preexec_fn=limited(resource.RLIMIT_FSIZE, 3000))
        self.assertIn("cannot write run.checkpoint", failed.stderr)
        resumed = self.call(saving)
        self.assertIn("resuming", resumed.stderr)
        self.assertEqual(resumed.stdout, self.call(line).stdout)


class Resources(CommandTest):
    def test_deterministic_gives_the_same_bytes_where_blas_has_threads(self):
        self.plant(3, 4000, "--edges 60000 --meta cycle --eta 0.9")
        for method in ["refined", "paper"]:
            seen = []
            for threads in [1, 2, 3]:
                self.call(
                    f"cluster graph.txt -k 3 --method {method} --iterations 1 --restarts 1 "
                    f"--tol 0.05 --deterministic --threads {threads} {OUTPUTS}"
                )
                seen.append(outputs())
            self.assertTrue(seen[0] == seen[1] == seen[2], method)

    def test_blas_keeps_to_the_threads_given_and_not_to_openmps_default(self):
        self.plant(3, 8000, "--edges 120000 --meta cycle --eta 0.9")
        showing = {"OMP_DISPLAY_AFFINITY": "true", "OMP_AFFINITY_FORMAT": "team of %N"}
        for threads in [1, 2]:
            done = self.call(
                f"cluster graph.txt -k 3 --method clsz --tol 1e-9 --threads {threads} -o out",
                env=os.environ | showing | {"OMP_NUM_THREADS": "3"},
            )
            teams = re.findall(r"team of (\d+)", done.stdout + done.stderr)
            self.assertEqual(max(map(int, teams), default=1), threads)

    def test_threads_follow_openmp_and_then_slurm(self):
        self.plant()
        bare = {k: v for k, v in os.environ.items() if not k.startswith(("OMP_NUM", "SLURM"))}

        def threads(**more):
            self.call("cluster graph.txt -k 3 --summary run.json", env={**bare, **more})
            return parse_json(read("run.json"))["threads"]

        self.assertEqual(threads(OMP_NUM_THREADS="1"), 1)
        self.assertEqual(threads(SLURM_CPUS_PER_TASK="1"), 1)
        self.assertEqual(threads(SLURM_CPUS_PER_TASK="1", OMP_NUM_THREADS="2"), min(threads(), 2))

    def test_info_estimates_the_memory(self):
        self.plant(3, 4000, "--edges 60000")

        def estimate(more):
            return parse_json(self.call(f"info graph.txt {more}").stdout).get("memory_bytes")

        self.assertIsNone(estimate(""))
        self.assertLess(estimate("-k 3"), estimate("-k 100 --method clsz"))
        self.assertLess(estimate("-k 100 --method clsz"), estimate("-k 100 --method paper"))
        self.refused(2, "info graph.txt --method clsz", "needs -k")

    def skip_under_a_sanitizer(self):
        if b"__asan_init" in Path(COMMAND).read_bytes():
            self.skipTest("AddressSanitizer needs terabytes of address space")

    def test_a_job_too_large_is_refused_at_the_start(self):
        self.skip_under_a_sanitizer()
        self.plant(3, 20000, "--edges 200000")
        for kind, name in [(resource.RLIMIT_AS, "ulimit -v"), (resource.RLIMIT_DATA, "ulimit -d")]:
            self.refused(
                1,
                "cluster graph.txt -k 1000 --method paper -o labels.tsv",
                "this run needs about",
                f"({name}) is 1000 MiB",
                preexec_fn=limited(kind, 1000 * MIB),
                env={**os.environ, "OMP_NUM_THREADS": "2"},
            )

    def test_a_graph_too_large_is_refused_before_it_is_loaded(self):
        self.skip_under_a_sanitizer()
        write(
            "wide.mtx", "%%MatrixMarket matrix coordinate pattern general\n2000000 2000000 1\n1 2\n"
        )
        self.call("convert wide.mtx wide.dgc")
        self.refused(
            1,
            "cluster wide.dgc -k 2",
            "the graph alone needs about",
            preexec_fn=limited(resource.RLIMIT_DATA, 160 * MIB),
            env={**os.environ, "OMP_NUM_THREADS": "1"},
        )

    def test_no_limit_on_the_address_space_makes_it_hang_or_abort(self):
        self.skip_under_a_sanitizer()
        if os.environ.get("DIGRAPHCLUST_PLATFORM") == "posix":
            self.skipTest("only Linux says how much address space is in use")
        self.plant(3, 4000, "--edges 60000 --meta cycle --eta 0.9")
        line = "cluster graph.txt -k 3 --method clsz --threads 4 --quiet -o labels.tsv"
        statuses = set()

        def under(size, line):
            return subprocess.run(
                [COMMAND, *line.split()],
                capture_output=True,
                text=True,
                timeout=100,
                preexec_fn=limited(resource.RLIMIT_AS, size * MIB),
                env={**os.environ, "OMP_NUM_THREADS": "2"},
            )

        for size in [200, *range(330, 1000, 45), 1500]:  # each thread may reserve a malloc arena
            done = under(size, line)
            # Before any of our code runs, the loader may refuse MKL, and a newer OpenBLAS gives up.
            if re.search("failed to map segment|OpenBLAS error: Memory", done.stderr):
                self.assertEqual(under(size, "--version").stderr, done.stderr)
                continue
            statuses.add(done.returncode)
            if done.returncode != 0:
                self.assertRegex(done.stderr, r"\Adigraphclust: error: [^\n]*memory[^\n]*\n\Z")
        self.assertEqual(statuses, {0, 1})
