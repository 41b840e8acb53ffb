"""A dual network simplex for the minimum-cost flow along a graph's own edges.

A basis is a spanning tree with node potentials that differ by exactly the length on tree edges,
and by at most the length on all others. The tree fixes a flow, whose cost bounds W1 from above;
the potentials bound it from below. The two meet when all flow runs from higher potential to lower.
Supplies do not enter the potentials' constraints, so any basis is a valid start for any supply.

The method is that of Ahuja, Magnanti & Orlin, Network Flows (1993), section 11.9, with
steepest-edge pricing (Forrest & Goldfarb 1992) and Bland's (1977) rule against cycling.
docs/curvature.md derives the error bound, under "The error bound".
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32

from dynorc.accelerate import inline, kernel, leaf, shared
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats
from dynorc.parallel import Flag
from dynorc.transport.entering import TIGHT, Cut, edge_number, least_slack_arc, new_cut, tight_arc
from dynorc.transport.flow_graph import FlowGraph, Unsigned, signed
from dynorc.transport.start import initial_basis, new_search
from dynorc.transport.tree import Tree, fold_pendants, new_tree, rehang, reroot, route

_LIST_SHARE = 0.18  # each list of candidates reaches down to this share of the last one's scores
_PIVOT_SHARE = 0.9  # a pass over the list pivots on those that score this share of the best
_BLANDS_AFTER, _MOST_PIVOTS = 100, 2000  # per node; a cold start takes from 1 to 10
_RELATIVE_GAP = 1e-6  # late in time W1 falls below a fine tolerance, and keeps these digits
_NOISE = 1e-14  # a gap below this is the diffusion's rounding


class Pricing(NamedTuple):
    """Room to choose the edge that leaves the basis."""

    candidates: Unsigned
    weight: Floats  # the steepest-edge weight of a subtree of each size
    blands_after: int  # pivots


@shared
def new_pricing(core: int) -> Pricing:
    weight = 1 / np.sqrt(np.maximum(np.arange(core + 1), 1))
    return Pricing(np.empty(core + 1, uint32), weight, _BLANDS_AFTER * core)


@inline
def _score(record: Any, weight: Floats) -> float:
    """Positive if the edge's flow runs from lower potential to higher."""
    return -record.flow * record.drop * weight[record.size]


@inline
def _note(nodes: Any, pricing: Pricing, node: Any, threshold: float, count: int) -> int:
    """List an edge whose flow has changed, if it now scores enough. Returns the new count."""
    fresh = (_score(nodes[node], pricing.weight) > threshold) & (nodes[node].listed == 0)
    pricing.candidates[uint32(count)] = node
    nodes[node].listed |= fresh
    return count + fresh


@leaf
def _survey(nodes: Any, pricing: Pricing, threshold: float) -> tuple[float, float, float, int]:
    """List the edges that score above `threshold`.

    Returns the flow's cost, the duality gap, the best score and the length of the list.
    """
    primal, gap, best, count = 0.0, 0.0, 0.0, 0
    for node in range(len(nodes) - 1):
        work, score = nodes[node].flow * nodes[node].drop, _score(nodes[node], pricing.weight)
        primal += abs(work)
        gap += abs(work) - work
        best = score if score > best else best
        pricing.candidates[uint32(count)], nodes[node].listed = node, score > threshold
        count += score > threshold
    return primal, gap, best, count


@leaf
def _prune(nodes: Any, pricing: Pricing, threshold: float, count: int) -> tuple[int, float]:
    """Drop the candidates that no longer score enough. Returns their count and best score."""
    kept, best = 0, 0.0
    for k in range(count):
        node = pricing.candidates[k]
        score = _score(nodes[node], pricing.weight)
        best = score if score > best else best
        pricing.candidates[uint32(kept)], nodes[node].listed = node, score > threshold
        kept += score > threshold
    return kept, best


@leaf
def _blands_leaving_edge(nodes: Any, negligible: float) -> int:
    """The infeasible edge of lowest number, among those that matter."""
    lowest, leaving = np.inf, 0
    for node in range(len(nodes) - 1):
        number = edge_number(uint32(node), nodes[node].parent)
        if nodes[node].flow * nodes[node].drop < -negligible and number < lowest:
            lowest, leaving = number, node
    return leaving


@leaf
def _exchange(
    nodes: Any,
    pricing: Pricing,
    leaving: Any,
    entering: tuple[Any, Any, float],
    threshold: float,
    count: int,
) -> tuple[int, float]:
    """Send the leaving edge's flow round the cycle that the entering arc closes.

    Returns the new count of candidates, and a scale for rounding.
    """
    inner, outer, drop = entering
    moved, size, rounded = nodes[leaving].flow, nodes[leaving].size, 0.0
    gaining, losing = outer, nodes[leaving].parent
    while gaining != losing:  # the smaller subtree is never the one where the two paths meet
        gains = nodes[gaining].size < nodes[losing].size
        node = gaining if gains else losing
        record, direction = nodes[node], 2 * gains - 1
        record.flow += direction * moved
        record.size += direction * size
        rounded += abs(record.flow * record.drop)
        count = _note(nodes, pricing, node, threshold, count)
        gaining = record.parent if gains else gaining
        losing = losing if gains else record.parent
    rehang(nodes, leaving, inner, outer, drop, moved)
    while leaving != outer:
        rounded += abs(nodes[leaving].flow * nodes[leaving].drop)
        count = _note(nodes, pricing, leaving, threshold, count)
        leaving = nodes[leaving].parent
    return count, rounded


