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
    return _vi_from(labels, np.argsort(labels, kind="stable"), others)


def vi_matrix(partitions: Indices) -> Floats:
    """Normalised VI between every two rows."""
    matrix = np.zeros((len(partitions), len(partitions)))
    for row in range(1, len(partitions)):
        matrix[row, :row] = vi_from(partitions[row], partitions[:row])
    return matrix + matrix.T


@kernel
def _vi_from(labels: Indices, order: Indices, others: Indices) -> Floats:
    n = len(labels)
    logarithm = np.zeros(n + 1)
    for count in range(1, n + 1):
        logarithm[count] = np.log(count)
    distances = np.zeros(len(others))
    shared = np.zeros(n, np.int64)
    for row in range(len(others)):
        other = others[row]
        size = np.zeros(n, np.int64)
        for v in range(n):
            size[other[v]] += 1
        variation, joint, start = 0.0, 0.0, 0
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
                    shared[label] = 0
            start = stop
        if variation > 0:
            distances[row] = min(variation / joint, 1.0)
    return distances
