"""Choose the times of an automatic scan."""

from collections.abc import Sequence

import numpy as np

from dynorc.communities.compare import distances_from
from dynorc.communities.runs import Outcome
from dynorc.communities.selection import PROMISING
from dynorc.diffusion import spectral_gap
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Network

_FIRST_RAW_TIME = 0.3  # earlier, curvature only grows in proportion to time
_LAST_GAP_TIME = 6.0  # later, only the slowest mode is left
_LAST_RAW_TIME = 1e5
_PER_DECADE, _FEWEST, _MOST = 3, 6, 16
_NEW_PER_REFINEMENT = 3
_SETTLED_TIMES = 3
_QUICK_CHANGE = 0.25  # one minus the adjusted Rand index


def first_times(network: Network, time_unit: str) -> Floats:
    """From a fraction of one step of the walk until it has mixed, evenly in log time."""
    try:
        gap = spectral_gap(network)
    except DynorcError:
        if time_unit == "gap":
            raise
        gap = 0.01  # the graph is as good as disconnected, and early times already show that
    last = min(_LAST_GAP_TIME / gap, _LAST_RAW_TIME)
    count = np.clip(round(_PER_DECADE * np.log10(last / _FIRST_RAW_TIME)) + 1, _FEWEST, _MOST)
    raw = np.geomspace(_FIRST_RAW_TIME, last, count)
    return _three_digits(raw * gap if time_unit == "gap" else raw)


def further_times(outcomes: Sequence[Outcome]) -> Floats:
    """The middles of the intervals over which promising partitions change most."""
    change: dict[tuple[float, float], float] = {}
    previous: dict[str, Outcome] = {}
    for late in sorted(outcomes, key=lambda outcome: outcome.cut.time):
        early, previous[late.cut.rule] = previous.get(late.cut.rule, late), late
        distance = distances_from(early.labels, late.labels[None])[1, 0]
        promising = [o.evidence.saving for o in (early, late) if o.evidence.covers(PROMISING)]
        if promising and distance > _QUICK_CHANGE:
            span = early.cut.time, late.cut.time
            width = np.log(span[1] / span[0])
            change[span] = change.get(span, 0) + min(distance, 1) * max(promising) * width
    spans = sorted(change, key=lambda span: -change[span])[:_NEW_PER_REFINEMENT]
    return _three_digits(np.sqrt([early * late for early, late in sorted(spans)]))


def is_settled(outcomes: Sequence[Outcome]) -> bool:
    """Whether the best partition so far recurs, almost unchanged, at several times."""
    best = max(outcomes, key=lambda outcome: outcome.evidence.net)
    distances = distances_from(best.labels, np.array([outcome.labels for outcome in outcomes]))[1]
    times = np.array([outcome.cut.time for outcome in outcomes])
    return best.evidence.net > 1 and len(set(times[distances < 0.01])) >= _SETTLED_TIMES


def _three_digits(times: Floats) -> Floats:
    return np.array([float(f"{time:.3g}") for time in times])
