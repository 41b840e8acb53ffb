"""Uniformisation (Jensen 1953): no subtraction, so each mass is accurate relative to itself."""

import threading

import numpy as np

from dynorc.diffusion.series import Series, diffuse
from dynorc.diffusion.walk import ROUNDOFF, Walk
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag

_BASE_TIME = 256.0  # raw time of the first dense kernel
_SQUARES_BYTES = 2**29
_DENSE_NODES = 2000
_LONGEST_SERIES = 2e4


class PositiveDiffusion:
    """Diffuses point masses to those of some ascending raw times that it can afford.

    Poisson-weighted powers of the walk reach early times. On small graphs dense kernels
    exp(-2^k T L), made by scaling and squaring, reach late ones.
    """

    def __init__(self, walk: Walk, times: Floats, precision: float, stop: Flag) -> None:
        self._walk, self._stop = walk, stop
        room = _SQUARES_BYTES // (8 * walk.size**2)
        squarings = min(room, 40) if walk.size <= _DENSE_NODES else 0
        self.times = times[times < (_BASE_TIME * 2.0**squarings if squarings else _LONGEST_SERIES)]
        self._multiples = (self.times // _BASE_TIME * bool(squarings)).astype(np.int64)
        rest = self.times - self._multiples * _BASE_TIME
        remainders = np.union1d(rest, 0)
        self._remainder = row = np.searchsorted(remainders, rest)
        self._series = Series.in_powers(remainders, precision)
        self._base_series = Series.in_powers(np.array([_BASE_TIME]), precision)
        self._squares: list[Floats] = []
        self._lock = threading.Lock()

        per_term = walk.roundoff + 4 * ROUNDOFF
        per_multiple = self._base_series.lengths[0] * per_term + 2 * walk.size * ROUNDOFF
        rounding = self._series.lengths[row] * per_term + self._multiples * per_multiple
        self.relative_error = np.expm1(np.minimum(rounding, 1e2))
        dropped_by_squares = self._multiples * self._base_series.dropped[0]
        self.missing_mass = self._series.dropped[row] + dropped_by_squares

    def __call__(self, nodes: Indices) -> Floats:
        """The measures started at `nodes`, as times x nodes x all nodes."""
        start = np.zeros((len(nodes), self._walk.size))
        start[np.arange(len(nodes)), nodes] = 1
        measures = diffuse(self._walk, self._series, start, self._stop)[self._remainder]
        for level in range(int(self._multiples.max(initial=0)).bit_length()):
            if self._stop[0]:
                break
            odd = (self._multiples >> level) % 2 == 1
            measures[odd] = measures[odd] @ self._square(level)
        return measures

    def _square(self, level: int) -> Floats:
        with self._lock:
            if not self._squares:
                identity = np.eye(self._walk.size)
                self._squares.extend(diffuse(self._walk, self._base_series, identity, self._stop))
            while len(self._squares) <= level:
                self._squares.append(self._squares[-1] @ self._squares[-1])
            return self._squares[level]
