"""Guess whether a table is an adjacency matrix, and where its names are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from math import isclose

from dynorc.errors import DynorcError
from dynorc.io.cells import Table
from dynorc.io.guess.rows import MOST_TITLES, TOTAL, Rows
from dynorc.io.guess.titles import is_usual_pair, named_ends
from dynorc.io.numbers import MISSING, is_number, rough_value
from dynorc.io.options import AUTO, Options
from dynorc.messages import option, shown


@dataclass
class Matrix:
    """A square block of cells in a table. A row stops where the rest of it is empty."""

    row_names: list[str]
    column_names: list[str]
    rows: Rows
    titles: int = 0
    lines: Sequence[int] = ()
    notes: Sequence[str] = ()


def matrix(table: Table, options: Options) -> Matrix | None:
    """The table as a matrix, or None if it lists edges."""
    if not (found := _square(table, options)):
        return None
    return _without_totals(replace(found, lines=table.lines[-len(found.rows) :]))


def _square(table: Table, options: Options) -> Matrix | None:
    forced = options.format == "matrix"
    width = max(map(len, table.rows))
    listing = options.lists_edges() or options.weight not in (AUTO, None, "weight")
    if not forced and (listing or len(table.rows) > 2 * width + MOST_TITLES):
        return None
    if options.header is not False and (found := _grouped(table.rows, width)):
        return found
    for titles, top in enumerate(table.rows[:MOST_TITLES]):
        rows, lines = table.rows[titles:], table.lines[titles:]
        if found := _named_on_both_sides(rows, lines, options.header):
            return replace(found, titles=titles)
        if not forced and (named_ends(top) or is_usual_pair(top[:2]) and len(top) < 5):
            break
        if found := _named_on_one_side(rows, options.header):
            if forced or _unlike_an_edge_list(found.rows, lines[0]):
                return replace(found, titles=titles)
            break
        if len(top) > 1 and (width < 4 or (len(top) > 2 and all(map(_is_entry, top[2:])))):
            break  # no title, so the rows below are not a matrix of their own
    if forced:
        raise DynorcError(table.not_square())
    return None


def _grouped(rows: Rows, width: int) -> Matrix | None:
    """Beside its nodes' names, a matrix may have rows and columns that name their groups."""
    for margin in range(1, min(4, width - 2)):
        size = width - margin
        above, last = rows[:-size], rows[-size:]
        if not 0 < len(above) < MOST_TITLES or not _holds_entries([x[margin:] for x in last[:50]]):
            continue
        for (at, top), column in product(enumerate(above, 1), range(margin)):
            names = ["".join(row[column : column + 1]) for row in last]
            if len(top) != width or len({*names, ""}) <= size or set(top[margin:]) != set(names):
                continue
            # In a symmetric matrix, any row of numbers matches its column.
            if all(map(_is_entry, names)) and top[column] == "".join(last[0][margin:][:1]):
                continue
            if (margin > 1 or above[at:]) and not _are_nodes(top, above[at:], margin):
                note = "passed over the rows and columns of groups beside the matrix's names"
                return Matrix(names, top[margin:], [row[margin:] for row in last], notes=[note])
    return None


def _are_nodes(top: list[str], between: Rows, margin: int) -> bool:
    """Whether what lies beside a square block is more of the same matrix, and no groups."""
    named = any(row[0] and row[0] in top[1:] for row in between)
    numbers = (cell for row in [top[:margin], *(row[margin:] for row in between)] for cell in row)
    return named or any(map(is_number, numbers))


def _without_totals(found: Matrix) -> Matrix:
    """Pivot tables end with a row and a column of sums."""
    name, size = found.row_names[-1], len(found.rows)
    if name != found.column_names[-1] or not TOTAL.fullmatch(name) or size < 3:
        return found
    first = [rough_value(cell) for cell in found.rows[0]]
    if len(first) < size or not isclose(sum(first[:-1]), first[-1], rel_tol=0.01):
        return found
    rows, note = [row[: size - 1] for row in found.rows[:-1]], f"skipped the sums, {shown(name)}"
    names = found.row_names[:-1], found.column_names[:-1]
    return Matrix(*names, rows, found.titles, found.lines[:-1], [*found.notes, note])


def _lacks_names(rows: Rows, line: int) -> bool:
    """With a mark such as NaN on its diagonal, a symmetric matrix seems named by its first row."""
    corner, *top = rows[0]
    diagonal = {"".join(row[at : at + 1]) for at, row in enumerate(rows)}
    if diagonal != {corner} or len(top) != len(rows) - 1 or not all(map(_is_entry, top)):
        return False
    values = [rough_value(cell) for cell in top]
    if corner or len(set(top) - {""}) < len(top):
        return True
    # Numbers that name nodes are whole, and rise or lie beyond the entries.
    whole, rises = all(map(str.isdecimal, top)), values == sorted(values)
    largest = max((rough_value(cell) for row in rows[1:] for cell in row[1:]), default=0)
    if whole != rises and (rises or min(values) <= largest):
        raise DynorcError(
            f"line {line} may name the matrix's nodes or be its first row: "
            f"give {option('header', True)} or {option('header', False)}"
        )
    return not whole


