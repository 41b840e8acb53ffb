"""The transportation simplex (Dantzig 1951), for small problems with a full matrix of costs.

Every row may ship to every column. A basis is a spanning tree of cells, with potentials that add
up to the cost on each of them. Pricing is by blocks of rows, and the leaving cell is chosen by
Cunningham's rule against cycling (Math. Program. 11, 105, 1976). On the few dozen nodes around an
edge this is several times faster than the network simplex, whose start alone searches the graph.

The columns are numbered first and then the rows. The last row is the root, and should be heavy.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32, uint64

from dynorc.accelerate import inline, leaf, shared
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats
from dynorc.transport.flow_graph import Unsigned, signed

_OPTIMALITY = 2.0**-44  # of the largest cost: a reduced cost above minus this counts as zero
_PLACE = uint64(2**22 - 1)  # so a problem has at most four million rows and columns
_MOST_PIVOTS = 100  # per node; about 1 is usual
_BLOCK = 4  # rows priced for each pivot, in a square problem


class Basis(NamedTuple):
    """A spanning tree, and scratch space. A node stands for the cell it shares with its parent."""

    parent: Unsigned
    depth: Unsigned
    after: Unsigned  # siblings form a ring, which starts at the entry `nodes` + their parent
    before: Unsigned
    queue: Unsigned
    flow: Floats
    cost: Floats
    potential: Floats
    left: Floats
    zeros: Floats
    cells: Unsigned  # (row, column), for the start to try first


@shared
def new_basis(nodes: int) -> Basis:
    parent, depth, after, before, queue = np.zeros((5, 2 * nodes), uint32)
    flow, cost, potential, left, zeros = np.zeros((5, nodes))
    cells = np.zeros((nodes, 2), uint32)
    return Basis(parent, depth, after, before, queue, flow, cost, potential, left, zeros, cells)


@inline
def _most_negative(
    costs: Floats, start: int, count: int, potential: Floats, offset: float
) -> tuple[float, Any]:
    """The least of costs - potential - offset and its place, if any is negative.

    Read as unsigned integers, negative doubles exceed all others and grow with their size. Their
    maximum, with the place in its last bits, takes vector instructions where a minimum would not.
    """
    best = uint64(0)
    for k in range(count):
        reduced = costs[uint64(start + k)] - potential[uint64(k)] - offset
        best = max(best, np.float64(reduced).view(uint64) & ~_PLACE | uint64(k))
    return uint64(best).view(np.float64), np.int64(best & _PLACE)


@inline
def _attach(basis: Basis, nodes: int, node: Any, parent: Any, flow: float, cost: float) -> None:
    ring = uint32(nodes + parent)
    basis.parent[node], basis.flow[node], basis.cost[node] = parent, flow, cost
    basis.after[node], basis.before[node] = basis.after[ring], ring
    basis.before[basis.after[ring]] = node
    basis.after[ring] = node


@inline
def _label_below(basis: Basis, nodes: int, top: Any) -> None:
    """Set the depths and potentials of the nodes below `top`, from its own."""
    basis.queue[0], done, count = top, 0, 1
    while done < count:
        parent = basis.queue[uint32(done)]
        node = basis.after[uint32(nodes + parent)]
        done += 1
        while node < nodes:
            basis.depth[node] = basis.depth[parent] + 1
            basis.potential[node] = basis.cost[node] - basis.potential[parent]
            basis.queue[uint32(count)] = node
            count += basis.after[uint32(nodes + node)] < nodes  # leaves need no visit
            node = basis.after[node]


@inline
def _ship(basis: Basis, nodes: int, row: Any, column: Any, cost: float, last_column: bool) -> bool:
    """Ship all that a cell can take. That closes its row, if this returns True, or its column."""
    left = basis.left
    closes_row = (left[column] > left[row]) | last_column
    closed, other = (row, column) if closes_row else (column, row)
    _attach(basis, nodes, closed, other, left[closed], cost)
    left[other] = max(left[other] - left[closed], 0.0)
    basis.potential[closed] = -np.inf  # so a column is never the cheapest again
    return closes_row


@inline
def _start(
    costs: Floats, rows: int, columns: int, mass: Floats, largest: float, basis: Basis, cells: Any
) -> None:
    """The given cells in turn, then the matrix-minimum rule. The root ships whatever is left."""
    left, potential, nodes = basis.left, basis.potential, rows + columns
    for node in range(nodes):
        left[node], potential[node] = mass[node], 0.0
        basis.after[nodes + node] = basis.before[nodes + node] = nodes + node
    root, open_columns, open_rows = nodes - 1, columns, rows - 1
    for k in range(len(cells)):
        row, column = cells[k, 0], cells[k, 1]
        if potential[row] + potential[column] > -np.inf:
            cost = costs[uint64((signed(row) - columns) * columns + column)]
            closes_row = _ship(basis, nodes, row, column, cost, open_columns == 1)
            open_rows, open_columns = open_rows - closes_row, open_columns - (not closes_row)
    if open_rows:
        _matrix_minimum(costs, rows, columns, mass, largest, basis, open_rows, open_columns)
    for column in range(columns):
        if potential[column] > -np.inf:
            _attach(basis, nodes, column, root, left[column], costs[(rows - 1) * columns + column])
    basis.depth[root], potential[root] = 0, 0.0
    _label_below(basis, nodes, uint32(root))


@inline
def _matrix_minimum(
    costs: Floats,
    rows: int,
    columns: int,
    mass: Floats,
    largest: float,
    basis: Basis,
    open_rows: int,
    open_columns: int,
) -> None:
    """Ship through the best open cell until every row but the root is closed.

    A cell is ranked by its cost less its column's mean, and less its row's cost to the heaviest
    column, which the row can always fall back on. Each row keeps its best `choice` of column, and
    a `score` that is shifted to be negative.
    """
    potential, nodes = basis.potential, rows + columns
    heaviest, score, choice = signed(0), basis.potential[columns:], basis.depth
    for column in range(columns):
        heaviest = column if mass[column] > mass[heaviest] else heaviest
    total = 0.0
    for node in range(columns, nodes - 1):
        total += mass[node]
    for row in range(rows - 1):
        share = mass[columns + row] / total
        for column in range(columns):
            potential[uint64(column)] += share * costs[uint64(row * columns + column)]
    for row in range(rows - 1):
        if score[row] == -np.inf:
            score[row] = np.inf
            continue
        offset = costs[row * columns + heaviest] + 2 * largest
        score[row], choice[row] = _most_negative(costs, row * columns, columns, potential, offset)
    while open_rows:
        row = _most_negative(score, signed(0), rows - 1, basis.zeros, 0.0)[1]
        column, start = signed(choice[row]), row * columns
        if potential[column] > -np.inf:
            if _ship(basis, nodes, columns + row, column, costs[start + column], open_columns == 1):
                score[row], open_rows = np.inf, open_rows - 1
                continue
            open_columns -= 1
        offset = costs[start + heaviest] + 2 * largest
        score[row], choice[row] = _most_negative(costs, start, columns, potential, offset)


@inline
def _pivot(basis: Basis, nodes: int, columns: int, row: int, column: int, cost: float) -> None:
    """Ship as much as possible through a new cell, and drop the one that this empties."""
    parent, depth, flow = basis.parent, basis.depth, basis.flow
    shipped, leaving = np.inf, uint32(0)
    one, other = uint32(row), uint32(column)
    while one != other:
        if depth[one] > depth[other]:
            if (one >= columns) & (flow[one] < shipped):
                shipped, leaving = flow[one], one
            one = parent[one]
        else:
            if (other < columns) & (flow[other] <= shipped):
                shipped, leaving = flow[other], other
            other = parent[other]
    for node in (uint32(row), uint32(column)):
        change = -shipped
        while node != one:
            flow[node] += change
            node, change = parent[node], -change

    # Turn the path from the new cell to the old one round.
    top = uint32(column if leaving < columns else row)
    above = uint32(row if leaving < columns else column)
    depth[top], basis.potential[top] = depth[above] + 1, cost - basis.potential[above]
    node = top
    while above != leaving:
        following, old_flow, old_cost = parent[node], flow[node], basis.cost[node]
        basis.after[basis.before[node]] = basis.after[node]
        basis.before[basis.after[node]] = basis.before[node]
        _attach(basis, nodes, node, above, shipped, cost)
        node, above, shipped, cost = following, node, old_flow, old_cost
    _label_below(basis, nodes, top)


@leaf
def solve_transportation(
    costs: Floats,
    rows: int,
    columns: int,
    mass: Floats,
    largest: float,
    basis: Basis,
    tried: int = 0,
) -> tuple[float, float, float]:
    """The least cost, a bound on its error, and a bound on the mass that rounding left unshipped.

    `costs` lists the rows one after another, and none exceeds `largest`. `mass` is positive, and
    lists the columns first. Should the pivots run out, the error is infinite.

    The start ships through the first `tried` of the basis's `cells`, none of which may be the
    root's. Listed from the leaves up, the cells of a tree that is still feasible give that tree.
    """
    _start(costs, rows, columns, mass, largest, basis, basis.cells[:tried])
    nodes, potential, threshold = rows + columns, basis.potential, _OPTIMALITY * largest
    block = max(1, _BLOCK * nodes // (2 * columns))
    row = priced = pivots = signed(0)  # for a literal, numba would compile each callee twice
    while priced < rows:  # rows seen since the last pivot
        best, best_row, best_column = -threshold, signed(-1), signed(0)
        for _ in range(block):
            offset = potential[uint32(columns + row)]
            reduced, column = _most_negative(costs, row * columns, columns, potential, offset)
            if reduced < best:
                best, best_row, best_column = reduced, row, column
            row = row + 1 if row + 1 < rows else 0
        priced += block
        if best_row >= 0:
            cost = costs[best_row * columns + best_column]
            _pivot(basis, nodes, columns, columns + best_row, best_column, cost)
            priced, pivots = 0, pivots + 1
            if pivots > _MOST_PIVOTS * nodes:
                return 0.0, np.inf, 0.0

    total = shipped = highest = unshipped = 0.0
    for node in range(nodes):
        basis.left[node] = mass[node]
    for node in range(nodes - 1):
        total += basis.flow[node] * basis.cost[node]
        shipped += basis.flow[node]
        highest = max(highest, abs(potential[node]))
        basis.left[node] -= basis.flow[node]
        basis.left[basis.parent[node]] -= basis.flow[node]
    for node in range(nodes):
        unshipped += abs(basis.left[node])
    error = shipped * (threshold + 8 * ROUNDOFF * (highest + largest)) + nodes * ROUNDOFF * total
    return total, error, unshipped + 4 * nodes * ROUNDOFF * shipped
