"""The planted graphs that the benchmarks run on, as options of `digraphclust generate`."""

from dataclasses import dataclass

from common import BENCH, Planted, plant

SIX_META_EDGES = f"--meta {BENCH / 'six-edges.txt'}"
SIX_EDGES = f"{SIX_META_EDGES} --eta 0.85"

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


@dataclass(frozen=True)
class Family:
    """A model that can be drawn at any size."""

    k: int
    edges_per_vertex: float
    edges: int  # the size at which its quality is measured
    options: str

    def draw(self, seed: int, edges: int | None = None) -> Planted:
        edges = edges or self.edges
        size = round(edges / self.edges_per_vertex / self.k)
        return plant(self.k, f"--size {size} --edges {edges} {self.options}", seed)


# Sparse, faint or lopsided: the edges leave doubt about many vertices.
HARD = {
    "a path of 10 in even density": Family(10, 30, 300_000, "--meta path --background --eta 0.95"),
    "3 edges a vertex": Family(5, 3, 90_000, SIX_EDGES),
    "2.5 edges a vertex": Family(5, 2.5, 75_000, f"{SIX_META_EDGES} --eta 0.9"),
    "a 3-cycle in even density": Family(3, 4, 96_000, "--meta cycle --eta 0.85"),
    "lopsided tournament": Family(4, 15, 150_000, "--gamma 1 --eta 0.9 --lopsided 1"),
    "lopsided path": Family(5, 10, 100_000, "--meta path --eta 0.9 --lopsided 1"),
}

NOISE = {
    "even noise": Family(2, 8, 80_000, "--eta 0.5 --background"),
    "lopsided noise": Family(2, 8, 80_000, "--eta 0.5 --background --lopsided 1"),
}


def main_case(edges: int = 10**6) -> Planted:
    """Five clusters, ten edges a vertex, shuffled ids."""
    return plant(5, f"--size {edges // 50} --edges {edges} {SIX_EDGES}")


def challenge_like(k: int, vertices: int, edges: int) -> Planted:
    """As in the Graph Challenge: uneven blocks, skewed degrees, two thirds of the edges inside."""
    shape = "--gamma 0 --background --inside 0.667 --size-ratio 10 --degree-tail 3 --lopsided 0.3"
    return plant(k, f"--size {vertices // k} --edges {edges} {shape}")


def two_successors(k: int) -> Planted:
    return plant(k, f"--size {10**5 // k} --edges 2000000 --successors 2 --eta 0.9")


def four_groups() -> Planted:
    """Four groups on a cycle, each a path of eight clusters. Cluster c is in group c // 8."""
    return plant(32, "--size 500 --edges 1000000 --groups 4 --meta path --eta 0.9")


def papers_example(seed: int) -> Planted:
    return plant(5, "--size 100 --p 0.5 --gamma 0.4 --eta 0.6", seed)


def papers_grid(gamma: float, eta: float, seed: int) -> Planted:
    return plant(7, f"--size 100 --p 0.8 --gamma {gamma} --eta {eta}", seed)
