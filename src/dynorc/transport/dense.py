"""Transport of a supply over a small graph, from a table of all its distances."""

import numpy as np
from numpy import uint32, uint64

from dynorc.accelerate import leaf, shared
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats
from dynorc.transport.flow_graph import Unsigned, signed
from dynorc.transport.transportation import Basis, new_basis, solve_transportation

Room = tuple[Unsigned, Floats, Floats, Basis]  # a problem's nodes, masses, costs and basis


@shared
def new_room(size: int) -> Room:
    return np.empty(size, uint32), np.empty(size), np.empty(size * size // 4), new_basis(size)


@leaf
def ship(table: Floats, supply: Floats, radius: float, room: Room) -> tuple[float, float]:
    """W1 and a bound on its error. No supply lies beyond `radius` from the pair's second node."""
    members, mass, costs, basis = room
    count, columns, unshipped = signed(0), signed(0), 0.0
    for sign in (-1.0, 1.0):  # the demands are the columns, and the supplies the rows
        columns = count
        for node in range(len(supply)):
            if sign * supply[node] > 0:
                members[count], mass[count] = node, sign * supply[node]
                count += 1
            unshipped += abs(supply[node]) / 2
    for row in range(columns, count - 1):  # the heaviest row goes last
        if mass[row] > mass[count - 1]:
            members[row], members[count - 1] = members[count - 1], members[row]
            mass[row], mass[count - 1] = mass[count - 1], mass[row]
    for row in range(count - columns):
        distances = table[members[columns + row]]
        for column in range(columns):
            costs[uint64(row * columns + column)] = distances[members[uint64(column)]]
    cost = error = 0.0
    if 0 < columns < count and unshipped < np.inf:
        cost, error, unshipped = solve_transportation(
            costs, count - columns, columns, mass, 2.01 * radius, basis
        )
    return cost, error + unshipped * radius + 2 * (len(table) + 4) * ROUNDOFF * cost
