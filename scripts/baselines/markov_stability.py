"""Markov stability (Delvenne, Yaliraki and Barahona), on PyGenStability's own parts.

`pygenstability.run` takes no seed, starts workers that repeat each other's runs, and writes a
pickle. Calling its quality matrix and its Louvain optimiser directly avoids all three.
"""

import ctypes

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from dynorc.communities.compare import numbered, vi_from, vi_matrix
from scripts.baselines.contract import Labels, renumber
from scripts.experiments.scan_record import ScanRecord


def markov_stability(
    adjacency: sparse.csr_array,
    seed: int,
    *,
    log10_range: tuple[float, float] = (-5, 1),
    scales: int = 60,
    runs: int = 20,
    max_vi: float = 0.1,
) -> Labels:
    """The partition of the longest plateau, or one community if no scale is stable."""
    scan = markov_scan(adjacency, seed, times=np.logspace(*log10_range, scales), runs=runs)
    plateaus = scan.stable_scales(max_vi, min_decades=0)
    return renumber(scan.labels[plateaus[0].centre] if plateaus else np.zeros(len(scan.nodes)))


def markov_scan(
    adjacency: sparse.csr_array, seed: int, *, times: ArrayLike, runs: int
) -> ScanRecord:
    """The best of `runs` partitions at each time (gap units), for the nodes 0 ... n - 1."""
    from pygenstability.constructors import load_constructor

    times = np.asarray(times, dtype=float)
    walk = load_constructor("continuous_normalized", adjacency, with_spectral_gap=True)
    ctypes.CDLL(None).srand(seed % 2**31)  # the optimiser draws from the C library's generator

    found, vi = [], []
    for time in times:
        qualities, partitions = _optimise(walk.get_data(time), runs)
        best = partitions[np.argmax(qualities)]
        found.append(best)
        vi.append(vi_from(best, partitions).sum() / max(runs - 1, 1))

    # As PyGenStability does by default, let a partition found at another time win if it is better.
    together = sparse.vstack([sparse.csr_array(np.equal.outer(x, x).reshape(1, -1)) for x in found])
    winners = [np.argmax(together @ _gains(walk.get_data(time)).ravel()) for time in times]
    labels = np.array(found)[winners]
    return ScanRecord(np.arange(adjacency.shape[0]), times, labels, np.array(vi), vi_matrix(labels))


def _optimise(problem: dict, runs: int) -> tuple[list[float], NDArray[np.int32]]:
    from pygenstability.generalized_louvain import run_louvain

    rows, columns, values = sparse.find(sparse.tril(problem["quality"]))
    null_model = problem["null_model"]
    results = [
        run_louvain(rows, columns, values, len(values), null_model, len(null_model), 1.0)
        for _ in range(runs)
    ]
    return [quality for quality, _ in results], np.array([numbered(found) for _, found in results])


def _gains(problem: dict) -> NDArray[np.float64]:
    """What each pair of nodes adds to the stability by sharing a community."""
    return problem["quality"].toarray() - np.outer(*problem["null_model"])
