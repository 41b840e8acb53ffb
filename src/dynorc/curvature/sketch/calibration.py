"""From the cost C of the diffusion's own flow to the cost W1 of the cheapest one."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.exact import Exact
from dynorc.graph import Floats, Indices, Network

_MOST_PAIRS, _FEWEST_PAIRS = 24, 16
_MOST_TIMES = 12
_SAMPLE_SECONDS = 1.0
_LEAST_RATIO = 1e-6  # of W1 / d: below it the exact value has too few digits to compare


def log_detours(time: float, own: Any, usual: Any) -> Any:
    """The expected log(C / W1) of pairs at a time, from its known value at time 0.

    W1 starts at the distance d, so log(C / d) then shows how far the flow strays from the shortest
    path: `own` for each pair, and `usual` on average over its component. A pair forgets its own
    value within a few steps, and about 0.3 of the usual one remains for ever. The constants are
    rounded from comparisons with exact values; both ends are right by construction for a tree.
    """
    time = min(time, 1e9)
    return (own - usual) / (1 + time + time**2) + usual * (0.3 + 0.7 / (1 + 0.75 * time))


def sample_shape(network: Network, times: int) -> tuple[int, int]:
    """At how many times, and for how many pairs, exact values are affordable; maybe at none."""
    values = int(_SAMPLE_SECONDS / value_seconds(network))
    rows = min(times, _MOST_TIMES, values // _FEWEST_PAIRS)
    if not rows or rows < min(times, 2):
        return 0, 0
    return rows, min(_MOST_PAIRS, values // rows)


def value_seconds(network: Network) -> float:
    """A nominal cost of one exact value. Results depend on it, so it is a rule of size alone."""
    return 1.5e-7 * len(network.edges) * max(1, len(network.nodes) / 1000)


def compare_with_exact(
    network: Network, pairs: Indices, times: Floats, estimates: NDArray[Any], threads: int
) -> tuple[Floats, Floats]:
    """For each time, what to add to the estimates of log(W1 / d), and the error that remains.

    `estimates` is times x pairs. Each pair's error is taken after a correction found without it.
    Times that are not compared get an error of NaN, and a correction from their neighbours.
    """
    shifts, errors = np.full((2, len(times)), np.nan)
    late = np.flatnonzero(times > 0)
    count, _ = sample_shape(network, len(late))
    if count and len(pairs) > 2:
        rows = late[np.linspace(0, len(late) - 1, count).round().astype(int)]
        ratios = 1 - Exact().values(Request(network, pairs, times[rows], threads)).kappa
        for row, ratio in zip(rows, ratios, strict=True):
            clear = ratio > _LEAST_RATIO
            if clear.sum() > max(2, len(pairs) / 2):
                misses = np.log(ratio[clear]) - estimates[row, clear]
                others = np.where(np.eye(len(misses), dtype=bool), np.nan, misses)
                shifts[row] = np.median(misses)
                errors[row] = np.median(np.abs(misses - np.nanmedian(others, axis=1)))
    errors[times == 0] = 0
    if not (known := ~np.isnan(shifts)).any():
        return np.zeros(len(times)), errors
    position = np.log(np.maximum(times, np.finfo(float).tiny))
    return np.interp(position, position[known], shifts[known]), errors
