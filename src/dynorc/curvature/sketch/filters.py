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
_SETTLED = 12.0  # in gap units: from here on, only the slowest modes are left to decay
_FIRST_STEPS = 12
_SINGLE_PRECISION_GAIN = 3e4  # the most by which the series may magnify its rounding errors
_RESOLUTION = {np.float32: 1e-4, np.float64: 1e-5}


def horizon(time: Any, edges: int) -> Any:
    """The time until which the flow is followed.

    Ideally that is for ever, or a bottleneck would not have carried its share. Where the graph
    mixes too slowly for that, this allows 400 passes over a large graph and more over a small one.
    """
    return np.maximum(9 * time, np.clip((2e7 / edges) ** 2 / 40, 4e3, LATEST_TIME))


def expected_terms(time: float, gap: float, nodes: int, edges: int) -> float:
    """About the length of the series for this time. A gap of 0 gives the longest."""
    gap = max(gap, 1e-300)
    time = min(time, LATEST_TIME, _SETTLED / gap)
    digits = np.log(np.sqrt(nodes) / _RESOLUTION[np.float64])
    to_horizon = np.sqrt(2 * digits * horizon(time, edges))
    return float(min(to_horizon, (digits + time * gap) / np.sqrt(2 * gap)))


@dataclass(frozen=True, eq=False)
class Filters:
    """For each time t, the Chebyshev series of the integral of exp(-sL) from t to the horizon.

    The series hold between the ends of the non-zero spectrum only. That takes fewer terms than
    all of [0, 2], and lets the common decay be factored out, so that late values keep their digits.
    """

    low: float
    high: float
    real: Any  # the type of float that is precise enough
    weights: Floats  # series x terms
    lengths: NDArray[np.int64]  # the terms that each series uses, ascending
    partial: int  # so many of the first series are to be added to the one after them
    row: NDArray[np.intp]  # which series serves each time that was asked for
    log_decay: Floats  # the factor left out, for each time that was asked for

    @classmethod
    def fit(cls, lanczos: Lanczos, asked: Floats, edges: int, stiffness: float) -> "Filters":
        """Probe the spectrum until any mode that the series could amplify has been seen.

        `stiffness` says how much smaller than usual a difference across an edge may be.
        """
        steps, nodes = _FIRST_STEPS, lanczos.size
        while True:
            gap, top = lanczos.ends(steps)
            settled = _SETTLED / max(gap, 1e-300)
            last = min(float(asked.max()), settled)
            if last > LATEST_TIME:
                raise DynorcError(
                    f"the sketch reaches raw time {LATEST_TIME:g} on a graph that mixes this "
                    f"slowly, not {asked.max():g}: ask for earlier times, or use the exact method"
                )
            low, high = max(0.95 * gap, 1e-300), max(min(1.02 * top, 2.0), 1.5 * gap)
            gain = min(horizon(last, edges), 1 / low) * np.sqrt(nodes)
            real = np.float32 if gain < _SINGLE_PRECISION_GAIN / stiffness else np.float64
            # The error spreads over all nodes, which raises its sum by the root of their number.
            tolerance = _RESOLUTION[real] / np.sqrt(nodes)
            points = fft.next_fast_len(3 * int(expected_terms(last, gap, nodes, edges)) + 64)
            angles = np.pi * (np.arange(points) + 0.5) / points
            rates = low + (high - low) * np.sin(angles / 2) ** 2
            needed = _series(_integrals(np.array([last]), rates, low, edges), tolerance)[1][0]
            if needed <= steps or lanczos.exhausted:
                break
            steps = min(needed + needed // 8, 2 * steps)

        reached = np.minimum(asked, settled)
        times, row = np.unique(reached, return_inverse=True)
        values = _integrals(times, rates, low, edges)
        # Early integrals share their long tail, so each is the first of them less a short series.
        partial = max(0, int(np.sum(times <= min(0.5 / low, horizon(0, edges) / 9))) - 1)
        early = slice(1, partial + 1)
        values[early] *= np.exp(-low * (times[early, None] - times[0]))
        values[early] -= values[0]
        values[: partial + 1] = np.roll(values[: partial + 1], -1, axis=0)
        log_decay = -low * np.where(row <= partial, times[0], reached)
        log_decay -= gap * np.minimum(asked - reached, 1e30)
        row = np.where(row <= partial, (row - 1) % (partial + 1), row)
        return cls(low, high, real, *_series(values, tolerance), partial, row, log_decay)

    @property
    def resolution(self) -> float:
        """Below this share of an edge's length, times the decay, a cost is lost in the errors."""
        return _RESOLUTION[self.real] / 2


def _integrals(times: Floats, rates: Floats, low: float, edges: int) -> Floats:
    """Of exp(-s rate) from each time to its horizon, divided by exp(-time x low)."""
    durations = horizon(times, edges) - times
    return np.exp(-np.outer(times, rates - low)) * -np.expm1(-np.outer(durations, rates)) / rates


def _series(values: Floats, tolerance: float) -> tuple[Floats, NDArray[np.int64]]:
    weights = fft.dct(values, axis=1) / values.shape[1]
    weights[:, 0] /= 2
    lengths = np.sum(np.abs(weights[:, :-3]) > tolerance, axis=1) // 3 * 3 + 3
    lengths = np.maximum.accumulate(lengths).astype(np.int64)
    return weights[:, : lengths[-1]], lengths
