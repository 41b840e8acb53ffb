"""The shortest-path distances between the ends of all edges, in near-linear work."""

from functools import partial
from typing import Any

import numpy as np
from scipy.sparse import csgraph

from dynorc.accelerate import kernel
from dynorc.graph import Floats, Indices, Network
from dynorc.graph.network import once_per_network
from dynorc.heap import pop_least, sift_up

_FREE_ARCS = 2**25  # all searches together may scan so many,
_ARCS_PER_PAIR = 64  # or so many for each pair
_ARCS_PER_CALL = 2**23  # Ctrl-C is heard between calls
_UNLISTED = 2**32 - 1  # the place in the heap of a node that is not worth expanding


@once_per_network
def edge_distances(network: Network) -> Floats:
    """The distance d_ij for each edge, which is less than its length where a path beats it.

    Each search has a limit, which it reaches only on a large graph, for an edge that is much
    longer than those around it. The value is then the length of the best path found.
    """
    if network.length.max() <= 2 * network.length.min():
        return network.length
    share = max(_ARCS_PER_PAIR, _FREE_ARCS // len(network.edges))
    lengths = network.matrix(network.length)
    # Paths through a hub are within a small factor of the shortest where searches grow fastest.
    by_degree = np.argsort(-np.diff(lengths.indptr), kind="stable")
    hubs = by_degree[np.unique(network.components[by_degree], return_index=True)[1]]
    through_hub = csgraph.dijkstra(lengths, indices=hubs, min_only=True)[network.edges].sum(axis=1)
    known = np.where(through_hub < network.length * (1 - 1e-12), through_hub, network.length)
    return _improved(lengths, network.edges, known, share)


def distance_seconds(network: Network) -> float:
    """Roughly the processor time of `edge_distances`."""
    if network.length.max() <= 2 * network.length.min():
        return 0.0
    edges = len(network.edges)
    return 4e-8 * min(max(_FREE_ARCS, _ARCS_PER_PAIR * edges), edges * len(network.nodes) / 10)


def pair_distances(network: Network, pairs: Indices) -> Floats:
    """The exact distance between any pairs, each of which may take a search of its component."""
    lengths = network.matrix(network.length)
    return _improved(lengths, pairs, np.full(len(pairs), np.inf), lengths.nnz)


def _improved(lengths: Any, pairs: Indices, known: Floats, share: int) -> Floats:
    size, degree = lengths.shape[0], np.diff(lengths.indptr)
    # The end with more neighbours searches, as it has more pairs to share the work.
    sources, targets = np.where(degree[pairs[:, 0]] >= degree[pairs[:, 1]], pairs.T, pairs.T[::-1])
    order = np.argsort(sources, kind="stable")
    starts = np.r_[0, np.cumsum(np.bincount(sources, minlength=size))]
    rows = np.repeat(np.arange(size), degree)
    shortest_first = np.lexsort((lengths.data, rows))
    graph = (
        lengths.indptr.astype(np.int64),
        lengths.indices[shortest_first].astype(np.uint32),
        lengths.data[shortest_first],
    )
    targets, best = targets[order].astype(np.int64), known[order]
    room = np.full(size, np.inf), *np.empty((3, size), np.uint32)
    for some in np.split(np.arange(size), sources[order[:: 1 + _ARCS_PER_CALL // share]]):
        _search(graph, some, starts, targets, share, room, best)
    distances = np.empty_like(best)
    distances[order] = best
    return distances


@partial(kernel, _nrt=False)
def _search(
    graph: Any, sources: Any, starts: Any, targets: Any, share: int, room: Any, best: Floats
) -> None:
    """Dijkstra's search from each source, no farther than a better path to a target could go."""
    (first, neighbour, length), (reached, touched, heap, slot) = graph, room
    for source in sources:
        asked = range(starts[source], starts[source + 1])
        budget = review = share * len(asked)
        reached[source], touched[0], count = 0.0, source, 1
        heap[0], waiting, radius, useful = source, np.int64(1), 0.0, 0.0
        while waiting and budget > 0:
            node = pop_least(reached, heap, slot, waiting)
            distance, waiting = reached[node], waiting - 1
            if budget <= review:
                review, radius, useful = budget - len(asked), 0.0, 0.0
                for pair in asked:
                    bound = min(best[pair], reached[targets[pair]])
                    radius = max(radius, bound)
                    useful = max(useful, bound - length[first[targets[pair]]])
            if distance >= useful and node != source:
                break
            for arc in range(first[node], min(first[node + 1], first[node] + budget)):
                other, farther = neighbour[arc], distance + length[arc]
                budget -= 1
                if farther >= radius:
                    break
                if farther < reached[other]:
                    if reached[other] == np.inf:
                        touched[count], slot[other] = other, _UNLISTED
                        count += 1
                    reached[other] = farther
                    if slot[other] != _UNLISTED:
                        sift_up(reached, heap, slot, other, np.int64(slot[other]))
                    elif farther < useful:
                        sift_up(reached, heap, slot, other, waiting)
                        waiting += 1
        for pair in asked:  # one last step, taken backwards from the target
            target = targets[pair]
            for arc in range(first[target], min(first[target + 1], first[target] + share)):
                best[pair] = min(best[pair], reached[neighbour[arc]] + length[arc])
        for k in range(count):
            reached[touched[k]] = np.inf
