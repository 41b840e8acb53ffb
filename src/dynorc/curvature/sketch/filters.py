"""The time integral of the diffusion, as a polynomial in the walk."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from dynorc.diffusion.lanczos import Lanczos
from dynorc.errors import DynorcError
from dynorc.graph import Floats

LATEST_TIME = 1e7  # raw; it takes some 60,000 passes over the edges
_HORIZON_RATIO = 9
_QUICK_HORIZON = 225.0
_SETTLED = 12.0  # in gap units: from here on, only the slowest modes are left to decay
_FIRST_STEPS = 12
_SINGLE_PRECISION_GAIN = 3e4  # the most by which the series may magnify its rounding errors
_RESOLUTION = {np.float32: 1e-4, np.float64: 1e-5}
_TINY = 1e-300


def first_horizon(edges: int, last_time: float, quick: bool) -> float:
    """The time until which the flow is followed, at the least.

    Ideally that is for ever, or a bottleneck would not have carried its share. Where the graph
    mixes too slowly for that, this allows 400 passes over a large graph and more over a small one.
    A quick sketch goes only as far as its last time needs.
    """
    affordable = float(np.clip((2e7 / edges) ** 2 / 40, 4e3, LATEST_TIME))
    return min(affordable, horizon(last_time, _QUICK_HORIZON)) if quick else affordable


def horizon(time: Any, least: float) -> Any:
    return np.maximum(_HORIZON_RATIO * np.minimum(time, 1e300), least)


def term_count(time: float, gap: float, nodes: int, least_horizon: float) -> float:
    """About the length of the series for this time. A gap of 0 gives the longest."""
    gap = max(gap, _TINY)
    time = min(time, LATEST_TIME, _SETTLED / gap)
    digits = np.log(np.sqrt(nodes) / _RESOLUTION[np.float64])
    to_horizon = np.sqrt(2 * digits * horizon(time, least_horizon))
    return float(min(to_horizon, (digits + time * gap) / np.sqrt(2 * gap)))


def _float_type(gap: float, nodes: int, horizon: float, weight_range: float) -> Any:
    """Single precision if it will do. Differences may be `weight_range` times below usual."""
    gain = min(horizon, 1 / max(gap, _TINY)) * np.sqrt(nodes)
    return np.float32 if gain < _SINGLE_PRECISION_GAIN / weight_range else np.float64


@dataclass(frozen=True, eq=False)
class Filters:
    """For each time t, the Chebyshev series of the integral of exp(-sL) from t to its horizon."""

    weights: Floats  # series x terms
    lengths: NDArray[np.int64]  # the terms that each series uses, ascending
    partial: int  # so many of the first series are to be added to the one after them
    row: NDArray[np.intp]  # which series serves each time that was asked for
    log_decay: Floats  # the factor left out, for each time that was asked for


@dataclass(frozen=True)
class Spectrum:
    """The interval that holds the non-zero eigenvalues of L, and the floats to compute with.

    Series on this interval take fewer terms than on all of [0, 2], and let the common decay be
    factored out, so that late values keep their digits.
    """

    gap: float
    low: float
    high: float
    nodes: int  # over which errors may spread
    real: Any

    @classmethod
    def probe(
        cls, lanczos: Lanczos, nodes: int, time: float, least_horizon: float, weight_range: float
    ) -> "Spectrum":
        """Go on until any mode that the series for this time could amplify has been seen."""
        steps = _FIRST_STEPS
        while True:
            gap, top = lanczos.ends(steps)
            gap = max(gap, _TINY)
            last = min(time, _SETTLED / gap)
            if last > LATEST_TIME:
                raise DynorcError(
                    f"the sketch reaches raw time {LATEST_TIME:g} on a graph that mixes this "
                    f"slowly, not {time:g}: ask for earlier times, or use the exact method"
                )
            real = _float_type(gap, nodes, horizon(last, least_horizon), weight_range)
            found = cls(gap, 0.95 * gap, max(min(1.02 * top, 2.0), 1.5 * gap), nodes, real)
            needed = found.filters(np.array([last]), least_horizon).lengths[0]
            if needed <= steps or lanczos.exhausted:
                return found
            steps = min(needed + needed // 8, 2 * steps)

    @property
    def resolution(self) -> float:
        """Below this share of an edge's length, times the decay, a cost is lost in the errors."""
        return _RESOLUTION[self.real] / 2

    def filters(self, asked: Floats, least_horizon: float) -> Filters:
        reached = np.minimum(asked, _SETTLED / self.gap)
        times, row = np.unique(reached, return_inverse=True)
        values = self._integrals(times, least_horizon)
        # Early integrals share their long tail, so each is the first of them less a short series.
        sharing = times <= min(0.5 / self.low, least_horizon / _HORIZON_RATIO)
        partial = max(0, int(sharing.sum()) - 1)
        early = slice(1, partial + 1)
        values[early] *= np.exp(-self.low * (times[early, None] - times[0]))
        values[early] -= values[0]
        values[: partial + 1] = np.roll(values[: partial + 1], -1, axis=0)
        log_decay = -self.low * np.where(row <= partial, times[0], reached)
        log_decay -= self.gap * np.minimum(asked - reached, 1e30)
        row = np.where(row <= partial, (row - 1) % (partial + 1), row)

        weights = fft.dct(values, axis=1) / values.shape[1]
        weights[:, 0] /= 2
        # The error spreads over all nodes, which raises its sum by the root of their number.
        needed = np.abs(weights[:, :-3]) > _RESOLUTION[self.real] / np.sqrt(self.nodes)
        lengths = np.maximum.accumulate(needed.sum(axis=1) // 3 * 3 + 3).astype(np.int64)
        weights = np.ascontiguousarray(weights[:, : lengths[-1]], self.real)
        return Filters(weights, lengths, partial, row, log_decay)

    def _integrals(self, times: Floats, least_horizon: float) -> Floats:
        """Of exp(-s rate) from each time on, over exp(-time x low), at the Chebyshev points."""
        terms = term_count(times[-1], self.gap, self.nodes, least_horizon)
        points = fft.next_fast_len(3 * int(terms) + 64)
        angles = np.pi * (np.arange(points) + 0.5) / points
        above = (self.high - self.low) * np.sin(angles / 2) ** 2
        rates, durations = self.low + above, horizon(times, least_horizon) - times
        return np.exp(-np.outer(times, above)) * -np.expm1(-np.outer(durations, rates)) / rates
