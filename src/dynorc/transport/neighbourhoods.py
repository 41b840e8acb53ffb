"""Transport between the lazy walks from a pair of nodes, which reach only their neighbours.

Once the mass that the two walks share is removed, this is a small transportation problem. Its
costs come from a table of all distances, or, across an edge of an unweighted graph, from the
neighbourhoods themselves.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32, uint64

from dynorc.accelerate import inline, kernel, leaf
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag
from dynorc.transport.flow_graph import Unsigned
from dynorc.transport.transportation import Basis, solve_transportation
from dynorc.transport.walk_graph import WalkGraph

MOST_NODES = 2000  # in the two neighbourhoods together
_LONGEST = 1e300  # beyond this cost the potentials could overflow


class Workspace(NamedTuple):
    """Scratch space, left clean after each use so that no pair pays for the graph's size."""

    supply: Floats  # of each node of the graph
    masks: Any  # for each node: the columns that it is, and those that it touches, as bits
    members: Unsigned  # the problem's columns and then its rows, as nodes of the graph
    mass: Floats
    costs: Floats
    basis: Basis

    @classmethod
    def empty(cls, size: int) -> "Workspace":
        most = min(MOST_NODES, size)
        members, mass, costs = np.zeros(most, uint32), np.zeros(most), np.empty(most**2 // 4)
        masks = np.zeros((size, 2), uint64)
        return cls(np.zeros(size), masks, members, mass, costs, Basis.empty(most))


@inline
def _add_walk(graph: WalkGraph, node: Any, laziness: float, sign: float, supply: Floats) -> None:
    moving = 0.0
    for arc in range(graph.first[node], graph.first[node + 1]):
        probability = graph.probability[uint32(arc)]
        supply[graph.neighbour[uint32(arc)]] += sign * (1 - laziness) * probability
        moving += probability
    supply[node] += sign * laziness if moving else sign


@inline
def _collect(graph: WalkGraph, pair: Indices, sign: float, space: Workspace, count: int) -> int:
    """Move the supplies of one sign into the problem. They are 0 afterwards."""
    for end in range(2):
        low, high = graph.first[pair[end]], graph.first[pair[end] + 1]
        for arc in range(low, high + 1):
            node = graph.neighbour[uint32(arc)] if arc < high else uint32(pair[end])
            if sign * space.supply[node] > 0:
                space.members[count], space.mass[count] = node, sign * space.supply[node]
                space.supply[node] = 0.0
                count += 1
    return count


@leaf
def _formulate(
    graph: WalkGraph, pair: Indices, laziness: float, space: Workspace
) -> tuple[int, int]:
    """List the columns, which are the side of higher degree, and the rows, the heaviest last."""
    first, members, mass = graph.first, space.members, space.mass
    _add_walk(graph, pair[0], laziness, 1.0, space.supply)
    _add_walk(graph, pair[1], laziness, -1.0, space.supply)
    fewer = first[pair[0] + 1] - first[pair[0]] < first[pair[1] + 1] - first[pair[1]]
    sign = -1.0 if fewer else 1.0  # long rows suit vector instructions
    columns = _collect(graph, pair, sign, space, 0)
    last = _collect(graph, pair, -sign, space, columns) - 1
    for row in range(columns, last):
        if mass[row] > mass[last]:
            members[row], members[last] = members[last], members[row]
            mass[row], mass[last] = mass[last], mass[row]
    return last + 1 - columns, columns


@leaf
def _count_hops(graph: WalkGraph, rows: int, columns: int, space: Workspace) -> None:
    """Costs across an edge of length 1: 1 if linked, 2 through a common neighbour, or else 3."""
    first, neighbour, masks = graph.first, graph.neighbour, space.masks
    for low in range(0, columns, 64):
        count = min(64, columns - low)
        for k in range(count):
            node, bit = space.members[low + k], uint64(1) << uint64(k)
            masks[node, 0] = bit
            for arc in range(first[node], first[node + 1]):
                masks[neighbour[uint32(arc)], 1] |= bit
        for row in range(rows):
            node, one = space.members[columns + row], uint64(1)
            linked = near = uint64(0)
            for arc in range(first[node], first[node + 1]):
                linked |= masks[neighbour[uint32(arc)], 0]
                near |= masks[neighbour[uint32(arc)], 1]
            near |= linked
            for k in range(count):
                saved = ((linked >> uint64(k)) & one) + ((near >> uint64(k)) & one)
                space.costs[uint64(row * columns + low + k)] = 3.0 - saved
        for k in range(count):
            node = space.members[low + k]
            masks[node, 0] = 0
            for arc in range(first[node], first[node + 1]):
                masks[neighbour[uint32(arc)], 1] = 0


@leaf
def _look_up(table: Floats, rows: int, columns: int, space: Workspace) -> float:
    """Costs from the table. Returns the largest."""
    largest = 0.0
    for row in range(rows):
        node = space.members[columns + row]
        for column in range(columns):
            cost = table[node, space.members[uint32(column)]]
            space.costs[uint64(row * columns + column)] = cost
            largest = cost if cost > largest else largest
    return largest


@kernel
def solve_neighbourhoods(
    graph: WalkGraph, table: Floats, laziness: float, pairs: Indices, space: Workspace, stop: Flag
) -> Floats:
    """Three rows: W1, a bound on its error for the supplies as rounded, and the pairs' distances.

    `table` may be empty if every length is 1. The error is infinite for a pair that is left out:
    one with too many neighbours or, without a table, one that is no edge.
    """
    first, answers = graph.first, np.ones((3, len(pairs)))
    for k in range(len(pairs)):
        pair, answers[1, k] = pairs[k], np.inf
        source, target = pair[0], pair[1]
        linked = False
        for arc in range(first[source], first[source + 1]):
            linked |= graph.neighbour[uint32(arc)] == target
        degrees = first[source + 1] - first[source] + first[target + 1] - first[target]
        if stop[0] or degrees + 2 > MOST_NODES or not (linked or len(table)):
            continue
        rows, columns = _formulate(graph, pair, laziness, space)
        largest, radius = 3.0, 2.0  # the radius is that of the problem's nodes around the target
        if len(table):
            largest, radius = _look_up(table, rows, columns, space), 0.0
            answers[2, k] = table[source, target]
            for member in range(rows + columns):
                radius = max(radius, table[target, space.members[member]])
        else:
            _count_hops(graph, rows, columns, space)
        if not largest < _LONGEST:
            continue
        cost = error = unshipped = 0.0
        if rows and columns:
            cost, error, unshipped = solve_transportation(
                space.costs, rows, columns, space.mass, largest, space.basis
            )
        else:
            for member in range(rows + columns):
                unshipped += space.mass[member]
        answers[0, k], answers[1, k] = cost, error + unshipped * radius
    return answers
