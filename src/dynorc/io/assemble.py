"""From the edges that a file lists to a simple graph, with an account of each change."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from dynorc.graph import Network, Weighting
from dynorc.graph.simplify import select, simplify
from dynorc.graph.table import EdgeTable, lookalikes
from dynorc.graph.weights import weigh
from dynorc.io.guess import weights as guess_weights
from dynorc.io.numbers import parse_numbers, value_of
from dynorc.io.options import AUTO, Options
from dynorc.messages import counted, listed, option, shown

REPEATS = "number of repeats"


@dataclass
class Reading:
    """A table with one row for each edge, and how it came from the file."""

    table: EdgeTable  # its columns, if any, are "weight" and "length"
    weight_column: str | None
    length_column: str | None
    facts: list[str]  # about the columns
    settings: dict[str, Any]  # weight_as and teleport, if dynorc wrote the file

    def network(self, weight_as: str | None = None, teleport: float | None = None) -> Network:
        weight_as = weight_as or self.settings.get("weight_as", "similarity")
        teleport = self.settings.get("teleport") if teleport is None else teleport
        weight = "weight" if "weight" in self.table.columns else None
        length = self.length_column and (
            weight if self.length_column == self.weight_column else "length"
        )
        return weigh(self.table, Weighting(weight, weight_as, length), teleport)

    def summary(self, edges: int | None = None) -> str:
        what = "linked pair" if edges else "arc"
        links = counted(edges or len(self.table.pairs), what if self.table.directed else "edge")
        sizes = f"{counted(len(self.table.nodes), 'node')}, {links}"
        return "; ".join([", ".join([sizes, *self.facts]), *self.table.notes])


def assemble(edges: EdgeTable, options: Options) -> Reading:
    settings = _saved_settings(edges, options)
    options = replace(options, **{x: settings[x] for x in ("length", "directed") if x in settings})
    weight = guess_weights.weight(edges, options)
    length = _length_column(edges, options, weight)
    facts = [f"weights from {edges.weight_origin or shown(weight)}" if weight else "unweighted"]
    if length:
        facts.append(f"lengths from {shown(length)}")
    if unused := [name for name in edges.columns if name not in (weight, length)]:
        facts.append(f"not using {listed(unused)}")
    if not weight and options.merge == "sum" and options.weight == AUTO:
        weight, facts[0] = REPEATS, "weighted by the number of repeats"
        edges.columns[weight] = ["1"] * len(edges.pairs)

    parse = partial(parse_numbers, table=edges, decimal=options.decimal)
    simple = simplify(edges, weight, length, options.merge, parse, options.directed)
    simple.notes += lookalikes(simple.nodes)
    # Node by node, as networkx lists them, so that the command and `read_graph` agree.
    if not simple.directed:
        simple.pairs.sort(axis=1)
    simple = select(simple, np.argsort(simple.pairs[:, 0], kind="stable"))
    return Reading(simple, weight, length, facts, settings)


def _saved_settings(edges: EdgeTable, options: Options) -> dict[str, Any]:
    """How dynorc read the network that it wrote to this file, where no option says otherwise."""
    saved, settings = edges.settings, dict[str, Any]()
    if not saved:
        return settings
    if saved.get("weight_as") == "distance" and options.weight in (AUTO, "weight"):
        settings["weight_as"] = "distance"
    if options.length is None and "length" in edges.columns:
        settings["length"] = "length"
    elif options.length is None and saved.get("length") == "weight" and options.weight:
        settings["length"] = "weight"
    if np.any(edges.directed):
        settings["directed"] = True
        if "teleport" in saved:
            settings["teleport"] = value_of(saved["teleport"], ".")
    if settings:
        edges.notes.append(f"saved with {' and '.join(option(*x) for x in settings.items())}")
    return settings


def _length_column(edges: EdgeTable, options: Options, weight: str | None) -> str | None:
    if options.length is None:
        return None
    if options.length == "weight" and weight and "weight" not in map(str.lower, edges.columns):
        return weight
    return guess_weights.find(edges, options.length, "length")
