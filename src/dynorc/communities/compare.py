"""Distances between partitions."""

import numpy as np
from numpy.typing import ArrayLike

from dynorc.accelerate import kernel
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices


def variation_of_information(first: ArrayLike, second: ArrayLike) -> float:
    """Variation of information over joint entropy: 0 for equal partitions, and at most 1.

    Each argument lists one label per node, in the same order of nodes.
    """
    first, second = np.asarray(first), np.asarray(second)
    if first.ndim != 1 or first.shape != second.shape or not first.size:
        raise DynorcError(
            "two partitions must each list one label for every node, "
            f"not arrays of shapes {first.shape} and {second.shape}"
        )
    return float(vi_from(numbered(first), numbered(second)[None])[0])


def numbered(labels: ArrayLike) -> Indices:
    """The same partition, numbered from 0 by falling size, and then by first member."""
    _, first, group, size = np.unique(labels, True, True, True)
    return np.argsort(np.lexsort((first, -size))).astype(np.int32)[group]


def vi_from(labels: Indices, others: Indices) -> Floats:
    """Normalised VI from one partition to each row of `others`. Labels lie in 0 ... n - 1."""
    return distances_from(labels, others)[0]


def vi_matrix(partitions: Indices) -> Floats:
    """Normalised VI between every two rows."""
    return distance_matrices(partitions)[0]


def distances_from(labels: Indices, others: Indices) -> Floats:
    """Two rows: the normalised VI, and one minus the adjusted Rand index."""
    return _distances_from(labels, np.argsort(labels, kind="stable"), others)


def distance_matrices(partitions: Indices) -> Floats:
    """Both of those distances, between every two rows."""
    matrices = np.zeros((2, len(partitions), len(partitions)))
    for row in range(1, len(partitions)):
        matrices[:, row, :row] = distances_from(partitions[row], partitions[:row])
    return matrices + matrices.transpose(0, 2, 1)


@kernel
def _distances_from(labels: Indices, order: Indices, others: Indices) -> Floats:
    n = len(labels)
    logarithm = np.zeros(n + 1)
    for count in range(1, n + 1):
        logarithm[count] = np.log(count)
    distances = np.zeros((2, len(others)))
    shared = np.zeros(n, np.int64)
    for row in range(len(others)):
        other = others[row]
        size = np.zeros(n, np.int64)
        for v in range(n):
            size[other[v]] += 1
        variation, joint, start = 0.0, 0.0, 0
        pairs_here, pairs_there, pairs_in_both = 0.0, 0.0, 0.0
        while start < n:
            stop = start
            while stop < n and labels[order[stop]] == labels[order[start]]:
                shared[other[order[stop]]] += 1
                stop += 1
            for member in range(start, stop):
                label = other[order[member]]
                both = shared[label]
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
