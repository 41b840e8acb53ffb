"""A basis of the network simplex: a spanning tree, with its flow and its node potentials.

Each node has a link to its parent and a doubly linked list of its children, so that a pivot
touches only its cycle, however large the subtree that it moves. The root is the one child of a
sentinel, the last node, whose number also ends every list.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32

from dynorc.accelerate import inline, leaf, shared
from dynorc.graph import Floats
from dynorc.transport.flow_graph import FlowGraph, Unsigned

_NODE = np.dtype(
    [
        ("flow", np.float64),  # towards the parent: the subtree's supply
        ("drop", np.float64),  # potential less the parent's: plus or minus the edge's length
        ("parent", uint32),
        ("size", uint32),  # of the subtree
        ("child", uint32),  # the first
        ("next", uint32),  # sibling
        ("previous", uint32),
        ("listed", uint32),  # whether the edge is among the candidates to leave the basis
    ]
)


class Tree(NamedTuple):
    """A basis for the core of a graph. A node stands for the edge to its parent."""

    nodes: Any
    potential: Floats
    order: Unsigned  # each node after its parent, in the first `core` places
    supply: Floats  # with that of the pendant trees moved to the core
    distance: Floats  # from the target, the node that absorbs any imbalance of the supply


@shared
def new_tree(core: int, size: int) -> Tree:
    nodes, order = np.empty(core + 1, _NODE), np.empty(core + 2, uint32)
    return Tree(nodes, np.empty(core), order, np.empty(size), np.empty(size))


@inline
def _attach(nodes: Any, node: Any, parent: Any) -> None:
    record, sibling = nodes[node], nodes[parent].child
    record.parent, record.next, record.previous = parent, sibling, len(nodes) - 1
    nodes[sibling].previous = nodes[parent].child = node


@leaf
def rehang(nodes: Any, top: Any, inner: Any, outer: Any, drop: float, moved: float) -> None:
    """Cut the edge above `top`, and hang its subtree by `inner` from `outer`, with flow `moved`.

    With the root for `top`, the sentinel for `outer` and no flow, this makes `inner` the root.
    """
    size, below_size, below_flow = nodes[top].size, uint32(0), 0.0
    while outer != top:
        record = nodes[inner]
        parent, before, after = record.parent, record.previous, record.next
        nodes[before].next, nodes[after].previous = after, before
        nodes[parent].child = after if before == len(nodes) - 1 else nodes[parent].child
        _attach(nodes, inner, outer)
        record.size, below_size = size - below_size, record.size
        record.flow, below_flow = moved - below_flow, record.flow
        record.drop, drop = drop, -record.drop
        inner, outer = parent, inner


@leaf
def list_subtree(nodes: Any, top: Any, out: Unsigned) -> None:
    """Write the subtree's nodes to `out`, each after its parent, with no branch to mispredict."""
    sentinel, end = len(nodes) - 1, 2
    out[0], out[1] = top, nodes[top].child
    for k in range(1, nodes[top].size):
        record = nodes[out[uint32(k)]]
        out[uint32(end)] = record.next
        end += record.next != sentinel
        out[uint32(end)] = record.child
        end += record.child != sentinel


@leaf
def reroot(tree: Tree, node: Any) -> None:
    """Make `node` the root, and put the order and the potentials right."""
    nodes, sentinel = tree.nodes, uint32(len(tree.potential))
    rehang(nodes, nodes[sentinel].child, node, sentinel, 0.0, 0.0)
    list_subtree(nodes, node, tree.order)
    tree.potential[node] = 0.0
    for k in range(1, sentinel):
        node = tree.order[uint32(k)]
        tree.potential[node] = tree.potential[nodes[node].parent] + nodes[node].drop


@leaf
def link(tree: Tree, root: Any) -> None:
    """Make the lists of children, and the sizes, from the parents alone."""
    nodes, core = tree.nodes, len(tree.potential)
    for node in range(core + 1):
        nodes[node].child, nodes[node].size = core, 1
    for node in range(core):
        _attach(nodes, uint32(node), nodes[node].parent)
    nodes[root].size = core
    list_subtree(nodes, root, tree.order)
    nodes[root].size = 1
    for k in range(core - 1, -1, -1):
        record = nodes[tree.order[uint32(k)]]
        nodes[record.parent].size += record.size


@leaf
def fold_pendants(graph: FlowGraph, tree: Tree, supply: Floats) -> tuple[float, float]:
    """Move the pendant trees' supply to the core. Returns the cost, and a scale for rounding."""
    core, folded = len(tree.potential), tree.supply
    for node in range(len(supply)):
        folded[node] = supply[node]
    forced = rounded = 0.0
    for k in range(len(graph.pendant_parent) - 1, -1, -1):
        parent, moved = graph.pendant_parent[uint32(k)], folded[uint32(core + k)]
        folded[parent] += moved
        forced += abs(moved) * graph.pendant_length[uint32(k)]
        rounded += abs(folded[parent]) * tree.distance[parent]
    return forced, rounded


@leaf
def route(tree: Tree) -> float:
    """Set the flow that carries the supply to the root. Returns a scale for rounding."""
    nodes, core, rounded = tree.nodes, len(tree.potential), 0.0
    for node in range(core):
        nodes[node].flow = tree.supply[node]
    for k in range(core - 1, 0, -1):
        record = nodes[tree.order[uint32(k)]]
        total = nodes[record.parent].flow + record.flow
        nodes[record.parent].flow = total
        rounded += abs(total) * tree.distance[record.parent]
    return rounded
