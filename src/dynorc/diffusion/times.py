"""The times that a user asks for, in raw units or in units of the spectral gap."""

from collections.abc import Iterator, Set
from typing import Any

import numpy as np

from dynorc.diffusion.gap import spectral_gap
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Network

SEPARATING_TIME = 4.0  # raw; the diffusions have left their ends, and not yet their communities
_AUTOMATIC_TIMES = 50
_FIRST_RAW_TIME = 0.01  # a hundredth of the mass has moved
_LAST_GAP_TIME = 10.0  # the slowest mode has fallen to exp(-10)


def resolve_times(
    network: Network, times: Any, time_unit: str
) -> tuple[Floats, Floats, float | None]:
    """The times in the user's unit, the same in raw units, and the gap if it was needed."""
    if time_unit not in ("raw", "gap"):
        raise DynorcError(f"time_unit must be 'raw' or 'gap', not {time_unit!r}")
    if times is None:
        gap = spectral_gap(network)
        raw = np.geomspace(_FIRST_RAW_TIME, _LAST_GAP_TIME / gap, _AUTOMATIC_TIMES)
        return raw * gap if time_unit == "gap" else raw, raw, gap
    given = checked_times(times)
    if time_unit == "raw":
        return given, given, None
    gap = spectral_gap(network)
    with np.errstate(over="ignore"):
        return given, np.minimum(given / gap, np.finfo(float).max), gap


def separating_row(raw_times: Floats) -> int:
    """Which of the times is nearest to `SEPARATING_TIME`, as a factor. Of two, the earlier."""
    with np.errstate(divide="ignore"):
        return int(np.lexsort((raw_times, np.abs(np.log(raw_times / SEPARATING_TIME))))[0])


def checked_times(times: Any) -> Floats:
    try:
        listed = list(times) if isinstance(times, Iterator | Set) else times
        if isinstance(times, str | bytes) or np.iscomplexobj(listed):
            raise TypeError
        given = np.array(listed, dtype=float, ndmin=1)
    except (TypeError, ValueError, OverflowError):
        raise DynorcError(f"times must be a number or a list of numbers, not {times!r}") from None
    if given.ndim != 1 or not len(given):
        raise DynorcError("times must be a flat list with at least one time")
    for fault, faulty in (
        ("NaN", np.isnan(given)),
        ("infinite", np.isinf(given)),
        ("negative", given < 0),
    ):
        if faulty.any():
            raise DynorcError(f"a time is {fault}: times must be finite and not negative")
    return given
