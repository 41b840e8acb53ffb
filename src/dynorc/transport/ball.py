"""Transport between two short walks, solved on a ball that grows until it is large enough.

The walks are computed by local pushes, as for PageRank (Andersen, Chung & Lang, FOCS 2006) and the
heat kernel (Kloster & Gleich, KDD 2014). A residual too small to push stays where it is, which
changes W1 by at most the length that it was still expected to walk. Flow kept inside the ball
bounds W1 from above. Contracting everything outside to one node can only shorten distances, which
bounds it from below.

Each step rounds every mass by a share of itself. The two walks' masses then cancel but their errors
do not, and an error costs the distance that it must be carried. So the bound holds that share of
both walks' whole length, which can dwarf the distance between the pair.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import uint32

from dynorc.accelerate import inline, kernel, leaf, subroutine
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag
from dynorc.transport.flow_graph import FlowGraph, Unsigned
from dynorc.transport.simplex import solve_once
from dynorc.transport.walk_graph import WalkGraph

_FIRST_THRESHOLD = 1 / 2000  # of the tolerance
_NEGLIGIBLE = 1e-13  # of the pair's distance


class Limits(NamedTuple):
    """When a ball stops growing."""

    relative: float  # the error allowed in W1, over the pair's distance
    absolute: float  # and what is allowed beside that
    push_attempts: int  # these only lower the push threshold; later ones add whole layers too
    most_arcs: float  # in all of a pair's balls together, before it is given up


class StepCount(NamedTuple):
    """The distribution of a walk's number of steps N, and the lengths that it implies."""

    pmf: Floats  # P(N = k)
    survival: Floats  # P(N >= k)
    tail_length: Floats  # bounds the expected length of the steps after the k-th, from any node
    mean_length: Floats  # bounds the expected length of the whole walk, from each node
    roundoff: float  # bounds the relative rounding error of any mass


class Ball(NamedTuple):
    """Scratch space, left clean after each use so that no pair pays for the graph's size."""

    slot: Unsigned  # 1 + a node's position in `members`; 0 if it is outside
    members: Unsigned
    touched: Any  # the last visit in which a member had the node for a neighbour
    visit: Any
    supply: Floats
    residual: Floats
    pushed: Floats

    @classmethod
    def empty(cls, size: int) -> "Ball":
        slot, members = np.zeros((2, size), uint32)
        touched, visit = np.zeros(size, np.int64), np.zeros(1, np.int64)
        return cls(slot, members, touched, visit, *np.zeros((3, size + 1)))


@inline
def _add(ball: Ball, node: Any, count: int) -> int:
    ball.members[count], ball.slot[node] = node, count + 1
    ball.supply[count] = ball.residual[count] = ball.pushed[count] = 0.0
    return count + 1


@leaf
def _push(
    graph: WalkGraph, steps: StepCount, ball: Ball, pair: Indices, threshold: float, most: float
) -> tuple[int, float]:
    """Push the difference of the two point masses. Returns the ball's size and W1's error.

    The error is infinite if a step would take more than `most` arcs.
    """
    count = _add(ball, uint32(pair[1]), _add(ball, uint32(pair[0]), 0))
    residual, pushed, slot = ball.residual, ball.pushed, ball.slot
    residual[0], residual[1] = 1.0, -1.0
    error = 0.0
    for step in range(len(steps.pmf)):
        walked = 0
        for k in range(count):
            mass, node = residual[k], ball.members[k]
            if mass == 0:
                continue
            residual[k] = 0.0
            arcs = range(graph.first[node], graph.first[node + 1])
            cost = abs(mass) * min(
                steps.tail_length[step], steps.survival[step] * steps.mean_length[node]
            )
            if cost <= threshold * len(arcs) or step == len(steps.pmf) - 1:
                ball.supply[k] += mass * steps.survival[step]
                error += cost
                continue
            walked += len(arcs)
            if walked > most:
                return count, np.inf
            ball.supply[k] += mass * steps.pmf[step]
            for arc in arcs:
                other = graph.neighbour[uint32(arc)]
                if not slot[other]:
                    count = _add(ball, other, count)
                pushed[slot[other] - 1] += mass * graph.probability[uint32(arc)]
        if not walked:
            break
        residual, pushed = pushed, residual
    return count, error


@leaf
def _add_layers(graph: WalkGraph, ball: Ball, count: int, layers: int) -> int:
    done = 0
    for _ in range(layers):
        boundary, done = ball.members[done:count], count
        for node in boundary:
            for other in graph.neighbour[graph.first[node] : graph.first[node + 1]]:
                if not ball.slot[other]:
                    count = _add(ball, other, count)
    return count


@leaf
def _add_shortcuts(graph: WalkGraph, ball: Ball, count: int) -> int:
    """Add the outside nodes that touch two members: any other way round takes three edges."""
    ball.visit[0] += 1
    for node in ball.members[:count]:
        for arc in range(graph.first[node], graph.first[node + 1]):
            other = graph.neighbour[uint32(arc)]
            if ball.touched[other] == ball.visit[0] and not ball.slot[other]:
                count = _add(ball, other, count)
            ball.touched[other] = ball.visit[0]
    return count


@leaf
def _volume(graph: WalkGraph, ball: Ball, count: int) -> int:
    """The number of arcs that leave the members."""
    arcs = 0
    for node in ball.members[:count]:
        arcs += graph.first[node + 1] - graph.first[node]
    return arcs


