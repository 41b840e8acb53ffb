"""Split lines of text into cells."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from dynorc.errors import DynorcError

COMMENT_MARKS = ("#", "%", "//")
SPACES = " "
SAMPLE_ROWS = 1000  # titles and the header are judged against this many rows


@dataclass
class Table:
    """The rows of a text file or a sheet that are not empty, with no empty cell at their ends."""

    rows: list[list[str]]
    lines: list[int]
    marked: list[int]  # the rows that begin as a comment does
    separator: str = ""  # none in a sheet
    rest: list[list[str]] = field(default_factory=list)  # a long table's further lines, as columns

    def all_rows(self) -> Iterator[Sequence[str]]:
        return chain(self.rows, zip(*self.rest, strict=True))

    def names(self, start: int = 0) -> set[str]:
        """The cells of the first two columns, from a row on."""
        return {cell for row in self.rows[start:] for cell in row[:2]}.union(*self.rest[:2])


def split_table(lines: Iterable[str], separator: str) -> Table:
    """Cells lose their quotes and the spaces around them. `SPACES` is any run of blanks."""
    table = Table([], [], [], separator)
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        marked = line.lstrip().startswith(COMMENT_MARKS)
        if separator == SPACES:
            line = line.replace("\t", " ").strip(" ")
        if '"' not in line:
            cells = line.split(separator)
        else:
            following = iter(()) if marked else (line for _, line in numbered)
            cells = _split_quoted(line, following, separator, number)
        row = [cell.strip() for cell in cells if cell or separator != SPACES or '""' in line]
        add_row(table, row, number, marked)
    if separator == "\t":
        _close_up_aligned_columns(table.rows)
    return table


def add_row(table: Table, row: list[str], line: int, marked: bool) -> None:
    """Append a row unless it is empty."""
    while row and not row[-1]:
        row.pop()
    if row:
        if marked:
            table.marked.append(len(table.rows))
        table.rows.append(row)
        table.lines.append(line)


def _split_quoted(line: str, following: Iterator[str], separator: str, number: int) -> list[str]:
    if separator != SPACES and '" ' in line:
        line = re.sub(rf'(?<=[^"]") +(?=[{separator}]|$)', "", line)
    reader = csv.reader(
        (text + "\n" for text in chain([line], following)),
        delimiter=separator,
        skipinitialspace=True,
        strict=True,
    )
    try:
        return next(reader)
    except csv.Error:
        if reader.line_num == 1 and (line.count('"') % 2 == 0 or line.startswith(COMMENT_MARKS)):
            return line.split(separator)  # the quotes belong to the text: "Weird Al" Yankovic
        raise DynorcError(f"line {number}: a quotation mark is never closed") from None


def _close_up_aligned_columns(rows: list[list[str]]) -> None:
    """People line columns up with as many tabs as it takes."""
    ragged = len({len(row) for row in rows}) > 1 and all(row[0] for row in rows)
    if ragged and {len(row) - row.count("") for row in rows} in ({2}, {3}):
        rows[:] = [[cell for cell in row if cell] for row in rows]
