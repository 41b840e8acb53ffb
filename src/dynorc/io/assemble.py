"""From the edges that a file lists to a simple undirected graph, with an account of each change."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from dynorc.errors import DynorcError
from dynorc.graph import Floats
from dynorc.io.guess import columns as guess_columns
from dynorc.io.listing import AUTO, Listing, Options, counted, listed, shown
from dynorc.io.numbers import parse_numbers

Rows = NDArray[np.intp]


@dataclass
class Reading:
    """A graph whose edges may have a `weight` and a `length`, and how it came from the file."""

    graph: nx.Graph
    weighted: bool
    weight_column: str | None
    length_column: str | None
    facts: list[str]  # about the columns
    notes: list[str]  # what was skipped, dropped, merged or guessed

    def summary(self, edges: int | None = None) -> str:
        nodes, edges = len(self.graph), edges or self.graph.number_of_edges()
        sizes = f"{counted(nodes, 'node')}, {counted(edges, 'edge')}"
        return "; ".join([", ".join([sizes, *self.facts]), *self.notes])


@dataclass
class _Repeats:
    """The rows that are not self-loops, grouped by their two ends."""

    rows: Rows
    firsts: Rows  # positions in `rows`, one for each group
    group: Rows

    def differing(self, values: Floats) -> Rows:
        return np.flatnonzero(~np.isclose(values, values[self.firsts][self.group], 1e-9, 0))

    def merged(self, values: Floats, rule: str | None) -> Floats:
        if rule is None:
            return values[self.firsts]
        if rule == "max":
            largest = values[self.firsts]
            np.maximum.at(largest, self.group, values)
            return largest
        return np.bincount(self.group, values) / (np.bincount(self.group) if rule == "mean" else 1)


def assemble(listing: Listing, options: Options) -> Reading:
    position = {name: at for at, name in enumerate(listing.nodes)}
    pairs = np.array(
        [
            position.setdefault(name, len(position))
            for pair in zip(listing.sources, listing.targets, strict=True)
            for name in pair
        ],
        np.int64,
    ).reshape(-1, 2)
    rows = np.flatnonzero(pairs[:, 0] != pairs[:, 1])
    if not len(rows):
        raise DynorcError("the file has no edges" + " but self-loops" * bool(len(pairs)))
    keys = np.sort(pairs[rows], axis=1) @ [len(position), 1]
    repeats = _Repeats(rows, *np.unique(keys, return_index=True, return_inverse=True)[1:])

    weight = guess_columns.weight(listing, options)
    length = _length_column(listing, options, weight)
    numbers = {name: _numbers(listing, name, rows, options) for name in (weight, length) if name}
    merge = options.merge
    mirrored = listing.is_matrix and _is_symmetric(pairs[rows], repeats, numbers)
    if mirrored:
        merge = None
    elif merge is None:
        for name, values in numbers.items():
            _refuse_conflicts(listing, name, values, repeats)

    attributes = {}
    facts = [f"weights from {listing.weight_origin or shown(weight)}" if weight else "unweighted"]
    if weight:
        attributes["weight"] = repeats.merged(numbers[weight], merge)
    elif merge == "sum" and options.weight == AUTO:
        attributes["weight"] = np.bincount(repeats.group).astype(float)
        facts = ["weighted by the number of repeats"]
    if length:
        # More contacts between two nodes do not move them apart.
        rule = "mean" if merge == "sum" and length != weight else merge
        attributes["length"] = repeats.merged(numbers[length], rule)
        facts.append(f"lengths from {shown(length)}")
    if unused := [name for name in listing.columns if name not in (weight, length)]:
        facts.append(f"not using {listed(unused)}")

    notes = list(listing.notes)
    if listing.directed or (listing.is_matrix and not mirrored):
        notes.append("directed edges read as undirected")
    if (extra := len(rows) - len(repeats.firsts)) and not mirrored:
        how = f"merged by {merge}" if merge and attributes else "counted once"
        notes.append(f"{counted(extra, 'repeated or reversed edge')} {how}")
    if loops := len(pairs) - len(rows):
        notes.append(f"dropped {counted(loops, 'self-loop')}")
    notes += _lookalikes(list(position))
    graph = _graph(list(position), pairs[rows], repeats.firsts, attributes)
    return Reading(graph, "weight" in attributes, weight, length, facts, notes)


def _length_column(listing: Listing, options: Options, weight: str | None) -> str | None:
    if options.length is None:
        return None
    if options.length == "weight" and weight and "weight" not in map(str.lower, listing.columns):
        return weight
    return guess_columns.find(listing, options.length, "--length")


def _numbers(listing: Listing, name: str, rows: Rows, options: Options) -> Floats:
    texts: Sequence[str] = listing.columns[name]
    lines = listing.lines
    if len(rows) < len(texts):
        texts, lines = [texts[at] for at in rows.tolist()], [lines[at] for at in rows.tolist()]
    values = parse_numbers(texts, lines, options.decimal, listing.separator)
    for at in np.flatnonzero(~np.isfinite(values) | (values < 0))[:1]:
        fault = "negative" if values[at] < 0 else "not a finite number"
        fault = f"is {shown(texts[at])}, which is {fault}" if texts[at] else "is missing"
        remedy = "leave out --length" if name == options.length else "give --weight none"
        raise DynorcError(
            f"line {lines[at]}: {shown(name)} of {_edge(listing, rows[at])} {fault}: "
            f"correct it, or {remedy} to ignore that column"
        )
    return values


def _is_symmetric(pairs: NDArray[np.int64], repeats: _Repeats, numbers: dict[str, Floats]) -> bool:
    upward = pairs[:, 0] < pairs[:, 1]
    return all(
        (np.bincount(repeats.group, direction) == 1).all() for direction in (upward, ~upward)
    ) and not any(len(repeats.differing(values)) for values in numbers.values())


def _refuse_conflicts(listing: Listing, name: str, values: Floats, repeats: _Repeats) -> None:
    for at in repeats.differing(values)[:1]:
        first, second = repeats.rows[[repeats.firsts[repeats.group[at]], at]]
        here, there = (
            f"{listing.columns[name][row]} on line {listing.lines[row]}" for row in (first, second)
        )
        raise DynorcError(
            f"{shown(name)} of {_edge(listing, first)} is {here} but {there}: "
            "combine them with --merge sum, mean or max"
        )


def _lookalikes(names: list[str]) -> list[str]:
    """Such names stay apart, but are often one node typed in two ways."""
    seen: dict[str, str] = {}
    for name in names:
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
        plain = plain.removesuffix(".0")  # pandas writes a column with gaps as decimals
        if (other := seen.setdefault(plain, name)) != name and len(name + other) > 2:
            return [f"{shown(other)} and {shown(name)} look alike but are two nodes"]
    return []


def _edge(listing: Listing, row: int) -> str:
    return f"the edge {shown(f'{listing.sources[row]}-{listing.targets[row]}')}"


def _graph(
    names: list[str], pairs: NDArray[np.int64], firsts: Rows, attributes: dict[str, Floats]
) -> nx.Graph:
    # networkx lists edges node by node anyway, and adding them so is kinder to the cache.
    order = np.lexsort([firsts, pairs[firsts].min(axis=1)])
    graph = nx.Graph()
    graph.add_nodes_from(names)
    sources, targets = np.array(names, object)[pairs[firsts[order]].T]
    values = [column[order].tolist() for column in attributes.values()]
    graph.add_edges_from(
        (source, target, dict(zip(attributes, row, strict=True)))
        for source, target, *row in zip(sources, targets, *values, strict=True)
    )
    return graph
