"""Choose a few nested levels from the ensemble of a connected graph."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from dynorc.communities import settings
from dynorc.communities.compare import intersection, majority, numbered
from dynorc.communities.ensemble import Ensemble, Rung
from dynorc.communities.evidence import NullModel
from dynorc.communities.level import Level, Rejected, is_real, neighbours, persistence
from dynorc.communities.louvain import grow, likeliest_resolution, moved
from dynorc.graph import Floats, Indices


def merit(evidence: Floats, recurrence: Floats | float, n_nodes: int) -> Floats:
    """Evidence times a power of recurrence. Faint evidence tails off, in place of passing 0."""
    softened = np.logaddexp(0, 4 * evidence / (settings.FAINT_PER_NODE * n_nodes))
    return softened * np.maximum(recurrence, 0.01) ** settings.RECURRENCE_POWER


class Hierarchy:
    """`times` are the scan's, and each rung's row is one of theirs."""

    def __init__(self, model: NullModel, rungs: list[Rung], times: Floats) -> None:
        self._model, self._ensemble, self._times = model, Ensemble(rungs), times
        self._evidence = np.array([rung.evidence for rung in rungs])
        self._merit = merit(self._evidence, self._ensemble.recurrence, len(model.network.nodes))

    def chosen(self) -> list[Level]:
        """Best first. Each later choice stands for the most merit that the earlier ones miss."""
        ensemble, model, supported = self._ensemble, self._model, self._evidence > 0
        first_rungs = np.unique(np.where(supported, ensemble.ladders, -1), return_index=True)[1]
        finest = supported & np.isin(np.arange(len(supported)), first_rungs)
        chosen: list[Level] = []
        at, reason = int(self._merit.argmax()), "the partition of most merit"
        left, covered = supported.copy(), np.zeros(ensemble.agreement.shape[1])
        while True:
            if level := self._fitted(ensemble.rungs[at], reason, chosen):
                chosen.append(level)
            left &= np.abs(ensemble.levels - ensemble.levels[at]) > np.log(settings.LEVEL_RATIO)
            covered = np.maximum(covered, ensemble.agreement[at])
            if len(chosen) == settings.MOST_CHOICES or not left.any():
                break
            among, reason = left, "the level that the earlier choices miss most"
            if len(chosen) == settings.MOST_CHOICES - 1 and (left & finest).any():
                among, reason = left & finest, "the finest level with evidence"
            gains = np.maximum(ensemble.agreement - covered, 0) @ self._merit[: len(covered)]
            at = int(np.argmax(np.where(among, gains, -1)))
        # A later choice can show that an earlier one is not real, but only if it is strong itself.
        firm = [level for level in chosen if level.strong]
        return [
            replace(x, real=x.real and is_real(model, x.labels, *neighbours(x.labels, firm)))
            for x in chosen
        ]

    def passed_over(self) -> list[Level]:
        """The rung of most merit for each doubling of the effective number of communities."""
        doubling = np.floor(self._ensemble.levels / np.log(2))
        best = {doubling[at]: self._ensemble.rungs[at] for at in np.argsort(self._merit)}
        return [self._level(rung.labels, rung, Rejected.OUTDONE) for rung in best.values()]

    def _fitted(self, rung: Rung, reason: str, chosen: list[Level]) -> Level | None:
        """A rung made to nest with the levels chosen so far, unless it adds nothing to them."""
        finer, coarser = neighbours(rung.labels, chosen)
        model = self._model
        labels = _within(model, rung.labels, coarser) if chosen else _polished(model, rung.labels)
        if finer is not None:
            labels = numbered(majority(finer, labels)[finer])
        own = _sizes(labels) != _sizes(coarser)
        if not np.any(own if finer is None else own & (_sizes(labels) != _sizes(finer))):
            return None  # each of its communities is one of a neighbour's
        real = is_real(model, labels, finer, coarser)
        if chosen and chosen[0].strong and not real:
            return None  # beside a strong level, it would only distract
        again = [x.labels for x in self._ensemble.nearest(labels)[0] if x.copy != rung.copy]
        return self._level(labels, rung, reason).assessed(model, again, real)

    def _level(self, labels: Indices, rung: Rung, reason: str) -> Level:
        nearest, agreement = self._ensemble.nearest(labels)
        lasting = persistence(self._times[[x.row for x in nearest]], agreement)
        return Level(labels, rung.row, rung.origin, reason, persistence=lasting)


def _polished(model: NullModel, labels: Indices) -> Indices:
    """Nodes move once more, with no edge dropped, if that adds to the evidence."""
    order = np.arange(len(labels), dtype=np.int32)
    after = moved(model.arcs, likeliest_resolution(model.arcs, labels), labels, order)
    return after if after.any() and model.evidence(after) > model.evidence(labels) else labels


def _within(model: NullModel, labels: Indices, coarser: Indices) -> Indices:
    """The communities, cut at a coarser level's borders. Splinters join their neighbours."""
    pieces = intersection(labels, coarser)
    splinter = _sizes(pieces) < np.maximum(settings.FRAGMENT_SIZE * _sizes(labels), 2)
    grown = np.where(splinter, np.int32(-1), pieces)
    grow(model.weighted(model.weights * model.inside(coarser)), grown)
    return numbered(np.where(grown < 0, pieces, grown))


def _sizes(labels: Indices) -> NDArray[np.intp]:
    """That of each node's community."""
    return np.bincount(labels)[labels]
