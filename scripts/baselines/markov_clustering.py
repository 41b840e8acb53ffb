"""Markov clustering (van Dongen; Enright, van Dongen and Ouzounis, 2002)."""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, flatten

TITLE = "Markov clustering"
SOURCE = "Enright et al. (2002)"
CODE = "markov_clustering"
IN_PAPER = True
RANGES = {
    "expansion": {"minimum": 2},
    "inflation": {"exclusiveMinimum": 1},
    "loop": {"minimum": 0},
    "iterations": {"minimum": 1},
    "threshold": {"exclusiveMinimum": 0},
}


def communities(
    adjacency: csr_array,
    seed: int,
    *,
    expansion: int = 2,
    inflation: float = 2,
    loop: float = 1,
    iterations: int = 100,
    threshold: float = 0.001,
) -> Labels:
    """Expand and inflate a random walk until it settles. The clusters may overlap."""
    from markov_clustering import get_clusters, run_mcl

    flows = run_mcl(
        adjacency.toarray(),
        expansion=expansion,
        inflation=inflation,
        loop_value=loop,
        iterations=iterations,
        pruning_threshold=threshold,
    )
    return flatten(get_clusters(flows), adjacency)
