"""The third stage: choose a few different levels from the shortlist."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from dynorc.communities.evidence import Fit
from dynorc.communities.settings import SETTINGS
from dynorc.graph import Floats


class Decision(Enum):
    FIRST = auto()
    COARSER = auto()
    FINER = auto()
    ASKED_FOR = auto()
    TIME_ZERO = auto()
    UNINFORMATIVE = auto()
    RANDOM_GRAPH = auto()
    OUTDONE = auto()  # by another partition of its level
    SAME_LEVEL = auto()  # as a choice
    NO_EVIDENCE = auto()
    UNSTABLE = auto()
    ENOUGH_CHOICES = auto()


class Verdict(NamedTuple):
    decision: Decision
    rank: int = 0
    beside: int = 0  # the rank of the choice that the decision refers to


def select(
    fits: Sequence[Fit], counts: Sequence[int], stability: Floats, recurrence: Floats, n_nodes: int
) -> list[Verdict]:
    """A verdict on each shortlisted partition. They are listed by rising `counts`.

    Those are the numbers of communities, with all components but one left out.

    Evidence finds the finest level that is really there, so it counts for the first choice. It
    would crowd the others around that one, so they go by modularity alone.
    """
    evidence, modularity, level = np.array(fits).T
    error = SETTINGS.stability_error  # within twice that of 1, a stability cannot be told from 1
    forgiven = np.where(stability >= 1 - 2 * error, 1, stability + error)
    trust = forgiven * recurrence
    merit = trust * (np.maximum(modularity, 0) + np.maximum(evidence, 0) / n_nodes)
    first = _coarsest_as_good(merit, forgiven, list(range(len(fits))))
    needed = SETTINGS.relative_evidence * max(evidence[first], 0)
    verdicts, choice = {first: Verdict(Decision.FIRST, 1)}, first
    for rank in range(1, SETTINGS.most_choices + 1):
        for index in range(len(fits)):
            if index in verdicts:
                continue
            fewer, more = sorted([counts[index], counts[choice]])
            apart = np.exp(abs(level[index] - level[choice])) >= SETTINGS.level_ratio
            if more < SETTINGS.count_ratio * fewer or not apart:
                verdicts[index] = Verdict(Decision.SAME_LEVEL, beside=rank)
            elif evidence[index] <= (index > first) * needed:
                verdicts[index] = Verdict(Decision.NO_EVIDENCE)
            elif stability[index] < SETTINGS.relative_stability * stability[first]:
                verdicts[index] = Verdict(Decision.UNSTABLE)
        left = [index for index in range(len(fits)) if index not in verdicts]
        if not left or rank == SETTINGS.most_choices:
            break
        if rank == 1:  # weak splits are never in short supply, and must not crowd out the overview
            left = [
                x for x in left if x < first or stability[x] >= SETTINGS.strong_stability
            ] or left
        choice = _coarsest_as_good(trust * np.maximum(modularity, 0), forgiven, left)
        verdicts[choice] = Verdict(Decision.COARSER if choice < first else Decision.FINER, rank + 1)
    return [verdicts.get(index, Verdict(Decision.ENOUGH_CHOICES)) for index in range(len(fits))]


def _coarsest_as_good(merit: Floats, stability: Floats, among: list[int]) -> int:
    """Cross-validation's one-standard-error rule, with the best one's instability as the error."""
    merit = merit.astype(np.float32)
    best = max(among, key=lambda index: merit[index])
    return next(index for index in among if merit[index] >= merit[best] * stability[best])
