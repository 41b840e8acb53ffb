"""A basis of the network simplex: a spanning tree, with its flow and its node potentials.

The tree is kept in preorder, as a thread index is (Ahuja, Magnanti & Orlin, Network Flows, 1993,
section 11.3), but in an array, so that each subtree is a slice.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32, uint64

from dynorc.accelerate import inline, leaf, subroutine
from dynorc.graph import Floats
from dynorc.transport.flow_graph import FlowGraph, Unsigned, signed


class Tree(NamedTuple):
    """A basis, and room to change it. A node stands for the edge to its parent."""

    parent: Unsigned
    size: Unsigned  # nodes in the subtree
    order: Unsigned  # preorder
    position: Unsigned  # the inverse of `order`
    potential: Floats
    drop: Floats  # potential less the parent's: plus or minus the edge's length
    flow: Floats  # towards the parent: the subtree's supply
    distance: Floats  # from the root, by the shortest path
    infeasible: Unsigned  # a list that holds every edge whose flow runs against its drop
    listed: Any  # whether an edge is on that list
    new_order: Unsigned  # of the subtree that a pivot moves
    displaced: Unsigned  # the part of `order` that makes way for it


@subroutine
def new_tree(nodes: int) -> Tree:
    return Tree(
        np.zeros(nodes, uint32),
        np.zeros(nodes, uint32),
        np.zeros(nodes, uint32),
        np.zeros(nodes, uint32),
        np.zeros(nodes),
        np.zeros(nodes),
        np.zeros(nodes),
        np.zeros(nodes),
        np.zeros(nodes + 1, uint32),
        np.zeros(nodes, np.uint8),
        np.zeros(nodes, uint32),
        np.zeros(nodes, uint32),
    )


@leaf
def fold_pendants(graph: FlowGraph, tree: Tree, supply: Floats) -> tuple[float, float]:
    """Move the pendant trees' supply to the core. Returns the cost, and a scale for rounding."""
    core, flow = len(graph.first) - 1, tree.flow
    for node in range(len(supply)):
        flow[node] = supply[node]
    forced = rounded = 0.0
    for k in range(len(graph.pendant_parent) - 1, -1, -1):
        parent, moved = graph.pendant_parent[uint32(k)], flow[uint32(core + k)]
        flow[parent] += moved
        forced += abs(moved) * graph.pendant_length[uint32(k)]
        rounded += abs(flow[parent]) * tree.distance[parent]
    return forced, rounded


@leaf
def route(graph: FlowGraph, tree: Tree, supply: Floats) -> tuple[float, float]:
    """Set the tree's flow. Returns the cost in the pendant trees, and a scale for rounding."""
    forced, rounded = fold_pendants(graph, tree, supply)
    for k in range(len(graph.first) - 2, 0, -1):
        node = tree.order[uint32(k)]
        parent = tree.parent[node]
        tree.flow[parent] += tree.flow[node]
        rounded += abs(tree.flow[parent]) * tree.distance[parent]
    return forced, rounded


@inline
def _list_if_infeasible(tree: Tree, node: Any, count: int) -> int:
    fresh = (tree.flow[node] * tree.drop[node] < 0) & (tree.listed[node] == 0)
    tree.infeasible[uint32(count)] = node
    tree.listed[node] |= fresh
    return count + fresh


@inline
def _move_slice(tree: Tree, core: int, start: int, count: int, after: int) -> None:
    """Move the preorder's slice at `start`, as listed in `new_order`, to follow `after`."""
    order, position, displaced = tree.order, tree.position, tree.displaced
    if after < start:
        landing, low, span, shift = after + 1, after + 1, start - after - 1, count
    else:
        landing, low, shift = after + 1 - count, start + count, -count
        span = landing - start
    # Plain sweeps become vector instructions, so a long move is quicker as a sweep of all.
    for k in range(span):
        displaced[k] = order[uint64(low + k)]
    for k in range(span):
        order[uint64(low + shift + k)] = displaced[k]
    for k in range(count):
        order[uint64(landing + k)] = tree.new_order[k]
    if 10 * span > core:
        for node in range(core):
            inside = uint32(position[node] - uint32(low)) < uint32(span)
            position[node] += uint32(shift) if inside else uint32(0)
    else:
        for k in range(span):
            position[displaced[k]] = low + shift + k
    for k in range(count):
        position[tree.new_order[k]] = landing + k


@inline
def exchange(
    tree: Tree, core: int, leaving: Any, inner: Any, outer: Any, drop: float, count: int
) -> tuple[int, float]:
    """Cut the edge above `leaving`, and hang its subtree by `inner` from `outer`.

    Returns the new `count` of infeasible edges, and a scale for rounding.
    """
    parent, size, flow = tree.parent, tree.size, tree.flow
    order, position = tree.order, tree.position
    start, moving, moved = position[leaving], size[leaving], flow[leaving]
    rounded = 0.0
    node = outer
    while uint32(start - position[node]) >= size[node]:
        flow[node] += moved
        size[node] += moving
        rounded += abs(flow[node] * tree.drop[node])
        count = _list_if_infeasible(tree, node, count)
        node = parent[node]
    apex, node = node, parent[leaving]
    while node != apex:
        flow[node] -= moved
        size[node] -= moving
        rounded += abs(flow[node] * tree.drop[node])
        count = _list_if_infeasible(tree, node, count)
        node = parent[node]

    # Turn the path from `inner` to `leaving` round, listing the subtree in its new preorder.
    node, above, below_flow = inner, outer, 0.0
    done, skip_from, skip_to = 0, position[inner], position[inner]
    while True:
        low, high = position[node], uint32(position[node] + size[node])
        size[node] = moving - done
        for k in range(low, skip_from):
            tree.new_order[uint32(done)] = order[uint32(k)]
            done += 1
        for k in range(skip_to, high):
            tree.new_order[uint32(done)] = order[uint32(k)]
            done += 1
        skip_from, skip_to = low, high
        flow[node], below_flow = moved - below_flow, flow[node]
        tree.drop[node], drop = drop, -tree.drop[node]
        rounded += abs(flow[node] * tree.drop[node])
        count = _list_if_infeasible(tree, node, count)
        following = parent[node]
        parent[node] = above
        if node == leaving:
            break
        node, above = following, node

    _move_slice(tree, core, signed(start), signed(moving), signed(position[outer]))
    return count, rounded
