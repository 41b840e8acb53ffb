"""A first basis for the dual simplex, made of shortest paths (Dijkstra 1959)."""

from typing import NamedTuple

import numpy as np
from numpy import uint32

from dynorc.accelerate import leaf, shared
from dynorc.graph import Floats
from dynorc.heap import pop_least, sift_up
from dynorc.transport.flow_graph import ONE, FlowGraph, Unsigned, signed
from dynorc.transport.tree import Tree, fold_pendants, link, reroot


class Search(NamedTuple):
    """The state of Dijkstra's algorithm, with a binary heap."""

    key: Floats
    heap: Unsigned
    slot: Unsigned  # the inverse of `heap`
    settled: Unsigned


@shared
def new_search(core: int) -> Search:
    heap, slot = np.empty(core, uint32), np.empty(core, uint32)
    return Search(np.empty(core), heap, slot, np.empty(core, uint32))


@leaf
def _dijkstra(graph: FlowGraph, tree: Tree, search: Search, sign: float) -> int:
    """Grow the tree from the settled nodes, at their keys. Returns the number of nodes reached.

    The new nodes are listed in the tree's order, after as many places as were settled. Among
    equally near parents, a node takes the one whose supply best matches the flow that the edge
    allows.
    """
    key, heap, slot, settled = search
    nodes, supply, count = tree.nodes, tree.supply, signed(0)
    for seed in range(len(key)):
        if settled[seed]:
            sift_up(key, heap, slot, uint32(seed), count)
            count += 1
    waiting = count
    while waiting and count < len(key):
        node = pop_least(key, heap, slot, waiting)
        waiting -= 1
        if not settled[node]:
            settled[node], tree.order[uint32(count)] = 1, node
            count += 1
        for arc in range(graph.first[node], graph.first[node + ONE]):
            other, length = graph.neighbour[uint32(arc)], graph.length[uint32(arc)]
            offer, held = key[node] + length, key[other]
            if (offer > held) | (settled[other] != 0):
                continue
            if offer < held:
                key[other] = offer
                sift_up(key, heap, slot, other, waiting if held == np.inf else signed(slot[other]))
                waiting += held == np.inf
            elif offer == np.inf or sign * supply[node] >= sign * supply[nodes[other].parent]:
                continue
            nodes[other].parent, nodes[other].drop = node, sign * length
    return count


@leaf
def initial_basis(
    graph: FlowGraph, tree: Tree, search: Search, source: int, target: int, supply: Floats
) -> float:
    """Make a basis for `supply`, rooted at the node of the core that is nearest to `target`.

    Returns the distance from `source` to `target`, which is infinite unless the graph is connected.
    """
    nodes, core, key, settled = tree.nodes, len(tree.potential), search.key, search.settled
    apart = 0.0
    while source != target and max(source, target) >= core:
        if source > target:
            apart += graph.pendant_length[source - core]
            source = signed(graph.pendant_parent[source - core])
        else:
            apart += graph.pendant_length[target - core]
            target = signed(graph.pendant_parent[target - core])
    root = uint32(target)
    while root >= core:
        root = graph.pendant_parent[root - core]

    fold_pendants(graph, tree, supply)
    for node in range(core):
        key[node], settled[node] = np.inf, node == root
    key[root], nodes[root].parent, nodes[root].drop = 0.0, core, 0.0
    if _dijkstra(graph, tree, search, 1.0) < core:
        return np.inf
    for node in range(core):
        tree.distance[node], settled[node] = key[node], (tree.supply[node] >= 0) | (node == root)
    for k in range(len(graph.pendant_parent)):
        tree.distance[core + k] = tree.distance[graph.pendant_parent[k]] + graph.pendant_length[k]

    # Each supply node keeps its shortest path to the root. The others hang as low as they can.
    for k in range(core - 1, 0, -1):
        settled[nodes[tree.order[k]].parent] |= settled[tree.order[k]]
    for node in range(core):
        key[node] = -key[node] if settled[node] else np.inf
    _dijkstra(graph, tree, search, -1.0)
    link(tree, root)
    reroot(tree, root)
    return apart if source == target else apart + tree.distance[source]
