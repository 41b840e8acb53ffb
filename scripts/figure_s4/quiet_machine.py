"""Take a timing while nothing else runs. Snakemake can hold back only its own jobs."""

import time
from collections.abc import Callable
from typing import TypeVar

import psutil

from scripts.common.job import JobError

Result = TypeVar("Result")
_GLANCE_SECONDS = 1


def when_quiet(measure: Callable[[], Result], most_load: float | None, patience: float) -> Result:
    """Wait until other processes use at most `most_load` cores, and start again if they return.

    With no such limit, just measure. `patience` is in minutes.
    """
    if most_load is None:
        return measure()
    deadline = time.monotonic() + 60 * patience
    while True:
        _, load = with_load(lambda: time.sleep(_GLANCE_SECONDS))
        if load <= most_load:
            result, load = with_load(measure)
            if load <= most_load:
                return result
        if time.monotonic() >= deadline:
            raise JobError(
                f"other processes use {load:.1f} cores, which would disturb the timings. Stop them "
                "and run again, or set figure_s4.timings.most_load to null to time regardless"
            )


def with_load(work: Callable[[], Result]) -> tuple[Result, float]:
    """The work's result, and the cores that other processes kept busy meanwhile."""
    started, before = time.monotonic(), _seconds_of_others()
    result = work()
    return result, (_seconds_of_others() - before) / (time.monotonic() - started)


def _seconds_of_others() -> float:
    machine = psutil.cpu_times()
    return machine.user + machine.nice + machine.system - time.process_time()
