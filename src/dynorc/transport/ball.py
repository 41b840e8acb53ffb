"""Transport between two short walks, solved on a ball that grows until it is large enough.

The walks are computed by local pushes, as for PageRank (Andersen, Chung & Lang, FOCS 2006) and the
heat kernel (Kloster & Gleich, KDD 2014). A residual too small to push stays where it is, which
changes W1 by at most the length that it was still expected to walk. Flow kept inside the ball
bounds W1 from above. Contracting everything outside to one node can only shorten distances, which
bounds it from below.
"""

import zlib
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy import uint32

from dynorc.accelerate import kernel
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag
from dynorc.transport import simplex
from dynorc.transport.flow_graph import FlowGraph, Unsigned
from dynorc.transport.simplex import solve_once

_FIRST_THRESHOLD = 1 / 2000  # of the tolerance
_ROUNDING = 1e-13


class WalkGraph(NamedTuple):
    """The graph in CSR form: each arc's length, the least being 1, and transition probability."""

    first: Unsigned
    neighbour: Unsigned
    length: Floats
    probability: Floats
    unit: bool


class StepCount(NamedTuple):
    """The distribution of a walk's number of steps N, and the lengths that it implies."""

    pmf: Floats  # P(N = k)
    survival: Floats  # P(N >= k)
    tail_length: Floats  # bounds the expected length of the steps after the k-th, from any node
    mean_length: Floats  # bounds the expected length of the whole walk, from each node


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


@kernel
def _add(ball: Ball, node: Any, count: int) -> int:
    ball.members[count], ball.slot[node] = node, count + 1
    ball.supply[count] = ball.residual[count] = ball.pushed[count] = 0.0
    return count + 1


@kernel
def _push(
    graph: WalkGraph, steps: StepCount, ball: Ball, pair: Indices, threshold: float
) -> tuple[int, float]:
    """Push the difference of the two point masses. Returns the ball's size and W1's error."""
    count = _add(ball, uint32(pair[1]), _add(ball, uint32(pair[0]), 0))
    residual, pushed, slot = ball.residual, ball.pushed, ball.slot
    residual[0], residual[1] = 1.0, -1.0
    error = 0.0
    for step in range(len(steps.pmf)):
        moving = False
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
            moving = True
            ball.supply[k] += mass * steps.pmf[step]
            for arc in arcs:
                other = graph.neighbour[uint32(arc)]
                if not slot[other]:
                    count = _add(ball, other, count)
                pushed[slot[other] - 1] += mass * graph.probability[uint32(arc)]
        if not moving:
            break
        residual, pushed = pushed, residual
    return count, error


@kernel
def _add_layers(graph: WalkGraph, ball: Ball, count: int, layers: int) -> int:
    done = 0
    for _ in range(layers):
        boundary, done = ball.members[done:count], count
        for node in boundary:
            for other in graph.neighbour[graph.first[node] : graph.first[node + 1]]:
                if not ball.slot[other]:
                    count = _add(ball, other, count)
    return count


@kernel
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


@kernel
def _induced_subgraph(graph: WalkGraph, ball: Ball, count: int) -> tuple[FlowGraph, Floats]:
    """The graph on the ball, and the length of each member's shortest way out."""
    arcs = 1
    for node in ball.members[:count]:
        arcs += graph.first[node + 1] - graph.first[node]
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


@kernel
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


def _compile(solver_version: int) -> Any:
    # numba keys its cache on the closure, so an edit to the simplex recompiles this caller.
    @kernel
    def solve_in_balls(
        graph: WalkGraph,
        steps: StepCount,
        ball: Ball,
        pairs: Indices,
        tolerance: float,
        push_attempts: int,
        stop: Flag,
    ) -> tuple[Floats, Floats]:
        """W1 over each pair's distance, and error bounds.

        For `push_attempts` attempts only the push threshold falls; later ones add whole layers too.
        """
        _ = solver_version
        ratios, errors = np.zeros(len(pairs)), np.full(len(pairs), np.inf)
        for k, pair in enumerate(pairs):
            nearest = graph.length[graph.first[pair[0]] : graph.first[pair[0] + 1]].min()
            threshold, slack = _FIRST_THRESHOLD * tolerance * nearest, tolerance * nearest / 20
            attempt, exhausted = 0, False
            while errors[k] > tolerance and not exhausted and not stop[0]:
                attempt += 1
                count, truncation = _push(graph, steps, ball, pair, threshold)
                inner = _add_layers(graph, ball, count, max(attempt - push_attempts, 0) ** 2)
                count = _add_shortcuts(graph, ball, inner)
                inside, exits = _induced_subgraph(graph, ball, count)
                # The third edge, no shorter than 1, is charged half to each end of such a way.
                exits[:inner] += 0.5
                exits[inner:] -= 0.5
                ball.slot[ball.members[:count]] = 0
                ball.supply[count] = 0.0
                closed = exits.min() == np.inf
                upper, upper_error, d_upper, _tree = solve_once(
                    inside, 0, 1, ball.supply[:count], slack, stop
                )
                lower, lower_error, d_lower = upper, upper_error, d_upper
                if d_upper < np.inf:
                    if not closed:
                        contracted = _contract_outside(inside, exits)
                        lower, lower_error, d_lower, _tree = solve_once(
                            contracted, 0, 1, ball.supply[: count + 1], slack, stop
                        )
                    ratios[k] = upper / d_upper
                    errors[k] = _ROUNDING * (1 + ratios[k]) + max(
                        (upper + upper_error + truncation) / d_lower - ratios[k],
                        ratios[k] - (lower - lower_error - truncation) / d_upper,
                    )
                    exhausted = closed and truncation <= _ROUNDING * d_upper
                threshold /= 4
        return ratios, errors

    return solve_in_balls


solve_in_balls = _compile(zlib.crc32(Path(simplex.__file__).read_bytes()))
