"""The time integral of the diffusion, as a polynomial in the walk."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from dynorc.diffusion.lanczos import Lanczos
from dynorc.errors import DynorcError
from dynorc.graph import Floats

LATEST_TIME = 1e7  # raw; it takes some 40,000 passes over the edges
_SETTLED = 12.0  # in gap units: from here on, only the slowest modes are left to decay
_TOLERANCE = 1e-3
_FIRST_STEPS = 12


def duration(times: Floats) -> Floats:
    """How long the flow is followed from each time."""
    return 2 * times + 20


def most_terms(time: float, nodes: int) -> int:
    """About the length of the series for this time, if nothing is known of the spectrum."""
    horizon = time + float(duration(np.array(time)))
    return int(np.sqrt(2 * horizon * np.log(np.sqrt(nodes * horizon) / _TOLERANCE))) + 3


@dataclass(frozen=True, eq=False)
class Filters:
    """For each time t, the Chebyshev series of the integral of exp(-sL) from t to a horizon.

    The series hold between the ends of the non-zero spectrum only. That takes fewer terms than
    all of [0, 2], and lets the common decay be factored out, so that late values keep their digits.
    """

    low: float
    high: float
    times: Floats  # distinct and ascending
    weights: Floats  # times x terms
    lengths: NDArray[np.int64]  # the terms that each time uses
    row: NDArray[np.intp]  # which series serves each time that was asked for
    log_decay: Floats  # the factor left out, for each time that was asked for

    @classmethod
    def fit(cls, lanczos: Lanczos, asked: Floats, nodes: int) -> "Filters":
        """Probe the spectrum until any mode that the series could amplify has been seen."""
        steps = _FIRST_STEPS
        while True:
            gap, top = lanczos.ends(steps)
            settled = _SETTLED / gap if gap > 0 else np.inf
            last = min(float(asked.max()), settled)
            if last > LATEST_TIME:
                raise DynorcError(
                    f"the sketch reaches raw time {LATEST_TIME:g} on a graph that mixes this "
                    f"slowly, not {asked.max():g}: ask for earlier times, or use the exact method"
                )
            low, high = 0.95 * gap, max(min(1.02 * top, 2.0), 1.5 * gap)
            needed = _series(np.array([last]), low, high, nodes)[1][0]
            if needed <= steps or lanczos.exhausted:
                break
            steps = min(needed + needed // 8, 2 * steps)
        reached = np.minimum(asked, settled)
        times, row = np.unique(reached, return_inverse=True)
        log_decay = -low * reached - gap * (asked - reached)
        return cls(low, high, times, *_series(times, low, high, nodes), row, log_decay)


def _series(times: Floats, low: float, high: float, nodes: int) -> tuple[Floats, NDArray[np.int64]]:
    points = fft.next_fast_len(2 * most_terms(times[-1], nodes) + 16)
    above = (high - low) * np.sin(np.pi * (np.arange(points) + 0.5) / (2 * points)) ** 2
    rate = low + above
    values = np.exp(-np.outer(times, above)) * -np.expm1(-np.outer(duration(times), rate)) / rate
    weights = fft.dct(values, axis=1) / points
    weights[:, 0] /= 2
    # The error spreads over all nodes, which raises its sum by the root of their number.
    lengths = np.sum(np.abs(weights) > _TOLERANCE / np.sqrt(nodes), axis=1)
    lengths = np.maximum.accumulate(lengths // 3 * 3 + 3)
    return weights[:, : lengths[-1]], lengths.astype(np.int64)
