"""What the Python package makes of an object."""

import warnings

from harness import CommandTest, need


class GraphTest(CommandTest):
    def check(self, data, edges, warning=None, **options):
        """`edges` is spelled as in "a>b:2 b>c". With no `warning`, there must be none."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            graph = need("digraphclust").Graph(data, **options)
        names = list(map(str, graph.vertices))
        self.assertEqual(len(set(names)), len(names))
        found = [
            f"{names[u]}>{names[v]}:{w:g}".removesuffix(":1")
            for u, v, w in zip(*graph.edges(), strict=True)
        ]
        self.assertEqual(sorted(found), sorted(edges.split()))
        told = "\n".join(str(each.message) for each in caught)
        self.assertRegex(told, warning or r"\A\Z")
        return graph
