"""A partition on its way to becoming a `Scale`, and the measures of how far to trust it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from dynorc.communities.compare import intersection, rand_from, vi_from
from dynorc.communities.evidence import NullModel
from dynorc.communities.settings import MOST_CHOICES, STRUCTURE_SCORE
from dynorc.graph import Floats, Indices

Item = TypeVar("Item")


class Rejected:
    """The reasons for which a level is not chosen."""

    AT_TIME_ZERO = "at time 0, the curvature says nothing yet"
    UNINFORMATIVE = "it accounts for the edges no better than chance"
    RANDOM_GRAPH = "the graph has no more structure than its random copies"
    OUTDONE = "other partitions have more evidence or recur more often"


class Doubt:
    """The reasons for which a split is weak. Each is one bit."""

    UNSTABLE, CHANCE, NO_BOTTLENECK, NOT_CHOSEN = 1, 2, 4, 8
    WORDS = {
        UNSTABLE: "some borders move when a tenth of the edges are dropped",
        CHANCE: "there is no evidence for some splits or merges",
        NO_BOTTLENECK: "some borders are no bottlenecks",
        NOT_CHOSEN: "the scan did not choose this number of communities",
    }


@dataclass(frozen=True, eq=False)
class Level:
    """The nodes are in their standard order. The attributes mean what those of `Scale` do."""

    labels: Indices
    row: int  # among the scan's times
    origin: str
    reason: str
    rank: int = 0
    tied: bool = False  # with another level, for the first place
    vi: float = np.nan
    stability: float = np.nan
    # These three have a value for each node, once the level has been assessed.
    doubts: NDArray[np.uint8] | None = None
    confidence: Floats | None = None
    support: Floats | None = None
    further: dict[str, float | str] = field(default_factory=dict)  # of the paper's procedure

    @property
    def strong(self) -> bool:
        return self.doubts is not None and not self.doubts.any()

    def assessed(self, model: NullModel, again: Sequence[Indices]) -> "Level":
        """Compared with what perturbed copies of the graph gave in its place."""
        labels, sizes = self.labels, np.bincount(self.labels)
        overlap, support = np.zeros(len(labels)), np.zeros(len(sizes))
        for other in again:
            cell = intersection(labels, other)
            shared = np.bincount(cell)[cell]
            jaccard = shared / (sizes[labels] + np.bincount(other)[other] - shared)
            best = np.zeros(len(sizes))
            np.maximum.at(best, labels, jaccard)
            overlap += jaccard / len(again)
            support += best / len(again)
        held, strengths = model.within(labels).volumes, model.arcs.volumes
        share = np.divide(held, strengths, out=np.ones(len(labels)), where=strengths > 0)
        return replace(
            self,
            vi=float(vi_from(labels, np.array(again)).mean()),
            stability=max(float(rand_from(labels, np.array(again)).mean()), 0.0),
            confidence=np.minimum((overlap + share) / 2, 1),
            support=np.minimum(support, 1)[labels],
        )


def listed(ranked: Sequence[Item], strong: Sequence[bool]) -> list[Item]:
    """The first and the strong ones, and as many of the best others as there is room for."""
    kept = np.array([at == 0 or is_strong for at, is_strong in enumerate(strong)], bool)
    kept |= np.cumsum(~kept) <= MOST_CHOICES - kept.sum()
    return [item for item, keep in zip(ranked, kept, strict=True) if keep]


def finding(levels: Sequence[Level], structure_score: float | None) -> str:
    """One sentence on what was found, or why nothing was. With no score, nothing was searched."""
    if chosen := sorted((x for x in levels if x.rank), key=lambda x: x.rank):
        counts = ", ".join(f"{x.labels.max() + 1}{'' if x.strong else ' (weak)'}" for x in chosen)
        sentence = f"the chosen scales, best first, have {counts} communities"
        if chosen[0].tied and len(tied := [x.labels.max() + 1 for x in chosen if x.tied]) > 1:
            sentence += (
                f"; the scales of {tied[0]} and {tied[1]} communities nearly tie, "
                "so another seed may put either first"
            )
        return sentence
    random = "the graph has no more structure than random graphs with the same degrees"
    if structure_score is None:
        return f"{random} (no component has enough nodes and cycles to show any)"
    if structure_score < STRUCTURE_SCORE:
        score = f"it scores {structure_score:z.1f} against them, and {STRUCTURE_SCORE} is needed"
        return f"{random} ({score})"
    return "no partition at the times scanned accounts for the graph's edges better than chance"
