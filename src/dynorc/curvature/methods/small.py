"""Exact curvature of graphs of a few dozen nodes, several in one compiled call, on full matrices.

On such a graph the general method spends nearly all its time setting up, in Python. The diffusion
here never subtracts, so each mass is accurate relative to itself, as in `PositiveDiffusion`.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from numpy import uint32, uint64

from dynorc.accelerate import kernel, leaf, subroutine
from dynorc.curvature.methods.contract import Request
from dynorc.diffusion.series import Series
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices
from dynorc.transport.flow_graph import signed
from dynorc.transport.transportation import new_basis, solve_transportation

_MOST_SECONDS = 0.04  # by the model below; from there on the general method is faster
_WIDEST_RANGE = 1e4  # of the similarities or the lengths: beyond, the gap and W1 lose digits


def is_small(request: Request) -> bool:
    network, times, size = request.network, request.times, len(request.network.nodes)
    per_term = size * (2 * len(network.edges) + size * len(times)) + 1000
    diffusion = 3e-10 * ((float(times[-1]) + 40) * per_term + size**3)
    seconds = diffusion + 4e-9 * size**2 * len(times) * len(request.pairs)
    return network.direction is None and seconds <= _MOST_SECONDS


def solve_small(requests: list[Request], times: Floats) -> Iterator[tuple[Floats, Floats, float]]:
    """Each graph's curvatures, error bounds and spectral gap. A bound may be infinite.

    One call for them all leaves the interpreter to another thread for long enough to be of use.
    """
    parts = [(x.network.edges, x.network.similarity, x.network.length, x.pairs) for x in requests]
    joined = [np.ascontiguousarray(np.concatenate(part)) for part in zip(*parts, strict=True)]
    sizes = [(len(x.network.nodes), len(x.network.edges), len(x.pairs)) for x in requests]
    starts = np.cumsum([(0, 0, 0), *sizes], axis=0)
    values = np.full((2, len(times), starts[-1, 2]), np.inf)
    gaps = _solve_each(starts, *joined, _poisson_weights(tuple(times.tolist())), values)
    for part, gap in zip(np.split(values, starts[1:-1, 2], axis=2), gaps.tolist(), strict=True):
        yield part[0].copy(), part[1].copy(), gap


@lru_cache(maxsize=1)
def _poisson_weights(times: tuple[float, ...]) -> Floats:
    """Times x powers of the walk. The weights left out add up to less than a rounding error."""
    ascending, row = np.unique(times, return_inverse=True)
    return Series.in_powers(ascending, ROUNDOFF / 2).weights[row]


@subroutine
def _diffuse(edges: Indices, step: Floats, weights: Floats) -> Floats:
    """Each node's measure, as times x nodes x nodes."""
    size = len(step)
    measures, power = np.zeros((len(weights), size * size)), np.eye(size)
    for term in range(weights.shape[1]):
        flat, following = power.reshape(-1), np.zeros((size, size))
        for time in range(len(weights)):
            total, weight = measures[time], weights[time, term]
            for cell in range(len(flat)):
                total[cell] += weight * flat[cell]
        for k in range(2 * len(edges)):
            tail, head = edges[k // 2, k % 2], edges[k // 2, 1 - k % 2]
            share = step[tail, head]
            for node in range(size):
                following[tail, node] += share * power[head, node]
        power = following
    return measures.reshape(-1, size, size)


@subroutine
def _pendant_edges(size: int, edges: Indices) -> list[tuple[int, int]]:
    """Each leaf with its parent, until none is left. The flow along such an edge is forced."""
    degree, neighbours, found = np.zeros(size, np.int64), np.zeros(size, np.int64), []
    for k in range(2 * len(edges)):
        degree[edges[k // 2, k % 2]] += 1
        neighbours[edges[k // 2, k % 2]] += edges[k // 2, 1 - k % 2]  # a leaf's sum is its parent
    for tip in range(size):
        while degree[tip] == 1:
            parent = neighbours[tip]
            found.append((tip, parent))
            degree[tip], degree[parent] = 0, degree[parent] - 1
            neighbours[parent], tip = neighbours[parent] - tip, parent
    return found


@leaf
def _ship(table: Floats, supply: Floats, radius: float, room: Any) -> tuple[float, float]:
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


@subroutine
def _solve(
    size: int,
    edges: Indices,
    similarity: Floats,
    length: Floats,
    pairs: Indices,
    weights: Floats,
    values: Floats,
) -> float:
    shortest, longest, strongest = length.min(), length.max(), similarity.max()
    if max(longest / shortest, strongest / similarity.min()) > _WIDEST_RANGE:
        return np.nan
    table, step = np.full((size, size), np.inf), np.zeros((size, size))
    for k, (tail, head) in enumerate(edges):
        table[tail, head] = table[head, tail] = length[k] / longest
        step[tail, head] = step[head, tail] = similarity[k] / strongest
    for via in range(size):
        table[via, via], degree = 0.0, step[via].sum() or 1.0
        for one in range(size):  # Floyd and Warshall's algorithm
            step[via, one] /= degree
            row, onward, first = table[one], table[via], table[one, via]
            for other in range(size if first < np.inf and one != via else 0):
                row[other] = min(row[other], first + onward[other])
    measures, pendant = _diffuse(edges, step, weights), _pendant_edges(size, edges)
    misplaced = (weights.shape[1] + 4) * (2 * size + 12) * ROUNDOFF  # of a measure's mass, at most

    supply = np.empty(size)
    room = np.empty(size, uint32), np.empty(size), np.empty(size * size // 4), new_basis(size)
    for k, (source, target) in enumerate(pairs):
        apart, radius = table[source, target], 0.0
        for distance in table[target]:
            radius = distance if radius < distance < np.inf else radius
        for time in range(len(weights)):
            forced = 0.0
            for node in range(size):
                supply[node] = measures[time, source, node] - measures[time, target, node]
            for tip, parent in pendant:
                forced += abs(supply[tip]) * table[tip, parent]
                supply[tip], supply[parent] = 0.0, supply[parent] + supply[tip]
            cost, bound = _ship(table, supply, radius, room) if apart < np.inf else (0.0, np.inf)
            values[0, time, k] = 1 - (forced + cost) / apart
            values[1, time, k] = (bound + 2 * misplaced * radius) / apart + 4 * ROUNDOFF

    # Each largest component has one eigenvalue 0. The others are lifted out of the way.
    sizes, laplacian = (table < np.inf).sum(axis=1), -np.sqrt(step * step.T)
    for node in range(size):
        laplacian[node, node] = 1.0 if sizes[node] == sizes.max() else 4.0
    return float(np.linalg.eigvalsh(laplacian)[(sizes == sizes.max()).sum() // sizes.max()])


@kernel
def _solve_each(
    starts: Indices,
    edges: Indices,
    similarity: Floats,
    length: Floats,
    pairs: Indices,
    weights: Floats,
    values: Floats,
) -> Floats:
    """Row k of `starts` counts the nodes, edges and pairs before graph k. Returns the gaps."""
    gaps = np.empty(len(starts) - 1)
    for k in range(len(gaps)):
        rows, asked = slice(starts[k, 1], starts[k + 1, 1]), slice(starts[k, 2], starts[k + 1, 2])
        graph = starts[k + 1, 0] - starts[k, 0], edges[rows], similarity[rows], length[rows]
        gaps[k] = _solve(*graph, pairs[asked], weights, values[:, :, asked])
    return gaps
