"""A table that has one edge in each row."""

from collections.abc import Sequence
from itertools import compress, zip_longest

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph.table import Column, EdgeTable, number_many_nodes, number_nodes
from dynorc.io import limits
from dynorc.io.cells import SPACES, Table
from dynorc.io.guess import columns as guess_columns
from dynorc.io.guess import matrix
from dynorc.io.guess import rows as guess_rows
from dynorc.io.options import Options
from dynorc.messages import counted, listed, option, shown

_MANY_ROWS = 300_000


def list_edges(table: Table, has_header: bool, options: Options) -> EdgeTable:
    notes: list[str] = []
    names, columns, lines = _columns(table, has_header, notes)
    titles = _column_titles(names or [], len(columns))
    given, named = options.source is not None, guess_columns.named_ends(names or [])
    guessed = not given and not named
    if given:
        ends = guess_columns.given_ends(names, len(columns), options)
    else:
        ends = named or _guess_ends(table, names, columns, options)
    _check_names(columns[ends[0]], columns[ends[1]], lines)

    others = [at for at in range(len(columns)) if at not in ends]
    in_words = f"{shown(titles[ends[0]])} and {shown(titles[ends[1]])}"
    origin = advice = ""
    if not names and others == [2] and guess_columns.holds_numbers(columns[2]):
        titles[2], origin = "weight", titles[2]
    indices = [at for at in range(min(ends)) if guess_columns.is_index(names, columns, at, options)]
    others = [at for at in others if at not in indices]
    if indices:
        notes.append("skipped an index column")
    if guessed and (names or ends != (0, 1)):
        notes.insert(0, f"ends in {in_words}")
    if guessed and any(guess_columns.kind(columns[at]) != "fraction" for at in others[:8]):
        advice = f"; if the ends are not {in_words}, give {_both_options()}"
    if guessed and others and guess_columns.share_no_name(columns, ends):
        notes.append(
            f"no name is in both {in_words}: if other columns hold the ends, give {_both_options()}"
        )
    labels = (
        titles[at]
        for at in others
        if not names and at < max(ends)
        if guess_columns.may_order_rows(columns[at])
        or (given and guess_columns.kind(columns[at]) == "whole")
    )
    return EdgeTable(
        *(number_many_nodes if len(lines) > _MANY_ROWS else number_nodes)(
            columns[ends[0]], columns[ends[1]]
        ),
        columns={titles[at]: columns[at] for at in others},
        lines=lines,
        notes=notes,
        weight_origin=origin,
        row_labels=next(labels, None),
        column_numbers={str(at + 1): titles[at] for at in others},
        advice=advice,
    )


def _both_options() -> str:
    return f"{option('source')} and {option('target')}"


def _columns(
    table: Table, has_header: bool, notes: list[str]
) -> tuple[list[str] | None, list[list[str]], Column]:
    """The titles, the cells below them column by column, and each row's line."""
    rows, lines, rest, names, repeats = table.rows, table.lines, table.rest, None, 0
    later = lines[-1] + 1 + np.arange(len(rest[0]) if rest else 0)
    if has_header:
        names, rows, lines = rows[0], rows[1:], lines[1:]
        if repeats := rows.count(names):
            lines = [line for row, line in zip(rows, lines, strict=True) if row != names]
            rows = [row for row in rows if row != names]
        if rest and names[0] in rest[0]:
            kept = list(map(tuple(names).__ne__, zip(*rest, strict=True)))
            rest, later = [list(compress(column, kept)) for column in rest], later[kept]
            repeats += kept.count(False)
    if repeats:
        notes.append(f"skipped {counted(repeats, 'repeated header')}")
    if not rows:
        raise DynorcError(
            f"the file has no edges: line {table.lines[0]} is a header "
            f"(if not, give {option('header', False)})"
        )
    width = guess_rows.usual_width(rows)
    if names and len(names) == width - 1:
        first = [row[0] for row in rows] + (rest[0] if rest else [])
        names = ["", *names] if guess_rows.has_row_numbers(first) else names
    width = max(2, len(names) if names else width)
    _check_widths(rows, lines, width, table.separator)
    limits.check(width * (len(rows) + len(later)), limits.CELLS, "cells")
    columns = [[row[at] if at < len(row) else "" for row in rows] for at in range(width)]
    for at, column in enumerate(columns):
        column += rest[at] if at < len(rest) else [""] * len(later)
    return names, columns, np.r_[lines, later]


def _guess_ends(
    table: Table, names: list[str] | None, columns: list[list[str]], options: Options
) -> tuple[int, int]:
    ends = guess_columns.ends(names, columns, options)
    if options.format != "edgelist" and guess_columns.resembles_matrix(columns):
        raise DynorcError(
            f"{matrix.not_square(table)}; for edges, give {option('format', 'edgelist')}, "
            f"or {_both_options()}"
        )
    if names and guess_columns.lists_nodes(names, columns, ends):
        raise DynorcError(
            f"line {table.lines[0]} ({listed(names)}) seems to head a table of nodes: give the "
            f"file of edges, or if this is it, {_both_options()}"
        )
    if rival := guess_columns.rival_ends(names, columns, ends, options):
        (one, two), (three, four) = np.add([ends, rival], 1).tolist()
        raise DynorcError(
            f"from line {table.lines[0]}, the ends may be columns {one} and {two}, or {three} and "
            f"{four}: name them, as in {option('source', three)} and {option('target', four)}"
        )
    return ends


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


def _check_names(sources: Sequence[str], targets: Sequence[str], lines: Column) -> None:
    for column in (sources, targets):
        if "" in column:
            raise DynorcError(f"line {lines[column.index('')]} lacks a name: an edge needs two")
    if all(name[0] in "([" and not set(name) & set(")]") for name in sources):
        raise DynorcError(
            f"line {lines[0]} is cut inside brackets, after {shown(sources[0])}: remove the "
            "brackets around an edge, or put quotation marks around a name such as (0, 1)"
        )
