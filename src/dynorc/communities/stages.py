"""From a curvature to its scales: sweep, refine, repeat and select."""

from collections import ChainMap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dynorc.communities.compare import distance_matrices
from dynorc.communities.evidence import NullModel
from dynorc.communities.randomness import structure_score
from dynorc.communities.reasons import scale_reason, scan_reason
from dynorc.communities.scales import Scale
from dynorc.communities.search import (
    Search,
    is_informative,
    recurrence,
    shortlist,
    snapshots_of_copy,
    stability,
)
from dynorc.communities.select import Decision, Verdict, select
from dynorc.communities.settings import SETTINGS
from dynorc.communities.snapshots import Snapshots
from dynorc.communities.sweep import REGULARISED, Candidate, Source, Threshold
from dynorc.graph import Floats, Indices, Network
from dynorc.graph.order import Sorted
from dynorc.parallel import run_tasks

_DECISIVE_NATS = 20.0


@dataclass(frozen=True, eq=False)
class Stages:
    """One scan of a network in its standard order."""

    users_network: Network
    ordered: Sorted
    snapshots: Snapshots
    runs: int
    seed: int
    progress: bool = False

    @cached_property
    def search(self) -> Search:
        model = NullModel.of(self.snapshots.network)
        return Search(model, self.runs, self.seed, self.snapshots.threads, self.progress)

    def run(
        self, thresholds: Sequence[Threshold], may_regularise: bool
    ) -> tuple[list[Scale], Floats, str]:
        """The scales, the variation of information between them, and what was found."""
        snapshots, rows = self.snapshots, range(len(self.snapshots.times))
        sources = [Source(row, False, threshold) for threshold in thresholds for row in rows]
        candidates = self.search.at(sources, lambda source: snapshots.own(source.row))
        faint = self._is_faint(candidates)
        score = self._structure_score(candidates) if faint else np.inf
        structured = score >= SETTINGS.structure_score
        if faint and structured and may_regularise:
            late = rows[-SETTINGS.regularised_times :]
            sources = [Source(row, True, threshold) for threshold in REGULARISED for row in late]
            regularised = snapshots_of_copy(snapshots, snapshots.network, sources, self.seed)
            candidates += self.search.at(sources, regularised)
        eligible = [x for x in candidates if structured and snapshots.times[x.source.row]]
        listed = self._contenders(eligible)
        candidates = [x for x in candidates if not x.merged] + [x for x in listed if x.merged]

        verdicts = {x: Verdict(self._rejection(x, structured)) for x in candidates}
        stabilities = {}
        if listed:
            sources = self._sources_to_repeat(listed, candidates)
            measured = stability(self.search, snapshots, [x.labels for x in listed], sources)
            bonus = recurrence(candidates)[[candidates.index(x) for x in listed]]
            counts = [x.communities - self.search.model.components.max() for x in listed]
            n_nodes = int(self.search.model.linked.sum())
            chosen = select([x.fit for x in listed], counts, measured, bonus, n_nodes)
            verdicts |= zip(listed, chosen, strict=True)
            stabilities = dict(zip(listed, measured, strict=True))

        partitions = np.array([x.labels for x in candidates])
        vi_between, distance = distance_matrices(partitions, snapshots.threads)
        times = snapshots.times[[x.source.row for x in candidates]]
        scales = self.scales(
            candidates,
            [verdicts[x] for x in candidates],
            [stabilities.get(x, np.nan) for x in candidates],
            [persistence(times, near) for near in distance],
        )
        robust = sorted((scale for scale in scales if scale.rank), key=lambda scale: scale.rank)
        return scales, vi_between, scan_reason(robust, score)

    def scales(
        self,
        candidates: Sequence[Candidate],
        verdicts: Sequence[Verdict],
        stabilities: Sequence[float],
        persistences: Sequence[float],
    ) -> list[Scale]:
        """Candidates as users see them."""
        qualities, scales = self._qualities(candidates), []
        for found, verdict, stable, lasting in zip(
            candidates, verdicts, stabilities, persistences, strict=True
        ):
            row, regularised, threshold = found.source
            rule = ["regularised"] * regularised + ["merged" if found.merged else threshold.name]
            strong = self._is_strong(found, stable)
            scales.append(
                Scale(
                    time=float(self.snapshots.times[row]),
                    kappa0=found.kappa0,
                    kappa0_rule=", ".join(rule),
                    n_communities=found.communities,
                    quality=qualities[found],
                    vi=found.vi,
                    evidence=found.fit.evidence,
                    persistence=lasting,
                    rank=verdict.rank,
                    reason=scale_reason(verdict, stable, strong),
                    stability=float(stable),
                    strong=strong,
                    nodes=self.users_network.nodes,
                    membership=found.labels[self.ordered.node_rank],
                )
            )
        return scales

    def _is_strong(self, found: Candidate, stable: float) -> bool:
        bisection = found.communities == self.search.model.components.max() + 2
        needed = SETTINGS.strong_bisection if bisection else SETTINGS.strong_stability
        return bool(stable >= needed and found.fit.evidence > 0)

    def _qualities(self, candidates: Sequence[Candidate]) -> dict[Candidate, float]:
        """On the scan's own curvature, also where the regularised walk found the partition."""

        def at(row: int) -> dict[Candidate, float]:
            snapshot, edges = self.snapshots.own(row), self.snapshots.network.edges
            here = (x for x in candidates if x.source.row == row)
            return {x: x.source.threshold.quality(snapshot, edges, x.labels) for x in here}

        rows = list({x.source.row for x in candidates})
        return dict(ChainMap(*run_tasks(at, rows, min(self.snapshots.threads, 4))))

    def _contenders(self, candidates: Sequence[Candidate]) -> list[Candidate]:
        """The shortlisted partitions worth repeating: one for each count, from coarse to fine."""
        large = SETTINGS.is_large(self.snapshots.network)
        listed = shortlist(candidates, 1 if large else SETTINGS.levels_per_doubling)
        if large and listed and (best := listed[0]).fit.evidence > 0:
            needed = SETTINGS.relative_evidence * best.fit.evidence
            listed = [x for x in listed if x.fit.level < best.fit.level or x.fit.evidence > needed]
        by_count = {x.communities: x for x in reversed(listed)}
        return [by_count[count] for count in sorted(by_count)]

    def _sources_to_repeat(
        self, listed: Sequence[Candidate], candidates: Sequence[Candidate]
    ) -> list[Source]:
        """On a small graph, chance decides which source yields a level, so all get their turn."""
        if SETTINGS.is_large(self.snapshots.network):
            return list(dict.fromkeys(x.source for x in listed))
        if listed[0].source.threshold.share is None:  # the paper's scans have hundreds of times
            return [x.source for x in listed]
        walks = {x.source.regularised for x in listed}
        return [x.source for x in candidates if not x.merged and x.source.regularised in walks]

    def _is_faint(self, candidates: Sequence[Candidate]) -> bool:
        """Whether no partition shortens the description of the graph by much."""
        enough = max(SETTINGS.faint_evidence * self.search.model.linked.sum(), _DECISIVE_NATS)
        return max(x.fit.evidence for x in candidates) < enough

    def _structure_score(self, candidates: Sequence[Candidate]) -> float:
        edges = self.snapshots.network.edges
        if any(_plain_cliques(edges, x.labels) for x in candidates):
            return np.inf
        return structure_score(self.snapshots.network, self.seed)

    def _rejection(self, candidate: Candidate, structured: bool) -> Decision:
        if self.snapshots.times[candidate.source.row] == 0:
            return Decision.TIME_ZERO
        if not is_informative(candidate):
            return Decision.UNINFORMATIVE
        return Decision.OUTDONE if structured else Decision.RANDOM_GRAPH


def persistence(times: Floats, distances: Floats) -> float:
    """The decades over which a partition recurs, from its distance to the one at each time."""
    distinct = np.unique(times[times > 0])
    halves = np.diff(np.log10(distinct)) / 2
    decades = (np.r_[0, halves] + np.r_[halves, 0])[: len(distinct)]
    return float(decades[np.isin(distinct, times[distances < SETTINGS.near_distance])].sum())


def _plain_cliques(edges: Indices, labels: Indices) -> bool:
    """Cliques that hold most edges need no test, and the test has no power on a dozen nodes."""
    sizes = np.bincount(labels)
    inside = np.sum(np.equal(*labels[edges].T))
    complete = inside == np.sum(sizes * (sizes - 1) // 2)
    return bool(complete and np.sum(sizes > 2) > 1 and inside >= 0.75 * len(edges))
