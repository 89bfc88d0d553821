"""The planted graphs that the benchmarks run on, as options of `digraphclust generate`."""

from common import BENCH, Planted, plant

SIX_EDGES = f"--meta {BENCH / 'six-edges.txt'} --eta 0.85"

MILLION_EDGES = {
    "six meta-edges": (5, f"--size 20000 --edges 1000000 {SIX_EDGES}"),
    "random meta-graph": (5, "--size 10000 --edges 1000000 --gamma 0.6 --eta 0.85"),
    "all pairs joined": (5, "--size 10000 --edges 1000000 --gamma 1 --eta 0.9"),
    "6-cycle, even density": (6, "--size 5000 --edges 1000000 --meta cycle --eta 0.9 --background"),
    "unequal, heavy tails": (
        10,
        "--size 10000 --edges 1000000 --gamma 0.4 --eta 0.85 --size-ratio 5 --degree-tail 2",
    ),
}


def main_case(edges: int = 10**6) -> Planted:
    """Five clusters, ten edges a vertex, shuffled ids."""
    return plant(5, f"--size {edges // 50} --edges {edges} {SIX_EDGES}")


def papers_example(seed: int) -> Planted:
    return plant(5, "--size 100 --p 0.5 --gamma 0.4 --eta 0.6", seed)


def papers_grid(gamma: float, eta: float, seed: int) -> Planted:
    return plant(7, f"--size 100 --p 0.8 --gamma {gamma} --eta {eta}", seed)
