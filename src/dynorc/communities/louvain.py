"""The steps of the Louvain algorithm, started from a given partition.

They raise the weight inside communities, less `resolution` times the product of the volumes of
every two members (Blondel et al., J. Stat. Mech. P10008, 2008). With a resolution of 0 and signed
weights, that is the geometric modularity. The kernels change `labels` in place.
"""

from typing import NamedTuple

import numpy as np

from dynorc.accelerate import kernel
from dynorc.communities.leiden import Integers, aggregate, renumber
from dynorc.graph import Floats, Indices

_BLOCK = 4096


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
    queue, settled = np.zeros(n, np.int32), np.zeros(n, np.int32)
    for v in range(n):
        volume[labels[v]] += volumes[v]
        queue[v] = order[v]
    front, back, waiting = 0, 0, n
    while waiting:
        v = queue[front]
        front = front + 1 if front + 1 < n else 0
        waiting -= 1
        settled[v] = 1
        for arc in range(starts[v], starts[v + 1]):
            link[labels[heads[arc]]] += weights[arc]
        home, penalty = labels[v], resolution * volumes[v]
        volume[home] -= volumes[v]
        best, most = home, link[home] - penalty * volume[home] + 1e-6
        for arc in range(starts[v], starts[v + 1]):
            label = labels[heads[arc]]
            if link[label] - penalty * volume[label] > most:
                best, most = label, link[label] - penalty * volume[label]
        for arc in range(starts[v], starts[v + 1]):
            link[labels[heads[arc]]] = 0
        volume[best] += volumes[v]
        if best == home:
            continue
        labels[v] = best
        for arc in range(starts[v], starts[v + 1]):
            if settled[heads[arc]] and labels[heads[arc]] != best:
                settled[heads[arc]], queue[back] = 0, heads[arc]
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
        for arc in range(starts[v], starts[v + 1]):
            inside += weights[arc] * (labels[heads[arc]] == own)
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
    """Move whole communities, and then their unions, for as long as that gains."""
    groups, count = labels, int(labels.max()) + 1
    while True:
        arcs = quotient(arcs, groups, count)
        groups = np.arange(count, dtype=np.int32)
        move_nodes(arcs, resolution, groups, shuffled(count, rng))
        count = renumber(groups, count)
        if count == len(groups):
            return labels
        labels = groups[labels]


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
