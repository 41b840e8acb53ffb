"""The one place for numba's settings.

numba's disk cache does not notice a change to a kernel in another file, so kernels that call
each other stay in one file.
"""

from collections.abc import Callable
from typing import Any

import numba


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """Compile on first use, keep the machine code on disk, and run without the lock."""
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # no writable folder for the cache
        return numba.njit(**options)(function)
