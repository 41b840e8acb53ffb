"""Make a partition connected, and make it nest with a finer and a coarser one."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from dynorc.accelerate import kernel
from dynorc.communities.compare import entropy, intersection, majority, numbered
from dynorc.communities.evidence import NullModel
from dynorc.communities.leiden import Integers, arcs_of
from dynorc.communities.louvain import grow
from dynorc.communities.settings import FRAGMENT_SIZE
from dynorc.graph import Indices


def sizes_of(labels: Indices) -> NDArray[np.intp]:
    """The size of each node's community. Where two nested partitions agree on it, they share it."""
    return np.bincount(labels)[labels]


def neighbours(labels: Indices, others: Iterable[Indices]) -> tuple[Indices | None, Indices]:
    """The next finer and the next coarser of some nested partitions. The whole is the coarsest."""
    own = entropy(labels)
    sides = [(other, entropy(other) > own) for other in others if other is not labels]
    finer, coarser = ([x for x, is_finer in sides if is_finer == side] for side in (True, False))
    return min(finer, key=np.max, default=None), max(coarser, key=np.max, default=labels * 0)


def pieces(model: NullModel, labels: Indices) -> Indices:
    """The partition into the connected pieces of the communities."""
    starts, heads, _ = model.adjacency
    return numbered(_pieces(starts, heads, labels))


def cut_within(model: NullModel, labels: Indices, coarser: Indices) -> Indices:
    """Connected communities, cut at a coarser level's borders. Splinters join their neighbours."""
    parts = pieces(model, intersection(labels, coarser))
    splinter = sizes_of(parts) < np.maximum(FRAGMENT_SIZE * sizes_of(labels), 2)
    if not splinter.any():
        return parts
    grown = np.where(splinter, np.int32(-1), parts)
    grow(model.within(coarser), grown)
    return numbered(np.where(grown < 0, len(labels) + coarser, grown))


def nested(model: NullModel, labels: Indices, finer: Indices | None, coarser: Indices) -> Indices:
    """The connected partition nearest to `labels` that lies between two nested, connected ones."""
    labels = cut_within(model, labels, coarser)
    return labels if finer is None else pieces(model, majority(finer, labels)[finer])


def is_mixture(labels: Indices, finer: Indices | None, coarser: Indices) -> bool:
    """Whether every community is one of the finer level's or one of the coarser level's."""
    own = sizes_of(labels) != sizes_of(coarser)
    return not np.any(own if finer is None else own & (sizes_of(labels) != sizes_of(finer)))


@kernel
def _pieces(starts: Integers, heads: Indices, labels: Indices) -> Indices:
    """Each piece is named after its first node, by a depth-first search."""
    piece, stack = np.zeros(len(labels), np.int32), np.zeros(len(labels), np.int32)
    for first in range(len(labels)):
        if piece[first]:
            continue
        piece[first], stack[0], height = first + 1, first, 1
        while height:
            height -= 1
            for arc in arcs_of(starts, stack[height]):
                u = np.uint32(heads[arc])
                if not piece[u] and labels[u] == labels[first]:
                    piece[u], stack[height] = first + 1, u
                    height += 1
    return piece
