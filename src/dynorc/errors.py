"""The one error and the one warning that the library raises on purpose."""

import sys
import warnings
from contextvars import ContextVar
from pathlib import Path

_PACKAGE = str(Path(__file__).parent)
# While a thread has a list here, its notices go there, for a larger run to sum up.
HELD_NOTICES: ContextVar[list[str] | None] = ContextVar("held_notices", default=None)


class DynorcError(ValueError):
    """A request that cannot be answered correctly. The message names the cause.

    Examples:
        >>> import dynorc
        >>> try:
        ...     dynorc.edge_curvature([("a", "b", -1.0)], times=[1])
        ... except dynorc.DynorcError as error:
        ...     print("negative" in str(error))
        True
    """


class DynorcWarning(UserWarning):
    """The input was changed on the way in, or a result is less certain than usual.

    Examples:
        >>> import dynorc, warnings
        >>> with warnings.catch_warnings(record=True, action="always") as notices:
        ...     curvature = dynorc.edge_curvature([("a", "b"), ("b", "b")], times=[1])
        >>> curvature.edges, notices[0].category.__name__  # the self-loop was dropped
        ([('a', 'b')], 'DynorcWarning')
    """


def warn(message: str) -> None:
    """Issue a `DynorcWarning` that points at the user's own line."""
    if (held := HELD_NOTICES.get()) is not None:
        held.append(message)
        return
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, DynorcWarning, stacklevel=level)