@leaf
def _rounding_of_potentials(graph: FlowGraph, tree: Tree, supply: Floats, cost: float) -> float:
    """Bound what the potentials' rounding, and so their excess slope, adds to the dual value."""
    core, potential, distance = len(tree.potential), tree.potential, tree.distance
    by_length = by_distance = moment = rounded = 0.0
    for node in range(core):
        rounded += abs(tree.nodes[node].flow) * distance[node]
        for arc in range(graph.first[node], graph.first[node + 1]):
            other, length = graph.neighbour[uint32(arc)], graph.length[uint32(arc)]
            excess = potential[node] - potential[other] - length
            if excess > 0:
                by_length = max(by_length, excess / length)
                by_distance = max(by_distance, excess / max(distance[node], distance[other]))
    for node in range(len(supply)):
        moment += abs(supply[node]) * distance[node]
    # Either bound holds. The second survives short edges far from the root.
    return ROUNDOFF * rounded + min(by_length * cost, by_distance * core * moment)


@leaf
def optimise(
    graph: FlowGraph,
    tree: Tree,
    pricing: Pricing,
    cut: Cut,
    supply: Floats,
    tolerance: float,
    unit: float,
    stop: Flag,
) -> tuple[float, float]:
    """Pivot from the tree as it stands. Returns W1 to `tolerance` x `unit`, and its error bound.

    The root absorbs any imbalance of the supply, and is the root again at the end. Should rounding
    defeat even Bland's rule, the search ends all the same, and the gap left shows in the bound.
    """
    nodes, core = tree.nodes, len(tree.potential)
    target, sentinel = nodes[core].child, uint32(core)
    forced, rounded = fold_pendants(graph, tree, supply)
    rounded += route(tree)
    threshold, pivots, recent_ties = np.inf, 0, 2
    while True:
        primal, gap, best, count = _survey(nodes, pricing, threshold)
        allowed = tolerance * unit
        if tolerance < _RELATIVE_GAP:
            allowed = min(allowed, max(_RELATIVE_GAP * (forced + primal), _NOISE))
        if not (gap > allowed and 0 < best < np.inf) or pivots > _MOST_PIVOTS * core or stop[0]:
            break
        bland = pivots >= pricing.blands_after
        if bland:
            pricing.candidates[0] = _blands_leaving_edge(nodes, allowed / (4 * core))
            count, best, threshold = 1, 0.0, np.inf
        following = _LIST_SHARE * min(best, threshold)
        while count and not stop[0]:
            for k in range(count):
                top = pricing.candidates[k]
                if not _score(nodes[top], pricing.weight) > _PIVOT_SHARE * best:
                    continue
                if 2 * nodes[top].size > core:  # search the smaller side of the cut
                    other = nodes[top].parent
                    rehang(nodes, nodes[sentinel].child, top, sentinel, 0.0, 0.0)
                    top = other
                sign, inner, arc, slack = 1.0 if nodes[top].flow > 0 else -1.0, top, -1, 0.0
                if (graph.unit or recent_ties > 0) and not bland:
                    inner, arc = tight_arc(graph, tree, cut, top, sign)
                if arc < 0:
                    inner, arc, slack = least_slack_arc(graph, tree, cut, top, sign, target, bland)
                recent_ties = 2 if slack <= TIGHT else recent_ties - 1
                pivots += 1
                if arc >= 0:
                    entering = inner, graph.neighbour[arc], sign * graph.length[arc]
                    count, touched = _exchange(nodes, pricing, top, entering, threshold, count)
                    rounded += touched
            count, best = _prune(nodes, pricing, threshold, count)
            if pivots >= pricing.blands_after:
                break
        threshold = following
    if pivots:
        reroot(tree, target)
    error = gap + ROUNDOFF * (rounded + 4 * len(supply) * (forced + primal))
    if not graph.unit:
        error += _rounding_of_potentials(graph, tree, supply, primal)
    return forced + max(primal - gap, 0.0), error


@kernel
def solve_once(
    graph: FlowGraph, source: int, target: int, supply: Floats, tolerance: float, stop: Flag
) -> tuple[float, float, float, Tree]:
    """W1 to `tolerance`, its error bound, the pair's distance and the optimal tree.

    W1 and the distance are infinite if the graph is not connected.
    """
    core = len(graph.first) - 1
    tree = new_tree(core, len(supply))
    distance = initial_basis(graph, tree, new_search(core), signed(source), signed(target), supply)
    if distance == np.inf:
        return np.inf, 0.0, distance, tree
    pricing, cut = new_pricing(core), new_cut(core, core < 0)
    cost, error = optimise(graph, tree, pricing, cut, supply, tolerance, 1.0, stop)
    return cost, error, distance, tree
