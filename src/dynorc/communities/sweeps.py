"""Sweeps: partitions from fine to coarse at one diffusion time, each started from the last."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dynorc.communities.evidence import NullModel
from dynorc.communities.leiden import renumber
from dynorc.communities.louvain import Arcs, grow, likeliest_resolution, merged, moved, shuffled
from dynorc.communities.settings import FINEST_SIZE, FRAGMENT_SIZE, LEAST_ATTRACTION
from dynorc.graph import Floats, Indices

RANKS = 4096
_ODDS = (8, 1 / 32)  # of lying below the threshold: from 89% of the edges to 3%
_LEAST_RESOLUTION = 2.0**-8


def curvature_ranks(log_cost: Floats) -> NDArray[np.int16]:
    """Each edge's place by its transport cost, from 0 for the dearest to RANKS for the cheapest.

    The cost W1 is ranked and not kappa = 1 - W1 / d, by which the heaviest edges, being the
    shortest, would pass for bottlenecks. Costs within a few thousandths of each other tie.
    """
    steps = np.rint(247 * np.minimum(log_cost.max() - log_cost, 100)).astype(np.int64)
    tied = np.bincount(steps)
    return (RANKS * (2 * np.cumsum(tied) - tied) // (2 * len(steps))).astype(np.int16)[steps]


@dataclass(frozen=True, eq=False)
class Sweeps:
    """The sweeps of a connected graph. Each is built on the edges in the mask `kept`."""

    model: NullModel
    ranks: NDArray[np.int16]  # from `curvature_ranks`
    row: int  # among the scan's times
    regularised: bool = False

    def threshold(self, kept: NDArray[np.bool_], rng: np.random.Generator) -> Iterator[Indices]:
        """Geometric modularity at a falling threshold. It finds cores, which are then completed."""
        attraction, order = self._attraction(kept), shuffled(len(self.model.network.nodes), rng)
        edge_ids, labels = self.model.adjacency.edge_ids, np.sort(order)
        ranks, present = self.ranks[edge_ids], kept[edge_ids]
        for odds in _falling(*_ODDS, rng):
            excess = (ranks - int(RANKS * odds / (1 + odds))) * present
            signed = attraction._replace(weights=excess.astype(np.int64))
            labels = moved(signed, 0.0, merged(signed, 0.0, labels, rng), order)
            if labels.max() + 1 < len(labels):
                whole = self._without_fragments(attraction, labels)
                if not whole.any():
                    return
                if self.model.network.direction is not None:
                    yield whole  # the moves below see the directions only through the ranks
                yield moved(attraction, likeliest_resolution(attraction, whole), whole, order)

    def resolution(self, kept: NDArray[np.bool_], rng: np.random.Generator) -> Iterator[Indices]:
        """Newman's modularity of the attraction, at a falling resolution."""
        attraction, order = self._attraction(kept), shuffled(len(self.model.network.nodes), rng)
        labels, total = np.sort(order), attraction.volumes.sum()
        for resolution in _falling(max(len(order) / FINEST_SIZE, 4), _LEAST_RESOLUTION, rng):
            coarser = merged(attraction, resolution / total, labels, rng)
            if coarser is not labels:
                labels = moved(attraction, resolution / total, coarser, order)
                whole = self._without_fragments(attraction, labels)
                if not whole.any():
                    return
                yield whole

    def _without_fragments(self, attraction: Arcs, labels: Indices) -> Indices:
        sizes = np.bincount(labels)
        ascending = np.sort(sizes[sizes > 1])
        typical = ascending[np.searchsorted(np.cumsum(ascending), ascending.sum() / 2)]
        fragment = sizes < max(FRAGMENT_SIZE * typical, 2)
        if not fragment.any():
            return labels
        if sizes[fragment].max() > 2:
            fragment &= ~self.model.dense(labels)
        whole = np.where(fragment[labels], np.int32(-1), labels)
        grow(attraction, whole)
        renumber(whole, len(whole))
        return whole

    def _attraction(self, kept: NDArray[np.bool_]) -> Arcs:
        """A dropped edge keeps the least weight, so that no node is left without a neighbour."""
        factors = (self.ranks + int(LEAST_ATTRACTION * RANKS)) * kept
        return self.model.weighted(1 + self.model.weights * factors // RANKS)


def _falling(first: float, last: float, rng: np.random.Generator) -> Floats:
    """Halving at each step. The start is random, so that the sweeps' steps interleave."""
    return first / 2 ** np.arange(rng.random(), np.log2(first / last))
