"""Ways to pick, among the slow modes, the one that carries two planted blocks."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dynorc.graph import Floats
from scripts.common.graphs.generators import PlantedGraph


def overlap(sides: NDArray[np.bool_], blocks: NDArray[np.integer]) -> Floats:
    """Agreement of each column of `sides` with two blocks: 0 by chance, 1 if perfect."""
    return np.abs(2 * np.mean(sides == (blocks == 0)[:, None], axis=0) - 1)


def delta_phi(modes: Floats, edges: NDArray[np.integer]) -> Floats:
    """The size of Eq. 8 for each mode, with each edge taken from its first node to its second."""
    return np.abs(_outflow(edges, len(modes)) @ modes)


def scripted_delta_phi(graph: PlantedGraph, modes: Floats) -> Floats:
    """Δφ as in the authors' script, over the planted edges between the blocks.

    Their Laplacian is the transpose of ours, so its unit eigenvectors are Kφ / |Kφ|.
    """
    degree = np.bincount(graph.edges.ravel(), minlength=graph.n_nodes).astype(float)
    sums = (degree * _outflow(graph.edges[graph.between], graph.n_nodes)) @ modes
    return np.abs(sums) / [np.linalg.norm(degree * mode) for mode in modes.T]


def _outflow(edges: NDArray[np.integer], size: int) -> NDArray[np.integer]:
    return np.bincount(edges[:, 0], minlength=size) - np.bincount(edges[:, 1], minlength=size)


def sign_modularity(modes: Floats, edges: NDArray[np.integer]) -> Floats:
    """Newman's modularity of the split of the nodes by each mode's sign."""
    tails, heads = np.ascontiguousarray(modes > 0)[edges.T]
    positive = (tails.mean(axis=0) + heads.mean(axis=0)) / 2
    return np.mean(tails == heads, axis=0) - positive**2 - (1 - positive) ** 2


def score_modes(graph: PlantedGraph, modes: Floats, rng: np.random.Generator) -> pd.DataFrame:
    """One row per mode and one column per rule; a rule picks the mode that it scores highest.

    The graph's nodes must be numbered block by block, as generators number them.
    """
    # Renumbering the nodes changes no mode, only which end of each edge comes first.
    numbers = rng.permutation(graph.n_nodes)
    tails, heads = graph.edges.T.copy()
    flipped = numbers[tails] > numbers[heads]
    shuffled = np.where(flipped[:, None], graph.edges[:, ::-1], graph.edges)
    return pd.DataFrame(
        {
            "best": overlap(modes > 0, graph.blocks),
            "second": -np.arange(modes.shape[1]),
            "planted_edges": scripted_delta_phi(graph, modes),
            "sorted_nodes": delta_phi(modes, graph.edges),
            "shuffled_nodes": delta_phi(modes, shuffled),
            "absolute_differences": [np.abs(mode[tails] - mode[heads]).sum() for mode in modes.T],
            "spread": [np.abs(mode).sum() ** 2 / graph.n_nodes for mode in modes.T],
            "sign_modularity": sign_modularity(modes, graph.edges),
        }
    )
