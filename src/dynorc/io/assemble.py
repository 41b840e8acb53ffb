"""From the edges that a file lists to a simple graph, with an account of each change."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph import Network, Weighting
from dynorc.graph.network import FAR
from dynorc.graph.simplify import select, simplify, stable_order
from dynorc.graph.table import EdgeTable, lookalikes, number_nodes
from dynorc.graph.weights import weigh
from dynorc.io.column import as_column, number_ends
from dynorc.io.guess import weights as guess_weights
from dynorc.io.matrices import sparsified
from dynorc.io.numbers import MISSING, parse_numbers, value_of
from dynorc.io.options import AUTO, Options
from dynorc.messages import about, counted, listed, option, shown

# More marks for a missing name, and what spreadsheets make of some: #REF!, 1.2E+15 and 2-Sep.
_DAMAGED = (
    r"\.|nat|nil|n\.a\.?|unknown|missing|-1|-9+|#[a-z/0]+[!?]|\d(?:\.\d{1,6})?e\+\d\d"
    r"|\d+-(?:mar|sep)"
)
_DOUBTFUL = re.compile(
    rf"\0({'|'.join(map(re.escape, sorted(MISSING)))}|{_DAMAGED})(?=\0)", re.IGNORECASE
)


@dataclass
class Reading:
    """A table with one row for each edge, and how it came from the file."""

    table: EdgeTable  # its columns, if any, are "weight" and "length"
    weight_column: str | None
    length_column: str | None
    facts: list[str]  # about the columns
    settings: dict[str, Any]  # weight_as and teleport, if dynorc wrote the file

    def network(self, weight_as: str | None = None, teleport: float | None = None) -> Network:
        weight_as = weight_as or self.settings.get("weight_as")
        teleport = self.settings.get("teleport") if teleport is None else teleport
        weight = self.weight_column and "weight"
        tied = self.length_column == self.weight_column
        length = self.length_column and ("weight" if tied else "length")
        return weigh(self.table, Weighting(weight, weight_as, length), teleport)

    def summary(self, edges: int | None = None) -> str:
        what = "linked pair" if edges else "arc"
        links = counted(edges or len(self.table.pairs), what if self.table.directed else "edge")
        sizes = f"{counted(len(self.table.nodes), 'node')}, {links}"
        return "; ".join([", ".join([sizes, *self.facts]), *self.table.notes])


def assemble(edges: EdgeTable, options: Options) -> dict[str, Reading]:
    settings = _saved_settings(edges, options) if edges.settings else {}
    options = replace(options, **{x: settings[x] for x in ("length", "directed") if x in settings})
    weight = guess_weights.weight(edges, options)
    length = guess_weights.length(edges, options, weight)
    if edges.is_matrix:
        edges.weight_origin = "the matrix's entries"
    if settings.get("weight_as") in FAR:
        edges.weight_title = "distance"
    facts = [f"weights from {edges.weight_origin or shown(weight)}" if weight else "unweighted"]
    if length:
        facts.append(f"lengths from {shown(length)}")
    if unused := [name for name in edges.columns if name not in (weight, length)]:
        facts.append(f"not using {listed(unused)}")
    for name in edges.columns.keys() & {weight, length, edges.is_matrix and "weight"}:
        edges.columns[name] = parse_numbers(edges.columns[name], edges, options.decimal)
    if not weight and options.merge == "sum" and options.weight == AUTO:
        weight, facts[0] = "number of repeats", "weighted by the number of repeats"
        edges.columns[weight] = np.ones(len(edges.pairs))
    edges.notes += _doubtful_names(edges.nodes, "nodes")

    readings = {}
    for key, part in _parts(edges) if options.by is not None else [("", edges)]:
        with about(key and f"graph {shown(key)}"):
            if options.sparsify is not None:
                part = sparsified(part, weight, options)
            else:
                part = simplify(part, weight, length, options.merge, options.directed)
        # Node by node, as networkx lists them, so that the command and `read_graph` agree.
        if not part.directed:
            tails, heads = part.pairs.T
            tails[:], heads[:] = np.minimum(tails, heads), np.maximum(tails, heads)
        part = select(part, stable_order(part.pairs[:, 0]))
        readings[key] = Reading(part, weight, length, facts, settings)
    return readings


def _parts(edges: EdgeTable) -> Iterator[tuple[str, EdgeTable]]:
    """The edges of each graph in a long table, among the nodes that they name."""
    if not edges.groups:
        raise DynorcError(f"{option('by')} needs an edge list, with a column that names the graphs")
    groups = as_column(edges.groups)
    if (blank := groups.first_blank()) is not None:
        raise DynorcError(f"{edges.line(blank)}the edge names no graph")
    keys, graph = number_ends(groups, groups)
    edges.notes += _doubtful_names(keys, "graphs")
    columns = {name: x for name, x in edges.columns.items() if isinstance(x, np.ndarray)}
    edges = replace(edges, columns=columns, lines=np.array(edges.lines))
    parts = np.split(stable_order(graph[:, 0]), np.bincount(graph[:, 0]).cumsum())
    for key, rows in zip(keys, parts, strict=False):
        names = ([edges.nodes[at] for at in ends] for ends in edges.pairs[rows].T.tolist())
        nodes, pairs = number_nodes(*names)
        yield key, replace(select(edges, rows), nodes=nodes, pairs=pairs)


def _saved_settings(edges: EdgeTable, options: Options) -> dict[str, Any]:
    """How dynorc read the network that it wrote to this file, where no option says otherwise."""
    saved, settings = edges.settings, dict[str, Any]()
    if saved.get("weight_as") and options.weight in (AUTO, "weight"):
        settings["weight_as"] = saved["weight_as"]
    if options.length is None and "length" in edges.columns:
        settings["length"] = "length"
    elif options.length is None and saved.get("length") == "weight" and options.weight:
        settings["length"] = "weight"
    if np.any(edges.directed):
        settings["directed"] = True
        if "teleport" in saved:
            settings["teleport"] = value_of(saved["teleport"], ".")
    if unusual := [option(*x) for x in settings.items() if x != ("weight_as", "similarity")]:
        edges.notes.append(f"saved with {' and '.join(unusual)}")
    return settings


def _doubtful_names(names: Sequence[Any], what: str) -> list[str]:
    """Marks for a missing value, and numbers that a spreadsheet has rounded, join strangers."""
    joined = "\0" + "\0".join(names) + "\0"
    odd = [] if joined.replace("\0", "").isdecimal() else _DOUBTFUL.findall(joined)
    notes = [f"the {what} include {listed(odd)}, which may mark missing or rounded names"]
    return lookalikes(names, what) + notes * bool(odd)
