"""Exact curvature on components of a few dozen nodes, many in one compiled call, on full matrices.

On such a component the general method spends nearly all its time setting up, in Python. The
diffusion here never subtracts, so each mass is accurate relative to itself, as in
`PositiveDiffusion`.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy import uint32, uint64

from dynorc.accelerate import kernel, leaf, subroutine
from dynorc.curvature.components import component_labels, sizes_by_component
from dynorc.curvature.methods.contract import Method, Request, Values
from dynorc.diffusion.series import Series
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices
from dynorc.parallel import run_tasks
from dynorc.transport.flow_graph import signed
from dynorc.transport.transportation import new_basis, solve_transportation

_MOST_SECONDS = 0.04  # by the model below; from there on the general method is faster
_TASK_SECONDS = 0.05
_WIDEST_RANGE = 1e4  # of the similarities or the lengths: beyond, W1 loses digits


@dataclass(frozen=True)
class Small(Method):
    """`Exact` for the pairs in small components. Any other pair gets an infinite error."""

    name = "exact"
    stationary: bool = False

    def values(self, request: Request) -> Values:
        network, label = request.network, component_labels(request.network, request.pairs)
        seconds = small_seconds(request)
        values = np.full((2, len(request.times), len(request.pairs)), np.inf)
        if not (wanted := np.flatnonzero((seconds > 0) & (seconds < np.inf))).size:
            return Values(*values)

        # Each component's nodes, edges and pairs are put together.
        homes = label, label[network.edges[:, 0]], label[request.pairs[:, 0]]
        nodes, edges, columns = (np.argsort(home, kind="stable") for home in homes)
        starts = np.zeros((len(seconds) + 1, 3), np.int64)
        starts[1:] = sizes_by_component(request).T.cumsum(axis=0)
        place = (np.argsort(nodes) - starts[label, 0]).astype(np.int32)
        graphs = place.take(network.edges[edges]), network.similarity[edges], network.length[edges]
        asked = place.take(request.pairs[columns]), _poisson_weights(tuple(request.times.tolist()))

        def work(components: Any) -> None:
            _solve_each(components, starts, *graphs, *asked, self.stationary, values)

        task = np.cumsum(seconds[wanted]) // _TASK_SECONDS
        tasks = np.split(wanted, 1 + np.flatnonzero(np.diff(task)))
        work(wanted[:0])  # compile here, where Ctrl-C is heard
        title = "small components" if request.progress else None
        run_tasks(work, tasks, request.threads, progress=title)
        return Values(*values.take(np.argsort(columns), axis=2))

    def memory(self, request: Request) -> float:
        return 60 * len(request.network.edges) + 16 * len(request.times) * len(request.pairs)

    def seconds(self, request: Request) -> float:
        seconds = small_seconds(request)
        return float(seconds[seconds < np.inf].sum())


def small_seconds(request: Request) -> Floats:
    """For each component: 0 if none of its pairs is asked for, and infinite unless it is small."""
    (nodes, edges, pairs), times = sizes_by_component(request).astype(float), request.times
    per_term = nodes * (2 * edges + nodes * len(times)) + 1000
    diffusion = 3e-10 * ((min(float(times[-1]), 1e30) + 40) * per_term + nodes**3)
    seconds = (diffusion + 4e-9 * nodes**2 * len(times) * pairs) * (pairs > 0)
    return np.where(
        (seconds <= _MOST_SECONDS) & (request.network.direction is None), seconds, np.inf
    )


@lru_cache(maxsize=1)
def _poisson_weights(times: tuple[float, ...]) -> Floats:
    """Times x powers of the walk. The weights left out add up to less than a rounding error."""
    return Series.in_powers(np.array(times), ROUNDOFF / 2).weights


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
    stationary: bool,
    values: Floats,
) -> None:
    """One component, whose nodes count from 0."""
    shortest, longest, strongest = length.min(), length.max(), similarity.max()
    if longest / _WIDEST_RANGE > shortest or strongest / _WIDEST_RANGE >= similarity.min():
        return
    table, step = np.full((size, size), np.inf), np.zeros((size, size))
    for k, (tail, head) in enumerate(edges):
        table[tail, head] = table[head, tail] = length[k] / longest
        step[tail, head] = step[head, tail] = similarity[k] / strongest
    degree, volume = np.empty(size), step.sum()
    for via in range(size):
        table[via, via], degree[via] = 0.0, step[via].sum()
        for one in range(size):  # Floyd and Warshall's algorithm
            step[via, one] /= degree[via]
            row, onward, first = table[one], table[via], table[one, via]
            for other in range(size if first < np.inf and one != via else 0):
                row[other] = min(row[other], first + onward[other])
    measures, pendant = _diffuse(edges, step, weights), _pendant_edges(size, edges)
    misplaced = (weights.shape[1] + 4) * (2 * size + 12) * ROUNDOFF  # of a measure's mass, at most

    supply = np.empty(size)
    room = np.empty(size, uint32), np.empty(size), np.empty(size * size // 4), new_basis(size)
    for k, (source, target) in enumerate(pairs):
        apart, radius = table[source, target], table[target].max()
        for time in range(len(weights)):
            forced = 0.0
            for node in range(size):
                end = degree[node] / volume if stationary else measures[time, target, node]
                supply[node] = measures[time, source, node] - end
            for tip, parent in pendant:
                forced += abs(supply[tip]) * table[tip, parent]
                supply[tip], supply[parent] = 0.0, supply[parent] + supply[tip]
            cost, bound = _ship(table, supply, radius, room)
            values[0, time, k] = 1 - (forced + cost) / apart
            values[1, time, k] = (bound + 2 * misplaced * radius) / apart + 4 * ROUNDOFF


@kernel
def _solve_each(
    components: Any,
    starts: Any,
    edges: Indices,
    similarity: Floats,
    length: Floats,
    pairs: Indices,
    weights: Floats,
    stationary: bool,
    values: Floats,
) -> None:
    """Row k of `starts` counts the nodes, edges and pairs before component k."""
    for k in components:
        rows, asked = slice(starts[k, 1], starts[k + 1, 1]), slice(starts[k, 2], starts[k + 1, 2])
        graph = starts[k + 1, 0] - starts[k, 0], edges[rows], similarity[rows], length[rows]
        _solve(*graph, pairs[asked], weights, stationary, values[:, :, asked])
