"""Spectral clustering with the Bethe Hessian (Saade, Krzakala and Zdeborová, 2014)."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import eigsh

from scripts.common.methods.contract import Labels, by_component, renumber

TITLE = "Bethe Hessian"
SOURCE = "Saade et al. (2014)"
CODE = "this project"
IN_PAPER = False
LOOK = {"color": "#44AA99", "marker": "X"}
RANGES = {"clusters": {"minimum": 2}}

TOLERANCE = 1e-5  # of the modes
_DENSE_BELOW = 400


def communities(adjacency: csr_array, seed: int, *, clusters: int | None = None) -> Labels:
    """Cluster the lowest modes; without `clusters`, one community per negative eigenvalue.

    Two communities are the signs of the second mode, and more come from k-means.
    """
    if clusters is None:
        return by_component(lambda piece: _cluster(piece, seed, None), adjacency)
    return _cluster(adjacency, seed, clusters)


def _cluster(adjacency: csr_array, seed: int, clusters: int | None) -> Labels:
    hessian = bethe_hessian_matrix(adjacency)
    size = hessian.shape[0]
    count = clusters or min(8, size)
    values, vectors = _lowest_modes(hessian, count, seed)
    while clusters is None and values[-1] < 0 and count < size:
        count = min(2 * count, size)
        values, vectors = _lowest_modes(hessian, count, seed)
    clusters = clusters or int(np.sum(values < 0))
    if clusters < 2:
        return np.zeros(size, dtype=np.int64)
    if clusters == 2:
        return renumber(vectors[:, 1] > 0)

    from sklearn.cluster import KMeans

    kmeans = KMeans(clusters, n_init=10, random_state=seed % 2**32)
    return renumber(kmeans.fit_predict(vectors[:, :clusters]))


def bethe_hessian_matrix(adjacency: csr_array) -> csr_array:
    """The weighted form, which is ((r² - 1) I - r A + D) / (r² - 1) when all weights are equal.

    r² estimates the spectral radius of the non-backtracking matrix of the squared weights.
    """
    weights = csr_array(adjacency, dtype=np.float64) / adjacency.max()
    squares = weights.power(2)
    strengths = squares.sum(axis=1)
    branching = (np.sum(strengths**2) - squares.power(2).sum()) / strengths.sum()
    # The matrix has a pole where r equals a weight, and the largest weight is now 1.
    r = max(np.sqrt(branching), 1.01)
    coupling = weights.copy()
    coupling.data = weights.data / (r**2 - weights.data**2)
    return csr_array(diags_array(1 + coupling.multiply(weights).sum(axis=1)) - r * coupling)


def _lowest_modes(
    matrix: csr_array, count: int, seed: int
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    size = matrix.shape[0]
    if size < _DENSE_BELOW or 4 * count > size:
        values, vectors = np.linalg.eigh(matrix.toarray())
        return values[:count], vectors[:, :count]
    # ARPACK's tolerance is relative, and the eigenvalues that matter lie close to zero.
    shifted = matrix + diags_array(np.ones(size))
    start = np.random.default_rng(seed).standard_normal(size)
    values, vectors = eigsh(shifted, count, which="SA", v0=start, tol=TOLERANCE, ncv=2 * count + 26)
    return values - 1, vectors
