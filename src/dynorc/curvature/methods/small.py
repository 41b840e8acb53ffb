"""Exact curvature of a graph of a few dozen nodes, in one compiled call on full matrices.

On such a graph the general method spends nearly all its time setting up, in Python. The diffusion
here never subtracts, so each mass is accurate relative to itself, as in `PositiveDiffusion`.
"""

from functools import lru_cache

import numpy as np

from dynorc.accelerate import kernel, subroutine
from dynorc.curvature.methods.exact import ACCURACY
from dynorc.diffusion.series import Series
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices, Network
from dynorc.transport.dense import new_room, ship

_MOST_SECONDS = 0.04  # by the model below; from there on the general method is faster
_WIDEST_RANGE = 1e4  # of the similarities or the lengths: beyond, the gap and W1 lose digits


def solve_small(
    network: Network, pairs: Indices, times: Floats
) -> tuple[Floats, Floats, float] | None:
    """Curvatures, error bounds and the spectral gap; None where the general method is better."""
    size, listed = len(network.nodes), tuple(times.tolist())
    per_term = size * (2 * len(network.edges) + size * len(times)) + 1000
    diffusion = 3e-10 * ((max(listed) + 40) * per_term + size**3)
    if diffusion + 4e-9 * size**2 * len(times) * len(pairs) > _MOST_SECONDS:
        return None
    similarity = network.similarity / network.similarity.max()
    length = network.length / network.length.max()
    if min(similarity.min(), length.min()) * _WIDEST_RANGE < 1:
        return None
    edges, pairs = np.ascontiguousarray(network.edges), np.ascontiguousarray(pairs)
    found = _solve(size, edges, similarity, length, pairs, _poisson_weights(listed))
    return found if found[1].max() <= ACCURACY else None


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
    for leaf in range(size):
        while degree[leaf] == 1:
            parent = neighbours[leaf]
            found.append((leaf, parent))
            degree[leaf], degree[parent] = 0, degree[parent] - 1
            neighbours[parent], leaf = neighbours[parent] - leaf, parent
    return found


@kernel
def _solve(
    size: int,
    edges: Indices,
    similarity: Floats,
    length: Floats,
    pairs: Indices,
    weights: Floats,
) -> tuple[Floats, Floats, float]:
    table, step = np.full((size, size), np.inf), np.zeros((size, size))
    for k, (tail, head) in enumerate(edges):
        table[tail, head] = table[head, tail] = length[k]
        step[tail, head] = step[head, tail] = similarity[k]
    for via in range(size):
        table[via, via], degree = 0.0, step[via].sum() or 1.0
        for one in range(size):  # Floyd and Warshall's algorithm
            step[via, one] /= degree
            row, onward, first = table[one], table[via], table[one, via]
            for other in range(size if first < np.inf and one != via else 0):
                row[other] = min(row[other], first + onward[other])
    measures, pendant = _diffuse(edges, step, weights), _pendant_edges(size, edges)
    misplaced = (weights.shape[1] + 4) * (2 * size + 12) * ROUNDOFF  # of a measure's mass, at most

    (kappa, error), room = np.empty((2, len(weights), len(pairs))), new_room(size)
    supply = np.empty(size)
    for k, (source, target) in enumerate(pairs):
        apart, radius = table[source, target], 0.0
        for distance in table[target]:
            radius = distance if radius < distance < np.inf else radius
        for time in range(len(weights)):
            forced = 0.0
            for node in range(size):
                supply[node] = measures[time, source, node] - measures[time, target, node]
            for leaf, parent in pendant:
                forced += abs(supply[leaf]) * table[leaf, parent]
                supply[leaf], supply[parent] = 0.0, supply[parent] + supply[leaf]
            cost, bound = ship(table, supply, radius, room) if apart < np.inf else (0.0, np.inf)
            kappa[time, k] = 1 - (forced + cost) / apart
            error[time, k] = (bound + 2 * misplaced * radius) / apart + 4 * ROUNDOFF

    # Each largest component has one eigenvalue 0. The others are lifted out of the way.
    sizes, laplacian = (table < np.inf).sum(axis=1), -np.sqrt(step * step.T)
    for node in range(size):
        laplacian[node, node] = 1.0 if sizes[node] == sizes.max() else 4.0
    return kappa, error, np.linalg.eigvalsh(laplacian)[(sizes == sizes.max()).sum() // sizes.max()]
