"""Sweep and refine at many times and thresholds, and again on perturbed copies of the graph."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from statistics import median

import numpy as np

from dynorc.communities.compare import distances_from, numbered
from dynorc.communities.evidence import NullModel
from dynorc.communities.refine import Refiner
from dynorc.communities.settings import SETTINGS
from dynorc.communities.snapshots import Snapshots, without_some_edges
from dynorc.communities.sweep import AUTOMATIC, Candidate, Source, sweep
from dynorc.communities.thresholds import Snapshot
from dynorc.graph import Floats, Indices, Network
from dynorc.parallel import new_flag, run_tasks

_BYTES_AT_ONCE = 2**27  # of snapshots, so that small graphs keep every thread busy


@dataclass(frozen=True, eq=False)
class Search:
    """Finds the candidates of one network."""

    model: NullModel
    runs: int
    seed: int
    threads: int
    progress: bool = False
    communities: int | None = None  # merge down to exactly this number

    def at(
        self, sources: Sequence[Source], snapshot_of: Callable[[Source], Snapshot]
    ) -> list[Candidate]:
        """One candidate for each source, in order, and then the best mergers of them."""
        from tqdm import tqdm

        stop = new_flag()

        def work(task: tuple[Source, Snapshot, Refiner | None]) -> list[Candidate]:
            source, snapshot, refiner = task
            found = sweep(self.model, snapshot, source, self.runs, self.seed, stop)
            family = [found] if refiner is None else []
            for candidate in self.refined(found, refiner) if refiner else ():
                if stop[0]:
                    raise InterruptedError
                family.append(candidate)
            return family

        _compile()
        direct: dict[Source, Candidate] = {}
        merged: list[Candidate] = []
        with tqdm(
            desc="communities", total=len(sources), leave=False, disable=not self.progress
        ) as bar:
            for tasks in self._batches(sources, snapshot_of):
                for first, *others in run_tasks(work, tasks, self.threads, stop=stop):
                    direct[first.source] = first
                    merged += others
                if self.communities is None:
                    merged = shortlist(merged)
                bar.update(len(tasks))
        return [direct[source] for source in sources] + merged

    def _batches(
        self, sources: Sequence[Source], snapshot_of: Callable[[Source], Snapshot]
    ) -> Iterator[list[tuple[Source, Snapshot, Refiner | None]]]:
        """Whole times, as many at once as memory suggests and the threads can share evenly."""

        def prepare(same: list[Source]) -> list[tuple[Source, Snapshot, Refiner | None]]:
            snapshot, automatic = snapshot_of(same[0]), same[0].threshold.share is not None
            refiner = Refiner.of(self.model, snapshot) if automatic else None
            return [(source, snapshot, refiner) for source in same]

        by_time = groupby(sorted(sources, key=lambda source: source[:2]), lambda source: source[:2])
        groups = [list(same) for _, same in by_time]
        step = max(_BYTES_AT_ONCE // (40 * len(self.model.counts)), min(self.threads, 4))
        for start in range(0, len(groups), step):
            prepared = run_tasks(prepare, groups[start : start + step], self.threads)
            yield [task for tasks in prepared for task in tasks]

    def refined(self, found: Candidate, refiner: Refiner) -> Iterator[Candidate]:
        """The candidate completed, and then merged step by step."""
        if (labels := refiner.completed(found.labels)) is None:
            yield found
            return
        yield (completed := self.relabelled(found, labels))
        coarsest = completed.fit.level - np.log(SETTINGS.most_merging)
        for labels in refiner.mergers(completed.labels, self.communities):
            if self.communities is None and self.model.level(labels) < coarsest:
                return
            if self.communities in (None, labels.max() + 1):
                yield replace(self.relabelled(found, labels), merged=True)

    def relabelled(self, found: Candidate, labels: Indices) -> Candidate:
        return replace(found, labels=labels, fit=self.model.fit(labels))


def recurrence(candidates: Sequence[Candidate]) -> Floats:
    """For each candidate, a bonus that grows with the sources that give the very same partition."""
    counts = [max(len(rows), 1) for rows in _rows_of_equals(candidates)]
    return np.array(counts) ** SETTINGS.recurrence_power


def _rows_of_equals(candidates: Sequence[Candidate]) -> list[list[int]]:
    """For each candidate, the times at which a threshold gives it with no merging."""
    rows: dict[bytes, list[int]] = defaultdict(list)
    for candidate in candidates:
        rows[candidate.digest] += [candidate.source.row] * (not candidate.merged)
    return [rows[candidate.digest] for candidate in candidates]


def is_informative(candidate: Candidate) -> bool:
    return candidate.fit.evidence > 1 or candidate.fit.modularity >= SETTINGS.least_modularity


def shortlist(
    candidates: Sequence[Candidate], per_doubling: int = SETTINGS.levels_per_doubling
) -> list[Candidate]:
    """The informative candidate with the most evidence at each level, best first."""
    # Without evidence, the smallest loss would go to the partition that says least. Of equal
    # partitions, the one in the middle of their times stands for the rest.
    merit = {
        x: (
            np.float32(max(x.fit.evidence, 0) * bonus),
            np.float32(x.fit.modularity),
            not x.merged,
            -abs(x.source.row - median(rows or [0])),
            -np.nan_to_num(x.vi),
        )
        for x, bonus, rows in zip(
            candidates, recurrence(candidates), _rows_of_equals(candidates), strict=True
        )
        if is_informative(x)
    }
    best: dict[int, Candidate] = {}
    for candidate in sorted(merit, key=merit.__getitem__, reverse=True):
        best.setdefault(round(candidate.fit.level / np.log(2) * per_doubling), candidate)
    return list(best.values())


def stability(
    search: Search, snapshots: Snapshots, partitions: Sequence[Indices], sources: Sequence[Source]
) -> Floats:
    """How well each partition is found again when a tenth of the edges are dropped.

    It is the adjusted Rand index to the nearest partition shortlisted on such a copy, as a mean
    over copies. Curvature, sweep and refinement are all done again, at the given sources.
    """
    repeats = SETTINGS.affordable(SETTINGS.repeats, snapshots.network)
    # The graph's own sketch starts from the seed itself, and the copies must not share its draws.
    seeds = np.random.SeedSequence([search.seed, 1]).generate_state(repeats).tolist()
    indices = []
    for seed in seeds:
        copy = without_some_edges(snapshots.network, seed)
        model = NullModel.of(copy)
        again = replace(search, model=model, runs=1, seed=seed)
        if search.communities is not None:  # pieces that broke off must not use up communities
            broken_off = _broken_off(search.model, model, search.communities)
            count = max(search.communities + broken_off, model.components.max() + 1)
            again = replace(again, communities=int(count))
        found = again.at(sources, snapshots_of_copy(snapshots, copy, sources, seed))
        if again.communities is None:
            found = shortlist(found) or found
        else:
            found = [closest_to(again.communities, found)]
        others = np.array([numbered(each.labels[model.linked]) for each in found])
        indices.append(
            [1 - distances_from(numbered(x[model.linked]), others)[1].min() for x in partitions]
        )
    return np.clip(np.mean(indices, axis=0), 0, 1)


def closest_to(communities: int, candidates: Sequence[Candidate]) -> Candidate:
    """The candidate with the most evidence, of those nearest to this number of communities."""
    return max(
        candidates,
        key=lambda x: (-abs(x.communities - communities), np.float32(x.fit.evidence)),
    )


def snapshots_of_copy(
    snapshots: Snapshots, network: Network, sources: Sequence[Source], seed: int
) -> Callable[[Source], Snapshot]:
    """The snapshot for each of these sources. Each is handed out once, and then freed."""
    computed: dict[tuple[int, bool], Snapshot] = {}
    for regularised in {source.regularised for source in sources}:
        rows = sorted({source.row for source in sources if source.regularised == regularised})
        found = snapshots.of_copy(network, rows, regularised, seed)
        computed |= {(row, regularised): each for row, each in zip(rows, found, strict=True)}
    return lambda source: computed.pop(source[:2])


def _broken_off(whole: NullModel, copy: NullModel, communities: int) -> int:
    """How many more components the copy has that are too small to be communities."""
    small = SETTINGS.fragment_size * len(whole.components) / communities
    before, after = (int(np.sum(np.bincount(x.components) < max(small, 2))) for x in (whole, copy))
    return max(after - before, 0)


@cache
def _compile() -> None:
    """Have the kernels compiled in the calling thread, which Ctrl-C can reach."""
    ones = np.ones(1)
    model = NullModel.of(Network((0, 1), np.array([[0, 1]], np.int32), ones, ones, ones))
    snapshot = Snapshot(ones, ones)
    sweep(model, snapshot, Source(0, False, AUTOMATIC[0]), 2, 0, new_flag())
    list(Refiner.of(model, snapshot).mergers(np.arange(2, dtype=np.int32)))
