"""What the user asks of a reader, and what every reader returns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from dynorc.errors import DynorcError
from dynorc.io import limits

AUTO = "auto"
TABLE_FORMATS = ("edgelist", "matrix", "csv", "tsv", "spaces")
FORMATS = (*TABLE_FORMATS, "xlsx", "gml", "graphml", "gexf", "pajek", "mtx")
MERGES = ("sum", "mean", "max")
DECIMALS = ("point", "comma")


@dataclass(frozen=True)
class Options:
    """The arguments of `read_graph`."""

    weight: str | None = AUTO
    length: str | None = None
    merge: str | None = None
    format: str | None = None
    header: bool | None = None
    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        for name, choices in (("merge", MERGES), ("format", FORMATS), ("decimal", DECIMALS)):
            if (value := getattr(self, name)) not in (None, *choices):
                raise DynorcError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


@dataclass
class Table:
    """The rows of a text file or a sheet that are not empty, with no empty cell at their ends."""

    rows: list[list[str]]
    lines: list[int]
    marked: list[int]  # the rows that begin as a comment does
    separator: str = ""  # none in a sheet


@dataclass
class Listing:
    """Edges as a file lists them, with loops and repeats, and every value still text."""

    sources: Sequence[str]
    targets: Sequence[str]
    lines: Sequence[int]
    columns: dict[str, Sequence[str]]  # an empty string is a missing value
    nodes: Sequence[str] = ()  # those declared apart from the edges
    notes: list[str] = field(default_factory=list)  # what was skipped, changed or guessed
    column_numbers: dict[str, str] = field(default_factory=dict)  # "3" -> the third column's name
    usual_weight: str = "weight"
    weight_origin: str = ""  # of a column that is called weight only for want of a name
    directed: bool = False
    is_matrix: bool = False
    separator: str = ""


@dataclass
class Declarations:
    """Collects the nodes and edges of a format in which edges refer to nodes by identifier."""

    labels: dict[str, str] = field(default_factory=dict)
    edges: list[tuple[str, str, int, Mapping[str, str]]] = field(default_factory=list)
    directed: bool = False

    def add_node(self, identifier: str | None, label: str | None, line: int) -> None:
        if not identifier:
            raise DynorcError(f"line {line}: a node has no id")
        if identifier in self.labels:
            raise DynorcError(f"line {line}: two nodes have the id {shown(identifier)}")
        self.labels[identifier] = label or identifier

    def add_edge(
        self, source: str | None, target: str | None, line: int, values: Mapping[str, str]
    ) -> None:
        if not source or not target:
            raise DynorcError(f"line {line}: an edge lacks its source or its target")
        self.edges.append((source, target, line, values))

    def listing(self, defaults: Mapping[str, str] | None = None) -> Listing:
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
        return Listing(
            sources=sources,
            targets=targets,
            lines=[edge[2] for edge in self.edges],
            columns=as_columns([edge[3] for edge in self.edges], defaults),
            nodes=list(names.values()),
            notes=notes,
            directed=self.directed,
        )


def as_columns(
    records: Sequence[Mapping[str, str]], defaults: Mapping[str, str]
) -> dict[str, Sequence[str]]:
    """One column for each attribute that any record has."""
    names = dict.fromkeys(name for record in records for name in record)
    limits.check(len(names) * len(records), limits.CELLS, "cells")
    return {name: [row.get(name, defaults.get(name, "")) for row in records] for name in names}


def shown(text: str) -> str:
    """A user's text, fit for a one-line message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(texts: Iterable[str]) -> str:
    """The first few of a user's texts."""
    items = [shown(text) for text in texts]
    return ", ".join(items[:8] + ["..."] * (len(items) > 8)) or "none"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
