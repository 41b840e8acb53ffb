"""Baselines that igraph implements. It draws its random numbers from Python's `random`."""

import random
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from scripts.baselines.contract import Labels, renumber, to_igraph


def louvain(adjacency: csr_array, seed: int, *, resolution: float = 1.0) -> Labels:
    """Modularity by Louvain. As in the paper's tables, a lower resolution gives more clusters."""
    graph = _seeded(adjacency, seed)
    return renumber(graph.community_multilevel("weight", resolution=1 / resolution).membership)


def greedy_modularity(adjacency: csr_array, seed: int) -> Labels:
    """Clauset, Newman and Moore's merges, cut at the highest modularity."""
    merges = _seeded(adjacency, seed).community_fastgreedy("weight")
    return renumber(merges.as_clustering().membership)


def walktrap(adjacency: csr_array, seed: int, *, steps: int = 4) -> Labels:
    """Pons and Latapy's merges, cut at the highest modularity."""
    merges = _seeded(adjacency, seed).community_walktrap("weight", steps=steps)
    return renumber(merges.as_clustering().membership)


def infomap(adjacency: csr_array, seed: int, *, trials: int = 10) -> Labels:
    """The two-level map equation."""
    return renumber(_seeded(adjacency, seed).community_infomap("weight", trials=trials).membership)


def label_propagation(adjacency: csr_array, seed: int) -> Labels:
    """Raghavan, Albert and Kumara's asynchronous majority vote."""
    return renumber(_seeded(adjacency, seed).community_label_propagation("weight").membership)


def spinglass(adjacency: csr_array, seed: int, *, spins: int = 25) -> Labels:
    """Reichardt and Bornholdt's annealing, with at most `spins` communities per component."""
    graph = _seeded(adjacency, seed)
    labels = np.zeros(graph.vcount(), dtype=np.int64)
    for number, members in enumerate(graph.connected_components()):
        found = graph.induced_subgraph(members).community_spinglass("weight", spins=spins)
        labels[members] = number * spins + np.array(found.membership)
    return renumber(labels)


def girvan_newman(adjacency: csr_array, seed: int, *, level: int = 1) -> Labels:
    """Delete the edge of highest betweenness until the graph has split `level` times.

    Paths are measured in inverse weights, and betweenness is divided by the weight (Newman, 2004).
    """
    graph = _seeded(adjacency, seed)
    weighted = np.ptp(adjacency.data) > 0
    pieces = len(graph.connected_components()) + level
    while graph.ecount() and len(graph.connected_components()) < pieces:
        lengths = 1 / np.array(graph.es["weight"])
        betweenness = graph.edge_betweenness(weights=lengths.tolist() if weighted else None)
        graph.delete_edges(int(np.argmax(lengths * betweenness)))
    return renumber(graph.connected_components().membership)


def _seeded(adjacency: csr_array, seed: int) -> Any:
    graph = to_igraph(adjacency)
    random.seed(seed)
    return graph
