"""Exact curvature: the whole diffusion, and the cheapest flow over the whole component.

docs/curvature.md derives the error bound under "The error bound".
"""

import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csgraph

from dynorc.curvature.components import Component, split
from dynorc.curvature.methods.contract import Method, Request, Values
from dynorc.curvature.methods.cost import exact_seconds, has_many_small_components
from dynorc.curvature.methods.small import Small
from dynorc.diffusion.fast import FastDiffusion
from dynorc.diffusion.lanes import LANES
from dynorc.diffusion.positive import PositiveDiffusion
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag, new_flag, run_tasks
from dynorc.transport.warm_start import RECENT_BYTES, PairSolver

ACCURACY = 1e-7
_TRANSPORT_SHARE = 0.5  # of the accuracy, for the duality gap; the rest is for rounding
_SUPPLY_BYTES = 2**28  # held by one thread
_TABLE_BYTES = 2**28  # of all the nodes' measures, which the threads share
_PAIRS_PER_NODE = 3  # from which it is cheaper to diffuse each node once than each pair
# Pairs borrow trees only within a task, so tasks are long, but never sized by the threads.
_LEAST_TASKS, _MOST_BATCHES, _TASK_VALUES = 16, 32, 2**25  # the last is nodes x times x pairs
Task = tuple[Any, slice, Indices]  # a solver, its rows of the result, and some of its pairs


