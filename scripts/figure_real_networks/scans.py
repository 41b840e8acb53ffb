"""The library's scans: the automatic one, its control, and the paper's procedure.

Each returns one row of labels for each scale that it chooses, the best first.
"""

from dataclasses import replace
from math import ceil
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from dynorc import Scan, edge_curvature, scan_communities
from dynorc.communities.automatic import copy_count
from dynorc.communities.settings import TIMES
from scripts.common.methods.contract import Labels


def automatic(adjacency: csr_array, seed: int) -> Labels:
    return chosen(scan_communities(adjacency, seed=seed, jobs=1))


def no_curvature(adjacency: csr_array, seed: int) -> Labels:
    """The automatic scan with one transport cost on every edge: modularity at many resolutions.

    The half of its sweeps that need curvature then find nothing, so it has twice the copies.
    """
    unmoved = edge_curvature(adjacency, np.zeros(len(TIMES)), method="sketch", jobs=1)
    distance = unmoved.transport_cost
    flat = replace(unmoved, times=np.sort(TIMES), kappa=1 - distance.min() / distance)
    copies = 2 * copy_count(adjacency.nnz // 2, len(TIMES), None)
    return chosen(scan_communities(flat, runs=ceil(copies / len(TIMES)), seed=seed, jobs=1))


def papers_procedure(
    adjacency: csr_array, seed: int, *, log10_range: tuple[float, float], scales: int, **more: Any
) -> Labels:
    """Exact curvature at times in gap units. The library chooses, where the paper does by eye."""
    times = np.logspace(*log10_range, scales)
    return chosen(
        scan_communities(
            adjacency, times=times, time_unit="gap", method="exact", seed=seed, jobs=1, **more
        )
    )


def chosen(scan: Scan) -> Labels:
    """To report no scale is to find one community."""
    if not scan.robust:
        return np.zeros((1, len(scan.curvature.network.nodes)), dtype=np.int64)
    return np.array([scale.membership for scale in scan.robust], dtype=np.int64)
