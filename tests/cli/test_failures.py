"""Bad input and failed writes: one message, status 1, and old files left as they were."""

import os
import resource
from pathlib import Path

from harness import TRIANGLE, CommandTest, parse_json, read, write

CLUSTER = "cluster graph.txt -k 2 -o labels.tsv --summary run.json"


class BadInput(CommandTest):
    def setUp(self):
        super().setUp()
        write("labels.tsv", "old labels\n")
        write("run.json", "old summary\n")

    def test_a_missing_graph(self):
        self.refused(1, CLUSTER, "graph.txt", "o such file")

    def test_a_bad_graph_is_named_with_its_line_and_value(self):
        for text, parts in [
            ("", []),
            ("# only a comment\n", []),
            ("1 2\n2 3\n4\n3 1\n", ["3"]),
            ("1 2 1\n2 3 1\n3 4 nan\n", ["3", "nan"]),
            ("1 2 1\n2 3 1\n3 4 heavy\n", ["3", "heavy"]),
            ("1 2 1\n2 3 1\n3 4 -7\n", ["3", "-7", "--negative"]),
        ]:
            with self.subTest(text):
                write("graph.txt", text)
                self.refused(1, CLUSTER, "graph.txt", *parts)

    def test_k_above_the_vertices_that_have_an_edge(self):
        write("graph.txt", TRIANGLE + "d d\n")
        self.refused(1, f"{CLUSTER} -k 4", "only 3 vertices")

    def test_a_bad_table_is_refused_before_the_work(self):
        write("graph.txt", TRIANGLE)
        for option in ["--truth", "--init", "--meta", "--dot out --names", "--dot out --groups"]:
            with self.subTest(option):
                self.refused(1, f"{CLUSTER} {option} absent.tsv", "absent.tsv")

    def test_labels_that_leave_a_vertex_out(self):
        write("graph.txt", TRIANGLE)
        write("part.tsv", "a 0\nb 1\n")
        self.refused(1, "score graph.txt part.tsv", "part.tsv")

    def test_a_terminal_is_never_sent_a_control_character(self):
        write("graph.txt", "1 2 1\n2 3 \x1b[2J\x9b\n")
        for name in ["graph.txt", "\x1b[2J\x9b\n"]:
            message = self.call("info", name, status=1).stderr
            self.assertNotRegex(message[:-1], r"[\x00-\x1f\x7f-\x9f]")


class FailedWrites(CommandTest):
    def test_an_unwritable_output_is_refused_before_the_graph_is_read(self):
        Path("folder").mkdir()
        for option in ["-o", "--summary", "--report", "--svg", "--dot", "--embedding"]:
            for path in ["nowhere/out", "folder"]:
                self.refused(1, f"cluster absent -k 2 {option} {path}", path)

    def test_a_closed_pipe_is_an_error_that_spares_the_other_outputs(self):
        self.plant()
        reader, writer = os.pipe()
        os.close(reader)
        for line in ["cluster graph.txt -k 3 -q --summary run.json", "info graph.txt", "--help"]:
            done = self.call(line, status=1, stdout=writer)
            self.assertRegex(done.stderr, "error: .*(pipe|closed)")
        os.close(writer)
        self.assertEqual(parse_json(read("run.json"))["k"], 3)

    def test_a_full_disk(self):
        self.plant()
        self.refused(1, "cluster graph.txt -k 3 -o /dev/full", "/dev/full", "space")

    def test_a_file_size_limit_leaves_the_old_file(self):
        self.plant()
        write("labels.tsv", "old labels\n")

        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        self.refused(1, "cluster graph.txt -k 3 -o labels.tsv", "labels.tsv", preexec_fn=limit)
