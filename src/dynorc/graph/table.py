"""The table of edges that every reader and every adapter fills."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.graph.network import Indices

Column = Sequence[Any] | NDArray[Any]


@dataclass
class EdgeTable:
    """Edges as an input lists them: loops, repeats and directions included."""

    nodes: tuple[Hashable, ...]
    pairs: Indices  # for each row, two positions in `nodes`
    columns: dict[str, Any]  # a `Column` for each attribute; None or "" is a missing value
    lines: Column | None = None  # where each row stands in its file
    notes: list[str] = field(default_factory=list)  # what was skipped, changed or guessed
    # For all rows or for each: True for an arc, False for an edge, None if the input does not say.
    directed: Any = None
    is_matrix: bool = False
    # What a file's layout says about its columns.
    column_numbers: dict[str, str] = field(default_factory=dict)  # "3" -> the third column's name
    usual_weight: str = "weight"
    weight_origin: str = ""  # of a column that is called weight only for want of a name
    row_labels: str | None = None  # a column that may only number the rows
    separator: str = ""

    def edge(self, row: int) -> str:
        """A row's two ends, for a message."""
        return "edge " + "-".join(str(self.nodes[end])[:40] for end in self.pairs[row])

    def line(self, row: int, wording: str = "line {}: ") -> str:
        """A row's place for a message, if it comes from a file."""
        return "" if self.lines is None else wording.format(self.lines[row])


def number_nodes(
    sources: Iterable[Hashable], targets: Iterable[Hashable], declared: Iterable[Hashable] = ()
) -> tuple[tuple[Hashable, ...], Indices]:
    """The nodes in the order of their first mention, and the ends of each edge as positions."""
    numbers = count()
    position = defaultdict(numbers.__next__, zip(declared, numbers, strict=False))
    ends = chain.from_iterable(zip(sources, targets, strict=True))
    pairs = np.fromiter(map(position.__getitem__, ends), np.int32).reshape(-1, 2)
    return tuple(position), pairs
