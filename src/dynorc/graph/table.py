"""The table of edges that every reader and every adapter fills."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.errors import DynorcError
from dynorc.graph.network import Indices
from dynorc.messages import listed, option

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
    stored_zeros: Column = ()  # the pairs for which a sparse matrix stores a 0
    # What a file's layout says about its columns.
    column_numbers: dict[str, str] = field(default_factory=dict)  # "3" -> the third column's name
    usual_weight: str = "weight"
    weight_origin: str = ""  # of a column that is called weight only for want of a name
    row_labels: str | None = None  # a column of numbers that may only label or time the rows
    separator: str = ""
    advice: str = ""  # added to a refusal that wrongly guessed ends would explain
    settings: dict[str, str] = field(default_factory=dict)  # in a file that dynorc wrote

    def edge(self, row: int | np.intp) -> str:
        """A row's two ends, for a message."""
        return "edge " + "-".join(str(self.nodes[end])[:40] for end in self.pairs[row])

    def line(self, row: int | np.intp, wording: str = "line {}: ") -> str:
        """A row's place for a message, if it comes from a file."""
        return "" if self.lines is None else wording.format(self.lines[int(row)])


def number_nodes(
    sources: Iterable[Hashable], targets: Iterable[Hashable], declared: Iterable[Hashable] = ()
) -> tuple[tuple[Hashable, ...], Indices]:
    """The nodes in the order of their first mention, and the ends of each edge as positions."""
    numbers = count()
    position = defaultdict(numbers.__next__, zip(declared, numbers, strict=False))
    ends = chain.from_iterable(zip(sources, targets, strict=True))
    pairs = np.fromiter(map(position.__getitem__, ends), np.int32).reshape(-1, 2)
    return tuple(position), pairs


def number_many_nodes(sources: Column, targets: Column) -> tuple[tuple[Hashable, ...], Indices]:
    """`number_nodes` for long columns of integers or of a file's text, which repay the import."""
    import pandas as pd

    ends = np.empty((len(sources), 2), getattr(sources, "dtype", object))
    ends[:, 0], ends[:, 1] = sources, targets
    positions, nodes = pd.factorize(ends.ravel())
    return tuple(nodes.tolist()), positions.astype(np.int32).reshape(-1, 2)


def folded(name: str) -> str:
    """A column's name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", name.casefold())


def called_weight(names: Iterable[Any], word: str = "weight") -> str | None:
    """The column with this name, in any letter case, or else with its plural."""
    for title in (word, f"{word}s"):
        matches = [name for name in names if isinstance(name, str) and folded(name) == title]
        if len(matches) > 1:
            raise DynorcError(
                f"the columns {listed(matches)} look alike: give one to {option('weight')}"
            )
        if matches:
            return matches[0]
    return None
