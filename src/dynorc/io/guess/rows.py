"""Guess which rows are comments, titles and the header."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import isclose
from typing import Literal

from dynorc.errors import DynorcError
from dynorc.graph.distances import names_distances
from dynorc.graph.table import folded
from dynorc.graph.titles import paired_titles
from dynorc.io.cells import SPACES, Table
from dynorc.io.guess.columns import FEW_ROWS, may_number_rows
from dynorc.io.guess.titles import is_usual_pair, named_ends
from dynorc.io.numbers import BLANKS, MISSING, is_number, rough_value
from dynorc.io.options import Options
from dynorc.messages import counted, listed, option

Rows = Sequence[list[str]]
MOST_TITLES = 50
SAMPLE_ROWS = 1000  # titles and the header are judged against this many rows
TOTAL = re.compile(r"((grand )?totals?|sum|all):?", re.IGNORECASE)

_TAG = re.compile(r"[#%]\w")


def without_comments(table: Table, options: Options, notes: list[str]) -> Table:
    """A comment such as '# source target weight' just above the data stays, as the header."""
    plain = table.without_marked(_tagged_edges(table)) if table.marked else table
    above = table.lines.index(plain.lines[0]) if plain.rows else 0
    in_body = table.body.comments if table.body else 0
    if amid := len(table.rows) - len(plain.rows) - above + in_body:
        notes.append(f"skipped {counted(amid, 'comment line')}")
    if above and options.header is not False and not named_ends(plain.rows[0]):
        (first, *others), width = table.rows[above - 1], plain.usual_width()
        names = [first.lstrip("#%/ "), *others]
        names = names[len(names) > width and not names[0] :]
        pairs = [list(x) for x in pairwise(names) if is_usual_pair(x) and not is_number(names[-1])]
        usual = any(not _resemble_others(pair, plain.rows[:SAMPLE_ROWS]) for pair in pairs)
        usual |= bool(named_ends(names)) or "weight" in map(folded, names[2:])
        usual |= bool(paired_titles(names)) or _is_marked_header(table, above - 1)
        usual |= len(names) == 3 and names_distances(names[2])
        spare = len(names) > width and named_ends(names) not in (None, (0, 1))  # empty columns
        if (usual or _has_titles(names, options)) and (len(names) == width or spare):
            plain.rows.insert(0, names)
            plain.lines.insert(0, table.lines[above - 1])
    return plain


def _is_marked_header(table: Table, at: int) -> bool:
    """Whether a comment is cut into words of its own as the rows below are, unlike a sentence."""
    row = table.rows[at]
    terse = _TAG.match(row[0]) or (len(row) > 3 and max(len(cell.split()) for cell in row) < 5)
    is_prose = table.separator == SPACES or (table.separator == "," and not terse)
    below = table.rows[at + 1 : at + 200]
    if len(row) < 3 or is_prose or not any(_holds_numbers(below, x) for x in range(len(row))):
        return False
    return not any(is_number(cell) or _recurs(cell, table, at) for cell in row[1:3])


def _tagged_edges(table: Table) -> list[int]:
    """The marked rows that are no comments, but edges of a node such as #python."""
    tagged = [at for at in table.marked if _TAG.match(table.rows[at][0]) and table.rows[at][1:]]
    plain = table.without_marked()
    width = plain.usual_width() or table.usual_width()
    if not (tagged := [at for at in tagged if len(table.rows[at]) == width]):
        return []
    names = plain.names()
    seconds = [row[1] for row in table.rows if len(row) == width]
    if len(plain.rows) < 2 or any(map(_TAG.match, [*seconds, *(names if table.body else ())])):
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
    rows, names = [], table.names()
    for row in table.rows:
        if table.separator == SPACES:
            row = row[: next((at for at in range(2, len(row)) if row[at][:1] == "#"), None)]
        elif "#" in row[-1]:
            kept = re.split(r"(?:^|\s)#\s", row[-1])[0].strip()
            if (kept in names or is_number(kept)) if kept else len(row) > 2:
                row = row[:-1] + [kept] * bool(kept)
        rows.append(row)
    return rows


def evened(table: Table, options: Options) -> Table:
    """For a user who wants no weights: rows of one width, though only some have a weight."""
    widths, width = [len(row) for row in table.rows], table.usual_width()
    if table.body or 3 not in widths or not {options.source, options.target} <= {None, "1", "2"}:
        return table
    if width not in (2, 3) or (width == 3 and not _holds_numbers(table.rows[1:][-SAMPLE_ROWS:], 2)):
        return table
    top = table.height - without_counts(table, []).height if widths[0] != width else 0
    if width == 2 or (widths[0] == 2 in widths[1:] and named_ends(table.rows[0])):
        rows = [x[:2] if len(x) == 3 and is_number(x[2]) else x for x in table.rows[top:]]
    else:  # above all rows of three cells, one of two may be a title, or a header that R wrote
        last = min(widths.index(3, top), MOST_TITLES)
        top = next((x for x in range(top, last) if _recurs(table.rows[x][0], table, x)), last)
        rows = [[*row, ""] if len(row) == 2 else row for row in table.rows[top:]]
    return replace(table, rows=table.rows[:top] + rows)