@subroutine
def _induced_subgraph(graph: WalkGraph, ball: Ball, count: int) -> tuple[FlowGraph, Floats]:
    """The graph on the ball, and the length of each member's shortest way out."""
    arcs = _volume(graph, ball, count) + 1
    first, neighbour, length = np.zeros(count + 1, uint32), np.empty(arcs, uint32), np.empty(arcs)
    exits = np.empty(count)
    used = 0
    for k in range(count):
        node, exit_length = ball.members[k], np.inf
        for arc in range(graph.first[node], graph.first[node + 1]):
            slot, span = ball.slot[graph.neighbour[uint32(arc)]], graph.length[uint32(arc)]
            neighbour[uint32(used)], length[uint32(used)] = slot - 1, span
            used += slot > 0
            exit_length = min(exit_length, np.inf if slot else span)
        first[k + 1], exits[k] = used, exit_length
    return FlowGraph(
        first, neighbour[:used], length[:used], neighbour[:0], length[:0], graph.unit
    ), exits


@subroutine
def _contract_outside(inside: FlowGraph, exits: Floats) -> FlowGraph:
    count, boundary = len(exits), np.flatnonzero(exits < np.inf)
    arcs = len(inside.neighbour) + 2 * len(boundary)
    first, neighbour, length = np.zeros(count + 2, uint32), np.empty(arcs, uint32), np.empty(arcs)
    used = 0
    for k in range(count):
        if exits[k] < np.inf:
            neighbour[used], length[used] = count, exits[k]
            used += 1
        for arc in range(inside.first[k], inside.first[k + 1]):
            neighbour[used], length[used] = inside.neighbour[arc], inside.length[arc]
            used += 1
        first[k + 1] = used
    for member in boundary:
        neighbour[used], length[used] = member, exits[member]
        used += 1
    first[count + 1] = used
    return FlowGraph(first, neighbour, length, neighbour[:0], length[:0], False)


@subroutine
def _bracket(
    graph: WalkGraph, ball: Ball, inner: int, count: int, slack: float, stop: Flag
) -> tuple[float, float, float, float, float, bool]:
    """W1 inside the ball, its lower and upper bounds, the distance's, and if no arc leads out."""
    inside, exits = _induced_subgraph(graph, ball, count)
    closed = True
    for k in range(count):
        # The third edge, no shorter than 1, is charged half to each end of a way round.
        exits[k] += 0.5 if k < inner else -0.5
        closed &= exits[k] == np.inf
    ball.supply[count] = 0.0
    source, target = np.int64(0), np.int64(1)  # not literals, for which numba would compile anew
    cost, error, distance, _ = solve_once(inside, source, target, ball.supply[:count], slack, stop)
    if closed or distance == np.inf:
        return cost, cost - error, cost + error, distance, distance, closed
    lower, lower_error, d_lower, _ = solve_once(
        _contract_outside(inside, exits), source, target, ball.supply[: count + 1], slack, stop
    )
    return cost, lower - lower_error, cost + error, d_lower, distance, closed


@kernel
def solve_in_balls(
    graph: WalkGraph, steps: StepCount, ball: Ball, pairs: Indices, limits: Limits, stop: Flag
) -> Floats:
    """Three rows: W1 over each pair's distance, a bound on the error of that, and the distance."""
    answers = np.ones((3, len(pairs)))
    for k in range(len(pairs)):
        pair, answers[1, k] = pairs[k], np.inf
        nearest = np.inf
        for arc in range(graph.first[pair[0]], graph.first[pair[0] + 1]):
            nearest = min(nearest, graph.length[arc])
        allowed = limits.relative * nearest + limits.absolute
        threshold, attempt, arcs_left = _FIRST_THRESHOLD * allowed, 0, limits.most_arcs
        walk_lengths = steps.mean_length[pair[0]] + steps.mean_length[pair[1]]
        done = False
        while not done and not stop[0]:
            attempt += 1
            count, truncation = _push(graph, steps, ball, pair, threshold, arcs_left)
            threshold /= 4
            if truncation < np.inf:
                count = _add_layers(graph, ball, count, max(attempt - limits.push_attempts, 0) ** 2)
            inner, volume = count, _volume(graph, ball, count)
            if truncation < np.inf and volume <= arcs_left:
                count = _add_shortcuts(graph, ball, inner)
                volume = _volume(graph, ball, count)
            arcs_left -= volume
            done = not truncation < np.inf or arcs_left < 0
            if not done:
                cost, lower, upper, d_lower, d_upper, closed = _bracket(
                    graph, ball, inner, count, allowed / 20, stop
                )
                if d_upper < np.inf:
                    ratio, rounding = cost / d_upper, steps.roundoff * (walk_lengths + d_upper)
                    error = max(
                        (upper + truncation + rounding) / d_lower - ratio,
                        ratio - (lower - truncation - rounding) / d_upper,
                    )
                    error += 4 * (count + 100) * ROUNDOFF * (1 + ratio + error)
                    answers[0, k], answers[1, k], answers[2, k] = ratio, error, d_upper
                    goal = limits.relative * d_upper + limits.absolute
                    done = not error * d_upper > goal or rounding > goal
                done |= closed and not truncation > _NEGLIGIBLE * d_upper
            for node in ball.members[:count]:
                ball.slot[node] = 0
    return answers
