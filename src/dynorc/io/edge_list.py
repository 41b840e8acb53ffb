"""A table that has one edge in each row."""

import unicodedata
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from dynorc.errors import DynorcError
from dynorc.graph import Indices
from dynorc.graph.table import EdgeTable, number_nodes
from dynorc.graph.titles import name_two_modes
from dynorc.io import limits
from dynorc.io.cells import SPACES, Table
from dynorc.io.column import Column, number_ends
from dynorc.io.guess import ends as guess_ends
from dynorc.io.guess import rows as guess_rows
from dynorc.io.guess.columns import holds_numbers, is_index, kind, may_number_rows, may_order_rows
from dynorc.io.guess.titles import find_column, named_ends
from dynorc.io.numbers import is_number
from dynorc.io.options import Options, end_options
from dynorc.messages import counted, listed, option, shown


def list_edges(table: Table, has_header: bool, options: Options) -> EdgeTable:
    notes: list[str] = []
    if not has_header and options.header is None:
        table = guess_rows.without_counts(table, notes)
    names, columns, lines = _columns(table, has_header, notes)
    titles = _column_titles(names, len(columns))
    asked = {"source": options.source, "target": options.target, "by": options.by}
    given = {key: find_column(x, key, titles, True) for key, x in asked.items() if x is not None}
    ends = (given["source"], given["target"]) if "source" in given else named_ends(names)
    guessed = ends is None
    ends = ends or guess_ends.ends(table, names, columns, options)
    if ends[0] == ends[1] or given.get("by") in ends:
        raise DynorcError(f"{end_options()} name the same column, or that of {option('by')}")
    sources, targets = (columns[at] for at in ends)
    _check_names(sources, targets, lines)
    if names and sources[0] == targets[0] and guess_rows.gives_units(table, sources[0], ends):
        raise DynorcError(f"line {lines[0]} seems to give units, and is no edge: remove it")

    two_mode = guess_ends.may_be_two_mode([names[at] for at in ends if names], sources, targets)
    edges = EdgeTable(*_with_one_form(*number_ends(sources, targets)), {}, lines, notes)
    edges.groups = columns[given["by"]] if "by" in given else ()
    others = [at for at in range(len(columns)) if at not in (*ends, given.get("by"))]
    if not names and others == [2] and holds_numbers(columns[2]):
        titles[2], edges.weight_origin = "weight", titles[2]
    for at in others:
        title, before = names[at] if names else None, at < min(ends)
        if before and not options.asks_for(title, at) and is_index(title, columns[at]):
            notes.append("skipped an index column")
            continue
        edges.columns[titles[at]], edges.column_numbers[str(at + 1)] = columns[at], titles[at]
        if at < max(ends) and may_order_rows(title, columns[at], not guessed):
            edges.row_labels.append(titles[at])

    in_words = f"{shown(titles[ends[0]])} and {shown(titles[ends[1]])}"
    if guessed and (names or ends != (0, 1) or len(columns) > 3):
        notes.insert(0, f"ends in {in_words}")
    if guessed and any(kind(x) != "fraction" for x in edges.columns.values()):
        edges.advice = f"; if the ends are not {in_words}, give {end_options()}"
    if guessed and edges.columns and guess_ends.share_no_name(sources, targets):
        notes.append(f"no name is in both {in_words}: if others are the ends, give {end_options()}")
    if two_mode and names and name_two_modes([names[at] for at in ends]):
        _part_modes(edges, [titles[at] for at in ends])
    elif two_mode:
        edges.advice = (
            f"; if {in_words} number different things, as in a two-mode (bipartite) list, "
            "put a letter before the numbers of one"
        )
        notes.append(f"a number in both ends is one node{edges.advice}")
    return edges


