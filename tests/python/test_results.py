"""Generating, scoring and reporting."""

import gzip
from pathlib import Path
from xml.etree import ElementTree

from harness import CommandTest, need, parse_json, parse_labels, read, write

np = need("numpy")
dgc = need("digraphclust")


def chain():
    """The vertices are not in sorted order."""
    return need("networkx").DiGraph([("z", "m"), ("y", "m"), ("m", "a")])


class Results(CommandTest):
    def test_generate_draws_the_commands_graph(self):
        options = {"edges": 900, "gamma": 0.7, "eta": 0.8, "size_ratio": 2, "degree_tail": 2.5}
        options |= {"lopsided": 0.8, "inside": 0.4}
        flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
        self.plant(4, 30, " ".join([*flags, "--background --seed 3 --meta acyclic"]))
        planted = dgc.generate(4, 30, **options, background=True, random_state=3, meta="acyclic")
        planted.graph.write("mine.txt")
        self.assertEqual(read("mine.txt"), read("graph.txt"))
        self.assertEqual(planted.labels.tolist(), list(parse_labels(read("truth.tsv")).values()))
        with self.assertRaisesRegex(ValueError, "either p or"):
            dgc.generate(4, 30)

    def test_linkage_and_coarsen_are_the_commands(self):
        self.plant(12, 40, "--edges 15000 --groups 3 --meta path --eta 0.95")
        model = dgc.DigraphClustering(12, init="truth.tsv", iterations=0).fit("graph.txt")
        model.result_.write_labels("labels.tsv")
        summary = parse_json(self.call("score graph.txt labels.tsv").stdout)
        self.assertEqual(model.linkage_.tolist(), summary["linkage"])
        groups = model.result_.coarsen(3)
        expected = parse_labels(self.call("coarsen graph.txt labels.tsv -k 3").stdout)
        self.assertEqual(groups.labels.tolist(), list(expected.values()))
        self.assertEqual(groups.compare(groups.graph.read_labels("truth.tsv") // 4).error, 0)
        with self.assertRaisesRegex(ValueError, "1 to 12 groups, not 13"):
            model.result_.coarsen(13)
        layers = dgc.score(chain(), {"z": 2, "y": 0, "m": 1, "a": 3}).coarsen(3)
        self.assertEqual(layers.to_dict(), {"z": 0, "y": 0, "m": 1, "a": 2})
        self.assertEqual(layers.coarsen(1).linkage.shape, (0, 4))

    def test_scores_and_reports_are_the_commands(self):
        self.plant()
        write("labels.tsv", "".join(f"{v} {v % 3}\n" for v in range(120)))
        write("table.csv", "vertex,group,name\n0,plants,alga\n1,animals,snail\n")
        result = dgc.score("graph.txt", np.arange(120) % 3, pairs=1)
        both = "graph.txt labels.tsv --truth truth.tsv --pairs 1"
        expected = parse_json(self.call(f"score {both}").stdout)
        self.assertEqual(parse_json(result.report("json", truth="truth.tsv")), expected)
        for key in ("delta", "delta_p", "fit", "imbalance", "sizes", "volumes", "flow"):
            np.testing.assert_array_equal(getattr(result, key), expected[key])
        for key in ("error", "ari", "nmi"):
            self.assertEqual(getattr(result.compare("truth.tsv"), key), expected[key])

        self.call(
            f"report {both} -o a.html --svg a.svg --dot a.dot --title T --threshold 0.5",
            *["--names", "table.csv", "--groups", "table.csv"],
        )
        options = {"truth": "truth.tsv", "title": "T", "threshold": 0.5, "groups": "table.csv"}
        for suffix in ("html", "svg", "dot"):
            result.write_report(f"b.{suffix}", names={0: "alga", 1: "snail"}, **options)
            self.assertEqual(read(f"b.{suffix}"), read(f"a.{suffix}"))
        result.write_report("c.dot.gz", names="table.csv", **options)
        self.assertEqual(gzip.decompress(Path("c.dot.gz").read_bytes()).decode(), read("a.dot"))

    def test_labels_in_every_form(self):
        pd = need("pandas")
        by_vertex = {"a": 2, "m": 1, "y": 0, "z": 0}
        write("labels.tsv", "".join(f"{v}\t{c}\n" for v, c in by_vertex.items()))
        sequences = [[0, 1, 0, 2], np.array([0.0, 1, 0, 2]), list("bcbd"), [9000, 10000, 9000, 1e9]]
        for labels in [*sequences, by_vertex, pd.Series(by_vertex), Path("labels.tsv")]:
            result = dgc.score(chain(), labels)
            self.assertEqual(result.to_dict(), by_vertex)
            self.assertEqual(result.flow.tolist(), [[0, 2, 0], [0, 0, 1], [0, 0, 0]])
        with self.assertWarnsRegex(dgc.DigraphWarning, "1 of 3 keys"):
            self.assertEqual(result.compare({"a": "x", "z": "y", "?": "y"}).compared, 2)
        with self.assertRaisesRegex(ValueError, "no key of truth"):
            result.compare(pd.Series([0, 1, 0, 2]))

    def test_agreement_is_scikit_learns(self):
        metrics = need("sklearn.metrics")
        first, second = np.random.default_rng(0).integers(0, 4, (2, 200))
        found = dgc.compare([*first, -1, 0, 0], [*map(str, second), "0", None, np.nan])
        self.assertEqual(found.compared, 200)
        self.assertAlmostEqual(found.ari, metrics.adjusted_rand_score(first, second))
        self.assertAlmostEqual(found.nmi, metrics.normalized_mutual_info_score(first, second))
        with self.assertRaisesRegex(ValueError, "3 entries where 2"):
            dgc.compare([0, 1], [0, 1, 2])

    def test_a_notebook_shows_the_meta_graph_with_the_right_members(self):
        model = dgc.DigraphClustering(3)
        self.assertIsNone(model._repr_svg_())
        self.assertTrue(ElementTree.fromstring(model.fit(chain())._repr_svg_()).tag.endswith("svg"))
        dot = model.result_.report("dot", names=["Zed", "Em", "Why", "Ay"])
        self.assertRegex(dot, r"Why.*Zed.*\n.*Em.*\n.*Ay")

    def test_a_failed_write_is_an_os_error(self):
        with self.assertRaisesRegex(OSError, "absent"):
            dgc.score([[0, 1], [0, 0]], [0, 1]).write_report("absent/page.html")
