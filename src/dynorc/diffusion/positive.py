"""The careful way to p_i: no subtraction, so each mass is accurate relative to itself."""

import threading

import numpy as np

from dynorc.diffusion.series import Series, diffuse
from dynorc.diffusion.walk import ROUNDOFF, Walk
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag

_RUNG = 256.0  # raw time of the first dense kernel
_LADDER_BYTES = 2**29
_DENSE_NODES = 2000
_LONGEST_SERIES = 2e4


class PositiveDiffusion:
    """Diffuses point masses to those of some ascending raw times that it can afford.

    Poisson-weighted powers of the walk reach early times. On small graphs dense kernels
    exp(-2^k T L), made by squaring, reach late ones.
    """

    def __init__(self, walk: Walk, times: Floats, precision: float, stop: Flag) -> None:
        self._walk, self._stop = walk, stop
        rungs = min(_LADDER_BYTES // (8 * walk.size**2), 40) if walk.size <= _DENSE_NODES else 0
        self.times = times[times < (_RUNG * 2.0**rungs if rungs else _LONGEST_SERIES)]
        self._leaps = (self.times // _RUNG * bool(rungs)).astype(np.int64)
        rests, self._rest = np.unique(
            np.r_[self.times - self._leaps * _RUNG, 0], return_inverse=True
        )
        self._series = Series.in_powers(rests, precision)
        self._rung_series = Series.in_powers(np.array([_RUNG]), precision)
        self._ladder: list[Floats] = []
        self._lock = threading.Lock()

        per_term = walk.roundoff + 4 * ROUNDOFF
        per_leap = self._rung_series.lengths[0] * per_term + 2 * walk.size * ROUNDOFF
        self._rest = self._rest[:-1]
        self.relative_error = np.expm1(
            np.minimum(self._series.lengths[self._rest] * per_term + self._leaps * per_leap, 1e2)
        )
        self.missing_mass = (
            self._series.dropped[self._rest] + self._leaps * self._rung_series.dropped[0]
        )

    def __call__(self, nodes: Indices) -> Floats:
        """The measures started at `nodes`, as times x nodes x all nodes."""
        start = np.zeros((len(nodes), self._walk.size))
        start[np.arange(len(nodes)), nodes] = 1
        measures = diffuse(self._walk, self._series, start, self._stop)[self._rest]
        for level in range(int(self._leaps.max(initial=0)).bit_length()):
            if self._stop[0]:
                break
            leaping = (self._leaps >> level) % 2 == 1
            measures[leaping] = measures[leaping] @ self._rung(level)
        return measures

    def _rung(self, level: int) -> Floats:
        with self._lock:
            if not self._ladder:
                identity = np.eye(self._walk.size)
                self._ladder.append(diffuse(self._walk, self._rung_series, identity, self._stop)[0])
            while len(self._ladder) <= level:
                self._ladder.append(self._ladder[-1] @ self._ladder[-1])
            return self._ladder[level]
