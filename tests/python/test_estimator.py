"""The estimator's parameters, and scikit-learn's conventions."""

import copy
import pickle
import warnings

from harness import CommandTest, need, parse_json, parse_labels, read, write

np = need("numpy")
dgc = need("digraphclust")

FLAGS = {"n_clusters": "clusters", "random_state": "seed", "n_jobs": "threads"}


def small_graph():
    return dgc.generate(3, 30, p=0.4, meta="path").graph


class Parameters(CommandTest):
    def test_each_does_what_the_commands_option_does(self):
        self.plant(4, 20, "--p 0.3 --eta 0.7")
        write("star.txt", "0 3\n0 1\n0 2\n")
        cases = [{"method": name} for name in ("refined", "paper", "clsz", "disim", "trophic")]
        cases += [{"objective": name} for name in ("fit", "delta", "delta-p", "imbalance")]
        cases += [{"meta": name} for name in ("acyclic", "path", "cycle", "star.txt")]
        cases += [
            {"method": "simpleherm", "root": 4},
            {"method": "bibliometric", "kmeans_starts": 1, "tol": 0.3},
            {"objective": "imbalance", "pairs": 2, "min_share": 0.8},
            {"n_clusters": "auto", "max_k": 3},
            {"init": "truth.tsv", "iterations": 0},
            {"random_state": 2**64 - 1, "n_jobs": 1},
        ]
        for case in cases:
            with self.subTest(case), warnings.catch_warnings():
                warnings.simplefilter("ignore", dgc.DigraphWarning)
                case = {"n_clusters": 4, "iterations": 2, "restarts": 2, **case}
                flags = [f"--{FLAGS.get(k, k).replace('_', '-')}={v}" for k, v in case.items()]
                done = self.call("cluster graph.txt --summary run.json", *flags)
                model = dgc.DigraphClustering(**case).fit("graph.txt")
                self.assertEqual(model.labels_.tolist(), list(parse_labels(done.stdout).values()))
                summary = parse_json(read("run.json"))
                self.assertEqual({**model.result_.summary, "seconds": 0}, {**summary, "seconds": 0})
                self.assertEqual(model.history_, summary["iterations"])
                self.assertEqual(model.flow_.tolist(), summary["flow"])
                self.assertEqual(model.meta_graph_, list(map(tuple, summary["meta_graph"])))
                self.assertEqual(model.delta_, summary["delta"])

    def test_the_embedding_and_the_start_follow_the_inputs_order(self):
        nx = need("networkx")
        graph = nx.DiGraph(
            list(zip(*(e.tolist()[::-1] for e in small_graph().edges()[:2]), strict=True))
        )
        nx.write_edgelist(graph, "graph.txt", data=False)
        self.call("cluster graph.txt -k 3 --embedding x.tsv")
        model = dgc.DigraphClustering(3, keep_embedding=True).fit(graph)
        expected = np.loadtxt("x.tsv", skiprows=1)[list(graph), 1:]
        np.testing.assert_allclose(model.embedding_, expected, atol=1e-5)
        seen = []
        start = [place % 3 for place in range(len(graph))]
        dgc.DigraphClustering(
            3, method="paper", init=start, iterations=1, callback=seen.append
        ).fit(graph)
        self.assertEqual([step.iteration for step in seen], [0, 1])
        self.assertEqual(dgc.compare(seen[0].labels, start).error, 0)
        self.assertAlmostEqual(seen[0].delta_p, dgc.score(graph, start).delta_p)

    def test_a_meta_graph_from_pairs(self):
        planted = dgc.generate(4, 20, p=0.6, meta=[(0, 3), (0, 1), (0, 2)], eta=1)
        self.assertEqual(planted.meta_graph, [(0, 1), (0, 2), (0, 3)])
        model = dgc.DigraphClustering(4, meta=np.array(planted.meta_graph)).fit(planted.graph)
        self.assertEqual(model.meta_graph_, planted.meta_graph)
        star = need("networkx").DiGraph(planted.meta_graph)
        self.assertEqual(dgc.generate(4, 5, p=1, meta=star).meta_graph, planted.meta_graph)

    def test_an_objective_in_python_is_minimised(self):
        def inside(flow, volumes):
            self.assertAlmostEqual(volumes.sum(), 2 * flow.sum())
            return np.trace(flow)

        graph = dgc.generate(3, 10, p=0.5, meta="path").graph
        model = dgc.DigraphClustering(3, objective=inside, iterations=1, restarts=1).fit(graph)
        self.assertEqual(model.result_.summary["objective_value"], np.trace(model.flow_))
        self.assertLess(np.trace(model.flow_), np.trace(dgc.DigraphClustering(3).fit(graph).flow_))

    def test_a_callback_or_the_time_limit_stops_with_labels(self):
        endless = {"method": "paper", "iterations": 10**6}
        model = dgc.DigraphClustering(3, callback=lambda step: step.iteration == 2, **endless)
        model.fit(small_graph())
        self.assertEqual((model.stopped_, model.n_iter_), (True, 2))
        with self.assertWarnsRegex(dgc.DigraphWarning, "time limit"):
            model.set_params(callback=None, time_limit=0.05).fit(small_graph())
        self.assertEqual((model.stopped_, set(model.labels_)), (True, {0, 1, 2}))

    def test_a_stopped_run_goes_on_from_its_checkpoint(self):
        model = dgc.DigraphClustering(3, method="paper", iterations=4)
        whole = model.fit(small_graph()).history_
        model.set_params(checkpoint="run.ckpt", callback=lambda step: step.iteration == 2)
        self.assertEqual(model.fit(small_graph()).history_, whole[:2])
        seen = []
        self.assertEqual(model.set_params(callback=seen.append).fit(small_graph()).history_, whole)
        self.assertNotIn(1, [step.iteration for step in seen])
        with self.assertRaisesRegex(ValueError, "run.ckpt"):
            model.set_params(random_state=1).fit(small_graph())

    def test_an_exception_in_a_callback_comes_out(self):
        def fail(*_):
            raise KeyError("mine")

        for parameters in ({"callback": fail}, {"objective": fail}):
            with self.assertRaisesRegex(KeyError, "mine"):
                dgc.DigraphClustering(3, **parameters).fit(small_graph())
        nested = dgc.DigraphClustering(3, callback=lambda _: nested.fit(small_graph()))
        with self.assertRaisesRegex(RuntimeError, "cannot start another"):
            nested.fit(small_graph())

    def test_bad_parameters_are_refused_with_the_cause(self):
        for parameters, kind, message in [
            ({"n_clusters": 0}, ValueError, "from 2 to 2048"),
            ({"n_clusters": -1}, ValueError, "negative"),
            ({"n_clusters": "3"}, ValueError, 'integer or "auto"'),
            ({"n_clusters": 2.5}, TypeError, "integer"),
            ({"n_clusters": 2**32 + 3}, ValueError, "too large"),
            ({"n_clusters": 91}, ValueError, "90"),
            ({"method": "best"}, ValueError, "refined, paper"),
            ({"method": "clsz", "n_clusters": "auto"}, ValueError, '"auto"` needs'),
            ({"meta": "paht"}, ValueError, "path, cycle"),
            ({"meta": [(0, 3)]}, ValueError, "0 to 2"),
            ({"tol": float("nan")}, ValueError, "tol"),
            ({"init": [0, 1]}, ValueError, "2 entries for 90 vertices"),
            ({"objective": lambda *_: "low"}, TypeError, "str"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(kind, message):
                dgc.DigraphClustering(**{"n_clusters": 3, **parameters}).fit(small_graph())


class Conventions(CommandTest):
    def test_parameters_are_kept_as_given(self):
        model = dgc.DigraphClustering(5, method="paper")
        self.assertEqual(repr(model), "DigraphClustering(n_clusters=5, method='paper')")
        self.assertIs(model.set_params(tol=0.1), model)
        self.assertEqual(vars(model), model.get_params())
        self.assertFalse(hasattr(model, "labels_"))
        with self.assertRaisesRegex(ValueError, "seed is not one of"):
            model.set_params(seed=1)

    def test_scikit_learns_own_checks_pass(self):
        checks = need("sklearn.utils.estimator_checks")
        if not hasattr(checks, "estimator_checks_generator"):
            self.skipTest("scikit-learn is older than 1.6")
        for parameters in ({}, {"n_clusters": 2, "negative": "flip", "method": "paper"}):
            with self.subTest(parameters), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                outcomes = checks.check_estimator(dgc.DigraphClustering(**parameters))
                self.assertGreater(sum(each["status"] == "passed" for each in outcomes), 35)

    def test_one_cluster_holds_each_vertex_that_has_an_edge(self):
        model = dgc.DigraphClustering(1).fit([[0, 2, 0], [0, 0, 0], [0, 0, 0]])
        self.assertEqual((model.labels_.tolist(), model.flow_.tolist()), ([0, 0, -1], [[2]]))
        self.assertEqual((model.n_iter_, model.stopped_, model.n_features_in_), (0, False, 3))

    def test_negative_jobs_count_back_from_all(self):
        def threads(n_jobs):
            model = dgc.DigraphClustering(3, method="clsz", n_jobs=n_jobs)
            return model.fit(small_graph().to_scipy()).result_.summary["threads"]

        most = threads(None)
        self.assertEqual(list(map(threads, [-1, -2, -9999])), [most, max(most - 1, 1), 1])

    def test_random_states(self):
        def seed(state):
            model = dgc.DigraphClustering(3, method="clsz", random_state=state)
            return model.fit(small_graph()).result_.summary["seed"]

        for make in (np.random.default_rng, np.random.RandomState, np.random.seed):
            self.assertEqual(seed(make(1)), seed(make(1)))
            self.assertNotEqual(seed(make(1)), seed(make(2)))

    def test_clone_and_pipeline(self):
        base, pipeline = need("sklearn.base"), need("sklearn.pipeline")
        matrix = small_graph().to_scipy()
        model = dgc.DigraphClustering(3, meta=[(0, 1), (1, 2)]).fit(matrix.T)
        twin = base.clone(model)
        self.assertEqual(vars(twin), model.get_params())
        if hasattr(base, "is_clusterer"):  # from 1.6
            self.assertTrue(base.is_clusterer(twin))
        with self.assertRaises(need("sklearn.exceptions").NotFittedError):
            need("sklearn.utils.validation").check_is_fitted(twin)
        reverse = need("sklearn.preprocessing").FunctionTransformer(lambda w: w.T)
        steps = pipeline.make_pipeline(reverse, twin.set_params(n_clusters=7))
        steps = base.clone(steps).set_params(digraphclustering__n_clusters=3)
        self.assertEqual(steps.fit_predict(matrix).tolist(), model.labels_.tolist())
        need("sklearn.utils.validation").check_is_fitted(steps)
        self.assertIn("DigraphClustering", steps._repr_html_())

    def test_a_fitted_model_is_pickled_and_copied(self):
        graph = need("networkx").DiGraph([("z", "a", {"weight": 2.5}), ("a", "m"), ("q", "m")])
        graph.add_node("alone")
        model = dgc.DigraphClustering(3).fit(graph)
        self.assertNotIn(b"digraphclust._", pickle.dumps(model))
        for twin in (pickle.loads(pickle.dumps(model)), copy.deepcopy(model)):
            self.assertEqual(twin.result_.to_dict(), model.result_.to_dict())
            self.assertEqual(twin.result_.summary, model.result_.summary)
            self.assertEqual(twin._repr_svg_(), model._repr_svg_())
