"""Repair what a single threshold leaves behind: stray fragments and misplaced nodes."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from dynorc.communities.compare import numbered
from dynorc.communities.evidence import Chance
from dynorc.communities.optimiser import Integers
from dynorc.graph import Floats, Indices

_SMALL = 0.2  # of the size of the median node's community
_SWEEPS = 5


def tidy(labels: Indices, weights: Integers, chance: Chance) -> Indices:
    """Join the fragments, then move nodes for as long as the evidence grows.

    No community is created or split. Each edge pulls in proportion to its similarity and to the
    rank of its curvature, which `weights` gives. A partition that leaves half of its nodes alone
    has nothing to build on, and is returned as it is.
    """
    sizes = np.bincount(labels)
    typical = np.median(sizes[labels[chance.strengths > 0]])
    if typical < 2:
        return labels
    _, level, tied = np.unique(weights, return_inverse=True, return_counts=True)
    pull = np.repeat(chance.counts * (np.cumsum(tied) - tied / 2)[level], 2)
    tails, heads = chance.edges.ravel(), chance.edges[:, ::-1].ravel()

    stray = (sizes == 1) | ((sizes < _SMALL * typical) & ~chance.dense(labels))
    labels = numbered(_join(labels[tails], labels[heads], pull, stray)[labels])
    evidence = chance.evidence(labels).net
    for _ in range(_SWEEPS):
        moved = _move(labels, tails, heads, pull)
        if (gained := chance.evidence(moved).net) <= evidence + 1e-6:
            break
        labels, evidence = moved, gained
    return labels


def _join(tails: Indices, heads: Indices, pull: Floats, stray: np.ndarray) -> Indices:
    """The community that each one becomes part of. Fragments join from the inside outwards."""
    home, stray = np.arange(len(stray)), stray.copy()
    volumes = np.bincount(tails, pull, len(stray))
    while True:
        waiting = stray[tails]
        tails, heads, pull = tails[waiting], home[heads[waiting]], pull[waiting]
        reach = ~stray[heads]
        if not reach.any():
            break
        links = _links(tails[reach], heads[reach], pull[reach])
        joining, host = _best(links, volumes[links.row] * volumes[links.col] / volumes.sum())
        home[joining], stray[joining] = host, False
    # What is left is whole components with no community of their own: each becomes one.
    left = sparse.coo_array((pull, (tails, heads)), shape=(len(home), len(home)))
    left.eliminate_zeros()
    return connected_components(left, directed=False)[1][home]


def _move(labels: Indices, tails: Indices, heads: Indices, pull: Floats) -> Indices:
    strengths = np.bincount(tails, pull, len(labels))
    links = _links(tails, labels[heads], pull)
    own = strengths[links.row]
    others = np.bincount(labels, strengths)[links.col] - own * (labels[links.row] == links.col)
    nodes, host = _best(links, own * others / strengths.sum())
    moved = labels.copy()
    moved[nodes] = host
    return numbered(moved)


def _links(tails: Indices, heads: Indices, pull: Floats) -> sparse.coo_array:
    size = max(tails.max(), heads.max()) + 1
    return sparse.csr_array((pull, (tails, heads)), shape=(size, size)).tocoo()


def _best(links: sparse.coo_array, expected: Floats) -> tuple[Indices, Indices]:
    """Each row, and the column that pulls it most beyond what is expected."""
    excess = (links.data - expected) / links.data.max()
    order = np.lexsort((-excess.round(12), links.row))
    best = order[np.unique(links.row[order], return_index=True)[1]]
    return links.row[best], links.col[best]
