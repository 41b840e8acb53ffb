"""A partition with exactly as many communities as the user asks for."""

from dataclasses import replace
from typing import Any

import numpy as np

from dynorc.arguments import whole_number
from dynorc.communities.compare import distances_from, numbered
from dynorc.communities.refine import Refiner
from dynorc.communities.scales import Scale, Scan
from dynorc.communities.search import closest_to, stability
from dynorc.communities.select import Decision, Verdict
from dynorc.communities.snapshots import Snapshots
from dynorc.communities.stages import Stages, persistence
from dynorc.communities.sweep import AUTOMATIC, REGULARISED, Candidate, Source, Threshold, sweep
from dynorc.errors import DynorcError
from dynorc.graph import Indices
from dynorc.graph.order import sort_network
from dynorc.parallel import new_flag, one_blas_thread, run_tasks

_STARTS = 8  # scales to merge down from
_HIGHER_CUTS = (0.9, 0.97)


def partition(scan: Scan, communities: Any) -> Scale:
    """See `Scan.partition`."""
    count, network = (
        whole_number("the number of communities", communities, 1),
        scan.curvature.network,
    )
    if count > len(network.nodes):
        raise DynorcError(f"{count:,} communities are impossible with {len(network.nodes):,} nodes")
    for scale in scan.robust:
        if scale.n_communities == count:
            return scale
    if not scan.curvature.times.any():
        raise DynorcError("at time 0 the curvature says nothing yet: scan some later times")
    with one_blas_thread():
        ordered = sort_network(network)
        snapshots = Snapshots.of(scan.curvature, ordered, scan.threads)
        stages = Stages(network, ordered, snapshots, 1, scan.settings["seed"])
        if count <= (pieces := int(stages.search.model.components.max())):
            raise DynorcError(
                f"the graph has {pieces + 1:,} components, isolated nodes included, and no "
                f"community spans two: ask for at least {pieces + 1:,} communities, not {count:,}"
            )
        nodes = np.argsort(ordered.node_rank).astype(np.int32)
        starts = _starts(scan, stages, count, nodes) or [_fine_start(stages, count)]
        merged = run_tasks(lambda start: _merged(stages, start, count), starts, scan.threads)
        best = closest_to(count, merged)

        usual = REGULARISED if best.source.regularised else AUTOMATIC
        thresholds = dict.fromkeys([*usual, best.source.threshold])
        sources = [best.source._replace(threshold=threshold) for threshold in thresholds]
        search = replace(stages.search, communities=count)
        stable = stability(search, snapshots, [best.labels], sources)
    labels = best.labels[ordered.node_rank]
    distances = distances_from(labels, np.array([scale.membership for scale in scan.scales]))[1]
    lasting = persistence(np.array([scale.time for scale in scan.scales]), distances)
    return stages.scales([best], [Verdict(Decision.ASKED_FOR)], stable.tolist(), [lasting])[0]


def _starts(scan: Scan, stages: Stages, count: int, nodes: Indices) -> list[Candidate]:
    """The scan's partitions with enough communities: the coarsest, and those of most evidence."""
    model, times = stages.search.model, stages.snapshots.times
    enough = [scale for scale in scan.scales if scale.n_communities >= count and scale.time]
    coarsest = sorted(enough, key=lambda scale: (scale.n_communities, -scale.evidence))
    likeliest = sorted(enough, key=lambda scale: -scale.evidence)
    starts = []
    for scale in dict.fromkeys(coarsest[: _STARTS // 2] + likeliest[: _STARTS // 2]):
        labels, rule = numbered(scale.membership[nodes]), scale.kappa0_rule
        threshold = next(
            (x for x in AUTOMATIC + REGULARISED if rule.endswith(x.name)), AUTOMATIC[2]
        )
        row = int(np.abs(times - scale.time).argmin())
        source = Source(row, rule.startswith("regularised"), threshold)
        merged = not rule.endswith(threshold.name)
        starts.append(Candidate(source, labels, model.fit(labels), scale.kappa0, scale.vi, merged))
    return starts


def _fine_start(stages: Stages, count: int) -> Candidate:
    """Finer than any scale: the cores under a higher threshold or, in the end, single nodes."""
    model, times = stages.search.model, stages.snapshots.times
    row = int(np.where(times > 0, stages.snapshots.raw_times, np.inf).argmin())
    snapshot = stages.snapshots.own(row)
    for share in _HIGHER_CUTS:
        source = Source(row, False, Threshold.cutting(share))
        found = sweep(model, snapshot, source, 1, stages.seed, new_flag())
        if found.communities >= count:
            return found
    return replace(found, labels=np.arange(len(found.labels), dtype=np.int32))


def _merged(stages: Stages, start: Candidate, count: int) -> Candidate:
    snapshot, labels = stages.snapshots.own(start.source.row), start.labels
    for coarser in Refiner.of(stages.search.model, snapshot).mergers(labels, count):
        labels = coarser
    found = stages.search.relabelled(start, labels)
    return replace(found, merged=start.merged or labels is not start.labels)
