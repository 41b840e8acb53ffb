"""Limits on input, far above real use, so that a wrong file is refused before it fills memory."""

from dynorc.errors import DynorcError

BYTES = 500_000_000  # after decompression
ROWS = 20_000_000
CELLS = 100_000_000
NODES = 10_000_000
NESTING = 100


def check(amount: int, limit: int, what: str) -> None:
    """Refuse an amount above its limit."""
    if amount > limit:
        raise DynorcError(f"the file exceeds the limit of {limit:,} {what}")
