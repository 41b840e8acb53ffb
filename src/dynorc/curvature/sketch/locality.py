"""Number the nodes so that neighbours lie close together in memory."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.accelerate import kernel

_CACHED_NODES = 2**16  # the rows of so many stay in the processor's cache in any order
_SWEEPS = 4
_GROUP = 256


def cache_order(matrix: sparse.csr_array) -> NDArray[np.intp]:
    """Small groups of well-linked nodes, found by label propagation, one after the other."""
    degree = np.diff(matrix.indptr)
    size = len(degree)
    if size <= _CACHED_NODES:  # loops over neighbours are predicted well among equal degrees
        return np.argsort(degree, kind="stable")
    label, members = np.arange(size, dtype=np.uint32), np.ones(size, np.uint32)
    graph = matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32)
    votes, seen = np.zeros((2, size), np.uint32)
    for _ in range(_SWEEPS):
        _propagate(*graph, label, members, votes, seen)
    return np.argsort(label.astype(np.int64) * size + degree, kind="stable")


@kernel
def _propagate(first: Any, neighbour: Any, label: Any, members: Any, votes: Any, seen: Any) -> None:
    for node in range(len(label)):
        count = first[node + 1] - first[node]
        for k in range(count):
            seen[k] = label[neighbour[first[node] + k]]
        for k in range(count):
            votes[seen[k]] += 1
        best, most = label[node], 0
        for k in range(count):
            if votes[seen[k]] > most and (members[seen[k]] < _GROUP or seen[k] == label[node]):
                best, most = seen[k], votes[seen[k]]
            votes[seen[k]] = 0
        members[label[node]] -= 1
        members[best] += 1
        label[node] = best
