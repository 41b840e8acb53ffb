"""The slowest modes of the diffusion on a large sparse graph.

benchmarks/eigensolvers.py holds the comparison that chose the solver.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from dynorc.graph import Floats

TOLERANCE = 1e-9
_PASS_BELOW = 0.1  # the filter lifts the eigenvalues of L below this one
_FILTER_DEGREE = 21
_RESTARTS = 5  # three suffice where the filter works at all


def slow_modes(adjacency: sparse.csr_array, count: int, seed: int) -> tuple[Floats, Floats]:
    """The `count` smallest non-zero eigenvalues of L = K⁻¹(K - A), in increasing order.

    Also their right eigenvectors, as columns of unit length. The graph must be connected.
    """
    walk = symmetric_walk(adjacency)
    start = np.random.default_rng(seed).standard_normal(walk.shape[0])
    # In a small or dense graph too few modes pass the filter, and it scrambles the rest.
    try:
        vectors = filtered_lanczos(walk, count + 1, start)
        passed = eigenvalues_of(walk, vectors).max() < 0.95 * _PASS_BELOW
    except ArpackNoConvergence:
        passed = False
    if not passed:
        vectors = plain_lanczos(walk, count + 1, start)
    values = eigenvalues_of(walk, vectors)
    kept = np.argsort(values)[1:]
    modes = vectors[:, kept] / np.sqrt(adjacency.sum(axis=1))[:, None]
    return values[kept], modes / np.linalg.norm(modes, axis=0)


def symmetric_walk(adjacency: sparse.csr_array) -> sparse.csr_array:
    """K^(-1/2) A K^(-1/2), which is similar to I - L."""
    scale = sparse.diags_array(adjacency.sum(axis=1) ** -0.5)
    return sparse.csr_array(scale @ adjacency @ scale)


def eigenvalues_of(walk: sparse.csr_array, vectors: Floats) -> Floats:
    """The eigenvalues of L that belong to unit eigenvectors of the symmetric walk."""
    return 1 - np.sum(vectors * (walk @ vectors), axis=0)


def plain_lanczos(walk: sparse.csr_array, count: int, start: Floats) -> Floats:
    return eigsh(walk, count, which="LA", v0=start, tol=TOLERANCE)[1]


def filtered_lanczos(walk: sparse.csr_array, count: int, start: Floats) -> Floats:
    """Lanczos on a Chebyshev polynomial of the matrix, which spreads the crowded slow modes.

    Products with so sparse a matrix cost far less than the orthogonalisation they save.
    """
    shift = sparse.eye_array(walk.shape[0]) * _PASS_BELOW
    doubled = sparse.csr_array((2 * walk + shift) * (2 / (2 - _PASS_BELOW)))

    def polynomial(vector: Floats) -> Floats:
        previous, current = vector, doubled @ vector / 2
        for _ in range(_FILTER_DEGREE - 1):
            previous, current = current, doubled @ current - previous
        return current

    operator = LinearOperator(walk.shape, polynomial, dtype=np.float64)
    return eigsh(operator, count, which="LA", v0=start, tol=TOLERANCE, maxiter=_RESTARTS)[1]
