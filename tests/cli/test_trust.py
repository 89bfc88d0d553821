"""What the command says about how far to trust its answer."""

import csv
import math
import re
from pathlib import Path
from statistics import mean

from harness import CommandTest, need, parse_json, parse_labels, read, write

COLUMNS = ["vertex", "cluster", "confidence", "runner_up", "runner_up_probability"]
SPARSE = "--edges 9000 --meta path --eta 0.9"
NOISE = "--edges 6000 --eta 0.5 --background"


def read_memberships(name, delimiter="\t"):
    with Path(name).open(encoding="utf-8", newline="") as table:
        header, *rows = csv.reader(table, delimiter=delimiter)
    assert header == COLUMNS, header
    return {row[0]: (int(row[1]), float(row[2]), int(row[3]), float(row[4])) for row in rows}


class Trust(CommandTest):
    def cluster(self, options, status=0):
        """The summary and what was printed. The labels go to labels.tsv."""
        line = f"cluster graph.txt -o labels.tsv --summary - {options}"
        done = self.call(line, status=status)
        return parse_json(done.stdout), done.stderr

    def test_confidence_foretells_the_errors(self):
        self.plant(3, 1000, SPARSE)
        summary, _ = self.cluster("-k 3 --memberships m.tsv --truth truth.tsv")
        rows, truth = read_memberships("m.tsv"), parse_labels(read("truth.tsv"))
        self.assertEqual({v: row[0] for v, row in rows.items()}, parse_labels(read("labels.tsv")))
        for cluster, confidence, runner_up, probability in rows.values():
            self.assertIn(runner_up, {0, 1, 2} - {cluster})
            self.assertLessEqual(confidence + probability, 1.00001)
            self.assertGreaterEqual(confidence + 2 * probability, 0.9999)
        said = 1 - mean(row[1] for row in rows.values())
        self.assertAlmostEqual(summary["expected_error"], said, delta=1e-5)
        self.assertGreater(summary["error"], 0.05)
        self.assertAlmostEqual(said, summary["error"], delta=0.02)
        ranked = sorted(rows, key=lambda v: rows[v][1])
        for third in (ranked[:1000], ranked[1000:2000], ranked[2000:]):
            right = mean(rows[v][0] == truth[v] for v in third)
            self.assertAlmostEqual(mean(rows[v][1] for v in third), right, delta=0.06)

    def test_memberships_are_a_table_like_the_labels(self):
        write("graph.txt", '"a,1"\tb\nb\tc\nc\t"a,1"\nalone\talone\n')
        self.cluster("-k 3 --memberships m.csv")
        rows = read_memberships("m.csv", ",")
        self.assertEqual(set(rows), {"a,1", "b", "c", "alone"})
        self.assertIn("\nalone,-1,NaN,-1,NaN\n", read("m.csv"))
        scored = self.call("score graph.txt m.csv --truth labels.tsv")
        self.assertEqual((parse_json(scored.stdout)["error"], scored.stderr), (0, ""))
        self.refused(2, "cluster graph.txt -k 3 --memberships graph.txt", "would overwrite")

    def test_graphml_has_the_confidence(self):
        self.plant(3, 300, "--edges 4000 --meta path")
        self.cluster("-k 3 --memberships m.tsv --graphml g.graphml")
        written = dict(need("networkx").read_graphml("g.graphml").nodes(data="confidence"))
        for vertex, row in read_memberships("m.tsv").items():
            self.assertAlmostEqual(written[vertex], row[1], delta=1e-6)

    def test_score_doubts_a_misplaced_vertex_and_names_its_place(self):
        self.plant()
        labels = parse_labels(read("truth.tsv"))
        home = labels["7"]
        labels["7"] = (home + 1) % 3
        write("labels.tsv", "".join(f"{v}\t{c}\n" for v, c in labels.items()))
        scored = parse_json(self.call("score graph.txt labels.tsv --memberships m.tsv").stdout)
        cluster, confidence, runner_up, probability = read_memberships("m.tsv")["7"]
        self.assertEqual((cluster, runner_up), (labels["7"], home))
        self.assertTrue(confidence < 0.01 and probability > 0.99)
        self.assertEqual(scored["supported_k"], 3)
        self.assertAlmostEqual(scored["expected_error"], 1 / 120, delta=0.001)
        self.assertNotIn("stability", scored)

    def test_meta_edges_follow_the_flow_and_hold_the_planted_share(self):
        self.plant(4, 100, "--p 0.2 --meta path --eta 0.9")
        summary, said = self.cluster("-k 4")
        edges, flow = summary["meta_edges"], summary["flow"]
        self.assertEqual([[edge["from"], edge["to"]] for edge in edges], [[0, 1], [1, 2], [2, 3]])
        for edge in edges:
            along, against = flow[edge["from"]][edge["to"]], flow[edge["to"]][edge["from"]]
            self.assertEqual(edge["weight"], along)
            self.assertAlmostEqual(edge["share"], along / (along + against))
            self.assertEqual(edge["interval"], [edge["low"], edge["high"]])
            self.assertTrue(0.85 < edge["low"] < 0.9 < edge["high"] < 0.95, edge)
        self.assertIn("\n\nThe edges support all 4 clusters, and under 0.1% of the labels", said)
        self.assertNotRegex(said, "warning|in doubt")
        self.assertIsNone(summary["stability"])

    def test_noise_is_called_noise(self):
        self.plant(2, 400, NOISE)
        summary, said = self.cluster("-k 3 --stability 3")
        self.assertEqual(summary["supported_k"], 1)
        self.assertGreater(summary["expected_error"], 0.2)
        self.assertLess(summary["stability"], 0.8)
        self.assertRegex(said, "warning: .*no structure")
        self.assertRegex(said, "\n\nNo structure was found: .*\nOther seeds find other clusters")
        self.assertEqual(said.count("in doubt\n"), len(summary["meta_edges"]))
        self.assertNotIn("`", said)

    def test_too_many_clusters_are_counted(self):
        self.plant(3, 100, "--p 0.2 --meta path --eta 0.95")
        summary, said = self.cluster("-k 5")
        self.assertEqual(summary["supported_k"], 3)
        self.assertIn("warning", said)
        self.assertIn("\n\nThe edges support only 3 of the 5 clusters", said)

    def test_hundreds_of_clusters_are_tested_for_support(self):
        self.plant(300, 30, "--edges 200000 --successors 2 --eta 0.9")
        said = self.call("report graph.txt truth.tsv -o page.html").stderr
        self.assertIn("\nThe edges support all 300 clusters, and under 0.1%", said)

    def test_stability_leaves_the_labels_alone(self):
        self.plant(3, 1000, SPARSE)
        self.cluster("-k 3")
        plain = read("labels.tsv")
        summary, said = self.cluster("-k 3 --stability 2")
        self.assertEqual(read("labels.tsv"), plain)
        self.assertGreater(summary["stability"], 0.9)
        self.assertGreater(min(summary["recurrence"]), 0.9)
        self.assertIn("Other seeds agree", said)
        self.assertEqual(len(re.findall(r"\d recurs\n", said)), 3)

    def test_a_stopped_run_claims_nothing(self):
        self.plant()
        options = "-k 3 --method paper --iterations 1000000 --time-limit 0.2 --stability 2"
        summary, said = self.cluster(f"{options} --memberships m.tsv --report page.html", status=75)
        for key in ["evidence", "expected_error", "supported_k", "stability", "meta_edges"]:
            self.assertIsNone(summary[key], key)
        for cluster, confidence, runner_up, probability in read_memberships("m.tsv").values():
            self.assertTrue(cluster >= 0 and runner_up == -1)
            self.assertTrue(math.isnan(confidence) and math.isnan(probability))
        for text in (said, read("page.html")):
            self.assertIn("how far to trust it is not known", text)
            self.assertNotRegex(text, r"\bnan\b|in doubt")
