"""Say beforehand when a run will take long, and what the sketch would take."""

import sys
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from contextvars import ContextVar
from functools import cache

import numpy as np

from dynorc.contexts import holding
from dynorc.curvature.methods.contract import Method, Request
from dynorc.curvature.methods.sketch import Sketch
from dynorc.messages import option
from dynorc.parallel import thread_count

LONG_SECONDS = 30.0
_PROBE_SECONDS = 1.0e-3  # on the machine where the methods' costs were measured
_MOST_SLOWNESS = 3.0
_QUIET = ContextVar("quiet", default=False)


def quiet() -> AbstractContextManager[None]:
    """Within this block and this thread, nothing is forecast: a larger run has spoken for it."""
    return holding(_QUIET, True)


def announce(
    work: str, seconds: float, sketch_seconds: Callable[[], float] | None, threads: int
) -> None:
    """Write one line on standard error, if the run is expected to pass half a minute.

    Args:
        work: What is about to run, such as "the exact scan".
        seconds: Its processor time, in the unit of `Method.seconds`.
        sketch_seconds: Gives the same for the sketch, if that is an alternative.
        threads: The threads that share the work.
    """
    if _QUIET.get() or seconds * _MOST_SLOWNESS <= LONG_SECONDS:  # counting the cores is slow
        return
    pace = slowness() / min(threads, thread_count(None))
    if seconds * pace <= LONG_SECONDS:
        return
    advice = ""
    if sketch_seconds is not None:
        sketch = in_words(pace * sketch_seconds())
        advice = f"; {option('method', 'sketch')} would give an estimate in {sketch}"
    say(work, seconds * pace, advice)


def say(work: str, seconds: float, advice: str = "") -> None:
    """The line itself, for a time that is already in this machine's seconds."""
    line = f"dynorc: {work} will take {in_words(seconds)}{advice}."
    if sys.stderr is not None:  # as under pythonw
        with suppress(OSError, ValueError):  # a closed stream is no reason to give up the run
            print(line, file=sys.stderr, flush=True)


def announce_curvature(method: Method, request: Request) -> None:
    """`announce`, for one call of a method."""
    if _QUIET.get():
        return
    alternative = None if method.name == "sketch" else lambda: Sketch().seconds(request)
    announce(f"{method.name} curvature", method.seconds(request), alternative, request.threads)


def in_words(seconds: float) -> str:
    """A rough duration, with no more digits than it deserves.

    >>> in_words(47), in_words(17_000)
    ('about 45 seconds', 'about 5 hours')
    """
    units = {"year": 365 * 86_400, "day": 86_400, "hour": 3600, "minute": 60, "second": 1}
    unit = next((name for name, size in units.items() if seconds >= 1.5 * size), "second")
    count = max(1.0, seconds / units[unit])
    step = 1 if count < 15 else 5 if count < 100 else 10 ** (int(np.log10(count)) - 1)
    rounded = step * round(count / step)
    return f"about {rounded:,} {unit}{'s' * (rounded != 1)}"


@cache
def slowness() -> float:
    """How many times slower this machine is than the measured one. No result depends on it."""
    size = 2**16
    values, order = np.ones(size), np.arange(size) * 40_503 % size
    best = np.inf
    for _ in range(5):
        start = time.perf_counter()
        for _ in range(3):
            np.cumsum(values[order])
        best = min(best, time.perf_counter() - start)
    return float(np.clip(best / _PROBE_SECONDS, 1 / _MOST_SLOWNESS, _MOST_SLOWNESS))
