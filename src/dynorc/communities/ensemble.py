"""The ladders of several perturbed copies of a graph, and how well their rungs agree."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dynorc.communities.compare import distances_from, entropy
from dynorc.communities.ladder import Ladders
from dynorc.communities.leiden import renumber
from dynorc.communities.settings import DROPPED_SHARE
from dynorc.graph import Floats, Indices
from dynorc.parallel import new_flag, run_tasks

# These only save time: partitions are compared on a sample of the nodes, with the rungs of a
# bounded number of ladders, and not at all if their levels lie too far apart to agree.
_SAMPLED_NODES, _MOST_JUDGES, _FAR_LEVELS = 1500, 16, 1.5


class Rung(NamedTuple):
    labels: Indices
    evidence: float
    copy: int
    kind: str  # of its ladder
    row: int  # among the scan's times
    origin: str


def kept_edges(count: int, seed: int, copy: int) -> NDArray[np.bool_]:
    """Which edges one perturbed copy keeps."""
    return np.random.default_rng([seed, copy]).permutation(count) >= round(DROPPED_SHARE * count)


def climb(copies: Mapping[int, Ladders], seed: int, threads: int, progress: bool) -> list[Rung]:
    """Both ladders of each copy. A copy's number and the seed fix which edges it lacks."""
    stop = new_flag()

    def ladder(task: tuple[int, str]) -> list[Rung]:
        copy, kind = task
        ladders = copies[copy]
        rungs: list[Rung] = []
        kept = kept_edges(len(ladders.ranks), seed, copy)
        for labels in getattr(ladders, kind)(kept, np.random.default_rng([seed, copy, 1])):
            if stop[0]:
                break
            if labels.any() and not (rungs and np.array_equal(labels, rungs[-1].labels)):
                origin = "regularised" if ladders.regularised else kind
                evidence = ladders.model.evidence(labels)
                rungs.append(Rung(labels, evidence, copy, kind, ladders.row, origin))
        return rungs

    tasks = list(product(copies, ("threshold", "resolution")))
    found = run_tasks(ladder, tasks, threads, progress="ladders" if progress else None, stop=stop)
    return [rung for rungs in found for rung in rungs]


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Partitions of one graph, each found on one of its copies."""

    rungs: list[Rung]

    @cached_property
    def levels(self) -> Floats:
        """The logarithm of each rung's effective number of communities."""
        return np.array([entropy(rung.labels) for rung in self.rungs])

    @cached_property
    def ladders(self) -> NDArray[np.intp]:
        """The number of each rung's ladder."""
        changes = [(a.copy, a.kind) != (b.copy, b.kind) for a, b in pairwise(self.rungs)]
        return np.cumsum([0, *changes])

    @cached_property
    def agreement(self) -> Floats:
        """Adjusted Rand indices, from every rung to those of the first ladders."""
        compared = int(np.sum(self.ladders < _MOST_JUDGES))
        matrix = np.zeros((len(self.rungs), compared))
        for row, level in enumerate(self.levels):
            near = np.flatnonzero(np.abs(self.levels[: min(row, compared)] - level) < _FAR_LEVELS)
            matrix[row, near] = 1 - distances_from(self._sample[row], self._sample[near])[1]
        matrix[:compared] += matrix[:compared].T + np.eye(compared)
        return matrix

    @cached_property
    def recurrence(self) -> Floats:
        """Each rung's mean agreement with the nearest rung of every other ladder."""
        judges = min(self.ladders[-1] + 1, _MOST_JUDGES)
        starts, own = np.searchsorted(self.ladders, range(judges)), self.ladders < judges
        nearest = np.maximum.reduceat(self.agreement, starts, axis=1)
        return (nearest.sum(axis=1) - own) / np.maximum(judges - own, 1)

    def nearest(self, labels: Indices) -> tuple[list[Rung], Floats]:
        """From each copy, the rung that is most like a partition; and its adjusted Rand index."""
        agreement = 1 - distances_from(self._sampled(labels), self._sample)[1]
        best = {self.rungs[at].copy: at for at in np.argsort(agreement, kind="stable")}
        return [self.rungs[at] for at in best.values()], agreement[list(best.values())]

    @cached_property
    def _sample(self) -> Indices:
        return np.array([self._sampled(rung.labels) for rung in self.rungs])

    @cached_property
    def _nodes(self) -> NDArray[np.int64]:
        size = len(self.rungs[0].labels)
        # Among many nodes, small communities must still have a few pairs in the sample.
        count = min(size, max(_SAMPLED_NODES, int(25 * size**0.5)))
        return np.random.default_rng(0).choice(size, count, replace=False)

    def _sampled(self, labels: Indices) -> Indices:
        some = labels[self._nodes]
        renumber(some, len(labels))
        return some
