"""The solver on Krylov coordinates says when it falls back, and does not on ordinary graphs."""

from harness import CommandTest, write

METHODS = ["refined", "paper --iterations 3", "clsz", "simpleherm", "disim", "bibliometric"]
NOTE = "fell back to double precision"


class Fallbacks(CommandTest):
    def check_none(self, graph):
        for method in METHODS:
            with self.subTest(method):
                line = f"cluster -k 4 --method {method} --restarts 1 -o labels"
                self.assertNotIn(NOTE, self.call(line, graph).stderr)

    def test_none_on_planted_graphs(self):
        for model in ["--meta path", "--meta cycle --background --lopsided 1 --degree-tail 2"]:
            self.plant(4, 200, f"--edges 5000 {model}")
            self.check_none("graph.txt")

    def test_none_on_a_real_graph(self):
        self.check_none(self.real_data("blog.txt"))

    def test_a_star_has_low_rank_and_is_counted(self):
        write("star.txt", "".join(f"0 {leaf}\n" for leaf in range(1, 600)))
        done = self.call("cluster star.txt -k 4 --method paper --iterations 2 -o labels")
        self.assertRegex(done.stderr, rf"note: \d+ eigensolves? {NOTE}")
