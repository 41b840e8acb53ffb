"""Check the times, pairs and sizes that a user asks for."""

import sys
from collections.abc import Hashable, Iterable, Iterator, Set
from contextlib import suppress
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import psutil

from dynorc.diffusion import spectral_gap
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices, Network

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
    given = _checked_times(times)
    if time_unit == "raw":
        return given, given, None
    gap = spectral_gap(network)
    with np.errstate(over="ignore"):
        return given, np.minimum(given / gap, np.finfo(float).max), gap


def _checked_times(times: Any) -> Floats:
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


def resolve_pairs(network: Network, edges: Iterable[tuple[Hashable, Hashable]] | None) -> Indices:
    """The positions of the pairs asked for; every edge if None."""
    if edges is None:
        return network.edges
    if not isinstance(edges, Iterable):
        raise DynorcError(f"edges must be a list of pairs of nodes, not {edges!r}")
    pairs = []
    for pair in edges:
        ends = tuple(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else ()
        if len(ends) != 2:
            raise DynorcError(f"edges must be a list of pairs of nodes, but holds {pair!r}")
        source, target = map(network.locate, ends)
        if source == target:
            raise DynorcError(f"the pair {pair!r} is one node twice, so it has no curvature")
        pairs.append((source, target))
    if not pairs:
        raise DynorcError("edges is empty: name at least one pair, or pass None for every edge")
    return np.array(pairs, np.int32)


def positive_number(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < np.inf:
        raise DynorcError(f"{name} must be a positive, finite number, not {value!r}")
    return float(value)


def require_memory(size: float, what: str, advice: str) -> None:
    """Refuse at once what could only end in swapping, or in the process being killed."""
    if size > (allowed := _memory_allowed()):
        raise DynorcError(
            f"{what} would need {size / 1e9:,.1f} GB of memory, and there are only "
            f"{allowed / 1e9:,.1f} GB: {advice}"
        )


def _memory_allowed() -> int:
    limits = [psutil.virtual_memory().total]
    if sys.platform == "linux":  # containers and `ulimit -v` allow less than the machine has
        limits.append(psutil.Process().rlimit(psutil.RLIMIT_AS)[0])
        with suppress(OSError, ValueError):
            limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text(encoding="ascii")))
    return min(limit for limit in limits if limit > 0)
