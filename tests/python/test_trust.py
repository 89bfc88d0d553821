"""Confidence, stability, pins and updates, and what pickles keep of them."""

import pickle
import warnings
from pathlib import Path

from harness import CommandTest, need, parse_json, read, write

np = need("numpy")
dgc = need("digraphclust")

FIRST_RELEASE = Path(__file__).resolve().parent / "fixtures/first-release.pickle"
ARRAYS = ["confidence", "probabilities", "runner_up", "runner_up_probability"]
FIGURES = ["evidence", "degrees", "expected_error", "supported_k", "meta_edges", "stability"]


def named(planted):
    """The graph with its vertices in an order other than the library's, and one with no edge."""
    graph = need("networkx").DiGraph()
    graph.add_node("alone")
    graph.add_edges_from(
        (f"v{u}", f"v{v}") for u, v in zip(*planted.graph.edges()[:2], strict=True)
    )
    return graph


def clear_graph():
    return dgc.generate(3, 50, p=0.3, meta="path", eta=0.95)


class Trust(CommandTest):
    def setUp(self):
        super().setUp()
        strict = warnings.catch_warnings()
        strict.__enter__()
        self.addCleanup(strict.__exit__)
        warnings.simplefilter("error", dgc.DigraphWarning)

    def test_the_figures_are_the_commands(self):
        self.plant(3, 300, "--edges 4000 --meta path")
        line = "cluster graph.txt -k auto --max-k 5 --degrees tied --stability 2 -o labels.tsv"
        expected = parse_json(self.call(f"{line} --summary - --memberships a.tsv").stdout)
        model = dgc.DigraphClustering(max_k=5, degrees="tied", stability=2).fit("graph.txt")
        for key in [*FIGURES, "k_trials", "recurrence"]:
            np.testing.assert_equal(getattr(model.result_, key), expected[key], key)
        self.assertEqual((model.result_.degrees, model.evidence_), ("tied", expected["evidence"]))
        self.assertEqual(max(model.result_.k_trials, key=lambda trial: trial["evidence"])["k"], 3)
        model.result_.write_memberships("b.tsv")
        self.assertEqual(read("b.tsv"), read("a.tsv"))
        columns = ["labels", "confidence", "runner_up", "runner_up_probability"]
        ours = np.column_stack([getattr(model.result_, column) for column in columns])
        np.testing.assert_allclose(np.loadtxt("a.tsv", skiprows=1)[:, 1:], ours, atol=1e-6)

    def test_probabilities_follow_the_callers_vertices(self):
        model = dgc.DigraphClustering(3)
        self.assertFalse(hasattr(model, "confidence_"))
        result = model.fit(named(dgc.generate(3, 200, edges=2500, meta="path"))).result_
        self.assertEqual((model.vertices_[0], result.runner_up[0]), ("alone", -1))
        self.assertTrue(np.isnan([model.confidence_[0], *model.probabilities_[0]]).all())
        rows, each = model.probabilities_[1:], np.arange(len(model.labels_) - 1)
        np.testing.assert_allclose(rows.sum(axis=1), 1, atol=1e-5)
        np.testing.assert_allclose(rows[each, model.labels_[1:]], model.confidence_[1:], atol=1e-6)
        seconds = rows[each, result.runner_up[1:]]
        np.testing.assert_allclose(seconds, result.runner_up_probability[1:], atol=1e-6)
        self.assertGreater(model.confidence_[1:].std(), 0.05)
        result.write_graphml("g.graphml")
        written = dict(need("networkx").read_graphml("g.graphml").nodes(data="confidence"))
        np.testing.assert_allclose([written[v] for v in model.vertices_[1:]], model.confidence_[1:])

    def test_meta_none_finds_communities(self):
        planted = dgc.generate(4, 50, edges=2000, gamma=0, background=True, inside=0.8)
        labels = dgc.DigraphClustering(4, meta="none").fit_predict(planted.graph)
        self.assertLess(dgc.compare(labels, planted.labels).error, 0.02)
        with self.assertRaisesRegex(ValueError, '`meta="none"`'):
            dgc.DigraphClustering(4, meta="none", objective="imbalance").fit(planted.graph)
        with self.assertRaisesRegex(ValueError, "one of any, acyclic, path, cycle$"):
            dgc.generate(4, 50, p=0.1, meta="none")

    def test_pins_in_every_form(self):
        planted = clear_graph()
        graph = dgc.Graph(named(planted))
        wanted = {f"v{v}": 2 - int(cluster) for v, cluster in enumerate(planted.labels)}
        pins = {f"v{v}": wanted[f"v{v}"] for v in range(12)}
        write("pins.tsv", "".join(f"{v}\t{c}\n" for v, c in pins.items()))
        listed = [pins.get(vertex) for vertex in graph.vertices]
        array = np.array([pins.get(vertex, -1) for vertex in graph.vertices])
        for pin in (pins, need("pandas").Series(pins), "pins.tsv", listed, array):
            result = dgc.DigraphClustering(3, pin=pin).fit(graph).result_
            self.assertEqual(result.to_dict(), wanted | {"alone": -1})
        write("pins.tsv", "v0\t1\nv999\t2\n")
        for pin in ({"v0": 1, "v999": 2}, "pins.tsv"):
            with self.assertRaisesRegex(ValueError, "v999.* not a vertex"):
                dgc.DigraphClustering(3, pin=pin).fit(graph)
        with self.assertRaisesRegex(ValueError, "`pin`"):
            dgc.DigraphClustering(pin=pins).fit(graph)

    def test_an_update_in_every_form(self):
        planted = clear_graph()
        now = named(planted)
        wanted = {f"v{v}": (int(cluster) + 1) % 3 for v, cluster in enumerate(planted.labels)}
        before = now.subgraph(list(wanted)[15:]).copy()
        before.add_edge("gone", "v20")
        earlier = dgc.score(before, {vertex: wanted.get(vertex, 0) for vertex in before})
        earlier.write_labels("earlier.tsv")
        array = [earlier.to_dict().get(vertex, -1) for vertex in now]
        for update in (earlier, earlier.to_dict(), "earlier.tsv", array):
            result = dgc.DigraphClustering(update=update).fit(now).result_
            self.assertEqual(result.to_dict(), wanted | {"alone": -1})
        with self.assertRaisesRegex(ValueError, "136 entries for 151 vertices; give -1"):
            dgc.DigraphClustering(update=earlier.labels).fit(now)

    def test_init_takes_labels_from_1(self):
        planted = clear_graph()
        labels = dgc.DigraphClustering(3, init=planted.labels + 1).fit_predict(planted.graph)
        np.testing.assert_array_equal(labels, planted.labels)

    def test_a_stopped_run_claims_nothing(self):
        model = dgc.DigraphClustering(3, callback=lambda _: True).fit(clear_graph().graph)
        for result in (model.result_, pickle.loads(pickle.dumps(model.result_))):
            self.assertEqual((result.supported_k, result.meta_edges), (None, None))
            self.assertTrue(np.isnan([result.evidence, result.expected_error]).all())
            self.assertTrue(np.isnan(result.confidence).all())
            self.assertTrue(np.isnan(result.probabilities).all())

    def test_a_file_that_serves_twice_warns_once(self):
        write("table.csv", "vertex,name,group\n0,alga,plants\n9,snail,animals\n")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            dgc.score([[0, 1], [0, 0]], [0, 1]).report(names="table.csv", groups="table.csv")
        self.assertEqual(len(caught), 1)

    def test_a_pickle_keeps_the_runs_own_figures(self):
        planted = dgc.generate(12, 400, edges=40000, gamma=0.3)
        model = dgc.DigraphClustering(12, degrees="tied", init=planted.labels, iterations=1)
        result = model.fit(named(planted)).result_
        twin = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
        for key in ARRAYS + FIGURES:
            np.testing.assert_equal(getattr(twin, key), getattr(result, key), key)

    def test_the_first_releases_pickles_open_whole(self):
        if int(np.__version__.partition(".")[0]) < 2:
            self.skipTest("NumPy 2 wrote the arrays")
        kept = pickle.loads(FIRST_RELEASE.read_bytes())
        model, planted = kept["model"], kept["planted"]
        self.assertEqual((model.meta_graph_, model.sizes_.tolist()), ([(0, 1), (1, 2)], [12] * 3))
        self.assertEqual(model.result_.embedding.shape[0], 37)
        self.assertEqual([trial["k"] for trial in model.result_.k_trials], [1, 2, 3, 4])
        self.assertEqual((model.evidence_ > 0, model.probabilities_.shape), (True, (37, 3)))
        self.assertEqual(
            (kept["agreement"].ari, repr(kept["unfitted"])),
            (1, "DigraphClustering(n_clusters=3, random_state=5)"),
        )
        for result in (model.result_, kept["scored"], pickle.loads(pickle.dumps(model)).result_):
            scored = dgc.score(result.graph, result.labels)
            for key in ARRAYS + FIGURES:
                np.testing.assert_equal(getattr(result, key), getattr(scored, key), key)
            self.assertIsNone(result.recurrence)
            self.assertEqual(result.compare(result.to_dict()).error, 0)
            for form in ("html", "svg", "dot", "json", "text"):
                self.assertEqual(result.report(form), scored.report(form))
            result.write_memberships("m.tsv")
            self.assertEqual(read("m.tsv").count("\n"), len(result.labels) + 1)
        for estimator in (model, kept["unfitted"]):
            labels = estimator.set_params(stability=1).fit_predict(planted.graph)
            np.testing.assert_array_equal(labels, planted.labels)
