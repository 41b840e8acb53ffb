"""The one place for numba's settings."""

import inspect
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from numbers import Number
from pathlib import Path
from typing import Any, NoReturn

import numba
from numba.extending import intrinsic, is_jitted, register_jitable

from dynorc.contexts import collector_paused
from dynorc.errors import DynorcError, warn

_SETTINGS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_INTRINSIC = type(intrinsic(lambda _: None))  # a class with no public name
_checksums: dict[str, int] = {}
_shared: list[Callable[..., Any]] = []


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """Compile on first use, keep the machine code on disk, and run without the lock."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return _refuse
    compiled: Any = numba.njit(**_SETTINGS, **options)(function)
    compiled.compile = collector_paused()(compiled.compile)  # saves a twelfth of its time
    _keep_on_disk(compiled, function)
    return compiled


def subroutine(function: Callable[..., Any], **options: Any) -> Any:
    """A kernel that only other kernels call, never Python: it compiles much faster."""
    return numba.njit(**_SETTINGS | {"no_cpython_wrapper": True}, **options)(function)  # type: ignore[arg-type]


def leaf(function: Callable[..., Any], **options: Any) -> Any:
    """A subroutine that allocates nothing, and so needs no reference counts on its arrays."""
    return subroutine(function, _nrt=False, **options)


def inline(function: Callable[..., Any]) -> Any:
    """A leaf that is copied into its callers."""
    return leaf(function, forceinline=True)


def shared(function: Callable[..., Any]) -> Any:
    """A function that Python runs as it stands, and that is compiled only if a kernel calls it."""
    _shared.append(function)
    return register_jitable(function)


def _refuse(*_: Any) -> NoReturn:
    """The kernels use vector instructions, and so cannot run as plain Python."""
    raise DynorcError("dynorc needs numba's compiler: unset NUMBA_DISABLE_JIT")


def _keep_on_disk(compiled: Any, function: Callable[..., Any]) -> None:
    """Only speed depends on this, so a numba whose insides have changed still runs the kernels."""
    try:
        from dynorc.kernel_cache import KernelCache

        with suppress(RuntimeError, OSError):  # no writable folder for the cache, or no source
            compiled._cache = KernelCache(function, _checksum(function))
    except (ImportError, AttributeError, TypeError):
        _warn_of_no_cache()


@cache
def _warn_of_no_cache() -> None:
    warn(
        f"dynorc cannot use the cache of numba {numba.__version__}, so each new process spends "
        "some seconds compiling: upgrade dynorc, or install an earlier numba"
    )


def _checksum(function: Callable[..., Any]) -> int:
    """Of the function's source file, and of the numbers and compiled code that it imports."""
    path = inspect.getfile(function)
    if path not in _checksums:
        _checksums[path] = zlib.crc32(Path(path).read_bytes())
        for other in function.__globals__.values():
            compiled = is_jitted(other) or isinstance(other, _INTRINSIC)
            if compiled or (inspect.isfunction(other) and other in _shared):
                other = _checksum(inspect.unwrap(other))
            if isinstance(other, Number):
                _checksums[path] = zlib.crc32(repr(other).encode(), _checksums[path])
    return _checksums[path]
