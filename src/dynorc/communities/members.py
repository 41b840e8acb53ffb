"""What a community is known by: its most central members, and the label that most of them have."""

import numpy as np
from numpy.typing import NDArray

from dynorc.communities.compare import majority
from dynorc.graph import Indices, Network


def central_places(network: Network, membership: Indices) -> NDArray[np.intp]:
    """Each node's place in its community, from 0 for the one with most weight inside it."""
    size, (tails, heads) = len(membership), network.edges.T
    inside = network.similarity * (membership[tails] == membership[heads])
    weight = np.bincount(tails, inside, size) + np.bincount(heads, inside, size)
    order = np.lexsort((-weight.astype(np.float32), membership))  # no rounding error breaks a tie
    places = np.empty(size, np.intp)
    places[order] = np.arange(size) - np.searchsorted(membership[order], membership[order])
    return places


def main_labels(membership: Indices, labels: Indices) -> tuple[Indices, NDArray[np.intp]]:
    """For each community, the label of more than half of its labelled nodes, and their percentage.

    The label -1 stands for none.
    """
    main = np.full(membership.max() + 1, -1, np.int32)
    groups, labels = membership[labels >= 0], labels[labels >= 0]
    if len(groups):
        main[np.unique(groups)] = majority(groups, labels)
    labelled = np.bincount(groups, minlength=len(main))
    agreeing = np.bincount(groups[labels == main[groups]], minlength=len(main))
    main[2 * agreeing <= labelled] = -1
    return main, 100 * agreeing // np.maximum(labelled, 1)
