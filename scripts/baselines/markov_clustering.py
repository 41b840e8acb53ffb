"""Markov clustering (van Dongen; Enright, van Dongen and Ouzounis, 2002)."""

import numpy as np
from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, flatten

TITLE = "Markov clustering"
SOURCE = "Enright et al. (2002)"
CODE = "markov_clustering"
IN_PAPER = True
RANGES = {
    "expansion": {"minimum": 2},
    "inflation": {"exclusiveMinimum": 1},
    "loop": {"type": ["number", "null"], "minimum": 0},
    "iterations": {"minimum": 1},
    "threshold": {"exclusiveMinimum": 0},
}


def communities(
    adjacency: csr_array,
    seed: int,
    *,
    expansion: int = 2,
    inflation: float = 2,
    loop: float | None = None,
    iterations: int = 100,
    threshold: float = 0.001,
) -> Labels:
    """Expand and inflate a random walk until it settles. The clusters may overlap.

    Each node gets a loop as heavy as its heaviest edge, as in van Dongen's program. With `loop`,
    all get that multiple of the graph's heaviest edge, as in cdlib when the heaviest weighs 1.
    """
    from markov_clustering import get_clusters, run_mcl

    weights = adjacency.toarray() / adjacency.max()
    np.fill_diagonal(weights, weights.max(axis=1) if loop is None else loop)
    flows = run_mcl(
        weights,
        expansion=expansion,
        inflation=inflation,
        loop_value=0,
        iterations=iterations,
        pruning_threshold=threshold,
    )
    return flatten(get_clusters(flows), adjacency)
