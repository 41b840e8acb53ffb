"""Machine code on disk. This builds on numba's private classes, so importing it may fail."""

import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.serialize import dumps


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


class KernelCache(FunctionCache):
    """numba's disk cache, made to notice changed callees in other files and to survive damage."""

    def __init__(self, function: Callable[..., Any], checksum: int) -> None:
        super().__init__(function)
        self._cache_file = _Files(self._cache_path, self._impl.filename_base, checksum)

    def load_overload(self, *arguments: Any) -> Any:
        try:
            return super().load_overload(*arguments)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that cannot be replaced
            super().save_overload(*arguments)
