"""A dual network simplex for the cheapest flow along a graph's own edges.

A basis is a spanning tree with node potentials that differ by exactly the length on tree edges,
and by at most the length on all others. The tree fixes a flow, whose cost bounds W1 from above;
the potentials bound it from below. The two meet when no flow runs uphill. Supplies do not enter
the potentials' constraints, so the last time's tree is a valid start for the next.

The kernels share this file because they call each other: see `dynorc.accelerate`.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32, uint64

from dynorc.accelerate import kernel
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag
from dynorc.transport.flow_graph import FlowGraph, Unsigned

_ROUNDOFF = 2.0**-53
_ONE = uint32(1)
_signed: Any = np.int64  # to numba, int() of an unsigned number is still unsigned
_TIGHT = 1e-12  # of the shortest edge
_BARRED = np.array([0.0, np.inf])  # a look-up, where a branch would often be mispredicted
_WORTHWHILE = 0.6  # a round pivots on the edges that score at least this share of the best
_PATIENCE, _MOST_PIVOTS = 50, 2000  # per node; a cold start takes about 2
_RELATIVE_GAP = 1e-6
_NOISE = 1e-14


class Tree(NamedTuple):
    """A basis, and scratch space. A node stands for the edge to its parent."""

    parent: Unsigned
    size: Unsigned  # nodes in the subtree
    order: Unsigned  # preorder, so that each subtree is a slice
    place: Unsigned  # the inverse of `order`
    potential: Floats
    drop: Floats  # potential less the parent's: plus or minus the edge's length
    flow: Floats  # towards the parent: the subtree's supply
    reach: Floats  # distance from the root
    suspects: Unsigned  # edges whose flow may run uphill
    suspected: Any
    scratch: Unsigned
    passed: Unsigned


def _leaf(function: Any) -> Any:
    """A kernel that allocates nothing, and so needs no reference counts on its arrays."""
    return kernel(function, _nrt=False)


def _inline(function: Any) -> Any:
    return kernel(function, _nrt=False, forceinline=True)


def _sum(function: Any) -> Any:
    return kernel(function, _nrt=False, fastmath={"reassoc", "nsz"})


@kernel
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


@_inline
def _sift_up(tree: Tree, key: Floats, node: Any, hole: int) -> None:
    heap, slot = tree.order, tree.place  # free until the tree is planted
    while hole and key[heap[uint32((hole - 1) // 2)]] > key[node]:
        higher = heap[uint32((hole - 1) // 2)]
        heap[uint32(hole)], slot[higher] = higher, hole
        hole = (hole - 1) // 2
    heap[uint32(hole)], slot[node] = node, hole


@_inline
def _pop(tree: Tree, key: Floats, waiting: int) -> Any:
    heap, slot = tree.order, tree.place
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


@_leaf
def _attach_rest(graph: FlowGraph, tree: Tree, key: Floats, planted: int, sign: float) -> int:
    """Dijkstra's algorithm, from the `planted` nodes at the head of `scratch` and their keys.

    Lists the others after them and returns the new count. Among equally near parents, a node
    takes the one whose supply best matches the flow that the edge allows.
    """
    settled, supply = tree.suspected, tree.flow
    for waiting in range(planted):
        _sift_up(tree, key, tree.scratch[waiting], waiting)
    waiting = planted
    while waiting and planted < len(graph.first) - 1:
        node = _pop(tree, key, waiting)
        waiting -= 1
        if not settled[node]:
            settled[node], tree.scratch[planted] = 1, node
            planted += 1
        for arc in range(graph.first[node], graph.first[node + _ONE]):
            other, length = graph.neighbour[uint32(arc)], graph.length[uint32(arc)]
            if (key[node] + length > key[other]) | settled[other]:
                continue
            if key[node] + length < key[other]:
                fresh = key[other] == np.inf
                key[other] = key[node] + length
                _sift_up(tree, key, other, waiting if fresh else _signed(tree.place[other]))
                waiting += fresh
            elif sign * supply[node] >= sign * supply[tree.parent[other]]:
                continue
            tree.parent[other], tree.drop[other] = node, sign * length
    return planted


@_leaf
def _lower_the_wanting(graph: FlowGraph, tree: Tree) -> None:
    """Keep each surplus on its shortest path down to the root, and let the rest hang from those."""
    core, kept, depth = len(graph.first) - 1, tree.suspected, tree.potential
    for node in range(core):
        kept[node] = tree.flow[node] >= 0
    for node in tree.scratch[core - 1 :: -1]:
        kept[tree.parent[node]] |= kept[node] | (node == tree.parent[node])
    planted = 0
    for node in tree.scratch[:core]:
        depth[node] = -tree.reach[node] if kept[node] else np.inf
        tree.scratch[planted] = node
        planted += kept[node]
    _attach_rest(graph, tree, depth, planted, -1.0)


@_leaf
def _plant(graph: FlowGraph, tree: Tree, source: int, target: int, supply: Floats) -> float:
    """Make a first basis for `supply`, rooted at `target`. Returns the distance from `source`."""
    core = len(graph.first) - 1
    distance = 0.0
    while source != target and max(source, target) >= core:
        if source > target:
            distance += graph.holder_length[source - core]
            source = _signed(graph.holder[source - core])
        else:
            distance += graph.holder_length[target - core]
            target = _signed(graph.holder[target - core])
    root = target
    while root >= core:
        root = _signed(graph.holder[root - core])

    _fold(graph, tree, supply)
    for node in range(core):
        tree.reach[node], tree.suspected[node], tree.size[node] = np.inf, node == root, 1
    tree.reach[root], tree.parent[root], tree.drop[root], tree.scratch[0] = 0.0, root, 0.0, root
    if _attach_rest(graph, tree, tree.reach, 1, 1.0) < core:
        return np.inf
    for k in range(len(graph.holder)):
        tree.reach[core + k] = tree.reach[graph.holder[k]] + graph.holder_length[k]
    _lower_the_wanting(graph, tree)

    for node in tree.scratch[core - 1 : 0 : -1]:
        tree.place[node] = tree.size[tree.parent[node]]  # for now, relative to the parent
        tree.size[tree.parent[node]] += tree.size[node]
    tree.place[root], tree.order[0], tree.potential[root] = 0, root, 0.0
    for node in tree.scratch[1:core]:
        tree.place[node] += tree.place[tree.parent[node]]
        tree.order[tree.place[node]] = node
        tree.potential[node] = tree.potential[tree.parent[node]] + tree.drop[node]
    return distance if source == target else distance + tree.reach[source]


@_leaf
def _fold(graph: FlowGraph, tree: Tree, supply: Floats) -> tuple[float, float]:
    """Move the hanging trees' supply to the core. Returns the cost, and a scale for rounding."""
    core, flow = len(graph.first) - 1, tree.flow
    for node in range(len(supply)):
        flow[node] = supply[node]
    forced = rounded = 0.0
    for k in range(len(graph.holder) - 1, -1, -1):
        holder, moved = graph.holder[uint32(k)], flow[uint32(core + k)]
        flow[holder] += moved
        forced += abs(moved) * graph.holder_length[uint32(k)]
        rounded += abs(flow[holder]) * tree.reach[holder]
    return forced, rounded


