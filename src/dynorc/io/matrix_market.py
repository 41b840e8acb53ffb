"""Matrix Market. SciPy's reader knows no line numbers, and takes the entry 2,5 for 2."""

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.declarations import Declarations
from dynorc.io.numbers import value_of
from dynorc.messages import listed


def read_matrix_market(text: str) -> EdgeTable:
    limits.check(text.count("\n"), limits.ROWS, "lines")
    banner = text.lstrip().partition("\n")[0].lower().split()[-3:]
    lines = [
        (line, words)
        for line, content in enumerate(text.split("\n"), 1)
        if (words := content.split()) and not words[0].startswith("%")
    ]
    if len(banner) < 3 or banner[0] not in ("coordinate", "array") or not lines:
        raise DynorcError("line 1 is no Matrix Market banner, or the matrix is missing")
    layout, field, symmetry = banner
    if field == "complex" or symmetry not in ("general", "symmetric"):
        raise DynorcError(f"a {field}, {symmetry} matrix is not an adjacency matrix")
    (line, sizes), entries = lines[0], lines[1:]
    if len(sizes) != 2 + (layout == "coordinate") or not all(map(str.isdecimal, sizes)):
        raise DynorcError(f"line {line} should give the matrix's size, not {listed(sizes)}")
    size, columns, *count = (int(number[:20]) for number in sizes)
    if size != columns:
        raise DynorcError(f"line {line}: the matrix must be square, not {size} by {columns}")
    limits.check(size, limits.NODES, "nodes")
    expected = count[0] if count else size**2 if symmetry == "general" else size * (size + 1) // 2
    if len(entries) != expected:
        raise DynorcError(
            f"line {line} promises {expected:,} entries, but the file has {len(entries):,}: "
            "it may be cut short"
        )
    if layout == "array":
        cells = (
            (str(row + 1), str(column + 1))
            for column in range(size)
            for row in range(0 if symmetry == "general" else column, size)
        )
        entries = [(at, [*cell, *words]) for cell, (at, words) in zip(cells, entries, strict=True)]

    declared = Declarations({str(node): str(node) for node in range(1, size + 1)})
    zeros = []
    for line, words in entries:
        if len(words) != (2 if field == "pattern" else 3):
            raise DynorcError(f"line {line} is no entry of a {field} matrix: {listed(words)}")
        if field == "pattern":
            declared.add_edge(words[0], words[1], line, {})
        elif value_of(words[2], ".") != 0:
            declared.add_edge(words[0], words[1], line, {"weight": words[2]})
        elif layout == "coordinate" and words[0] != words[1]:
            if not declared.labels.keys() >= set(words[:2]):
                raise DynorcError(f"line {line} lies outside the matrix")
            zeros.append((int(words[0]) - 1, int(words[1]) - 1))
    edges = declared.edge_table()
    edges.stored_zeros = zeros
    if symmetry == "general":
        edges.is_matrix, edges.directed = True, None
    return edges
