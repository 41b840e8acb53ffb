"""A partition on its way to becoming a `Scale`, and the measures of how far to trust it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dynorc.communities.compare import distances_from, entropy, intersection, majority
from dynorc.communities.evidence import NullModel
from dynorc.communities.settings import SAME, STRUCTURE_SCORE
from dynorc.graph import Floats, Indices


class Rejected:
    """The reasons for which a level is not chosen."""

    AT_TIME_ZERO = "at time 0, the curvature says nothing yet"
    UNINFORMATIVE = "it accounts for the edges no better than chance"
    RANDOM_GRAPH = "the graph has no more structure than its random copies"
    OUTDONE = "other partitions have more merit"


@dataclass(frozen=True, eq=False)
class Level:
    """The nodes are in their standard order. The attributes mean what those of `Scale` do."""

    labels: Indices
    row: int  # among the scan's times
    origin: str
    reason: str
    rank: int = 0
    persistence: float = 0.0
    vi: float = np.nan
    stability: float = np.nan
    stable: bool = False
    real: bool = False
    confidence: Floats | None = None
    support: Floats | None = None  # for each node, that of its community

    @property
    def strong(self) -> bool:
        return self.stable and self.real

    def assessed(self, model: NullModel, again: Sequence[Indices], real: bool) -> "Level":
        """Compared with what perturbed copies of the graph gave in its place."""
        labels, sizes = self.labels, np.bincount(self.labels)
        again = again or [labels * 0]  # they found nothing at all
        overlap, support = np.zeros(len(labels)), np.zeros(len(sizes))
        for other in again:
            cell = intersection(labels, other)
            shared = np.bincount(cell)[cell]
            jaccard = shared / (sizes[labels] + np.bincount(other)[other] - shared)
            best = np.zeros(len(sizes))
            np.maximum.at(best, labels, jaccard)
            overlap += jaccard / len(again)
            support += best / len(again)
        held, strengths = model.weighted(model.weights * model.inside(labels)), model.arcs.volumes
        share = np.divide(held.volumes, strengths, out=np.ones(len(labels)), where=strengths > 0)
        vi, distance = distances_from(labels, np.array(again)).mean(axis=1)
        # One slow mode fixes a split in two, even of a lattice, so that may vary only half as much.
        halves = len(sizes) == model.network.components.max() + 2
        return replace(
            self,
            vi=float(vi),
            stability=max(1 - float(distance), 0.0),
            stable=bool(distance * (1 + halves) <= 1 - SAME),
            real=bool(real),
            confidence=np.minimum((overlap + share) / 2, 1),
            support=np.minimum(support, 1)[labels],
        )


def neighbours(labels: Indices, levels: Sequence[Level]) -> tuple[Indices | None, Indices]:
    """The next finer and the next coarser of some nested levels. The whole graph is the last."""
    own = entropy(labels)
    others = [(x.labels, entropy(x.labels) > own) for x in levels if x.labels is not labels]
    finer, coarser = ([x for x, is_finer in others if is_finer == side] for side in (True, False))
    return min(finer, key=np.max, default=None), max(coarser, key=np.max, default=labels * 0)


def is_real(model: NullModel, labels: Indices, finer: Indices | None, coarser: Indices) -> bool:
    """Whether there is evidence both for a level's splits and for its merges.

    Stability cannot tell: chance differences between equal blocks survive the loss of some edges.
    """
    if model.evidence_of_splits(labels, coarser) <= 0:
        return False
    return finer is None or model.evidence_of_merges(majority(finer, labels), finer) > 0


def persistence(times: Floats, agreement: Floats) -> float:
    """The decades over which a partition recurs, from its agreement with the one at each time."""
    distinct = np.unique(times[times > 0])
    halves = np.diff(np.log10(distinct)) / 2
    decades = (np.r_[0, halves] + np.r_[halves, 0])[: len(distinct)]
    return float(decades[np.isin(distinct, times[agreement > SAME])].sum())


def finding(levels: Sequence[Level], structure_score: float) -> str:
    """One sentence on what was found, or why nothing was."""
    if chosen := sorted((x for x in levels if x.rank), key=lambda x: x.rank):
        counts = ", ".join(f"{x.labels.max() + 1}{'' if x.strong else ' (weak)'}" for x in chosen)
        return f"the chosen scales, best first, have {counts} communities"
    if structure_score < STRUCTURE_SCORE:
        return (
            "the graph has no more structure than random graphs with the same degrees (it scores "
            f"{structure_score:z.1f} against them, and {STRUCTURE_SCORE} is needed)"
        )
    return "no partition at the times scanned accounts for the graph's edges better than chance"
