"""Transport between short walks, on a ball around each pair whatever the size of the graph."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from dynorc.curvature.forecast import LONG_SECONDS, say
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag, new_flag, run_tasks, thread_count
from dynorc.transport.ball import Ball, Limits, StepCount, solve_in_balls
from dynorc.transport.walk_graph import WalkGraph

_PAIRS_PER_TASK = 256
_SAMPLES = (8, 128)  # pairs that are timed; the few are believed only if they are very slow
_PAIRS_PER_SAMPLED = 30


@dataclass
class Run:
    """Shares pairs among threads. No model foresees local work well, so a sample is timed."""

    work: str
    threads: int
    progress: bool = False
    rounds: int = 1  # that are still to come
    foretold: float = 0.0

    def foresee(self, seconds_per_round: float) -> None:
        """Announce a long run, and again only if that was wrong by a factor of three."""
        if (seconds := self.rounds * seconds_per_round) > max(LONG_SECONDS, 3 * self.foretold):
            self.foretold = seconds
            say(self.work, seconds)

    def foresee_shared(self, seconds: float) -> None:
        """The same, for processor time that the threads will share."""
        self.foresee(seconds / min(self.threads, thread_count(None)))

    def in_batches(
        self,
        solve: Callable[[Indices, Any, Flag], Floats],
        new_scratch: Callable[[], Any],
        pairs: Indices,
    ) -> Floats:
        """Join the columns that a kernel gives for each batch. Threads share no scratch space."""
        stop, own = new_flag(), threading.local()

        def work(batch: Indices) -> Floats:
            if not hasattr(own, "scratch"):
                own.scratch = new_scratch()
            return solve(np.ascontiguousarray(batch), own.scratch, stop)

        def timed(batch: Indices) -> float:
            work(batch[:1])  # the first pair pays for fresh memory
            start = time.perf_counter()
            work(batch)
            return time.perf_counter() - start

        work(pairs[:0])  # compile here, where Ctrl-C is heard
        for count in (x for x in _SAMPLES if x * _PAIRS_PER_SAMPLED < len(pairs)):
            sample = pairs[np.random.default_rng(0).integers(len(pairs), size=count)]
            (seconds,) = run_tasks(timed, [sample], 1, stop=stop)
            if seconds > 1 or count == _SAMPLES[-1]:
                self.foresee_shared(seconds * len(pairs) / count)
                break
        batches = np.split(pairs, range(_PAIRS_PER_TASK, len(pairs), _PAIRS_PER_TASK))
        label = "curvature" if self.progress else None
        return np.hstack(run_tasks(work, batches, self.threads, progress=label, stop=stop))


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
    graph: WalkGraph, pairs: Indices, pmf: Floats, limits: Limits, run: Run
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

    return Transport(*run.in_batches(solve, lambda: Ball.empty(graph.size), pairs))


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


def _tails(values: Floats) -> Floats:
    """The sum from each entry on."""
    return np.cumsum(values[::-1])[::-1].copy()
