"""The paper's procedure: many runs of the optimiser at each time, against one fixed kappa0."""

from dataclasses import replace

import numpy as np

from dynorc.communities.borders import are_bottlenecks
from dynorc.communities.compare import entropy, majority, numbered, rand_from, vi_from
from dynorc.communities.costs import Costs
from dynorc.communities.ensemble import kept_edges, score
from dynorc.communities.evidence import NullModel
from dynorc.communities.faint import is_faint, structure_score
from dynorc.communities.leiden import Integers, optimise
from dynorc.communities.level import Doubt, Level, Rejected, finding
from dynorc.communities.nesting import neighbours
from dynorc.communities.settings import LEVEL_RATIO, MOST_CHOICES, STABLE, STRUCTURE_SCORE, TIMES
from dynorc.graph import Floats, Indices
from dynorc.parallel import new_flag, run_tasks

_EDGES_PER_CALL = 100_000  # about a twentieth of a second between looks at Ctrl-C


def rounded(excess: Floats) -> Integers:
    """Sixteen bits, as integers, so that rounding errors in kappa cannot break a tie."""
    # The odd factor keeps a round value, such as 1/2, off the border between two steps.
    largest = max(1.2345 * np.abs(excess).max(), 1e-9 * 2**16)
    return np.rint(np.ldexp(excess, 16 - np.frexp(largest)[1])).astype(np.int64)


def papers_levels(
    costs: Costs, rule: str | float, runs: int, seed: int, threads: int, progress: bool
) -> tuple[list[Level], str]:
    """One level for each time, of which a few are chosen, and a sentence on what was found."""
    model, times, stop = costs.model, costs.curvature.times, new_flag()
    kappa0 = float(costs.kappa(int(times.argmin())).max() if rule == "max" else rule)
    size, count = len(model.network.nodes), len(model.weights)
    seeds = np.random.SeedSequence(seed).generate_state(runs, np.uint64).astype(np.uint64)
    batch = max(1, _EDGES_PER_CALL // (size + count))

    def best_run(row: int) -> Level:
        weights, batches = rounded(costs.kappa(row) - kappa0), []
        for start in range(0, runs, batch):
            if stop[0]:
                raise InterruptedError
            batches.append(optimise(model.adjacency, weights, seeds[start : start + batch]))
        labels, inside = map(np.concatenate, zip(*batches, strict=True))
        best = numbered(labels[inside.argmax()])
        vi = vi_from(best, labels).sum() / (runs - 1) if runs > 1 else np.nan
        return Level(best, row, "paper", Rejected.OUTDONE, vi=float(vi))

    def assessed(level: Level) -> Level:
        weights = rounded(costs.kappa(level.row) - kappa0)
        copies = (weights * kept_edges(count, seed, copy) for copy in range(len(TIMES)))
        again = [optimise(model.adjacency, copy, seeds[:1])[0][0] for copy in copies]
        return replace(level.assessed(model, again), vi=level.vi)

    def described(level: Level) -> Level:
        kappa, inside = costs.kappa(level.row), model.inside(level.labels)
        further: dict[str, float | str] = {
            "kappa0": kappa0,
            "kappa0_rule": "max" if rule == "max" else "fixed",
            "quality": float(np.sum(kappa[inside] - kappa0) / (np.abs(kappa).sum() or 1)),
            "persistence": _persistence(times, rand_from(level.labels, partitions)),
        }
        return replace(level, further=further)

    # Compile here, where Ctrl-C is heard, and not in a thread that would have to be waited for.
    optimise(model.adjacency, np.zeros(count, np.int64), seeds[:1])
    label = "scales" if progress else None
    levels = run_tasks(best_run, range(len(times)), threads, progress=label, stop=stop)
    partitions = np.array([level.labels for level in levels])
    levels = run_tasks(described, levels, threads)
    evidence = np.array([costs.evidence(labels) for labels in partitions])
    faint = is_faint(evidence.max(), size)
    structure = structure_score(model.network, partitions, seed) if faint else np.inf

    # Without evidence, a partition must at least divide something and hold most edges inside.
    holds = np.array([0.5 < model.inside(labels).mean() < 1 for labels in partitions])
    left = (times > 0) & (structure >= STRUCTURE_SCORE) & ((evidence > 0) | holds)
    faulty = Rejected.UNINFORMATIVE if structure >= STRUCTURE_SCORE else Rejected.RANDOM_GRAPH
    for row, level in enumerate(levels):
        reason = level.reason if left[row] else faulty if times[row] else Rejected.AT_TIME_ZERO
        levels[row] = replace(level, reason=reason)
    # Only the partition of most evidence in each narrow band of levels is worth assessing.
    band = [entropy(labels) // np.log(LEVEL_RATIO) for labels in partitions]
    listed = {band[row]: levels[row] for row in np.lexsort((-times, evidence)) if left[row]}
    shortlist = run_tasks(assessed, list(listed.values()), threads)
    shortlist.sort(key=lambda level: -score(evidence[level.row], level.stability, size))
    for level in _different(model, shortlist):
        levels[level.row] = _with_doubts(costs, level, evidence[level.row])
    return levels, finding(levels, structure)


def _different(model: NullModel, shortlist: list[Level]) -> list[Level]:
    """The first, and those after it that are real and much finer or coarser than all before."""
    chosen: list[Level] = []
    for level in shortlist:
        gaps = np.abs([entropy(level.labels) - entropy(other.labels) for other in chosen])
        real = _is_real(model, level.labels, *neighbours(level.labels, (x.labels for x in chosen)))
        if not chosen or (real and gaps.min() > 2 * np.log(LEVEL_RATIO)):
            reason = "it has the best mix of evidence and stability at its level"
            chosen.append(replace(level, rank=len(chosen) + 1, reason=reason))
    return chosen[:MOST_CHOICES]


def _is_real(model: NullModel, labels: Indices, finer: Indices | None, coarser: Indices) -> bool:
    """Whether there is evidence for a level's splits and for its merges. They need not nest."""
    if model.evidence_of_splits(labels, coarser).sum() <= 0:
        return False
    if finer is None:
        return True
    merged = numbered(majority(finer, labels)[finer])
    return bool(model.evidence_of_merges(finer, merged, labels * 0)[0, 0] > 0)


def _with_doubts(costs: Costs, level: Level, evidence: float) -> Level:
    """These levels need not nest, so each is judged as a split of the components."""
    labels, components, times = level.labels, costs.components, costs.curvature.raw_times
    log_costs = {times[row]: costs.log_cost(row) for row in {level.row, *costs.rows(len(TIMES))}}
    narrow = are_bottlenecks(costs.model, log_costs, labels, components, evidence)[components]
    # One slow mode fixes a split in two, even of a lattice, so that may vary only half as much.
    halves = labels.max() == components.max() + 1
    unstable = (1 - level.stability) * (1 + halves) > 1 - STABLE
    doubts = (
        Doubt.UNSTABLE * unstable + Doubt.CHANCE * (evidence <= 0) + Doubt.NO_BOTTLENECK * ~narrow
    )
    return replace(level, doubts=doubts.astype(np.uint8))


def _persistence(times: Floats, agreement: Floats) -> float:
    """The decades over which a partition recurs, from its agreement with the one at each time."""
    distinct = np.unique(times[times > 0])
    halves = np.diff(np.log10(distinct)) / 2
    decades = (np.r_[0, halves] + np.r_[halves, 0])[: len(distinct)]
    return float(decades[np.isin(distinct, times[agreement > STABLE])].sum())
