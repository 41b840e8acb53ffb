"""Matrix Market. SciPy's reader takes the entry 2,5 for 2, and 2.5 too under an integer banner."""

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable
from dynorc.io import limits
from dynorc.io.declarations import Edge, declared_edges
from dynorc.io.numbers import value_of
from dynorc.messages import listed


def read_matrix_market(text: str) -> EdgeTable:
    banner = text.lstrip().partition("\n")[0].lower().split()[-3:]
    rows = enumerate(map(str.split, text.split("\n")), 1)
    lines = [(line, words) for line, words in rows if words and not words[0].startswith("%")]
    if len(banner) < 3 or banner[0] not in ("coordinate", "array") or not lines:
        raise DynorcError("line 1 is no Matrix Market banner, or the matrix is missing")
    (layout, field, symmetry), (line, sizes), entries = banner, lines[0], lines[1:]
    if field == "complex" or symmetry not in ("general", "symmetric"):
        raise DynorcError(f"a {field}, {symmetry} matrix is not an adjacency matrix")
    numbers = [int(x[:20]) for x in sizes if x.isdecimal()]
    if len(numbers) != 2 + (layout == "coordinate") or numbers[0] != numbers[1]:
        raise DynorcError(f"line {line} should give a square matrix's size, not {listed(sizes)}")
    size, general = numbers[0], symmetry == "general"
    limits.check(size, limits.NODES, "nodes")
    expected = numbers[2] if numbers[2:] else size**2 if general else size * (size + 1) // 2
    if len(entries) != expected:
        raise DynorcError(
            f"line {line} promises {expected:,} entries, not {len(entries):,}: it may be cut short"
        )
    names = [str(at + 1) for at in range(size)]
    cells = ([row, x] for at, x in enumerate(names) for row in names[0 if general else at :])
    edges, zeros = list[Edge](), list[Edge]()
    for line, words in entries:
        words = next(cells) + words if layout == "array" else words
        if len(words) != (2 if field == "pattern" else 3):
            raise DynorcError(f"line {line} is no entry of a {field} matrix: {listed(words)}")
        if not words[2:] or value_of(words[2], ".") != 0:
            values = {"weight": words[2]} if words[2:] else {}
            edges.append((line, words[0], words[1], values, False))
        elif layout == "coordinate" and words[0] != words[1]:
            zeros.append((line, words[0], words[1], {}, False))
    table, stored = (declared_edges(((0, x, x) for x in names), y, {}) for y in (edges, zeros))
    table.stored_zeros = stored.pairs
    if general:
        table.is_matrix, table.directed = True, None
    return table
