"""The levels of a connected graph: the strong ones, and the weak ones that are worth showing."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from dynorc.communities.candidates import Candidate, candidates
from dynorc.communities.compare import adjusted_rand, numbered
from dynorc.communities.ensemble import Ensemble
from dynorc.communities.evidence import NullModel
from dynorc.communities.level import Doubt, Level, listed
from dynorc.communities.nesting import neighbours, pieces, sizes_of
from dynorc.communities.settings import ALIKE, NEAR_TIE, STABLE_MARGINS
from dynorc.communities.splits import Splits, judged
from dynorc.graph import Floats
from dynorc.parallel import run_tasks


class _Found(NamedTuple):
    splits: Splits
    source: Candidate


@dataclass(frozen=True, eq=False)
class Hierarchy:
    model: NullModel
    ensemble: Ensemble
    log_costs: Mapping[float, Floats]  # log W1 of the edges, by raw time
    _verdicts: dict[tuple[Candidate, Splits], Splits] = field(default_factory=dict)

    def chosen(self) -> list[Level]:
        """Best first."""
        if not (levels := candidates(self.model, self.ensemble)):
            return []
        found = _nesting(*self._strong_and_weak(levels))
        agreement = np.array([self.ensemble.agreement_with(x.splits.labels) for x in found])
        order = self._order(found, agreement)
        order = listed(order, [found[at].splits.strong for at in order])
        tied = self._tied(agreement[order])
        return [self._level(found[at], *x) for at, *x in zip(order, tied, strict=True)]

    def passed_over(self, reason: str) -> list[Level]:
        """The trial of the best score for each doubling of the effective number of communities."""
        doubling = np.floor(self.ensemble.levels / np.log(2))
        best = {doubling[at]: self.ensemble.trials[at] for at in np.argsort(self.ensemble.scores)}
        return run_tasks(
            lambda x: Level(pieces(self.model, x.labels), x.row, x.origin, reason),
            list(best.values()),
            self.ensemble.threads,
        )

    def _strong_and_weak(self, levels: list[Candidate]) -> tuple[list[_Found], list[_Found]]:
        """Between two strong levels, any other is a blend. Above and below them, it is news."""
        root, recurring = Splits.none(len(levels[0].labels)), [x for x in levels if x.recurs]
        strong, weak = [], []
        for whole, part in self._descent(recurring, root, recurring):
            if part.splits.count > 1 and adjusted_rand(whole.labels, part.splits.labels) >= ALIKE:
                strong.append(part)
            elif part.source.place == 0:
                weak.append(_Found(whole, part.source))
        top, bottom = (strong[0].source.count, strong[-1].source.count) if strong else (0, 0)
        weak = [x for x in weak if x.source.count < bottom]
        weak += run_tasks(
            lambda level: _Found(self._verdict(level, root, recurring), level),
            [level for level in levels if level.place and level.count < top],
            self.ensemble.threads,
        )
        above, finest = strong[-1].splits if strong else root, []
        for whole, part in self._descent([x for x in levels if x.count > bottom], above, recurring):
            weak.append(_Found(whole, part.source))
            if part.splits is not above:
                above, finest = part.splits, [part]
        return strong + finest, weak

    def _descent(
        self, levels: list[Candidate], above: Splits, recurring: list[Candidate]
    ) -> Iterator[tuple[Splits, _Found]]:
        """Each level whole, and with only its strong splits, which make the next parents."""
        for level in levels:
            splits = self._verdict(level, above, recurring)
            whole, above = above.refined(splits), above.refined(splits, splits.doubts == 0)
            yield whole, _Found(above, level)

    def _verdict(self, level: Candidate, above: Splits, recurring: list[Candidate]) -> Splits:
        if (level, above) not in self._verdicts:
            finer, _ = neighbours(level.labels, (x.labels for x in recurring))
            margin = STABLE_MARGINS[level.place > 0]
            known = self.model, self.log_costs, self.ensemble
            self._verdicts[level, above] = judged(*known, above.labels, level.labels, finer, margin)
        return self._verdicts[level, above]

    def _order(self, found: list[_Found], agreement: Floats) -> list[int]:
        """After the first, each level stands for the most score that the earlier ones miss."""
        scores, strong = self.ensemble.scores, np.array([x.splits.strong for x in found])
        left, covered, order = np.ones(len(found), bool), np.zeros(len(scores)), [0]
        if strong.any() and found[0].splits.mostly(Doubt.NO_BOTTLENECK):  # patches never lead
            order = [int(np.argmax(np.where(strong, agreement @ scores, -np.inf)))]
        while len(order) < len(found):
            left[order[-1]], covered = False, np.maximum(covered, agreement[order[-1]])
            gains = np.maximum(agreement - covered, 0) @ scores
            order.append(int(np.argmax(np.where(left, gains, -1))))
        return order

    def _tied(self, agreement: Floats) -> list[bool]:
        """Which levels, given best first, compete for the first place: none, or it and one more."""
        scores, nearest = self.ensemble.scores, agreement.argmax(axis=0)
        rivals = scores * ((nearest > 0) & (agreement[0] < ALIKE))
        own = scores[nearest == 0].max(initial=0)
        tie = NEAR_TIE * own <= rivals.max() <= own
        return [bool(tie and at in (0, nearest[rivals.argmax()])) for at in range(len(agreement))]

    def _level(self, found: _Found, tied: bool) -> Level:
        splits, trial = found.splits, found.source.trial
        reason = "it has the best mix of evidence and recurrence"
        if found.source.place and found.source.recurs:
            reason = "it is found again when edges are dropped"
        elif found.source.place:
            reason = "it differs most from the other scales"
        level = Level(
            splits.labels, trial.row, trial.origin, reason, tied=tied, doubts=splits.doubts
        )
        level = level.assessed(self.model, [numbered(labels) for labels in splits.again])
        return replace(level, stability=max(float(splits.stability.mean()), 0.0))


def _nesting(strong: list[_Found], weak: list[_Found]) -> list[_Found]:
    """Distinct levels that nest, in the order of picking."""
    found: dict[int, _Found] = {}
    for level in sorted(strong, key=lambda x: x.source.place):
        found.setdefault(level.splits.count, level)
    settled = any(x.source.place == 0 for x in strong)
    for splits, source in sorted(weak, key=lambda x: x.source.place):
        if source.place and settled and splits.mostly(Doubt.CHANCE):
            continue  # beside a strong first choice, it would only distract
        for other, _ in strong:
            if (sizes_of(splits.labels) < sizes_of(other.labels)).any():
                splits = splits.refined(other)
        if not splits.strong:
            found.setdefault(splits.count, _Found(splits, source))
    return sorted(found.values(), key=lambda x: (x.source.place, -x.splits.count))
