"""Guess which rows are comments, titles and the header."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import islice, pairwise

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.io.cells import SAMPLE_ROWS, SPACES, Table
from dynorc.io.guess.columns import is_usual_pair, named_ends
from dynorc.io.numbers import MISSING, is_number
from dynorc.io.options import Options
from dynorc.messages import listed, option

Rows = Sequence[list[str]]
MOST_TITLES = 50

_TAG = re.compile(r"[#%]\w")


class _Role(Enum):
    TITLE = auto()
    HEADER = auto()
    EDGE = auto()
    UNSURE = auto()


def usual_width(rows: Rows) -> int:
    """The commonest number of cells in a row; the later rows win a tie, as titles come first."""
    return Counter(map(len, reversed(rows))).most_common(1)[0][0] if rows else 0


def comments(table: Table) -> set[int]:
    """The marked rows that are comments, and not edges of a node such as #python."""
    marked = set(table.marked)
    tagged = [at for at in table.marked if _TAG.match(table.rows[at][0]) and table.rows[at][1:]]
    if not tagged:
        return marked
    plain = [row for at, row in enumerate(table.rows) if at not in marked]
    width = usual_width(plain or table.rows)
    tagged = [at for at in tagged if len(table.rows[at]) == width]
    if len(plain) < 2 or any(_TAG.match(row[1]) for row in table.rows if len(row) == width > 1):
        return marked - set(tagged)
    names = replace(table, rows=plain).names()
    for at in tagged:
        first, second = table.rows[at][:2]
        if second in names and first[1:] not in names:  # else an edge that was switched off
            if table.separator == SPACES:
                raise DynorcError(
                    f"line {table.lines[at]} may be a comment or an edge: put a space after "
                    f"{first[0]} for a comment, or quotation marks around the name"
                )
            marked.remove(at)
    return marked


def without_trailing_comments(table: Table) -> list[list[str]]:
    """Rows cut where ' # ' follows the second name or a number."""
    rows, names = [], {cell for row in table.rows for cell in row[:2]}
    for row in table.rows:
        if table.separator == SPACES:
            row = row[: next((at for at in range(2, len(row)) if row[at][:1] == "#"), None)]
        elif "#" in row[-1]:
            kept = re.split(r"(?:^|\s)#\s", row[-1])[0].strip()
            if kept in names or is_number(kept) or (not kept and len(row) > 2):
                row = row[:-1] + [kept] * bool(kept)
        rows.append(row)
    return rows


def commented_header(comment: list[str], rows: Rows, options: Options) -> list[str] | None:
    """The column names in a comment such as '# source target weight' just above the data."""
    names = [comment[0].lstrip("#%/ "), *comment[1:]]
    if len(names) > usual_width(rows) and not names[0]:
        del names[0]
    usual = named_ends(names) or "weight" in map(folded, names[2:]) or _has_titles(names, options)
    usual = usual or (not any(map(is_number, names)) and _has_usual_pair(names, rows))
    spare = len(names) - usual_width(rows)  # titles above columns that are mostly empty
    fits = spare == 0 or (spare > 0 and named_ends(names) not in (None, (0, 1)))
    return names if usual and fits and not named_ends(rows[0]) else None


def _has_titles(row: list[str], options: Options) -> bool:
    titles = set(map(folded, options.end_titles()))
    return bool(titles) and titles <= set(map(folded, row))


def _has_usual_pair(row: list[str], below: Rows) -> bool:
    """Whether the row has titles such as bus0 and bus1, which no other row holds."""
    pairs = [pair for pair in pairwise(row) if is_usual_pair(pair)]
    return bool(pairs) and not _resemble_others(list(pairs[0]), below[:SAMPLE_ROWS])


def header(table: Table, options: Options) -> tuple[int, bool]:
    """The number of title rows in an edge list, and whether a header follows them."""
    rows, width, wanted = table.rows, usual_width(table.rows), options.header
    for at, row in enumerate(rows[:MOST_TITLES]):
        if wanted is not False and _has_titles(row, options):
            return at, True
    first = found = None
    for at, row in enumerate(rows[:MOST_TITLES]):
        role = _role(table, at, width)
        if first is None and role is not _Role.TITLE:
            first = at
        if role is _Role.HEADER and wanted is not False:
            found = at
            if named_ends(row):
                break
        elif role is _Role.EDGE or found is not None:
            break
    if found is not None:
        return found, True
    first = first or 0
    if wanted is None and _role(table, first, width) is _Role.UNSURE:
        raise DynorcError(
            f"line {table.lines[first]} ({listed(rows[first])}) may be a header or an edge: "
            f"give {option('header', True)} or {option('header', False)}"
        )
    return first, bool(wanted)