@_leaf
def _route(graph: FlowGraph, tree: Tree, supply: Floats) -> tuple[float, float]:
    """Set the tree's flow. Returns the cost in the hanging trees, and a scale for rounding."""
    forced, rounded = _fold(graph, tree, supply)
    for k in range(len(graph.first) - 2, 0, -1):
        node = tree.order[uint32(k)]
        parent = tree.parent[node]
        tree.flow[parent] += tree.flow[node]
        rounded += abs(tree.flow[parent]) * tree.reach[parent]
    return forced, rounded


@_sum
def _costs(tree: Tree, core: int) -> tuple[float, float]:
    """The tree's flow priced by length, and by the potentials."""
    primal = dual = 0.0
    for node in range(core):
        work = tree.flow[node] * tree.drop[node]
        primal += abs(work)
        dual += work
    return primal, dual


@_inline
def _tightest_arc(
    graph: FlowGraph, tree: Tree, top: Any, sign: float, inward: bool
) -> tuple[Any, Any]:
    """The arc across the cut, and its tail, that first becomes tight as the tail's side rises.

    With unit lengths, nine pivots in ten find arcs that are tight already. Among those, the best
    leads to a node that carries a large flow, which the new one is least likely to reverse.
    """
    core, start, size = len(graph.first) - 1, tree.place[top], tree.size[top]
    low, high = (_signed(size), core) if inward else (0, _signed(size))
    least, best_tail, best_arc = np.inf, top, uint32(0)
    for k in range(start + low, start + high):
        tail = tree.order[uint32(k - core if k >= core else k)]
        height, before = tree.potential[tail], least
        for arc in range(graph.first[tail], graph.first[tail + _ONE]):
            head = graph.neighbour[uint32(arc)]
            slack = graph.length[uint32(arc)] - sign * (height - tree.potential[head])
            robust = -2 - abs(tree.flow[head])
            cost = slack if slack > _TIGHT else robust
            cost += _BARRED[np.uint8((uint32(tree.place[head] - start) < size) != inward)]
            best_arc = uint32(arc) if cost < least else best_arc
            least = cost if cost < least else least
        best_tail = tail if least < before else best_tail
        if least < 0:
            break
    return best_tail, best_arc


