"""Write millions of lines from arrays. The work is compiled, and lets other threads run."""

import re
from collections.abc import Iterable
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dynorc.accelerate import kernel

BLOCK = 100_000  # rows
_BUFFER = 1 << 22  # bytes
_FIELD = re.compile(r"%([sdr]|\.\d+f)")
_TEXT = -1  # in place of a number of decimals
_MOST_DIGITS = 18  # that an int64 holds


class Texts:
    """Texts as UTF-8, end to end. `texts[positions]` is a column of them."""

    def __init__(self, texts: Iterable[str]) -> None:
        encoded = [text.encode("utf-8", "backslashreplace") for text in texts]
        self.data = np.frombuffer(b"".join(encoded), np.uint8)
        self.lengths = np.fromiter(map(len, encoded), np.int64, len(encoded))

    def __getitem__(self, positions: NDArray[np.integer]) -> "Picked":
        return Picked(self, positions)

    def each(self) -> "Picked":
        return self[np.arange(len(self.lengths))]


class Picked(NamedTuple):
    texts: Texts
    positions: NDArray[np.integer]


def write_lines(stream: BinaryIO, template: str, *columns: NDArray[Any] | Picked) -> None:
    """Write `template % row` for each row. The fields are %s for `Texts`, %d, %r and such as %.9f.

    Numbers that are not finite, or need over 15 digits, are written as by %r with their block.
    For 750,000 edges this is seven times as fast as Python's own formatting.
    """
    parts = _FIELD.split(template)
    literals, first = Texts(parts[::2]), columns[0]
    for start in range(0, len(first.positions if isinstance(first, Picked) else first), BLOCK):
        rows = slice(start, start + BLOCK)
        fields = [_field(code, x, rows) for code, x in zip(parts[1::2], columns, strict=True)]
        _write_block(stream, literals, fields)


def _field(code: str, column: Any, rows: slice) -> tuple[NDArray[Any], int | Texts]:
    """Whole numbers, and either where their decimal point goes or the texts that they stand for."""
    if code == "s":
        return column.positions[rows], column.texts
    values = column[rows]
    if code == "d":
        return values, 0
    if code != "r":
        decimals = int(code[1:-1])
        if decimals < _MOST_DIGITS and (abs(values) < 10.0 ** (15 - decimals)).all():
            return np.rint(values.astype(float, copy=False) * 10.0**decimals), decimals
    distinct = np.unique(values)  # times and weights are often few
    return np.searchsorted(distinct, values), Texts(map(repr, distinct.tolist()))


def _write_block(
    stream: BinaryIO, literals: Texts, fields: list[tuple[NDArray[Any], int | Texts]]
) -> None:
    pools, count = {literals: 0}, len(literals.lengths)  # where each begins among all the texts
    values = np.empty((len(fields), len(fields[0][0])), np.int64)
    decimals, widest = np.full(len(fields), _TEXT, np.int64), len(literals.data)
    for at, (numbers, meaning) in enumerate(fields):
        values[at] = numbers
        if isinstance(meaning, Texts):
            if meaning not in pools:
                pools[meaning], count = count, count + len(meaning.lengths)
            values[at] += pools[meaning]
            widest += int(meaning.lengths.max())
        else:
            decimals[at], widest = meaning, widest + _MOST_DIGITS + 3
    data = np.concatenate([texts.data for texts in pools])
    starts = np.concatenate([[0], *(texts.lengths for texts in pools)]).cumsum()
    buffer, row = np.empty(_BUFFER + widest, np.uint8), 0
    while row < values.shape[1]:
        row, size = _fill(buffer, row, values, decimals, data, starts)
        stream.write(buffer.data[:size])


@kernel
def _fill(
    buffer: NDArray[np.uint8],
    row: int,
    values: NDArray[np.int64],
    decimals: NDArray[np.int64],
    data: NDArray[np.uint8],
    starts: NDArray[np.int64],
) -> tuple[int, int]:
    """Lines from this row on, until the buffer is full. Text k is the literal before field k."""
    one, ten = np.uint64(1), np.uint64(10)  # unsigned positions need no test for a sign
    size = np.uint64(0)
    while row < values.shape[1] and size < _BUFFER:
        for part in range(2 * len(decimals) + 1):
            field = part // 2
            value = values[field, row] if part % 2 else field
            if part % 2 == 0 or decimals[field] == _TEXT:
                for at in range(np.uint64(starts[value]), np.uint64(starts[value + 1])):
                    buffer[size] = data[at]
                    size += one
                continue
            if value < 0:
                buffer[size] = 45  # -
                size += one
            rest, digits, bound = np.uint64(abs(value)), 1, ten
            while bound <= rest or digits <= decimals[field]:
                digits, bound = digits + 1, bound * ten
            size += np.uint64(digits + (decimals[field] > 0))
            place = size
            for digit in range(1, digits + 1):
                place -= one
                buffer[place], rest = np.uint64(48) + rest % ten, rest // ten
                if digit == decimals[field]:
                    place -= one
                    buffer[place] = 46  # .
        row += 1
    return row, np.int64(size)  # type: ignore[return-value]
