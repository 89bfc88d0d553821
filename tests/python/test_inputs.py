"""Every kind of input gives the command's labels, lined up with its own vertices."""

import random
import warnings
from pathlib import Path

from harness import CommandTest, need, parse_json, parse_labels, write

np = need("numpy")
dgc = need("digraphclust")

# One iteration from a random start: any change in the order of the vertices shows in the labels.
FRAGILE = {"method": "paper", "iterations": 1, "random_state": 7}
NAMINGS = {
    "integers": lambda v: 7 * v - 100,
    "digits": lambda v: f"{v:02}",
    "words": lambda v: "aZé水"[v % 4] + str(v),
    "mixed": lambda v: v if v % 2 else f"v{v}",
    "tuples": lambda v: (v % 5, v),
}


def random_edges(name=int, vertices=60):
    rng = random.Random(1)
    pairs = {tuple(rng.sample(range(vertices), 2)): None for _ in range(500)}
    return [(name(u), name(v), rng.randint(1, 9) / 4) for u, v in pairs]


class SameAsTheCommand(CommandTest):
    def command_labels(self, path, *more):
        line = "cluster -k 4 --method paper --iterations 1 --seed 7"
        return parse_labels(self.call(line, path, *more).stdout)

    def labels_of_edges(self, edges, *more):
        write("edges.tsv", "".join(f"{u}\t{v}\t{w}\n" for u, v, w in edges))
        return self.command_labels("edges.tsv", *more)

    def check(self, data, expected, order, **parameters):
        model = dgc.DigraphClustering(4, **FRAGILE, **parameters).fit(data)
        self.assertEqual(list(map(str, model.vertices_)), list(map(str, order)))
        self.assertEqual(model.labels_.tolist(), [expected[str(v)] for v in order])
        model.result_.write_labels("labels.tsv")
        self.assertEqual(parse_labels(Path("labels.tsv").read_text("utf-8")), expected)

    def test_matrices(self):
        sparse = need("scipy.sparse")
        edges = random_edges()
        expected = self.labels_of_edges([*edges, (60, 60, 1)])
        self.assertEqual(expected["60"], -1)
        u, v, w = zip(*edges, strict=True)
        matrix = sparse.coo_array((w, (u, v)), shape=(61, 61))
        dense = matrix.toarray()
        forms = [matrix.asformat(form) for form in ("coo", "csr", "csc", "lil", "dok", "bsr")]
        forms += [sparse.csr_matrix(matrix), sparse.csr_matrix(matrix).todense(), dense.tolist()]
        forms += [dense, np.asfortranarray(dense), dense.astype(">f4"), dense.astype(object)]
        for form in forms:
            with self.subTest(type(form)):
                self.check(form, expected, range(61))
        self.check(dense > 0, self.command_labels("edges.tsv", "--weights=ignore"), range(61))

    def test_networkx_keeps_the_order_of_its_nodes(self):
        nx = need("networkx")
        for kind, name in NAMINGS.items():
            with self.subTest(kind):
                graph = nx.DiGraph()
                graph.add_weighted_edges_from(random_edges(name))
                self.check(graph, self.labels_of_edges(random_edges(name)), list(graph))

    def test_networkx_graphs_of_every_class_match_their_graphml(self):
        nx = need("networkx")
        for kind in (nx.DiGraph, nx.MultiDiGraph, nx.Graph, nx.MultiGraph):
            with self.subTest(kind), warnings.catch_warnings():
                warnings.simplefilter("ignore", dgc.DigraphWarning)
                graph = kind()
                graph.add_node("alone")
                graph.add_weighted_edges_from(random_edges(str) + random_edges(str)[:50])
                graph.add_edge("3", "unweighted")
                nx.write_graphml(graph, "graph.graphml")
                self.check(graph, self.command_labels("graph.graphml"), list(graph))

    def test_igraph_keeps_its_ids_with_and_without_names(self):
        ig = need("igraph")
        edges = random_edges(NAMINGS["words"])
        graph = ig.Graph.TupleList(edges, directed=True, weights=True)
        self.check(graph, self.labels_of_edges(edges), graph.vs["name"])
        del graph.vs["name"]
        self.assertEqual(dgc.Graph(graph.as_undirected(mode="each")).info["reciprocated"], 1)
        edges = [(*edge.tuple, edge["weight"]) for edge in graph.es]
        self.check(graph, self.labels_of_edges(edges), range(60))

    def test_edge_tables_and_paths_sort_their_vertices(self):
        pd = need("pandas")
        for kind, name in NAMINGS.items():
            with self.subTest(kind):
                expected = self.labels_of_edges(random_edges(name))
                self.check(pd.DataFrame(random_edges(name)), expected, expected)
                self.check(Path("edges.tsv"), expected, expected)
                columns = zip(*random_edges(name), strict=True)
                self.check(dgc.Graph.from_edges(*columns), expected, expected)

    def test_a_tables_columns_are_chosen_as_its_files_are(self):
        pd = need("pandas")
        frame = pd.DataFrame(random_edges(NAMINGS["words"]), columns=["prey", "predator", "flow"])
        frame = frame.assign(note="x, y", Type=["Undirected", *["Directed"] * (len(frame) - 1)])
        for table in [
            frame[["prey", "predator"]],
            frame[["flow", "note", "predator", "prey", "Type"]],
            frame.set_axis(list("abcde"), axis=1),
            frame[["predator", "prey", "note"]].set_axis(list("abc"), axis=1),
            frame.astype({"prey": "category", "predator": "string", "flow": "Float32"}),
            frame.astype(str).sample(frac=1, random_state=0),
        ]:
            with self.subTest(list(table)):
                table.to_csv("table.csv", index=False)
                expected = self.command_labels("table.csv", "--header")
                self.check(table, expected, expected)
        frame = frame.iloc[:, :3]
        frame.to_csv("table.csv", index=False)
        expected = self.command_labels("table.csv", "--columns=2,1")
        for data in (frame, "table.csv"):
            for columns in ("2,1", ["predator", "prey"]):
                self.check(dgc.Graph(data, columns=columns), expected, expected)

    def test_an_adjacency_table_keeps_its_index(self):
        pd = need("pandas")
        edges = random_edges(NAMINGS["words"])
        frame = pd.DataFrame(edges).pivot(index=0, columns=1, values=2).fillna(0)
        frame = frame.sample(frac=1, random_state=0)
        self.check(frame, self.labels_of_edges(edges), frame.index)

    def test_the_rules_for_edges(self):
        edges = [(u, v, -w if u % 9 == 0 else w) for u, v, w in random_edges(NAMINGS["integers"])]
        write("signed.tsv", "".join(f"{u} {v} {w}\n" for u, v, w in edges))
        for rules in [
            {"negative": "drop", "weights": "log", "reciprocal": "drop"},
            {"negative": "flip", "reciprocal": "net"},
            {"negative": "flip", "reciprocal": "margin"},
            {"negative": "drop", "weights": "ignore"},
        ]:
            expected = self.command_labels("signed.tsv", *(f"--{k}={v}" for k, v in rules.items()))
            self.check("signed.tsv", expected, expected, **rules)
            graph = dgc.Graph.from_edges(*map(np.array, zip(*edges, strict=True)), **rules)
            self.check(graph, expected, expected)
        expected = self.labels_of_edges(random_edges(), "--reciprocal=net")
        self.check(dgc.Graph("edges.tsv"), expected, expected, reciprocal="net")


