"""What the commands write when all goes well."""

import contextlib
import os
import pty
import re
from collections import Counter
from pathlib import Path

from harness import TRIANGLE, CommandTest, parse_json, parse_labels, read, write

SCORE_KEYS = {"version", "vertices", "edges", "k", "delta", "delta_p", "fit", "imbalance"}
SCORE_KEYS |= {"sizes", "volumes", "flow", "meta_graph", "linkage"}
SCORE_KEYS |= {"evidence", "expected_error", "supported_k", "meta_edges"}
RUN_KEYS = SCORE_KEYS | {"method", "objective", "seed", "best_iteration", "seconds", "iterations"}
RUN_KEYS |= {"objective_value", "stopped", "threads", "stability"}
TRUTH_KEYS = {"error", "ari", "nmi"}


def edges_of(name):
    return [tuple(line.split()) for line in read(name).splitlines() if line[0].isdigit()]


class Cluster(CommandTest):
    def test_the_same_clusters_get_the_same_numbers_from_any_seed(self):
        self.plant(5, 40, "--p 0.4 --gamma 0")
        labels = {self.call(f"cluster graph.txt -k 5 --seed {seed}").stdout for seed in range(4)}
        self.assertEqual(len(labels), 1)

    def test_the_summary_has_its_keys_and_agrees_with_the_labels(self):
        self.plant()
        done = self.call("cluster graph.txt -k 3 --method paper --iterations 4 --summary run.json")
        labels, summary = parse_labels(done.stdout), parse_json(read("run.json"))
        flow = Counter((labels[u], labels[v]) for u, v in edges_of("graph.txt"))
        pairs = [(i, j) for i in range(3) for j in range(3)]
        self.assertEqual(set(summary), RUN_KEYS)
        self.assertEqual(summary["sizes"], [list(labels.values()).count(c) for c in range(3)])
        self.assertEqual(sum(summary["flow"], []), [flow[pair] for pair in pairs])
        self.assertEqual(
            summary["meta_graph"], [[i, j] for i, j in pairs if flow[i, j] > flow[j, i]]
        )
        self.assertEqual(len(summary["iterations"]), 4)
        for record in summary["iterations"]:
            self.assertEqual(set(record), {"delta", "delta_p", "fit", "eigenvalues", "products"})
        best = summary["iterations"][summary["best_iteration"] - 1]
        self.assertAlmostEqual(best["delta"], summary["delta"])

    def test_score_gives_what_the_run_did(self):
        self.plant()
        self.call("cluster graph.txt -k 3 --truth truth.tsv -o labels.csv --summary run.json")
        run = parse_json(read("run.json"))
        score = parse_json(self.call("score graph.txt labels.csv --truth truth.tsv").stdout)
        self.assertEqual(set(score), SCORE_KEYS | TRUTH_KEYS)
        self.assertEqual(score, {key: run[key] for key in score})
        self.assertEqual((run["error"], run["meta_graph"]), (0, [[0, 1], [1, 2]]))

    def test_a_vertex_with_no_edge_is_minus_one_and_outside_the_error(self):
        write("truth.tsv", "a 0\nb 1\nc 2\nd 0\n")
        line = "cluster - -k 3 --truth truth.tsv --summary run.json"
        self.assertEqual(parse_labels(self.call(line, input=TRIANGLE + "d d\n").stdout)["d"], -1)
        self.assertEqual(parse_json(read("run.json"))["error"], 0)

    def test_a_choice_of_k_is_in_the_summary(self):
        self.plant()
        self.call("cluster graph.txt -k auto --max-k 6 -o out --summary run.json --report out.html")
        summary = parse_json(read("run.json"))
        self.assertEqual(set(summary), RUN_KEYS | {"degrees", "k_trials", "structure_found"})
        best = min(summary["k_trials"], key=lambda trial: trial["description_length"])
        self.assertEqual((summary["k"], best["k"], summary["structure_found"]), (3, 3, True))
        self.assertIn('class="choice-of-k"', read("out.html"))

    def test_a_meta_graph_file_is_planted_and_fitted(self):
        write("star.txt", "0 1\n0 2\n0 3\n")
        self.plant(4, more="--p 0.5 --meta star.txt")
        done = self.call("cluster graph.txt -k 4 --meta star.txt -o out --summary -")
        self.assertEqual(parse_json(done.stdout)["meta_graph"], [[0, 1], [0, 2], [0, 3]])

    def test_a_run_starts_from_the_labels_given(self):
        self.plant()
        line = "cluster graph.txt -k 3 --method paper --iterations 0 --init truth.tsv"
        self.assertEqual(self.call(line).stdout, read("truth.tsv"))

    def test_the_embedding_has_a_row_a_vertex(self):
        self.plant()
        done = self.call("cluster graph.txt -k 3 --method clsz --embedding points.tsv")
        header, *rows = [line.split("\t") for line in read("points.tsv").splitlines()]
        self.assertEqual(header, ["vertex", "x1", "x2"])
        self.assertEqual([row[0] for row in rows], list(parse_labels(done.stdout)))
        self.assertGreater(len({float(row[1]) for row in rows}), 100)

    def test_weights_too_large_to_sum_are_scaled_down_with_a_warning(self):
        write("graph.txt", "a c 1e308\na d 1e308\nb c 1e308\nb d 1e308\n")
        write("labels.tsv", "a 0\nb 0\nc 1\nd 1\n")
        done = self.call("score -q graph.txt labels.tsv")
        self.assertIn("all are divided by 16", done.stderr)
        score = parse_json(done.stdout)
        self.assertEqual((score["flow"], score["delta"]), ([[0, 1e308 / 4], [0, 0]], 0))
        self.assertEqual(parse_json(self.call("info graph.txt").stdout)["weight"], 1e308 / 4)

    def test_the_papers_method_on_three_million_edges_warns_of_its_giant_cluster(self):
        line = "cluster -k 5 --method paper --iterations 1 --tol 0.1 --kmeans-starts 1"
        line += " -o labels.tsv --summary run.json"
        done = self.call(line, self.real_data("cnr-2000.txt.gz"))
        self.assertRegex(done.stderr, r"iteration 1/1 .*\n(.*\n)*.*warning: .*volume")
        self.assertEqual(len(parse_labels(read("labels.tsv"))), 325557)


