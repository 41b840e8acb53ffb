"""Multiscale communities from graph wavelets (Tremblay and Borgnat, IEEE TSP 62, 5227, 2014).

At scale s a node's wavelet is its row of g(s L), for the normalised Laplacian L and a band-pass
filter g. Nodes are joined by average linkage on the correlation distance of their wavelets. The
stability of a scale is the agreement among partitions made from random projections of the
wavelets.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.interpolate import CubicHermiteSpline
from scipy.signal import find_peaks
from scipy.sparse import csr_array
from scipy.sparse.csgraph import laplacian
from scipy.spatial.distance import squareform

from scripts.common.methods.contract import Labels, by_component, renumber
from scripts.common.methods.scores import adjusted_rand

TITLE = "Wavelets"
SOURCE = "Tremblay and Borgnat (2014)"
CODE = "this project"
IN_PAPER = True
LOOK = {"color": "#882255", "marker": "^"}

Floats = NDArray[np.float64]


class NoSlowMode(ValueError):
    """As in a clique or a star, which have no communities."""


@dataclass(frozen=True)
class WaveletScan:
    """One partition and one stability per scale, from fine to coarse."""

    scales: Floats
    labels: Labels
    stability: Floats
    in_own_range: NDArray[np.bool_]  # from 1/lambda_2 to 1/lambda_2², for which the filter is made

    def peaks(self) -> NDArray[np.bool_]:
        """The local maxima of stability. A flat top counts once, and the ends of the scan never."""
        return np.isin(np.arange(len(self.scales)), find_peaks(self.stability)[0])

    def most_stable(self) -> int:
        """The finest of the most stable scales, apart from any that leave every node alone."""
        groups_some = self.labels.max(axis=1) < self.labels.shape[1] - 1
        return int(np.argmax(np.where(groups_some, self.stability, -np.inf)))


def communities(adjacency: csr_array, seed: int, **settings: Any) -> Labels:
    """The partition of each component at its most stable scale."""

    def stablest(piece: csr_array) -> Labels:
        try:
            scan = wavelet_scan(piece, seed, **settings)
        except NoSlowMode:
            return np.zeros(piece.shape[0], dtype=np.int64)
        return scan.labels[scan.most_stable()]

    return by_component(stablest, adjacency)


def wavelet_scan(
    adjacency: csr_array,
    seed: int,
    *,
    log10_range: tuple[float, float] | None = None,
    scales: int = 50,
    vectors: int = 60,
    repeats: int = 20,
) -> WaveletScan:
    """Scan evenly in log s; by default over the method's own range, 1/lambda_2 to 1/lambda_2².

    The stability compares `repeats` partitions, each made from `vectors` random projections.
    """
    eigenvalues, modes = np.linalg.eigh(laplacian(adjacency.toarray(), normed=True))
    second, third = eigenvalues[1:3]
    if not 1e-12 < second < 1 - 1e-12:
        raise NoSlowMode("the wavelet method needs a connected graph with a spectral gap below 1")
    decay = 1 / max(np.log10(third / second), 1e-3)
    generator = np.random.default_rng(seed)
    own_range = (-np.log10(second), -2 * np.log10(second))
    first, last = log10_range or own_range
    exponents = np.linspace(first, last, scales)
    grid = 10**exponents
    labels, stability = [], []
    for scale in grid:
        # The modes are orthonormal, so these rows have the inner products of the wavelets.
        features = modes[:, 1:] * band_pass(scale * eigenvalues[1:], 1 / second, decay)
        labels.append(_cluster(features))
        draws = generator.standard_normal((repeats, features.shape[1], vectors))
        samples = [_cluster(_centred(features @ draw)) for draw in draws]
        stability.append(np.mean([adjusted_rand(*pair) for pair in combinations(samples, 2)]))
    in_own_range = (own_range[0] <= exponents) & (exponents <= own_range[1])
    return WaveletScan(grid, np.array(labels), np.array(stability), in_own_range)


def band_pass(x: Floats, upper: float, decay: float) -> Floats:
    """x² up to 1, (upper / x)^decay from `upper` on, and between them the cubic that joins both."""
    cubic = CubicHermiteSpline([1, upper], [1, 1], [2, -decay / upper])
    return np.piecewise(
        x, [x < 1, x > upper], [np.square, lambda high: (upper / high) ** decay, cubic]
    )


def cut_at_largest_gap(tree: Floats) -> Labels:
    """Cut a dendrogram where the branches it crosses are longest, averaged over the leaves."""
    leaves = len(tree) + 1
    children, heights = tree[:, :2].astype(int), tree[:, 2]
    born = np.r_[np.zeros(leaves), heights]
    sizes = np.r_[np.ones(leaves), tree[:, 3]]
    gaps = np.zeros(2 * leaves - 1)
    gaps[children] = sizes[children] * (heights[:, None] - born[children])
    # Each merge ends two branches and starts one. Entry k is the total after k merges.
    totals = gaps[:leaves].sum() + np.r_[0, np.cumsum(gaps[leaves:] - gaps[children].sum(axis=1))]
    levels = np.r_[0, heights]
    possible = np.flatnonzero(np.diff(levels) > 0)
    best = possible[np.argmax(totals[possible])]
    return renumber(fcluster(tree, levels[best], criterion="distance"))


def _centred(features: Floats) -> Floats:
    return features - features.mean(axis=1, keepdims=True)


def _cluster(features: Floats) -> Labels:
    unit = features / np.linalg.norm(features, axis=1, keepdims=True)
    distances = np.maximum(squareform(1 - unit @ unit.T, checks=False), 0)
    return cut_at_largest_gap(linkage(distances, method="average"))
