"""Split lines of text into cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, compress, count, islice
from typing import TYPE_CHECKING, Any

import numpy as np

from dynorc.errors import DynorcError
from dynorc.io.column import Column

if TYPE_CHECKING:
    from dynorc.io.long_table import Body

TRAILING_COMMENT = re.compile(r"[^\s#][ \t]+#")
COMMENT_MARKS = ("#", "%", "//")
SPACES = " "


@dataclass
class Table:
    """The rows of a text file or a sheet that are not empty, with no empty cell at their ends."""

    rows: list[list[str]]
    lines: list[int]
    marked: list[int]  # the rows that begin as a comment does
    separator: str = ""  # none in a sheet
    body: "Body | None" = None  # the further rows of a long table
    caption: str = ""  # the name of its sheet

    @property
    def height(self) -> int:
        return len(self.rows) + (len(self.body.lines) if self.body else 0)

    def widths(self) -> Counter[int]:
        """How many rows have each number of cells, with those of the later rows first."""
        later = Counter(self.body.width_counts if self.body else {})
        return later + Counter(map(len, reversed(self.rows)))

    def usual_width(self) -> int:
        """The commonest number of cells in a row; later rows win a tie, as titles come first."""
        return self.widths().most_common(1)[0][0] if self.rows else 0

    def names(self) -> set[str]:
        """The cells of the first two columns."""
        names = {cell for row in self.rows for cell in row[:2]}
        return names | self.body.names() if self.body else names

    def column(self, at: int) -> Column:
        cells = [row[at] if at < len(row) else "" for row in self.rows]
        return self.body.column(at, cells) if self.body else Column(cells)

    def all_lines(self) -> Any:
        return np.r_[np.array(self.lines, np.int32), self.body.lines] if self.body else self.lines

    def rows_outside(self, least: int, most: int) -> Iterator[tuple[list[str], int]]:
        """Each row with fewer or more cells than these, and its line."""
        listed = zip(self.rows, self.lines, strict=True)
        yield from ((row, line) for row, line in listed if not least <= len(row) <= most)
        if body := self.body:
            for at in np.flatnonzero((body.widths < least) | (body.widths > most)).tolist():
                yield body.row(at), body.lines[at]

    def rows_with(self, name: str, start: int) -> Iterator[list[str]]:
        """The rows from this one on that hold the name."""
        yield from (row for row in islice(self.rows, start, None) if name in row)
        if self.body:
            yield from map(self.body.row, self.body.rows_with([name]))

    def trimmed(self, titles: int = 0) -> "Table":
        """Without its titles and its margin: a table need not begin in a sheet's first column."""
        rows = self.rows[titles:]
        if rows and not any(row[0] for row in rows):
            margin = min(next(at for at, cell in enumerate(row) if cell) for row in rows)
            rows = [row[margin:] for row in rows]
        return replace(self, rows=rows, lines=self.lines[titles:])

    def without_marked(self, spared: Iterable[int] = ()) -> "Table":
        """Without the marked rows, but for some that are no comments after all."""
        dropped = set(self.marked).difference(spared)
        kept = [at not in dropped for at in range(len(self.rows))]
        rows, lines = [*compress(self.rows, kept)], [*compress(self.lines, kept)]
        return replace(self, rows=rows, lines=lines, marked=[])

    def not_square(self) -> str:
        return (
            f"this is no square matrix of numbers: from line {self.lines[0]}, it has "
            f"{self.height} rows of up to {max(self.widths())} cells"
        )


def tabulate(rows: list[list[str]], openings: Iterable[str], separator: str = "") -> Table:
    """The table of one row for each line. `openings` are the lines, or how they begin."""
    for row in rows:
        while row and not row[-1]:
            row.pop()
    kept = enumerate(map(str.lstrip, compress(openings, rows)))
    marked = [at for at, opening in kept if opening.startswith(COMMENT_MARKS)]
    return Table(list(filter(None, rows)), list(compress(count(1), rows)), marked, separator)


def split_table(text: str, separator: str) -> Table:
    """Cells lose their quotes and the spaces around them. `SPACES` is any run of blanks."""
    lines = (text.replace("\t", " ") if separator == SPACES else text).split("\n")
    rows, unread = list[list[str]](), iter(lines)
    for line in unread:
        if '"' in line:
            rows += _split_quoted(line, unread, separator, len(rows) + 1)
        else:
            cells = map(str.strip, line.split(separator))
            rows.append([*filter(None, cells)] if separator == SPACES else [*cells])
    table = tabulate(rows, lines, separator)
    # People line columns up with as many tabs as it takes.
    ragged = separator == "\t" and len(set(map(len, table.rows))) > 1
    if ragged and {len(row) - row.count("") if row[0] else 0 for row in table.rows} in ({2}, {3}):
        table.rows = [[cell for cell in row if cell] for row in table.rows]
    return table


def _split_quoted(line: str, unread: Iterator[str], separator: str, number: int) -> list[list[str]]:
    """The row that begins on this line, and an empty one for each further line that it takes."""
    comment = line.lstrip().startswith(COMMENT_MARKS)
    if separator == SPACES:
        line = line.strip(" ")
    elif '" ' in line:
        line = re.sub(rf'(?<=[^"]") +(?=[{separator}]|$)', "", line)
    texts = (text + "\n" for text in chain([line], () if comment else unread))
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
    except csv.Error:
        if reader.line_num > 1 or (line.count('"') % 2 and not comment):
            raise DynorcError(f"line {number}: a quotation mark is never closed") from None
        # The quotes belong to the text, as in "Weird Al" Yankovic.
        cells = line.split(None if separator == SPACES else separator)
    return [[*map(str.strip, cells)], *[[]] * (reader.line_num - 1)]
