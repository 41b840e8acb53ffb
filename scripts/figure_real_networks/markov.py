"""Markov stability as PyGenStability runs it by default: linearised, with its own choice of scales.

The baseline of the other figures is not linearised, so it fills a dense matrix at every time, which
is too slow for most of these networks.
"""

import numpy as np
from scipy.sparse import csr_array

from dynorc.communities.compare import vi_matrix
from scripts.baselines.markov_stability import best_of_louvain, seed_louvain
from scripts.common.methods.contract import Labels
from scripts.common.scan_record import is_trivial


def linearised_stability(
    adjacency: csr_array, seed: int, *, log10_range: tuple[float, float], scales: int, runs: int
) -> Labels:
    """One row of labels for each chosen scale, or one community if there is none.

    The package does not rank its choices, so the flattest plateau comes first.
    """
    from pygenstability.constructors import load_constructor
    from pygenstability.optimal_scales import identify_optimal_scales

    times, walk = np.logspace(*log10_range, scales), load_constructor("linearized", adjacency)
    seed_louvain(seed)
    found, vi = zip(*(best_of_louvain(walk.get_data(time), runs) for time in times), strict=True)

    # A partition found at another time wins if it is better.
    inside, by_chance = np.transpose([_shares(adjacency, labels) for labels in found])
    labels = np.array(found)[np.argmax(np.outer(times, inside) - by_chance, axis=1)]

    width, radius = max(2, scales // 10), max(1, scales // 100)  # as in pygenstability.run
    scan = identify_optimal_scales(
        {"NVI": vi, "ttprime": vi_matrix(labels)}, width, width, basin_radius=radius
    )
    ranked = sorted(scan["selected_partitions"], key=scan["block_nvi"].__getitem__)
    rows = [labels[time] for time in ranked if not is_trivial(labels[time])]
    return np.array(rows or [np.zeros(adjacency.shape[0])], dtype=np.int64)


def _shares(adjacency: csr_array, labels: Labels) -> tuple[float, float]:
    """The share of the weight inside communities, and the share that chance would put there."""
    edges = adjacency.tocoo()
    tails, weights = labels[edges.row], edges.data / edges.data.sum()
    totals = np.bincount(tails, weights)
    return float(weights[tails == labels[edges.col]].sum()), float(totals @ totals)
