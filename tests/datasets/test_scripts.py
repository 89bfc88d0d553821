"""The scripts in datasets/, on a mirror in the test's own folder. No host is ever contacted."""

import gzip
import importlib.util
import io
import json
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

from harness import ROOT, CommandTest, parse_json, read, write

GML = """graph [ directed 1
  node [ id 1 label "a" value 0 ]
  node [ id 2 label "b" value 1 ]
  edge [ source 1 target 2 ]
]"""


def zipped(name, text):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr(name, text)
    return data.getvalue()


def tarred(name, text):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:gz") as archive:
        member = tarfile.TarInfo(name)
        member.size = len(text)
        archive.addfile(member, io.BytesIO(text.encode()))
    return data.getvalue()


class ScriptTest(CommandTest):
    def script(self, name, *arguments, status=0):
        command = [sys.executable, ROOT / "datasets" / name, "--into", "data", *arguments]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done


class Fetch(ScriptTest):
    def fetch(self, served, *arguments, status=0):
        Path("mirror").mkdir(exist_ok=True)
        for name, data in served.items():
            Path("mirror", name).write_bytes(data)
        return self.script("fetch.py", "--mirror", "mirror", *arguments, status=status)

    def prepare(self, data, file, recipe, counts, status=0, **more):
        entry = {"file": file, "url": "file:///served", "recipe": recipe, "counts": counts, **more}
        write("manifest.json", json.dumps({"one": {"citation": "", "files": [entry]}}))
        return self.fetch({"served": data}, "--manifest", "manifest.json", "one", status=status)

    def test_each_recipe(self):
        graph, table = {"vertices": 2, "edges": 1}, {"rows": 2}
        matrix = "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n"
        for recipe, data, counts, expected in [
            ("edges", gzip.compress(b"# c\n1\t2\n"), graph, "# c\n1\t2\n"),
            ("oriented", b"1 2\n2 1\n3 3\n3 1\n9 1\n", graph, "3 1\n"),
            ("table", b'id,name\n0,"a,b"\n1,c\n', table, 'id,name\n0,"a,b"\n1,c\n'),
            ("names", b'id,name,x\n0,"A",1\n1,"B",2\n', table, "0\tA\n1\tB\n"),
            ("line-labels", b"K\nP\n", table, "0 K\n1 P\n"),
            ("pair-labels", gzip.compress(b"0 4\n1\t7\n"), table, "0 4\n1 7\n"),
            ("dense", b"0 3\n0 0\n", graph, "0 3\n0 0\n"),
            ("matrix-market", tarred("matrix-market/matrix-market.mtx", matrix), graph, "1 0\n"),
            ("gml", zipped("a.gml", GML), graph, GML),
            ("gml-labels", zipped("a.gml", GML), table, "1 0\n2 1\n"),
        ]:
            with self.subTest(recipe):
                self.prepare(data, recipe, recipe, counts, without=["9"])
                self.assertEqual(read(f"data/{recipe}"), expected)

    def test_the_recipes_that_need_scipy(self):
        if not importlib.util.find_spec("scipy"):
            self.skipTest("SciPy is not installed")
        import numpy
        from scipy import sparse

        matrix, labels = io.BytesIO(), io.BytesIO()
        sparse.save_npz(matrix, sparse.csc_matrix([[0, 0.1], [36, 0]]))
        numpy.save(labels, numpy.array([3.0, 1.0]))
        self.prepare(matrix.getvalue(), "graph.gz", "scipy-matrix", {"vertices": 2, "edges": 2})
        self.prepare(labels.getvalue(), "labels", "numpy-labels", {"rows": 2})
        self.assertEqual(gzip.decompress(Path("data/graph.gz").read_bytes()), b"0 1 0.1\n1 0 36\n")
        self.assertEqual(read("data/labels"), "0 3\n1 1\n")

    def test_a_file_that_is_wrong_or_cut_off_is_not_kept(self):
        counts = {"vertices": 2, "edges": 2}
        done = self.prepare(b"1 2\n", "graph", "edges", counts, status=1)
        self.assertIn("found 2 vertices, 1 edges, but expected 2 vertices, 2 edges", done.stderr)
        done = self.prepare(gzip.compress(b"1 2\n2 1\n")[:-9], "graph", "edges", counts, status=1)
        self.assertNotIn("Traceback", done.stderr)
        self.assertEqual(list(Path("data").iterdir()), [])

    def test_every_missing_file_is_named_and_an_unknown_data_set_refused(self):
        manifest = json.loads(read(ROOT / "datasets/manifest.json"))
        errors = self.fetch({}, "--all", status=1).stderr
        self.assertEqual(errors.count("not made"), sum(len(s["files"]) for s in manifest.values()))
        self.assertIn("florida-bay", self.fetch({}, "florida", status=2).stderr)

    def test_the_papers_graphs_come_out_of_the_real_ones(self):
        def real(name):
            return Path(self.real_data(name)).read_bytes()

        neurons = b"node_id,name\n" + real("celegans-names.tsv").replace(b"\t", b",")
        served = {
            "Florida-bay.txt.gz": gzip.compress(real("florida-bay.txt")),
            "Florida-bay-meta.csv.gz": gzip.compress(real("florida-bay-species.csv")),
            "C-elegans-frontal.txt.gz": gzip.compress(real("celegans-frontal.txt")),
            "C-elegans-frontal-meta.csv.gz": gzip.compress(neurons),
            "polblogs.zip": zipped("polblogs.gml", real("polblogs.gml")),
        }
        self.fetch(served, "florida-bay", "celegans", "polblogs")
        for name in ["florida-bay-125.txt", "celegans-130.txt", "polblogs-labels.txt"]:
            self.assertEqual(
                *(sorted(read(f).splitlines()) for f in [f"data/{name}", self.real_data(name)])
            )


