"""The one error and the one warning that the library raises on purpose."""

import sys
import warnings
from pathlib import Path

_PACKAGE = str(Path(__file__).parent)


class DynorcError(ValueError):
    """A request that cannot be answered correctly. The message names the cause."""


class DynorcWarning(UserWarning):
    """The input was changed on the way in, for instance by dropping self-loops."""


def warn(message: str) -> None:
    """Issue a `DynorcWarning` that points at the user's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DynorcWarning, stacklevel=level)
