"""Edge lists and adjacency matrices, from rows of cells."""

import ast
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, number_nodes
from dynorc.io import limits
from dynorc.io.cells import SPACES, Table, split_table
from dynorc.io.declarations import as_columns
from dynorc.io.guess import columns as guess_columns
from dynorc.io.guess import content, matrix
from dynorc.io.guess import rows as guess_rows
from dynorc.io.numbers import is_number, value_of
from dynorc.io.options import Options
from dynorc.messages import counted, listed, option, shown

_DICTIONARY = re.compile(r"[ \t,;]\{['\"}]")
_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")


def read_text_table(text: str, options: Options) -> EdgeTable:
    limits.check(text.count("\n"), limits.ROWS, "lines")
    limits.check(sum(map(text.count, ",;|\t")), limits.CELLS, "cells")
    lines = text.split("\n")
    if "---" in text:
        lines = ["" if _is_rule(line) else line for line in lines]
    attributes = _take_dictionaries(lines) if "{" in text else {}
    separator = content.separator(lines, options.format)
    limits.check(text.count(separator), limits.CELLS, "cells")
    table = split_table(lines, separator)
    if re.search(r"[^\s#][ \t]+#", text):
        table.rows = guess_rows.without_trailing_comments(table)
    if not attributes:
        return read_table(table, options)
    edges = read_table(table, replace(options, format="edgelist", header=False))
    edges.columns |= as_columns([attributes.get(line, {}) for line in edges.lines], {})
    return edges


def read_table(table: Table, options: Options) -> EdgeTable:
    notes: list[str] = []
    table = _without_margin(_without_comments(table, options, notes))
    if not table.rows:
        raise DynorcError("the file has no edges")
    if found := matrix.matrix(table, options):
        titles, edges = found.titles, _list_matrix(found, table.lines[-len(found.rows) :])
    else:
        titles, has_header = guess_rows.header(table, options.header)
        body = _without_margin(replace(table, rows=table.rows[titles:], lines=table.lines[titles:]))
        edges = _list_edges(body, has_header, options)
    if titles:
        notes.append(f"skipped {counted(titles, 'title line')}")
    edges.notes += notes
    edges.separator = table.separator
    return edges


def _is_rule(line: str) -> bool:
    """Markdown and database shells underline the header."""
    return "---" in line and not line.strip("-+|: \t")


def _take_dictionaries(lines: list[str]) -> dict[int, dict[str, str]]:
    """Cut off the attributes that networkx writes after an edge, as in: a b {'weight': 2}."""
    attributes: dict[int, dict[str, str]] = {}
    for at, line in enumerate(lines):
        found = _DICTIONARY.search(line) if line.rstrip().endswith("}") else None
        if found and not line.startswith("#"):
            written = line[found.start() + 1 :].rstrip()
            try:
                values = ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", written))
                attributes[at + 1] = {str(name): str(value) for name, value in values.items()}
            except (
                ValueError,
                SyntaxError,
                TypeError,
                AttributeError,
                RecursionError,
                MemoryError,
            ):
                raise DynorcError(
                    f"line {at + 1}: cannot read the attributes {shown(written)}"
                ) from None
            lines[at] = line[: found.start()]
    return attributes


def _without_comments(table: Table, options: Options, notes: list[str]) -> Table:
    comments = guess_rows.comments(table)
    if not comments:
        return table
    kept = [at for at in range(len(table.rows)) if at not in comments]
    rows, lines = [table.rows[at] for at in kept], [table.lines[at] for at in kept]
    above = kept[0] - 1 if kept else -1
    names = guess_rows.commented_header(table.rows[above], rows) if above >= 0 else None
    if names and options.header is not False:
        rows.insert(0, names)
        lines.insert(0, table.lines[above])
    if amid := sum(at > above for at in comments):
        notes.append(f"skipped {counted(amid, 'comment line')}")
    return Table(rows, lines, [], table.separator)


def _without_margin(table: Table) -> Table:
    """A table in a sheet need not begin in the first column."""
    if not table.rows or any(row[0] for row in table.rows):
        return table
    margin = min(next(at for at, cell in enumerate(row) if cell) for row in table.rows)
    return replace(table, rows=[row[margin:] for row in table.rows])


def _list_matrix(found: matrix.Matrix, lines: list[int]) -> EdgeTable:
    sources, targets, places, weights = [], [], [], []
    for source, row, line in zip(found.row_names, found.rows, lines, strict=True):
        if len(row) > len(found.column_names):
            raise DynorcError(f"line {line} has more cells than the matrix has columns")
        zeros = {x for x in set(row) if not x or _is_zero(x)}
        for target, cell in zip(found.column_names, row, strict=False):
            if cell not in zeros and (source != target or is_number(cell)):
                sources.append(source)
                targets.append(target)
                places.append(line)
                weights.append(cell)
    _check_complete(found.rows, lines)
    edges = EdgeTable(*number_nodes(sources, targets, found.row_names), {"weight": weights}, places)
    return replace(edges, is_matrix=True, weight_origin="the matrix's entries")


