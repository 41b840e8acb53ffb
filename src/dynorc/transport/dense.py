"""Transport on a small graph in which most nodes are linked, from a table of all its distances.

With so many arcs, each pivot of the network simplex is slow. The transportation simplex reads its
costs with vector instructions and is several times faster, unless there are many times to share a
tree: it starts afresh at each.
"""

from functools import partial

import numpy as np
from numpy import uint32, uint64
from scipy import sparse

from dynorc.accelerate import kernel, leaf, shared
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag, new_flag
from dynorc.transport.distances import all_distances
from dynorc.transport.flow_graph import Unsigned, signed
from dynorc.transport.transportation import Basis, new_basis, solve_transportation
from dynorc.transport.walk_graph import WalkGraph
from dynorc.transport.warm_start import work_in_cold_starts

_MOST_NODES, _LEAST_DEGREE = 2000, 64
_WIDEST_LENGTHS = 1e4  # the transportation simplex's error is in proportion to the largest cost
Room = tuple[Unsigned, Floats, Floats, Basis]  # a problem's nodes, masses, costs and basis


def table_if_faster(
    lengths: sparse.csr_array, pairs: int, times: Floats, threads: int
) -> Floats | None:
    """All the distances, if this way is expected to be the faster one. The least length is 1."""
    size = lengths.shape[0]
    gain = 10 * (lengths.nnz / size**2) ** 2  # at one time, as measured on graphs of 300 nodes
    if (
        lengths.nnz < _LEAST_DEGREE * size
        or size > min(_MOST_NODES, pairs)
        or not 1 < lengths.data.max() <= _WIDEST_LENGTHS  # ties make the network simplex fast
        or gain * work_in_cold_starts(times) < len(times)
    ):
        return None
    table = all_distances(WalkGraph.on(lengths, lengths.data, 1 / lengths.data), threads)
    # Compile here, where Ctrl-C is heard.
    solve_by_table(table, np.zeros((0, 2), np.int32), np.zeros((1, 1, size)), times, new_flag())
    return table


def solve_by_table(
    table: Floats, pairs: Indices, supplies: Floats, _tolerances: Floats, stop: Flag
) -> tuple[Floats, Floats, Floats]:
    """What a `PairSolver` returns, but always to rounding."""
    out = np.zeros((2, len(supplies), len(pairs)))
    distances, radii = table[pairs[:, 0], pairs[:, 1]], table[pairs[:, 1]].max(axis=1)
    _solve(table, radii, supplies, new_room(len(table)), stop, out)
    return out[0] / distances, out[1] / distances, distances


@shared
def new_room(size: int) -> Room:
    return np.empty(size, uint32), np.empty(size), np.empty(size * size // 4), new_basis(size)


@partial(kernel, _nrt=False)
def _solve(
    table: Floats, radii: Floats, supplies: Floats, room: Room, stop: Flag, out: Floats
) -> None:
    for k in range(len(radii)):
        for time in range(len(supplies)):
            if stop[0]:
                return
            out[0, time, k], out[1, time, k] = ship(table, supplies[time, k], radii[k], room)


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
