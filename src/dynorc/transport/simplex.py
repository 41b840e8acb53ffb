"""A dual network simplex for the minimum-cost flow along a graph's own edges.

A basis is a spanning tree with node potentials that differ by exactly the length on tree edges,
and by at most the length on all others. The tree fixes a flow, whose cost bounds W1 from above;
the potentials bound it from below. The two meet when all flow runs from higher potential to lower.
Supplies do not enter the potentials' constraints, so one time's tree is a valid start for the next.

The method is that of Ahuja, Magnanti & Orlin, Network Flows (1993), section 11.9, with
steepest-edge pricing (Forrest & Goldfarb 1992) and Bland's (1977) rule against cycling.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy import uint32

from dynorc.accelerate import inline, kernel, leaf
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag
from dynorc.transport.flow_graph import ONE, FlowGraph, signed
from dynorc.transport.start import initial_basis
from dynorc.transport.tree import Tree, exchange, new_tree, route

_ROUNDOFF = 2.0**-53
_TIGHT = 1e-12  # of the shortest edge
_PENALTY = np.array([0.0, np.inf])  # a look-up, where a branch would often be mispredicted
_CANDIDATE_SHARE = 0.6  # a round pivots on the edges that score at least this share of the best
_BLANDS_AFTER, _MOST_PIVOTS = 50, 2000  # per node; a cold start takes about 2
_RELATIVE_GAP = 1e-6
_NOISE = 1e-14


@partial(leaf, fastmath={"reassoc", "nsz"})
def _costs(tree: Tree, core: int) -> tuple[float, float]:
    """The tree's flow priced by length, and by the potentials."""
    primal = dual = 0.0
    for node in range(core):
        work = tree.flow[node] * tree.drop[node]
        primal += abs(work)
        dual += work
    return primal, dual


@inline
def _entering_arc(
    graph: FlowGraph, tree: Tree, leaving: Any, sign: float, inward: bool
) -> tuple[Any, Any]:
    """The ratio test: the arc of least reduced cost across the cut, and its tail.

    With unit lengths, nine pivots in ten find arcs that are tight already. Among those, the best
    leads to a node that carries a large flow, which the new one is least likely to reverse.
    """
    core, start, size = len(graph.first) - 1, tree.position[leaving], tree.size[leaving]
    low, high = (signed(size), core) if inward else (0, signed(size))
    least, best_tail, best_arc = np.inf, leaving, uint32(0)
    for k in range(start + low, start + high):
        tail = tree.order[uint32(k - core if k >= core else k)]
        height, before = tree.potential[tail], least
        for arc in range(graph.first[tail], graph.first[tail + ONE]):
            head = graph.neighbour[uint32(arc)]
            slack = graph.length[uint32(arc)] - sign * (height - tree.potential[head])
            tie_break = -2 - abs(tree.flow[head])
            cost = slack if slack > _TIGHT else tie_break
            cost += _PENALTY[np.uint8((uint32(tree.position[head] - start) < size) != inward)]
            best_arc = uint32(arc) if cost < least else best_arc
            least = cost if cost < least else least
        best_tail = tail if least < before else best_tail
        if least < 0:
            break
    return best_tail, best_arc


@inline
def _edge_number(one: Any, other: Any) -> int:
    return (signed(min(one, other)) << 32) + signed(max(one, other))


@leaf
def _blands_entering_arc(
    graph: FlowGraph, tree: Tree, leaving: Any, sign: float
) -> tuple[Any, Any]:
    """Bland's rule, which is slow but cannot cycle: ties go to the lowest edge number."""
    start, size = tree.position[leaving], tree.size[leaving]
    least, best_inner, best_arc = (np.inf, 0), leaving, uint32(0)
    for inner in tree.order[start : start + size]:
        for arc in range(graph.first[inner], graph.first[inner + ONE]):
            outer = graph.neighbour[arc]
            slack = graph.length[arc] - sign * (tree.potential[inner] - tree.potential[outer])
            rank = (max(slack, _TIGHT), _edge_number(inner, outer))
            if uint32(tree.position[outer] - start) >= size and rank < least:
                least, best_inner, best_arc = rank, inner, uint32(arc)
    return best_inner, best_arc


@inline
def _pivot(
    graph: FlowGraph, tree: Tree, leaving: Any, count: int, bland: bool
) -> tuple[int, float]:
    """Replace the edge above `leaving` by the entering edge, which becomes tight."""
    start, moving = tree.position[leaving], tree.size[leaving]
    sign = 1.0 if tree.flow[leaving] > 0 else -1.0
    if bland:
        inner, arc = _blands_entering_arc(graph, tree, leaving, sign)
        outer = graph.neighbour[arc]
    elif 2 * moving > len(graph.first):  # scan the smaller side
        outer, arc = _entering_arc(graph, tree, leaving, -sign, True)
        inner = graph.neighbour[arc]
    else:
        inner, arc = _entering_arc(graph, tree, leaving, sign, False)
        outer = graph.neighbour[arc]
    drop = sign * graph.length[arc]
    shift = tree.potential[outer] + drop - tree.potential[inner]
    if sign * shift > _TIGHT:
        for k in range(start, start + moving):
            tree.potential[tree.order[uint32(k)]] += shift
    return exchange(tree, len(graph.first) - 1, leaving, inner, outer, drop, count)


@inline
def _edge_weight(tree: Tree, node: Any, core: int) -> float:
    """The steepest-edge weight of a cut, whichever side the root is on."""
    return float(tree.size[node]) * (core + 1 - float(tree.size[node]))


