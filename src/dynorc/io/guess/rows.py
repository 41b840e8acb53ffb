"""Guess which rows are comments, titles and the header."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import Literal

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.io.cells import SPACES, Table
from dynorc.io.guess.columns import FEW_ROWS, may_number_rows
from dynorc.io.guess.titles import is_usual_pair, named_ends
from dynorc.io.numbers import MISSING, is_number
from dynorc.io.options import Options
from dynorc.messages import counted, listed, option

Rows = Sequence[list[str]]
MOST_TITLES = 50
SAMPLE_ROWS = 1000  # titles and the header are judged against this many rows

_TAG = re.compile(r"[#%]\w")


def usual_width(rows: Rows) -> int:
    """The commonest number of cells in a row; the later rows win a tie, as titles come first."""
    return Counter(map(len, reversed(rows))).most_common(1)[0][0] if rows else 0


def _names(rows: Rows) -> set[str]:
    return {cell for row in rows for cell in row[:2]}


def without_comments(table: Table, options: Options, notes: list[str]) -> Table:
    """A comment such as '# source target weight' just above the data stays, as the header."""
    plain = table.without_marked(_tagged_edges(table)) if table.marked else table
    above = table.lines.index(plain.lines[0]) if plain.rows else 0
    if amid := len(table.rows) - len(plain.rows) - above:
        notes.append(f"skipped {counted(amid, 'comment line')}")
    if above and options.header is not False and not named_ends(plain.rows[0]):
        (first, *others), width = table.rows[above - 1], usual_width(plain.rows)
        names = [first.lstrip("#%/ "), *others]
        names = names[len(names) > width and not names[0] :]
        pairs = [list(x) for x in pairwise(names) if is_usual_pair(x) and not is_number(names[-1])]
        usual = any(not _resemble_others(pair, plain.rows[:SAMPLE_ROWS]) for pair in pairs)
        usual |= bool(named_ends(names)) or "weight" in map(folded, names[2:])
        spare = len(names) > width and named_ends(names) not in (None, (0, 1))  # empty columns
        if (usual or _has_titles(names, options)) and (len(names) == width or spare):
            plain.rows.insert(0, names)
            plain.lines.insert(0, table.lines[above - 1])
    return plain


def _tagged_edges(table: Table) -> list[int]:
    """The marked rows that are no comments, but edges of a node such as #python."""
    tagged = [at for at in table.marked if _TAG.match(table.rows[at][0]) and table.rows[at][1:]]
    plain = table.without_marked().rows if tagged else []
    width, names = usual_width(plain or table.rows), _names(plain)
    tagged = [at for at in tagged if len(table.rows[at]) == width]
    if len(plain) < 2 or any(_TAG.match(row[1]) for row in table.rows if len(row) == width > 1):
        return tagged
    # The others are edges that were switched off.
    tagged = [x for x in tagged if table.rows[x][1] in names and table.rows[x][0][1:] not in names]
    if tagged and table.separator == SPACES:
        raise DynorcError(
            f"line {table.lines[tagged[0]]} may be a comment or an edge: put a space after its "
            "first character for a comment, or quotation marks around the name"
        )
    return tagged


def without_trailing_comments(table: Table) -> list[list[str]]:
    """Rows cut where ' # ' follows the second name or a number."""
    rows, names = [], _names(table.rows)
    for row in table.rows:
        if table.separator == SPACES:
            row = row[: next((at for at in range(2, len(row)) if row[at][:1] == "#"), None)]
        elif "#" in row[-1]:
            kept = re.split(r"(?:^|\s)#\s", row[-1])[0].strip()
            if kept in names or is_number(kept) or (not kept and len(row) > 2):
                row = row[:-1] + [kept] * bool(kept)
        rows.append(row)
    return rows


def _has_titles(row: list[str], options: Options) -> bool:
    titles = {folded(x) for x in (options.source, options.target) if x and not x.isdecimal()}
    return bool(titles) and titles <= set(map(folded, row))