@_inline
def _edge_number(one: Any, other: Any) -> int:
    return (_signed(min(one, other)) << 32) + _signed(max(one, other))


@_leaf
def _lowest_arc(graph: FlowGraph, tree: Tree, top: Any, sign: float) -> tuple[Any, Any]:
    """Bland's rule, which is slow but cannot cycle: ties go to the lowest edge number."""
    start, size = tree.place[top], tree.size[top]
    least, best_inner, best_arc = (np.inf, 0), top, uint32(0)
    for inner in tree.order[start : start + size]:
        for arc in range(graph.first[inner], graph.first[inner + _ONE]):
            outer = graph.neighbour[arc]
            slack = graph.length[arc] - sign * (tree.potential[inner] - tree.potential[outer])
            rank = (max(slack, _TIGHT), _edge_number(inner, outer))
            if uint32(tree.place[outer] - start) >= size and rank < least:
                least, best_inner, best_arc = rank, inner, uint32(arc)
    return best_inner, best_arc


@_inline
def _suspect(tree: Tree, node: Any, count: int) -> int:
    fresh = (tree.flow[node] * tree.drop[node] < 0) & (tree.suspected[node] == 0)
    tree.suspects[uint32(count)] = node
    tree.suspected[node] |= fresh
    return count + fresh


@_inline
def _reinsert(tree: Tree, core: int, start: int, count: int, after: int) -> None:
    """Move the slice of the preorder at `start`, as listed anew in `scratch`, to follow `after`."""
    order, place, passed = tree.order, tree.place, tree.passed
    if after < start:
        landing, low, span, shift = after + 1, after + 1, start - after - 1, count
    else:
        landing, low, span, shift = (
            after + 1 - count,
            start + count,
            after + 1 - start - count,
            -count,
        )
    # Plain sweeps become vector instructions, so a long move is quicker as a sweep of all.
    for k in range(span):
        passed[k] = order[uint64(low + k)]
    for k in range(span):
        order[uint64(low + shift + k)] = passed[k]
    for k in range(count):
        order[uint64(landing + k)] = tree.scratch[k]
    if 10 * span > core:
        for node in range(core):
            inside = uint32(place[node] - uint32(low)) < uint32(span)
            place[node] += uint32(shift) if inside else uint32(0)
    else:
        for k in range(span):
            place[passed[k]] = low + shift + k
    for k in range(count):
        place[tree.scratch[k]] = landing + k


