"""Curvature to a tolerance, from the neighbourhood that the diffusion has reached.

Each pair takes the first of three ways that meets the tolerance: the walks cut short after one
step, a ball around the pair, or the exact method.
"""

from dataclasses import dataclass, replace

import numpy as np

from dynorc.arguments import positive_number
from dynorc.curvature.components import component_labels
from dynorc.curvature.forecast import announce_curvature
from dynorc.curvature.methods.bipartite import NO_DISTANCES, bipartite_transport, table_is_cheap
from dynorc.curvature.methods.contract import Method, Request, Values
from dynorc.curvature.methods.exact import ACCURACY, Exact
from dynorc.curvature.methods.local import Run, Transport, ball_transport, mean_length
from dynorc.diffusion.series import Series
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices
from dynorc.memory import require_memory
from dynorc.transport.ball import Limits
from dynorc.transport.distances import Distances, all_distances
from dynorc.transport.walk_graph import WalkGraph

_LATEST_LOCAL_TIME = 10.0  # later, walking each pair step by step costs more than it saves
_WIDEST_RANGE = 1e200  # of the lengths: beyond it, masses that matter could underflow
_PUSH_ATTEMPTS = 4
_BALL_SHARE = 0.25  # of the graph's arcs: a ball is solved twice, and never from a warm start
_SMALL_BALL = 200  # arcs


@dataclass
class Trimmed(Method):
    """Flow near each pair, over no more of the graph than the tolerance needs."""

    name = "trimmed"
    tolerance: float = 1e-3

    def __post_init__(self) -> None:
        self.tolerance = positive_number("tolerance", self.tolerance)

    @property
    def accuracy(self) -> float:
        return self.tolerance

    def values(self, request: Request) -> Values:
        kappa, error = np.empty((2, len(request.times), len(request.pairs)))
        reached = self._solve_locally(request, kappa, error)
        exact = Exact(min(self.tolerance, ACCURACY))
        for row in np.unique(reached[reached < len(request.times)]):
            left = reached == row
            rest = replace(request, pairs=request.pairs[left], times=request.times[row:])
            what = f"time {rest.times[0]:g} takes in most of the graph, which"
            require_memory(exact.memory(rest), what, "ask for earlier times or a wider tolerance")
            announce_curvature(exact, rest)
            kappa[row:, left], error[row:, left], *_ = exact.values(rest)
        return Values(kappa, error)

    def memory(self, request: Request) -> float:
        nodes, edges = len(request.network.nodes), len(request.network.edges)
        busy = min(request.threads, len(request.pairs))
        local = 150 * edges + 40 * nodes * (busy + 1)
        if self._uses_table(request):
            local += 8 * nodes**2
        return local + Exact().memory(request) * (request.times[-1] > _LATEST_LOCAL_TIME)

    def seconds(self, request: Request) -> float:
        """Nothing beforehand: each of the three ways is announced as it begins."""
        return 0.0

    def _solve_locally(self, request: Request, kappa: Floats, error: Floats) -> Floats:
        """Fill in what local work can answer. Returns the number of such times for each pair."""
        network, pairs = request.network, request.pairs
        reached = np.zeros(len(pairs), int)
        early = request.times[request.times <= _LATEST_LOCAL_TIME]
        spread = network.length.max() / network.length.min()
        if not len(early) or spread > _WIDEST_RANGE:
            return reached
        component_labels(network, pairs)
        graph = WalkGraph.of(network)
        table = all_distances(graph, request.threads) if self._uses_table(request) else NO_DISTANCES
        most_arcs = float(max(_BALL_SHARE * 2 * len(network.edges), _SMALL_BALL))
        limits = Limits(self.tolerance, 0.0, _PUSH_ATTEMPTS, most_arcs)
        # The steps left out of the series move less than one rounding error of any W1.
        series = Series.in_powers(early, ROUNDOFF / spread / 100)
        for row, time in enumerate(early):
            (columns,) = np.nonzero(reached == row)
            if not len(columns):
                break
            run = Run(f"trimmed curvature at raw time {time:g}", request.threads, request.progress)
            pmf = series.weights[row, : series.lengths[row]]
            if _steps_left(time) > self.tolerance:
                found = ball_transport(graph, pairs[columns], pmf, limits, run)
            else:
                found = _after_one_step(graph, table, pairs[columns], pmf, limits, run)
            kappa[row, columns], error[row, columns] = 1 - found.ratio, found.error
            reached[columns] += ~found.misses(limits)
        return reached

    def _uses_table(self, request: Request) -> bool:
        lengths, nodes = request.network.length, len(request.network.nodes)
        cheap = table_is_cheap(nodes, len(request.pairs), lengths.min() == lengths.max())
        return cheap and _steps_left(request.times[0]) <= self.tolerance


def _after_one_step(
    graph: WalkGraph, table: Distances, pairs: Indices, pmf: Floats, limits: Limits, run: Run
) -> Transport:
    """Stopped after its first step the diffusion is a lazy walk, and the rest is an error."""
    found = bipartite_transport(graph, table, pairs, float(pmf[0]), run)
    rest = mean_length(graph, pmf, after=1)[pairs].sum(axis=1) / found.distance
    found.error[:] += rest * (1 + len(pmf) * graph.roundoff() + graph.size * ROUNDOFF)
    if (left := found.misses(limits)).any():
        found.update(left, ball_transport(graph, pairs[left], pmf, limits, run))
    return found


def _steps_left(time: float) -> float:
    """The expected number of steps that two walks make after their first."""
    return float(2 * (time + np.expm1(-time)))
