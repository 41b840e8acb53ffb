"""Transport between short walks, on a ball around each pair whatever the size of the graph."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag, new_flag, run_tasks
from dynorc.transport.ball import Ball, Limits, StepCount, solve_in_balls
from dynorc.transport.walk_graph import WalkGraph

_PAIRS_PER_TASK = 256


class Transport(NamedTuple):
    """One value for each pair. Where the error is infinite, the others mean nothing."""

    ratio: Floats  # W1 over the pair's distance: 1 - curvature
    error: Floats  # bounds the error of the ratio
    distance: Floats  # in units of the shortest edge

    def misses(self, limits: Limits) -> Any:
        """Which pairs are not yet accurate enough."""
        return ~(self.error <= limits.relative + limits.absolute / self.distance)

    def update(self, which: Any, better: "Transport") -> None:
        for ours, theirs in zip(self, better, strict=True):
            ours[which] = theirs


def ball_transport(
    graph: WalkGraph,
    pairs: Indices,
    pmf: Floats,
    limits: Limits,
    threads: int,
    progress: bool = False,
) -> Transport:
    """Between walks that take k steps with probability `pmf[k]`.

    That must be log-concave, so that a walk under way has no more steps left than a new one.
    """
    survival = _tails(pmf)
    steps = StepCount(
        np.ascontiguousarray(pmf),
        survival,
        graph.step_lengths().max() * np.r_[_tails(survival)[1:], 0],
        mean_length(graph, pmf, after=0),
        len(pmf) * graph.roundoff(),
    )

    def solve(batch: Indices, ball: Ball, stop: Flag) -> Floats:
        return solve_in_balls(graph, steps, ball, batch, limits, stop)

    return Transport(*in_batches(solve, lambda: Ball.empty(graph.size), pairs, threads, progress))


def mean_length(graph: WalkGraph, pmf: Floats, after: int) -> Floats:
    """The expected length of a walk from each node, without its first steps."""
    step, step_length = graph.matrix(graph.probability), graph.step_lengths()
    total = np.zeros(graph.size)
    for taken, probability in enumerate(_tails(pmf)[1:]):
        if taken:
            step_length = step @ step_length
        if taken >= after:
            total += probability * step_length
    return total


def in_batches(
    solve: Callable[[Indices, Any, Flag], Floats],
    new_scratch: Callable[[], Any],
    pairs: Indices,
    threads: int,
    progress: bool,
) -> Floats:
    """Join the columns that a kernel gives for each batch. Threads share no scratch space."""
    stop, own = new_flag(), threading.local()

    def work(batch: Indices) -> Floats:
        if not hasattr(own, "scratch"):
            own.scratch = new_scratch()
        return solve(batch, own.scratch, stop)

    pairs = np.ascontiguousarray(pairs)
    work(pairs[:0])  # compile here, where Ctrl-C is heard
    batches = np.split(pairs, range(_PAIRS_PER_TASK, len(pairs), _PAIRS_PER_TASK))
    label = "curvature" if progress else None
    return np.hstack(run_tasks(work, batches, threads, progress=label, stop=stop))


def _tails(values: Floats) -> Floats:
    """The sum from each entry on."""
    return np.cumsum(values[::-1])[::-1].copy()
