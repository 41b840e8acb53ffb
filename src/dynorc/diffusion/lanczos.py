"""The two ends of the spectrum of L, roughly, by the Lanczos recurrence."""

import numpy as np
from scipy import linalg, sparse

from dynorc.graph import Floats, Indices

_EXHAUSTED = 1e-13


class Lanczos:
    """Approaches the least and the greatest non-zero eigenvalue of L, both from within.

    Each step costs one pass over the edges, and only two vectors are kept. The inner product is
    weighted by degree, so that L is symmetric. No BLAS is used, so the number of threads cannot
    change the result.
    """

    def __init__(self, similarity: sparse.csr_array, component: Indices) -> None:
        arcs = similarity.data / similarity.data.max(), similarity.indices, similarity.indptr
        self._similarity = sparse.csr_array(arcs, similarity.shape)
        self._component = component.astype(np.intp)
        self._degree = self._similarity @ np.ones(len(component))
        self._degree[self._degree == 0] = 1  # a node that stands alone is a constant mode
        self._volume = np.bincount(component, self._degree)
        start = np.random.default_rng(0).standard_normal(len(component)) / np.sqrt(self._degree)
        self._now, _ = self._normalised(start)
        self._before = np.zeros_like(start)
        self._diagonal: list[float] = []
        self._beside = [0.0]

    @property
    def exhausted(self) -> bool:
        """Whether every eigenvalue has been found, so that more steps would add nothing."""
        return bool(self._diagonal) and self._beside[-1] <= _EXHAUSTED

    def ends(self, steps: int) -> tuple[float, float]:
        """The two estimates, after going on to this many steps in all."""
        while len(self._diagonal) < steps and not self.exhausted:
            now = self._now
            after = now - self._similarity @ now / self._degree - self._beside[-1] * self._before
            alpha = self._inner(after, now)
            self._before, (self._now, beta) = now, self._normalised(after - alpha * now)
            self._diagonal.append(alpha)
            self._beside.append(beta)
        return max(self._ritz_value(0), 0.0), self._ritz_value(len(self._diagonal) - 1)

    def _inner(self, one: Floats, other: Floats) -> float:
        return float(np.einsum("i,i,i", one, self._degree, other))

    def _normalised(self, vector: Floats) -> tuple[Floats, float]:
        """A unit vector, and its norm before. Rounding would bring the constant modes back."""
        means = np.bincount(self._component, self._degree * vector) / self._volume
        vector -= means[self._component]
        norm = self._inner(vector, vector) ** 0.5
        return vector / max(norm, _EXHAUSTED), norm

    def _ritz_value(self, index: int) -> float:
        if len(self._diagonal) == 1:
            return self._diagonal[0]
        values = linalg.eigvalsh_tridiagonal(
            self._diagonal, self._beside[1:-1], select="i", select_range=(index, index)
        )
        return float(values[0])
