"""A column of cells, which answers questions about all of them without a loop in Python."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.graph import Floats, Indices


class Column(Sequence[str]):
    """Cells in a list. Those of a long table are in Arrow's memory: see `long_table`."""

    def __init__(self, cells: Any) -> None:
        self.cells = cells

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, at: Any) -> Any:
        return self.cells[at]

    def __iter__(self) -> Iterator[str]:
        return iter(self.cells)

    @cached_property
    def distinct(self) -> list[str]:
        """Each different cell, once."""
        return list(self._position)

    @cached_property
    def codes(self) -> Indices:
        """Each row's place in `distinct`."""
        return np.fromiter(map(self._position.__getitem__, self.cells), np.int32, len(self))

    @cached_property
    def variety(self) -> int:
        return len(self._position)

    @cached_property
    def whole_numbers(self) -> NDArray[np.int64] | None:
        """The values, if every cell is a whole number in its one plain spelling."""
        if not all(cell.isdecimal() and len(cell) < 19 and cell == str(int(cell)) for cell in self):
            return None
        return np.array(self.cells, np.int64)

    def first_blank(self) -> int | None:
        return self.cells.index("") if "" in self.cells else None

    def places(self, other: Any) -> NDArray[Any]:
        """For each distinct cell of another column, its place among ours, or -1."""
        return np.array([self._position.get(cell, -1) for cell in other.distinct], np.int32)

    def pick(self, other: Any, places: NDArray[np.intp]) -> list[str]:
        """Some of our distinct cells, followed by another column's."""
        return [*map((self.distinct + other.distinct).__getitem__, places.tolist())]

    def floats(self, comma: bool) -> Floats | None:
        """The values, if every cell is a plain number. This is ten times faster than `value_of`."""
        joined = "\0".join(self.cells)
        if "_" not in joined and not (comma and "." in joined):
            with suppress(ValueError):
                cells = joined.replace(",", ".").split("\0") if comma else self.cells
                return np.array(cells, np.float64)
        return None

    @cached_property
    def _position(self) -> dict[str, int]:
        return {cell: at for at, cell in enumerate(dict.fromkeys(self.cells))}


def as_column(cells: Sequence[str]) -> Column:
    return cells if isinstance(cells, Column) else Column(cells)


def shared(first: Column, second: Column) -> int:
    """The number of names that are in both columns."""
    count = int(np.count_nonzero(first.places(second) >= 0))
    return count - (first.first_blank() is not None and second.first_blank() is not None)


def overlap(first: Column, second: Column) -> float:
    """The share of all their names that two columns have in common."""
    both = shared(first, second)
    return both / (first.variety + second.variety - both)


def loops(first: Column, second: Column) -> int:
    """The number of rows that have the same name in both columns."""
    return int(np.count_nonzero(first.places(second)[second.codes] == first.codes))


def number_ends(sources: Column, targets: Column) -> tuple[tuple[str, ...], Indices]:
    """As `number_nodes` does for any names."""
    places = sources.places(targets)
    new = np.flatnonzero(places < 0)
    places = np.where(places < 0, sources.variety - 1 + np.cumsum(places < 0), places)
    ends = [(np.arange(sources.variety), sources.codes), (places, targets.codes)]
    mention = np.full(sources.variety + len(new), 2 * len(sources))  # each node's first
    for side, (nodes, codes) in enumerate(ends):
        rows = np.full(len(nodes), len(codes), np.int32)
        np.minimum.at(rows, codes, np.arange(len(codes), dtype=np.int32))
        mention[nodes] = np.minimum(mention[nodes], 2 * rows + side)
    order, rank = np.argsort(mention), np.empty(len(mention), np.int32)
    rank[order] = np.arange(len(order))
    chosen = np.r_[np.arange(sources.variety), sources.variety + new][order]
    pairs = np.column_stack([rank[nodes].take(codes) for nodes, codes in ends])
    return tuple(sources.pick(targets, chosen)), pairs
