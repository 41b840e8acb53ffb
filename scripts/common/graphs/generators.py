"""Seeded random graphs with planted blocks, in time proportional to the number of edges."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

Integers = NDArray[np.int64]
Seed = int | Sequence[int] | np.random.SeedSequence | np.random.Generator


@dataclass(frozen=True, eq=False)
class PlantedGraph:
    """An unweighted graph on the nodes 0 ... n - 1, and the block of each node."""

    edges: Integers  # one row per edge, lower node first, rows sorted
    blocks: Integers

    @property
    def n_nodes(self) -> int:
        return len(self.blocks)

    @property
    def between(self) -> NDArray[np.bool_]:
        """For each edge, whether it joins two different blocks."""
        return self.blocks[self.edges[:, 0]] != self.blocks[self.edges[:, 1]]

    def adjacency(self) -> sparse.csr_array:
        # scikit-learn refuses sparse matrices with 64-bit indices.
        both_ways = np.vstack([self.edges, self.edges[:, ::-1]]).astype(np.int32)
        return sparse.csr_array(
            (np.ones(len(both_ways)), (both_ways[:, 0], both_ways[:, 1])),
            shape=(self.n_nodes, self.n_nodes),
        )

    def to_networkx(self) -> nx.Graph:
        """The graph alone: the blocks stay behind, so that no method can see them."""
        graph = nx.empty_graph(self.n_nodes)
        graph.add_edges_from(self.edges.tolist())
        return graph


def block_model(sizes: Sequence[int], probabilities: ArrayLike, seed: Seed) -> PlantedGraph:
    """A stochastic block model, with its nodes numbered block by block."""
    chances = np.asarray(probabilities, dtype=float)
    if chances.shape != (len(sizes), len(sizes)) or not np.array_equal(chances, chances.T):
        raise ValueError(f"{len(sizes)} blocks need a symmetric matrix of that many rows.")
    if not ((chances >= 0) & (chances <= 1)).all():
        raise ValueError(f"Edge probabilities must lie between 0 and 1, not {chances.tolist()}.")

    rng = np.random.default_rng(seed)
    starts = np.cumsum([0, *sizes])
    pieces = []
    for row, column in combinations_with_replacement(range(len(sizes)), 2):
        chance = chances[row, column]
        if row == column:
            lower, upper = _pairs_within(sizes[row], chance, rng)
        else:
            ranks = _keep_each(sizes[row] * sizes[column], chance, rng)
            lower, upper = np.divmod(ranks, sizes[column])
        pieces.append(np.column_stack([lower + starts[row], upper + starts[column]]))
    return PlantedGraph(_in_order(np.vstack(pieces)), np.repeat(np.arange(len(sizes)), sizes))


def two_blocks(n_nodes: int, mean_degree: float, ratio: float, seed: Seed) -> PlantedGraph:
    """Two equal blocks with p_out / p_in = `ratio` and n (p_in + p_out) / 2 = `mean_degree`."""
    p_in = 2 * mean_degree / (n_nodes * (1 + ratio))
    p_out = ratio * p_in
    sizes = [n_nodes // 2, n_nodes - n_nodes // 2]
    return block_model(sizes, [[p_in, p_out], [p_out, p_in]], seed)


def random_graph(n_nodes: int, mean_degree: float, seed: Seed) -> PlantedGraph:
    """An Erdős-Rényi graph with edge probability `mean_degree` / n: one block."""
    return block_model([n_nodes], [[mean_degree / n_nodes]], seed)


def largest_component(graph: PlantedGraph) -> PlantedGraph:
    """The largest connected component, renumbered from 0 in the same order."""
    _, components = connected_components(graph.adjacency(), directed=False)
    kept = components == np.bincount(components).argmax()
    new_numbers = np.cumsum(kept) - 1
    return PlantedGraph(new_numbers[graph.edges[kept[graph.edges[:, 0]]]], graph.blocks[kept])


def shuffled(graph: PlantedGraph, seed: Seed) -> PlantedGraph:
    """The same graph, with node numbers and edge order that say nothing of the blocks."""
    new_numbers = np.random.default_rng(seed).permutation(graph.n_nodes)
    return PlantedGraph(_in_order(new_numbers[graph.edges]), graph.blocks[new_numbers.argsort()])


def _keep_each(count: int, chance: float, rng: np.random.Generator) -> Integers:
    """Keep each of 0 ... count - 1 independently, without visiting the others."""
    return rng.choice(count, size=rng.binomial(count, chance), replace=False)


def _pairs_within(size: int, chance: float, rng: np.random.Generator) -> tuple[Integers, Integers]:
    ranks = _keep_each(size * (size - 1) // 2, chance, rng)
    nodes = np.arange(size)
    pairs_before = nodes * (nodes - 1) // 2
    upper = np.searchsorted(pairs_before, ranks, side="right") - 1
    return ranks - pairs_before[upper], upper


def _in_order(edges: Integers) -> Integers:
    keys = np.sort(np.minimum(*edges.T).astype(np.int64) << 32 | np.maximum(*edges.T))
    return np.column_stack([keys >> 32, keys & (2**32 - 1)])


def with_directions(adjacency: sparse.csr_array, seed: int) -> sparse.csr_array:
    """Each edge points one way, at random."""
    upper = sparse.triu(adjacency, format="coo")
    ends = np.array(upper.coords)
    ends = np.where(np.random.default_rng(seed).random(upper.nnz) < 0.5, ends, ends[::-1])
    return sparse.csr_array((upper.data, tuple(ends)), adjacency.shape)
