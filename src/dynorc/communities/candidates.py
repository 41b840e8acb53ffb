"""Pick a few nested partitions from the ensemble of a connected graph."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dynorc.communities import settings
from dynorc.communities.ensemble import Ensemble, Trial
from dynorc.communities.evidence import NullModel
from dynorc.communities.louvain import likeliest_resolution, moved
from dynorc.communities.nesting import is_mixture, neighbours, nested
from dynorc.graph import Indices


@dataclass(frozen=True, eq=False)
class Candidate:
    labels: Indices
    trial: Trial  # around which it is the consensus
    place: int  # in the order of picking, so that of the best score has 0
    recurs: bool  # or is the first, and so may be strong as a whole

    @property
    def count(self) -> int:
        return int(self.labels.max()) + 1


def candidates(model: NullModel, ensemble: Ensemble) -> list[Candidate]:
    """From coarse to fine. Each is made to fit those that were picked before it."""
    found: list[Candidate] = []
    for at, recurs in _picks(ensemble):
        trial = ensemble.trials[at]
        if found:
            labels = ensemble.consensus(trial.labels, ensemble.likeness_to(at))
        else:
            labels = ensemble.consensus(trial.labels, ensemble.scores)
            labels = _polished(model, labels if labels.any() else trial.labels)
        finer, coarser = neighbours(labels, (x.labels for x in found))
        labels = nested(model, labels, finer, coarser)
        if not is_mixture(labels, finer, coarser):
            found.append(Candidate(labels, trial, len(found), recurs))
    return sorted(found, key=lambda x: x.count)


def _picks(ensemble: Ensemble) -> Iterator[tuple[int, bool]]:
    """The trial of the best score, then the peaks of stability, then medoids of the others."""
    supported = ensemble.evidence > 0
    left, covered = supported.copy(), np.zeros(len(supported))

    def picked(at: int) -> int:
        left[np.abs(ensemble.levels - ensemble.levels[at]) <= np.log(settings.LEVEL_RATIO)] = False
        np.maximum(covered, ensemble.agreement_of(at), out=covered)
        return at

    yield picked(int(ensemble.scores.argmax())), True
    recurring = supported & (ensemble.stability >= settings.RECURRING)
    while (peaks := recurring & (covered < settings.BLEND)).any():
        yield picked(int(np.argmax(np.where(peaks, ensemble.stability, -1)))), True

    first_trials = np.unique(np.where(supported, ensemble.sweeps, -1), return_index=True)[1]
    finest = np.isin(np.arange(len(left)), first_trials)
    judges = ensemble.agreement.shape[1]
    for to_come in reversed(range(settings.MOST_CHOICES - 1)):
        if not left.any():
            return
        among = left & finest if not to_come and (left & finest).any() else left
        gains = np.maximum(ensemble.agreement - covered[:judges], 0) @ ensemble.scores[:judges]
        yield picked(int(np.argmax(np.where(among, gains, -1)))), False


def _polished(model: NullModel, labels: Indices) -> Indices:
    """Nodes move once more, with no edge dropped, if that adds to the evidence."""
    order = np.arange(len(labels), dtype=np.int32)
    after = moved(model.arcs, likeliest_resolution(model.arcs, labels), labels, order)
    if np.array_equal(after, labels) or not after.any():
        return labels
    return after if model.evidence(after) > model.evidence(labels) else labels
