"""The sweeps of several perturbed copies of a graph, and how well their partitions agree."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.communities.compare import entropy, numbered, rand_from, rand_within
from dynorc.communities.leiden import Integers, renumber
from dynorc.communities.settings import DROPPED_SHARE, FAINT_PER_NODE, POWER, QUORUM
from dynorc.communities.sweeps import Sweeps
from dynorc.graph import Floats, Indices
from dynorc.parallel import new_flag, run_tasks

# These only save time: partitions are compared on a sample of the nodes, with those of a bounded
# number of sweeps, and not at all if their levels lie too far apart to agree.
_SAMPLED_NODES, _MOST_JUDGES, _FAR_LEVELS = 1000, 16, 1.2
_BLOCK = 25_000  # nodes that vote together, which bounds the memory
_MOST_VOTES, _MOST_ROUNDS = 16, 6  # votes are whole numbers, so that rounding breaks no tie


class Trial(NamedTuple):
    """One partition of one sweep."""

    labels: Indices
    evidence: float
    copy: int
    kind: str  # of its sweep
    row: int  # among the scan's times
    origin: str


def kept_edges(count: int, seed: int, copy: int) -> NDArray[np.bool_]:
    """Which edges one perturbed copy keeps."""
    return np.random.default_rng([seed, copy]).permutation(count) >= round(DROPPED_SHARE * count)


def score(evidence: Floats, recurrence: Floats | float, n_nodes: int) -> Floats:
    """Evidence times a power of recurrence. Faint evidence tails off, in place of passing 0."""
    softened = np.logaddexp(0, 4 * evidence / (FAINT_PER_NODE * n_nodes))
    return softened * np.maximum(recurrence, 0.01) ** POWER


def swept(copies: Mapping[int, Sweeps], seed: int, threads: int, progress: bool) -> list[Trial]:
    """Both sweeps of each copy. A copy's number and the seed fix which edges it lacks."""
    stop = new_flag()

    def sweep(task: tuple[int, str]) -> list[Trial]:
        copy, kind = task
        sweeps = copies[copy]
        trials: list[Trial] = []
        kept = kept_edges(len(sweeps.ranks), seed, copy)
        for labels in getattr(sweeps, kind)(kept, np.random.default_rng([seed, copy, 1])):
            if stop[0]:
                break
            if labels.any() and not (trials and np.array_equal(labels, trials[-1].labels)):
                origin = "regularised" if sweeps.regularised else kind
                evidence = sweeps.model.evidence(labels)
                trials.append(Trial(labels, evidence, copy, kind, sweeps.row, origin))
        return trials

    tasks = list(product(copies, ("threshold", "resolution")))
    found = run_tasks(sweep, tasks, threads, progress="sweeps" if progress else None, stop=stop)
    return [trial for trials in found for trial in trials]


