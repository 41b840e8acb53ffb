"""Refuse work that would not fit in memory."""

import sys
from contextlib import suppress
from functools import cache
from itertools import product
from pathlib import Path

import psutil

from dynorc.errors import DynorcError

_OWN_GROUPS, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def require_memory(size: float, what: str, advice: str) -> None:
    """Refuse at once what could only end in swapping, or in the process being killed."""
    if size > (allowed := _memory_allowed()):
        raise DynorcError(
            f"{what} would need {size / 1e9:,.1f} GB of memory, and there are only "
            f"{allowed / 1e9:,.1f} GB: {advice}"
        )


def _memory_allowed() -> int:
    limits = [psutil.virtual_memory().total]
    if sys.platform == "linux":  # `ulimit -v`, containers and Slurm allow less than there is
        limits += [psutil.Process().rlimit(psutil.RLIMIT_AS)[0], *_control_group_limits()]
    return min(limit for limit in limits if limit > 0)


@cache
def _control_group_limits() -> list[int]:
    """Of this process's groups and all those above them, which psutil and joblib do not read."""
    files = {"": "{}/memory.max", "memory": "memory/{}/memory.limit_in_bytes"}  # versions 2 and 1
    limits = []
    with suppress(OSError):
        for line in _OWN_GROUPS.read_text(encoding="utf-8").splitlines():
            _, controllers, name = line.split(":", 2)
            own = Path(name.lstrip("/"))
            for controller, group in product(
                files.keys() & controllers.split(","), [own, *own.parents]
            ):
                with suppress(OSError, ValueError):  # not visible from a container, or "max"
                    limits.append(int((_GROUPS / files[controller].format(group)).read_bytes()))
    return limits
