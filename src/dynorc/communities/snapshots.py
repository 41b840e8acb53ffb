"""The transport costs that a scan cuts: its own, and those of altered copies of its graph."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse.linalg import eigsh

from dynorc.communities.evidence import tempered
from dynorc.communities.randomness import raised_adjacency
from dynorc.communities.settings import SETTINGS
from dynorc.communities.thresholds import Snapshot
from dynorc.curvature.dynamical import choose_method, for_network
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.result import Curvature
from dynorc.curvature.sketch.distances import edge_distances
from dynorc.curvature.sketch.flow import log_flow_costs
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Network
from dynorc.graph.order import Sorted
from dynorc.graph.pairs import find_pairs

_LEAST_CENTRALITY = 1e-3  # far from a dense core the eigenvector is rounding noise
_LAST_REPEAT_TIME = 1e6  # raw; a later time is repeated at this one, which bounds the work
_SAMPLE = 10_000  # edges that give a median


@dataclass(frozen=True, eq=False)
class Snapshots:
    """The curvature of a network in its standard order. Rows are times."""

    network: Network
    times: Floats
    raw_times: Floats
    kappa: Floats
    exact: bool
    threads: int

    @classmethod
    def of(cls, curvature: Curvature, ordered: Sorted, threads: int) -> "Snapshots":
        """Pairs of nodes that are no edges play no part."""
        network, kappa = ordered.network, curvature.kappa
        if curvature.pairs is not network.edges:
            columns = find_pairs(network.edges, ordered.node_rank.astype(np.int32)[curvature.pairs])
            if missing := int(np.sum(columns < 0)):
                raise DynorcError(
                    f"communities need the curvature of every edge, but this one lacks {missing} "
                    f"of {len(columns)}: compute it again without edges=, or pass the graph itself"
                )
            kappa = kappa.take(columns, axis=1)
        if not np.isfinite(kappa).all():
            raise DynorcError("the curvature holds NaN or infinite values: compute it again")
        with np.errstate(over="ignore"):
            unit = curvature.spectral_gap if curvature.time_unit == "gap" else 1
            raw_times = np.minimum(curvature.times / unit, _LAST_REPEAT_TIME)
        return cls(
            network, curvature.times, raw_times, kappa, curvature.method != "sketch", threads
        )

    @cached_property
    def distance(self) -> Floats:
        return edge_distances(self.network)

    def own(self, row: int) -> Snapshot:
        return Snapshot.of(self.kappa[row], self.distance)

    def of_copy(
        self, network: Network, rows: Sequence[int], regularised: bool, seed: int
    ) -> list[Snapshot]:
        """The same times on another network, by the sketch unless exact curvature is cheap."""
        raw_times, again = np.unique(self.raw_times[rows], return_inverse=True)
        distance = edge_distances(network)
        small = len(network.nodes) * len(network.edges) <= SETTINGS.exact_repeat_size
        if network.direction is not None or (self.exact and small and not regularised):
            request = Request(network, network.edges, raw_times, self.threads)
            kappa = for_network(choose_method("exact"), network).values(request).kappa
            return [Snapshot.of(kappa[at], distance) for at in again]
        walk = replace(regularise(network) if regularised else network, length=distance)
        log_costs = log_flow_costs(walk, raw_times, seed=seed, threads=self.threads)
        snapshots = []
        for row, at in zip(rows, again, strict=True):
            log_cost = np.maximum(log_costs[at], -1e4)
            # The sketch leaves one factor open, which the scan's own curvature supplies.
            some = slice(None, None, 1 + len(self.distance) // _SAMPLE)
            own = Snapshot.of(self.kappa[row, some], self.distance[some])
            log_cost += np.median(own.log_cost) - np.median(log_cost[some])
            snapshots.append(Snapshot(log_cost, distance))
        return snapshots


def regularise(network: Network) -> Network:
    """The network with a walk that does not linger in dangling trees.

    Each similarity is multiplied by psi_u psi_v, where psi leads the spectrum of (K + c)^-1 A.
    The walk's slow modes are then those of the Bethe Hessian. Lengths stay as they are.
    """
    weights = tempered(network.similarity)
    matrix, scaling = raised_adjacency(len(network.nodes), network.edges, weights)
    mode = eigsh(matrix, 1, which="LA", v0=1 / scaling, tol=1e-4)[1][:, 0]
    centrality = np.abs(mode) * scaling
    centrality = np.maximum(centrality / centrality.max(), _LEAST_CENTRALITY)
    # Few digits, so that the last bits of the eigenvector cannot change the result.
    centrality = np.exp(np.log(centrality).round(3))
    return replace(network, similarity=weights * centrality[network.edges].prod(axis=1))


def without_some_edges(network: Network, seed: int) -> Network:
    """A copy that lacks a random tenth of the edges, but never the heaviest one."""
    count = len(network.edges)
    keys = np.random.default_rng(seed).random(count)
    keys[network.similarity.argmax()] = 1  # something must still diffuse
    dropped = min(max(round(SETTINGS.dropped_share * count), 1), count - 1)
    kept = np.flatnonzero(keys >= np.partition(keys, dropped)[dropped])
    direction = network.direction and network.direction.reordered(kept, np.zeros(count, bool))
    per_edge = ("edges", "weight", "similarity", "length")
    return replace(
        network, direction=direction, **{name: getattr(network, name)[kept] for name in per_edge}
    )
