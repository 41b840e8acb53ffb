"""The automatic scan with something else in place of the curvature, to show what that adds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from dynorc.communities.scales import Scale
from dynorc.communities.scan import scan_communities
from dynorc.communities.snapshots import Snapshots
from dynorc.communities.stages import Stages
from dynorc.communities.sweep import AUTOMATIC
from dynorc.communities.thresholds import Snapshot
from dynorc.curvature.result import Curvature
from dynorc.graph import Floats, Network
from dynorc.graph.order import sort_network

StandIn = Callable[[Network, Floats, np.random.Generator], Floats]  # gives the log costs


def shuffled(network: Network, log_cost: Floats, rng: np.random.Generator) -> Floats:
    """The true values, dealt out to the edges at random."""
    return rng.permutation(log_cost)


def jaccard(network: Network, log_cost: Floats, rng: np.random.Generator) -> Floats:
    """Jaccard's index of the two ends' neighbourhoods, each with the end itself.

    Ties are broken afresh at each time, so that the optimiser has as many tries as with curvature.
    """
    links = network.matrix(np.ones(len(network.edges)))
    tails, heads = network.edges.T
    common = (links[tails] * links[heads]).sum(axis=1)
    either = links.sum(axis=1)[network.edges].sum(axis=1) - common
    return rng.normal(0, 0.01, len(tails)) - np.log((common + 2) / either)


@dataclass(frozen=True, eq=False)
class _Replaced(Snapshots):
    """The perturbed copies get the stand-in too, so no true curvature reaches the choice."""

    stand_in: StandIn
    seed: int

    def own(self, row: int) -> Snapshot:
        return self._replaced(self.network, super().own(row), row, self.seed)

    def of_copy(
        self, network: Network, rows: Sequence[int], regularised: bool, seed: int
    ) -> list[Snapshot]:
        true = zip(super().of_copy(network, rows, regularised, seed), rows, strict=True)
        return [self._replaced(network, snapshot, row, seed) for snapshot, row in true]

    def _replaced(self, network: Network, snapshot: Snapshot, row: int, seed: int) -> Snapshot:
        rng = np.random.default_rng([seed, row])
        return Snapshot(self.stand_in(network, snapshot.log_cost, rng), snapshot.distance)


def controlled_scales(graph: Any, stand_in: StandIn, seed: int = 0) -> list[Scale]:
    """Every scale of the scan. `graph` may be the curvature of a true scan, to spare a new one."""
    curvature = graph
    if not isinstance(graph, Curvature):
        curvature = scan_communities(graph, method="sketch", seed=seed, jobs=1).curvature
    ordered = sort_network(curvature.network)
    snapshots = _Replaced(**vars(Snapshots.of(curvature, ordered, 1)), stand_in=stand_in, seed=seed)
    stages = Stages(curvature.network, ordered, snapshots, 3, seed)
    return stages.run(AUTOMATIC, may_regularise=True)[0]
