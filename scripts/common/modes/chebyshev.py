"""A Chebyshev polynomial of a matrix on an unweighted graph, applied to one vector at a time.

Such a product is limited by reading the matrix, and by loops over a few neighbours whose ends the
processor cannot predict. So the nodes are sorted by degree, and only the graph's pattern is read.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy import uint64
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from dynorc.accelerate import kernel, leaf
from dynorc.graph import Floats

_DEGREE = 7  # of the polynomial; a higher one shortens a Lanczos basis, but breeds more copies


class ChebyshevFilter:
    """A polynomial of the matrix that stays within ±1 from `low` to `high`, and rises below.

    Each entry off the diagonal must be -scale[i] scale[j] or 0, and the diagonal and `scale` must
    depend on a node's degree alone. The graph must be connected. The vectors that this takes and
    returns list the nodes in `order`.
    """

    def __init__(self, matrix: sparse.csr_array, scale: Floats, low: float, high: float) -> None:
        diagonal = matrix.diagonal()
        graph = sparse.csr_array(matrix - sparse.diags_array(diagonal))
        degree = np.diff(graph.indptr)
        nearby = breadth_first_order(graph, 0, return_predecessors=False)
        self.order = nearby[np.argsort(degree[nearby], kind="stable")]
        self._neighbour = np.argsort(self.order).astype(np.uint32)[graph[self.order].indices]
        self._first = np.r_[0, np.cumsum(np.bincount(degree))]  # node of each degree
        self._scale, self._inverse_scale = scale[self.order], 1 / scale[self.order]
        # On vectors that are multiplied by `scale`, the entries of a row are all the same.
        self._factors = np.zeros((degree.max() + 1, 2))
        self._factors[degree] = np.c_[(low + high) / 2 - diagonal, scale**2] * 4 / (high - low)

    def __call__(self, vector: Floats) -> Floats:
        previous, current = vector * self._scale, np.zeros(len(vector))
        _product_less(self._first, self._neighbour, self._factors / 2, previous, current)
        for _ in range(_DEGREE - 1):
            _product_less(self._first, self._neighbour, self._factors, current, previous)
            previous, current = current, previous
        current *= self._inverse_scale
        return current


@partial(leaf, forceinline=True, fastmath={"contract"})
def _rows(degree: int, first: Any, arcs: Any, factors: Any, x: Any, y: Any) -> None:
    """The rows of one degree, whose neighbours `arcs` lists one row after another."""
    own, each, arc = factors[degree, 0], factors[degree, 1], 0
    for row in range(first[degree], first[degree + 1]):
        total = -0.0  # which, unlike 0.0, the compiler need not add
        for k in range(degree):
            total += x[arcs[uint64(arc + k)]]
        y[uint64(row)] = own * x[uint64(row)] - y[uint64(row)] + each * total
        arc += degree


@kernel
def _product_less(first: Any, neighbour: Any, factors: Any, x: Any, y: Any) -> None:
    """y = A x - y. For each degree, `factors` holds the diagonal of A and its other entries."""
    for degree in range(1, len(factors)):
        # A constant degree lets the compiler unroll the loop over the neighbours.
        if degree == 1:
            _rows(1, first, neighbour, factors, x, y)
        elif degree == 2:
            _rows(2, first, neighbour, factors, x, y)
        elif degree == 3:
            _rows(3, first, neighbour, factors, x, y)
        elif degree == 4:
            _rows(4, first, neighbour, factors, x, y)
        elif degree == 5:
            _rows(5, first, neighbour, factors, x, y)
        elif degree == 6:
            _rows(6, first, neighbour, factors, x, y)
        else:
            _rows(degree, first, neighbour, factors, x, y)
        neighbour = neighbour[degree * (first[degree + 1] - first[degree]) :]
