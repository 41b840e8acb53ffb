"""Scores of partitions, without the seconds that scikit-learn takes to load."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from dynorc.communities.compare import adjusted_rand, numbered, vi_from
from scripts.common.methods.contract import Labels

__all__ = ["adjusted_rand", "modularity", "variation_of_information"]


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
