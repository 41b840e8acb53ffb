"""From text to cells, and from cells to the edges of a list or of a matrix."""

import ast
import re
from dataclasses import replace
from typing import Any

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph.distances import names_distances
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.cells import TRAILING_COMMENT, Table, split_table
from dynorc.io.cytoscape import joined_column, with_ends_apart
from dynorc.io.declarations import as_columns
from dynorc.io.edge_list import list_edges
from dynorc.io.formulas import unguarded_texts
from dynorc.io.guess import formats, matrix
from dynorc.io.guess import rows as guess_rows
from dynorc.io.guess.separator import guess_separator
from dynorc.io.matrices import list_matrix, read_large_matrix
from dynorc.io.options import Options
from dynorc.messages import counted, option, shown

_LONG = 250_000  # characters; less is split sooner than Arrow is imported
_HEAD = guess_rows.SAMPLE_ROWS + 200  # lines, some of which may be comments
_DICTIONARY = re.compile(r"^(?!#)(.*?)[ \t,;](\{(?=['\"}]).*\})[ \t]*$", re.MULTILINE)
_PLAIN_ATTRIBUTES = re.compile(r"(?<=[ \t,;])\{(?:'(\w+)': (\d[\d.e+-]*))?\}")
_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")
# Markdown and database shells underline the header, and Markdown fences a table.
_RULE = re.compile(r"^(?:(?=.*---)[-+|: \t]+|```.*)$", re.MULTILINE)


def split_text(text: str, file_format: str | None = None, has_edges: bool = True) -> Table:
    """The cells of a text, whatever separates them. A long list of edges gets a `body`."""
    if ("-" in text and "---" in text) or ("`" in text and "```" in text):
        text = _RULE.sub("", text)
    separator = guess_separator(text, file_format, has_edges)
    if len(text) > limits.CELLS:
        limits.check(text.count(separator), limits.CELLS, "cells")
    long = has_edges and file_format != "matrix" and len(text) > _LONG
    table = _split_long(text, separator) if long else None
    if table:
        text = _head(text)
    table = table or split_table(text, separator)
    if "#" in text and TRAILING_COMMENT.search(text):
        table.rows = guess_rows.without_trailing_comments(table)
    return table


def _split_long(text: str, separator: str) -> Table | None:
    """The first rows, from which the layout is told, and a body. None if the text is irregular."""
    from dynorc.io.long_table import split_body

    head = _head(text)
    if head.count('"') % 2 or not (body := split_body(text[len(head) :], separator, _HEAD + 1)):
        return None
    if body.widths.min() == 2 < body.widths.max() == 3:
        return None  # `evened` may have to change its rows
    table = replace(split_table(head, separator), body=body)
    plain = table.without_marked()
    if len(plain.rows) < guess_rows.SAMPLE_ROWS or not plain.rows[-1][0]:
        return None
    if separator == "\t" and "\t\t" in head and len(plain.rows[-1]) < 4:
        return None
    whole = joined_column(plain) is not None or formats.may_list_neighbours(table)
    return None if whole else table


def _head(text: str) -> str:
    return found[0] if (found := re.match(rf"(.*\n){{{_HEAD}}}", text)) else text


def read_text_table(text: str, options: Options) -> EdgeTable:
    """networkx writes an edge's attributes after it, as in: a b {'weight': 2}."""
    if "{" not in text or not _DICTIONARY.search(text):
        if large := read_large_matrix(text, options):
            return _unguarded(large)
        return read_table(split_text(text, options.format), options)
    table = split_text(_DICTIONARY.sub(r"\1", text), options.format)
    edges = read_table(table, replace(options, format="edgelist", header=False))
    lines = text.split("\n")
    records = [_attributes(lines[at - 1], at) for at in np.asarray(edges.lines).tolist()]
    edges.columns |= as_columns(records, {})
    return edges


def read_table(table: Table, options: Options) -> EdgeTable:
    notes: list[str] = []
    captions = [table.caption, *(" ".join(table.rows[at]) for at in table.marked[:1] if not at)]
    table = guess_rows.without_comments(table, options, notes).trimmed()
    if not table.rows:
        raise DynorcError("the file has no edges")
    table, options = with_ends_apart(table, options)
    if found := matrix.matrix(table, options):
        titles, edges = found.titles, list_matrix(found)
        notes += found.notes
        unheaded = titles and len(table.rows) - titles == len(found.rows)
        if unheaded and not found.notes and len(table.rows[titles - 1]) >= len(found.rows):
            _doubt_two_modes(edges, table.lines[titles - 1], options)
        above = (row[0] for row in table.rows[: titles + 1] if row[0] not in found.row_names)
        edges.weight_title = next(filter(names_distances, [*above, *captions]), "")
    else:
        if not options.lists_edges():
            formats.refuse_other_layouts(table)
        if options.weight is None and options.length is None and options.by is None:
            table = guess_rows.evened(table, options)
        table = guess_rows.without_totals(table, notes)
        titles, has_header = guess_rows.header(table, options)
        edges = list_edges(table.trimmed(titles), has_header, options)
    edges.notes += notes + [f"skipped {counted(titles, 'title line')}"] * bool(titles)
    return _unguarded(replace(edges, separator=table.separator))


def _doubt_two_modes(edges: EdgeTable, line: int, options: Options) -> None:
    """The columns of a matrix are not named as its rows are. They may only be abbreviated."""
    arcs = set(map(tuple, edges.pairs.tolist()))
    uneven = {tail < head for tail, head in arcs if (head, tail) not in arcs} == {True, False}
    if uneven and any(tail == head for tail, head in arcs) and options.format != "matrix":
        raise DynorcError(
            f"the columns on line {line} are not named as the rows are, as in a two-mode table: "
            "save that as an edge list, or if they are the rows' nodes, "
            f"give {option('format', 'matrix')}"
        )
    edges.notes.append("took each column for its row's node, which a two-mode table's are not")


def _unguarded(edges: EdgeTable) -> EdgeTable:
    names: Any = edges.nodes
    if (bare := tuple(unguarded_texts(names))) != names:
        edges.notes.append("took off the apostrophes that guard names such as @user in CSV")
    return replace(edges, nodes=bare)


def _attributes(line: str, number: int) -> dict[str, str]:
    start = line.find("{")
    if plain := _PLAIN_ATTRIBUTES.fullmatch(line, start):  # ten times faster than the parser
        return {plain[1]: plain[2]} if plain[1] else {}
    written = found[2] if (found := _DICTIONARY.match(line)) else "{}"
    try:
        values = ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", written))
        return {str(name): str(value) for name, value in values.items()}
    except Exception:  # the parser's errors run from SyntaxError to RecursionError
        raise DynorcError(f"line {number}: cannot read the attributes {shown(written)}") from None