def _check_complete(rows: Sequence[list[str]], lines: list[int]) -> None:
    """A row may end early where empty cells mean zero, but not where zeros are written out."""
    short = [line for row, line in zip(rows, lines, strict=True) if len(row) < len(rows)]
    triangular = len(short) >= len(rows) - 1
    if short and not triangular and not any("" in row for row in rows) and _spells_zeros(rows):
        raise DynorcError(f"line {short[0]} has fewer cells than the matrix has columns")


def _spells_zeros(rows: Sequence[list[str]]) -> bool:
    return any(_is_zero(cell) for row in rows for cell in row)


def _is_zero(cell: str) -> bool:
    return 0 in (value_of(cell, "."), value_of(cell, ","))


def _list_edges(table: Table, has_header: bool, options: Options) -> EdgeTable:
    rows, lines, names, notes = table.rows, table.lines, None, []
    if has_header:
        names, rows, lines = rows[0], rows[1:], lines[1:]
        if repeats := rows.count(names):
            lines = [line for row, line in zip(rows, lines, strict=True) if row != names]
            rows = [row for row in rows if row != names]
            notes.append(f"skipped {counted(repeats, 'repeated header')}")
    if not rows:
        raise DynorcError(
            f"the file has no edges: line {table.lines[0]} is a header "
            f"(if not, give {option('header', False)})"
        )
    width = guess_rows.usual_width(rows)
    if names and len(names) == width - 1 and guess_rows.has_row_numbers(rows):
        names = ["", *names]
    width = max(2, len(names) if names else width)
    _check_widths(rows, lines, width, table.separator)
    limits.check(width * len(rows), limits.CELLS, "cells")
    columns: list[Sequence[str]] = [
        [row[at] if at < len(row) else "" for row in rows] for at in range(width)
    ]
    ends = guess_columns.ends(names, columns, options)
    named = names and guess_columns.named_ends(names)
    if not named and options.format != "edgelist" and guess_columns.resembles_matrix(columns):
        raise DynorcError(
            f"{matrix.not_square(table)}; for edges, give {option('format', 'edgelist')}"
        )
    if names and not named and guess_columns.lists_nodes(names, columns, ends):
        raise DynorcError(
            f"line {table.lines[0]} ({listed(names)}) seems to head a table of nodes: give the "
            "file of edges, or if this is it, head its two ends source and target"
        )
    if not named and (rival := guess_columns.rival_end(names, columns, ends, options)) is not None:
        raise DynorcError(
            f"from line {lines[0]}, the ends may be columns {ends[0] + 1} and {ends[1] + 1}, or "
            f"{ends[1] + 1} and {rival + 1}: name them source and target in a header row, or if "
            f"column {rival + 1} is the weight, give {option('weight', rival + 1)}"
        )
    _check_names(columns[ends[0]], columns[ends[1]], lines)

    titles = _column_titles(names or [], width)
    labels_rows = not names and 0 not in ends and guess_columns.may_label_rows(columns[0])
    others = [at for at in range(width) if at not in ends]
    origin = ""
    if not names and others == [2] and guess_columns.holds_numbers(columns[2]):
        titles[2], origin = "weight", titles[2]
    indices = [at for at in range(min(ends)) if guess_columns.is_index(names, columns, at, options)]
    others = [at for at in others if at not in indices]
    if indices:
        notes.append("skipped an index column")
    if not named and (names or ends != (0, 1)):
        notes.insert(0, f"ends in {shown(titles[ends[0]])} and {shown(titles[ends[1]])}")
    if not named and others and guess_columns.share_no_name(columns, ends):
        notes.append(
            f"no name is in both {shown(titles[ends[0]])} and {shown(titles[ends[1]])}: "
            "if other columns hold the ends, head them source and target"
        )
    return EdgeTable(
        *number_nodes(columns[ends[0]], columns[ends[1]]),
        lines=lines,
        columns={titles[at]: columns[at] for at in others},
        notes=notes,
        weight_origin=origin,
        row_labels=titles[0] if labels_rows else None,
        column_numbers={str(at + 1): titles[at] for at in others},
    )


def _column_titles(names: list[str], width: int) -> list[str]:
    titles: list[str] = []
    for at, name in zip_longest(range(width), names):
        while name in titles:
            name += "_"  # still a match for the name, so asking for it is refused
        titles.append(name or f"column {at + 1}")
    return titles


def _check_widths(rows: list[list[str]], lines: list[int], width: int, separator: str) -> None:
    for row, line in zip(rows, lines, strict=True):
        if len(row) == width:
            continue
        if len(row) == 1:
            raise DynorcError(f"line {line} has one name alone, {shown(row[0])}: an edge needs two")
        if len(row) > width or separator == SPACES:
            raise DynorcError(
                f"line {line} has {len(row)} cells ({listed(row)}), where {width} are expected: "
                "fill every column, and put quotation marks around cells that hold the separator"
            )


def _check_names(sources: Sequence[str], targets: Sequence[str], lines: list[int]) -> None:
    for column in (sources, targets):
        if "" in column:
            raise DynorcError(f"line {lines[column.index('')]} lacks a name: an edge needs two")
    if all(name[0] in "([" and not set(name) & set(")]") for name in sources):
        raise DynorcError(
            f"line {lines[0]} is cut inside brackets, after {shown(sources[0])}: remove the "
            "brackets around an edge, or put quotation marks around a name such as (0, 1)"
        )
