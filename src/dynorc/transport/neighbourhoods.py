"""Transport between the lazy walks from a pair of nodes, which reach only their neighbours.

Once the mass that the two walks share is removed, this is a small transportation problem. Its
costs come from shortest paths found beforehand, or, across an edge of an unweighted graph, from the
neighbourhoods themselves.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32, uint64

from dynorc.accelerate import inline, kernel, leaf
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag
from dynorc.transport.flow_graph import Unsigned, signed
from dynorc.transport.recall import Trees, keep, recall
from dynorc.transport.transportation import Basis, new_basis, solve_transportation
from dynorc.transport.walk_graph import WalkGraph

MOST_COSTS = 2**22  # in one problem
_HUB_COLUMNS = 16  # for each row, from which like columns are merged
_ALIKE = 2.0**-46  # of the largest cost
_LONGEST = 1e300  # beyond this cost the potentials could overflow


class Workspace(NamedTuple):
    """Scratch space, left clean after each use so that no pair pays for the graph's size."""

    supply: Floats  # of each node of the graph
    masks: Any  # for each node: the rows that it is, and those that it touches, as bits
    places: Any  # for each node: where its row, and its column, stand among the distances
    rank: Unsigned  # for each node: its place among the members, if it is one
    members: Unsigned  # the problem's columns and then its rows, as nodes of the graph
    mass: Floats
    costs: Floats
    basis: Basis

    @classmethod
    def empty(cls, graph: WalkGraph) -> "Workspace":
        side = int(np.diff(graph.first).max()) + 1
        members, mass = np.zeros(2 * side, uint32), np.zeros(2 * side)
        masks, costs = np.zeros((graph.size, 2), uint64), np.empty(min(side**2, MOST_COSTS))
        places, rank = np.zeros((graph.size, 2), uint64), np.zeros(graph.size, uint32)
        supply, basis = np.zeros(graph.size), new_basis(2 * side)
        return cls(supply, masks, places, rank, members, mass, costs, basis)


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
    graph: WalkGraph, pair: Indices, laziness: float, wide: int, space: Workspace
) -> tuple[int, int]:
    """List the columns, which lie around the pair's end `wide`, and the rows, the heaviest last."""
    members, mass = space.members, space.mass
    _add_walk(graph, pair[0], laziness, 1.0, space.supply)
    _add_walk(graph, pair[1], laziness, -1.0, space.supply)
    sign = -1.0 if wide else 1.0
    columns = _collect(graph, pair, sign, space, signed(0))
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
    for low in range(0, rows, 64):
        count = min(64, rows - low)
        for k in range(count):
            node, bit = space.members[columns + low + k], uint64(1) << uint64(k)
            masks[node, 0] = bit
            for arc in range(first[node], first[node + 1]):
                masks[neighbour[uint32(arc)], 1] |= bit
        for column in range(columns):
            node, one = space.members[column], uint64(1)
            linked = near = uint64(0)
            for arc in range(first[node], first[node + 1]):
                linked |= masks[neighbour[uint32(arc)], 0]
                near |= masks[neighbour[uint32(arc)], 1]
            near |= linked
            for k in range(count):
                saved = ((linked >> uint64(k)) & one) + ((near >> uint64(k)) & one)
                space.costs[uint64((low + k) * columns + column)] = 3.0 - saved
        for k in range(count):
            node = space.members[columns + low + k]
            masks[node, 0] = 0
            for arc in range(first[node], first[node + 1]):
                masks[neighbour[uint32(arc)], 1] = 0


@leaf
def _place(graph: WalkGraph, pair: Any, places: Any) -> None:
    """A distance from the first end's neighbourhood to the second's is at the sum of two places."""
    first, start = graph.first, pair[2]
    width = len(places) if start < 0 else signed(first[pair[1] + 1] - first[pair[1]]) + 1
    for end in range(2):
        low, high = signed(first[pair[end]]), signed(first[pair[end] + 1])
        for arc in range(low, high + 1):
            node = graph.neighbour[uint32(arc)] if arc < high else uint32(pair[end])
            index = signed(node) if start < 0 else arc - low
            places[node, end] = index if end else max(start, 0) + index * width


