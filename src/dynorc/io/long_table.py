"""The body of a long table, which Arrow splits, and whose cells never become Python's objects.

Arrow's cells must be those of `split_table`. Where they might not be, that splits the whole text.
Nothing here converts Python's objects with Arrow's own functions, which would import pandas.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from pyarrow import csv

from dynorc.graph import Floats, Indices
from dynorc.io.cells import COMMENT_MARKS, SPACES, TRAILING_COMMENT
from dynorc.io.column import Column

_WIDEST = 200  # columns; a wider table may be a matrix
_MARKED = re.compile(rf"\n[^\S\n]*+({'|'.join(COMMENT_MARKS)})")
_COMMENT = re.compile(rf"{_MARKED.pattern}(?!\w).*")  # unlike #python, which may be a node
_BLANKS = " \t\v\f\x1c\x1d\x1e\x1f"  # all that ASCII has within a line


class LongColumn(Column):
    """Whole numbers are compared as numbers, which is several times faster than as texts."""

    def __init__(self, cells: Any) -> None:
        super().__init__(cells)
        self._places = WeakKeyDictionary[Column, NDArray[Any]]()

    def __getitem__(self, at: Any) -> Any:
        return self.cells[at].to_pylist() if isinstance(at, slice) else self.cells[at].as_py()

    def __iter__(self) -> Iterator[str]:
        for start in range(0, len(self), 1000):
            yield from self[start : start + 1000]

    @cached_property
    def distinct(self) -> list[str]:
        return self._dictionary.cast(pa.string()).to_pylist()

    @cached_property
    def codes(self) -> Indices:
        return self._encoded[1]

    @cached_property
    def variety(self) -> int:
        return len(self._dictionary)

    @cached_property
    def whole_numbers(self) -> NDArray[np.int64] | None:
        if not self[0].isdecimal() or not 0 < self._sizes.min() <= self._sizes.max() < 19:
            return None
        text, offsets = _bytes(self.cells)
        padded = (text.take(offsets[:-1]) == ord("0")) & (self._sizes > 1)
        if text.min() < ord("0") or text.max() > ord("9") or padded.any():
            return None
        return _numbers(self.cells.cast(pa.int64()), np.int64)

    def first_blank(self) -> int | None:
        return None if self._sizes.all() else int(self._sizes.argmin())

    def places(self, other: Any) -> NDArray[Any]:
        if other not in self._places:
            ours, theirs = self._alike(other)
            found = pc.index_in(theirs, ours)
            self._places[other] = np.where(_flags(found.is_valid()), _numbers(found, np.int32), -1)
        return self._places[other]

    def pick(self, other: Any, places: NDArray[np.intp]) -> list[str]:
        chosen = pa.concat_arrays(self._alike(other)).take(_array(places, pa.int64()))
        return chosen.cast(pa.string()).to_pylist()

    def floats(self, comma: bool) -> Floats | None:
        if comma and ord(".") in _bytes(self.cells)[0]:
            return None
        try:
            cells = pc.replace_substring(self.cells, ",", ".") if comma else self.cells
            return _numbers(cells.cast(pa.float64()), np.float64)
        except pa.ArrowInvalid:
            return None

    @cached_property
    def _sizes(self) -> NDArray[np.int32]:
        return np.diff(_bytes(self.cells)[1])

    @cached_property
    def _encoded(self) -> tuple[Any, Indices]:
        values = self.whole_numbers
        if values is not None and values.max() < 4 * len(values):  # a table beats a hash
            used = np.zeros(values.max() + 1, bool)
            used[values] = True
            places = used.cumsum(dtype=np.int32) - 1
            return _array(np.flatnonzero(used), pa.int64()), places.take(values)
        encoded = (self.cells if values is None else _array(values, pa.int64())).dictionary_encode()
        return encoded.dictionary, _numbers(encoded.indices, np.int32)

    @property
    def _dictionary(self) -> Any:
        return self._encoded[0]

    def _alike(self, other: Any) -> list[Any]:
        """The distinct cells of both columns, of one type."""
        both = [self._dictionary, other._dictionary]
        return both if both[0].type == both[1].type else [x.cast(pa.string()) for x in both]


@dataclass(frozen=True)
class Body:
    """The rows of a `Table` that follow those in its list. None is marked as a comment is."""

    columns: list[Any]
    lines: NDArray[np.int32]
    widths: NDArray[np.uint8]  # of each row, without the empty cells at its end
    comments: int = 0  # lines that were left out

    @cached_property
    def width_counts(self) -> dict[int, int]:
        return {at: int(count) for at, count in enumerate(np.bincount(self.widths)) if count}

    def row(self, at: int) -> list[str]:
        return [column[at].as_py() for column in self.columns[: self.widths[at]]]

    def rows_with(self, names: Sequence[str], columns: slice = slice(None)) -> NDArray[np.intp]:
        """The rows that hold any of these names."""
        found, wanted = np.zeros(len(self.lines), bool), _strings(names)
        for column in self.columns[columns]:
            found |= _flags(pc.is_in(column, wanted))
        return np.flatnonzero(found)

    def names(self) -> set[str]:
        return {name for column in self.columns[:2] for name in column.unique().to_pylist()}

    def without(self, rows: Sequence[int] | NDArray[np.intp]) -> "Body":
        if not len(rows):
            return self
        kept = np.delete(np.arange(len(self.lines)), rows)
        columns = [column.take(_array(kept, pa.int64())) for column in self.columns]
        return replace(self, columns=columns, lines=self.lines[kept], widths=self.widths[kept])

    def column(self, at: int, above: Sequence[str]) -> LongColumn:
        """A whole column, given its cells in the rows above."""
        cells = self.columns[at] if at < len(self.columns) else _strings([""] * len(self.lines))
        return LongColumn(pa.concat_arrays([_strings(above), *getattr(cells, "chunks", [cells])]))


def split_body(text: str, separator: str, first_line: int) -> Body | None:
    """The rows, unless they differ in width, or have irregular quotes or doubtful comments."""
    if separator == SPACES:
        text = text.replace("\t", " ")
    comments = 0
    if any(mark[0] in text for mark in COMMENT_MARKS):
        text, comments = _COMMENT.subn("\n", text)
        if _MARKED.search("\n" + text) or ("#" in text and TRAILING_COMMENT.search(text)):
            return None
    data = text.encode(errors="replace")
    if '"' in text and not _is_quoted_plainly(data, separator):
        return None
    padded = not text.isascii() or any(x in text for x in _BLANKS if x != separator)
    body = _split(data, separator, first_line, padded or '"' in text)
    if separator == SPACES and (body is None or _has_gaps(body)) and '"' not in text:
        while b"  " in data:
            data = data.replace(b"  ", b" ")
        data = data.strip(b" ").replace(b"\n ", b"\n").replace(b" \n", b"\n")
        body = _split(data, separator, first_line, padded)
    if body is None or not len(body.lines):
        return None
    # Where blanks line the columns up, an empty cell is none.
    lined_up = separator == SPACES or (separator == "\t" and body.widths.min() < 4)
    return None if lined_up and _has_gaps(body) else replace(body, comments=comments)


def _split(data: bytes, separator: str, first_line: int, padded: bool) -> Body | None:
    texts = {f"f{at}": pa.string() for at in range(_WIDEST)}
    try:
        table = csv.read_csv(
            pa.py_buffer(data),
            csv.ReadOptions(use_threads=False, autogenerate_column_names=True),
            csv.ParseOptions(delimiter=separator, ignore_empty_lines=False),
            csv.ConvertOptions(column_types=texts, check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    if not 2 <= table.num_columns <= _WIDEST:
        return None
    columns = [pc.utf8_trim_whitespace(x) if padded else x for x in table.columns]
    widths = np.zeros(len(table), np.uint8)
    for width, column in enumerate(columns, 1):
        widths[_filled(column)] = width
    lines = np.arange(first_line, first_line + len(table), dtype=np.int32)
    return Body(columns[: widths.max()], lines, widths).without(np.flatnonzero(widths == 0))


def _is_quoted_plainly(data: bytes, separator: str) -> bool:
    """Whether quotes enclose whole cells, each on one line."""
    cell = rf'("([^"\n]|"")*"|[^"{separator}\n]*)'
    offsets = pa.py_buffer(np.array([0, len(data)], np.int32))
    whole = pa.Array.from_buffers(pa.binary(), 1, [None, offsets, pa.py_buffer(data)])
    return pc.match_substring_regex(whole, rf"\A({cell}[{separator}\n])*{cell}\z")[0].as_py()


def _has_gaps(body: Body) -> bool:
    """Whether an empty cell stands before a filled one."""
    return sum(np.count_nonzero(_filled(column)) for column in body.columns) < body.widths.sum()


def _filled(column: Any) -> NDArray[np.bool_]:
    return _numbers(pc.binary_length(column), np.int32) > 0


def _strings(cells: Sequence[str]) -> Any:
    encoded = [cell.encode(errors="replace") for cell in cells]
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))]
    return pa.Array.from_buffers(pa.string(), len(cells), buffers)


def _bytes(strings: Any) -> tuple[NDArray[np.uint8], NDArray[np.int32]]:
    """The text of an array that is no slice of another, and where each of its cells begins."""
    _, offsets, text = strings.buffers()
    starts = np.frombuffer(offsets, np.int32, len(strings) + 1)
    return np.frombuffer(text, np.uint8, starts[-1]), starts


def _array(values: NDArray[Any], kind: Any) -> Any:
    return pa.Array.from_buffers(kind, len(values), [None, pa.py_buffer(values)])


def _numbers(array: Any, kind: type) -> Any:
    """The values, of which a missing one is arbitrary."""
    array = array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array
    return np.frombuffer(array.buffers()[1], kind, array.offset + len(array))[array.offset :]


def _flags(array: Any) -> NDArray[np.bool_]:
    return _numbers(array.cast(pa.uint8()), np.bool_)
