"""Edge lists and adjacency matrices, from rows of cells."""

import ast
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, number_nodes
from dynorc.io import limits, plain
from dynorc.io.cells import Table, split_table
from dynorc.io.declarations import as_columns
from dynorc.io.edge_list import list_edges
from dynorc.io.guess import content, formats, matrix
from dynorc.io.guess import rows as guess_rows
from dynorc.io.numbers import is_number, value_of
from dynorc.io.options import Options
from dynorc.messages import counted, shown

_DICTIONARY = re.compile(r"[ \t,;]\{['\"}]")
_TRAILING_COMMENT = re.compile(r"[^\s#][ \t]+#")
_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")


def read_text_table(text: str, options: Options) -> EdgeTable:
    limits.check(text.count("\n"), limits.ROWS, "lines")
    limits.check(sum(map(text.count, ",;|\t")), limits.CELLS, "cells")
    table, attributes = _split_long_table(text, options), {}
    if table is None:
        lines = _without_rules(text.split("\n"))
        attributes = _take_dictionaries(lines) if "{" in text else {}
        separator = content.separator(lines, options.format)
        limits.check(text.count(separator), limits.CELLS, "cells")
        table = split_table(lines, separator)
        if _TRAILING_COMMENT.search(text):
            table.rows = guess_rows.without_trailing_comments(table)
    if not attributes:
        return read_table(table, options)
    edges = read_table(table, replace(options, format="edgelist", header=False))
    edges.columns |= as_columns(
        [attributes.get(line, {}) for line in np.asarray(edges.lines).tolist()], {}
    )
    return edges


def read_table(table: Table, options: Options) -> EdgeTable:
    notes: list[str] = []
    table = _without_margin(_without_comments(table, options, notes))
    if not table.rows:
        raise DynorcError("the file has no edges")
    if found := matrix.matrix(table, options):
        titles, edges = found.titles, _list_matrix(found, table.lines[-len(found.rows) :])
    else:
        if options.source is None and options.format != "edgelist":
            formats.refuse_neighbour_lists(table)
        titles, has_header = guess_rows.header(table, options)
        body = _without_margin(replace(table, rows=table.rows[titles:], lines=table.lines[titles:]))
        edges = list_edges(body, has_header, options)
    if titles:
        notes.append(f"skipped {counted(titles, 'title line')}")
    edges.notes += notes
    edges.separator = table.separator
    return edges


def _split_long_table(text: str, options: Options) -> Table | None:
    """None if the table must be split line by line."""
    if options.format == "matrix" or "{" in text or not (found := plain.top_lines(text)):
        return None
    lines, start = _without_rules(found[0]), found[1]
    separator = content.separator(lines, options.format)
    limits.check(text.count(separator), limits.CELLS, "cells")
    if _TRAILING_COMMENT.search(text, 0, start):
        return None
    rest = plain.plain_columns(text, lines, start, separator)
    return None if rest is None else replace(split_table(lines, separator), rest=rest)


def _without_rules(lines: list[str]) -> list[str]:
    """Markdown and database shells underline the header, and Markdown fences a table."""
    ruled = ("---" in x and not x.strip("-+|: \t") or x.startswith("```") for x in lines)
    return ["" if is_rule else line for line, is_rule in zip(lines, ruled, strict=True)]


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
    names = guess_rows.commented_header(table.rows[above], rows, options) if above >= 0 else None
    if names and options.header is not False:
        rows.insert(0, names)
        lines.insert(0, table.lines[above])
    if amid := sum(at > above for at in comments):
        notes.append(f"skipped {counted(amid, 'comment line')}")
    return replace(table, rows=rows, lines=lines, marked=[])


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
