"""The random walk that drives the diffusion."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from dynorc.graph import Floats, Indices

ROUNDOFF = float(np.finfo(np.float64).eps) / 2
BLOCK = 64  # a hub's inflow is summed in blocks, so that rounding grows slowly with its degree


@dataclass(frozen=True, eq=False)
class Walk:
    """P = K^-1 A, so that L = I - P. A node with no similarity to any other keeps its mass."""

    step: sparse.csr_array  # P
    degree: Floats

    @classmethod
    def on(cls, similarity: sparse.csr_array) -> "Walk":
        similarity = similarity.copy()
        if similarity.nnz:
            similarity.data /= similarity.data.max()
        isolated = np.diff(similarity.indptr) == 0
        step = sparse.csr_array(similarity + sparse.diags_array(isolated.astype(float)))
        degree = step.sum(axis=1)
        for hub in np.flatnonzero(np.diff(step.indptr) > BLOCK):
            degree[hub] = math.fsum(step.data[step.indptr[hub] : step.indptr[hub + 1]])
        step.data /= np.repeat(degree, np.diff(step.indptr))
        return cls(step, degree)

    @property
    def size(self) -> int:
        return len(self.degree)

    @cached_property
    def inflow(self) -> sparse.csr_array:
        """P transposed: row u holds the shares of its neighbours' mass that u receives."""
        return sparse.csr_array(self.step.T)

    @cached_property
    def symmetric(self) -> sparse.csr_array:
        """K^1/2 P K^-1/2, which has the same spectrum."""
        root = np.sqrt(self.degree)
        return sparse.csr_array(sparse.diags_array(root) @ self.step @ sparse.diags_array(1 / root))

    @cached_property
    def most_neighbours(self) -> int:
        """The most neighbours of any node."""
        return int(np.diff(self.step.indptr).max())

    @cached_property
    def roundoff(self) -> float:
        """Bounds the relative rounding error of one step, that of forming P included."""
        return (2 * min(self.most_neighbours, BLOCK) + self.most_neighbours // BLOCK + 6) * ROUNDOFF

    @cached_property
    def _pieces(self) -> Indices:
        return csgraph.connected_components(self.step, directed=False)[1]

    def limits(self, nodes: Indices) -> Floats:
        """The stationary measure that the diffusion from each node tends to, as nodes x all."""
        reached = self.degree * (self._pieces == self._pieces[nodes, None])
        return reached / reached.sum(axis=1, keepdims=True)

    def norm(self, measures: Floats) -> Floats:
        """sqrt(sum x^2 / degree) of each row. Neither a step nor the diffusion increases it."""
        return np.sqrt(np.square(measures) @ (1 / self.degree))