class Challenge(ScriptTest):
    def test_the_stages_of_a_stream_are_joined_in_numeric_order(self):
        write("g_truePartition.tsv", "1\t1\n2\t1\n3\t2\n")
        write("g_10.tsv", "3\t1\t1\n")
        write("g_2.tsv", "1\t2\t1\n2\t3\t1\n")
        done = self.script("challenge.py", "toy", *sorted(map(str, Path().glob("g_*"))))
        self.assertIn("3 edges, 3 vertices and 2 blocks", done.stdout)
        graph, truth = "data/challenge-toy.txt.gz", "data/challenge-toy-labels.txt"
        self.assertEqual(gzip.decompress(Path(graph).read_bytes()), b"1\t2\n2\t3\n3\t1\n")
        flow = parse_json(self.call(f"score {graph} {truth}").stdout)["flow"]
        self.assertEqual([row[-2:] for row in flow[-2:]], [[1, 1], [1, 0]])

    def test_files_that_do_not_belong_together_are_refused(self):
        write("g_truePartition.tsv", "1\t1\n2\t1\n")
        for edges, files, cause in [
            ("1\t2\t1\n", [], "exactly one"),
            ("1\t2\t1\n2\t9\t1\n", ["g_truePartition.tsv"], "g.tsv:2: the vertex 9"),
            ("1\t2\t3\n", ["g_truePartition.tsv"], "g.tsv:1: expected"),
        ]:
            write("g.tsv", edges)
            done = self.script("challenge.py", "toy", "g.tsv", *files, status=1)
            self.assertIn(cause, done.stderr)
            self.assertFalse(Path("data").exists())


class Hearthstone(ScriptTest):
    CLUSTER = "data/hearthstone-wins.tsv --reciprocal margin"

    def test_games_become_margins_with_heroes_as_groups(self):
        games = [("a", "b", 0), ("b", "a", 1), ("a", "b", 0), ("a", "b", 1), ("b", "b", 0)]
        write("games.csv", "".join(f"1;A1;{u};B1;{v};PLAYER_{w} WON\n" for u, v, w in games))
        decks = [{"deckName": ["a"], "hero": ["Mage"]}, {"deckName": ["b"], "hero": ["Rogue"]}]
        write("decks.json", "".join(json.dumps(deck) + "\n" for deck in decks))
        self.script("hearthstone.py", "games.csv", "decks.json")
        figure = "--groups data/hearthstone-heroes.tsv --svg pies.svg"
        done = self.call(f"cluster {self.CLUSTER} -k 2 {figure} -o labels --summary -")
        self.assertEqual(parse_json(done.stdout)["flow"], [[0, 0.5], [0, 0]])
        self.assertRegex(read("pies.svg"), r"Cluster 0,.*Mage: 1")

        write("games.csv", "1;A1;a;B1;b;PLAYER_0 WON\n2;A1;a;B1;b;DRAW\n")
        done = self.script("hearthstone.py", "games.csv", "decks.json", status=1)
        self.assertIn("games.csv:2", done.stderr)

    def test_the_real_sample(self):
        sample = map(self.real_data, ["hearthstone-games-100.csv", "hearthstone-decks.tsv"])
        self.assertIn("100 games", self.script("hearthstone.py", *sample).stdout)
        self.assertIn("deck113225\tdeck731599\t1\n", read("data/hearthstone-wins.tsv"))
        self.call(f"info {self.CLUSTER}")
