"""The Leiden algorithm for signed weights and no null model.

It maximises the total weight of the edges inside communities (Traag, Waltman and van Eck,
Sci. Rep. 9, 5233, 2019). Weights are integers, so ties are exact and every move is a true gain.

The loops over arcs index by unsigned numbers, which need no check of their sign, and add a
condition's value where a branch on it would often be mispredicted.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32, uint64
from numpy.typing import NDArray
from scipy import sparse

from dynorc.accelerate import inline, kernel, subroutine
from dynorc.graph import Indices

Integers = NDArray[np.int64]
Seeds = NDArray[np.uint64]

_MOST_PASSES = 4
_FULLY_SHUFFLED, _BLOCK = 20_000, 64  # nodes


class Adjacency(NamedTuple):
    """Node v's neighbours are `heads[starts[v]:starts[v + 1]]`, reached by `edge_ids`."""

    starts: Integers
    heads: Indices
    edge_ids: NDArray[np.integer]

    @classmethod
    def of(cls, n_nodes: int, edges: Indices) -> "Adjacency":
        tails, heads = edges.ravel(), edges[:, ::-1].ravel()
        # SciPy's conversion is a counting sort, which keeps each node's arcs in their order.
        arcs = sparse.csr_array((heads, (tails, np.arange(len(tails)))), (n_nodes, len(tails)))
        return cls(arcs.indptr.astype(np.int64), arcs.data.astype(np.int32), arcs.indices // 2)


def optimise(adjacency: Adjacency, weights: Integers, seeds: Seeds) -> tuple[Indices, Integers]:
    """One run per seed: the labels (runs x nodes), and the weight inside communities."""
    starts, heads, edge_ids = adjacency
    labels = np.empty((len(seeds), len(starts) - 1), np.int32)
    arc_weights, inside = weights[edge_ids], np.empty(len(seeds), np.int64)
    most = np.maximum(weights, 0).sum()
    for run in range(len(seeds)):
        inside[run] = _run(starts, heads, arc_weights, seeds[[run]], labels[run])
        # If positive edges join no two ends of a negative one, every run finds their components.
        if inside[run] == most:
            labels[run:], inside[run:] = labels[run], most
            break
    return labels, inside


@inline
def arcs_of(starts: Integers, v: Any) -> range:
    return range(uint64(starts[v]), uint64(starts[v + uint32(1)]))


@inline
def _random_below(bound: int, state: Seeds) -> int:
    """The generator (SplitMix64) belongs to one run, so other threads cannot disturb it."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = (state[0] ^ (state[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(((bits >> np.uint64(32)) * np.uint64(bound)) >> np.uint64(32)))


@subroutine
def _shuffled(n: int, state: Seeds) -> NDArray[np.uint32]:
    """A random order. On a large graph it is so only within blocks, whose arcs share the cache."""
    order = np.empty(n, uint32)
    block = max(n, 1) if n <= _FULLY_SHUFFLED else _BLOCK
    for low in range(0, n, block):
        for i in range(low, min(low + block, n)):
            j = uint32(low + _random_below(i - low + 1, state))
            order[uint32(i)] = order[j]
            order[j] = i
    return order


@kernel
def renumber(labels: Indices, bound: int) -> int:
    """Number the labels from 0 in order of appearance, in place, and count them."""
    number = np.zeros(bound, np.int32)
    count = 0
    for v in range(len(labels)):
        label = uint32(labels[v])
        new = number[label] == 0
        count += new
        number[label] += new * count
        labels[v] = number[label] - 1
    return count


@subroutine
def _move_nodes(
    starts: Integers, heads: Indices, weights: Integers, labels: Indices, order: Any
) -> None:
    """Move nodes to their best community, or to an empty one, until none gains by it."""
    n = len(labels)
    size, empty, n_empty = np.zeros(n, np.int32), np.empty(n + 1, uint32), 0
    for v in range(n):
        size[uint32(labels[v])] += 1
    for label in range(n):
        empty[uint32(n_empty)] = label
        n_empty += size[label] == 0
    link, settled = np.zeros(n, np.int64), np.zeros(n, np.int32)
    following, waiting = np.empty(n + 1, uint32), 0
    queue, queued = np.empty(n + 1, uint32), n
    for k in range(n):
        queue[k] = order[k]
    while queued:
        for k in range(queued):
            v = queue[k]
            settled[v] = 1
            for arc in arcs_of(starts, v):
                link[uint32(labels[uint32(heads[arc])])] += weights[arc]
            best = home = uint32(labels[v])
            best_link = max(link[home], 0)
            leaves = link[home] < 0
            for arc in arcs_of(starts, v):
                other = uint32(labels[uint32(heads[arc])])
                best = other if link[other] > best_link else best
                best_link, link[other] = max(best_link, link[other]), 0
            if best == home:
                if not leaves:
                    continue
                n_empty -= 1
                best = empty[n_empty]
            labels[v] = best
            size[best] += 1
            size[home] -= 1
            empty[uint32(n_empty)] = home
            n_empty += size[home] == 0
            for arc in arcs_of(starts, v):
                u = following[uint32(waiting)] = uint32(heads[arc])
                # Skip a neighbour whose community gained a positive edge or lost a negative one.
                again = settled[u] & (uint32(labels[u]) != (best if weights[arc] > 0 else home))
                settled[u] -= again
                waiting += again
        queue, queued, following, waiting = following, waiting, queue, 0


@subroutine
def _refine(
    starts: Integers, heads: Indices, weights: Integers, labels: Indices, state: Seeds
) -> Indices:
    """Cut each community into positively linked parts, which the next level can move whole."""
    n = len(labels)
    part, joined = np.arange(n, dtype=np.int32), np.zeros(n, np.int32)
    link, near = np.zeros(n, np.int64), np.empty(n + 1, uint32)
    for v in _shuffled(n, state):
        if joined[v]:
            continue
        count = 0
        for arc in arcs_of(starts, v):
            u = uint32(heads[arc])
            other = near[uint32(count)] = uint32(part[u])
            link[other] += weights[arc] * (labels[u] == labels[v])
            count += labels[u] == labels[v]
        best, best_link = v, 0
        for k in range(count):
            other = near[k]
            if link[other] > 0:  # chance lets each pass try other parts
                pull = link[other] * (16 + _random_below(48, state))
                best, best_link = other if pull > best_link else best, max(pull, best_link)
            link[other] = 0
        part[v] = best
        joined[best] = 1
    return part


@kernel
def aggregate(
    starts: Integers, heads: Indices, weights: Integers, part: Indices, n_parts: int
) -> tuple[Integers, Indices, Integers]:
    """The graph whose nodes are the parts. Weight inside a part can never change, so it goes."""
    first, following = np.zeros(n_parts, uint32), np.empty(len(part), uint32)
    for v in range(len(part)):  # linked lists of members, counted from 1
        following[v] = first[uint32(part[v])]
        first[uint32(part[v])] = v + 1
    new_starts = np.zeros(n_parts + 1, np.int64)
    new_heads, new_weights = np.empty(starts[-1] + 1, np.int32), np.empty(starts[-1], np.int64)
    link, seen_by = np.zeros(n_parts, np.int64), np.full(n_parts, -1, np.int32)
    count = 0
    for own in range(n_parts):
        member, seen_by[own], begin = first[own], own, count
        while member:
            node = uint32(member - 1)
            for arc in arcs_of(starts, node):
                other = uint32(part[uint32(heads[arc])])
                link[other] += weights[arc]
                new_heads[uint64(count)] = other
                count += seen_by[other] != own
                seen_by[other] = own
            member = following[node]
        for arc in range(uint64(begin), uint64(count)):
            other = uint32(new_heads[arc])
            new_weights[arc], link[other] = link[other], 0
        link[own], new_starts[own + 1] = 0, count
    return new_starts, new_heads, new_weights


@subroutine
def _improve(
    starts: Integers, heads: Indices, weights: Integers, labels: Indices, state: Seeds
) -> int:
    """One pass from single nodes up to whole communities. `labels` is start and result.

    Returns the weight of the arcs between communities.
    """
    current = labels.copy()
    for v in range(len(labels)):
        labels[v] = v
    while True:
        size = len(current)
        _move_nodes(starts, heads, weights, current, _shuffled(size, state))
        part = _refine(starts, heads, weights, current, state)
        n_parts = renumber(part, size)
        if n_parts == size:
            # Nothing positive joins this level's nodes, so each is a connected community.
            return weights[: starts[-1]].sum()
        coarse = np.empty(n_parts, np.int32)
        for v in range(size):
            coarse[uint32(part[v])] = current[v]
        renumber(coarse, size)
        for v in range(len(labels)):
            labels[v] = part[uint32(labels[v])]
        starts, heads, weights = aggregate(starts, heads, weights, part, n_parts)
        current = coarse


@kernel
def _run(starts: Integers, heads: Indices, weights: Integers, state: Seeds, labels: Indices) -> int:
    for v in range(len(labels)):
        labels[v] = v
    total, inside = weights.sum(), 0
    for _ in range(_MOST_PASSES):
        inside, before = total - _improve(starts, heads, weights, labels, state), inside
        if inside == before:
            break
    return inside // 2