@dataclass(frozen=True, eq=False)
class Ensemble:
    """Partitions of one graph, each found on one of its copies."""

    trials: list[Trial]
    threads: int = 1

    @cached_property
    def evidence(self) -> Floats:
        return np.array([trial.evidence for trial in self.trials])

    @cached_property
    def levels(self) -> Floats:
        """The logarithm of each trial's effective number of communities."""
        return np.array([entropy(trial.labels) for trial in self.trials])

    @cached_property
    def sweeps(self) -> NDArray[np.intp]:
        """The number of each trial's sweep."""
        changes = [(a.copy, a.kind) != (b.copy, b.kind) for a, b in pairwise(self.trials)]
        return np.cumsum([0, *changes])

    @cached_property
    def agreement(self) -> Floats:
        """Adjusted Rand indices, from every trial to those of the first sweeps."""
        compared = int(np.sum(self.sweeps < _MOST_JUDGES))
        matrix = np.zeros((len(self.trials), compared))
        for row, level in enumerate(self.levels):
            near = np.flatnonzero(np.abs(self.levels[: min(row, compared)] - level) < _FAR_LEVELS)
            matrix[row, near] = rand_from(self._sample[row], self._sample[near])
        matrix[:compared] += matrix[:compared].T + np.eye(compared)
        return matrix

    @cached_property
    def scores(self) -> Floats:
        """A trial's recurrence is its mean agreement with the nearest one of every other sweep."""
        return score(self.evidence, self._mean_of_nearest(self.sweeps), len(self.trials[0].labels))

    @cached_property
    def stability(self) -> Floats:
        """Each trial's mean agreement with the nearest one of every other copy."""
        return self._mean_of_nearest(self._copies)

    def agreement_with(self, labels: Indices) -> Floats:
        """The adjusted Rand index of every trial with a partition."""
        return rand_from(self._sampled(labels), self._sample)

    def agreement_of(self, at: int) -> Floats:
        """The same, with one of the trials."""
        if at < self.agreement.shape[1]:
            return self.agreement[:, at]
        return self.agreement_with(self.trials[at].labels)

    def likeness_to(self, at: int) -> Floats:
        """That agreement for the nearest trial of each sweep, and 0 for the others."""
        agreement = self.agreement_of(at).clip(0)
        nearest = list({self.sweeps[x]: x for x in np.argsort(agreement, kind="stable")}.values())
        return np.bincount(nearest, agreement[nearest], len(self.trials)).astype(float)

    def consensus(self, labels: Indices, worth: Floats) -> Indices:
        """Nodes move to the community with whose members the trials most often put them.

        A trial's vote is a power of its `worth`. This climbs towards a median partition.
        """
        votes = np.rint(_MOST_VOTES * (worth / worth.max()) ** POWER).astype(np.int64)
        theirs = np.array([self.trials[at].labels for at in np.flatnonzero(votes)])
        theirs[1:] += np.cumsum(theirs.max(axis=1) + 1, dtype=np.int32)[:-1, None]
        votes, ones = votes[votes > 0], np.ones(theirs.size, np.int32)
        blocks = np.array_split(theirs.T, 1 + len(labels) // _BLOCK)
        for _ in range(_MOST_ROUNDS):
            overlaps = sparse.csr_array((ones, (theirs.ravel(), np.tile(labels, len(votes)))))
            costs = int(QUORUM * votes.sum()) * np.bincount(labels)
            vote = partial(_voted, votes, overlaps.astype(np.int64), costs)
            best = np.concatenate(run_tasks(vote, blocks, self.threads))
            if np.array_equal(best, labels):
                break
            labels = best
        return numbered(labels)

    def found_again(self, labels: Indices, parents: Indices) -> tuple[Integers, Floats]:
        """Each copy's nearest match to the split of each parent, and their mean Rand index."""
        near = np.flatnonzero(np.abs(self.levels - entropy(labels)) < _FAR_LEVELS)
        theirs = np.array([parents] + [self.trials[at].labels for at in near])
        index, again, best = rand_within(labels, theirs, parents), [], []
        for copy in np.unique(self._copies):
            own = np.r_[0, 1 + np.flatnonzero(self._copies[near] == copy)]
            again.append(theirs[own[index[own].argmax(axis=0)][parents], np.arange(len(labels))])
            best.append(index[own].max(axis=0))
        return np.array(again) + parents * np.int64(len(labels)), np.mean(best, axis=0)

    def _mean_of_nearest(self, groups: NDArray[np.intp]) -> Floats:
        judges, starts = np.unique(groups[: self.agreement.shape[1]], return_index=True)
        nearest, own = np.maximum.reduceat(self.agreement, starts, axis=1), np.isin(groups, judges)
        return (nearest.sum(axis=1) - own) / np.maximum(len(judges) - own, 1)

    @cached_property
    def _copies(self) -> NDArray[np.intp]:
        return np.array([trial.copy for trial in self.trials])

    @cached_property
    def _sample(self) -> Indices:
        return np.array([self._sampled(trial.labels) for trial in self.trials])

    @cached_property
    def _nodes(self) -> NDArray[np.int64]:
        size = len(self.trials[0].labels)
        # Among many nodes, small communities must still have a few pairs in the sample.
        count = min(size, max(_SAMPLED_NODES, int(25 * size**0.5)))
        return np.random.default_rng(0).choice(size, count, replace=False)

    def _sampled(self, labels: Indices) -> Indices:
        some = labels[self._nodes]
        renumber(some, len(labels))
        return some


def _voted(
    votes: Integers, overlaps: sparse.csr_array, costs: Integers, theirs: Indices
) -> Indices:
    """The best community for some nodes, given theirs in each trial and how those overlap ours."""
    starts, count = np.arange(len(theirs) + 1) * len(votes), len(costs)
    ballots = np.tile(votes, len(theirs)), theirs.ravel(), starts
    together = sparse.csr_array(ballots, (len(theirs), overlaps.shape[0])) @ overlaps
    # The number of a community rides in the last digits of its gain.
    gain = (together.data - costs[together.indices]) * count + together.indices
    return (np.maximum.reduceat(gain, together.indptr[:-1]) % count).astype(np.int32)
