"""The formats in which edges refer to nodes that are declared apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph.table import EdgeTable, number_nodes
from dynorc.io import limits
from dynorc.messages import shown


@dataclass
class Declarations:
    """Collects the nodes and edges of a format in which edges refer to nodes by identifier."""

    labels: dict[str, str] = field(default_factory=dict)
    edges: list[tuple[str, str, int, Mapping[str, str]]] = field(default_factory=list)
    directed: bool = False  # unless an edge says otherwise
    arcs: list[bool | None] = field(default_factory=list)

    def add_node(self, identifier: str | None, label: str | None, line: int) -> None:
        if not identifier:
            raise DynorcError(f"line {line}: a node has no id")
        if identifier in self.labels:
            raise DynorcError(f"line {line}: two nodes have the id {shown(identifier)}")
        self.labels[identifier] = label or identifier

    def add_edge(
        self,
        source: str | None,
        target: str | None,
        line: int,
        values: Mapping[str, str],
        arc: bool | None = None,
    ) -> None:
        if not source or not target:
            raise DynorcError(f"line {line}: an edge lacks its source or its target")
        self.edges.append((source, target, line, values))
        self.arcs.append(arc)

    def edge_table(self, defaults: Mapping[str, str] | None = None) -> EdgeTable:
        """Name the nodes by label, unless that would merge two of them."""
        names, notes, defaults = self.labels, [], defaults or {}
        if len(set(names.values())) < len(names):
            names = {identifier: identifier for identifier in names}
            notes.append("nodes are named by id, because two share a label")
        try:
            sources = [names[edge[0]] for edge in self.edges]
            targets = [names[edge[1]] for edge in self.edges]
        except KeyError as error:
            (unknown,) = error.args
            line = next(edge[2] for edge in self.edges if unknown in edge[:2])
            raise DynorcError(f"line {line}: no node has the id {shown(unknown)}") from None
        return EdgeTable(
            *number_nodes(sources, targets, names.values()),
            lines=[edge[2] for edge in self.edges],
            columns=as_columns([edge[3] for edge in self.edges], defaults),
            notes=notes,
            directed=np.array([self.directed if arc is None else arc for arc in self.arcs], bool),
        )


def as_columns(
    records: Sequence[Mapping[str, str]], defaults: Mapping[str, str]
) -> dict[str, Sequence[str]]:
    """One column for each attribute that any record has."""
    names = dict.fromkeys(name for record in records for name in record)
    limits.check(len(names) * len(records), limits.CELLS, "cells")
    return {name: [row.get(name, defaults.get(name, "")) for row in records] for name in names}
