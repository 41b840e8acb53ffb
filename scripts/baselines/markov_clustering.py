"""Markov clustering (van Dongen; Enright, van Dongen and Ouzounis, 2002)."""

from scipy.sparse import csr_array

from scripts.baselines.contract import Labels, flatten


def markov_clustering(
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
