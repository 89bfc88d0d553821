"""Objects as users hand them over, where a wrong guess would give another graph."""

import io

from graphs import GraphTest
from harness import need, write

np = need("numpy")
pd = need("pandas")
dgc = need("digraphclust")

LONG = pd.DataFrame({"pre": [1, 1, 2, 2], "post": [2, 3, 3, 4], "weight": [5, 1, 2, 7]})
WEB = "1>2:5 1>3 2>3:2 2>4:7"
PLAIN = "1>2 1>3 2>3 2>4"
PIVOT = LONG.pivot(index="pre", columns="post", values="weight")


def through_csv(frame, **options):
    return pd.read_csv(io.StringIO(frame.to_csv()), **options)


class Matrices(GraphTest):
    def test_pivots_and_crosstabs(self):
        square = PIVOT.reindex(index=[1, 2, 3, 4], columns=[1, 2, 3, 4]).fillna(0)
        for table in [
            PIVOT,
            PIVOT.fillna(0).astype(int),
            PIVOT.astype(object),
            PIVOT.reset_index(),
            LONG.pivot(index="pre", columns="post"),
            LONG.set_index(["pre", "post"]).weight.unstack(),
            through_csv(PIVOT),
            through_csv(PIVOT, index_col=0),
            through_csv(square, index_col=0),
            through_csv(square.rename_axis(None)),
        ]:
            with self.subTest(str(table)):
                self.assertEqual(self.check(table, WEB).vertices.tolist(), [1, 2, 3, 4])
        self.check(pd.crosstab(LONG.pre, LONG.post), PLAIN)
        from_zero = pd.crosstab(LONG.pre - 1, LONG.post - 2)
        self.check(through_csv(from_zero, index_col=0), "0>1 1>2")

    def test_named_rectangles(self):
        table = pd.DataFrame({"bee": [1, 0], "fly": [2, 0], "moth": [0, 3]}, ["rose", "lily"])
        edges = "rose>bee rose>fly:2 lily>moth:3"
        self.check(table, edges)
        self.check(through_csv(table), edges)
        self.check(table.reset_index(), edges, format="dense")
        self.check(table.iloc[:, :2], "1>2", 'format="dense"')

    def test_margins_are_left_out(self):
        for how in ("sum", "mean"):
            table = LONG.pivot_table("weight", "pre", "post", how, margins=True)
            self.check(table, WEB, "'All' sums up")
            self.check(through_csv(table, index_col=0), WEB, "'All' sums up")
        table = pd.crosstab(LONG.pre, LONG.post, margins=True, margins_name="Σ")
        self.check(table, PLAIN, "'Σ' sums up")
        table = pd.DataFrame(1 - np.eye(3), list("abc"), list("abc"))
        self.check(table.assign(out=table.sum(axis=1)), "a>b a>c b>a b>c c>a c>b", "'out' sums up")
        table = pd.DataFrame([[0, 0], [1, 0]], ["Total", "b"], ["Total", "b"])
        self.check(table, "b>Total", "'Total' is read as a vertex")

    def test_sparse_matrices_mean_their_sums(self):
        sparse = need("scipy.sparse")
        given = sparse.coo_array(([3.0, -1, 2, -2, 0], ([0, 0, 1, 1, 2], [1, 1, 2, 2, 0])), (3, 3))
        self.check(given, "0>1:2")
        self.check(given, "0>1:2", negative="flip")
        self.check(given, "0>1", weights="ignore")
        self.assertEqual(given.nnz, 5)
        self.check(sparse.coo_array(([True, True], ([0, 0], [1, 1])), (2, 2)), "0>1")


