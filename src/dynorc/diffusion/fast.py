"""A Chebyshev series (Tal-Ezer & Kosloff 1984) early in time, and the slow modes late."""

import numpy as np

from dynorc.diffusion.lanes import LANES
from dynorc.diffusion.modes import SlowModes
from dynorc.diffusion.series import Series
from dynorc.diffusion.walk import ROUNDOFF, Walk
from dynorc.graph import Floats
from dynorc.parallel import Flag

_PRECISION = 1e-14
_MODES_FROM = 300.0  # raw time from which the modes are cheaper than more terms


class FastDiffusion:
    """Diffuses signed measures to ascending raw times, with bounds in the walk's norm."""

    def __init__(self, walk: Walk, times: Floats, stop: Flag) -> None:
        self._walk, self._stop = walk, stop
        self._modes = None
        switch = _MODES_FROM
        while times[-1] > 2 * switch and not stop[0]:
            if (modes := SlowModes.surviving(walk, switch, stop)) is not None:
                self._modes = modes
                break
            switch *= 4
        early = times if self._modes is None else times[times < switch]
        self._delays = times[len(early) :] - switch
        reached = early if self._modes is None else np.append(early, switch)
        self._series = Series.in_chebyshev(reached, _PRECISION)
        # Rounding in term k grows as k^2, and the weights give k^2 a mean of t.
        self._relative_error = (
            self._series.dropped
            + (reached + np.sqrt(reached)) * (walk.roundoff + 2 * ROUNDOFF)
            + (self._series.lengths + 100) * ROUNDOFF
        )
        self._count = len(times)

    def __call__(self, measures: Floats, out: Floats | None = None) -> tuple[Floats, Floats]:
        """Diffuse up to LANES rows. Returns times x LANES x nodes, and bounds as times x rows.

        The result of an earlier call may be given as `out`, which spares fresh memory.
        """
        start = np.zeros((LANES, self._walk.size))
        start[: len(measures)] = measures
        out = np.empty((self._count, *start.shape)) if out is None else out
        bounds = np.empty((self._count, LANES))
        reached = len(self._relative_error)
        self._series.apply(self._walk, start, self._stop, out[:reached])
        bounds[:reached] = np.outer(self._relative_error, self._walk.norm(start))
        if self._modes is not None and not self._stop[0]:
            late = reached - 1
            drift = self._modes.advance(out[late].copy(), self._delays, out[late:])
            bounds[late:] = bounds[late] + drift
        return out, bounds[:, : len(measures)]
