"""Cytoscape's simple interaction format: a node, a kind of edge, and any number of targets."""

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, number_nodes
from dynorc.io import limits
from dynorc.io.cells import SPACES, Table, split_table
from dynorc.messages import listed


def sif_rows(text: str) -> Table:
    """If the file has a tab, only tabs separate, so that names may hold spaces."""
    table = split_table(text.split("\n"), "\t" if "\t" in text else SPACES)
    comments = set(table.marked)
    kept = [at for at in range(len(table.rows)) if at not in comments]
    rows = [[cell for cell in table.rows[at] if cell] for at in kept]
    return Table(rows, [table.lines[at] for at in kept], [])


def read_sif(text: str) -> EdgeTable:
    limits.check(text.count("\n"), limits.ROWS, "lines")
    table = sif_rows(text)
    nodes, sources, targets, lines, kinds = [], [], [], [], dict[str, None]()
    for row, line in zip(table.rows, table.lines, strict=True):
        if len(row) == 2:
            raise DynorcError(f"line {line} ({listed(row)}) lacks a kind of edge or a target")
        nodes += [row[0], *row[2:]]
        for target in row[2:]:
            sources.append(row[0])
            targets.append(target)
            lines.append(line)
            kinds[row[1]] = None
    notes = [f"joined the kinds of edge {listed(kinds)}"] * (len(kinds) > 1)
    return EdgeTable(*number_nodes(sources, targets, dict.fromkeys(nodes)), {}, lines, notes)
