"""Matrix Market. SciPy's reader takes the entry 2,5 for 2, and 2.5 too under an integer banner."""

from itertools import compress
from typing import Any

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph.simplify import select
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.cells import Table
from dynorc.io.column import Column
from dynorc.io.numbers import value_of
from dynorc.io.tables import split_text
from dynorc.messages import listed


def read_matrix_market(text: str) -> EdgeTable:
    banner = text[:20_000].lstrip().partition("\n")[0].lower().split()[-3:]
    table = split_text(text, "spaces").without_marked()
    if len(banner) < 3 or banner[0] not in ("coordinate", "array") or not table.rows:
        raise DynorcError("line 1 is no Matrix Market banner, or the matrix is missing")
    (layout, field, symmetry), line, sizes = banner, table.lines[0], table.rows[0]
    if field == "complex" or symmetry not in ("general", "symmetric"):
        raise DynorcError(f"a {field}, {symmetry} matrix is not an adjacency matrix")
    numbers = [int(x[:20]) for x in sizes if x.isdecimal()]
    if len(numbers) != 2 + (layout == "coordinate") or numbers[0] != numbers[1]:
        raise DynorcError(f"line {line} should give a square matrix's size, not {listed(sizes)}")
    size, general, entries = numbers[0], symmetry == "general", table.trimmed(1)
    limits.check(size, limits.NODES, "nodes")
    expected = numbers[2] if numbers[2:] else size**2 if general else size * (size + 1) // 2
    if entries.height != expected:
        raise DynorcError(
            f"line {line} promises {expected:,} entries, not {entries.height:,}: "
            "it may be cut short"
        )
    width = 1 if layout == "array" else 2 if field == "pattern" else 3
    for words, line in entries.rows_outside(width, width):
        raise DynorcError(f"line {line} is no entry of a {field} matrix: {listed(words)}")
    if layout == "coordinate":
        pairs = np.column_stack([_positions(entries, at, size) for at in (0, 1)])
    else:  # column by column
        pairs = np.argwhere(np.tri(size, k=size * general, dtype=bool).T)[:, ::-1]
    names, lines = tuple(map(str, range(1, size + 1))), np.array(entries.all_lines())
    edges = EdgeTable(names, pairs.astype(np.int32, "C"), {}, lines)
    edges.is_matrix, edges.directed = general, None if general else False
    return edges if width == 2 else _with_weights(edges, entries.column(width - 1), layout)


def _positions(entries: Table, at: int, size: int) -> Any:
    column = entries.column(at)
    values = column.whole_numbers
    if values is None or not ((values >= 1) & (values <= size)).all():
        names = set(map(str, range(1, size + 1)))
        row, name = next((row, name) for row, name in enumerate(column) if name not in names)
        raise DynorcError(f"line {entries.all_lines()[row]}: no node has the id {name!r:.42}")
    return values - 1


def _with_weights(edges: EdgeTable, cells: Column, layout: str) -> EdgeTable:
    """Cells that are not plain numbers stay texts, for the user's decimal mark or a refusal."""
    values = cells.floats(comma=False)
    stored = (np.array([value_of(x, ".") for x in cells]) if values is None else values) != 0
    if layout == "coordinate":
        edges.stored_zeros = edges.pairs[~stored & (edges.pairs[:, 0] != edges.pairs[:, 1])]
    edges = select(edges, stored)
    edges.columns["weight"] = [*compress(cells, stored)] if values is None else values[stored]
    return edges
