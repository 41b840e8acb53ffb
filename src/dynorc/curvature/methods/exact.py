"""Exact curvature: the whole diffusion, and the cheapest flow over the whole component."""

import threading
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csgraph

from dynorc.curvature.components import Component, split
from dynorc.curvature.methods.contract import Method, Request, Values
from dynorc.diffusion.fast import FastDiffusion
from dynorc.diffusion.positive import PositiveDiffusion
from dynorc.diffusion.series import LANES
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag, new_flag, run_tasks
from dynorc.transport.simplex import solve_pairs

ACCURACY = 1e-7
_TRANSPORT_SHARE = 0.5
_SUPPLY_BYTES = 2**28  # held by one thread
_TASK_VALUES = 2**20  # nodes x times x pairs: enough work to make a task's overhead small


class _Solver:
    """One component at one run of times. Threads share it."""

    def __init__(self, component: Component, times: Floats, accuracy: float, stop: Flag) -> None:
        self.component, self._times, self._stop = component, times, stop
        self._accuracy = accuracy
        # Curvature starts in proportion to time, so early values get a finer tolerance.
        self._tolerances = _TRANSPORT_SHARE * accuracy * 10 * np.minimum(0.1, times)
        self._lock = threading.Lock()

    @cached_property
    def _fast(self) -> FastDiffusion:
        return FastDiffusion(self.component.walk, self._times, self._stop)

    @cached_property
    def _positive(self) -> PositiveDiffusion:
        precision = max(ROUNDOFF / self.component.lengths.data.sum(), 1e-300)
        return PositiveDiffusion(self.component.walk, self._times, precision, self._stop)

    @cached_property
    def _sensitivity(self) -> Floats:
        """How far an error of 1 in the walk's norm can move W1, for a tree rooted at each node.

        By Cauchy-Schwarz this is the root of the sum of degree x distance^2, which the
        triangle inequality bounds through any one node of the core.
        """
        component = self.component
        degree = component.walk.degree
        hub = int(np.argmax(degree[: component.core]))
        distance = csgraph.dijkstra(component.lengths, indices=hub)
        with np.errstate(over="ignore"):
            return np.sqrt(degree @ distance**2) + np.sqrt(degree.sum()) * distance

    def solve(self, pairs: Indices) -> tuple[Floats, Floats]:
        component = self.component
        with self._lock:
            diffusion, sensitivity = self._fast, self._sensitivity
        start = np.zeros((len(pairs), len(component.nodes)))
        start[np.arange(len(pairs))[:, None], pairs] = 1, -1
        supplies, drift = diffusion(start)
        ratios, errors, distances = solve_pairs(
            component.folded, pairs, supplies, self._tolerances, self._stop
        )
        with np.errstate(over="ignore", invalid="ignore"):
            errors += drift * (sensitivity[pairs[:, 1]] / distances)
        errors[np.isnan(errors)] = np.inf
        if errors.max() > self._accuracy and not self._stop[0]:
            unresolved = np.flatnonzero(errors.max(axis=0) > self._accuracy)
            self._solve_without_cancellation(pairs[unresolved], unresolved, ratios, errors)
        return 1 - ratios, errors + 4 * ROUNDOFF

    def _solve_without_cancellation(
        self, pairs: Indices, columns: Any, ratios: Floats, errors: Floats
    ) -> None:
        """Try again without subtraction, for weights that span many orders of magnitude."""
        component = self.component
        with self._lock:
            diffusion = self._positive
        count = len(diffusion.times)
        if not count or errors[:count].max() <= self._accuracy:
            return
        sources, targets = np.split(diffusion(pairs.T.ravel()), 2, axis=1)
        supplies = np.ascontiguousarray(sources - targets)
        again, bounds, distances = solve_pairs(
            component.unfolded, pairs, supplies, self._tolerances, self._stop
        )
        reach = csgraph.dijkstra(component.lengths, indices=pairs[:, 1]) / distances[:, None]
        moment = np.einsum("tpn,pn->tp", sources + targets, reach)
        bounds += diffusion.relative_error[:, None] * moment
        bounds += 2 * np.outer(diffusion.missing_mass, reach.max(axis=1))
        better = bounds < errors[:count, columns]
        ratios[:count, columns] = np.where(better, again, ratios[:count, columns])
        errors[:count, columns] = np.where(better, bounds, errors[:count, columns])


@dataclass(frozen=True)
class Exact(Method):
    """The cheapest flow over each pair's whole component."""

    name = "exact"
    aim: float = ACCURACY

    @property
    def accuracy(self) -> float:
        return self.aim

    def values(self, request: Request) -> Values:
        return Values(*_solve(request, self.aim))

    def memory(self, request: Request) -> float:
        row = 8 * LANES * len(request.network.nodes)
        busy = min(request.threads, -(-len(request.pairs) // LANES))
        return busy * (min(_SUPPLY_BYTES, len(request.times) * row) + 30 * row)

    def seconds(self, request: Request) -> float:
        return 3e-8 * len(request.pairs) * len(request.times) * len(request.network.edges)


def _solve(request: Request, accuracy: float) -> tuple[Floats, Floats]:
    network, pairs, times = request.network, request.pairs, request.times
    kappa, error = np.empty((2, len(times), len(pairs)))
    stop = new_flag()
    tasks = []
    for component in split(network, pairs):
        size = len(component.nodes)
        together = max(1, _SUPPLY_BYTES // (8 * LANES * size))
        for first in range(0, len(times), together):
            rows = slice(first, first + together)
            solver = _Solver(component, times[rows], accuracy, stop)
            step = LANES * min(8, max(1, _TASK_VALUES // (LANES * size * len(times[rows]))))
            count = len(component.pairs)
            tasks += [(solver, rows, range(k, min(k + step, count))) for k in range(0, count, step)]

    def work(task: tuple[_Solver, slice, range]) -> None:
        solver, rows, span = task
        for first in span[::LANES]:
            batch = slice(first, first + LANES)
            columns = solver.component.columns[batch]
            kappa[rows, columns], error[rows, columns] = solver.solve(solver.component.pairs[batch])

    # Compile here, where Ctrl-C is heard, and not in a thread that would have to be waited for.
    idle = _Solver(tasks[0][0].component, np.zeros(1), accuracy, ~stop)
    idle.solve(idle.component.pairs[:1])
    label = "curvature" if request.progress else None
    run_tasks(work, tasks, request.threads, progress=label, stop=stop)
    return kappa, error