def _named_on_both_sides(rows: Rows, lines: list[int], header: bool | None) -> Matrix | None:
    top, rest = rows[0], rows[1:]
    bare = is_number(top[0]) and not header and len(top) != len(rest)
    if header is False or len(rest) < 2 or bare or (not header and _lacks_names(rows, lines[0])):
        return None
    if len(top) == len(rest) > 2 and set(top) == {row[-1] for row in rest if len(row) > len(top)}:
        rest = [[row[-1], *row[:-1]] for row in rest]  # the names are in the last column
    row_names, body = [row[0] for row in rest], [row[1:] for row in rest]
    width = max(map(len, body))
    # R writes no corner cell, and spaces cannot show an empty one.
    cornered = len(top) > width and (top[0] not in row_names or top[0] in top[1:])
    names = top[1:] if cornered else top
    if "" in names or "" in row_names or len(names) < max(width, 2) or not _holds_entries(body):
        return None
    if len(names) == len(body) == len(set(row_names)):
        if set(names) == set(row_names):
            return Matrix(row_names, names, body)
        if all(map(_stands_for, names, row_names, count())):
            return Matrix(row_names, row_names, body)
        if all(map(_stands_for, row_names, names, count())) and not named_ends(names):
            return Matrix(names, names, body) if _unlike_an_edge_list(body, lines[0]) else None
    if len(set(names) & set(row_names)) > max(2, len(names) / 2) and not is_number(top[0]):
        for name in (x for x in row_names + names if not row_names.count(x) == names.count(x) == 1):
            raise DynorcError(
                f"in the matrix from line {lines[0]}, {shown(name)} names {row_names.count(name)} "
                f"row(s) and {names.count(name)} column(s); a square matrix needs one of each, "
                "so mend that name, or remove any extra row or column of groups or sums"
            )
    return None


def _stands_for(written: str, name: str, at: int) -> bool:
    """R and pandas number rows or columns that have no names, and R rewrites odd names."""
    numbered = written.lstrip("VX") in (str(at), str(at + 1))
    return numbered or re.sub(r"\W", ".", name) in (written, written.removeprefix("X"))


def _named_on_one_side(rows: Rows, header: bool | None) -> Matrix | None:
    size, width = len(rows), max(map(len, rows))
    top, first = rows[0], [row[0] for row in rows]
    named = header is not False and len(top) == width == size - 1 == len(set(top) - {""})
    if named and _holds_entries(rows[1:]):
        return Matrix(top, top, rows[1:])
    if header or size < 2:
        return None
    filled = [row[:at] + row[at + 1 :] for at, row in enumerate(rows[:50])]  # but for the diagonal
    marked = size > 3 and len({"".join(row[at : at + 1]) for at, row in enumerate(rows)}) == 1
    entries = filled if marked else rows
    bare = width == size and any(map(_is_entry, first[1:]))  # PHYLIP has names below a count
    if bare and _holds_entries(entries) and _holds_entries(entries[:1]):
        numbers = [str(at) for at in range(size)]
        return Matrix(numbers, numbers, rows)
    named = width == size + 1 and len(set(first) - {""}) == size
    body = [row[1:] for row in rows]
    return Matrix(first, first, body) if named and _holds_entries(body) else None


def _unlike_an_edge_list(rows: Rows, line: int) -> bool:
    """Three rows of three numbers may as well be three weighted edges."""
    if (size := len(rows)) > 5:
        return True
    cells = [[rough_value(cell) for cell in (row + [""] * size)[:size]] for row in rows]
    hollow = not any(cells[at][at] for at in range(size))
    symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    binary = all(max(row[:2]) <= 1 for row in cells)
    unlike_names = not all(cell.isdecimal() for row in rows for cell in row[:2])
    signs = hollow + symmetric + unlike_names
    if signs > 1 or (size > 3 and (signs or binary)):
        return True
    if size > 3 or (size == 3 and (hollow or symmetric or binary)):
        raise DynorcError(
            f"line {line} may begin a matrix or an edge list: "
            f"give {option('format', 'matrix')} or {option('format', 'edgelist')}"
        )
    return False


def _is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in MISSING or cell.lower() in ("true", "false")


def _holds_entries(rows: Rows) -> bool:
    """A stray word in a large matrix is reported later, with its line."""
    cells = [cell for row in rows[:50] for cell in row[:50]]
    return bool(cells) and sum(map(_is_entry, cells)) > 0.85 * len(cells)
