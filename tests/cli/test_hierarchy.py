"""The linkage, `coarsen`, and the coarse level of the readable result."""

from harness import CommandTest, need, parse_json, parse_labels, read, write


def partition(labels):
    parts = {}
    for vertex, label in labels.items():
        parts.setdefault(label, set()).add(vertex)
    return sorted(map(sorted, parts.values()))


class Hierarchy(CommandTest):
    def cut(self, k):
        return parse_labels(self.call(f"coarsen graph.txt truth.tsv -k {k}").stdout)

    def test_the_cut_gives_the_planted_groups(self):
        for groups, each, meta in [(4, 8, "path"), (3, 30, "path"), (10, 12, "cycle")]:
            with self.subTest(groups):
                k = groups * each
                self.plant(k, 30, f"--edges {1000 * k} --groups {groups} --meta {meta} --eta 0.9")
                truth = {v: c // each for v, c in parse_labels(read("truth.tsv")).items()}
                self.assertEqual(partition(self.cut(groups)), partition(truth))

    def test_each_cut_is_scipys_of_the_summarys_linkage(self):
        hierarchy = need("scipy.cluster.hierarchy")
        self.plant(70, 10, "--edges 20000 --successors 3 --size-ratio 3")
        linkage = parse_json(self.call("score graph.txt truth.tsv").stdout)["linkage"]
        self.assertTrue(hierarchy.is_valid_linkage(linkage, throw=True))
        self.assertTrue(hierarchy.is_monotonic(linkage))
        truth = parse_labels(read("truth.tsv"))
        for k in [1, 2, 7, 40, 69, 70]:
            group_of = hierarchy.fcluster(linkage, k, "maxclust")
            expected = {v: group_of[c] for v, c in truth.items()}
            self.assertEqual(partition(self.cut(k)), partition(expected), k)
        self.assertEqual(self.cut(70), truth)

    def test_groups_run_from_sources_to_sinks_and_a_lone_vertex_stays_out(self):
        write("graph.txt", "a x\nb x\na y\nb y\nx z\ny z\nlone lone\n")
        write("truth.tsv", "z 0\nx 1\na 2\ny 3\nb 4\n")
        self.assertEqual(self.cut(3), {"a": 0, "b": 0, "x": 1, "y": 1, "z": 2, "lone": -1})
        self.call("coarsen graph.txt truth.tsv -k 3 --summary groups.json")
        self.assertEqual(parse_json(read("groups.json"))["meta_graph"], [[0, 1], [1, 2]])

    def test_numbers_that_the_labels_skip_are_no_clusters(self):
        write("graph.txt", "a b\nb c\n")
        write("truth.tsv", "a 0\nb 7\nc 99\n")
        self.assertEqual(self.cut(3), {"a": 0, "b": 1, "c": 2})
        self.refused(1, "coarsen graph.txt truth.tsv -k 4", "3 clusters", "not 4")
        self.refused(2, "coarsen graph.txt truth.tsv", "missing -k")

    def test_the_readable_result_lists_48_clusters_and_groups_more(self):
        self.plant(48, 20, "--edges 30000 --groups 4 --meta path")
        self.assertNotIn("coarse", self.call("report graph.txt truth.tsv -o page.html").stderr)
        self.plant(52, 20, "--edges 30000 --groups 4 --meta path")
        said = self.call("report graph.txt truth.tsv -o page.html").stderr
        self.assertRegex(said, "coarse level:\n4 groups")
        self.assertRegex(said, r"group +vertices +volume +clusters\n( +\d +260 +[\d.]+% +13\n){4}")

    def test_a_summary_of_many_clusters_is_whole(self):
        self.plant(300, 4, "--edges 60000 --gamma 1")
        write("graph.txt", read("graph.txt") + "0\t1\n" * 11)
        summary = parse_json(self.call("score graph.txt truth.tsv").stdout)
        truth = parse_labels(read("truth.tsv"))
        flow = [[0] * 300 for _ in range(300)]
        for u, v in map(str.split, read("graph.txt").splitlines()):
            flow[truth[u]][truth[v]] += 1
        self.assertEqual(summary["flow"], flow)
        described = [[e["from"], e["to"], e["weight"]] for e in summary["meta_edges"]]
        self.assertEqual(described, [[i, j, flow[i][j]] for i, j in summary["meta_graph"]])
