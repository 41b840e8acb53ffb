"""Refuse work that would not fit in memory."""

import sys
from contextlib import suppress
from pathlib import Path

import psutil

from dynorc.errors import DynorcError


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