class Graphs(CommandTest):
    def test_a_files_options_and_its_info(self):
        Path("g.txt").write_bytes("title\n!note\nx;y;z\né;b;1,5\nb;b;1\n".encode("cp850"))
        options = {"skip": 1, "comments": "!", "separator": ";", "decimal": ",", "format": "edges"}
        graph = dgc.Graph("g.txt", header=True, encoding="cp850", **options)
        flags = [f"--{name}={value}" for name, value in options.items()]
        info = self.call("info g.txt --header --encoding cp850", *flags).stdout
        self.assertEqual(graph.info, parse_json(info))
        self.assertEqual((graph.vertices.tolist(), graph.info["weight"]), (["b", "é"], 1.5))
        write("g.net", '*Vertices 2\n1 "x"\n2 "y"\n*Arcs\n1 2\n')
        self.assertEqual(dgc.Graph("g.net").vertices.tolist(), [1, 2])
        self.assertEqual(dgc.Graph("g.net", use_titles=True).vertices.tolist(), ["x", "y"])

    def test_edges_come_back_in_the_callers_order(self):
        nx = need("networkx")
        need("scipy")
        given = nx.DiGraph([("z", "a", {"flow": 2}), ("a", "m", {"flow": 3}), ("m", "z", {})])
        graph = dgc.Graph(given, weight="flow")
        self.assertEqual(graph.to_scipy().toarray().tolist(), [[0, 2, 0], [0, 0, 3], [1, 0, 0]])
        graph.write("g.dgc")
        self.assertEqual(dgc.Graph("g.dgc").edges()[2].tolist(), [3, 1, 2])
        with self.assertRaisesRegex(ValueError, "no edge has the attribute 'flux'"):
            dgc.Graph(given, weight="flux")

    def test_nodes_that_make_poor_names_keep_their_places(self):
        nx = need("networkx")
        for nodes in ([1, "1", 0], ["b", "", "a"], ["b", "\0", "\ud800"], [object(), 1, 0]):
            graph = nx.DiGraph([nodes[:2], nodes[1:]])
            model = dgc.DigraphClustering(3).fit(graph)
            self.assertEqual(model.result_.to_dict(), dict(zip(nodes, range(3), strict=True)))

    def test_integers_of_any_size_stay_exact(self):
        graph = dgc.Graph.from_edges(np.array([2**63 + 1, 2**63], np.uint64), np.array([-1, -1]))
        self.assertEqual(graph.vertices.tolist(), [-1, 2**63, 2**63 + 1])

    def test_a_column_that_might_be_the_weight_draws_a_warning(self):
        frame = need("pandas").DataFrame({"source": [1], "target": [2], "year": [1999]})
        with self.assertWarnsRegex(dgc.DigraphWarning, "^the table: .*year") as caught:
            self.assertEqual(dgc.Graph(frame).info["weight"], 1)
        self.assertEqual(caught.filename, __file__)

    def test_bad_graphs_are_refused_with_the_cause(self):
        frame = need("pandas").DataFrame
        write("bad.txt", "a b 1\nb c NaN\n")
        for data, options, kind, message in [
            (np.ones((5, 2)), {}, ValueError, "square.*from_edges"),
            ([[0, -1], [0, 0]], {}, ValueError, "negative"),
            ([[0, np.nan], [0, 0]], {}, ValueError, "not a finite number"),
            ([[0, 1j], [0, 0]], {}, ValueError, "complex"),
            ([["a", "b"], ["c", "d"]], {}, ValueError, "real numbers"),
            ({1: 2}, {}, TypeError, "a dict is no graph"),
            (np.eye(2), {"skip": 1}, ValueError, "skip has no meaning"),
            (np.eye(2), {"weights": "flow"}, ValueError, "keep, ignore, log"),
            (frame({"source": [1, None], "target": [2, 3]}), {}, ValueError, "lacks its source"),
            (frame({"source": [1]}), {}, ValueError, "needs a column"),
            (frame({"a": [1], "b": [2]}), {"columns": ["a", "c"]}, ValueError, "two or three of"),
            (frame({"a": [1], "b": [2]}), {"weight": "b"}, ValueError, "use columns"),
            (frame({"from": [1], "to": [2], "flow": ["x"]}), {}, ValueError, "column 'flow'"),
            (frame(np.eye(3)), {}, ValueError, "edges or a matrix"),
            ("absent.txt", {}, FileNotFoundError, "absent.txt"),
            ("bad.txt", {}, ValueError, "bad.txt.*2"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(kind, message):
                dgc.Graph(data, **options)
        with self.assertRaisesRegex(ValueError, "one length"):
            dgc.Graph.from_edges([1, 2], [2, 3], [1])

    def test_messages_name_options_by_their_keywords(self):
        with self.assertRaisesRegex(ValueError, '`n_clusters="auto"` needs `method="refined"`'):
            dgc.DigraphClustering(method="paper").fit(np.eye(3, k=1))
        with self.assertRaisesRegex(ValueError, "^`tol` must"):
            dgc.DigraphClustering(2, tol=2).fit(np.eye(3, k=1))
        write("g.txt", "a,b\n1,2\n")
        with self.assertWarnsRegex(dgc.DigraphWarning, "`header=True` if .* `header=False`"):
            dgc.Graph("g.txt")
