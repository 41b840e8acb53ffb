"""Checks of plain numerical arguments."""

import math
from numbers import Integral, Real
from typing import Any

from dynorc.errors import DynorcError


def positive_number(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise DynorcError(f"{name} must be a positive, finite number, not {value!r}")
    return float(value)


def probability(name: str, value: Any) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise DynorcError(f"{name} must be a number from 0 to 1, not {value!r}")
    return float(value)


def whole_number(name: str, value: Any, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise DynorcError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)
