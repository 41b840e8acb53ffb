"""How much better than chance a partition accounts for the edges.

The evidence is a description length under a degree-corrected planted partition: what knowing the
communities saves in listing the edges, less what it costs to list the communities (Zhang and
Peixoto, Phys. Rev. Research 2, 043271, 2020).
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.special import gammaln, xlogy

from dynorc.communities.compare import entropy, numbered
from dynorc.communities.leiden import Adjacency
from dynorc.graph import Floats, Indices, Network

_TINY = 1e-100


class Fit(NamedTuple):
    evidence: float  # in nats
    modularity: float  # Newman's
    level: float  # the logarithm of the effective number of communities in a component


def tempered(weights: Floats) -> Floats:
    """Weights of mean 1, with square roots taken until their spread is no more than their mean."""
    weights = weights / weights.max()
    for _ in range(12):
        if weights.std() <= weights.mean() * 1.0001:
            break
        weights = np.sqrt(weights)
    return weights / weights.mean()


@dataclass(frozen=True, eq=False)
class NullModel:
    """A network, beside the model in which edges fall at random given each node's strength."""

    network: Network
    adjacency: Adjacency
    counts: Floats  # the weights, in the unit that makes them vary as Poisson counts do
    strengths: Floats
    components: Indices

    @classmethod
    def of(cls, network: Network) -> "NullModel":
        size, ends = len(network.nodes), network.edges.ravel()
        weights = network.similarity.copy()
        weights[weights > 0] = tempered(weights[weights > 0])
        weights = np.maximum(weights, 1e-6)  # an edge of similarity 0 still carries transport
        strengths = np.bincount(ends, np.repeat(weights, 2), size)
        shares = strengths / np.sqrt(strengths.sum() - strengths @ strengths / strengths.sum())
        expected_squares = ((shares @ shares) ** 2 - np.sum(shares**4)) / 2
        residual = weights @ (weights - 2 * shares[network.edges].prod(axis=1)) + expected_squares
        unit = max(residual / weights.sum(), 1e-6)
        adjacency = Adjacency.of(size, network.edges)
        links = sparse.csr_array(
            (np.ones(len(ends)), adjacency.heads, adjacency.starts), shape=(size, size)
        )
        components = numbered(connected_components(links, connection="strong")[1])
        return cls(network, adjacency, weights / unit, strengths / unit, components)

    @cached_property
    def linked(self) -> NDArray[np.bool_]:
        """Which nodes have an edge."""
        return self.strengths > 0

    def fit(self, labels: Indices) -> Fit:
        """Judge a partition in which no community spans two components."""
        observed, expected, volumes = self._inside(labels)
        modularity = observed.sum() / self._total - (volumes @ volumes) / volumes.sum() ** 2
        evidence = self._evidence(labels, observed, expected) - self._evidence_floor
        if self.network.direction is not None:
            evidence += self._evidence_of_directions(labels)
        return Fit(evidence, float(modularity), self.level(labels))

    def level(self, labels: Indices) -> float:
        return entropy(labels[self.linked]) - self._component_entropy

    def dense(self, labels: Indices) -> NDArray[np.bool_]:
        """Which communities are denser than any group of their size would be by chance."""
        observed, expected, _ = self._inside(labels)
        surprise = expected - xlogy(observed, expected) + gammaln(observed + 1)
        groups = _log_choose(self.linked.sum(), np.bincount(labels))
        return (observed > expected) & (surprise > groups)

    @cached_property
    def _total(self) -> float:
        return float(self.counts.sum())

    @cached_property
    def _component_entropy(self) -> float:
        return entropy(self.components[self.linked])

    @cached_property
    def _evidence_floor(self) -> float:
        """Tiny components cost more to name than they save, and that is no fault of a partition."""
        return min(self._evidence(self.components, *self._inside(self.components)[:2]), 0)

    def _inside(self, labels: Indices) -> tuple[Floats, Floats, Floats]:
        """The weight inside each community, what chance would put there, and its volume."""
        volumes = np.bincount(labels, self.strengths)
        tails, heads = labels.take(self.network.edges).T
        observed = np.bincount(tails, self.counts * (tails == heads), len(volumes))
        squares = self.strengths**2
        pairs = volumes**2 - np.bincount(labels, squares)
        expected = pairs * self._total / (volumes.sum() ** 2 - squares.sum())
        return observed.astype(float), np.maximum(expected, _TINY), volumes.astype(float)

    def _evidence(self, labels: Indices, observed: Floats, expected: Floats) -> float:
        between, expected_between = (
            max(self._total - inside.sum(), 1e-12 * self._total) for inside in (observed, expected)
        )
        saving = xlogy(observed, observed / expected).sum()
        saving += xlogy(between, between / expected_between)
        sizes = np.bincount(labels[self.linked])
        members, parts = sizes.sum(), int(np.count_nonzero(sizes))
        cost = gammaln(members + 1) - gammaln(sizes + 1).sum() - gammaln(parts + 1)
        cost += _log_choose(members - 1, parts - 1)
        cost += (parts > 1) * np.log1p(observed).sum() / 2  # one density per community
        return float(saving - cost)

    def _evidence_of_directions(self, labels: Indices) -> float:
        """What is saved where arcs between two communities mostly run one way."""
        assert self.network.direction is not None
        forward = self.network.direction.forward / np.maximum(self.network.similarity, _TINY)
        counts = np.minimum(self.counts, 1)  # a direction is one observation, however heavy
        ends = labels[self.network.edges]
        flows = sparse.csr_array(
            (np.r_[counts * forward, counts * (1 - forward)], np.r_[ends, ends[:, ::-1]].T),
            shape=(labels.max() + 1,) * 2,
        )
        one, other = sparse.triu(flows + flows.T, 1).nonzero()
        if not len(one):
            return 0.0
        observed = np.array([flows[one, other], flows[other, one]])
        saving = xlogy(observed, 2 * observed / observed.sum(axis=0)).sum(axis=0)
        return float(np.maximum(saving - np.log1p(observed.sum(axis=0)), 0).sum())


def _log_choose(n: NDArray | np.integer, k: NDArray | int) -> Floats:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
