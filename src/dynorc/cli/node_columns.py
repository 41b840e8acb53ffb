"""Which columns of a table of nodes hold their names, their labels and their positions."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import permutations

from dynorc.errors import DynorcError
from dynorc.graph.table import folded, plain_name
from dynorc.io.guess.columns import ENOUGH_ROWS, holds_numbers, is_index, kind
from dynorc.io.guess.titles import find_column
from dynorc.io.numbers import BLANKS
from dynorc.messages import listed, option, shown

_OUR_PARTITION = re.compile(r"(scale|communities)_\d+")
# The titles of x and y, with the surest first. Places are often listed with the latitude first.
_AXES = [
    r"x y",
    r"(\w*)(?:lon|lng|long|longitude)(\w*) \1(?:lat|latitude)\2",
    r"(\w*)east(\w*) \1north\2",
    r"(\w*)x(\w*) \1y\2",
    r"(|\w*[^\W\d])0 (?:\1)1",
    r"(|\w*[^\W\d])1 (?:\1)2",
]
_MOST_COLUMNS = 200


@dataclass
class NodeTable:
    titles: list[str]  # "" where a column has none
    columns: list[Sequence[str]]
    lines: list[int]
    separator: str

    @property
    def keys(self) -> list[str]:
        return [*map(folded, self.titles)]

    def names(self, columns: Sequence[int]) -> list[str]:
        return [self.titles[at] or f"column {at + 1}" for at in columns]


def node_column(table: NodeTable, known: Container[str], n_values: int) -> int:
    """The one titled node, or else the one that names the most nodes."""
    if "node" in table.keys:
        return table.keys.index("node")
    distinct = [set(column) for column in table.columns]
    counts = [sum(plain_name(cell) in known for cell in cells) for cells in distinct]
    rivals = sum(len(cells) == len(table.lines) for cells in distinct[1:])
    if rivals and len(counts) > n_values + 1 and is_index(table.titles[0], table.columns[0]):
        counts[0] //= 2  # the numbers of the rows may match numbered nodes by chance
    elif counts[0]:
        counts[0] += 1  # numbers that count from 1, for nodes that count from 0, miss one
    return counts.index(max(counts))


def label_column(table: NodeTable, node: int, asked: str | None) -> int:
    """The one asked for, or else the first, if it is a grouping and no other can be."""
    if asked is not None:
        at = find_column(asked, "label_column", table.names(range(len(table.titles))), True)
        if at == node:
            raise DynorcError(f"{option('label_column')} {shown(asked)} holds the nodes' names")
        return at
    others = [at for at in range(len(table.titles)) if at != node]
    if table.titles[node] == "node" and _OUR_PARTITION.fullmatch(table.titles[others[0]]):
        return others[0]  # communities.csv, whose first partition is its best
    cells = {at: [x for x in table.columns[at] if x not in BLANKS] for at in others}
    varied = [at for at in others if len(set(cells[at])) > 1] or others[-1:]
    if varied[0] == 0 and varied[1:] and is_index(table.titles[0], table.columns[0]):
        del varied[0]
    first = next((at for at in varied if table.keys[at] == "label"), varied[0])
    # Gephi calls the name that it shows for a node its label.
    titled, groups = table.keys[first] == "label", [at for at in varied if _may_group(cells[at])]
    if groups == [first] or (titled and _repeats(cells[first])):
        return first
    as_documented = titled and table.keys[node] == "node"
    if varied == [first] and (as_documented or len(set(cells[first])) < ENOUGH_ROWS):
        return first
    raise DynorcError(
        f"cannot tell which column holds the groups: choose among "
        f"{listed(table.names(varied), 100)} with {option('label_column')}"
    )


def position_columns(table: NodeTable, node: int) -> list[int]:
    """Those titled as two axes are, or else the only two that hold numbers."""
    keys = table.keys[:_MOST_COLUMNS]
    others = [at for at in range(len(keys)) if at != node]
    for axes in map(re.compile, _AXES):
        pairs = [
            [x, y] for x, y in permutations(others, 2) if axes.fullmatch(f"{keys[x]} {keys[y]}")
        ]
        if len(pairs) == 1:
            return pairs[0]
    if len(others) == 2:
        return others
    numeric = [at for at in others if holds_numbers(table.columns[at])]
    if len(numeric) > 2 and numeric[0] == 0 and is_index(table.titles[0], table.columns[0]):
        del numeric[0]
    if len(numeric) == 2 or (len(numeric) == 3 and not any(keys)):  # x, y and z
        return numeric[:2]
    raise DynorcError(
        f"cannot tell the two coordinates among {listed(table.names(others), 100)}: "
        "give them the titles x and y"
    )


def _may_group(cells: Sequence[str]) -> bool:
    """Neither names, of which a few may be shared, nor measurements."""
    return len(set(cells)) < 0.9 * len(cells) and (_repeats(cells) or kind(cells) != "fraction")


def _repeats(cells: Sequence[str]) -> bool:
    return len(set(cells)) <= len(cells) / 2