@leaf
def _blands_leaving_arc(tree: Tree, count: int, negligible: float) -> None:
    """Put first the infeasible edge of lowest edge number, among those that matter."""
    lowest = np.iinfo(np.int64).max
    for k in range(count):
        node = tree.infeasible[k]
        number = _edge_number(node, tree.parent[node])
        if tree.flow[node] * tree.drop[node] < -negligible and number < lowest:
            lowest, tree.infeasible[k], tree.infeasible[0] = number, tree.infeasible[0], node


@leaf
def _optimise(
    graph: FlowGraph, tree: Tree, tolerance: float, blands_after: int, stop: Flag
) -> float:
    """Pivot until the duality gap is within `tolerance`. Returns a scale for rounding.

    After `blands_after` pivots Bland's rule takes over. Should rounding defeat even that, the
    search ends all the same, and the gap that is left shows in the error bound.
    """
    core, flow, infeasible = len(graph.first) - 1, tree.flow, tree.infeasible
    count = 0
    for node in range(core):
        violated = flow[node] * tree.drop[node] < 0
        infeasible[uint32(count)], tree.listed[node] = node, violated
        count += violated
    rounded, pivots = 0.0, 0
    while pivots < _MOST_PIVOTS * core and not stop[0]:
        kept, gap, best = 0, 0.0, 0.0
        for k in range(count):
            node = infeasible[k]
            work = min(flow[node] * tree.drop[node], 0.0)
            infeasible[uint32(kept)], tree.listed[node] = node, work < 0
            kept += work < 0
            gap -= 2 * work
            best = max(best, work * work / _edge_weight(tree, node, core))
        count = kept
        if gap <= tolerance:
            break
        bland = pivots >= blands_after
        if bland:
            _blands_leaving_arc(tree, count, tolerance / (4 * count))
            kept, best = 1, 0.0
        for k in range(kept):
            node = infeasible[k]
            work = flow[node] * tree.drop[node]
            if (work < 0) & (
                work * work >= _CANDIDATE_SHARE * best * _edge_weight(tree, node, core)
            ):
                count, touched = _pivot(graph, tree, node, count, bland)
                rounded += touched
                pivots += 1
    return rounded


@leaf
def _dual_infeasibility(graph: FlowGraph, tree: Tree, supply: Floats, cost: float) -> float:
    """Reset the potentials from the tree, and bound what their rounding adds to the dual."""
    core, potential, distance = len(graph.first) - 1, tree.potential, tree.distance
    for k in range(1, core):
        node = tree.order[k]
        potential[node] = potential[tree.parent[node]] + tree.drop[node]
    by_length = by_distance = moment = 0.0
    for node in range(core):
        for arc in range(graph.first[node], graph.first[node + 1]):
            other, length = graph.neighbour[uint32(arc)], graph.length[uint32(arc)]
            excess = potential[node] - potential[other] - length
            if excess > 0:
                by_length = max(by_length, excess / length)
                by_distance = max(by_distance, excess / max(distance[node], distance[other]))
    for node in range(len(supply)):
        moment += abs(supply[node]) * distance[node]
    # Either bound holds. The second survives short edges far from the root.
    return min(by_length * cost, by_distance * core * moment)


@leaf
def _solve(
    graph: FlowGraph, tree: Tree, supply: Floats, distance: float, tolerance: float, stop: Flag
) -> tuple[float, float]:
    """W1 to `tolerance` x `distance`, from the tree as it stands, and a bound on its error."""
    core = len(graph.first) - 1
    forced, rounded = route(graph, tree, supply)
    primal, dual = _costs(tree, core)
    gap = tolerance * distance
    if tolerance < _RELATIVE_GAP:  # late in time W1 itself falls below a fine tolerance
        gap = min(gap, max(_RELATIVE_GAP * (forced + primal), _NOISE))
    if primal - dual > gap:
        rounded += _optimise(graph, tree, gap, _BLANDS_AFTER * core, stop)
        primal, dual = _costs(tree, core)
    error = primal - dual + _ROUNDOFF * (rounded + 4 * len(supply) * (forced + primal))
    if not graph.unit:
        for node in range(core):
            error += _ROUNDOFF * abs(tree.flow[node]) * tree.distance[node]
        error += _dual_infeasibility(graph, tree, supply, primal)
    return forced + max(dual, 0.0), error


@kernel
def solve_pairs(
    graph: FlowGraph, pairs: Indices, supplies: Floats, tolerances: Floats, stop: Flag
) -> tuple[Floats, Floats, Floats]:
    """W1 over each pair's distance, its error bounds, and the distances.

    `supplies` is times x pairs x nodes. Supplies that do not add up to zero are balanced at the
    node of the core that is nearest to the pair's second node.
    """
    tree = new_tree(supplies.shape[2])
    ratios = np.zeros((len(supplies), len(pairs)))
    errors, distances = np.zeros_like(ratios), np.ones(len(pairs))
    for k in range(len(pairs)):
        distance = initial_basis(
            graph, tree, signed(pairs[k, 0]), signed(pairs[k, 1]), supplies[0, k]
        )
        distances[k] = distance
        for time in range(len(supplies)):
            if stop[0]:
                break
            cost, error = _solve(graph, tree, supplies[time, k], distance, tolerances[time], stop)
            ratios[time, k], errors[time, k] = cost / distance, error / distance
    return ratios, errors, distances


@kernel
def solve_once(
    graph: FlowGraph,
    source: int,
    target: int,
    supply: Floats,
    tolerance: float,
    stop: Flag,
) -> tuple[float, float, float, Tree]:
    """W1 to `tolerance`, its error bound, the pair's distance and the optimal tree.

    W1 and the distance are infinite if the graph is not connected.
    """
    tree = new_tree(len(supply))
    distance = initial_basis(graph, tree, source, target, supply)
    if distance == np.inf:
        return np.inf, 0.0, distance, tree
    cost, error = _solve(graph, tree, supply, 1.0, tolerance, stop)
    return cost, error, distance, tree
