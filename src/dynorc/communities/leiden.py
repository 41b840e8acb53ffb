"""The Leiden algorithm for signed weights and no null model.

It maximises the total weight of the edges inside communities (Traag, Waltman and van Eck,
Sci. Rep. 9, 5233, 2019). Weights are integers, so ties are exact and every move is a true gain.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.accelerate import kernel, leaf, subroutine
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
    labels = np.empty((len(seeds), len(adjacency.starts) - 1), np.int32)
    arc_weights = weights[adjacency.edge_ids]
    inside = [
        _run(adjacency.starts, adjacency.heads, arc_weights, seeds[[run]], labels[run])
        for run in range(len(seeds))
    ]
    return labels, np.array(inside, np.int64)


@leaf
def _random_below(bound: int, state: Seeds) -> int:
    """The generator (SplitMix64) belongs to one run, so other threads cannot disturb it."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = (state[0] ^ (state[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(((bits >> np.uint64(32)) * np.uint64(bound)) >> np.uint64(32)))


@subroutine
def _shuffled(n: int, state: Seeds) -> Indices:
    """A random order. On a large graph it is so only within blocks, whose arcs share the cache."""
    order = np.empty(n, np.int32)
    block = n if n <= _FULLY_SHUFFLED else _BLOCK
    for i in range(n):
        j = i - i % block + _random_below(i % block + 1, state)
        order[i] = order[j]
        order[j] = i
    return order


@kernel
def renumber(labels: Indices, bound: int) -> int:
    """Number the labels from 0 in order of appearance, in place, and count them."""
    number = np.zeros(bound, np.int32)
    count = 0
    for v in range(len(labels)):
        if number[labels[v]] == 0:
            count += 1
            number[labels[v]] = count
        labels[v] = number[labels[v]] - 1
    return count


@subroutine
def _move_nodes(
    starts: Integers, heads: Indices, weights: Integers, labels: Indices, queue: Indices
) -> None:
    """Move nodes to their best community, or to an empty one, until none gains by it."""
    n = len(labels)
    size = np.bincount(labels, minlength=n)
    empty, n_empty = np.empty(n, np.int32), 0
    for label in range(n):
        if size[label] == 0:
            empty[n_empty] = label
            n_empty += 1
    link = np.zeros(n, np.int64)
    settled = np.zeros(n, np.int32)
    front, back, waiting = 0, 0, n
    while waiting:
        v = queue[front]
        front = front + 1 if front + 1 < n else 0
        waiting -= 1
        settled[v] = 1
        for arc in range(starts[v], starts[v + 1]):
            link[labels[heads[arc]]] += weights[arc]
        home = labels[v]
        best, best_link = (home, link[home]) if link[home] >= 0 else (-1, 0)
        for arc in range(starts[v], starts[v + 1]):
            label = labels[heads[arc]]
            if link[label] > best_link:
                best, best_link = label, link[label]
            link[label] = 0
        if best < 0:
            n_empty -= 1
            best = empty[n_empty]
        if best == home:
            continue
        labels[v] = best
        size[best] += 1
        size[home] -= 1
        if size[home] == 0:
            empty[n_empty] = home
            n_empty += 1
        for arc in range(starts[v], starts[v + 1]):
            u = heads[arc]
            # Skip a neighbour whose community has gained a positive edge or lost a negative one.
            if settled[u] and labels[u] != (best if weights[arc] > 0 else home):
                settled[u] = 0
                queue[back] = u
                back = back + 1 if back + 1 < n else 0
                waiting += 1


@subroutine
def _refine(
    starts: Integers, heads: Indices, weights: Integers, labels: Indices, state: Seeds
) -> Indices:
    """Cut each community into positively linked parts, which the next level can move whole."""
    n = len(labels)
    part = np.arange(n, dtype=np.int32)
    joined = np.zeros(n, np.int32)
    link = np.zeros(n, np.int64)
    for v in _shuffled(n, state):
        if joined[v]:
            continue
        for arc in range(starts[v], starts[v + 1]):
            if labels[heads[arc]] == labels[v]:
                link[part[heads[arc]]] += weights[arc]
        best, best_link = v, 0
        for arc in range(starts[v], starts[v + 1]):
            other = part[heads[arc]]
            if link[other] > 0:  # chance lets each pass try other parts
                pull = link[other] * (16 + _random_below(48, state))
                if pull > best_link:
                    best, best_link = other, pull
            link[other] = 0
        if best != v:
            part[v] = best
            joined[best] = 1
    return part


@kernel
def aggregate(
    starts: Integers, heads: Indices, weights: Integers, part: Indices, n_parts: int
) -> tuple[Integers, Indices, Integers]:
    """The graph whose nodes are the parts. Weight inside a part can never change, so it goes."""
    first, following = np.zeros(n_parts, np.int64), np.empty(len(part), np.int64)
    for v in range(len(part)):  # linked lists of members, counted from 1
        following[v] = first[part[v]]
        first[part[v]] = v + 1
    new_starts = np.zeros(n_parts + 1, np.int64)
    new_heads, new_weights = np.empty(starts[-1], np.int32), np.empty(starts[-1], np.int64)
    slot_after = np.zeros(n_parts, np.int64)
    count = 0
    for own in range(n_parts):
        member = first[own]
        while member:
            for arc in range(starts[member - 1], starts[member]):
                other = part[heads[arc]]
                if other == own:
                    continue
                if slot_after[other] > new_starts[own]:
                    new_weights[slot_after[other] - 1] += weights[arc]
                else:
                    new_heads[count], new_weights[count] = other, weights[arc]
                    count += 1
                    slot_after[other] = count
            member = following[member - 1]
        new_starts[own + 1] = count
    return new_starts, new_heads, new_weights


@subroutine
def _improve(
    starts: Integers, heads: Indices, weights: Integers, labels: Indices, state: Seeds
) -> None:
    """One pass from single nodes up to whole communities. `labels` is start and result."""
    ancestor, current = np.arange(len(labels), dtype=np.int32), labels.copy()
    while True:
        size = len(current)
        _move_nodes(starts, heads, weights, current, _shuffled(size, state))
        part = _refine(starts, heads, weights, current, state)
        n_parts = renumber(part, size)
        if n_parts == size:
            break
        coarse = np.empty(n_parts, np.int32)
        coarse[part] = current
        renumber(coarse, size)
        ancestor = part[ancestor]
        starts, heads, weights = aggregate(starts, heads, weights, part, n_parts)
        current = coarse
    # Nothing positive joins the last level's nodes, so each is a community, and a connected one.
    labels[:] = ancestor


@kernel
def _run(starts: Integers, heads: Indices, weights: Integers, state: Seeds, labels: Indices) -> int:
    labels[:] = np.arange(len(labels))
    inside = 0
    for _ in range(_MOST_PASSES):
        _improve(starts, heads, weights, labels, state)
        inside, before = 0, inside
        for v in range(len(labels)):
            for arc in range(starts[v], starts[v + 1]):
                if labels[heads[arc]] == labels[v]:
                    inside += weights[arc]
        if inside == before:
            break
    return inside // 2
