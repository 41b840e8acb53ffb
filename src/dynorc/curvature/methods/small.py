"""Exact curvature of a graph of a few dozen nodes, in one compiled call on full matrices.

On such a graph the general method spends nearly all its time setting up, in Python. The diffusion
here never subtracts, so each mass is accurate relative to itself, as in `PositiveDiffusion`.
"""

from functools import lru_cache

import numpy as np

from dynorc.accelerate import kernel, leaf
from dynorc.curvature.methods.exact import ACCURACY
from dynorc.diffusion.series import Series
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices, Network
from dynorc.transport.dense import Room, new_room, ship

_MOST_SECONDS = 0.04  # by the model below; from there on the general method is faster
_WIDEST_RANGE = 1e4  # of the similarities or the lengths: beyond, the gap and W1 lose digits


def solve_small(
    network: Network, pairs: Indices, times: Floats
) -> tuple[Floats, Floats, float] | None:
    """Curvatures, error bounds and the spectral gap; None where the general method is better."""
    size, edges, listed = len(network.nodes), len(network.edges), tuple(times.tolist())
    diffusion = 3e-10 * size * ((max(listed) + 40) * (2 * edges + size * len(times)) + size**2)
    if diffusion + 4e-9 * size**2 * len(times) * len(pairs) > _MOST_SECONDS:
        return None
    similarity = network.similarity / network.similarity.max()
    length = network.length / network.length.max()
    if min(similarity.min(), length.min()) * _WIDEST_RANGE < 1:
        return None
    squares = np.zeros((4 + len(times), size, size))
    kappa, error = np.empty((2, len(times), len(pairs)))
    graph = np.ascontiguousarray(network.edges), similarity, length
    problem = np.ascontiguousarray(pairs), _poisson_weights(listed), new_room(size)
    pieces = _solve(*graph, *problem, squares, np.zeros((2, size)), kappa, error)
    if not error.max() <= ACCURACY:
        return None
    return kappa, error, 1 - float(np.linalg.eigvalsh(squares[1])[-1 - pieces])


@lru_cache(maxsize=1)
def _poisson_weights(times: tuple[float, ...]) -> Floats:
    """Times x powers of the walk. The weights left out add up to less than a rounding error."""
    ascending, row = np.unique(times, return_inverse=True)
    return Series.in_powers(ascending, ROUNDOFF / 2).weights[row]


@leaf
def _shortest_paths(edges: Indices, length: Floats, table: Floats) -> None:
    """By Floyd and Warshall's algorithm."""
    size = len(table)
    for one in range(size):
        for other in range(size):
            table[one, other] = 0.0 if one == other else np.inf
    for k in range(len(edges)):
        table[edges[k, 0], edges[k, 1]] = table[edges[k, 1], edges[k, 0]] = length[k]
    for via in range(size):
        for one in range(size):
            row, onward, first = table[one], table[via], table[one, via]
            for other in range(size if first < np.inf and one != via else 0):
                row[other] = min(row[other], first + onward[other])


@leaf
def _diffuse(
    edges: Indices, similarity: Floats, degree: Floats, weights: Floats, squares: Floats
) -> None:
    """Add each time's measures to `squares[2:]`. The first two hold the powers of the walk."""
    size, measures = len(degree), squares[2:].reshape(len(weights), len(degree) ** 2)
    for node in range(size):
        squares[0, node, node] = 1.0
    for term in range(weights.shape[1]):
        power, following = squares[term % 2], squares[1 - term % 2]
        for k in range(2 * len(edges)):
            tail, head = edges[k // 2, k % 2], edges[k // 2, 1 - k % 2]
            row, source, share = following[tail], power[head], similarity[k // 2] / degree[tail]
            for node in range(size):
                row[node] += share * source[node]
        flat = power.reshape(size * size)
        for time in range(len(weights)):
            total, weight = measures[time], weights[time, term]
            for cell in range(len(flat)):
                total[cell] += weight * flat[cell]
        for cell in range(len(flat)):
            flat[cell] = 0.0


@leaf
def _largest_components(
    edges: Indices, similarity: Floats, degree: Floats, table: Floats, walk: Floats, sizes: Floats
) -> int:
    """Write the symmetric form of the walk on the largest components, and count them."""
    largest = members = 0.0
    for node in range(len(table)):
        sizes[node] = 0.0
        for other in range(len(table)):
            sizes[node] += table[node, other] < np.inf
        members = 1.0 if sizes[node] > largest else members + (sizes[node] == largest)
        largest = max(largest, sizes[node])
    for k in range(len(edges)):
        tail, head = edges[k, 0], edges[k, 1]
        if sizes[tail] == largest:
            walk[tail, head] = walk[head, tail] = (
                similarity[k] / (degree[tail] * degree[head]) ** 0.5
            )
    return int(members / largest)


@kernel
def _solve(
    edges: Indices,
    similarity: Floats,
    length: Floats,
    pairs: Indices,
    weights: Floats,
    room: Room,
    squares: Floats,
    rows: Floats,
    kappa: Floats,
    error: Floats,
) -> int:
    """Leaves the symmetric walk on the largest components in `squares[1]`, and counts them."""
    table, measures, degree, supply, size = squares[0], squares[4:], rows[0], rows[1], rows.shape[1]
    for k in range(2 * len(edges)):
        degree[edges[k // 2, k % 2]] += similarity[k // 2]
    _shortest_paths(edges, length, table)
    _diffuse(edges, similarity, degree, weights, squares[2:])
    # Each of the two measures misplaces at most this much mass.
    misplaced = (weights.shape[1] + 1) * (2 * size + 12) * ROUNDOFF
    for k in range(len(pairs)):
        source, target, radius = pairs[k, 0], pairs[k, 1], 0.0
        for node in range(size):
            radius = max(radius, table[target, node] if table[target, node] < np.inf else 0.0)
        apart = table[source, target]
        for time in range(len(weights)):
            for node in range(size):
                supply[node] = measures[time, source, node] - measures[time, target, node]
            cost, bound = ship(table, supply, radius, room) if apart < np.inf else (0.0, np.inf)
            kappa[time, k] = 1 - cost / apart
            error[time, k] = (bound + 2 * misplaced * radius) / apart + 4 * ROUNDOFF
    return _largest_components(edges, similarity, degree, table, squares[1], supply)
