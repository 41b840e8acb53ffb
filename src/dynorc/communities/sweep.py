"""The first stage: maximise the geometric modularity at one time and one threshold."""

from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from dynorc.communities.compare import numbered, vi_from
from dynorc.communities.evidence import Fit, NullModel
from dynorc.communities.leiden import MOST_PASSES, Integers, optimise
from dynorc.communities.settings import SETTINGS
from dynorc.communities.snapshots import Snapshots
from dynorc.communities.thresholds import Snapshot, rounded
from dynorc.graph import Indices
from dynorc.parallel import Flag

_EDGES_PER_CALL = 100_000  # about a twentieth of a second between looks at Ctrl-C


class Threshold(NamedTuple):
    """The share of the edges to put below kappa0 or, in the paper's procedure, kappa0 itself."""

    name: str
    share: float | None = None
    kappa0: float = np.nan

    @classmethod
    def cutting(cls, share: float) -> "Threshold":
        return cls(f"cut {share:.0%}", share)

    def weights(self, snapshot: Snapshot) -> tuple[Integers, float]:
        """What the optimiser adds up, and kappa0."""
        if self.share is None:
            return rounded(snapshot.kappa - self.kappa0), self.kappa0
        return snapshot.cut(self.share)

    def quality(self, snapshot: Snapshot, edges: Indices, labels: Indices) -> float:
        """The geometric modularity. For a share, it is scaled so that it cannot pass 1."""
        inside = np.equal(*labels.take(edges).T)
        if self.share is None:
            kappa = snapshot.kappa
            return float(np.sum(kappa[inside] - self.kappa0) / (np.abs(kappa).sum() or 1))
        weights, _ = snapshot.cut(self.share)
        return float(np.sum(weights * inside) / (np.maximum(weights, 0).sum() or 1))


AUTOMATIC = tuple(Threshold.cutting(share) for share in SETTINGS.cut_shares)
REGULARISED = tuple(Threshold.cutting(share) for share in SETTINGS.regularised_shares)


def thresholds_for(kappa0: str | float, snapshots: Snapshots) -> tuple[Threshold, ...]:
    """The thresholds that the argument `kappa0` asks for."""
    if kappa0 == "auto":
        return AUTOMATIC
    if kappa0 == "max":
        return (Threshold("max", kappa0=float(snapshots.kappa[snapshots.times.argmin()].max())),)
    return (Threshold("fixed", kappa0=float(kappa0)),)


class Source(NamedTuple):
    """Where in a scan a partition comes from."""

    row: int  # among the times
    regularised: bool
    threshold: Threshold


@dataclass(frozen=True, eq=False)
class Candidate:
    source: Source
    labels: Indices
    fit: Fit
    kappa0: float
    vi: float  # from the best run to the others
    merged: bool = False

    @cached_property
    def communities(self) -> int:
        return int(self.labels.max()) + 1

    @cached_property
    def digest(self) -> bytes:
        return blake2b(self.labels.tobytes()).digest()


def sweep(
    model: NullModel, snapshot: Snapshot, source: Source, runs: int, seed: int, stop: Flag
) -> Candidate:
    """The best of several runs. Run k has the same seed at every source, on any thread."""
    network = model.network
    weights, kappa0 = source.threshold.weights(snapshot)
    seeds = np.random.SeedSequence(seed).generate_state(runs, np.uint64).astype(np.uint64)
    passes = 1 if SETTINGS.is_large(network) else SETTINGS.passes
    passes = MOST_PASSES if source.threshold.share is None else passes
    batch = max(1, _EDGES_PER_CALL // (len(network.edges) + len(network.nodes)))
    batches = []
    for start in range(0, runs, batch):
        if stop[0]:
            raise InterruptedError
        batches.append(optimise(model.adjacency, weights, seeds[start : start + batch], passes))
    labels, inside = map(np.concatenate, zip(*batches, strict=True))
    best = numbered(labels[inside.argmax()])
    vi = vi_from(best, labels).sum() / (runs - 1) if runs > 1 else np.nan
    return Candidate(source, best, model.fit(best), kappa0, float(vi))