class EdgeTables(GraphTest):
    def test_the_ends_may_stand_in_the_index(self):
        grouped = LONG.assign(size=[9, 8, 7, 6]).groupby(["pre", "post"]).sum()
        for table in [
            grouped,
            grouped.weight,
            grouped.swaplevel(),
            grouped.weight.rename_axis(["a", "b"]),
            LONG.set_index("pre"),
        ]:
            with self.subTest(str(table)):
                self.check(table, WEB)
        self.check(grouped, PLAIN, columns=["pre", "post"])

    def test_an_edge_table_with_another_index_is_no_matrix(self):
        bare = pd.DataFrame(LONG.to_numpy())
        for table in [
            LONG.set_axis(list("wxyz")),
            LONG.set_axis([2, 0, 1, 7]).rename_axis("row"),
            bare.set_axis([2, 0, 1, 7]),
            through_csv(bare),
            through_csv(LONG),
        ]:
            with self.subTest(str(table)):
                self.check(table, WEB)

    def test_headings_are_read_as_in_a_file(self):
        self.check(
            LONG.set_axis(["pre_root_id", "post_root_id", "syn_count"], axis=1).iloc[:, ::-1], WEB
        )
        self.check(LONG.assign(weight=1.5e9).rename(columns={"weight": "when"}), PLAIN)
        unknown = pd.DataFrame({"batch": [1, 1], "kiln": ["n", "s"], "shop": ["m", "y"]})
        with self.assertRaisesRegex(ValueError, '`columns` .* 2 "kiln", 3 "shop"'):
            dgc.Graph(unknown)

    def test_ends_of_two_types_are_one_vertex(self):
        table = pd.DataFrame({"pre": [1, 2], "post": ["2", "3"]})
        self.assertEqual(self.check(table, "1>2 2>3").vertices.tolist(), [1, 2, 3])

    def test_missing_values(self):
        self.check(pd.DataFrame({"pre": ["1", "2"], "post": ["2", "\\N"]}), "1>2", "missing value")
        self.check(
            pd.DataFrame({"pre": ["ZA"], "post": ["NA"]}), "ZA>NA", "'NA' is read as a vertex"
        )
        graph = dgc.Graph(LONG)
        self.assertEqual(dgc.compare(["1", "1", "\\N", "2"], [0, 0, 0, 1]).compared, 3)
        write("nodes.csv", "id,site,era\n1,0,1\n2,0,NA\n")
        self.assertEqual(graph.read_labels("nodes.csv", "era").tolist(), [1, -1, -1, -1])

    def test_floats_that_may_be_rounded_are_refused(self):
        for ends in (np.array([2.0**53]), np.array([2**24], np.float32), [2.0**60]):
            with self.assertRaisesRegex(ValueError, "float too large"):
                dgc.Graph.from_edges(ends, [1])
        self.assertEqual(dgc.Graph.from_edges(np.array([2.0**53 - 1]), [1]).n_edges, 1)

    def test_an_ignored_zero_is_still_no_edge(self):
        for weights in ([0, 1, np.nan, 7], [0, "x", "y", None]):
            self.check(LONG.assign(weight=weights), "1>3 2>3 2>4", weights="ignore")

    def test_a_weight_under_another_name_is_mentioned(self):
        nx, ig = need("networkx"), need("igraph")
        given = nx.DiGraph([(0, 1, {"id": 7, "capacity": 4.0})])
        for graph in (given, ig.Graph.from_networkx(given)):
            self.check(graph, "0>1", "weight='capacity'")
            self.check(graph, "0>1", weight=None)
            self.check(graph, "0>1:4", weight="capacity")


class Results(GraphTest):
    def test_the_clusters_go_back_to_pandas_and_graphml(self):
        nx = need("networkx")
        given = nx.DiGraph([("z", "a"), ("a", "m")])
        given.add_node("lone")
        result = dgc.DigraphClustering(3).fit(given).result_
        table = result.to_frame()
        self.assertEqual(table.vertex.tolist(), list(given))
        self.assertEqual(table.cluster.tolist(), [0, 1, 2, -1])
        self.assertEqual(table.confidence.isna().tolist(), [False, False, False, True])
        result.write_graphml("g.graphml")
        self.assertEqual(dict(nx.read_graphml("g.graphml").nodes(data="cluster")), result.to_dict())