def _role(table: Table, at: int, width: int) -> _Role:
    """What a row near the top is, judged by the rows below it."""
    rows = table.rows
    row, below = rows[at], rows[at + 1 : SAMPLE_ROWS][-200:]
    names = [cell for cell in row if cell][:2]
    alike = len(names) == 2 and (all(map(is_number, names)) or _resemble_others(names, below))
    named = len(names) == 2 and bool(named_ends(row) or is_usual_pair(names))
    lacks_index = len(row) == width - 1 > 1 and has_row_numbers([x[0] for x in below[1:]])
    may_be_ragged = table.separator != SPACES and (named or len(row) > width)
    if len(names) < 2 or not (len(row) == width or lacks_index or may_be_ragged):
        telling = [names[0], *(cell for cell in row[-1:] if not is_number(cell))]
        faulty_edge = alike or any(_recurs(cell, table, at) for cell in telling)
        return _Role.EDGE if faulty_edge else _Role.TITLE

    if _counts_nodes_and_edges(table, at):
        return _Role.UNSURE
    recurs = any(_recurs(name, table, at) for name in names)
    numeric = [x for x in range(min(len(row), 50)) if _holds_numbers(below, x)]
    words = [x for x in numeric if row[x].lower() not in MISSING and not is_number(row[x])]
    if words and (named or not recurs or "weight" in (folded(row[x]) for x in words)):
        return _Role.HEADER
    if not row[0] and (0 in numeric or _is_numbering(row[1:])):
        return _Role.HEADER  # the empty name of an index column
    if _is_numbering(row) and below and not any(is_number(x) for edge in below for x in edge[:2]):
        return _Role.HEADER
    if words and len(row) == 2 and not _recurs(row[words[0]], table, at):
        return _Role.UNSURE  # 'Table 1', above numbered nodes
    set_apart = below and (table.lines[at + 1] > table.lines[at] + 1 or named_ends(rows[at + 1]))
    if set_apart and not (recurs or alike or named):
        return _Role.UNSURE  # 'Contacts in 2020', above an empty line or a header
    if named and row[2:] == ["0"] and not (recurs or alike):
        return _Role.HEADER  # pandas calls a column without a name 0
    if any(is_number(row[x]) for x in numeric) or (recurs and alike):
        return _Role.EDGE
    if named:
        return _Role.UNSURE if recurs or alike else _Role.HEADER
    if recurs or alike or (not below and len(row) == 2) or any(map(is_number, row[2:])):
        return _Role.EDGE
    return _Role.UNSURE if row[0] and below else _Role.HEADER


def _counts_nodes_and_edges(table: Table, at: int) -> bool:
    """Many programs begin an edge list with its two sizes."""
    nodes, edges = table.rows[at][:2]
    below = len(table.rows) - at - 1 + sum(map(len, table.rest[:1]))
    if edges != str(below) or _recurs(edges, table, at):
        return False
    return nodes == str(len(table.names(at + 1)))


def _recurs(name: str, table: Table, at: int) -> bool:
    """Whether a later row, other than a copy of this one, holds the name."""
    rows = table.all_rows() if any(name in column for column in table.rest) else table.rows
    later = islice(rows, at + 1, None)
    return bool(name) and any(name in row and list(row) != table.rows[at] for row in later)


def _holds_numbers(sample: Rows, column: int) -> bool:
    cells = [row[column] for row in sample if column < len(row) and row[column]]
    return sum(map(is_number, cells)) > 0.75 * len(cells)


def _resemble_others(names: list[str], sample: Rows) -> bool:
    """Whether other names differ from these only in their digits, or in one last letter."""

    def pattern(name: str) -> str:
        if len(name) == 1 and name.isupper():
            return "*A"  # 'A,B' above lower-case names is likely a header
        return re.sub(r"\d+|(?<![^\W_])[^\W\d]$", "*", name.casefold())

    patterns = {pattern(cell) for row in sample for cell in row[:2] if not is_number(cell)}
    return all("*" in pattern(name) and pattern(name) in patterns for name in names)


def _is_numbering(row: list[str]) -> bool:
    """pandas numbers the columns of a frame that has no names."""
    return row == [str(number) for number in range(len(row))]


def has_row_numbers(first: Sequence[str]) -> bool:
    """R writes no name above these, so its header is one cell short."""
    return bool(first) and all(map(str.isdecimal, first)) and len(set(first)) == len(first)
