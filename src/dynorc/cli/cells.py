"""Text files of millions of rows, put together a block at a time with array operations.

A column of a block is a matrix of bytes, with one row per cell. Short cells are filled up with a
byte that UTF-8 never uses, which is deleted as the block is written.
"""

from collections.abc import Callable, Sequence
from typing import Any, BinaryIO

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from dynorc.graph import Floats

Cells = NDArray[np.uint8]

FILLER = 0xFF
DECIMALS = 9
_BLOCK_BYTES = 2**21
_DIGITS = (np.arange(10_000)[:, None] // [1000, 100, 10, 1] % 10 + ord("0")).astype(np.uint8)


class Texts:
    """Texts to pick cells from by their positions, such as the names of the nodes."""

    def __init__(self, texts: Sequence[str]) -> None:
        encoded = [text.encode("utf-8", "backslashreplace") for text in texts]
        self._bounds = np.cumsum([0, *map(len, encoded)])
        self.longest = max(1, int(np.diff(self._bounds).max()))
        joined = np.frombuffer(b"".join(encoded) + bytes(self.longest), np.uint8)
        self._windows = sliding_window_view(joined, self.longest)

    def __getitem__(self, positions: NDArray[np.integer]) -> Cells:
        starts = self._bounds[positions]
        lengths = self._bounds[positions + 1] - starts
        cells = self._windows[starts, : lengths.max()]
        cells[np.arange(cells.shape[1]) >= lengths[:, None]] = FILLER
        return cells


def write_rows(
    stream: BinaryIO,
    count: int,
    parts: Callable[[NDArray[np.intp]], Sequence[str | Cells]],
    longest_text: int,
) -> None:
    """Write `count` rows. `parts` gives, for some rows, their columns and the text between them."""
    step = 1 + _BLOCK_BYTES // (100 + 2 * longest_text)
    for start in range(0, count, step):
        rows = np.arange(start, min(start + step, count))
        block = side_by_side(parts(rows), len(rows))
        stream.write(block.tobytes().replace(bytes([FILLER]), b""))


def side_by_side(parts: Sequence[str | Cells], count: int) -> Cells:
    columns = [np.frombuffer(x.encode(), np.uint8) if isinstance(x, str) else x for x in parts]
    return np.hstack([np.broadcast_to(x, (count, x.shape[-1])) for x in columns])


def whole(values: NDArray[np.integer]) -> Cells:
    """Whole numbers from 0 up."""
    cells = _digits(values, len(str(values.max())))
    cells[:, :-1][values[:, None] < 10 ** np.arange(cells.shape[1] - 1, 0, -1)] = FILLER
    return cells


def exact(values: Floats) -> Cells:
    """The shortest texts that read back as these very numbers. Each distinct value takes 1 µs."""
    distinct, position = np.unique(values, return_inverse=True)
    return Texts(list(map(repr, distinct.tolist())))[position]


def rounded(values: Floats) -> Cells:
    """Numbers to nine decimals, many times faster than `exact`."""
    if not (np.abs(values) < 1e6).all():
        return exact(values)
    units = np.rint(np.abs(values) * 10.0**DECIMALS).astype(np.int64)
    sign = np.where((values < 0) & (units > 0), ord("-"), FILLER).astype(np.uint8)[:, None]
    before, after = np.divmod(units, 10**DECIMALS)
    return side_by_side([sign, whole(before), ".", _digits(after, DECIMALS)], len(values))


def _digits(values: NDArray[Any], width: int) -> Cells:
    groups = [values // 10**power % 10_000 for power in reversed(range(0, width, 4))]
    return np.take(_DIGITS, np.column_stack(groups), axis=0).reshape(len(values), -1)[:, -width:]
