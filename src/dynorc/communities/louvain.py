"""The steps of the Louvain algorithm, started from a given partition.

They raise the weight inside communities, less `resolution` times the product of the volumes of
every two members (Blondel et al., J. Stat. Mech. P10008, 2008). With a resolution of 0 and signed
weights, that is the geometric modularity. The kernels change `labels` in place.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint32, uint64  # an unsigned index needs no check for being negative

from dynorc.accelerate import kernel
from dynorc.communities.leiden import Integers, aggregate, arcs_of, renumber
from dynorc.graph import Floats, Indices

_BLOCK = 4096
_FEW_MERGES = 0.02  # a further round would cost as much, and change next to nothing


class Arcs(NamedTuple):
    """Node v's neighbours are `heads[starts[v]:starts[v + 1]]`."""

    starts: Integers
    heads: Indices
    weights: Integers
    volumes: Floats  # of the nodes


@kernel
def move_nodes(arcs: Arcs, resolution: float, labels: Indices, order: Indices) -> None:
    """Move nodes to the neighbouring community that gains most, until none gains."""
    starts, heads, weights, volumes = arcs
    n = len(labels)
    volume, link = np.zeros(n), np.zeros(n, np.int64)
    queue, settled, around = np.zeros(n, uint32), np.zeros(n, uint32), np.zeros(n, uint32)
    for v in range(n):
        volume[labels[v]] += volumes[v]
        queue[v] = order[v]
    front, back, waiting = 0, 0, n
    while waiting:
        node = queue[front]
        front = front + 1 if front + 1 < n else 0
        waiting -= 1
        settled[node] = 1
        first, degree = uint64(starts[node]), uint64(starts[node + 1] - starts[node])
        home, penalty, inside, outside = uint32(labels[node]), resolution * volumes[node], 0, 0
        for k in range(degree):
            around[k], weight = labels[uint32(heads[first + k])], weights[first + k]
            inside += weight * (around[k] == home)
            outside += max(weight, 0) * (around[k] != home)
        best, most = home, inside - penalty * (volume[home] - volumes[node]) + 1e-6
        if outside <= most:  # not even all the others together would pull harder
            continue
        volume[home] -= volumes[node]
        for k in range(degree):
            link[around[k]] += weights[first + k]
        for k in range(degree):
            gain = link[around[k]] - penalty * volume[around[k]]
            if gain > most:
                best, most = around[k], gain
        for k in range(degree):
            link[around[k]] = 0
        volume[best] += volumes[node]
        if best == home:
            continue
        labels[node] = best
        for k in range(degree):
            other = uint32(heads[first + k])
            if settled[other] and around[k] != best:
                settled[other], queue[back] = 0, other
                back = back + 1 if back + 1 < n else 0
                waiting += 1


@kernel
def grow(arcs: Arcs, labels: Indices) -> None:
    """Nodes labelled -1 join the community that holds them most, along edges of positive weight."""
    starts, heads, weights, _ = arcs
    n = len(labels)
    link, queued = np.zeros(n, np.int64), np.zeros(n, np.int32)
    queue, back = np.zeros(n, np.int32), 0
    for v in range(n):
        if labels[v] < 0:
            for arc in range(starts[v], starts[v + 1]):
                if labels[heads[arc]] >= 0 and weights[arc] > 0:
                    queue[back], queued[v] = v, 1
                    back += 1
                    break
    front = 0
    while front < back:
        v, most = queue[front], 0
        front += 1
        for arc in range(starts[v], starts[v + 1]):
            u = heads[arc]
            if labels[u] >= 0:
                link[labels[u]] += weights[arc]
                if link[labels[u]] > most:
                    labels[v], most = labels[u], link[labels[u]]
            elif not queued[u] and weights[arc] > 0:
                queue[back], queued[u] = u, 1
                back += 1
        for arc in range(starts[v], starts[v + 1]):
            link[labels[heads[arc]]] = 0


@kernel
def tally(arcs: Arcs, labels: Indices, count: int) -> Floats:
    """For each community: the weight inside it, its volume, and its nodes' squared volumes."""
    starts, heads, weights, volumes = arcs
    sums = np.zeros((3, count))
    for v in range(len(labels)):
        own, inside = labels[v], 0
        for arc in arcs_of(starts, v):
            inside += weights[arc] * (labels[uint32(heads[arc])] == own)
        sums[0, own] += inside / 2
        sums[1, own] += volumes[v]
        sums[2, own] += volumes[v] * volumes[v]
    return sums


def shuffled(size: int, rng: np.random.Generator) -> Indices:
    """A random order. Among many nodes it is so only within blocks, whose arcs share the cache."""
    return np.argsort(np.arange(size) // _BLOCK + rng.random(size)).astype(np.int32)


def quotient(arcs: Arcs, labels: Indices, count: int) -> Arcs:
    """The graph whose nodes are the communities. It lacks the edges inside them."""
    starts, heads, weights = aggregate(*arcs[:3], labels, count)
    return Arcs(starts, heads, weights, np.bincount(labels, arcs.volumes, count).astype(float))


def merged(arcs: Arcs, resolution: float, labels: Indices, rng: np.random.Generator) -> Indices:
    """Move whole communities, and then their unions, for as long as a good many move."""
    groups, count = labels, int(labels.max()) + 1
    while True:
        arcs = quotient(arcs, groups, count)
        groups = np.arange(count, dtype=np.int32)
        move_nodes(arcs, resolution, groups, shuffled(count, rng))
        count = renumber(groups, count)
        if count == len(groups):
            return labels
        labels = groups[labels]
        if count > (1 - _FEW_MERGES) * len(groups):
            return labels


def moved(arcs: Arcs, resolution: float, labels: Indices, order: Indices) -> Indices:
    """A copy of the labels after single nodes have moved, numbered from 0 again."""
    labels = labels.copy()
    move_nodes(arcs, resolution, labels, order)
    renumber(labels, len(labels))
    return labels


def likeliest_resolution(arcs: Arcs, labels: Indices) -> float:
    """The one at which modularity is a likelihood (Newman, Phys. Rev. E 94, 052315, 2016)."""
    inside, volumes, _ = tally(arcs, labels, labels.max() + 1)
    total = volumes.sum()
    observed, expected = 2 * inside.sum() / total, volumes @ volumes / total**2
    if not 0 < expected < observed < 1:
        return 1 / total
    within, between = observed / expected, (1 - observed) / (1 - expected)
    return (within - between) / np.log(within / between) / total
