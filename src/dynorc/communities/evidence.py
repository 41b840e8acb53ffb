"""How much better than chance a partition accounts for the edges.

The measure is a description length under a degree-corrected planted partition: what knowing the
communities saves in listing the edges, against what it costs to list the communities.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, xlogy

from dynorc.communities.compare import numbered
from dynorc.graph import Floats, Indices, Network

_TINY = 1e-100


class Evidence(NamedTuple):
    """In nats."""

    saving: float
    cost: float

    @property
    def net(self) -> float:
        return self.saving - self.cost

    def covers(self, share: float) -> bool:
        """Whether the saving pays for this share of the cost."""
        return self.cost > 1e-6 and self.saving > share * self.cost


def tempered(weights: Floats) -> Floats:
    """Weights of mean 1, with square roots taken until their spread is no more than their mean."""
    weights = weights / weights.max()
    for _ in range(12):
        if weights.std() <= weights.mean() * 1.0001:
            break
        weights = np.sqrt(weights)
    return weights / weights.mean()


@dataclass(frozen=True)
class Chance:
    """A graph beside the model in which edges fall at random, given each node's strength."""

    n_nodes: int
    edges: Indices
    counts: Floats  # the weights, in the unit that makes them vary as Poisson counts do

    @classmethod
    def of(cls, network: Network) -> "Chance":
        """An edge of similarity 0 still carries transport, so it keeps a trace of weight."""
        weights = network.similarity.copy()
        weights[weights > 0] = tempered(weights[weights > 0])
        weights = np.maximum(weights, 1e-6)
        strengths = np.bincount(network.edges.ravel(), np.repeat(weights, 2))
        shares = strengths / np.sqrt(strengths.sum() - strengths @ strengths / strengths.sum())
        expected_squares = ((shares @ shares) ** 2 - np.sum(shares**4)) / 2
        residual = weights @ (weights - 2 * shares[network.edges].prod(axis=1)) + expected_squares
        return cls(len(network.nodes), network.edges, weights / max(residual / weights.sum(), 1e-6))

    @cached_property
    def strengths(self) -> Floats:
        return np.bincount(self.edges.ravel(), np.repeat(self.counts, 2), self.n_nodes).astype(
            float
        )

    def dense(self, labels: Indices) -> NDArray[np.bool_]:
        """Which communities are denser than any group of their size would be by chance."""
        observed, pairs = self._inside(labels)
        expected = np.maximum(pairs * self.counts.sum() / self._inside(labels * 0)[1], _TINY)
        surprise = expected - xlogy(observed, expected) + gammaln(observed + 1)
        groups = _log_choose(np.count_nonzero(self.strengths), np.bincount(labels))
        return (observed > expected) & (surprise > groups)

    def evidence(self, labels: Indices) -> Evidence:
        """For a partition, against no communities at all."""
        return self._within(labels, np.zeros_like(labels))

    def evidence_for_splits(self, labels: Indices, coarser: Indices) -> Evidence:
        """For the way a partition divides the communities of another."""
        kept = coarser[self.edges[:, 0]] == coarser[self.edges[:, 1]]
        parts = numbered(coarser.astype(np.int64) * self.n_nodes + labels)
        return Chance(self.n_nodes, self.edges[kept], self.counts[kept])._within(parts, coarser)

    def evidence_for_merges(self, labels: Indices, finer: Indices) -> Evidence:
        """For the way a partition groups the communities of another."""
        cells, size = np.unique(np.c_[finer, labels], axis=0, return_counts=True)
        cells = cells[np.lexsort((-size, cells[:, 0]))]
        majority = cells[np.unique(cells[:, 0], return_index=True)[1], 1]
        edges = finer[self.edges]
        kept = edges[:, 0] != edges[:, 1]
        return Chance(len(majority), edges[kept], self.counts[kept]).evidence(numbered(majority))

    def _inside(self, labels: Indices) -> tuple[Floats, Floats]:
        """The weight inside each community, and the measure of the pairs that could hold it."""
        tails, heads = labels[self.edges].T
        observed = np.bincount(tails, self.counts * (tails == heads), labels.max() + 1)
        pairs = np.bincount(labels, self.strengths) ** 2 - np.bincount(labels, self.strengths**2)
        return observed.astype(float), np.maximum(pairs, _TINY)

    def _within(self, labels: Indices, groups: Indices) -> Evidence:
        """Each community lies in one group, no edge leaves a group, and each is judged alone."""
        group = np.zeros(labels.max() + 1, np.intp)
        group[labels] = groups
        (observed, pairs), (total, all_pairs) = self._inside(labels), self._inside(groups)
        expected = np.maximum(pairs * (total / all_pairs)[group], _TINY)
        between, expected_between = (
            np.maximum(total - np.bincount(group, inside), 1e-12 * total + _TINY)
            for inside in (observed, expected)
        )
        saving = xlogy(observed, observed / expected).sum()
        saving += xlogy(between, between / expected_between).sum()

        sizes = np.bincount(labels, self.strengths > 0)
        parts = np.maximum(np.bincount(group, sizes > 0), 1)
        members = np.maximum(np.bincount(group, sizes), 1)
        cost = gammaln(members + 1).sum() - gammaln(sizes + 1).sum() - gammaln(parts + 1).sum()
        cost += _log_choose(members - 1, parts - 1).sum()
        cost += np.log1p(observed[parts[group] > 1]).sum() / 2  # one density per community
        return Evidence(float(saving), float(cost))


def _log_choose(n: NDArray | np.integer, k: NDArray) -> Floats:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
