"""The HTML report and the DOT file, as a parser, a browser and Graphviz see them."""

import csv
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from browser import evaluate
from harness import CommandTest, parse_json, parse_labels, read, write

SVG = "{http://www.w3.org/2000/svg}"
ODD_NAMES = [
    "</script><script>window.broken=1</script>",
    '"><img src=x onerror=window.broken=1>',
    "back\\slash\\",
    "R&D &amp; 100%s \\N",
    "鮫 <b>",
    "]]> <!--",
]


def figures_of(name):
    found = map(ElementTree.fromstring, re.findall(r"<svg.*?</svg>", read(name), re.DOTALL))
    return {figure.get("class"): figure for figure in found}


def parts_of(figure, kind):
    return figure.findall(f".//*[@class='{kind}']")


def heights_of(figure):
    nodes = parts_of(figure, "node")
    return {int(n.get("data-cluster")): float(n.find(f"{SVG}text").get("y")) for n in nodes}


def cells_of(heat_map):
    """The filled cells, as (row, column)."""
    cells = set()
    for path in parts_of(heat_map, "cells")[0]:
        x = y = 0
        for move, dx, dy, length in re.findall(r"([Mm])(\d+) (\d+)h(\d+)", path.get("d")):
            x, y = (int(dx), int(dy)) if move == "M" else (x + int(dx), y + int(dy))
            cells |= {(y, x + step) for step in range(int(length))}
            x += int(length)
    return cells


class PageTest(CommandTest):
    def draw_singletons(self, edges, more=""):
        """Draws a graph whose vertex i is cluster i."""
        write("graph.txt", "".join(f"{u} {v} {weight}\n" for u, v, weight in edges))
        vertices = {vertex for edge in edges for vertex in edge[:2]}
        write("labels.tsv", "".join(f"{vertex} {vertex}\n" for vertex in vertices))
        self.call(f"report graph.txt labels.tsv -o page.html {more}")
        return figures_of("page.html")

    def draw_odd_names(self):
        with Path("names.csv").open("w", encoding="utf-8", newline="") as table:
            csv.writer(table).writerows([("vertex", "name"), *enumerate(ODD_NAMES)])
        write("graph.txt", "0 1\n1 2\n2 3\n3 4\n4 5\n")
        line = "cluster graph.txt -k 6 --names names.csv --groups names.csv --dot meta.dot"
        self.call(f"{line} --report page.html --title", ODD_NAMES[0])