@dataclass(frozen=True)
class Exact(Method):
    """The cheapest flow over each pair's whole component.

    With `stationary`, the flow leads from the first node's diffusion to its own limit. The second
    node then gives only the distance by which W1 is divided.
    """

    name = "exact"
    aim: float = ACCURACY
    stationary: bool = False

    @property
    def accuracy(self) -> float:
        return self.aim

    def values(self, request: Request) -> Values:
        if not has_many_small_components(request):
            return self._by_simplex(request)
        found = Small(self.stationary).values(request)
        if (left := ~(found.error.max(axis=0) <= self.aim)).any():
            rest = self._by_simplex(replace(request, pairs=request.pairs[left]))
            found.kappa[:, left], found.error[:, left] = rest.kappa, rest.error
        return found

    def _by_simplex(self, request: Request) -> Values:
        kappa, error = np.empty((2, len(request.times), len(request.pairs)))
        stop = new_flag()
        tasks = list(self._tasks(request, stop))

        def work(task: Task) -> None:
            solver, rows, chosen = task
            pairs, columns = solver.component.pairs[chosen], solver.component.columns[chosen]
            kappa[rows, columns], error[rows, columns] = solver.solve(pairs)

        tasks[0][0].compile()  # here, where Ctrl-C is heard, and not in a thread to be waited for
        label = "curvature" if request.progress else None
        run_tasks(work, tasks, request.threads, progress=label, stop=stop)
        return Values(kappa, error)

    def _tasks(self, request: Request, stop: Flag) -> Iterator[Task]:
        network, pairs, times = request.network, request.pairs, request.times
        for component in split(network, pairs):
            size, order = len(component.nodes), _neighbours_together(component)
            by_node = len(order) >= _PAIRS_PER_NODE * size and not self.stationary
            by_node &= 8 * len(times) * size * len(network.nodes) <= _TABLE_BYTES
            together = max(1, _SUPPLY_BYTES // (8 * LANES * size))
            for first in range(0, len(times), together):
                rows = slice(first, first + together)
                solver = _Solver(component, times[rows], self, stop, by_node)
                step = min(len(pairs) // _LEAST_TASKS, _TASK_VALUES // (size * len(times[rows])))
                step = LANES * min(max(step // LANES, 1), _MOST_BATCHES)
                yield from ((solver, rows, order[k : k + step]) for k in range(0, len(order), step))

    def memory(self, request: Request) -> float:
        size, pairs, times = len(request.network.nodes), len(request.pairs), len(request.times)
        row = 8 * LANES * size
        recent = min(RECENT_BYTES, 16 * size * times * min(pairs - 1, 16))
        thread = min(_SUPPLY_BYTES, times * row) + 22 * row + recent
        table = min(_TABLE_BYTES, 8 * times * size * min(size, pairs // _PAIRS_PER_NODE))
        graph = 300 * len(request.network.edges)
        return min(request.threads, -(-pairs // LANES)) * thread + table + graph

    def seconds(self, request: Request) -> float:
        return exact_seconds(request)


class _Solver:
    """One component at one run of times. Threads share it."""

    def __init__(
        self, component: Component, times: Floats, method: Exact, stop: Flag, by_node: bool
    ) -> None:
        """`by_node` diffuses each node once, and not each pair."""
        self.component, self._times, self._stop = component, times, stop
        self._accuracy, self._stationary, self._by_node = method.aim, method.stationary, by_node
        # Curvature starts in proportion to time, so early values get a finer tolerance.
        self._tolerances = _TRANSPORT_SHARE * method.aim * 10 * np.minimum(0.1, times)
        self._lock = threading.Lock()

    @cached_property
    def _fast(self) -> FastDiffusion:
        return FastDiffusion(self.component.walk, self._times, self._stop)

    @cached_property
    def _positive(self) -> PositiveDiffusion:
        precision = max(ROUNDOFF / self.component.lengths.data.sum(), 1e-300)
        return PositiveDiffusion(self.component.walk, self._times, precision, self._stop)

    @cached_property
    def _table(self) -> tuple[Floats, Floats]:
        """Each node's measure less the stationary one, as times x nodes x nodes, and bounds."""
        degree, size = self.component.walk.degree, len(self.component.nodes)
        measures = np.empty((len(self._times), size, size))
        bounds = np.empty(measures.shape[:2])
        for first in range(0, size, LANES):
            start = np.eye(min(LANES, size - first), size, first) - degree / degree.sum()
            spread, bounds[:, first : first + LANES] = self._fast(start)
            measures[:, first : first + LANES] = spread[:, : len(start)]
        return measures, bounds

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

    def compile(self) -> None:
        idle = _Solver(self.component, np.zeros(1), Exact(1.0), ~new_flag(), by_node=False)
        idle.solve(self.component.pairs[:1])

    def solve(self, pairs: Indices) -> tuple[Floats, Floats]:
        """Curvatures and their error bounds, as times x pairs."""
        with self._lock:
            sensitivity, graph = self._sensitivity, self.component.folded
        transport = PairSolver(graph, self._times, len(pairs))
        supplies = np.empty((len(self._times), LANES, len(sensitivity)))
        ratios, errors = np.zeros((2, len(self._times), len(pairs)))
        for first in range(0, len(pairs), LANES):
            if self._stop[0] and first:
                break
            span = slice(first, first + LANES)
            drift = self._diffuse(pairs[span], supplies)
            ratios[:, span], bounds, distances = transport(
                pairs[span], supplies, self._tolerances, self._stop
            )
            with np.errstate(over="ignore", invalid="ignore"):
                errors[:, span] = bounds + drift * (sensitivity[pairs[span, 1]] / distances)
        errors[np.isnan(errors)] = np.inf
        unresolved = np.flatnonzero(errors.max(axis=0) > self._accuracy)
        for first in range(0, len(unresolved), LANES):
            if not self._stop[0]:
                columns = unresolved[first : first + LANES]
                self._solve_without_cancellation(pairs[columns], columns, ratios, errors)
        return 1 - ratios, errors + 4 * ROUNDOFF

    def _diffuse(self, pairs: Indices, out: Floats) -> Floats:
        """Write p_i - p_j to `out`. Returns bounds in the walk's norm, as times x pairs."""
        with self._lock:
            diffusion, table = self._fast, self._table if self._by_node else None
        if self._stationary:
            start = -self.component.walk.limits(pairs[:, 0])
            start[np.arange(len(pairs)), pairs[:, 0]] += 1
            return diffusion(start, out)[1]
        if table is None:
            start = np.zeros((len(pairs), out.shape[2]))
            start[np.arange(len(pairs))[:, None], pairs] = 1, -1
            return diffusion(start, out)[1]
        measures, bounds = table
        for k, (source, target) in enumerate(pairs.tolist()):
            np.subtract(measures[:, source], measures[:, target], out=out[:, k])
        return bounds[:, pairs].sum(axis=2)

    def _solve_without_cancellation(
        self, pairs: Indices, columns: Any, ratios: Floats, errors: Floats
    ) -> None:
        """Try again without subtraction, for weights that span many orders of magnitude."""
        component = self.component
        with self._lock:
            diffusion = self._positive
        count = len(diffusion.times)
        if not count or errors[:count, columns].max() <= self._accuracy:
            return
        sources, targets = np.split(diffusion(pairs.T.ravel()), 2, axis=1)
        if self._stationary:
            targets[:] = component.walk.limits(pairs[:, 0])
        supplies = np.ascontiguousarray(sources - targets)
        transport = PairSolver(component.unfolded, diffusion.times, len(pairs))
        again, bounds, distances = transport(pairs, supplies, self._tolerances, self._stop)
        reach = csgraph.dijkstra(component.lengths, indices=pairs[:, 1]) / distances[:, None]
        moment = np.einsum("tpn,pn->tp", sources + targets, reach)
        bounds += diffusion.relative_error[:, None] * moment
        bounds += 2 * np.outer(diffusion.missing_mass, reach.max(axis=1))
        better = bounds < errors[:count, columns]
        ratios[:count, columns] = np.where(better, again, ratios[:count, columns])
        errors[:count, columns] = np.where(better, bounds, errors[:count, columns])


def _neighbours_together(component: Component) -> Indices:
    """An order of the component's pairs in which those that follow each other lie close."""
    place = np.argsort(csgraph.reverse_cuthill_mckee(component.lengths, symmetric_mode=True))
    return np.lexsort(np.sort(place[component.pairs], axis=1).T).astype(np.int32)