@leaf
def _look_up(
    distances: Floats, pair: Any, wide: int, rows: int, columns: int, space: Workspace
) -> tuple[float, float]:
    """Costs from the distances. Returns the largest, and how far a member is from the other end."""
    places, members = space.places, space.members
    largest = farthest = 0.0
    for row in range(rows):
        place = places[members[columns + row], 1 - wide]
        farthest = max(farthest, distances[place + places[pair[wide], wide]])
        for column in range(columns):
            cost = distances[place + places[members[uint32(column)], uint32(wide)]]
            space.costs[uint64(row * columns + column)] = cost
            largest = cost if cost > largest else largest
    for column in range(columns):
        place = places[members[column], wide]
        farthest = max(farthest, distances[place + places[pair[1 - wide], 1 - wide]])
    return largest, farthest


@leaf
def _merge_columns(rows: int, columns: int, largest: float, space: Workspace) -> tuple[int, float]:
    """Merge each run of columns whose costs differ by a constant, as those behind a hub do.

    Returns the number left, and the cost that those constants add to any plan.
    """
    costs, mass, firsts = space.costs, space.mass, space.basis.queue
    firsts[0], kept, forced = 0, signed(1), 0.0
    for column in range(1, columns):
        first = signed(firsts[kept - 1])
        constant, alike = costs[column] - costs[first], True
        for start in range(columns, rows * columns, columns):
            excess = costs[uint64(start + column)] - costs[uint64(start + first)] - constant
            alike &= abs(excess) <= _ALIKE * largest
        if alike:
            forced += constant * mass[column]
            mass[kept - 1] += mass[column]
        else:
            firsts[kept], mass[kept] = column, mass[column]
            kept += 1
    for row in range(rows):
        mass[kept + row] = mass[columns + row]
        for column in range(kept):
            costs[row * kept + column] = costs[row * columns + firsts[column]]
    return kept, forced


@kernel
def solve_neighbourhoods(
    graph: WalkGraph,
    distances: Floats,
    laziness: float,
    pairs: Any,
    trees: Trees,
    space: Workspace,
    stop: Flag,
) -> Floats:
    """Three rows: W1, a bound on its error for the supplies as rounded, and the pairs' distances.

    A third column of `pairs` says where each one's block of `distances` starts, or is -1 if they
    are the whole table. They may be empty if every length is 1. Two more columns hold the pair's
    span in `trees`. The error is infinite for a pair that is left out: one between two hubs or,
    without distances, one that is no edge.
    """
    first, basis, answers = graph.first, space.basis, np.ones((3, len(pairs)))
    for k in range(len(pairs)):
        pair, answers[1, k] = pairs[k], np.inf
        source, target = pair[0], pair[1]
        linked = False
        for arc in range(first[source], first[source + 1]):
            linked |= graph.neighbour[uint32(arc)] == target
        cells = (first[source + 1] - first[source] + 1.0) * (first[target + 1] - first[target] + 1)
        if stop[0] or cells > MOST_COSTS or not (linked or len(distances)):
            continue
        # Long rows suit vector instructions, so the end of higher degree gives the columns.
        wide = signed(first[source + 1] - first[source] < first[target + 1] - first[target])
        rows, columns = _formulate(graph, pair, laziness, wide, space)
        largest, radius = 3.0, 2.0  # the radius is that of the problem's nodes around the target
        if len(distances):
            _place(graph, pair, space.places)
            largest, farthest = _look_up(distances, pair, wide, rows, columns, space)
            answers[2, k] = distances[space.places[source, 0] + space.places[target, 1]]
            radius = answers[2, k] + farthest
        else:
            _count_hops(graph, rows, columns, space)
        if not largest < _LONGEST:
            continue
        cost = error = unshipped = forced = merging = 0.0
        members, low, high = space.members[: rows + columns], pair[3], pair[4]
        if 0 < _HUB_COLUMNS * rows < columns:
            high = low  # merged columns are no nodes of the graph
            merging = (_ALIKE + 4 * (columns + 1) * ROUNDOFF) * largest
            columns, forced = _merge_columns(rows, columns, largest, space)
        if rows and columns:
            tried = signed(0)
            if low < high:
                tried = recall(trees.earlier[low:high], members, columns, space.rank, basis.cells)
            cost, error, unshipped = solve_transportation(
                space.costs, rows, columns, space.mass, largest, basis, tried
            )
            if low < high:
                keep(basis, members, trees.found[low:high])
        else:
            for member in range(rows + columns):
                unshipped += space.mass[member]
        answers[0, k], answers[1, k] = cost + forced, error + merging + unshipped * radius
    return answers
