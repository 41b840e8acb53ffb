"""The one place for numba's settings."""

import gc
import inspect
import pickle
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.serialize import dumps
from numba.extending import _Intrinsic, is_jitted, register_jitable

_SETTINGS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_checksums: dict[str, int] = {}


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """Compile on first use, keep the machine code on disk, and run without the lock."""
    compiled: Any = numba.njit(**_SETTINGS, **options)(function)
    compiled.compile = _without_collection()(compiled.compile)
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
    return register_jitable(function)


@contextmanager
def _without_collection() -> Iterator[None]:
    """The compiler makes so many objects that collecting garbage takes a twelfth of its time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


class _Compressed(CompileResultCacheImpl):
    """zlib's checksum catches damaged machine code, which would otherwise be run."""

    def reduce(self, compiled: Any) -> bytes:
        return zlib.compress(dumps(super().reduce(compiled)), 1)

    def rebuild(self, context: Any, payload: bytes) -> Any:
        return super().rebuild(context, pickle.loads(zlib.decompress(payload)))


class _Cache(FunctionCache):
    """numba's disk cache, made to notice changed callees in other files and to survive damage."""

    _impl_class = _Compressed

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file._source_stamp = _checksum(function)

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
    """Of the function's source file, and those of all the kernels that it imports by name.

    A constant imported from a file with no kernel is not watched.
    """
    path = inspect.getfile(function)
    if path not in _checksums:
        _checksums[path] = zlib.crc32(Path(path).read_bytes())
        for other in function.__globals__.values():
            if is_jitted(other) or isinstance(other, _Intrinsic):
                callee = inspect.unwrap(other)
                if inspect.getfile(callee) != path:
                    _checksums[path] = zlib.crc32(b"%d" % _checksum(callee), _checksums[path])
    return _checksums[path]
