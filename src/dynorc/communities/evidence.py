"""How much better than chance a partition accounts for the edges.

The evidence is a description length under a degree-corrected planted partition: what knowing the
communities saves in listing the edges, less what it costs to list the communities (Zhang and
Peixoto, Phys. Rev. Research 2, 043271, 2020).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import gammaln, xlogy

from dynorc.communities.compare import majority
from dynorc.communities.leiden import Adjacency, Integers
from dynorc.communities.louvain import Arcs, quotient, tally
from dynorc.graph import Floats, Indices, Network

_TINY = 1e-100
_MEAN_WEIGHT = 4096  # weights are whole numbers, so that their last bits cannot break a tie


def damped(weights: Floats) -> Floats:
    """Weights of mean 1, with square roots taken until their spread is no more than their mean."""
    weights = weights / (weights.max() or 1)
    for _ in range(12):
        if weights.std() <= weights.mean() * 1.0001:
            break
        weights = np.sqrt(weights)
    return weights / (weights.mean() or 1)


@dataclass(frozen=True, eq=False)
class NullModel:
    """A network, beside the model in which edges fall at random given each node's strength."""

    network: Network
    adjacency: Adjacency
    weights: Integers  # of the edges, damped

    @classmethod
    def of(cls, network: Network) -> "NullModel":
        # An edge of similarity 0 still carries transport, so it keeps the least weight.
        weights = np.maximum(np.rint(damped(network.similarity) * _MEAN_WEIGHT), 1)
        adjacency = Adjacency.of(len(network.nodes), network.edges)
        return cls(network, adjacency, weights.astype(np.int64))

    def weighted(self, weights: Integers) -> Arcs:
        """The network with other weights on its edges."""
        starts, heads, edge_ids = self.adjacency
        on_arcs = weights[edge_ids]
        return Arcs(starts, heads, on_arcs, _strengths(starts, on_arcs))

    @cached_property
    def arcs(self) -> Arcs:
        return self.weighted(self.weights)

    @cached_property
    def unit(self) -> float:
        """The unit in which the weights vary as Poisson counts do."""
        strengths, weights = self.arcs.volumes, self.weights.astype(float)
        shares = strengths / np.sqrt(strengths.sum() - strengths @ strengths / strengths.sum())
        tails, heads = shares[self.network.edges.T]
        expected_squares = ((shares @ shares) ** 2 - np.sum(shares**4)) / 2
        residual = weights @ (weights - 2 * tails * heads) + expected_squares
        return max(residual / weights.sum(), 1e-6 * _MEAN_WEIGHT)

    def inside(self, labels: Indices) -> NDArray[np.bool_]:
        """Which edges lie inside a community."""
        return np.equal(*labels.take(self.network.edges).T)

    def within(self, labels: Indices) -> Arcs:
        """The network in which the edges between communities have no weight."""
        return self.weighted(self.weights * self.inside(labels)) if labels.any() else self.arcs

    def evidence(self, labels: Indices) -> float:
        """In nats."""
        root = np.zeros(labels.max() + 1, np.int32)
        return float(self._evidence_within(self.arcs, labels, root)[0])

    def evidence_of_splits(self, labels: Indices, coarser: Indices) -> Floats:
        """For each community of a coarser level, taken as a graph by itself."""
        return self._evidence_within(self.within(coarser), labels, majority(labels, coarser))

    def evidence_of_merges(self, finer: Indices, labels: Indices, coarser: Indices) -> Floats:
        """Likewise, for grouping those of a finer level, from the edges between them alone.

        The three rows expect those edges in proportion to each community's number of them, to its
        volume and to its size.
        """
        arcs = quotient(self.within(coarser), finer, int(finer.max()) + 1)
        groups, parents = majority(finer, labels), majority(labels, coarser)
        own = _strengths(arcs.starts, arcs.weights)
        graph, rows = parents[groups], []
        for mass in (own, arcs.volumes, np.bincount(finer).astype(float)):
            scale = np.bincount(graph, own) / np.maximum(np.bincount(graph, mass), _TINY)
            rows.append(
                _evidence(arcs._replace(volumes=mass * scale[graph]), self.unit, groups, parents)
            )
        return np.array(rows)

    def dense(self, labels: Indices) -> NDArray[np.bool_]:
        """Which communities are denser than any group of their size would be by chance."""
        inside, volumes, squares = tally(self.arcs, labels, labels.max() + 1)
        expected = (volumes**2 - squares) / (2 * volumes.sum())
        observed, expected = inside / self.unit, np.maximum(expected / self.unit, _TINY)
        surprise = expected - xlogy(observed, expected) + gammaln(observed + 1)
        return (observed > expected) & (surprise > _log_choose(len(labels), np.bincount(labels)))

    def _evidence_within(self, arcs: Arcs, labels: Indices, parents: Indices) -> Floats:
        return _evidence(arcs, self.unit, labels, parents) + self._of_directions(labels, parents)

    def _of_directions(self, labels: Indices, parents: Indices) -> Floats | float:
        """What is saved where arcs between two children of one parent mostly run one way."""
        if self.network.direction is None:
            return 0.0
        forward = self.network.direction.forward / np.maximum(self.network.similarity, _TINY)
        counts = np.minimum(self.weights / self.unit, 1)  # one observation, however heavy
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
        saving = np.maximum(saving - np.log1p(observed.sum(axis=0)), 0)
        siblings = parents[one] == parents[other]
        return np.bincount(parents[one], saving * siblings, parents.max() + 1).astype(float)


def _evidence(arcs: Arcs, unit: float, labels: Indices, graph: Indices) -> Floats:
    """For each of some separate graphs. `graph` says to which one each community belongs."""
    inside, volumes, squares = tally(arcs, labels, labels.max() + 1)
    sizes = np.bincount(labels, arcs.volumes > 0)
    total = np.bincount(graph, volumes) / 2
    density = total / np.maximum(4 * total**2 - np.bincount(graph, squares), _TINY)
    expected = np.maximum((volumes**2 - squares) * density[graph], _TINY)
    between, expected_between = (
        np.maximum(total - np.bincount(graph, x), 1e-12 * total + _TINY) for x in (inside, expected)
    )
    saving = np.bincount(graph, xlogy(inside, inside / expected))
    saving += xlogy(between, between / expected_between)

    members, parts = (np.maximum(np.bincount(graph, x), 1) for x in (sizes, sizes > 0))
    cost = gammaln(members + 1) - gammaln(parts + 1) + _log_choose(members - 1, parts - 1)
    cost -= np.bincount(graph, gammaln(sizes + 1))
    cost += np.bincount(graph, np.log1p(inside / unit)) * (parts > 1) / 2  # a density for each
    return saving / unit - cost


def _strengths(starts: Integers, weights: Integers) -> Floats:
    linked, strengths = np.diff(starts) > 0, np.zeros(len(starts) - 1)
    strengths[linked] = np.add.reduceat(weights[: starts[-1]], starts[:-1][linked])
    return strengths


def _log_choose(n: NDArray | int, k: NDArray) -> Floats:
    return gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
