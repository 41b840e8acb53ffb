"""Seeded graphs whose communities are known, or known to be absent."""

from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay, KDTree

from scripts.common.graphs import generators
from scripts.common.graphs.lfr import lfr_graph
from scripts.common.methods.contract import Labels

Case = tuple[csr_array, list[Labels]]  # a graph and its planted levels
Rng = np.random.Generator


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


def gaussians(size: int, centres: list[list[float]], rng: Rng) -> Case:
    """Each point is linked to its ten nearest. A cloud has `size` points and a deviation of 1."""
    cloud = np.arange(size * len(centres)) // size
    points = rng.normal(np.array(centres)[cloud])
    nearest = KDTree(points).query(points, 11)[1][:, 1:].ravel()
    links = csr_array(
        (np.ones(len(nearest)), (np.arange(len(nearest)) // 10, nearest)), (len(cloud),) * 2
    )
    return csr_array((links + links.T) > 0), [cloud] if len(centres) > 1 else []


def flat_blocks(rng: Rng) -> Case:
    """From 4 to 20 equal blocks, of which no two are closer than any others."""
    count, size, inside = int(rng.integers(4, 21)), int(rng.integers(15, 61)), rng.uniform(0.3, 0.9)
    between = rng.uniform(0.03, 0.25) * inside / (count - 1)
    graph = generators.block_model([size] * count, np.where(np.eye(count), inside, between), rng)
    return graph.adjacency(), [graph.blocks]


def roads(rng: Rng) -> Case:
    """Of a triangulation of 16,000 points, a spanning tree and the shortest of the other links."""
    points = rng.random((16_000, 2))
    starts, heads = Delaunay(points).vertex_neighbor_vertices
    tails = np.repeat(np.arange(len(points)), np.diff(starts))
    lengths = np.linalg.norm(points[tails] - points[heads], axis=1) * (tails < heads)
    short = lengths < np.quantile(lengths[lengths > 0], 0.4)
    links, near = (csr_array((x, (tails, heads))) for x in (lengths, lengths * short))
    links.eliminate_zeros()
    kept = minimum_spanning_tree(links) + near
    return csr_array((kept + kept.T) > 0), []


def drawn(family: Callable[[Rng], Case], seed: int) -> Case:
    """One graph of a family, with its nodes shuffled."""
    rng = np.random.default_rng(seed)
    adjacency, levels = family(rng)
    order = rng.permutation(adjacency.shape[0])
    adjacency = csr_array(adjacency, dtype=float)[order][:, order].sorted_indices()
    return adjacency, [level[order] for level in levels]


PLANTED: dict[str, Callable[[Rng], Case]] = {
    "8 blocks in 4": partial(nested, [25] * 8, [0.6] * 8, 0.12, 0.01),
    "4 blocks in 2": partial(nested, [30, 40, 35, 50], [0.7, 0.8, 0.9, 0.6], 0.1, 0.02),
    "81 in 27, 9 and 3": partial(deeply_nested, 3, 12, [9, 5, 3, 1.5, 0.7]),
    "ring of cliques": ring,
    "LFR, mixing 0.1": partial(lfr, 0.1, 20, (10, 50)),
    "LFR, mixing 0.3": partial(lfr, 0.3, 20, (10, 50)),
    "LFR, mixing 0.5": partial(lfr, 0.5, 20, (10, 50)),
    "thin LFR, mixing 0.5": partial(lfr, 0.5, 15, (20, 100)),
    "only in the weights": weights_only,
    "log-normal weights": lognormal_blocks,
}
FEATURELESS: dict[str, Callable[[Rng], Case]] = {
    "random geometric": random_geometric,
    "Gaussian in a plane": partial(gaussians, 100, [[0, 0]]),
    "Gaussian on a line": partial(gaussians, 150, [[0]]),
}
UNSTRUCTURED: dict[str, Callable[[Rng], Case]] = {
    "random": partial(structureless, nx.gnm_random_graph, 200, 500),
    "regular": partial(structureless, nx.random_regular_graph, 4, 200),
    "preferential attachment": partial(structureless, nx.barabasi_albert_graph, 200, 3),
    "lattice": lattice,
    "noise, positive correlations": partial(noise, 1),
    "noise, top tenth of correlations": partial(noise, 0.1),
}
