"""Scores of partitions, without the seconds that scikit-learn takes to load."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from dynorc.communities.compare import numbered, vi_from
from scripts.common.methods.contract import Labels


def adjusted_rand(first: ArrayLike, second: ArrayLike) -> float:
    """Hubert and Arabie's index: 1 for the same partition, and 0 on average for unrelated ones."""
    rows, columns = (np.unique(labels, return_inverse=True)[1] for labels in (first, second))
    in_both = _pairs_together(rows * len(rows) + columns)
    in_first, in_second = _pairs_together(rows), _pairs_together(columns)
    by_chance = in_first * in_second / _pairs_together(np.zeros_like(rows))
    most = (in_first + in_second) / 2
    return 1.0 if most == by_chance else (in_both - by_chance) / (most - by_chance)


def variation_of_information(first: ArrayLike, second: ArrayLike) -> float:
    """Variation of information over joint entropy: 0 for equal partitions, and at most 1."""
    if np.shape(first) != np.shape(second):
        raise ValueError("two partitions must each list one label for every node")
    return float(vi_from(numbered(first), numbered(second)[None])[0])


def modularity(adjacency: csr_array, labels: Labels) -> float:
    """Newman's weighted modularity."""
    tails = np.repeat(labels, np.diff(adjacency.indptr))
    shares = adjacency.data / adjacency.data.sum()
    inside = shares[tails == labels[adjacency.indices]].sum()
    return float(inside - np.sum(np.bincount(tails, shares) ** 2))


def _pairs_together(labels: Labels) -> int:
    sizes = np.unique(labels, return_counts=True)[1]
    return int(np.sum(sizes * (sizes - 1)) // 2)
