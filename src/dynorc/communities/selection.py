"""Choose the scales to report, and give a reason for each decision."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from dynorc.communities.compare import numbered
from dynorc.communities.evidence import Chance
from dynorc.communities.runs import Outcome
from dynorc.communities.structure import ENOUGH, structure_score
from dynorc.graph import Floats, Indices, Network

PROMISING = 0.8  # the share of its cost that a partition must save to count at all

_NEAR = 0.1  # one minus the adjusted Rand index
_LEAST_PERSISTENCE = 0.5  # decades
_NEW_LEVEL = 0.9  # the share of their cost that further splits must save


@dataclass
class Verdict:
    """The part of a `Scale` that depends on the other scales."""

    evidence: float
    persistence: float
    rank: int = 0
    reason: str = ""


def judge(
    network: Network, chance: Chance, outcomes: Sequence[Outcome], distance: Floats, seed: int
) -> tuple[list[Verdict], str]:
    """A verdict on each scale, and one sentence on the whole scan."""
    times, moment = np.unique([outcome.cut.time for outcome in outcomes], return_inverse=True)
    decades = _decades_around(times)
    # Tiny components cost more to name than they save, and that is no fault of a partition.
    components = numbered(connected_components(network.matrix(network.length))[1])
    floor = min(chance.evidence(components).net, 0)
    verdicts = [
        Verdict(outcome.evidence.net - floor, float(decades[np.unique(moment[near])].sum()))
        for outcome, near in zip(outcomes, distance < _NEAR, strict=True)
    ]
    for outcome, verdict in zip(outcomes, verdicts, strict=True):
        verdict.reason = _fault(outcome, verdict.evidence, components, chance)

    agreement = 1 - np.nan_to_num([outcome.vi for outcome in outcomes])
    support = np.maximum(1 - distance / (2 * _NEAR), 0) @ (agreement * (decades[moment] + 1e-3))
    candidates = _in_order_of_merit(outcomes, verdicts, support, agreement)

    finding = _why_none(network, [outcomes[index].labels for index in candidates[:1]], seed)
    kept: list[int] = []
    for index in candidates:
        verdict = verdicts[index]
        if finding:
            verdict.reason = "rejected: the graph has no more structure than its random copies"
        elif copied := [rank for rank, k in enumerate(kept, 1) if distance[index, k] < _NEAR]:
            verdict.reason = f"rejected: a near copy of choice {copied[0]}"
        elif kept and verdict.evidence <= 0:
            verdict.reason = "rejected: it accounts for the edges no better than chance"
        elif kept and verdict.persistence < min(_LEAST_PERSISTENCE, decades.sum() / 4):
            verdict.reason = "rejected: it does not persist"
        else:
            better = [outcomes[k].labels for k in kept]
            verdict.reason = _redundancy(outcomes[index].labels, better, chance)
        if not verdict.reason:
            verdict.reason = _praise(verdict, first=not kept)
            kept.append(index)
            verdict.rank = len(kept)
    counts = ", ".join(str(outcomes[index].labels.max() + 1) for index in kept)
    return verdicts, finding or f"robust scales, best first, have {counts} communities"


def _in_order_of_merit(
    outcomes: Sequence[Outcome], verdicts: list[Verdict], support: Floats, agreement: Floats
) -> list[int]:
    """The scales not yet rejected. Evidence decides the first place, and support the others.

    Evidence alone favours hybrids of two nested levels, which few scales support.
    """
    evidence = np.array([verdict.evidence for verdict in verdicts])
    # Without evidence, the smallest loss would go to the partition that says least.
    shortfall = np.array([each.evidence.net / max(each.evidence.cost, 1) for each in outcomes])

    def ordered(boost: Floats) -> list[int]:
        merit = np.where(evidence > 0, evidence * boost, shortfall).astype(np.float32)
        # Of equal partitions, the one that its own runs agree on best stands for the rest.
        order = np.lexsort((-agreement, -merit)).tolist()
        return [index for index in order if not verdicts[index].reason]

    return list(dict.fromkeys(ordered((1 + support) ** 0.25)[:1] + ordered(support)))


def _decades_around(times: Floats) -> Floats:
    """The stretch of log time for which each of the sorted times stands."""
    decades, positive = np.zeros(len(times)), times > 0
    halves = np.diff(np.log10(times[positive])) / 2
    decades[positive] = np.r_[0, halves] + np.r_[halves, 0]
    return decades


def _fault(outcome: Outcome, evidence: float, components: Indices, chance: Chance) -> str:
    if outcome.cut.time == 0:
        return "rejected: at time 0, the curvature says nothing yet"
    sizes = np.bincount(outcome.labels[chance.strengths > 0])
    if np.sum(sizes == 1) > sizes.sum() / 2:
        return "rejected: most nodes are alone"
    if evidence > 1:
        return ""
    if sizes.max() > 0.9 * np.bincount(components).max() > 0.45 * sizes.sum():
        return "rejected: one community holds nearly everything"
    if not outcome.evidence.covers(PROMISING):
        return "rejected: it accounts for the edges no better than chance"
    return ""


def _why_none(network: Network, best: list[Indices], seed: int) -> str:
    """Why no scale is reported, or nothing. `best` holds the best partition, if there is one."""
    if best and _plain_cliques(network, best[0]):
        return ""
    score = structure_score(network, seed)
    if score < ENOUGH:
        return (
            "the graph has no more structure than random graphs with the same degrees "
            f"(it scores {score:.1f} against them, and {ENOUGH} is needed)"
        )
    if not best:
        return (
            "the graph is not random, but no partition at the times scanned accounts for its "
            "edges better than chance"
        )
    return ""


def _plain_cliques(network: Network, labels: Indices) -> bool:
    """Cliques that hold most edges need no test, and the test has no power on a dozen nodes."""
    sizes = np.bincount(labels)
    inside = np.sum(labels[network.edges[:, 0]] == labels[network.edges[:, 1]])
    complete = inside == np.sum(sizes * (sizes - 1) // 2)
    return bool(complete and np.sum(sizes > 2) > 1 and inside >= 0.75 * len(network.edges))


def _redundancy(labels: Indices, better: list[Indices], chance: Chance) -> str:
    """Why a partition adds no level to the better ones, or nothing."""
    for rank, other in enumerate(better, 1):
        if labels.max() > other.max():
            if not chance.evidence_for_splits(labels, other).covers(_NEW_LEVEL):
                return f"rejected: it splits choice {rank} no better than chance"
        elif not chance.evidence_for_merges(labels, other).covers(1):
            return f"rejected: it regroups choice {rank} no better than chance"
    if len(better) > 1 and np.any([_recurs(labels, other) for other in better], 0).mean() > 0.7:
        return "rejected: a mixture of better choices"
    return ""


def _recurs(labels: Indices, other: Indices) -> np.ndarray:
    """For each node, whether its two communities are much the same."""
    cells = numbered(labels.astype(np.int64) * len(labels) + other)
    shared = np.bincount(cells)[cells]
    return shared > 0.75 * np.maximum(np.bincount(labels)[labels], np.bincount(other)[other])


def _praise(verdict: Verdict, first: bool) -> str:
    role = "the best account of the edges" if first else "a further level"
    if verdict.evidence <= 0:
        role += ", though a weak one"
    return f"kept: {role}, found over {verdict.persistence:.1f} decades of time"