@_inline
def _pivot(
    graph: FlowGraph, tree: Tree, top: Any, count: int, by_number: bool
) -> tuple[int, float]:
    """Cut the edge above `top`, and hang its subtree from the entering edge."""
    parent, size, order, place, flow = tree.parent, tree.size, tree.order, tree.place, tree.flow
    start, moving, moved = place[top], size[top], flow[top]
    sign = 1.0 if moved > 0 else -1.0
    if by_number:
        inner, arc = _lowest_arc(graph, tree, top, sign)
        outer = graph.neighbour[arc]
    elif 2 * moving > len(graph.first):  # scan the smaller side
        outer, arc = _tightest_arc(graph, tree, top, -sign, True)
        inner = graph.neighbour[arc]
    else:
        inner, arc = _tightest_arc(graph, tree, top, sign, False)
        outer = graph.neighbour[arc]
    drop = sign * graph.length[arc]
    shift = tree.potential[outer] + drop - tree.potential[inner]
    if sign * shift > _TIGHT:
        for k in range(start, start + moving):
            tree.potential[order[uint32(k)]] += shift

    rounded = 0.0
    node = outer
    while uint32(start - place[node]) >= size[node]:
        flow[node] += moved
        size[node] += moving
        rounded += abs(flow[node] * tree.drop[node])
        count = _suspect(tree, node, count)
        node = parent[node]
    apex, node = node, parent[top]
    while node != apex:
        flow[node] -= moved
        size[node] -= moving
        rounded += abs(flow[node] * tree.drop[node])
        count = _suspect(tree, node, count)
        node = parent[node]

    # Turn the path from `inner` to `top` round, listing the subtree in its new preorder.
    node, above, below_flow = inner, outer, 0.0
    listed, skip_from, skip_to = 0, place[inner], place[inner]
    while True:
        low, high = place[node], uint32(place[node] + size[node])
        size[node] = moving - listed
        for k in range(low, skip_from):
            tree.scratch[uint32(listed)] = order[uint32(k)]
            listed += 1
        for k in range(skip_to, high):
            tree.scratch[uint32(listed)] = order[uint32(k)]
            listed += 1
        skip_from, skip_to = low, high
        flow[node], below_flow = moved - below_flow, flow[node]
        tree.drop[node], drop = drop, -tree.drop[node]
        rounded += abs(flow[node] * tree.drop[node])
        count = _suspect(tree, node, count)
        following = parent[node]
        parent[node] = above
        if node == top:
            break
        node, above = following, node

    _reinsert(tree, len(graph.first) - 1, _signed(start), _signed(moving), _signed(place[outer]))
    return count, rounded


@_inline
def _balance(tree: Tree, node: Any, core: int) -> float:
    """The steepest-edge weight of a cut, whichever side the root is on."""
    return float(tree.size[node]) * (core + 1 - float(tree.size[node]))


@_leaf
def _bring_lowest_forward(tree: Tree, count: int, negligible: float) -> None:
    """Put first the suspect of lowest edge number, among those that matter."""
    lowest = np.iinfo(np.int64).max
    for k in range(count):
        node = tree.suspects[k]
        number = _edge_number(node, tree.parent[node])
        if tree.flow[node] * tree.drop[node] < -negligible and number < lowest:
            lowest, tree.suspects[k], tree.suspects[0] = number, tree.suspects[0], node


