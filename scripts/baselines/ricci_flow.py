"""Communities by Ricci flow (Ni, Lin, Luo and Gao, Sci. Rep. 9, 9984, 2019).

Each step gives an edge the length (1 - kappa) d, which is the transport distance between lazy
walks from its two ends. The walks prefer short edges, and edges between communities grow.

The walks reach only the neighbours, so each edge is a tiny problem on one shared distance matrix.
At the benchmarks' sizes that is faster than `lazy_walk_curvature`, which the tests use as a check.
"""

import numpy as np
from scipy.sparse import csr_array, eye_array, triu
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree, shortest_path

from scripts.baselines.contract import Labels, renumber
from scripts.baselines.scores import modularity

# Edges shrink or grow geometrically; these keep lengths and step probabilities above zero.
_SHORTEST = 1e-7
_LARGEST_EXPONENT = 300
_MOST_PIVOTS = 1_000_000


def ricci_flow(
    adjacency: csr_array, seed: int, *, iterations: int = 100, laziness: float = 0.5
) -> Labels:
    """Run the flow, then cut the long edges at the length that gives the highest modularity."""
    forest = minimum_spanning_tree(flowed_lengths(adjacency, iterations, laziness))
    cuts = (
        connected_components(forest - forest.multiply(forest > cutoff), directed=False)[1]
        for cutoff in np.unique(forest.data)
    )
    return renumber(max(cuts, key=lambda labels: modularity(adjacency, labels)))


def flowed_lengths(adjacency: csr_array, iterations: int, laziness: float) -> csr_array:
    """The edges' lengths after the flow, with mean 1. They start as the inverse weights."""
    lengths = _normalised(adjacency.power(-1.0))
    for _ in range(iterations):
        lengths = _normalised(transport_distances(lengths, laziness))
    return lengths


def transport_distances(lengths: csr_array, laziness: float) -> csr_array:
    """For each edge, W1 between walks that take a step of length d with weight exp(-d²)."""
    from ot.lp.emd_wrap import check_result, emd_c  # ot.emd2's checks cost more than the solve

    steps = lengths.copy()
    steps.data = np.exp(-np.minimum(lengths.data**2, _LARGEST_EXPONENT))
    steps.data /= np.repeat(steps.sum(axis=1), np.diff(steps.indptr))
    walks = csr_array(laziness * eye_array(steps.shape[0]) + (1 - laziness) * steps)
    places = np.split(walks.indices, walks.indptr[1:-1])
    masses = np.split(walks.data, walks.indptr[1:-1])
    distances = shortest_path(lengths)

    moved = triu(lengths, format="csr")
    for tail, rows in enumerate(places):
        from_tail = distances[rows]
        for edge in range(moved.indptr[tail], moved.indptr[tail + 1]):
            head = moved.indices[edge]
            costs = from_tail.take(places[head], axis=1)
            _, moved.data[edge], *_, code = emd_c(
                masses[tail], masses[head], costs, _MOST_PIVOTS, 1
            )
            if failure := check_result(code):
                raise RuntimeError(failure)
    moved.data = np.maximum(moved.data, np.finfo(float).tiny)  # a sparse sum would drop a zero
    return csr_array(moved + moved.T)


def _normalised(lengths: csr_array) -> csr_array:
    scaled = csr_array(lengths / lengths.data.mean())
    scaled.data = np.maximum(scaled.data, _SHORTEST)
    return scaled
