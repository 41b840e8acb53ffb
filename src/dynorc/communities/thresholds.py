"""The problems set to the optimiser: the curvatures at one time, against one kappa0."""

from dataclasses import dataclass

import numpy as np

from dynorc.communities.optimiser import Integers
from dynorc.graph import Floats, Indices, Network

_BITS, _FINEST_STEP = 16, 1e-9
_NOISE = 1e-7  # the accuracy of exact curvature
_LEAST_COST = 1e-5  # of 1 - kappa: below it, a logarithm would magnify rounding errors


@dataclass(frozen=True, eq=False)
class Cut:
    """An edge holds its ends together if its curvature is above its kappa0."""

    time: float
    rule: str
    kappa: Floats
    kappa0: Floats | float
    weights: Integers  # what the optimiser adds up

    @classmethod
    def at(cls, time: float, rule: str, kappa: Floats, kappa0: float) -> "Cut":
        return cls(time, rule, kappa, kappa0, _rounded(kappa - kappa0))

    def quality(self, labels: Indices, edges: Indices) -> float:
        """Geometric modularity: kappa - kappa0 inside communities, over the sum of |kappa|."""
        inside = labels[edges[:, 0]] == labels[edges[:, 1]]
        return float(np.sum((self.kappa - self.kappa0)[inside]) / (np.abs(self.kappa).sum() or 1))


def automatic_cuts(network: Network, time: float, kappa: Floats) -> list[Cut]:
    """Zero, four splits of the curvatures, and three of the curvatures relative to their nodes."""
    cuts = [Cut.at(time, "zero", kappa, 0.0)]
    cuts += [Cut.at(time, rule, kappa, gap) for rule, gap in _splits(kappa).items()]
    closeness = _relative_closeness(network, kappa)
    gaps = _splits(closeness)
    for rule in ("low", "middle", "median"):
        gap = gaps[rule]
        kappa0 = 1 - (1 - kappa) * np.exp(closeness - gap)
        cuts.append(Cut(time, f"local {rule}", kappa, kappa0, _rounded(closeness - gap)))
    return cuts


def two_class_split(values: Floats) -> float:
    """The threshold that leaves the least variance within the two classes (Otsu, 1979)."""
    values = np.sort(values)
    if values[-1] - values[0] < _NOISE:
        return float(values[0] - 1e3 * _NOISE)  # all edges are alike, so none is a bottleneck
    below = np.arange(1, len(values))
    between = np.cumsum(values - values.mean())[:-1] ** 2 / (below * below[::-1])
    last = np.argmax(between >= between.max() * (1 - 1e-6))  # a tie goes to the lower split
    return float(values[last : last + 2].mean())


def _splits(values: Floats) -> dict[str, float]:
    middle = two_class_split(values)
    low, high = (
        two_class_split(side) if len(side) and np.ptp(side) >= _NOISE else middle
        for side in (values[values < middle], values[values >= middle])
    )
    return {"low": low, "middle": middle, "median": float(np.median(values)), "high": high}


def _relative_closeness(network: Network, kappa: Floats) -> Floats:
    """Minus the logarithm of each edge's transport cost, less what is usual at its two ends.

    Curvature also follows an edge's own length and the degrees at its ends. Where those vary
    more than communities do, no single kappa0 can separate the bottlenecks.
    """
    closeness = -np.log(np.maximum(1 - kappa, _LEAST_COST)) - np.log(network.length)
    closeness = np.minimum(closeness, np.median(closeness) + 3)  # twins have no cost at all
    ends = network.edges.ravel()
    degrees = np.maximum(np.bincount(ends), 1)
    for _ in range(8):
        usual = np.bincount(ends, np.repeat(closeness, 2)) / degrees
        closeness -= usual[network.edges].mean(axis=1)
    return closeness


def _rounded(excess: Floats) -> Integers:
    """Five digits, as integers, so that rounding errors in kappa cannot break a tie."""
    # The odd factor keeps a round value, such as 1/2, off the border between two steps.
    largest = max(1.2345 * np.abs(excess).max(), _FINEST_STEP * 2**_BITS)
    return np.rint(np.ldexp(excess, _BITS - np.frexp(largest)[1])).astype(np.int64)
