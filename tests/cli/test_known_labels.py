"""Labels that the user already has: --init, --pin and --update."""

from harness import CommandTest, parse_json, parse_labels, read, write

# The planted clusters are numbered along the flow, as a free run's are. These numbers are not.
RENUMBERED = [2, 0, 3, 1]


def write_labels(name, labels):
    write(name, "".join(f"{vertex}\t{cluster}\n" for vertex, cluster in labels.items()))


class KnownLabels(CommandTest):
    def setUp(self):
        super().setUp()
        self.plant(4, 100, "--p 0.15 --meta path --eta 0.95")
        self.truth = parse_labels(read("truth.tsv"))
        self.known = {vertex: RENUMBERED[cluster] for vertex, cluster in self.truth.items()}

    def test_init_takes_labels_from_1(self):
        write_labels("from-1.tsv", {vertex: c + 1 for vertex, c in self.truth.items()})
        for method in ("refined", "paper"):
            line = f"cluster graph.txt -k 4 --method {method} --iterations 1 --init"
            self.assertEqual(
                self.call(line, "from-1.tsv").stdout, self.call(line, "truth.tsv").stdout
            )
        self.refused(1, "cluster graph.txt -k 3 --init from-1.tsv", "cluster")

    def test_pins_number_the_clusters_and_never_move(self):
        pins = {vertex: self.known[vertex] for vertex in map(str, range(24))}
        pins["30"] = (self.known["30"] + 1) % 4
        write_labels("pins.tsv", pins)
        done = self.call("cluster graph.txt -k 4 --pin pins.tsv --summary run.json")
        self.assertEqual(parse_labels(done.stdout), self.known | pins)
        self.assertLessEqual(
            {(2, 0), (0, 3), (3, 1)}, {*map(tuple, parse_json(read("run.json"))["meta_graph"])}
        )

    def test_an_update_says_when_the_edges_support_more_clusters(self):
        line = "cluster graph.txt -o labels.tsv --update"
        self.assertNotIn("support more", self.call(line, "truth.tsv").stderr)
        write_labels("joined.tsv", {vertex: min(c, 2) for vertex, c in self.truth.items()})
        self.assertIn("support more than the 3 old clusters", self.call(line, "joined.tsv").stderr)

    def test_an_update_names_a_cluster_that_the_labels_leave_empty(self):
        write_labels("from-1.tsv", {vertex: c + 1 for vertex, c in self.truth.items()})
        done = self.call("cluster graph.txt --update from-1.tsv")
        self.assertIn("no vertex of this graph in cluster 0", done.stderr)

    def test_one_pin_a_cluster_is_enough(self):
        self.plant(6, 40, "--p 0.4 --meta path --eta 0.95")
        wanted = {vertex: 5 - c for vertex, c in parse_labels(read("truth.tsv")).items()}
        write_labels("pins.tsv", {v: c for c, v in {c: v for v, c in wanted.items()}.items()})
        done = self.call("cluster graph.txt -k 6 --pin pins.tsv --quiet")
        self.assertEqual((parse_labels(done.stdout), done.stderr), (wanted, ""))

    def test_pins_that_cannot_hold_are_refused(self):
        line = "cluster graph.txt -k 4 --pin pins.tsv"
        for text, parts in [
            ("0 1\n4000 2\n", ["pins.tsv, line 2", "4000", "not a vertex"]),
            ("0 1\n0 2\n", ["pins.tsv, line 2", "another value"]),
            ("0 1\n5 4\n", ["cluster 4"]),
        ]:
            write("pins.tsv", text)
            self.refused(1, line, *parts)
        self.refused(2, "cluster graph.txt -k auto --pin pins.tsv", "--pin")
        self.refused(2, f"{line} --method clsz", "--pin", "refined")
        self.refused(2, "cluster graph.txt --pin pins.tsv", "missing -k")

    def test_a_misspelt_first_pin_does_not_pass_for_a_header_in_silence(self):
        write("graph.txt", "ant bee\nbee cat\nant cat\n")
        line = "cluster graph.txt -k 2 --pin pins.tsv"
        write("pins.tsv", "amt\tlow\nbee\tlow\ncat\thigh\n")
        self.assertRegex(self.call(line).stderr, "warning: pins.tsv, line 1: .*amt.* header")
        write("pins.tsv", "vertex\tcluster\nbee\tlow\ncat\thigh\n")
        self.assertNotIn("header", self.call(line).stderr)

    def test_an_update_places_new_vertices_and_forgets_vanished_ones(self):
        earlier = {vertex: c for vertex, c in self.known.items() if int(vertex) >= 40}
        write_labels("earlier.tsv", earlier | {"900": 0, "901": 3})
        for k in ("", "-k 4", "-k auto"):
            done = self.call(f"cluster graph.txt --update earlier.tsv --quiet {k}")
            self.assertEqual((parse_labels(done.stdout), done.stderr), (self.known, ""))

    def test_an_update_warns_when_the_old_clusters_do_not_fit(self):
        write_labels("earlier.tsv", {vertex: int(vertex) % 4 for vertex in self.truth})
        said = self.call("cluster graph.txt --update earlier.tsv --quiet").stderr
        self.assertRegex(said, "warning: .*--update")
        self.assertNotIn("`", said)

    def test_a_file_that_serves_twice_warns_once(self):
        write("table.csv", "vertex,name,group\n0,alga,plants\n4000,snail,animals\n")
        line = "report graph.txt truth.tsv -o page.html --names table.csv --groups table.csv"
        self.assertEqual(self.call(line).stderr.count("is not a vertex"), 1)
