"""From the cost C of the diffusion's own flow to the cost W1 of the cheapest one."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.curvature.methods.contract import MIXED, Request
from dynorc.curvature.methods.directed import DirectedExact
from dynorc.curvature.methods.exact import Exact
from dynorc.curvature.sketch.filters import horizon
from dynorc.curvature.sketch.flow import Flows
from dynorc.graph import Floats, Indices, Network

_NEAR_HORIZON = 60.0
_FEW_DRAWS = 16  # for a mean over all edges of a ratio of two costs with the same draws
_MOST_PAIRS, _FEWEST_PAIRS = 24, 16
_MOST_TIMES = 12
_SAMPLE_SECONDS = 1.0
_LEAST_RATIO = 1e-6  # of W1 / d: below it the exact value has too few digits to compare


def uncalibrated_log_ratios(
    logs: NDArray[np.float32],
    flows: Flows,
    distances: Floats,
    groups: Indices,
    request: Request,
    seed: int,
) -> NDArray[np.float32]:
    """Estimates of log(W1 / d) that have seen no exact value, as times x pairs.

    They overwrite `logs`, which holds log C at time 0 and then at the times of the request.
    W1 starts at the distance d, so log(C / d) at time 0 is a pair's detour: how far its flow strays
    from the cheapest. A pair forgets its own detour within a few steps, and about 0.3 of the mean
    over its group remains for ever. Those constants are rounded from comparisons with exact values.
    """
    times = np.r_[0, request.times]
    logs -= np.log(distances)
    own, usual = _detours(logs[0], groups)

    # On a mesh, much of the detour is far away and late, and that part does not fade so soon.
    distant = np.zeros((len(times), len(usual)))
    slow = np.flatnonzero(horizon(times, _NEAR_HORIZON) < 3 / flows.spectrum.gap)
    sampled = sample_shape(request.network, len(request.times))[0] == len(request.times)
    if len(slow) > 1 and not (sampled or flows.quick):
        early = replace(request, times=times[slow], progress=False)
        whole = flows.log_costs(early, seed, _FEW_DRAWS).between
        near = flows.log_costs(early, seed, _FEW_DRAWS, _NEAR_HORIZON).between
        distant[slow] = [_means(difference, groups) for difference in whole - near]

    for log_ratio, time, far in zip(logs[1:], np.minimum(times[1:], 1e9), distant[1:], strict=True):
        common = far + (usual - distant[0]) * (0.3 + 0.7 / (1 + 0.75 * time))
        log_ratio -= _remembered(own, time) + np.minimum(common, np.abs(usual))[groups]
    return logs[1:]


def separations(
    logs: NDArray[np.float32],
    to_limit: Floats,
    distances: Floats,
    groups: Indices,
    row: int,
    time: float,
) -> Floats:
    """From log C, whose first row is at time 0, and log(C_i + C_j) at the time of `row`.

    The usual detour lengthens all three flows much alike, so only a pair's own is taken out.
    """
    own = _detours(logs[0] - np.log(distances), groups)[0]
    ratios = np.exp(np.minimum(logs[row] - _remembered(own, time) - to_limit, 0))
    return np.where(to_limit < np.log(MIXED * distances), 0, ratios)


def _detours(first: NDArray[Any], groups: Indices) -> tuple[NDArray[Any], Floats]:
    """From log(C / d) at time 0: each pair's excess over its group's mean, and those means."""
    own = np.maximum(first, -0.5)  # below 0 by more than noise only if the flow is unfinished
    usual = _means(own, groups)
    own -= usual[groups]
    return own, usual


def _remembered(own: NDArray[Any], time: float) -> NDArray[Any]:
    time = min(float(time), 1e9)
    return own / (1 + time + time**2)


def _means(values: NDArray[Any], groups: Indices) -> Floats:
    return np.bincount(groups, values) / np.maximum(np.bincount(groups), 1)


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
        exact = Exact() if network.direction is None else DirectedExact()
        ratios = 1 - exact.values(Request(network, pairs, times[rows], threads)).kappa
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
