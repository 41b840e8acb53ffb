"""Distances and overlaps between partitions."""

import numpy as np
from numpy.typing import ArrayLike

from dynorc.accelerate import kernel
from dynorc.graph import Floats, Indices
from dynorc.parallel import run_tasks


def numbered(labels: ArrayLike) -> Indices:
    """The same partition, numbered from 0 by falling size, and then by first member."""
    labels = np.asarray(labels)
    if labels.dtype.kind != "i" or not 0 <= labels.min() <= labels.max() <= 2 * len(labels):
        labels = np.unique(labels, return_inverse=True)[1]
    size = np.bincount(labels)
    first = np.full(len(size), len(labels))
    np.minimum.at(first, labels, np.arange(len(labels)))
    number = np.empty(len(size), np.int32)
    number[np.lexsort((first, -size))] = np.arange(len(size))
    return number[labels]


def entropy(labels: Indices) -> float:
    """In nats. Its exponential is the effective number of communities."""
    sizes = np.bincount(labels)
    shares = sizes[sizes > 0] / len(labels)
    return float(-shares @ np.log(shares))


def intersection(first: Indices, second: Indices) -> Indices:
    """The partition in which two nodes are together only if they are so in both."""
    return numbered(first.astype(np.int64) * (int(second.max()) + 1) + second)


def majority(groups: Indices, labels: Indices) -> Indices:
    """For each group, the commonest label among its nodes."""
    count = np.int64(labels.max()) + 1
    cells, sizes = np.unique(groups * count + labels, return_counts=True)
    cells = cells[np.lexsort((-sizes, cells // count))]
    return (cells % count)[np.diff(cells // count, prepend=-1) > 0].astype(np.int32)


def adjusted_rand(first: ArrayLike, second: ArrayLike) -> float:
    """1 for equal partitions, and about 0 for unrelated ones (Hubert and Arabie, 1985)."""
    return float(rand_from(numbered(first), numbered(second)[None])[0])


def rand_from(labels: Indices, others: Indices) -> Floats:
    """The adjusted Rand index with each row of `others`. Labels lie in 0 ... n - 1."""
    return rand_within(labels, others, np.zeros_like(labels))[:, 0]


def rand_within(labels: Indices, others: Indices, parents: Indices) -> Floats:
    """The same inside each community of a coarser partition, as rows x parents."""
    order = np.lexsort((labels, parents))
    starts = np.r_[0, np.cumsum(np.bincount(parents))]
    return _rand_within(labels[order], order, starts, np.ascontiguousarray(others))


def vi_from(labels: Indices, others: Indices) -> Floats:
    """Normalised VI from one partition to each row of `others`. Labels lie in 0 ... n - 1."""
    logarithm = np.log(np.maximum(np.arange(len(labels) + 1), 1))
    order = np.argsort(labels, kind="stable")
    return _vi_from(labels[order], order, np.ascontiguousarray(others), logarithm)


def vi_matrix(partitions: Indices, threads: int = 1) -> Floats:
    """Normalised VI between every two rows."""
    matrix = np.zeros((len(partitions), len(partitions)))

    def fill(row: int) -> None:
        matrix[row, :row] = vi_from(partitions[row], partitions[:row])

    fill(0)  # compiles in the calling thread, which Ctrl-C can reach
    run_tasks(fill, range(1, len(partitions)), threads)
    return matrix + matrix.T


@kernel
def _vi_from(labels: Indices, order: Indices, others: Indices, logarithm: Floats) -> Floats:
    """`labels` ascend, and `order` puts the nodes of `others` in the same order."""
    n = len(labels)
    distances = np.zeros(len(others))
    shared, size, other = np.zeros(n, np.int32), np.zeros(n, np.int32), np.zeros(n, np.int32)
    for row in range(len(others)):
        for v in range(n):
            size[v], other[v] = 0, others[row, order[v]]
        for v in range(n):
            size[other[v]] += 1
        variation, joint, start = 0.0, 0.0, 0
        while start < n:
            stop = start
            while stop < n and labels[stop] == labels[start]:
                shared[other[stop]] += 1
                stop += 1
            for member in range(start, stop):
                label = other[member]
                both = np.int64(shared[label])
                if both:  # every term is non-negative, and exactly 0 for equal partitions
                    variation += both * (logarithm[stop - start] - logarithm[both])
                    variation += both * (logarithm[size[label]] - logarithm[both])
                    joint += both * (logarithm[n] - logarithm[both])
                    shared[label] = 0
            start = stop
        if variation > 0:
            distances[row] = min(variation / joint, 1.0)
    return distances


@kernel
def _rand_within(labels: Indices, order: Indices, starts: Indices, others: Indices) -> Floats:
    """Equal `labels` stand together, and those of each parent begin at one of `starts`."""
    index = np.ones((len(others), len(starts) - 1))
    size, shared = np.zeros(len(labels), np.int32), np.zeros(len(labels), np.int32)
    last = np.zeros(len(labels), np.int64)  # the run of equal labels that `shared` has counted
    run = 0
    for row in range(len(others)):
        for parent in range(len(starts) - 1):
            start, stop = starts[parent], starts[parent + 1]
            here, there, both, since = 0, 0, 0, start  # pairs of nodes that lie together
            for v in range(start, stop):
                if v == start or labels[v] != labels[v - 1]:
                    run, since = run + 1, v
                other = others[row, order[v]]
                count = shared[other] * (last[other] == run)
                here, there, both = here + v - since, there + size[other], both + count
                size[other], shared[other], last[other] = size[other] + 1, count + 1, run
            for v in range(start, stop):
                size[others[row, order[v]]] = 0
            if here + there > 2 * both:
                chance = 2.0 * here * there / ((stop - start) * (stop - start - 1))
                index[row, parent] = (both - chance) / ((here + there) / 2 - chance)
    return index
