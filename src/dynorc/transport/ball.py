"""Transport between two short walks, solved on a ball that grows until it is large enough.

Flow kept inside the ball bounds W1 from above. With everything outside contracted to one node,
distances can only shrink, which bounds it from below. Mass too small to matter is frozen where
it stands, at a cost of at most the distance that it was still expected to travel.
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


class Terrain(NamedTuple):
    """The whole graph in CSR form, with lengths scaled to a least of 1 and the walk's chances."""

    first: Unsigned
    neighbour: Unsigned
    length: Floats
    chance: Floats
    unit: bool


class Steps(NamedTuple):
    """A walk of a random number N of steps."""

    exactly: Floats  # P(N = k)
    at_least: Floats  # P(N >= k)
    beyond: Floats  # bounds the expected length of the steps after the k-th, from any node
    travel: Floats  # bounds the expected length of the whole walk, from each node


class Ball(NamedTuple):
    """Scratch space, left clean after each use so that no pair pays for the graph's size."""

    slot: Unsigned  # 1 + a node's position in `members`; 0 if it is outside
    members: Unsigned
    touched: Any  # the last visit in which a member had the node for a neighbour
    visit: Any
    supply: Floats
    now: Floats
    then: Floats

    @classmethod
    def empty(cls, size: int) -> "Ball":
        slot, members = np.zeros((2, size), uint32)
        touched, visit = np.zeros(size, np.int64), np.zeros(1, np.int64)
        return cls(slot, members, touched, visit, *np.zeros((3, size + 1)))


@kernel
def _admit(ball: Ball, node: Any, count: int) -> int:
    ball.members[count], ball.slot[node] = node, count + 1
    ball.supply[count] = ball.now[count] = ball.then[count] = 0.0
    return count + 1


@kernel
def _spread(
    terrain: Terrain, steps: Steps, ball: Ball, pair: Indices, threshold: float
) -> tuple[int, float]:
    """Walk the difference of the two point masses. Returns the ball's size and W1's error."""
    count = _admit(ball, uint32(pair[1]), _admit(ball, uint32(pair[0]), 0))
    now, then, slot = ball.now, ball.then, ball.slot
    now[0], now[1] = 1.0, -1.0
    error = 0.0
    for step in range(len(steps.exactly)):
        moving = False
        for k in range(count):
            mass, node = now[k], ball.members[k]
            if mass == 0:
                continue
            now[k] = 0.0
            arcs = range(terrain.first[node], terrain.first[node + 1])
            cost = abs(mass) * min(steps.beyond[step], steps.at_least[step] * steps.travel[node])
            if cost <= threshold * len(arcs) or step == len(steps.exactly) - 1:
                ball.supply[k] += mass * steps.at_least[step]
                error += cost
                continue
            moving = True
            ball.supply[k] += mass * steps.exactly[step]
            for arc in arcs:
                other = terrain.neighbour[uint32(arc)]
                if not slot[other]:
                    count = _admit(ball, other, count)
                then[slot[other] - 1] += mass * terrain.chance[uint32(arc)]
        if not moving:
            break
        now, then = then, now
    return count, error


@kernel
def _widen(terrain: Terrain, ball: Ball, count: int, layers: int) -> int:
    done = 0
    for _ in range(layers):
        rim, done = ball.members[done:count], count
        for node in rim:
            for other in terrain.neighbour[terrain.first[node] : terrain.first[node + 1]]:
                if not ball.slot[other]:
                    count = _admit(ball, other, count)
    return count


@kernel
def _admit_shortcuts(terrain: Terrain, ball: Ball, count: int) -> int:
    """Add the outside nodes that touch two members: any other way round takes three edges."""
    ball.visit[0] += 1
    for node in ball.members[:count]:
        for arc in range(terrain.first[node], terrain.first[node + 1]):
            other = terrain.neighbour[uint32(arc)]
            if ball.touched[other] == ball.visit[0] and not ball.slot[other]:
                count = _admit(ball, other, count)
            ball.touched[other] = ball.visit[0]
    return count


