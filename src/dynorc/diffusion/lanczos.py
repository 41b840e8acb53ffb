"""The two ends of the spectrum of L, roughly, by the Lanczos recurrence."""

from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph

from dynorc.accelerate import kernel
from dynorc.graph import Floats

_ARCS_PER_CALL = 2**25  # Ctrl-C is heard between calls
_EXHAUSTED = 1e-13


class Lanczos:
    """Approaches the least and the greatest non-zero eigenvalue of L, both from within.

    Each step costs one pass over the edges, and only two vectors are kept. No BLAS is used, so
    the number of threads cannot change the result.
    """

    def __init__(self, similarity: sparse.csr_array) -> None:
        self._first = similarity.indptr.astype(np.uint32)
        self._neighbour = similarity.indices.astype(np.uint32)
        self._weight = similarity.data / similarity.data.max()
        scaled = sparse.csr_array(
            (self._weight, similarity.indices, similarity.indptr), similarity.shape
        )
        self._degree = scaled @ np.ones(scaled.shape[1])
        # The matrix is symmetric, and strong components are found without transposing it.
        _, label = csgraph.connected_components(similarity, connection="strong")
        self._component = label.astype(np.uint32)
        moving = self._degree > 0
        self._degree[~moving] = 1
        self._volume = np.bincount(label, self._degree)
        start = np.random.default_rng(0).standard_normal(len(label)) / np.sqrt(self._degree)
        start -= (np.bincount(label, start * self._degree) / self._volume)[label]
        start /= np.sqrt(np.sum(start * self._degree * start))
        self._vectors = np.stack([start, np.zeros_like(start)])
        self._diagonal, self._beside = np.zeros(0), np.zeros(1)

    @property
    def size(self) -> int:
        return len(self._degree)

    @property
    def steps(self) -> int:
        return len(self._diagonal)

    @property
    def exhausted(self) -> bool:
        """Whether every eigenvalue has been found, so that more steps would add nothing."""
        return self.steps > 0 and self._beside[-1] <= _EXHAUSTED

    def ends(self, steps: int) -> tuple[float, float]:
        """The two estimates, after going on to this many steps in all."""
        while self.steps < steps and not self.exhausted:
            count = min(steps - self.steps, 1 + _ARCS_PER_CALL // len(self._weight))
            diagonal, beside = np.empty((2, count))
            done = _iterate(
                self._first,
                self._neighbour,
                self._weight,
                self._degree,
                self._component,
                self._volume,
                np.empty_like(self._volume),
                self._vectors[self.steps % 2],
                self._vectors[1 - self.steps % 2],
                self._beside[-1],
                diagonal,
                beside,
            )
            self._diagonal = np.append(self._diagonal, diagonal[:done])
            self._beside = np.append(self._beside, beside[:done])
        return max(self._ritz_value(0), 0.0), self._ritz_value(self.steps - 1)

    def _ritz_value(self, index: int) -> float:
        if self.steps == 1:
            return float(self._diagonal[0])
        values = linalg.eigvalsh_tridiagonal(
            self._diagonal, self._beside[1:-1], select="i", select_range=(index, index)
        )
        return float(values[0])


@kernel
def _iterate(
    first: Any,
    neighbour: Any,
    weight: Floats,
    degree: Floats,
    component: Any,
    volume: Floats,
    mass: Floats,
    now: Floats,
    before: Floats,
    beta: float,
    diagonal: Floats,
    beside: Floats,
) -> int:
    """Steps in the inner product weighted by degree, in which L is symmetric."""
    for step in range(len(diagonal)):
        alpha = 0.0
        for piece in range(len(mass)):
            mass[piece] = 0.0
        for node in range(len(now)):
            outflow, here = 0.0, now[node]
            for arc in range(first[node], first[node + 1]):
                outflow += weight[arc] * (here - now[neighbour[arc]])
            before[node] = outflow / degree[node] - beta * before[node]
            alpha += before[node] * degree[node] * here
        for node in range(len(now)):
            before[node] -= alpha * now[node]
            mass[component[node]] += degree[node] * before[node]
        beta = 0.0
        for node in range(len(now)):  # rounding would bring the constant modes back
            before[node] -= mass[component[node]] / volume[component[node]]
            beta += before[node] * degree[node] * before[node]
        beta = np.sqrt(beta)
        diagonal[step], beside[step] = alpha, beta
        if beta <= _EXHAUSTED:
            return step + 1
        for node in range(len(now)):
            before[node] /= beta
        now, before = before, now
    return len(diagonal)