@_leaf
def _optimise(graph: FlowGraph, tree: Tree, tolerance: float, patience: int, stop: Flag) -> float:
    """Pivot until the duality gap is within `tolerance`. Returns a scale for rounding.

    After `patience` pivots Bland's rule takes over. Should rounding defeat even that, the search
    ends all the same, and the gap that is left shows in the error bound.
    """
    core, flow, suspects = len(graph.first) - 1, tree.flow, tree.suspects
    count = 0
    for node in range(core):
        uphill = flow[node] * tree.drop[node] < 0
        suspects[uint32(count)], tree.suspected[node] = node, uphill
        count += uphill
    rounded, pivots = 0.0, 0
    while pivots < _MOST_PIVOTS * core and not stop[0]:
        kept, gap, best = 0, 0.0, 0.0
        for k in range(count):
            node = suspects[k]
            work = min(flow[node] * tree.drop[node], 0.0)
            suspects[uint32(kept)], tree.suspected[node] = node, work < 0
            kept += work < 0
            gap -= 2 * work
            best = max(best, work * work / _balance(tree, node, core))
        count = kept
        if gap <= tolerance:
            break
        by_number = pivots >= patience
        if by_number:
            _bring_lowest_forward(tree, count, tolerance / (4 * count))
            kept, best = 1, 0.0
        for k in range(kept):
            node = suspects[k]
            work = flow[node] * tree.drop[node]
            if (work < 0) & (work * work >= _WORTHWHILE * best * _balance(tree, node, core)):
                count, touched = _pivot(graph, tree, node, count, by_number)
                rounded += touched
                pivots += 1
    return rounded


@_leaf
def _excess_slope(graph: FlowGraph, tree: Tree, supply: Floats, cost: float) -> float:
    """Reset the potentials from the tree, and bound what their rounding adds to the dual."""
    core, potential, reach = len(graph.first) - 1, tree.potential, tree.reach
    for k in range(1, core):
        node = tree.order[k]
        potential[node] = potential[tree.parent[node]] + tree.drop[node]
    by_length = by_reach = moment = 0.0
    for node in range(core):
        for arc in range(graph.first[node], graph.first[node + 1]):
            other, length = graph.neighbour[uint32(arc)], graph.length[uint32(arc)]
            excess = potential[node] - potential[other] - length
            if excess > 0:
                by_length = max(by_length, excess / length)
                by_reach = max(by_reach, excess / max(reach[node], reach[other]))
    for node in range(len(supply)):
        moment += abs(supply[node]) * reach[node]
    # Either bound holds. The second survives short edges far from the root.
    return min(by_length * cost, by_reach * core * moment)


@_leaf
def _solve(
    graph: FlowGraph, tree: Tree, supply: Floats, distance: float, tolerance: float, stop: Flag
) -> tuple[float, float]:
    """W1 to `tolerance` x `distance`, from the tree as it stands, and a bound on its error."""
    core = len(graph.first) - 1
    forced, rounded = _route(graph, tree, supply)
    primal, dual = _costs(tree, core)
    gap = tolerance * distance
    if tolerance < _RELATIVE_GAP:  # late in time W1 itself falls below a fine tolerance
        gap = min(gap, max(_RELATIVE_GAP * (forced + primal), _NOISE))
    if primal - dual > gap:
        rounded += _optimise(graph, tree, gap, _PATIENCE * core, stop)
        primal, dual = _costs(tree, core)
    error = primal - dual + _ROUNDOFF * (rounded + 4 * len(supply) * (forced + primal))
    if not graph.unit:
        for node in range(core):
            error += _ROUNDOFF * abs(tree.flow[node]) * tree.reach[node]
        error += _excess_slope(graph, tree, supply, primal)
    return forced + max(dual, 0.0), error


@kernel
def solve_pairs(
    graph: FlowGraph, pairs: Indices, supplies: Floats, tolerances: Floats, stop: Flag
) -> tuple[Floats, Floats, Floats]:
    """W1 over each pair's distance, its error bounds, and the distances.

    `supplies` is times x pairs x nodes.
    Supplies that do not add up to zero are balanced at the
    node of the core that is nearest to the pair's second node.
    """
    tree = new_tree(supplies.shape[2])
    ratios = np.zeros((len(supplies), len(pairs)))
    errors, distances = np.zeros_like(ratios), np.ones(len(pairs))
    for k in range(len(pairs)):
        distance = _plant(graph, tree, _signed(pairs[k, 0]), _signed(pairs[k, 1]), supplies[0, k])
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
    distance = _plant(graph, tree, source, target, supply)
    if distance == np.inf:
        return np.inf, 0.0, distance, tree
    cost, error = _solve(graph, tree, supply, 1.0, tolerance, stop)
    return cost, error, distance, tree
