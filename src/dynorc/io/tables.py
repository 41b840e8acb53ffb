"""From text to cells, and from cells to the edges of a list or of a matrix."""

import ast
import re
from dataclasses import replace

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.cells import Table, split_table
from dynorc.io.declarations import as_columns
from dynorc.io.edge_list import list_edges
from dynorc.io.guess import formats, matrix
from dynorc.io.guess import rows as guess_rows
from dynorc.io.guess.separator import guess_separator
from dynorc.io.matrices import list_matrix, read_large_matrix
from dynorc.io.options import Options
from dynorc.messages import counted, shown

_DICTIONARY = re.compile(r"^(?!#)(.*?)[ \t,;](\{(?=['\"}]).*\})[ \t]*$", re.MULTILINE)
_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")
# Markdown and database shells underline the header, and Markdown fences a table.
_RULE = re.compile(r"^(?:(?=.*---)[-+|: \t]+|```.*)$", re.MULTILINE)


def split_text(text: str, file_format: str | None = None, has_edges: bool = True) -> Table:
    """The cells of a text, whatever separates them."""
    if "---" in text or "```" in text:
        text = _RULE.sub("", text)
    separator = guess_separator(text, file_format, has_edges)
    limits.check(text.count(separator), limits.CELLS, "cells")
    table = split_table(text, separator)
    if "#" in text and re.search(r"[^\s#][ \t]+#", text):
        table.rows = guess_rows.without_trailing_comments(table)
    return table


def read_text_table(text: str, options: Options) -> EdgeTable:
    """networkx writes an edge's attributes after it, as in: a b {'weight': 2}."""
    if "{" not in text or not _DICTIONARY.search(text):
        large = read_large_matrix(text, options)
        return large or read_table(split_text(text, options.format), options)
    table = split_text(_DICTIONARY.sub(r"\1", text), options.format)
    edges = read_table(table, replace(options, format="edgelist", header=False))
    lines = text.split("\n")
    edges.columns |= as_columns([_attributes(lines[at - 1], at) for at in edges.lines], {})
    return edges


def read_table(table: Table, options: Options) -> EdgeTable:
    notes: list[str] = []
    table = guess_rows.without_comments(table, options, notes).trimmed()
    if not table.rows:
        raise DynorcError("the file has no edges")
    if found := matrix.matrix(table, options):
        titles, edges = found.titles, list_matrix(found, table.lines[-len(found.rows) :])
        if titles and len(table.rows[titles - 1]) >= len(found.rows):
            notes.append("took each column for its row's node, which a two-mode table's are not")
    else:
        if not options.lists_edges():
            formats.refuse_other_layouts(table.rows)
        titles, has_header = guess_rows.header(table, options)
        edges = list_edges(table.trimmed(titles), has_header, options)
    edges.notes += notes + [f"skipped {counted(titles, 'title line')}"] * bool(titles)
    return replace(edges, separator=table.separator)


def _attributes(line: str, number: int) -> dict[str, str]:
    written = found[2] if (found := _DICTIONARY.match(line)) else "{}"
    try:
        values = ast.literal_eval(_NUMPY_SCALAR.sub(r"\1", written))
        return {str(name): str(value) for name, value in values.items()}
    except Exception:  # the parser's errors run from SyntaxError to RecursionError
        raise DynorcError(f"line {number}: cannot read the attributes {shown(written)}") from None
