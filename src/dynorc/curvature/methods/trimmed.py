"""Curvature to a tolerance, from the neighbourhood that the diffusion has reached.

Each pair takes the first of three ways that meets the tolerance: the walks cut short after one
step, a ball around the pair, or the exact method.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from dynorc.arguments import positive_number
from dynorc.curvature.components import component_labels
from dynorc.curvature.methods.bipartite import NO_TABLE, bipartite_transport, table_is_cheap
from dynorc.curvature.methods.contract import Method, Request, Values
from dynorc.curvature.methods.exact import ACCURACY, Exact
from dynorc.curvature.methods.local import Transport, ball_transport, mean_length
from dynorc.diffusion.series import Series
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Network
from dynorc.memory import require_memory
from dynorc.transport.ball import Limits
from dynorc.transport.distances import all_distances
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
            kappa[row:, left], error[row:, left], _ = exact.values(rest)
        return Values(kappa, error)

    def memory(self, request: Request) -> float:
        nodes, edges = len(request.network.nodes), len(request.network.edges)
        busy = min(request.threads, len(request.pairs))
        local = 150 * edges + 40 * nodes * (busy + 1)
        if self._uses_table(request):
            local += 8 * nodes**2
        return local + Exact().memory(request) * (request.times[-1] > _LATEST_LOCAL_TIME)

    def seconds(self, request: Request) -> float:
        """As on a random graph of the same degrees. Balls grow more slowly on a mesh."""
        network, pairs = request.network, len(request.pairs)
        degrees = np.bincount(network.edges.ravel()).astype(float)
        degree = float(degrees @ degrees / degrees.sum())  # at the end of a random edge
        total = 0.0
        for row, time in enumerate(request.times):
            steps = next((k for k in range(1, 60) if _steps_left(time, k) <= self.tolerance), 60)
            total += 2e-7 * len(network.edges)
            if steps == 1 and (np.ptp(network.length) == 0 or self._uses_table(request)):
                total += pairs * (3e-6 + 3e-8 * degree**2)
                continue
            with np.errstate(over="ignore"):  # the pushes go about one step further than they must
                arcs = 2 * degree * np.sum((degree - 1) ** np.arange(steps + 2))
                arcs += degree * arcs * arcs / (2 * len(degrees))  # those of the shortcuts
            if time > _LATEST_LOCAL_TIME or arcs > _most_arcs(network):
                return total + Exact().seconds(replace(request, times=request.times[row:]))
            total += pairs * 5e-7 * float(arcs)
        return total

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
        table = all_distances(graph, request.threads) if self._uses_table(request) else NO_TABLE
        limits = Limits(self.tolerance, 0.0, _PUSH_ATTEMPTS, _most_arcs(network))
        # The steps left out of the series move less than one rounding error of any W1.
        series = Series.in_powers(early, ROUNDOFF / spread / 100)
        for row, time in enumerate(early):
            (columns,) = np.nonzero(reached == row)
            if not len(columns):
                break
            part, pmf = replace(request, pairs=pairs[columns]), series.weights[row]
            found = self._at_one_time(part, graph, table, time, pmf[: series.lengths[row]], limits)
            kappa[row, columns], error[row, columns] = 1 - found.ratio, found.error
            reached[columns] += ~found.misses(limits)
        return reached

    def _at_one_time(
        self,
        request: Request,
        graph: WalkGraph,
        table: Floats,
        time: float,
        pmf: Floats,
        limits: Limits,
    ) -> Transport:
        pairs, how = request.pairs, (request.threads, request.progress)
        if _steps_left(time, 1) > self.tolerance:
            return ball_transport(graph, pairs, pmf, limits, *how)
        # Stopped after its first step the diffusion is a lazy walk, and the rest is an error.
        found = bipartite_transport(graph, table, pairs, float(pmf[0]), *how)
        rest = mean_length(graph, pmf, after=1)[pairs].sum(axis=1) / found.distance
        found.error[:] += rest * (1 + len(pmf) * graph.roundoff() + len(table) * ROUNDOFF)
        if (left := found.misses(limits)).any():
            found.update(left, ball_transport(graph, pairs[left], pmf, limits, *how))
        return found

    def _uses_table(self, request: Request) -> bool:
        lengths, nodes = request.network.length, len(request.network.nodes)
        cheap = table_is_cheap(nodes, len(request.pairs), lengths.min() == lengths.max())
        return cheap and _steps_left(request.times[0], 1) <= self.tolerance


def _steps_left(time: float, taken: int) -> float:
    """The expected number of steps that two walks make after each has `taken` some."""
    return float(
        2 * (time * special.gammainc(taken, time) - taken * special.gammainc(taken + 1, time))
    )


def _most_arcs(network: Network) -> float:
    return float(max(_BALL_SHARE * 2 * len(network.edges), _SMALL_BALL))
