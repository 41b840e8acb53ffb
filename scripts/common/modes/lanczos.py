"""The lowest eigenpairs of a symmetric matrix on a large sparse graph, by filtered Lanczos.

On a graph of mean degree 3, keeping a basis orthogonal costs more than the products with the
matrix. So the basis is left to decay, and the false Ritz values that follow are sorted out as in
Cullum and Willoughby (J. Comput. Phys. 44, 329, 1981). Like any method with one starting vector,
this may find a repeated eigenvalue only once. benchmarks/eigensolvers.py times it.
"""

from functools import lru_cache

import numpy as np
from scipy import linalg, sparse
from scipy.linalg.blas import daxpy
from scipy.sparse.linalg import eigsh

from dynorc.graph import Floats
from scripts.common.modes.chebyshev import ChebyshevFilter

_SMALL = 2000  # rows: below this ARPACK is quick, and the recurrence may run out of directions
_LOOK_EVERY = 32
# Fig. 3 takes 400 to 700 steps, and long before that its modes have risen above the unwanted ones.
_STEPS_TO_RISE, _MOST_STEPS = 320, 1280
_SAME_VALUE = 1e-9  # of the largest Ritz value: two that lie this close are copies
_SPURIOUS = 1e-9  # a Ritz vector with so little of the starting vector was made by rounding


def lowest_eigenpairs(
    matrix: sparse.csr_array,
    scale: Floats,
    count: int,
    start: Floats,
    tolerance: float,
    unwanted: tuple[float, float],
) -> tuple[Floats, Floats]:
    """The lowest eigenvalues, and unit eigenvectors as columns with |A x - λ x| within `tolerance`.

    The range `unwanted` must reach the top of the spectrum, and should begin a little above the
    wanted eigenvalues. If it does not, if the matrix is small, or if it and `scale` are not what
    `ChebyshevFilter` takes, ARPACK does the work.
    """
    if len(start) >= _SMALL:
        vectors = filtered_lanczos(matrix, scale, count, start, tolerance, unwanted)
        if vectors is not None:
            values, residuals = rayleigh_quotients(matrix, vectors)
            if residuals.max() <= tolerance:
                return values, vectors
    # ARPACK's tolerance is relative to the eigenvalue, so the wanted ones are moved away from 0.
    flipped = sparse.csr_array(unwanted[1] * sparse.eye_array(len(start)) - matrix)
    relative = tolerance / abs(flipped).sum(axis=1).max()
    vectors = eigsh(flipped, count, which="LA", v0=start, tol=relative)[1][:, ::-1]
    return rayleigh_quotients(matrix, vectors)[0], vectors


def rayleigh_quotients(matrix: sparse.csr_array, vectors: Floats) -> tuple[Floats, Floats]:
    """The eigenvalue that fits each unit column best, and the residual that it leaves."""
    values, residuals = np.empty((2, vectors.shape[1]))
    for k, vector in enumerate(vectors.T):  # one at a time, they stay in the cache
        image = matrix @ vector
        values[k] = vector @ image
        residuals[k] = np.linalg.norm(image - values[k] * vector)
    return values, residuals


def filtered_lanczos(
    matrix: sparse.csr_array,
    scale: Floats,
    count: int,
    start: Floats,
    tolerance: float,
    unwanted: tuple[float, float],
) -> Floats | None:
    """Lanczos on a polynomial of the matrix. None if too few eigenvalues lie below `unwanted`."""
    polynomial = ChebyshevFilter(matrix, scale, *unwanted)
    order = polynomial.order
    size = (_MOST_STEPS + 2) * len(start)
    basis = _room(size.bit_length())[:size].reshape(-1, len(start))
    basis[0], basis[1] = 0, start[order] / np.linalg.norm(start)
    diagonal, beside = np.zeros((2, _MOST_STEPS + 1))
    for step in range(1, _MOST_STEPS + 1):
        following = daxpy(basis[step - 1], polynomial(basis[step]), a=-beside[step - 1])
        diagonal[step] = following @ basis[step]
        following = daxpy(basis[step], following, a=-diagonal[step])
        beside[step] = np.linalg.norm(following)
        if not beside[step] > 0:
            return None
        np.multiply(following, 1 / beside[step], out=basis[step + 1])
        if step % _LOOK_EVERY == 0:
            values, weights = _ritz_pairs(diagonal[1 : step + 1], beside[1:step])
            if step >= _STEPS_TO_RISE and np.sum(values > 1) < count:
                return None
            # The filter is convex where it passes 1, so its residuals bound the matrix's.
            allowed = tolerance * (values[:count] - 1) / (unwanted[1] - unwanted[0]) / 2
            weights = weights[:, :count]
            if len(values) >= count and np.all(beside[step] * abs(weights[-1]) < allowed):
                vectors, place = weights.T @ basis[1 : step + 1], np.argsort(order)
                for vector in vectors:
                    vector[:] = vector[place] / np.linalg.norm(vector)
                return vectors.T
    return None


@lru_cache(maxsize=1)
def _room(bits: int) -> Floats:
    """Memory is taken only as it is written, which is slow, so each graph reuses the last's."""
    return np.empty(2**bits)


def _ritz_pairs(diagonal: Floats, beside: Floats) -> tuple[Floats, Floats]:
    """The distinct Ritz values from the highest down, and their vectors in the Lanczos basis."""
    values, vectors = linalg.eigh_tridiagonal(diagonal, beside)
    firsts = np.flatnonzero(np.diff(values, prepend=-np.inf) > _SAME_VALUE * abs(values).max())
    # The starting vector's projection on all the copies of an eigenvalue is its eigenvector.
    merged = np.add.reduceat(vectors * vectors[0], firsts, axis=1)
    sizes = np.linalg.norm(merged, axis=0)
    genuine = np.flatnonzero(sizes > _SPURIOUS)[::-1]
    return values[firsts[genuine]], merged[:, genuine] / sizes[genuine]