class StandardError(CommandTest):
    def test_a_log_gets_plain_lines_with_sizes_beside_each_delta(self):
        self.plant()
        log = self.call("cluster graph.txt -k 3 --method paper --iterations 3").stderr
        self.assertNotRegex(log, r"[\r\x1b]")
        self.assertEqual(len(re.findall(r"iteration \d/3 .*delta .*sizes( \d+){3}\n", log)), 4)

    def test_a_terminal_gets_a_bar(self):
        self.plant()
        screen, terminal = pty.openpty()
        line = "cluster graph.txt -k 3 --method paper --iterations 3"
        self.call(line, stderr=terminal, env={**os.environ, "TERM": "xterm"})
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):
            while chunk := os.read(screen, 4096):
                shown += chunk
        os.close(screen)
        self.assertRegex(shown, rb"\r\x1b\[K\[#{16}\] 3/3 [^\n]*sizes[^\n]*delta[^\n]*\r\x1b\[K")

    def test_the_result_gives_sizes_and_the_share_that_follows_each_meta_edge(self):
        write("graph.txt", "a b 3\nb a 1\n")
        log = self.call("cluster graph.txt -k 2").stderr
        self.assertRegex(log, r"\n +0 +1 +50.0% +50.0%\n +1 +1 +50.0% +50.0%\n")
        self.assertRegex(log, r"\n +0 -> 1 +3 +75.0% +[\d.]+ to +[\d.]+% +in doubt\n")
        self.assertNotIn("--reciprocal net", log)

    def test_a_mostly_reciprocal_graph_points_to_the_net_flow(self):
        write("graph.txt", "a b 3\nb a 2\n")
        self.assertIn("--reciprocal net", self.call("cluster graph.txt -k 2").stderr)
        log = self.call("cluster graph.txt -k 2 --reciprocal net").stderr
        self.assertNotIn("--reciprocal net", log)

    def test_quiet_says_nothing(self):
        self.plant()
        self.assertEqual(self.call("cluster graph.txt -k 3 --quiet").stderr, "")


class OtherCommands(CommandTest):
    def test_info_counts_what_was_merged_and_dropped(self):
        write("graph.txt", "a b 1\na b 2\nb a 1\nc c 1\nb d 0\nd a -2\n")
        info = parse_json(self.call("info graph.txt --negative drop").stdout)
        expected = {"vertices": 4, "edges": 2, "weight": 4, "isolated": 2, "reciprocated": 0.5}
        expected |= {"listed": 6, "loops": 1, "zero_weights": 1, "negative_weights": 1}
        expected |= {"repeats": 1, "reciprocal_pairs": 1, "format": "edges"}
        self.assertEqual({key: info[key] for key in expected}, expected)

    def test_each_reading_option_reaches_the_reader(self):
        for data, options, weight in [
            (b"a b 3\nb a 1\n", "--reciprocal margin", 0.5),
            (b"a b 3\nb a 1\n", "--weights ignore", 2),
            (b"a b -3\n", "--negative flip", 3),
            (b"5 a b\n", "--columns 2,3,1", 5),
            (b"a b\nc d\n", "--header", 1),
            (b"source target\nc d\n", "--no-header", 2),
            (b"a|b|4\n", "--separator |", 4),
            (b"a;b;1,250\n", "--decimal comma", 1.25),
            (b"#a b\nc d\n", "--comments none", 2),
            (b"a b\nc d\ne f\n", "--skip 2", 1),
            (b"\xa4 \xa6\n", "--encoding ISO-8859-15", 1),
            (b"0 2\n3 0\n", "--format dense", 5),
        ]:
            with self.subTest(options):
                Path("graph").write_bytes(data)
                info = parse_json(self.call(f"info graph {options}").stdout)
                self.assertEqual(info["weight"], weight)

    def test_a_converted_graph_gives_the_same_labels(self):
        self.plant()
        labels = self.call("cluster graph.txt -k 3").stdout
        for target in ["graph.dgc", "graph.csv.gz", "graph.graphml", "small.dgc --memory 64M"]:
            self.call(f"convert graph.txt {target}")
            self.assertEqual(self.call(f"cluster {target.split()[0]} -k 3").stdout, labels)
        self.assertIn("MatrixMarket", self.call("convert graph.txt - --to mtx").stdout)

    def test_generate_gives_an_oriented_graph_and_its_truth_at_any_thread_count(self):
        model = "--edges 2e4 --meta cycle --eta 1 --size-ratio 3 --degree-tail 2.5"
        self.plant(3, 400, f"{model} --threads 1")
        edges, truth = edges_of("graph.txt"), parse_labels(read("truth.tsv"))
        self.assertAlmostEqual(len(edges), 20000, delta=700)
        self.assertEqual(len({frozenset(edge) for edge in edges}), len(edges))
        self.assertEqual(Counter(truth.values()), {0: 200, 1: 400, 2: 600})
        self.assertEqual({(truth[v] - truth[u]) % 3 for u, v in edges}, {0, 1})
        self.plant(3, 400, f"{model} --threads 3")
        self.assertEqual(edges_of("graph.txt"), edges)
        self.plant(3, 400, f"{model} --seed 1")
        self.assertNotEqual(edges_of("graph.txt"), edges)
