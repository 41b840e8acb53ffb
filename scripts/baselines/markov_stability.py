"""Markov stability (Delvenne, Yaliraki and Barahona), on PyGenStability's own parts.

`pygenstability.run` takes no seed, starts workers that repeat each other's runs, and writes a
pickle. Calling its quality matrix and its Louvain optimiser directly avoids all three.
"""

import ctypes

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from dynorc.communities.compare import numbered, vi_from, vi_matrix
from scripts.common.methods.contract import Labels, by_component
from scripts.common.scan_record import ScanRecord

TITLE = "Markov stability"
SOURCE = "Delvenne et al. (2010)"
CODE = "PyGenStability"
IN_PAPER = True
LOOK = {"color": "#4477AA", "marker": "s"}


def communities(
    adjacency: sparse.csr_array,
    seed: int,
    *,
    log10_range: tuple[float, float] = (-5, 1),
    scales: int = 60,
    runs: int = 20,
    max_vi: float = 0.1,
) -> Labels:
    """The partition of the longest plateau, or one community if no scale is stable.

    Each component is scanned by itself, since the unit of time is the spectral gap.
    """

    def stablest(piece: sparse.csr_array) -> ArrayLike:
        scan = markov_scan(piece, seed, times=np.logspace(*log10_range, scales), runs=runs)
        plateaus = scan.stable_scales(max_vi, min_decades=0)
        return scan.labels[plateaus[0].centre] if plateaus else np.zeros(len(scan.nodes))

    return by_component(stablest, adjacency)


def markov_scan(
    adjacency: sparse.csr_array, seed: int, *, times: ArrayLike, runs: int
) -> ScanRecord:
    """The best of `runs` partitions at each time (gap units), for the nodes 0 ... n - 1."""
    from pygenstability.constructors import load_constructor

    times = np.asarray(times, dtype=float)
    walk = load_constructor("continuous_normalized", adjacency, with_spectral_gap=True)
    seed_louvain(seed)

    found, vi = zip(*(best_of_louvain(walk.get_data(time), runs) for time in times), strict=True)

    # As PyGenStability does by default, let a partition found at another time win if it is better.
    together = sparse.vstack([sparse.csr_array(np.equal.outer(x, x).reshape(1, -1)) for x in found])
    winners = [np.argmax(together @ _gains(walk.get_data(time)).ravel()) for time in times]
    labels = np.array(found)[winners]
    return ScanRecord(np.arange(adjacency.shape[0]), times, labels, np.array(vi), vi_matrix(labels))


def seed_louvain(seed: int) -> None:
    ctypes.CDLL(None).srand(seed % 2**31)  # the optimiser draws from the C library's generator


def best_of_louvain(problem: dict, runs: int) -> tuple[NDArray[np.int32], float]:
    """The best partition for a `quality` and a `null_model`, and its mean VI to the other runs."""
    from pygenstability.generalized_louvain import run_louvain

    rows, columns, values = sparse.find(sparse.tril(problem["quality"]))
    null_model = problem["null_model"]
    results = [
        run_louvain(rows, columns, values, len(values), null_model, len(null_model), 1.0)
        for _ in range(runs)
    ]
    partitions = np.array([numbered(found) for _, found in results])
    best = partitions[np.argmax([quality for quality, _ in results])]
    return best, vi_from(best, partitions).sum() / max(runs - 1, 1)


def _gains(problem: dict) -> NDArray[np.float64]:
    """What each pair of nodes adds to the stability by sharing a community."""
    return problem["quality"].toarray() - np.outer(*problem["null_model"])
