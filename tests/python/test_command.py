"""The command that pip installs: the native one's behaviour, and the files of PyArrow too."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from harness import CommandTest, need, parse_json, read, write
from spinning import check_spinning

PIPS = [sys.executable, "-m", "digraphclust_command"]
CLUSTER = "-k 3 --restarts 1 --deterministic --quiet"


class PipsCommand(CommandTest):
    def pips(self, line, status=0, program=PIPS):
        done = subprocess.run(
            [*program, *line.split()], capture_output=True, encoding="utf-8", timeout=200
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def plant_table(self):
        self.call("generate -k 3 --size 40 --p 0.4 --meta path -o g.csv --truth truth.tsv")
        table = need("pyarrow.csv").read_csv("g.csv")
        need("pyarrow.parquet").write_table(table, "g.parquet")
        return table

    def test_it_answers_as_the_native_command_does(self):
        self.plant()
        write("bad.txt", "a b 1\nb c x\n")
        name = os.fsdecode(b"\xff.txt")
        Path(name).symlink_to("graph.txt")
        for status, line in [
            (0, f"cluster graph.txt {CLUSTER}"),
            (0, f"cluster {name} {CLUSTER}"),
            (0, "--help"),
            (1, "info bad.txt"),
            (1, "info absent"),
            (2, "cluster graph.txt"),
        ]:
            ours, native = self.pips(line, status), self.call(line, status=status)
            self.assertEqual((ours.stdout, ours.stderr), (native.stdout, native.stderr))

    def test_a_text_file_needs_no_numpy(self):
        self.plant()
        done = self.pips("info graph.txt", program=[sys.executable, "-v", *PIPS[1:]])
        self.assertIn("digraphclust_command._program", done.stderr)
        self.assertNotIn("import 'numpy'", done.stderr)

    def test_idle_threads_spin_briefly(self):
        check_spinning(self, *PIPS, "--version")

    def test_an_interrupt_ends_a_command_that_does_not_catch_it(self):
        os.mkfifo("pipe")
        with (
            subprocess.Popen(
                [*PIPS, "info", "pipe"],
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            ) as process,
            Path("pipe").open("w"),
        ):
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(60), -signal.SIGINT)

    def test_arrow_files_give_what_their_csv_does(self):
        table = self.plant_table()
        pa = need("pyarrow")
        for name, opener in ("g.feather", pa.ipc.new_file), ("g.arrows", pa.ipc.new_stream):
            with opener(name, table.schema) as file:
                file.write(table)
        # As Spark writes it, with the sources in the folders' names.
        pa.parquet.write_to_dataset(
            table, "parts", table.column_names[:1], basename_template="part-0000{i}.parquet"
        )
        labels = self.call(f"cluster g.csv {CLUSTER}").stdout
        for name in "g.parquet", "g.feather", "g.arrows", "parts":
            done = self.pips(f"cluster {name} {CLUSTER}")
            self.assertEqual((done.stdout, done.stderr), (labels, ""), name)

    def test_the_other_commands_and_the_options_reach_parquet(self):
        source, target = self.plant_table().column_names[:2]
        turned = f"--columns {target},{source} --reciprocal margin"
        self.call(f"convert g.csv native.mtx {turned}")
        self.pips(f"convert g.parquet ours.dgc {turned}")
        self.call("convert ours.dgc ours.mtx")
        self.assertEqual(read("ours.mtx"), read("native.mtx"))
        ours = parse_json(self.pips("score g.parquet truth.tsv").stdout)
        self.assertEqual(
            ours["flow"], parse_json(self.call("score g.csv truth.tsv").stdout)["flow"]
        )

    def test_what_cannot_be_read_is_one_error(self):
        self.plant_table()
        whole = Path("g.parquet").read_bytes()
        Path("cut.parquet").write_bytes(whole[:-20])
        Path("holed.parquet").write_bytes(whole[:8] + bytes(200) + whole[208:])
        Path("job/_temporary").mkdir(parents=True)
        Path("job/part-00000.parquet").write_bytes(whole)
        for status, line, part in [
            (1, "info cut.parquet", "cut.parquet"),
            (1, "info holed.parquet", "Arrow stream failed"),
            (1, "info job", "has not finished"),
            (1, "info g.parquet --columns a,b", "column"),
            (2, "info g.parquet --skip 1", "--skip"),
            (2, "convert g.parquet g.dgc --memory 1G", "--memory"),
        ]:
            said = self.pips(line, status).stderr
            self.assertRegex(said, rf"\Adigraphclust: error: [^\n]*{part}[^\n]*\n\Z")

    def test_without_pyarrow_it_says_what_is_missing(self):
        Path("g.parquet").write_bytes(b"PAR1\x15\0")
        need("numpy")
        script = (
            "import sys, digraphclust_command as c; sys.modules['pyarrow']=None; exit(c.main())"
        )
        done = self.pips("info g.parquet", 1, [sys.executable, "-c", script])
        self.assertIn("with PyArrow installed", done.stderr)
