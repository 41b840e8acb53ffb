"""The formats in which edges refer by identifier to nodes that are declared apart."""

import html
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, number_nodes
from dynorc.io import limits
from dynorc.messages import shown

Values = Mapping[str, str]
Node = tuple[int, str, str | None]  # its line, identifier and label
Edge = tuple[int, str, str, Values, bool]  # its line, ends, attributes, and whether it is an arc

_ENTITY = re.compile(r"&(#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w+);")


def declared_edges(nodes: Iterable[Node], edges: Sequence[Edge], defaults: Values) -> EdgeTable:
    """Nodes are named by label, unless that would merge two of them."""
    names, notes = dict[str, str](), []
    for line, identifier, label in nodes:
        if not identifier or identifier in names:
            raise DynorcError(f"line {line}: the id {shown(identifier)} is empty or not unique")
        names[identifier] = label or identifier
    if len(set(names.values())) < len(names):
        names = {identifier: identifier for identifier in names}
        notes.append("nodes are named by id, because two share a label")
    lines, sources, targets, values, arcs = zip(*edges, strict=True) if edges else [()] * 5
    known, pairs = number_nodes(sources, targets, names)
    for row, end in np.argwhere(pairs >= len(names))[:1]:
        raise DynorcError(f"line {lines[row]}: no node has the id {known[pairs[row, end]]!r:.42}")
    columns = as_columns(values, defaults)
    return EdgeTable(tuple(names.values()), pairs, columns, lines, notes, np.array(arcs, bool))


def as_columns(records: Sequence[Values], defaults: Values) -> dict[str, Sequence[str]]:
    """One column for each attribute that any record has."""
    names = dict.fromkeys(chain.from_iterable(records))
    limits.check(len(names) * len(records), limits.CELLS, "cells")
    return {name: [row.get(name, defaults.get(name, "")) for row in records] for name in names}


def unescaped(text: str) -> str:
    """With the characters that &#34; or &amp; stand for. R&D stays, and so does a&copy."""
    return _ENTITY.sub(lambda found: html.unescape(found[0]), text)


def second_graph(line: int) -> DynorcError:
    return DynorcError(f"line {line} begins a second graph: keep one in each file")
