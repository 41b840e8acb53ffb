"""The optimal trees of transportation problems, kept to start the same pairs' next problems.

From one step of the Ricci flow to the next, masses and costs change a little, and a node may even
change sides. So a tree is kept as a list of cells, each named by two nodes of the graph.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32
from numpy.typing import NDArray

from dynorc.accelerate import inline
from dynorc.graph import Indices
from dynorc.transport.flow_graph import Unsigned, signed
from dynorc.transport.transportation import Basis

_MOST_CELLS = 128  # of a tree that is kept, lest a hub's edges take memory as its degree squared


class Trees(NamedTuple):
    """Cells x 2. Earlier cells are only read, so a pair that is solved twice has one answer."""

    earlier: Unsigned
    found: Unsigned
    spans: NDArray[np.int64]  # of each pair: where its cells start and end

    @classmethod
    def none(cls, pairs: int) -> "Trees":
        """Nothing is kept."""
        return cls(
            np.zeros((0, 2), uint32), np.zeros((0, 2), uint32), np.zeros((pairs, 2), np.int64)
        )

    @classmethod
    def empty(cls, edges: Indices) -> "Trees":
        """Room for every edge of a graph."""
        sizes = np.bincount(edges.ravel())[edges].sum(axis=1) - 1
        sizes[sizes > _MOST_CELLS] = 0
        ends = np.cumsum(sizes)
        earlier, found = np.zeros((2, ends[-1], 2), uint32)
        return cls(earlier, found, np.column_stack([ends - sizes, ends]))

    def following(self) -> "Trees":
        """For the next step."""
        return Trees(self.found, self.earlier, self.spans)


@inline
def recall(cells: Unsigned, members: Unsigned, columns: int, rank: Unsigned, out: Any) -> int:
    """Write the cells that the problem still has as (row, column), and count them.

    `members` lists its columns and then its rows. `rank` is scratch space for each node.
    """
    for member in range(len(members)):
        rank[members[member]] = member
    count, last = signed(0), uint32(len(members) - 1)
    for k in range(len(cells)):
        one, other = min(rank[cells[k, 0]], last), min(rank[cells[k, 1]], last)
        row, column = max(one, other), min(one, other)
        out[uint32(count), 0], out[uint32(count), 1] = row, column
        present = (members[one] == cells[k, 0]) & (members[other] == cells[k, 1])
        count += present & (column < columns) & (columns <= row) & (row < last)
    return count


@inline
def keep(basis: Basis, members: Unsigned, cells: Unsigned) -> None:
    """List the tree's cells, the deepest first. What is left names one node twice, and no cell."""
    nodes, depth, ends = len(members), basis.depth, basis.queue
    for height in range(nodes + 1):  # a counting sort
        ends[height] = 0
    for node in range(nodes - 1):
        ends[uint32(nodes - depth[node])] += 1
    for height in range(nodes):
        ends[height + 1] += ends[height]
    for node in range(nodes - 1):
        ends[uint32(nodes - depth[node])] -= 1
        place = ends[uint32(nodes - depth[node])]
        cells[place, 0], cells[place, 1] = members[node], members[basis.parent[node]]
    for k in range(nodes - 1, len(cells)):
        cells[k, 0] = cells[k, 1] = 0
