"""The signed weights that the optimiser adds up: curvatures at one time, against one kappa0."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from dynorc.communities.leiden import Integers
from dynorc.graph import Floats

_LEAST_COST = 1e-8  # of 1 - kappa: below it, a logarithm would magnify rounding errors
_CLOSEST = 3.0  # above the median: twins cost nothing at all, and would outweigh all other edges


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The transport along every edge at one time.

    The automatic scan thresholds log W1 and not kappa = 1 - W1 / d. Otherwise the heaviest edges
    of a weighted graph, being the shortest, would pass for bottlenecks.
    """

    log_cost: Floats  # log W1
    distance: Floats
    given_kappa: Floats | None = None
    _cuts: dict[float, tuple[int, float]] = field(default_factory=dict)

    @classmethod
    def of(cls, kappa: Floats, distance: Floats) -> "Snapshot":
        log_cost = np.log(np.maximum(1 - kappa, _LEAST_COST) * distance)
        return cls(log_cost, distance, given_kappa=kappa)

    @property
    def kappa(self) -> Floats:
        if self.given_kappa is not None:
            return self.given_kappa
        return 1 - np.exp(self.log_cost) / self.distance

    @cached_property
    def closeness(self) -> Integers:
        """Minus the logarithm of the cost, in whole steps from 0."""
        above_median = np.minimum(np.median(self.log_cost) - self.log_cost, _CLOSEST)
        steps = rounded(above_median, bits=12, finest_step=1e-8)
        return steps - steps.min()

    @cached_property
    def rank(self) -> Floats:
        """For each value of `closeness`, its place among the edges, from 0 to 1."""
        tied = np.bincount(self.closeness)
        return (np.cumsum(tied) - tied / 2) / tied.sum()

    def cut(self, share: float) -> tuple[Integers, float]:
        """Weights that are negative on about this share of the edges, and the kappa0 they imply.

        On a weighted graph each edge has its own kappa0, and this is that of a median edge.
        """
        if share not in self._cuts:
            self._cuts[share] = self._threshold(share)
        twice_threshold, kappa0 = self._cuts[share]
        return 2 * self.closeness - twice_threshold, kappa0

    def _threshold(self, share: float) -> tuple[int, float]:
        present = np.flatnonzero(np.bincount(self.closeness))
        lowest_kept = min(max(int(np.searchsorted(self.rank[present], share)), 1), len(present) - 1)
        # If all edges are alike, none is a bottleneck.
        twice_threshold = present[lowest_kept] + present[lowest_kept - 1] if lowest_kept else -1
        cost = np.exp(self.log_cost[np.argmax(self.closeness == present[lowest_kept])])
        return int(twice_threshold), float(1 - cost / self._median_distance)

    @cached_property
    def _median_distance(self) -> float:
        return float(np.median(self.distance))


def rounded(excess: Floats, bits: int = 16, finest_step: float = 1e-9) -> Integers:
    """A few digits, as integers, so that rounding errors in kappa cannot break a tie."""
    # The odd factor keeps a round value, such as 1/2, off the border between two steps.
    largest = max(1.2345 * np.abs(excess).max(), finest_step * 2**bits)
    return np.rint(np.ldexp(excess, bits - np.frexp(largest)[1])).astype(np.int64)
