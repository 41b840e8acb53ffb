"""Cytoscape's edge table, which has both ends in one cell: ash (interacts with) birch."""

import re
from collections import Counter
from dataclasses import replace

from dynorc.errors import DynorcError
from dynorc.graph.table import folded
from dynorc.io.cells import Table
from dynorc.io.guess.titles import find_column, named_ends
from dynorc.io.options import Options
from dynorc.messages import option, shown

_KIND = re.compile(r"(?<=. )\(([^()]*)\)(?= .)")
_TITLES = ("name", "sharedname", "canonicalname", "id")


def joined_column(table: Table) -> int | None:
    """The column that holds both ends, in a table that has them nowhere else."""
    titles, sample = table.rows[0], table.rows[1:20]
    for at in [] if named_ends(titles) or not sample else range(len(titles)):
        joined = [row for row in sample if at < len(row) and _KIND.search(row[at])]
        if folded(titles[at]) in _TITLES and 2 * len(joined) > len(sample):
            first, *_, last = _KIND.split(joined[0][at])
            return None if {first.strip(), last.strip()} <= {*joined[0]} else at
    return None


def with_ends_apart(table: Table, options: Options) -> tuple[Table, Options]:
    """If the user gave that column for both ends, the table gains one for each."""
    if not options.source or options.source != options.target:
        if options.source is None and (at := joined_column(table)) is not None:
            raise DynorcError(
                f"{shown(table.rows[0][at])} holds both ends of each edge, as in Cytoscape's "
                f"tables: give {option('source', at + 1)} and {option('target', at + 1)}"
            )
        return table, options
    if joined_column(table) is None:
        return table, options
    titles, *rows = table.rows
    at, width = find_column(options.source, "source", titles, True), len(titles)
    rows = [(row + [""] * width)[:width] for row in rows]
    uses = Counter(kind for row in rows for kind in _KIND.findall(row[at]))
    for row, line in zip(rows, table.lines[1:], strict=True):
        # A name may have brackets too, but the kind of edge is in another cell, or is commoner.
        kinds = list(_KIND.finditer(row[at]))
        merits = [(kind[1] in row, uses[kind[1]]) for kind in kinds]
        if not kinds or merits.count(max(merits)) > 1:
            raise DynorcError(f"line {line}: cannot tell the two ends in {shown(row[at])}")
        kind = kinds[merits.index(max(merits))]
        row += [row[at][: kind.start()].strip(), row[at][kind.end() :].strip()]
    ends = replace(options, source=str(width + 1), target=str(width + 2), header=True)
    return replace(table, rows=[[*titles, "source", "target"], *rows]), ends
