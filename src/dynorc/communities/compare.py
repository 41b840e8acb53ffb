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
    return float(1 - distances_from(numbered(first), numbered(second)[None])[1, 0])


def vi_from(labels: Indices, others: Indices) -> Floats:
    """Normalised VI from one partition to each row of `others`. Labels lie in 0 ... n - 1."""
    return distances_from(labels, others)[0]


def distances_from(labels: Indices, others: Indices) -> Floats:
    """Two rows: the normalised VI, and one minus the adjusted Rand index."""
    logarithm = np.log(np.maximum(np.arange(len(labels) + 1), 1))
    order = np.argsort(labels, kind="stable")
    return _distances_from(labels[order], order, np.ascontiguousarray(others), logarithm)


def vi_matrix(partitions: Indices, threads: int = 1) -> Floats:
    """Normalised VI between every two rows."""
    matrix = np.zeros((len(partitions), len(partitions)))

    def fill(row: int) -> None:
        matrix[row, :row] = vi_from(partitions[row], partitions[:row])

    fill(0)  # compiles in the calling thread, which Ctrl-C can reach
    run_tasks(fill, range(1, len(partitions)), threads)
    return matrix + matrix.T


@kernel
def _distances_from(labels: Indices, order: Indices, others: Indices, logarithm: Floats) -> Floats:
    """`labels` ascend, and `order` puts the nodes of `others` in the same order."""
    n = len(labels)
    distances = np.zeros((2, len(others)))
    shared, size, other = np.zeros(n, np.int32), np.zeros(n, np.int32), np.zeros(n, np.int32)
    for row in range(len(others)):
        for v in range(n):
            size[v], other[v] = 0, others[row, order[v]]
        for v in range(n):
            size[other[v]] += 1
        variation, joint, start = 0.0, 0.0, 0
        pairs_here, pairs_there, pairs_in_both = 0.0, 0.0, 0.0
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
                    pairs_here += both * (stop - start - 1)
                    pairs_there += both * (size[label] - 1)
                    pairs_in_both += both * (both - 1)
                    shared[label] = 0
            start = stop
        if variation > 0:
            distances[0, row] = min(variation / joint, 1.0)
            most, chance = (pairs_here + pairs_there) / 2, pairs_here * pairs_there / (n * (n - 1))
            distances[1, row] = (most - pairs_in_both) / (most - chance)
    return distances
