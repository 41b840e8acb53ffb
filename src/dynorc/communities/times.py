"""Choose the times of an automatic scan."""

import numpy as np

from dynorc.communities.settings import SETTINGS
from dynorc.diffusion.gap import rough_gap, spectral_gap
from dynorc.graph import Floats, Network

_UNRESOLVED_GAP = 1e-9


def first_times(network: Network, time_unit: str) -> Floats:
    """From half a step of the walk until it has mixed, evenly in log time."""
    gap = spectral_gap(network) if time_unit == "gap" else rough_gap(network)
    # A graph that is as good as disconnected shows that at early times already.
    last = SETTINGS.last_gap_time / (gap if gap > _UNRESOLVED_GAP else 0.01)
    first, last = SETTINGS.first_raw_time, min(last, SETTINGS.last_raw_time)
    fewest, most = SETTINGS.time_count
    if SETTINGS.is_large(network):
        first, (fewest, most) = SETTINGS.large_first_raw_time, SETTINGS.large_time_count
    count = np.clip(round(SETTINGS.times_per_decade * np.log10(last / first)) + 1, fewest, most)
    raw = np.geomspace(first, last, count)
    return np.array([float(f"{time:.3g}") for time in (raw * gap if time_unit == "gap" else raw)])
