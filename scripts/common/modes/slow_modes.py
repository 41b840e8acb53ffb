"""The slowest modes of the diffusion on a large sparse graph."""

import numpy as np
from scipy import sparse

from dynorc.graph import Floats
from scripts.common.modes.lanczos import lowest_eigenpairs

TOLERANCE = 1e-9
FAST_MODES = (0.1, 2.0)  # of a large graph of mean degree 3, the slowest fifty lie below these


def slow_modes(adjacency: sparse.csr_array, count: int, seed: int) -> tuple[Floats, Floats]:
    """The `count` smallest non-zero eigenvalues of L = K⁻¹(K - A), in increasing order.

    Also their right eigenvectors, as columns of unit length. The graph must be connected.
    """
    laplacian, scale = symmetric_laplacian(adjacency), adjacency.sum(axis=1) ** -0.5
    start = np.random.default_rng(seed).standard_normal(laplacian.shape[0])
    values, vectors = lowest_eigenpairs(laplacian, scale, count + 1, start, TOLERANCE, FAST_MODES)
    modes = vectors[:, 1:] * scale[:, None]
    modes /= [np.linalg.norm(mode) for mode in modes.T]
    return values[1:], modes


def symmetric_laplacian(adjacency: sparse.csr_array) -> sparse.csr_array:
    """I - K^(-1/2) A K^(-1/2), which is similar to L."""
    scale = sparse.diags_array(adjacency.sum(axis=1) ** -0.5)
    return sparse.csr_array(sparse.eye_array(adjacency.shape[0]) - scale @ adjacency @ scale)
