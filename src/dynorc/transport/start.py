"""A first basis for the dual simplex, made of shortest paths (Dijkstra 1959)."""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32

from dynorc.accelerate import inline, leaf, subroutine
from dynorc.graph import Floats
from dynorc.transport.flow_graph import ONE, FlowGraph, Unsigned, signed
from dynorc.transport.tree import Tree, fold_pendants


class _Search(NamedTuple):
    """The state of Dijkstra's algorithm, with a binary heap."""

    heap: Unsigned
    slot: Unsigned  # the inverse of `heap`
    settled: Any
    sequence: Unsigned  # the settled nodes, each after its parent


@inline
def _sift_up(search: _Search, key: Floats, node: Any, hole: int) -> None:
    heap, slot = search.heap, search.slot
    while hole and key[heap[uint32((hole - 1) // 2)]] > key[node]:
        higher = heap[uint32((hole - 1) // 2)]
        heap[uint32(hole)], slot[higher] = higher, hole
        hole = (hole - 1) // 2
    heap[uint32(hole)], slot[node] = node, hole


@inline
def _pop(search: _Search, key: Floats, waiting: int) -> Any:
    heap, slot = search.heap, search.slot
    nearest, last, hole = heap[0], heap[uint32(waiting - 1)], 0
    while 2 * hole + 2 < waiting:
        child = 2 * hole + 1
        child += key[heap[uint32(child + 1)]] < key[heap[uint32(child)]]
        lower = heap[uint32(child)]
        if key[lower] >= key[last]:
            break
        heap[uint32(hole)], slot[lower] = lower, hole
        hole = child
    heap[uint32(hole)], slot[last] = last, hole
    return nearest


@leaf
def _dijkstra(
    graph: FlowGraph, tree: Tree, search: _Search, key: Floats, count: int, sign: float
) -> int:
    """Grow the tree from the first `count` nodes of the sequence, which have their keys.

    Lists the others after them and returns the new count. Among equally near parents, a node
    takes the one whose supply best matches the flow that the edge allows.
    """
    settled, supply = search.settled, tree.flow
    for waiting in range(count):
        _sift_up(search, key, search.sequence[waiting], waiting)
    waiting = count
    while waiting and count < len(graph.first) - 1:
        node = _pop(search, key, waiting)
        waiting -= 1
        if not settled[node]:
            settled[node], search.sequence[count] = 1, node
            count += 1
        for arc in range(graph.first[node], graph.first[node + ONE]):
            other, length = graph.neighbour[uint32(arc)], graph.length[uint32(arc)]
            if (key[node] + length > key[other]) | settled[other]:
                continue
            if key[node] + length < key[other]:
                fresh = key[other] == np.inf
                key[other] = key[node] + length
                _sift_up(search, key, other, waiting if fresh else signed(search.slot[other]))
                waiting += fresh
            elif sign * supply[node] >= sign * supply[tree.parent[other]]:
                continue
            tree.parent[other], tree.drop[other] = node, sign * length
    return count


@leaf
def _lower_demands(graph: FlowGraph, tree: Tree, search: _Search, depth: Floats) -> None:
    """Keep each supply node on its shortest path to the root, and hang the rest below those."""
    settled = search.settled
    for node in range(len(settled)):
        settled[node] = tree.flow[node] >= 0
    for node in search.sequence[::-1]:
        settled[tree.parent[node]] |= settled[node] | (node == tree.parent[node])
    count = 0
    for node in search.sequence:
        depth[node] = -tree.distance[node] if settled[node] else np.inf
        search.sequence[count] = node
        count += settled[node]
    _dijkstra(graph, tree, search, depth, count, -1.0)


@subroutine
def initial_basis(graph: FlowGraph, tree: Tree, source: int, target: int, supply: Floats) -> float:
    """Make a first basis for `supply`, rooted at `target`. Returns the distance from `source`."""
    core = len(graph.first) - 1
    distance = 0.0
    while source != target and max(source, target) >= core:
        if source > target:
            distance += graph.pendant_length[source - core]
            source = signed(graph.pendant_parent[source - core])
        else:
            distance += graph.pendant_length[target - core]
            target = signed(graph.pendant_parent[target - core])
    root = target
    while root >= core:
        root = signed(graph.pendant_parent[root - core])

    fold_pendants(graph, tree, supply)
    heap, slot, sequence = np.zeros(core, uint32), np.zeros(core, uint32), np.zeros(core, uint32)
    search = _Search(heap, slot, np.zeros(core, np.uint8), sequence)
    for node in range(core):
        tree.distance[node], search.settled[node], tree.size[node] = np.inf, node == root, 1
    tree.distance[root], tree.parent[root], tree.drop[root], sequence[0] = 0.0, root, 0.0, root
    if _dijkstra(graph, tree, search, tree.distance, 1, 1.0) < core:
        return np.inf
    for k in range(len(graph.pendant_parent)):
        tree.distance[core + k] = tree.distance[graph.pendant_parent[k]] + graph.pendant_length[k]
    _lower_demands(graph, tree, search, np.zeros(core))

    for node in sequence[:0:-1]:
        tree.position[node] = tree.size[tree.parent[node]]  # for now, relative to the parent
        tree.size[tree.parent[node]] += tree.size[node]
    tree.position[root], tree.order[0], tree.potential[root] = 0, root, 0.0
    for node in sequence[1:]:
        tree.position[node] += tree.position[tree.parent[node]]
        tree.order[tree.position[node]] = node
        tree.potential[node] = tree.potential[tree.parent[node]] + tree.drop[node]
    return distance if source == target else distance + tree.distance[source]
