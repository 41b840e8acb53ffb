"""Exact curvature of a directed graph: the walk follows the arcs, and transport ignores them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse import csgraph

from dynorc.curvature.components import Component, split
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.exact import ACCURACY, Exact, Task
from dynorc.diffusion.directed import TERMS, DirectedDiffusion, DirectedWalk, settled_time
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag
from dynorc.transport.flow_graph import FlowGraph
from dynorc.transport.warm_start import PairSolver

_TRUNCATION = 1e-13  # the most that the series' dropped terms add to the bound
_MOST_PAIRS = 32  # in a task
_TASK_VALUES = 2**20  # nodes x pairs x the measures held for each


class DirectedExact(Exact):
    """The cheapest flow over each pair's whole weakly connected component."""

    def _tasks(self, request: Request, stop: Flag) -> Iterator[Task]:
        walk = DirectedWalk.of(request.network)
        for component in split(request.network, request.pairs):
            own = walk.within(component.nodes)
            solver = _Solver(component, own, request.times, self.stationary, stop)
            step = _pairs_per_task(len(component.nodes), len(request.times))
            order = np.arange(len(component.pairs), dtype=np.int32)
            for first in range(0, len(order), step):
                yield solver, slice(None), order[first : first + step]

    def memory(self, request: Request) -> float:
        nodes, times = len(request.network.nodes), len(request.times)
        step = _pairs_per_task(nodes, times)
        busy = min(request.threads, -(-len(request.pairs) // step))
        return 8 * busy * nodes * step * (6 * times + 2 * TERMS)


def _pairs_per_task(nodes: int, times: int) -> int:
    return int(np.clip(_TASK_VALUES // (nodes * (times + TERMS)), 1, _MOST_PAIRS))


class _Solver:
    """One component. Threads share it.

    Teleporting only scales the difference of two measures, so the walk is taken without it.
    """

    def __init__(
        self, component: Component, walk: DirectedWalk, times: Floats, stationary: bool, stop: Flag
    ) -> None:
        self.component, self._times, self._stop = component, times, stop
        teleport = walk.teleport
        precision = max(_TRUNCATION / component.lengths.data.sum(), 1e-300)
        # Once the difference has all but vanished, its shape no longer matters.
        settled = settled_time(teleport, precision)
        reached = np.minimum(times, settled)
        self._diffusion = DirectedDiffusion(
            replace(walk, teleport=0.0), (1 - teleport) * reached, precision, stop
        )
        self._limit = None
        if stationary:  # without teleporting it is stationary no more, so it is diffused too
            self._limit = self._diffusion.spread(walk.stationary(exact=True)[:, None])
        self._missing_mass = np.where(times < settled, self._diffusion.missing_mass, 1)
        self._decay = np.exp(-teleport * reached)[:, None]
        self._roundoff = 2 * ROUNDOFF * (teleport * reached + walk.size + 2)[:, None]
        # Curvature starts in proportion to time, so early values get a finer tolerance.
        self._tolerances = 5 * ACCURACY * np.minimum(0.1, times)
        self._from_core = csgraph.dijkstra(component.lengths, indices=component.core - 1)

    def compile(self) -> None:
        self.solve(self.component.pairs[:0])

    def solve(self, pairs: Indices) -> tuple[Floats, Floats]:
        component = self.component
        if self._limit is None:
            nodes, ends = np.unique(pairs.ravel(), return_inverse=True)
            measures = self._diffusion(nodes)
            start, end = measures[:, ends[::2]], measures[:, ends[1::2]]
        else:
            start, end = np.broadcast_arrays(self._diffusion(pairs[:, 0]), self._limit)
        # The way through one node of the core is usually a good enough bound on the distances.
        reach = self._from_core + self._from_core[pairs[:, 1:]]
        kappa, error = self._transport(component.folded, pairs, start, end, reach)
        if (left := ~(error.max(axis=0) <= ACCURACY)).any() and not self._stop[0]:
            reach = csgraph.dijkstra(component.lengths, indices=pairs[left, 1])
            kappa[:, left], error[:, left] = self._transport(
                component.unfolded, pairs[left], start[:, left], end[:, left], reach
            )
        return kappa, error

    def _transport(
        self, graph: FlowGraph, pairs: Indices, start: Floats, end: Floats, reach: Floats
    ) -> tuple[Floats, Floats]:
        """`reach` bounds each node's distance from the one where a pair's supplies are balanced."""
        supplies = np.ascontiguousarray(start - end)
        ratios, errors, distances = PairSolver(graph, self._times, len(pairs))(
            pairs, supplies, self._tolerances, self._stop
        )
        with np.errstate(over="ignore", invalid="ignore"):
            reach = reach / distances[:, None]
            moment = np.einsum("tpn,pn->tp", start + end, reach)
            errors += self._diffusion.relative_error[:, None] * moment + self._roundoff * ratios
            errors += 4 * np.outer(self._missing_mass, reach.max(axis=1))
            errors = self._decay * errors + 4 * ROUNDOFF
        return 1 - self._decay * ratios, np.where(np.isnan(errors), np.inf, errors)