def without_totals(table: Table, notes: list[str]) -> Table:
    """A spreadsheet's last row is no edge if it is called Total, and adds up a column."""
    body = table.body
    last = body.row(-1) if body else table.rows[-1]
    if table.height < 4 or not any(map(TOTAL.fullmatch, last[:2])):
        return table
    columns = ([*map(rough_value, table.column(at))] for at in range(len(last)))
    if not any(x[-1] and isclose(sum(x[:-1]), x[-1], rel_tol=1e-3) for x in columns):
        return table
    notes.append(f"skipped the sums on line {table.all_lines()[-1]}")
    if body:
        return replace(table, body=body.without([len(body.lines) - 1]))
    return replace(table, rows=table.rows[:-1], lines=table.lines[:-1])


def gives_units(table: Table, name: str, ends: tuple[int, int]) -> bool:
    """Whether the row below the header, a self-loop of this name, has words above the numbers."""
    row, below = table.rows[1], table.rows[2:200]
    words = [at for at, cell in enumerate(row) if cell not in BLANKS and not is_number(cell)]
    above_numbers = any(_holds_numbers(below, at) for at in words if at not in ends)
    return above_numbers and not _recurs(name, table, 1)


def _has_titles(row: list[str], options: Options) -> bool:
    titles = {folded(x) for x in (options.source, options.target) if x and not x.isdecimal()}
    return bool(titles) and titles <= set(map(folded, row))


def header(table: Table, options: Options) -> tuple[int, bool]:
    """The number of title rows in an edge list, and whether a header follows them."""
    top, width, wanted = table.rows[:MOST_TITLES], table.usual_width(), options.header
    for at, row in enumerate(top):
        if wanted is not False and _has_titles(row, options):
            return at, True
    roles: list[str] = []
    while len(roles) < len(top) and "edge" not in roles:
        roles.append(_role(table, len(roles), width))
    for at, (role, following) in enumerate(pairwise([*roles, None])):
        if role == "header" and wanted is not False:
            # What passes for a second header may be a row of units, or an edge with a faulty cell.
            sure = named_ends(top[at]) or paired_titles(top[at])
            if following != role or sure or (top[at + 1][0] and any(map(is_number, top[at + 1]))):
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
    named = len(names) == 2 and bool(named_ends(row) or is_usual_pair(names) or paired_titles(row))
    lacks_index = len(row) == width - 1 > 1 and may_number_rows([x[0] for x in below[1:]], 1)
    may_be_ragged = table.separator != SPACES and (named or len(row) > width)
    if len(names) < 2 or not (len(row) == width or lacks_index or may_be_ragged):
        telling = [names[0], *(cell for cell in row[-1:] if not is_number(cell))]
        faulty_edge = alike or any(_recurs(cell, table, at) for cell in telling)
        return "edge" if faulty_edge else "title"

    numeric = [x for x in range(min(len(row), 50)) if _holds_numbers(below, x)]
    words = [x for x in numeric if row[x].lower() not in MISSING and not is_number(row[x])]
    settled = named if words else alike and not named  # whatever a search of the table would find
    recurs = not settled and any(_recurs(name, table, at) for name in names)
    if words and (not recurs or "weight" in (folded(row[x]) for x in words)):
        return "header"
    indexed = not row[0] and 0 in numeric and may_number_rows([x[0] for x in below], 1)
    if not row[0] and (indexed or (0 in numeric and not alike) or _is_numbering(row[1:])):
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
    top = table.rows[0]
    if len(top) > 3 or not all(cell.isdecimal() and len(cell) < 10 for cell in top):
        return table
    below = replace(table, rows=table.rows[1:], lines=table.lines[1:])
    width = below.usual_width()
    edges = [cell for cell in top if below.height in (int(cell), 2 * int(cell))]
    if not (len(top) < width or (edges and below.height >= FEW_ROWS)):
        return table
    names, nodes = below.names(), set(top[:2]) - set(edges)
    if len(nodes) > 1 or not all(len(names) <= int(x) <= 2 * len(names) for x in nodes):
        return table
    line = f"line {table.lines[0]} ({listed(top)})"
    if len(top) != width or len(set(top[:2])) == 1:
        notes.append(f"skipped {line}, which counts the nodes or edges")
        return table.trimmed(1)
    doubt = f"{line} may count the nodes and edges: if so, give {option('header', True)}"
    if not names.issuperset(edges):
        raise DynorcError(f"{doubt}, and if it is an edge, {option('header', False)}")
    notes.append(doubt)
    return table


def _recurs(name: str, table: Table, at: int) -> bool:
    """Whether a later row, other than a copy of this one, holds the name."""
    return bool(name) and any(row != table.rows[at] for row in table.rows_with(name, at + 1))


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
