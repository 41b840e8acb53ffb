"""Seeded graphs whose communities are known, or known to be absent."""

from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from scripts.common.graphs import generators
from scripts.common.graphs.lfr import lfr_graph
from scripts.common.methods.contract import Labels

Case = tuple[csr_array, list[Labels]]  # a graph and its planted levels
Rng = np.random.Generator
Family = Callable[[Rng], Case]


def nested(sizes: list[int], inside: list[float], paired: float, rest: float, rng: Rng) -> Case:
    pair = np.arange(len(sizes)) // 2
    chances = np.where(pair[:, None] == pair, paired, rest)
    np.fill_diagonal(chances, inside)
    graph = generators.block_model(sizes, chances, rng)
    return graph.adjacency(), [graph.blocks, graph.blocks // 2]


def deeply_nested(branches: int, size: int, degrees: list[float], rng: Rng) -> Case:
    """A node has `degrees[0]` links in its group, `degrees[1]` to its siblings, and so on."""
    nodes = np.arange(size * branches ** (len(degrees) - 1))
    levels = [nodes // (size * branches**depth) for depth in range(len(degrees))]
    chances, nearer = np.zeros((len(nodes),) * 2), np.eye(len(nodes), dtype=bool)
    for level, degree in zip(levels, degrees, strict=True):
        ring = (level[:, None] == level) & ~nearer
        chances[ring], nearer = degree / ring[0].sum(), nearer | ring
    upper = np.triu(rng.random(chances.shape) < chances, 1)
    return csr_array(upper | upper.T), levels[:-1]


def ring(rng: Rng) -> Case:
    cliques, size = int(rng.integers(10, 41)), int(rng.integers(3, 7))
    graph = nx.ring_of_cliques(cliques, size)
    return nx.to_scipy_sparse_array(graph, sorted(graph)), [np.arange(len(graph)) // size]


def sparse_blocks(ratio: float, rng: Rng) -> Case:
    graph = generators.largest_component(generators.two_blocks(1000, 3, ratio, rng))
    return graph.adjacency(), [graph.blocks]


def lfr(mixing: float, mean_degree: int, sizes: tuple[int, int], rng: Rng) -> Case:
    graph = lfr_graph(
        500,
        mixing,
        rng,
        mean_degree=mean_degree,
        max_degree=50,
        degree_exponent=3,
        community_sizes=sizes,
        size_exponent=1.5,
    )
    return graph.adjacency(), [graph.blocks]


def weights_only(rng: Rng) -> Case:
    blocks = np.arange(80) % 4
    weights = np.triu(rng.lognormal(0, 0.5, (80, 80)) * (1 + (blocks[:, None] == blocks)), 1)
    return csr_array(weights + weights.T), [blocks]


def structureless(generate: Callable[..., nx.Graph], first: int, second: int, rng: Rng) -> Case:
    return nx.to_scipy_sparse_array(generate(first, second, seed=int(rng.integers(2**31)))), []


def lognormal_blocks(rng: Rng) -> Case:
    graph = generators.block_model([30] * 4, 0.05 + 0.35 * np.eye(4), rng)
    weights = np.triu(graph.adjacency().toarray() * rng.lognormal(0, 1, (120, 120)))
    return csr_array(weights + weights.T), [graph.blocks]


def lattice(rng: Rng) -> Case:
    """Square, triangular, hexagonal or toroidal, with sides of 8 to 30."""
    rows, columns = rng.integers(8, 31, 2).tolist()
    graph = [
        partial(nx.grid_2d_graph, rows, columns),
        partial(nx.triangular_lattice_graph, rows, 2 * columns),
        partial(nx.hexagonal_lattice_graph, rows // 2, columns),
        partial(nx.grid_2d_graph, rows, columns, periodic=True),
    ][rng.integers(4)]()
    return nx.to_scipy_sparse_array(graph), []


def noise(kept_share: float, rng: Rng) -> Case:
    """The largest correlations among 50 to 100 independent variables, from 12 to 40 samples."""
    size, samples = int(rng.integers(50, 101)), int(rng.integers(12, 41))
    upper = np.triu(np.corrcoef(rng.standard_normal((size, samples))), 1)
    upper *= upper > max(np.quantile(upper[np.triu_indices(size, 1)], 1 - kept_share), 0)
    return csr_array(upper + upper.T), []


def random_geometric(rng: Rng) -> Case:
    points = rng.random((200, 2))
    near = np.linalg.norm(points[:, None] - points, axis=2) < 0.12
    return csr_array(near & ~np.eye(len(points), dtype=bool)), []


def gaussian(size: int, dimensions: int, rng: Rng) -> Case:
    """One cloud of points, each linked to its ten nearest."""
    points = rng.standard_normal((size, dimensions))
    nearest = KDTree(points).query(points, 11)[1][:, 1:]
    return nx.to_scipy_sparse_array(nx.Graph(dict(enumerate(nearest.tolist())))), []


def flat_blocks(rng: Rng) -> Case:
    """From 4 to 20 equal blocks, of which no two are closer than any others."""
    count, size, inside = int(rng.integers(4, 21)), int(rng.integers(15, 61)), rng.uniform(0.3, 0.9)
    between = rng.uniform(0.03, 0.25) * inside / (count - 1)
    graph = generators.block_model([size] * count, np.where(np.eye(count), inside, between), rng)
    return graph.adjacency(), [graph.blocks]


def drawn(family: Family, seed: int) -> Case:
    """One graph of a family, with its nodes shuffled."""
    rng = np.random.default_rng(seed)
    adjacency, levels = family(rng)
    order = rng.permutation(adjacency.shape[0])
    adjacency = csr_array(adjacency, dtype=float)[order][:, order].sorted_indices()
    return adjacency, [level[order] for level in levels]


DEEP: dict[str, Family] = {"81 in 27, 9 and 3": partial(deeply_nested, 3, 12, [9, 5, 3, 1.5, 0.7])}
SPARSE: dict[str, Family] = {
    f"sparse, ratio {ratio}": partial(sparse_blocks, ratio) for ratio in (0.1, 0.16, 0.2)
}
PLANTED: dict[str, Family] = {
    "8 blocks in 4": partial(nested, [25] * 8, [0.6] * 8, 0.12, 0.01),
    "4 blocks in 2": partial(nested, [30, 40, 35, 50], [0.7, 0.8, 0.9, 0.6], 0.1, 0.02),
    **DEEP,
    "ring of cliques": ring,
    "LFR, mixing 0.1": partial(lfr, 0.1, 20, (10, 50)),
    "LFR, mixing 0.3": partial(lfr, 0.3, 20, (10, 50)),
    "LFR, mixing 0.5": partial(lfr, 0.5, 20, (10, 50)),
    "thin LFR, mixing 0.5": partial(lfr, 0.5, 15, (20, 100)),
    "only in the weights": weights_only,
    "log-normal weights": lognormal_blocks,
    **SPARSE,
}
# Graphs that tempt a scan to report a level that is not there.
UNPLANTED: dict[str, Family] = {
    "random": partial(structureless, nx.gnm_random_graph, 200, 500),
    "regular": partial(structureless, nx.random_regular_graph, 4, 200),
    "preferential attachment": partial(structureless, nx.barabasi_albert_graph, 200, 3),
    "lattice": lattice,
    "noise, positive correlations": partial(noise, 1),
    "noise, top tenth of correlations": partial(noise, 0.1),
    "random geometric": random_geometric,
    "Gaussian in a plane": partial(gaussian, 100, 2),
    "Gaussian on a line": partial(gaussian, 150, 1),
    "flat blocks": flat_blocks,
    **DEEP,
}
