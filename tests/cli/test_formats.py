"""Files as NumPy, SciPy and NetworkX write them, and what reaches a terminal."""

import os
import pty
import subprocess
import zipfile
from pathlib import Path

from harness import COMMAND, CommandTest, need, parse_json, write


class Files(CommandTest):
    def edges_in(self, path, *options):
        lines = self.call("convert", path, "-", *options).stdout.splitlines()
        rows = [line.split("\t") for line in lines if not line.startswith("source")]
        return {(u, v): float(w[0]) if w else 1 for u, v, *w in rows}

    def refusal_of(self, path, *options):
        return self.call("info", path, *options, status=1).stderr

    def draw_matrix(self):
        rng = need("numpy").random.default_rng(1)
        matrix = rng.integers(1, 100, (12, 12)) * (rng.random((12, 12)) < 0.3)
        pairs = zip(*matrix.nonzero(), strict=True)
        return matrix, {(str(u), str(v)): matrix[u, v] for u, v in pairs if u != v}

    def test_npy_of_every_type_and_order(self):
        np = need("numpy")
        matrix, edges = self.draw_matrix()
        for kind in ("i1", "u2", ">i4", "<u8", "f2", ">f4", "f8"):
            for order in "CF":
                with self.subTest(kind=kind, order=order):
                    np.save("g.npy", matrix.astype(kind, order))
                    self.assertEqual(self.edges_in("g.npy"), edges)
        np.savez_compressed("g.npz", matrix > 0)
        self.assertEqual(self.edges_in("g.npz"), dict.fromkeys(edges, 1))

    def test_an_array_that_is_not_square_may_list_edges(self):
        np = need("numpy")
        _, edges = self.draw_matrix()
        rows = np.array([(int(u), int(v), w) for (u, v), w in edges.items()], float)
        np.save("g.npy", rows)
        self.assertEqual(self.edges_in("g.npy"), edges)
        self.assertIn("each row is read as an edge", self.call("info -q g.npy").stderr)
        np.savez("g.npz", x=np.ones((12, 5)), edge_index=rows[:, :2].T.astype(int))
        self.assertIn('("x", "edge_index")', self.refusal_of("g.npz"))
        self.assertEqual(self.edges_in("g.npz", "--network=edge_index"), dict.fromkeys(edges, 1))

    def test_npz_of_every_sparse_format(self):
        sparse = need("scipy.sparse")
        matrix, edges = self.draw_matrix()
        forms = [sparse.coo_array(matrix).asformat(form) for form in ("csr", "csc", "coo", "dia")]
        for form in [*forms, sparse.bsr_matrix(matrix, blocksize=(2, 3))]:
            for compressed in (True, False):
                with self.subTest(form=form.format, compressed=compressed):
                    sparse.save_npz("g.npz", form, compressed)
                    self.assertEqual(self.edges_in("g.npz"), edges)
        sparse.save_npz("g.npz", sparse.coo_array(([3, -1, 0], ([0, 0, 1], [1, 1, 2])), (3, 3)))
        self.assertEqual(self.edges_in("g.npz"), {("0", "1"): 2})
        self.assertEqual(self.edges_in("g.npz", "--weights=ignore"), {("0", "1"): 1})

    def test_bad_arrays_are_refused(self):
        np, sparse = need("numpy"), need("scipy.sparse")
        for array, message in [
            (np.array([[{}, 1], [2, 3]], object), "never loaded"),
            (np.eye(2) * 1j, "real numbers"),
            (np.ones(4), "1 dimension"),
            (np.ones((4, 5)), "4 by 5"),
            (np.full((5, 2), 2.0**53), "exact id"),
            (-np.ones((2, 2)), "negative"),
        ]:
            with self.subTest(message):
                np.save("g.npy", array)
                self.assertIn(message, self.refusal_of("g.npy"))
        np.save("g.npy", np.ones((4, 4)))
        Path("g.npy").write_bytes(Path("g.npy").read_bytes()[:-1])
        self.assertIn("cut off", self.refusal_of("g.npy"))
        sparse.save_npz("g.npz", sparse.csr_array(np.ones((2, 3))))
        self.assertIn("2 by 3", self.refusal_of("g.npz"))
        np.savez("g.npz", format="csr", shape=[2, 2], data=[1], indptr=[0, 1, 1], indices=[2])
        self.assertIn("out of range", self.refusal_of("g.npz"))

    def test_networkx_adjacency_lists(self):
        nx = need("networkx")
        matrix, edges = self.draw_matrix()
        graph = nx.from_numpy_array(matrix, create_using=nx.DiGraph)
        nx.write_adjlist(graph, "plain.txt")
        self.assertEqual(self.edges_in("plain.txt"), dict.fromkeys(edges, 1))
        nx.write_multiline_adjlist(graph, "lines.txt.gz")
        self.assertEqual(self.edges_in("lines.txt.gz"), edges)

    def test_graphml_takes_the_clusters_back_to_other_tools(self):
        nx = need("networkx")
        write("g.txt", 'a&b c\u202e 2\nc\u202e "<d>" 1\nlone lone 1\n')
        self.call("cluster g.txt -k 3 -o labels.tsv --graphml g.graphml")
        graph = nx.read_graphml("g.graphml")
        clusters = {"a&b": 0, "c\u202e": 1, "<d>": 2, "lone": -1}
        self.assertEqual(dict(graph.nodes(data="cluster")), clusters)
        self.assertEqual(graph.edges["a&b", "c\u202e"], {"weight": 2})
        self.assertEqual(self.edges_in("g.graphml"), self.edges_in("g.txt"))
        self.call("report g.txt labels.tsv -o page.html --graphml again.graphml")
        self.assertEqual(dict(nx.read_graphml("again.graphml").nodes(data="cluster")), clusters)

    def test_names_of_formats_that_are_only_read_get_an_edge_list_that_reads_back(self):
        for text in ["0 1\n1 2\n", "0 1 2\n1 2 5\n", "a b\nb c\n", "a b 2\nb c 5\n"]:
            write("g.txt", text)
            edges = self.edges_in("g.txt")
            for ending in ["sif", "adjlist", "npy", "npz", "metis", "chaco", "sif.gz"]:
                with self.subTest(f"{text!r} as {ending}"):
                    said = self.call(f"convert g.txt out.{ending}").stderr
                    self.assertIn("will be an edge list", said)
                    self.assertEqual(self.edges_in(f"out.{ending}"), edges)
        self.call("generate -k 2 --size 5 --p 1 -o planted.sif")
        self.refused(2, "convert g.txt out.gml", "cannot write out.gml")

    def test_a_zip_from_macos_with_accents_and_one_of_our_own(self):
        with zipfile.ZipFile("g.zip", "w") as archive:
            archive.writestr("réseau.csv", "a,b\n")
            archive.writestr("__MACOSX/._réseau.csv", "junk")
        self.assertEqual(self.edges_in("g.zip"), {("a", "b"): 1})
        self.call("convert g.zip 網.csv.zip")
        with zipfile.ZipFile("網.csv.zip") as archive:
            self.assertEqual(archive.read("網.csv"), b"source,target\na,b\n")

    def test_the_column_of_the_labels_can_be_named(self):
        write("g.txt", "a b\nb c\n")
        write("nodes.csv", "id,site,era\na,0,0\nb,0,1\nc,1,1\n")
        self.assertIn("--labels-column", self.call("score g.txt nodes.csv", status=1).stderr)
        line = "score g.txt nodes.csv --labels-column era --truth nodes.csv --truth-column 3"
        score = parse_json(self.call(line).stdout)
        self.assertEqual((score["sizes"], score["error"]), ([1, 2], 0))

    def test_marks_of_direction_never_reach_a_terminal(self):
        write("g\u202e.txt", "a\u202eb c\x1b\nx y 1 2\n")
        leader, follower = pty.openpty()
        line = [COMMAND, "convert", "g\u202e.txt", "-"]
        subprocess.run(line, stdout=follower, stderr=follower, check=True)
        os.close(follower)
        shown = b""
        while b"x\ty" not in shown:
            shown += os.read(leader, 4096)
        os.close(leader)
        self.assertIn(b"g\\u202e.txt", shown)
        self.assertIn(b"a\\u202eb\tc\\x1b", shown)
        self.assertIn("a\u202eb", self.call("convert", "g\u202e.txt", "-").stdout)