def header(table: Table, options: Options) -> tuple[int, bool]:
    """The number of title rows in an edge list, and whether a header follows them."""
    top, width, wanted = table.rows[:MOST_TITLES], usual_width(table.rows), options.header
    for at, row in enumerate(top):
        if wanted is not False and _has_titles(row, options):
            return at, True
    roles: list[str] = []
    while len(roles) < len(top) and "edge" not in roles:
        roles.append(_role(table, len(roles), width))
    for at, (role, following) in enumerate(pairwise([*roles, None])):
        if role == "header" and wanted is not False and (following != role or named_ends(top[at])):
            return at, True
    first = next((at for at, role in enumerate(roles) if role != "title"), 0)
    if wanted is None and roles[first] == "unsure":
        raise DynorcError(
            f"line {table.lines[first]} ({listed(top[first])}) may be a header or an edge: "
            f"give {option('header', True)} or {option('header', False)}"
        )
    return first, bool(wanted)


def _role(table: Table, at: int, width: int) -> Literal["title", "header", "edge", "unsure"]:
    """What a row near the top is, judged by the rows below it."""
    rows = table.rows
    row, below = rows[at], rows[at + 1 : SAMPLE_ROWS][-200:]
    names = [cell for cell in row if cell][:2]
    alike = len(names) == 2 and (all(map(is_number, names)) or _resemble_others(names, below))
    named = len(names) == 2 and bool(named_ends(row) or is_usual_pair(names))
    lacks_index = len(row) == width - 1 > 1 and may_number_rows([x[0] for x in below[1:]], 1)
    may_be_ragged = table.separator != SPACES and (named or len(row) > width)
    if len(names) < 2 or not (len(row) == width or lacks_index or may_be_ragged):
        telling = [names[0], *(cell for cell in row[-1:] if not is_number(cell))]
        faulty_edge = alike or any(_recurs(cell, table, at) for cell in telling)
        return "edge" if faulty_edge else "title"

    numeric = [x for x in range(min(len(row), 50)) if _holds_numbers(below, x)]
    words = [x for x in numeric if row[x].lower() not in MISSING and not is_number(row[x])]
    recurs = any(_recurs(name, table, at) for name in names if not (words and named))
    if words and (not recurs or "weight" in (folded(row[x]) for x in words)):
        return "header"
    if not row[0] and (0 in numeric or _is_numbering(row[1:])):
        return "header"  # the empty name of an index column
    if _is_numbering(row) and below and not any(is_number(x) for edge in below for x in edge[:2]):
        return "header"
    if words and len(row) == 2 and not _recurs(row[words[0]], table, at):
        return "unsure"  # 'Table 1', above numbered nodes
    set_apart = below and (table.lines[at + 1] > table.lines[at] + 1 or named_ends(rows[at + 1]))
    if set_apart and not (recurs or alike or named):
        return "unsure"  # 'Contacts in 2020', above an empty line or a header
    if named and row[2:] == ["0"] and not (recurs or alike):
        return "header"  # pandas calls a column without a name 0
    if any(is_number(row[x]) for x in numeric) or (recurs and alike):
        return "edge"
    if named:
        return "unsure" if recurs or alike else "header"
    if recurs or alike or (not below and len(row) == 2) or any(map(is_number, row[2:])):
        return "edge"
    return "unsure" if row[0] and below else "header"


def without_counts(table: Table, notes: list[str]) -> Table:
    """Many programs begin an edge list with its numbers of nodes and edges."""
    top, below = table.rows[0], table.rows[1:]
    if len(top) > 3 or not all(cell.isdecimal() and len(cell) < 10 for cell in top):
        return table
    narrow = len(top) < usual_width(below[:SAMPLE_ROWS])
    edges = [cell for cell in top if len(below) in (int(cell), 2 * int(cell))]
    if not (narrow or (edges and len(below) >= FEW_ROWS)):
        return table
    names, nodes = _names(below), set(top[:2]) - set(edges)
    if len(nodes) > 1 or not all(len(names) <= int(x) <= 2 * len(names) for x in nodes):
        return table
    line = f"line {table.lines[0]} ({listed(top)})"
    if len(top) != usual_width(below) or len(set(top[:2])) == 1:
        notes.append(f"skipped {line}, which counts the nodes or edges")
        return table.trimmed(1)
    doubt = f"{line} may count the nodes and edges: if so, give {option('header', True)}"
    if not names.issuperset(edges):
        raise DynorcError(f"{doubt}, and if it is an edge, {option('header', False)}")
    notes.append(doubt)
    return table


def _recurs(name: str, table: Table, at: int) -> bool:
    """Whether a later row, other than a copy of this one, holds the name."""
    later = islice(table.rows, at + 1, None)
    return bool(name) and any(name in row and row != table.rows[at] for row in later)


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
