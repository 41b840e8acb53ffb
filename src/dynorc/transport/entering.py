"""The dual simplex's ratio test: which arc enters the basis when the edge above a subtree leaves.

The subtree's potentials rise (`sign` is 1) or fall (-1) until an arc out of it is tight, which
is to say that its slack, or reduced cost, is 0. Among arcs that tie, the best leads to a node
whose flow the new one cancels, and so is least likely to reverse.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy import uint32

from dynorc.accelerate import inline, leaf, shared
from dynorc.graph import Floats
from dynorc.transport.flow_graph import ONE, FlowGraph, Unsigned, signed
from dynorc.transport.tree import Tree, list_subtree

TIGHT = 1e-12  # of the shortest edge
_HUB_DEGREE = 16


class Cut(NamedTuple):
    """Room to search the subtree."""

    members: Unsigned
    deferred: Unsigned  # members whose arcs are searched last
    tight: Unsigned  # arcs of one member
    saved: Floats  # the members' potentials
    dense: bool  # each node has many arcs, and they ascend in length


@shared
def new_cut(core: int, dense: bool) -> Cut:
    members, deferred = np.empty(core + 2, uint32), np.empty(core, uint32)
    return Cut(members, deferred, np.empty(core, uint32), np.empty(core), dense)


@inline
def edge_number(one: Any, other: Any) -> int:
    return (signed(one) << 32) + signed(other) if one < other else (signed(other) << 32) + one


@leaf
def tight_arc(graph: FlowGraph, tree: Tree, cut: Cut, top: Any, sign: float) -> tuple[Any, int]:
    """An arc out of the subtree that is tight already, after its tail; or -1 if there is none.

    With unit lengths five pivots in six have one, and most have it close to `top`.
    """
    nodes, potential, members = tree.nodes, tree.potential, cut.members
    sentinel, size = len(potential), nodes[top].size
    members[0], queued, deferred, best_arc, best = top, 1, 0, -1, np.inf
    k = 0
    while k < queued + deferred:
        tail = members[uint32(k)] if k < queued else cut.deferred[uint32(k - queued)]
        record, low, high = nodes[tail], graph.first[tail], graph.first[tail + ONE]
        k += 1
        if k <= queued:
            members[uint32(queued)] = record.next
            queued += (record.next != sentinel) & (tail != top)
            members[uint32(queued)] = record.child
            queued += record.child != sentinel
            # A hub on the wrong side of its parent is slow to search, and seldom has such an arc.
            if (high - low > _HUB_DEGREE) & (sign * record.drop < 0):
                cut.deferred[uint32(deferred)] = tail
                deferred += 1
                continue
        height, parent, count = potential[tail], record.parent, 0
        for arc in range(low, high):  # collected first, since a branch here would be mispredicted
            head = graph.neighbour[uint32(arc)]
            slack = graph.length[uint32(arc)] - sign * (height - potential[head])
            cut.tight[uint32(count)] = arc
            count += (slack <= TIGHT) & (head != parent) & (nodes[head].parent != tail)
        for found in range(count):
            ancestor = graph.neighbour[cut.tight[found]]
            rank = sign * nodes[ancestor].flow
            if rank < best:
                while nodes[ancestor].size < size:
                    ancestor = nodes[ancestor].parent
                if ancestor != top:
                    best, best_arc = rank, signed(cut.tight[found])
        if best_arc >= 0:
            return tail, best_arc
    return top, best_arc


@partial(leaf, fastmath={"nnan", "nsz", "reassoc"})
def _lowest(potential: Floats, sign: float) -> float:
    lowest = np.inf
    for node in range(len(potential)):
        lowest = min(lowest, sign * potential[node])
    return lowest


@leaf
def least_slack_arc(
    graph: FlowGraph, tree: Tree, cut: Cut, top: Any, sign: float, target: Any, bland: bool
) -> tuple[Any, int, float]:
    """Make the arc of least slack tight. Returns its tail, the arc, and the slack that it had.

    With `bland`, ties go to the lowest edge number. The arc is -1 if the potentials overflow.
    """
    nodes, potential, members, saved = tree.nodes, tree.potential, cut.members, cut.saved
    first, neighbour, length, size = graph.first, graph.neighbour, graph.length, nodes[top].size
    list_subtree(nodes, top, members)
    for k in range(size):  # arcs within the subtree get an infinite slack
        saved[k], potential[members[k]] = potential[members[k]], sign * np.inf
    floor = _lowest(potential, sign) if cut.dense else -np.inf
    least, nearest = np.inf, 0
    for k in range(signed(size)):
        height, before = sign * saved[k], least
        for arc in range(first[members[k]], first[members[k] + ONE]):
            if cut.dense and length[uint32(arc)] - (height - floor) >= least:
                break
            slack = length[uint32(arc)] - (height - sign * potential[neighbour[uint32(arc)]])
            least = slack if slack < least else least
        nearest = k if least < before else nearest

    best_tail, best_arc, best, limit = top, -1, np.inf, max(least, TIGHT)
    for k in range(0 if bland else nearest, signed(size) if bland else nearest + 1):
        tail, height = members[uint32(k)], sign * saved[uint32(k)]
        for arc in range(first[tail], first[tail + ONE]):
            head = neighbour[uint32(arc)]
            if length[uint32(arc)] - (height - floor) > limit:
                break
            if length[uint32(arc)] - (height - sign * potential[head]) <= limit < np.inf:
                rank = edge_number(tail, head) if bland else sign * nodes[head].flow
                if rank < best:
                    best_tail, best_arc, best = tail, signed(arc), rank

    shift = sign * least if least > TIGHT else 0.0
    if potential[target] != 0:  # it stays at 0, so that potentials near it keep their digits
        for node in range(len(potential)):
            potential[node] -= shift
        shift = 0.0
    for k in range(size):
        potential[members[k]] = saved[k] + shift
    return best_tail, best_arc, least