@kernel
def _cut_out(terrain: Terrain, ball: Ball, count: int) -> tuple[FlowGraph, Floats]:
    """The graph on the ball, and the length of each member's shortest way out."""
    arcs = 1
    for node in ball.members[:count]:
        arcs += terrain.first[node + 1] - terrain.first[node]
    first, neighbour, length = np.zeros(count + 1, uint32), np.empty(arcs, uint32), np.empty(arcs)
    exits = np.empty(count)
    used = 0
    for k in range(count):
        node, way_out = ball.members[k], np.inf
        for arc in range(terrain.first[node], terrain.first[node + 1]):
            slot, span = ball.slot[terrain.neighbour[uint32(arc)]], terrain.length[uint32(arc)]
            neighbour[uint32(used)], length[uint32(used)] = slot - 1, span
            used += slot > 0
            way_out = min(way_out, np.inf if slot else span)
        first[k + 1], exits[k] = used, way_out
    return FlowGraph(
        first, neighbour[:used], length[:used], neighbour[:0], length[:0], terrain.unit
    ), exits


@kernel
def _with_outside(inside: FlowGraph, exits: Floats) -> FlowGraph:
    count, rim = len(exits), np.flatnonzero(exits < np.inf)
    arcs = len(inside.neighbour) + 2 * len(rim)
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
    for member in rim:
        neighbour[used], length[used] = member, exits[member]
        used += 1
    first[count + 1] = used
    return FlowGraph(first, neighbour, length, inside.holder, inside.holder_length, False)


def _compile(solver_version: int) -> Any:
    # numba keys its cache on the closure, so an edit to the simplex recompiles this caller.
    @kernel
    def solve_in_balls(
        terrain: Terrain,
        steps: Steps,
        ball: Ball,
        pairs: Indices,
        tolerance: float,
        patience: int,
        stop: Flag,
    ) -> tuple[Floats, Floats]:
        """W1 over each pair's distance, and error bounds.

        The ball follows the mass for `patience` attempts, and then grows by whole layers too.
        """
        _ = solver_version
        ratios, errors = np.zeros(len(pairs)), np.full(len(pairs), np.inf)
        for k, pair in enumerate(pairs):
            nearest = terrain.length[terrain.first[pair[0]] : terrain.first[pair[0] + 1]].min()
            threshold, slack = _FIRST_THRESHOLD * tolerance * nearest, tolerance * nearest / 20
            attempt, hopeless = 0, False
            while errors[k] > tolerance and not hopeless and not stop[0]:
                attempt += 1
                count, frozen = _spread(terrain, steps, ball, pair, threshold)
                inner = _widen(terrain, ball, count, max(attempt - patience, 0) ** 2)
                count = _admit_shortcuts(terrain, ball, inner)
                inside, exits = _cut_out(terrain, ball, count)
                # The third edge, no shorter than 1, is charged half to each end of such a way.
                exits[:inner] += 0.5
                exits[inner:] -= 0.5
                ball.slot[ball.members[:count]] = 0
                ball.supply[count] = 0.0
                closed = exits.min() == np.inf
                high, high_error, far, _tree = solve_once(
                    inside, 0, 1, ball.supply[:count], slack, stop
                )
                low, low_error, near = high, high_error, far
                if far < np.inf:
                    if not closed:
                        low, low_error, near, _tree = solve_once(
                            _with_outside(inside, exits),
                            0,
                            1,
                            ball.supply[: count + 1],
                            slack,
                            stop,
                        )
                    ratios[k] = high / far
                    errors[k] = _ROUNDING * (1 + ratios[k]) + max(
                        (high + high_error + frozen) / near - ratios[k],
                        ratios[k] - (low - low_error - frozen) / far,
                    )
                    hopeless = closed and frozen <= _ROUNDING * far
                threshold /= 4
        return ratios, errors

    return solve_in_balls


solve_in_balls = _compile(zlib.crc32(Path(simplex.__file__).read_bytes()))
