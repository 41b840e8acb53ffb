"""The automatic scan: the levels of each component by itself, and those that they make together."""

from dataclasses import dataclass, replace

import numpy as np

from dynorc.communities.components import Part, divisible
from dynorc.communities.costs import Costs
from dynorc.communities.ensemble import Ensemble, swept
from dynorc.communities.evidence import NullModel
from dynorc.communities.faint import is_faint, plain_cliques, regularised, structure_score
from dynorc.communities.forest import Component, joined, placed
from dynorc.communities.hierarchy import Hierarchy
from dynorc.communities.level import Level, Rejected, finding
from dynorc.communities.settings import (
    EDGE_BUDGET,
    MOST_COPIES,
    REGULARISED_RATE,
    STRUCTURE_SCORE,
    TIMES,
)
from dynorc.communities.sweeps import Sweeps, curvature_ranks
from dynorc.curvature.sketch.flow import log_flow_costs
from dynorc.curvature.sketch.locality import cache_order

_LONG_SWEEPS = 2000  # edges; below, a bar would only flicker


def copy_count(n_edges: int, n_times: int, runs: int | None) -> int:
    """How many perturbed copies a scan makes. The budget sets this, and nothing else."""
    return max(2, runs * n_times if runs else min(EDGE_BUDGET // n_edges, MOST_COPIES))


@dataclass(frozen=True, eq=False)
class Automatic:
    costs: Costs
    runs: int | None
    seed: int
    threads: int
    progress: bool

    def run(self) -> tuple[list[Level], str]:
        """The chosen levels and some that were passed over, and a sentence on what was found."""
        costs, model, labels = self.costs, self.costs.model, self.costs.components
        whole = Level(labels, costs.rows(1)[0], "components", Rejected.UNINFORMATIVE)
        if not costs.curvature.times.any():
            return [replace(whole, reason=Rejected.AT_TIME_ZERO)], Rejected.AT_TIME_ZERO
        components = [self._component(part) for part in divisible(model.network)]
        apart = labels.any() and (
            not is_faint(model.evidence(labels), len(labels))
            or plain_cliques(model.network.edges, labels)
        )
        chosen = joined(whole, [x for x in components if x.chosen], bool(apart))
        levels = [replace(level, rank=rank) for rank, level in enumerate(chosen, 1)] + [whole]
        for largest in components[:1]:
            levels += [placed(whole, [(largest.nodes, level)]) for level in largest.passed_over]
        distinct = {level.labels.tobytes(): level for level in reversed(levels)}
        levels = sorted(distinct.values(), key=lambda level: -level.labels.max())
        return levels, finding(levels, max((x.structure_score for x in components), default=None))

    def _component(self, part: Part) -> Component:
        network, times = part.network, self.costs.curvature.raw_times
        order = cache_order(network.matrix(network.length))
        edges = np.argsort(order).astype(np.int32).take(network.edges)
        # The model never asks for a node's name, so those need not follow the order.
        nodes, model = part.nodes[order], NullModel.of(replace(network, edges=edges))
        rows = self.costs.rows(copy_count(len(part.edges), len(times), self.runs))
        log_costs = {row: self.costs.log_cost(row, part.edges) for row in dict.fromkeys(rows)}
        at = {row: Sweeps(model, curvature_ranks(x), row) for row, x in log_costs.items()}
        work = self.seed, self.threads, self.progress and len(part.edges) >= _LONG_SWEEPS
        trials, score = swept({copy: at[row] for copy, row in enumerate(rows)}, *work), np.inf
        if is_faint(max((trial.evidence for trial in trials), default=0), len(nodes)):
            score = structure_score(model.network, [trial.labels for trial in trials], self.seed)
            curved = any(np.ptp(sweeps.ranks) for sweeps in at.values())
            if STRUCTURE_SCORE <= score < np.inf and curved:
                further = range(len(rows), 2 * len(rows))
                trials += swept(dict.fromkeys(further, self._regularised(model, rows)), *work)
        if not trials:
            return Component(nodes, [], [], score)
        hierarchy = Hierarchy(
            model, Ensemble(trials, self.threads), {times[x]: log_costs[x] for x in log_costs}
        )
        if score < STRUCTURE_SCORE:
            return Component(nodes, [], hierarchy.passed_over(Rejected.RANDOM_GRAPH), score)
        return Component(nodes, hierarchy.chosen(), hierarchy.passed_over(Rejected.OUTDONE), score)

    def _regularised(self, model: NullModel, rows: list[int]) -> Sweeps:
        """At the time nearest to the last of TIMES, by a sketch with many draws."""
        times = self.costs.curvature.raw_times
        row = min(rows, key=lambda row: abs(np.log(times[row] / max(TIMES))))
        time = REGULARISED_RATE * min(times[row], 1e4)  # which bounds the work
        walk = regularised(model.network)
        (log_cost,) = log_flow_costs(walk, time, seed=self.seed, draws=512, threads=self.threads)
        return Sweeps(model, curvature_ranks(log_cost), row, regularised=True)
