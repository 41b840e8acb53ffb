"""Judge each split, of one community into its children, by itself."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dynorc.communities.borders import are_bottlenecks
from dynorc.communities.compare import majority, numbered
from dynorc.communities.ensemble import Ensemble
from dynorc.communities.evidence import NullModel
from dynorc.communities.level import Doubt
from dynorc.communities.nesting import sizes_of
from dynorc.communities.settings import (
    FAINT_IN_ALL,
    OVERRULING,
    STABLE,
    UNDECIDED_STABILITY,
)
from dynorc.graph import Floats, Indices

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Splits:
    """A partition, and for each node what is known of the split that made its community."""

    labels: Indices
    doubts: NDArray[np.uint8]  # sums of `Doubt`
    stability: Floats
    again: NDArray[np.int64]  # the same split as each copy made it, as copies x nodes

    @classmethod
    def none(cls, size: int) -> "Splits":
        """All nodes in one community."""
        again = np.zeros((1, size), np.int64)
        return cls(np.zeros(size, np.int32), np.zeros(size, np.uint8), np.ones(size), again)

    @property
    def count(self) -> int:
        return int(self.labels.max()) + 1

    @property
    def strong(self) -> bool:
        return not self.doubts.any()

    def mostly(self, doubt: int) -> bool:
        """Whether this is among the doubts of most of the nodes that have any."""
        return bool(2 * np.count_nonzero(self.doubts & doubt) > np.count_nonzero(self.doubts))

    def refined(self, other: "Splits", where: Mask | bool = True) -> "Splits":
        """With the other's communities in place of ours, wherever those are the smaller."""
        nodes, size = where & (sizes_of(other.labels) < sizes_of(self.labels)), len(self.labels)
        if nodes.all() or not nodes.any():
            return other if nodes[0] else self
        return Splits(
            numbered(np.where(nodes, other.labels + size, self.labels)),
            np.where(nodes, other.doubts, self.doubts),
            np.where(nodes, other.stability, self.stability),
            np.where(nodes, other.again + self.again.max() + 1, self.again),
        )


def judged(
    model: NullModel,
    log_costs: Mapping[float, Floats],
    ensemble: Ensemble,
    parents: Indices,
    labels: Indices,
    finer: Indices | None,
    margin: float,
) -> Splits:
    """The splits of `parents` into `labels`. `finer` holds the children's own children, if any."""
    borders = np.bincount(majority(labels, parents)) - 1
    sizes = np.bincount(parents) * (borders > 0)
    again, stability = ensemble.found_again(labels, parents)
    real, evidence = _real(model.evidence_of_splits(labels, parents), sizes > 0)
    if finer is not None:
        real &= _merges_are_real(model, log_costs, parents, labels, finer)
    narrow = np.ones(len(sizes), bool)
    if sizes @ real:  # the dearest test, which cannot save a split that chance explains
        narrow = are_bottlenecks(model, log_costs, labels, parents, evidence)
    sound = sizes * (real & narrow)
    stable = _is_stable(stability, sound if sound.any() else sizes, borders, margin)
    doubts = Doubt.UNSTABLE * ~stable + Doubt.CHANCE * ~real + Doubt.NO_BOTTLENECK * ~narrow
    return Splits(labels, doubts.astype(np.uint8)[parents], stability[parents], again)


def _merges_are_real(
    model: NullModel,
    log_costs: Mapping[float, Floats],
    parents: Indices,
    labels: Indices,
    finer: Indices,
) -> Mask:
    """Whether the children of each parent group their own children better than chance would.

    Stability cannot tell: chance differences between equal blocks survive on every copy.
    """
    divided = np.bincount(labels, sizes_of(finer) < sizes_of(labels)) > 0
    real, evidence = _real(model.evidence_of_splits(finer, labels), divided)
    if (divided := divided & real).any():
        divided &= are_bottlenecks(model, log_costs, finer, labels, evidence)
    merging = np.bincount(parents, divided[labels]) > 0
    if not merging.any():
        return ~merging
    parts = numbered(np.where(divided[labels], finer + len(labels), labels))
    by_edges, by_volume, by_size = model.evidence_of_merges(parts, labels, parents)
    # Among a few parts the numbers of edges explain any pattern, so the others may overrule them.
    plain = np.minimum(by_volume, by_size)
    return ~merging | _real(np.clip(by_edges, plain - OVERRULING, plain), merging)[0]


def _is_stable(
    stability: Floats, weights: NDArray[np.intp], borders: NDArray[np.intp], margin: float
) -> Mask:
    """Splits near the bar pass or fail together, by their weighted mean."""
    bar = STABLE + margin / max(int(borders @ (weights > 0)), 1) ** 0.5
    low, high = UNDECIDED_STABILITY
    return stability >= (low if stability @ weights >= bar * weights.sum() else high)


def _real(evidence: Floats, tested: Mask) -> tuple[Mask, float]:
    """Which splits have evidence, and their sum of it.

    Those near 0 pass or fail together, or chance would divide a level.
    """
    undecided = tested & (np.abs(evidence) < FAINT_IN_ALL)
    real = np.where(undecided, evidence @ undecided, evidence) > 0
    return real, float(evidence @ (real & tested))