def _part_modes(edges: EdgeTable, titles: list[str]) -> None:
    """User 1 and film 1 are two nodes, so each is named with its column's title."""
    modes = [[f"{title} {name}" for name in edges.nodes] for title in titles]
    ends = zip(modes, edges.pairs.T.tolist(), strict=True)
    edges.nodes, edges.pairs = number_nodes(*(map(names.__getitem__, at) for names, at in ends))
    edges.notes.append(f"read as two-mode, with nodes such as {listed(map(str, edges.nodes[:2]))}")


def _with_one_form(names: tuple[str, ...], pairs: Indices) -> tuple[tuple[Any, ...], Indices]:
    """An accent may be stored in its letter or after it, as macOS does. The name is the same."""
    if unicodedata.is_normalized("NFC", "\0".join(names)):
        return names, pairs
    first: dict[str, str] = {}
    forms = [first.setdefault(unicodedata.normalize("NFC", name), name) for name in names]
    nodes, places = number_nodes(forms, forms)
    return nodes, places[:, 0][pairs]


def _columns(
    table: Table, has_header: bool, notes: list[str]
) -> tuple[list[str], list[Column], Any]:
    """The header if there is one, the cells below it column by column, and each row's line."""
    names = table.rows[0] if has_header else []
    if has_header:
        table, height = _without_copies(table, names), table.height
        if repeats := height - table.height - 1:
            notes.append(f"skipped {counted(repeats, 'repeated header')}")
    if not table.height:
        raise DynorcError(f"no edges are below the header: see {option('header', False)}")
    width = table.usual_width()
    if names and len(names) == width - 1 and may_number_rows(table.column(0), 1):
        names = ["", *names]  # R writes no title above the numbers of the rows
    width = max(2, len(names) or width)
    limits.check(width * table.height, limits.CELLS, "cells")
    for row, line in table.rows_outside(width if table.separator == SPACES else 2, width):
        if len(row) == 1:
            raise DynorcError(f"line {line} has one name alone, {shown(row[0])}: an edge needs two")
        optional = {len(row), width} == {2, 3} and (width == 3 or is_number(row[2]))
        advice = f"; if only some edges have weights, give {option('weight', None)}" * optional
        padding(row, line, width, table.separator, advice)
    return names, [*map(table.column, range(width))], table.all_lines()


def _without_copies(table: Table, header: list[str]) -> Table:
    lines = [line for row, line in zip(table.rows, table.lines, strict=True) if row != header]
    if body := table.body:
        at = header.index(max(header, key=len))
        alike = body.rows_with([header[at]], slice(at, at + 1))
        body = body.without([row for row in alike if body.row(row) == header])
    return replace(table, rows=[row for row in table.rows if row != header], lines=lines, body=body)


def padding(row: list[str], line: int, width: int, separator: str, advice: str = "") -> list[str]:
    """The empty cells at a row's end. Spaces cannot show which of its cells are the empty ones."""
    if len(row) > width or (separator == SPACES and 1 < len(row) < width):
        raise DynorcError(
            f"line {line} has {len(row)} cells ({listed(row)}), where {width} are expected: "
            "fill every column, and put quotation marks around cells that hold the separator"
            + advice
        )
    return [""] * (width - len(row))


def _column_titles(names: list[str], width: int) -> list[str]:
    titles: dict[str, None] = {}
    for at, name in zip_longest(range(width), names):
        while name in titles:
            name += "_"  # still a match for the name, so asking for it is refused
        titles[name or f"column {at + 1}"] = None
    return list(titles)


def _check_names(sources: Column, targets: Column, lines: Any) -> None:
    for column in (sources, targets):
        if (row := column.first_blank()) is not None:
            raise DynorcError(f"line {lines[row]} lacks a name: an edge needs two")
    if all(name[0] in "([" and not set(name) & set(")]") for name in sources):
        raise DynorcError(
            f"line {lines[0]} is cut inside brackets, after {shown(sources[0])}: remove the "
            "brackets around an edge, or put quotation marks around a name such as (0, 1)"
        )