class WithoutScripts(PageTest):
    def test_a_run_has_the_papers_figures_and_loads_nothing(self):
        self.plant()
        self.call("cluster graph.txt -k 3 --report page.html --svg meta.svg")
        self.assertEqual(
            set(figures_of("page.html")), {"meta-graph", "heat-map", "sizes", "iterations"}
        )
        self.assertNotRegex(read("page.html"), r"<[^>]*\b(src|href)=|url\(|@import")
        self.assertIn(read("meta.svg"), read("page.html"))

    def test_sources_stand_above_sinks_however_they_are_numbered(self):
        figures = self.draw_singletons([(3, 1, 5), (3, 0, 5), (1, 2, 5), (0, 2, 5), (3, 2, 1)])
        y = heights_of(figures["meta-graph"])
        self.assertTrue(y[3] < y[0] == y[1] < y[2], y)

    def test_an_arrow_shows_above_the_threshold_and_is_as_wide_as_its_flow(self):
        edges = [(0, 1, 100), (1, 2, 8), (2, 1, 2), (2, 3, 9), (3, 2, 1)]
        for more, expected in [("", ["2", "0"]), ("--threshold 0.5", ["1", "2", "0"])]:
            arrows = parts_of(self.draw_singletons(edges, more)["meta-graph"], "arrow")
            shown = [arrow for arrow in arrows if arrow.get("display") != "none"]
            self.assertEqual([arrow.get("data-from") for arrow in shown], expected)
            widths = [float(arrow.find(f"{SVG}path").get("stroke-width")) for arrow in shown]
            self.assertGreater(widths[-1], 4 * widths[0])

    def test_the_threshold_drops_where_it_would_hide_the_flow(self):
        (arrow,) = parts_of(self.draw_singletons([(0, 1, 6), (1, 0, 4)])["meta-graph"], "arrow")
        self.assertIsNone(arrow.get("display"))

    def test_the_heat_map_is_the_matrix_in_cluster_order(self):
        edges = [(0, 1), (0, 2), (0, 4), (3, 0), (4, 2), (2, 1)]
        place = [3, 0, 4, 1, 2]
        write("graph.txt", "".join(f"{u} {v}\n" for u, v in edges))
        write("labels.tsv", "".join(f"{u} {cluster}\n" for u, cluster in enumerate(place)))
        self.call("report graph.txt labels.tsv -o page.html")
        cells = cells_of(figures_of("page.html")["heat-map"])
        self.assertEqual(cells, {(place[u], place[v]) for u, v in edges})

    def test_a_shrunken_heat_map_keeps_the_blocks(self):
        self.plant(5, 100, "--p 1 --meta path --eta 1")
        self.call("report graph.txt truth.tsv -o page.html")
        cells = cells_of(figures_of("page.html")["heat-map"])
        self.assertEqual({x // 25 - y // 25 for y, x in cells}, {0, 1})

    def test_pies_count_the_groups_and_members_come_by_degree(self):
        write("graph.txt", "a x 1\nb x 3\nc x 2\nd x 1\n")
        write("labels.tsv", "a 0\nb 0\nc 0\nd 0\nx 1\n")
        write("decks.tsv", "a\tA\tMage\nb\tB\tMage\nc\tC\tRogue\nx\tX\tRogue\n")
        tables = "--names decks.tsv --groups decks.tsv --groups-column 3"
        self.call(f"report graph.txt labels.tsv -o page.html {tables}")
        nodes = parts_of(figures_of("page.html")["meta-graph"], "node")
        pies = [[part[0].text for part in parts_of(node, "slice")] for node in nodes]
        self.assertEqual(pies, [["Mage: 2", "Rogue: 1", "no group: 1"], ["Rogue: 1"]])
        self.assertEqual(re.findall("<li>(.*?)</li>", read("page.html")), list("BCAdX"))

    def test_florida_bay_runs_from_producers_to_predators(self):
        line = "cluster -k 5 --objective delta-p --svg meta.svg --report page.html --names"
        self.call(line, *map(self.real_data, ["florida-bay-species.csv", "florida-bay-125.txt"]))
        y = heights_of(figures_of("meta.svg")["meta-graph"])
        rows = re.findall(r"<tr><td><b .*", read("page.html"))
        self.assertRegex(rows[min(y, key=y.get)], "Diatoms.*Phytoplankt|Phytoplankt.*Diatoms")
        self.assertRegex(rows[max(y, key=y.get)], "Crocodiles")

    def test_graphviz_shows_names_as_they_are(self):
        if not shutil.which("dot"):
            self.skipTest("graphviz is not installed")
        self.draw_odd_names()
        drawn = parse_json(subprocess.check_output(["dot", "-Tjson", "meta.dot"]))
        texts = {step.get("text") for node in drawn["objects"] for step in node["_ldraw_"]}
        self.assertLessEqual(set(ODD_NAMES[1:]), texts)
        self.assertEqual(len(drawn["edges"]), 5)


class Doubt(PageTest):
    def test_the_page_opens_with_the_verdict_and_plots_the_evidence(self):
        self.plant()
        self.call("cluster graph.txt -k auto --max-k 5 --stability 2 --report page.html")
        page = read("page.html")
        self.assertRegex(page, '</h1>\n<p class="verdict">The edges support all 3 .* seeds agree')
        self.assertEqual(page.count('<td class="recurs">'), 3)
        *points, ring = figures_of("page.html")["choice-of-k"].iter(f"{SVG}circle")
        self.assertEqual(ring.get("cy"), min((point.get("cy") for point in points), key=float))
        self.plant(2, 400, "--edges 6000 --eta 0.5 --background")
        self.call("cluster graph.txt -k 3 --report page.html")
        self.assertIn('<p class="verdict beware">No structure was found', read("page.html"))

    def test_typical_and_doubtful_members_are_those_of_the_memberships(self):
        self.plant(3, 300, "--edges 4000 --meta path")
        self.call("cluster graph.txt -k 3 --report page.html --memberships m.tsv")
        table = [line.split() for line in read("m.tsv").splitlines()[1:]]
        rows = re.findall('<tr data-cluster="(.)">(.*)class="doubtful"(.*)', read("page.html"))
        self.assertEqual(len(rows), 3)
        for cluster, front, back in rows:
            confidence = {row[0]: float(row[2]) for row in table if row[1] == cluster}
            ranked = sorted(confidence.values())
            typical, doubtful = (
                [confidence[name] for name in re.findall("<bdi>(.*?)<", part)]
                for part in (front, back)
            )
            self.assertEqual((typical, doubtful), (ranked[:-5:-1], ranked[:4]))
            self.assertIn(f"<td>{100 * sum(ranked) / len(ranked):.1f}%</td>", front)

    def test_an_arrow_of_two_edges_is_drawn_as_doubtful(self):
        self.plant()
        members = {c: v for v, c in parse_labels(read("truth.tsv")).items()}
        write("graph.txt", read("graph.txt") + f"{members[0]}\t{members[2]}\n" * 2)
        said = self.call("report graph.txt truth.tsv -o page.html --dot meta.dot").stderr
        self.assertEqual(re.findall(r"(\d) -> (\d).*in doubt", said), [("0", "2")])
        self.assertEqual(
            re.findall(r"(\d) -> (\d).*arrowhead=empty", read("meta.dot")), [("0", "2")]
        )
        arrows = parts_of(figures_of("page.html")["meta-graph"], "arrow")
        broken = [arrow for arrow in arrows if arrow.find(f"{SVG}path").get("stroke-dasharray")]
        self.assertEqual([(a.get("data-from"), a.get("data-to")) for a in broken], [("0", "2")])


class ManyClusters(PageTest):
    def draw(self):
        self.plant(60, 30, "--edges 60000 --groups 5 --meta path --eta 0.95")
        self.call("report graph.txt truth.tsv -o page.html --svg meta.svg")

    def test_the_page_opens_on_the_groups_and_lists_every_cluster_in_its_own(self):
        self.draw()
        page = read("page.html")
        self.assertIn("opens on a coarse level: 5 groups", page)
        self.assertIn("60 clusters, merged into 5 groups", read("meta.svg"))
        self.assertEqual(len(parts_of(figures_of("page.html")["meta-graph"], "node")), 5)
        sections = re.findall('<details class="group".*?</details>', page, re.DOTALL)
        listed = [list(map(int, re.findall(r'<tr id="cluster-(\d+)', part))) for part in sections]
        self.assertEqual(sorted(listed), [list(range(c, c + 12)) for c in range(0, 60, 12)])

    def test_a_click_opens_a_group_and_a_link_the_group_of_its_cluster(self):
        self.draw()
        script = """
            const open = () => [...document.querySelectorAll(".group[open]")].map((g) => g.id);
            const click = (part) => part.dispatchEvent(new MouseEvent("click", { bubbles: true }));
            const before = open();
            click(document.querySelector('.meta-graph .node[data-cluster="2"]'));
            const after = open();
            const discs = document.querySelectorAll("#group-2 .node").length;
            const link = document.querySelector("#group-4 a");
            link.click();
            const row = document.querySelector(".chosen");
            const isShown = row.closest("details").open;
            return [before, after, discs, row.id === link.hash.slice(1), isShown];"""
        self.assertEqual(evaluate("page.html", script), [[], ["group-2"], 12, True, True])


class InChromium(PageTest):
    def test_long_names_neither_overlap_nor_leave_the_figure(self):
        self.plant(2, 20, "--p 0.5 --meta path")
        script = """
            const frame = document.querySelector(".meta-graph").getBoundingClientRect();
            const boxes = [...document.querySelectorAll(".legend, .meta-graph > text")]
                .map((part) => part.getBoundingClientRect());
            const meet = (a, b) => a.left < b.right && b.left < a.right &&
                                   a.top < b.bottom - 2 && b.top < a.bottom - 2;
            return [document.querySelectorAll(".legend").length,
                    boxes.filter((a, i) => a.right > frame.right ||
                                           boxes.slice(0, i).some((b) => meet(a, b))).length];"""
        for name in ["MARINE MAMMALS AND WOODWORMS", "W" * 90, "Benthic macroinvertebrates of mud"]:
            write("table.tsv", "".join(f"{v}\t{v % 7} {name}\n" for v in range(40)))
            self.call(
                "report graph.txt truth.tsv -o page.html --names table.tsv --groups table.tsv"
            )
            self.assertEqual(evaluate("page.html", script), [7, 0], name)

    def test_the_slider_moves_the_threshold_and_each_figure_saves(self):
        self.draw_singletons([(0, 1, 100), (1, 2, 7), (2, 1, 3), (2, 3, 9), (3, 2, 1)])
        script = """
            const shown = () => [...document.querySelectorAll(".arrow")]
                .filter((arrow) => arrow.getBoundingClientRect().height > 0).length;
            const counts = [shown()];
            for (const value of [50, 90, 85]) {
                slider.value = value;
                slider.dispatchEvent(new Event("input"));
                counts.push(shown());
            }
            const files = [], texts = [];
            window.Blob = class extends Blob { constructor([text]) { super(); texts.push(text); } };
            HTMLAnchorElement.prototype.click = function () { files.push(this.download); };
            document.querySelectorAll("button:not([hidden])").forEach((button) => button.click());
            return [counts, document.querySelector("output").textContent, files, texts];"""
        counts, caption, files, texts = evaluate("page.html", script)
        self.assertEqual((counts, caption), ([2, 3, 1, 2], "85"))
        self.assertEqual(files, ["meta-graph.svg", "heat-map.svg", "sizes.svg"])
        saved = [ElementTree.fromstring(text) for text in texts]
        self.assertEqual({figure.tag for figure in saved}, {f"{SVG}svg"})
        self.assertEqual(len(parts_of(saved[0], "arrow")), 2)

    def test_names_stay_text(self):
        self.draw_odd_names()
        script = """return ["broken" in window, document.title,
            [...document.querySelectorAll("li")].map((item) => item.textContent),
            performance.getEntriesByType("resource").length];"""
        self.assertEqual(evaluate("page.html", script), [False, ODD_NAMES[0], ODD_NAMES, 0])

    def test_nothing_overlaps_or_leaves_its_figure(self):
        script = """
            const box = (element) => element.getBoundingClientRect();
            const faults = [];
            for (const part of document.querySelectorAll("svg text, .node, .arrow")) {
                const a = box(part), b = box(part.closest("svg"));
                if (a.width > 0 && (a.left < b.left - 1 || a.right > b.right + 1 ||
                                    a.top < b.top - 1 || a.bottom > b.bottom + 1))
                    faults.push(part.textContent);
            }
            const discs = [...document.querySelectorAll(".node")].map(box);
            discs.forEach((a, i) => discs.slice(0, i).forEach((b, j) => {
                const apart = Math.hypot(a.left + a.right - b.left - b.right,
                                         a.top + a.bottom - b.top - b.bottom);
                if (apart < a.width + b.width) faults.push(`${i} on ${j}`);
            }));
            return [discs.length, faults];"""
        for k, meta in [(2, "path"), (5, "cycle"), (30, "acyclic")]:
            with self.subTest(k):
                self.plant(k, 20, f"--p 0.5 --meta {meta}")
                line = "--init truth.tsv --method paper --iterations 2 --report page.html"
                self.call(f"cluster graph.txt -k {k} {line}")
                self.assertEqual(evaluate("page.html", script), [k, []])
