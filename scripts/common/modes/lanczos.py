"""The lowest eigenpairs of a large sparse symmetric matrix, by filtered Lanczos.

On a graph of mean degree 3, keeping a basis orthogonal costs more than the products with the
matrix. So the basis is left to decay, and the false Ritz values that follow are sorted out as in
Cullum and Willoughby (J. Comput. Phys. 44, 329, 1981). Like any method with one starting vector,
this may find a repeated eigenvalue only once. benchmarks/eigensolvers.py times it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import eigsh

from dynorc.accelerate import kernel
from dynorc.graph import Floats

_SMALL = 2000  # rows: below this ARPACK is quick, and the recurrence may run out of directions
_DEGREE = 7  # of the filter; a higher one shortens the basis, but breeds more copies
_LOOK_EVERY = 32
# Fig. 3 takes 400 to 700 steps, and long before that its modes have risen above the unwanted ones.
_STEPS_TO_RISE, _MOST_STEPS = 320, 1280
_SAME_VALUE = 1e-9  # of the largest Ritz value: two that lie this close are copies
_SPURIOUS = 1e-9  # a Ritz vector with so little of the starting vector was made by rounding


def lowest_eigenpairs(
    matrix: sparse.csr_array,
    count: int,
    start: Floats,
    tolerance: float,
    unwanted: tuple[float, float],
) -> tuple[Floats, Floats]:
    """The lowest eigenvalues, and unit eigenvectors as columns with |A x - λ x| within `tolerance`.

    The range `unwanted` must reach the top of the spectrum, and should begin a little above the
    wanted eigenvalues. If it does not, or if the matrix is small, ARPACK does the work.
    """
    if len(start) >= _SMALL:
        vectors = filtered_lanczos(matrix, count, start, tolerance, unwanted)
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
    images = matrix @ vectors
    values = np.einsum("ij,ij->j", vectors, images)
    return values, np.linalg.norm(images - vectors * values, axis=0)


def filtered_lanczos(
    matrix: sparse.csr_array,
    count: int,
    start: Floats,
    tolerance: float,
    unwanted: tuple[float, float],
) -> Floats | None:
    """Lanczos on a polynomial of the matrix. None if too few eigenvalues lie below `unwanted`."""
    order = _cache_order(matrix)
    polynomial = _chebyshev_filter(matrix[order][:, order], *unwanted)
    basis = np.zeros((_MOST_STEPS + 2, len(start)))  # memory is taken only as rows are written
    basis[1] = start[order] / np.linalg.norm(start)
    diagonal, beside = np.zeros((2, _MOST_STEPS + 1))
    for step in range(1, _MOST_STEPS + 1):
        following = polynomial(basis[step]) - beside[step - 1] * basis[step - 1]
        diagonal[step] = following @ basis[step]
        following -= diagonal[step] * basis[step]
        beside[step] = np.linalg.norm(following)
        if not beside[step] > 0:
            return None
        np.divide(following, beside[step], out=basis[step + 1])
        if step % _LOOK_EVERY == 0:
            values, weights = _ritz_pairs(diagonal[1 : step + 1], beside[1:step])
            if step >= _STEPS_TO_RISE and np.sum(values > 1) < count:
                return None
            # The filter is convex where it passes 1, so its residuals bound the matrix's.
            allowed = tolerance * (values[:count] - 1) / (unwanted[1] - unwanted[0]) / 2
            weights = weights[:, :count]
            if len(values) >= count and np.all(beside[step] * abs(weights[-1]) < allowed):
                vectors = (basis[1 : step + 1].T @ weights)[np.argsort(order)]
                return vectors / np.linalg.norm(vectors, axis=0)
    return None


def _ritz_pairs(diagonal: Floats, beside: Floats) -> tuple[Floats, Floats]:
    """The distinct Ritz values from the highest down, and their vectors in the Lanczos basis."""
    values, vectors = linalg.eigh_tridiagonal(diagonal, beside)
    firsts = np.flatnonzero(np.diff(values, prepend=-np.inf) > _SAME_VALUE * abs(values).max())
    # The starting vector's projection on all the copies of an eigenvalue is its eigenvector.
    merged = np.add.reduceat(vectors * vectors[0], firsts, axis=1)
    sizes = np.linalg.norm(merged, axis=0)
    genuine = np.flatnonzero(sizes > _SPURIOUS)[::-1]
    return values[firsts[genuine]], merged[:, genuine] / sizes[genuine]


def _cache_order(matrix: sparse.csr_array) -> Any:
    """Rows of equal length together, whose loops predict well, and neighbours near each other."""
    order = reverse_cuthill_mckee(matrix, symmetric_mode=True)
    return order[np.argsort(np.diff(matrix.indptr)[order], kind="stable")]


def _chebyshev_filter(
    matrix: sparse.csr_array, low: float, high: float
) -> Callable[[Floats], Floats]:
    """A polynomial of the matrix that stays within ±1 from `low` to `high`, and rises below."""
    doubled = (matrix * -4 + sparse.eye_array(matrix.shape[0]) * 2 * (low + high)) / (high - low)
    own = doubled.diagonal()
    rest = sparse.csr_array(doubled - sparse.diags_array(own))
    arrays = own, rest.indptr.astype(np.uint32), rest.indices.astype(np.uint32), rest.data

    def polynomial(vector: Floats) -> Floats:
        previous, current = vector.copy(), np.zeros_like(vector)
        _product_less(*arrays, previous, current)
        current /= 2
        for _ in range(_DEGREE - 1):
            _product_less(*arrays, current, previous)
            previous, current = current, previous
        return current

    return polynomial


@kernel
def _product_less(own: Any, first: Any, column: Any, entry: Any, x: Any, y: Any) -> None:
    """y = A x - y, for the matrix with the diagonal `own` and the other entries by rows."""
    for row in range(len(x)):
        total = own[row] * x[row] - y[row]
        for k in range(first[row], first[row + 1]):
            total += entry[k] * x[column[k]]
        y[row] = total
