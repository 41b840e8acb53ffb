"""The Kesten-Stigum limit of two equal blocks."""

from typing import Any


def limit_ratio(degree: Any) -> Any:
    """The ratio p_out / p_in above which no method finds the blocks of a large graph."""
    return (degree - degree**0.5) / (degree + degree**0.5)
