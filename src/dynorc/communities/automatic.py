"""The automatic scan: a hierarchy for each component, and the levels that they make together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.communities.compare import numbered
from dynorc.communities.costs import Costs
from dynorc.communities.ensemble import climb
from dynorc.communities.evidence import NullModel
from dynorc.communities.faint import is_faint, plain_cliques, regularised, structure_score
from dynorc.communities.hierarchy import Hierarchy
from dynorc.communities.ladder import Ladders, curvature_ranks
from dynorc.communities.level import Level, Rejected, finding
from dynorc.communities.settings import (
    EDGE_BUDGET,
    FAINT_IN_ALL,
    MOST_CHOICES,
    REGULARISED_RATE,
    SAME,
    STRUCTURE_SCORE,
    TESTED_SHARE,
    TIMES,
)
from dynorc.curvature.sketch.flow import log_flow_costs
from dynorc.curvature.sketch.locality import cache_order
from dynorc.graph import Floats, Indices

Positions = NDArray[np.intp]


class Component(NamedTuple):
    nodes: Positions
    chosen: list[Level]
    passed_over: list[Level]
    structure_score: float


def copy_count(n_edges: int, n_times: int, runs: int | None) -> int:
    """How many perturbed copies a scan makes. The budget sets this, and nothing else."""
    return max(2, runs * n_times if runs else min(EDGE_BUDGET // n_edges, len(TIMES)))


def copy_rows(raw_times: Floats, count: int) -> list[int]:
    """A time for each copy: the nearest to each of TIMES in turn, of those least used so far."""
    logs, uses, rows = np.log(raw_times.clip(1e-300, 1e300)), np.where(raw_times, 0, np.inf), []
    for wanted in np.resize(np.log(TIMES), count):
        rows.append(int(np.lexsort((np.abs(logs - wanted), uses))[0]))
        uses[rows[-1]] += 1
    return rows


@dataclass(frozen=True, eq=False)
class Automatic:
    costs: Costs
    runs: int | None
    seed: int
    threads: int
    progress: bool

    def run(self) -> tuple[list[Level], str]:
        """The chosen levels and some that were passed over, and a sentence on what was found."""
        costs = self.costs
        (row,) = copy_rows(costs.raw_times, 1)
        whole = Level(costs.components, row, "components", Rejected.UNINFORMATIVE)
        if not costs.raw_times.any():
            return [replace(whole, reason=Rejected.AT_TIME_ZERO)], Rejected.AT_TIME_ZERO
        components = [self._component(nodes, edges) for nodes, edges in self._divisible()]
        chosen = _side_by_side(whole, [x for x in components if x.chosen])
        model, labels = costs.model, whole.labels
        faint = is_faint(model.evidence(labels), len(labels))
        if not faint or plain_cliques(model.network.edges, labels):
            apart = replace(whole, reason="the components").assessed(model, [labels], real=True)
            chosen = chosen[: MOST_CHOICES - 1]
            chosen.insert(len(chosen) if chosen and chosen[0].strong else 0, apart)
        levels = [replace(level, rank=rank) for rank, level in enumerate(chosen, 1)] + [whole]
        for largest in components[:1]:
            for level in largest.passed_over:
                levels.append(replace(level, labels=_placed(whole, [largest], [level])))
        distinct = {numbered(level.labels).tobytes(): level for level in reversed(levels)}
        levels = sorted(distinct.values(), key=lambda level: -level.labels.max())
        return levels, finding(levels, max((x.structure_score for x in components), default=np.inf))

    def _divisible(self) -> list[tuple[Positions, Positions]]:
        """The nodes and edges of the components that might hold communities, largest first."""
        network, of_node = self.costs.model.network, self.costs.components
        of_edge = of_node[network.edges[:, 0]]
        nodes, edges = np.bincount(of_node), np.bincount(of_edge, minlength=of_node.max() + 1)
        # Evidence comes from the edges beyond a spanning tree's, at about a nat for each.
        worth = (edges - nodes >= FAINT_IN_ALL) | (edges >= TESTED_SHARE * len(of_edge))
        starts, heads, _ = self.costs.model.adjacency
        order = cache_order(sparse.csr_array((heads, heads, starts), shape=(len(of_node),) * 2))
        by_node = np.split(order[np.argsort(of_node[order], kind="stable")], np.cumsum(nodes))
        by_edge = np.split(np.argsort(of_edge, kind="stable"), np.cumsum(edges))
        return [(by_node[at], by_edge[at]) for at in np.flatnonzero(worth)]

    def _component(self, nodes: Positions, edges: Positions) -> Component:
        costs, model = self.costs, NullModel.of(self.costs.model.network.part(nodes, edges))
        tested = len(edges) >= TESTED_SHARE * len(costs.columns)
        rows = copy_rows(costs.raw_times, copy_count(len(edges), len(costs.raw_times), self.runs))
        at = {row: Ladders(model, curvature_ranks(costs.log_cost(row)[edges]), row) for row in rows}
        work, score = (self.seed, self.threads, self.progress and tested), np.inf
        rungs = climb({copy: at[row] for copy, row in enumerate(rows)}, *work)
        if is_faint(max((rung.evidence for rung in rungs), default=0), len(nodes)):
            if not tested:
                return Component(nodes, [], [], -np.inf)
            score = structure_score(model.network, [rung.labels for rung in rungs], self.seed)
            if STRUCTURE_SCORE <= score < np.inf:
                further = range(len(rows), 2 * len(rows))
                rungs += climb(dict.fromkeys(further, self._regularised(model, rows)), *work)
        if not rungs:
            return Component(nodes, [], [], score)
        hierarchy = Hierarchy(model, rungs, costs.raw_times)
        if score < STRUCTURE_SCORE:
            rejected = [replace(x, reason=Rejected.RANDOM_GRAPH) for x in hierarchy.passed_over()]
            return Component(nodes, [], rejected, score)
        return Component(nodes, hierarchy.chosen(), hierarchy.passed_over(), score)

    def _regularised(self, model: NullModel, rows: list[int]) -> Ladders:
        """At the time nearest to the last of TIMES, by a sketch with many draws."""
        row = min(rows, key=lambda row: abs(np.log(self.costs.raw_times[row] / max(TIMES))))
        time = REGULARISED_RATE * min(self.costs.raw_times[row], 1e4)  # which bounds the work
        walk = regularised(model.network)
        (log_cost,) = log_flow_costs(walk, time, seed=self.seed, draws=512, threads=self.threads)
        return Ladders(model, curvature_ranks(log_cost), row, regularised=True)


def _side_by_side(whole: Level, components: Sequence[Component]) -> list[Level]:
    """Levels of the whole graph: every component's first choice, then the next coarser, and so on.

    A component that has no such level takes its nearest, so the levels still nest.
    """
    steps = []
    for component in components:
        places = np.argsort(np.argsort([level.labels.max() for level in component.chosen]))
        steps.append(places - places[0])
    levels, sizes = [], [len(component.nodes) for component in components]
    for step in list(dict.fromkeys(x for own in steps for x in own))[:MOST_CHOICES]:
        parts = [
            x.chosen[np.abs(own - step).argmin()] for x, own in zip(components, steps, strict=True)
        ]
        confidence, support = np.ones((2, len(whole.labels)))
        for component, part in zip(components, parts, strict=True):
            confidence[component.nodes], support[component.nodes] = part.confidence, part.support
        measures = [(part.stability, part.stable, part.real) for part in parts]
        stability, stable, real = np.average(measures, 0, sizes)
        levels.append(
            replace(
                next(part for part, own in zip(parts, steps, strict=True) if step in own),
                labels=_placed(whole, components, parts),
                stability=float(stability),
                stable=bool(stable > 0.5 and stability >= SAME),
                real=bool(real > 0.5),
                confidence=confidence,
                support=support,
            )
        )
    return levels


def _placed(whole: Level, components: Sequence[Component], parts: Sequence[Level]) -> Indices:
    """Some components divided, and the others whole."""
    labels = whole.labels * np.int64(len(whole.labels))
    for component, part in zip(components, parts, strict=True):
        labels[component.nodes] += part.labels
    return numbered(labels)
