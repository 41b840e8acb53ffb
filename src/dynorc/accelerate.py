"""The one place for numba's settings."""

import inspect
import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from numbers import Number
from pathlib import Path
from typing import Any, NoReturn

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.serialize import dumps
from numba.extending import _Intrinsic, is_jitted, register_jitable

from dynorc.contexts import collector_paused
from dynorc.errors import DynorcError

_SETTINGS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_checksums: dict[str, int] = {}
_shared: list[Callable[..., Any]] = []


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """Compile on first use, keep the machine code on disk, and run without the lock."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return _refuse
    compiled: Any = numba.njit(**_SETTINGS, **options)(function)
    compiled.compile = collector_paused()(compiled.compile)  # saves a twelfth of its time
    with suppress(RuntimeError, OSError):  # no writable folder for the cache, or no source
        compiled._cache = _Cache(function)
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


class _Files(IndexDataCacheFile):
    """Machine code that is stored with what it was compiled from, and runs only if that matches.

    numba writes its index before the code, reuses file names and takes no lock. After a failed
    write, or a race between processes, the index can therefore point at other code.
    """

    def save(self, key: Any, code: Any) -> None:
        entry = (self._version, self._source_stamp, key), code
        super().save(key, zlib.compress(dumps(entry), 1))  # whose checksum catches damage

    def load(self, key: Any) -> Any:
        if (stored := super().load(key)) is None:
            return None
        origin, code = pickle.loads(zlib.decompress(stored))
        return code if origin == (self._version, self._source_stamp, key) else None


class _Cache(FunctionCache):
    """numba's disk cache, made to notice changed callees in other files and to survive damage."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _Files(self._cache_path, self._impl.filename_base, _checksum(function))

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that cannot be replaced
            super().save_overload(signature, compiled)


def _checksum(function: Callable[..., Any]) -> int:
    """Of the function's source file, and of the numbers and compiled code that it imports."""
    path = inspect.getfile(function)
    if path not in _checksums:
        _checksums[path] = zlib.crc32(Path(path).read_bytes())
        for other in function.__globals__.values():
            compiled = is_jitted(other) or isinstance(other, _Intrinsic)
            if compiled or (inspect.isfunction(other) and other in _shared):
                other = _checksum(inspect.unwrap(other))
            if isinstance(other, Number):
                _checksums[path] = zlib.crc32(repr(other).encode(), _checksums[path])
    return _checksums[path]
