"""Cytoscape's simple interaction format: a node, a kind of edge, and any number of targets."""

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, number_nodes
from dynorc.io.cells import SPACES, split_table
from dynorc.messages import listed


def sif_rows(text: str) -> dict[int, list[str]]:
    """Each line's cells. If the file has a tab, only tabs separate, so names may hold spaces."""
    table = split_table(text, "\t" if "\t" in text else SPACES).without_marked()
    return {line: [*filter(None, row)] for line, row in zip(table.lines, table.rows, strict=True)}


def read_sif(text: str) -> EdgeTable:
    rows = sif_rows(text)
    for line in (line for line, row in rows.items() if len(row) == 2):
        raise DynorcError(f"line {line} ({listed(rows[line])}) lacks a kind of edge or a target")
    nodes = dict.fromkeys(name for row in rows.values() for name in (row[0], *row[2:]))
    lines = [line for line, row in rows.items() for _ in row[2:]]
    targets = (target for row in rows.values() for target in row[2:])
    kinds = dict.fromkeys(rows[line][1] for line in lines)
    notes = [f"joined the kinds of edge {listed(kinds)}"] * (len(kinds) > 1)
    return EdgeTable(*number_nodes((rows[x][0] for x in lines), targets, nodes), {}, lines, notes)
