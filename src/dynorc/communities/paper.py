"""The paper's procedure: many runs of the optimiser at each time, against one fixed kappa0."""

from dataclasses import replace

import numpy as np

from dynorc.communities.compare import distances_from, entropy, numbered, vi_from
from dynorc.communities.costs import Costs
from dynorc.communities.ensemble import kept_edges
from dynorc.communities.evidence import NullModel
from dynorc.communities.faint import is_faint, structure_score
from dynorc.communities.hierarchy import merit
from dynorc.communities.leiden import Integers, optimise
from dynorc.communities.level import Level, Rejected, finding, is_real, neighbours, persistence
from dynorc.communities.settings import LEVEL_RATIO, MOST_CHOICES, STRUCTURE_SCORE, TIMES
from dynorc.graph import Floats
from dynorc.parallel import new_flag, run_tasks

_EDGES_PER_CALL = 100_000  # about a twentieth of a second between looks at Ctrl-C


def rounded(excess: Floats) -> Integers:
    """Sixteen bits, as integers, so that rounding errors in kappa cannot break a tie."""
    # The odd factor keeps a round value, such as 1/2, off the border between two steps.
    largest = max(1.2345 * np.abs(excess).max(), 1e-9 * 2**16)
    return np.rint(np.ldexp(excess, 16 - np.frexp(largest)[1])).astype(np.int64)


def papers_levels(
    costs: Costs, kappa0: float, runs: int, seed: int, threads: int, progress: bool
) -> tuple[list[Level], str]:
    """One level for each time, of which a few are chosen, and a sentence on what was found."""
    model, times, stop = costs.model, costs.curvature.times, new_flag()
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
        return replace(level.assessed(model, again, evidence[level.row] > 0), vi=level.vi)

    def persistence_of(level: Level) -> float:
        return persistence(times, 1 - distances_from(level.labels, partitions)[1])

    # Compile here, where Ctrl-C is heard, and not in a thread that would have to be waited for.
    optimise(model.adjacency, np.zeros(count, np.int64), seeds[:1])
    label = "scales" if progress else None
    levels = run_tasks(best_run, range(len(times)), threads, progress=label, stop=stop)
    partitions = np.array([level.labels for level in levels])
    lasting = run_tasks(persistence_of, levels, threads)
    evidence = np.array([costs.evidence(labels) for labels in partitions])
    faint = is_faint(evidence.max(), size)
    score = structure_score(model.network, partitions, seed) if faint else np.inf

    # Without evidence, a partition must at least divide something and hold most edges inside.
    holds = np.array([0.5 < model.inside(labels).mean() < 1 for labels in partitions])
    left = (times > 0) & (score >= STRUCTURE_SCORE) & ((evidence > 0) | holds)
    faulty = Rejected.UNINFORMATIVE if score >= STRUCTURE_SCORE else Rejected.RANDOM_GRAPH
    for row, level in enumerate(levels):
        reason = level.reason if left[row] else faulty if times[row] else Rejected.AT_TIME_ZERO
        levels[row] = replace(level, reason=reason, persistence=lasting[row])
    # Only the partition of most evidence in each narrow band of levels is worth assessing.
    band = [entropy(labels) // np.log(LEVEL_RATIO) for labels in partitions]
    listed = {band[row]: levels[row] for row in np.lexsort((-times, evidence)) if left[row]}
    shortlist = run_tasks(assessed, list(listed.values()), threads)
    shortlist.sort(key=lambda level: -merit(evidence[level.row], level.stability, size))
    for level in _different(model, shortlist):
        levels[level.row] = level
    return levels, finding(levels, score)


def _different(model: NullModel, shortlist: list[Level]) -> list[Level]:
    """The first, and those after it that are real and much finer or coarser than all before."""
    chosen: list[Level] = []
    for level in shortlist:
        gaps = np.abs([entropy(level.labels) - entropy(other.labels) for other in chosen])
        real = is_real(model, level.labels, *neighbours(level.labels, chosen))
        if not chosen or (real and gaps.min() > 2 * np.log(LEVEL_RATIO)):
            reason = "the most merit at its level"
            chosen.append(replace(level, rank=len(chosen) + 1, reason=reason))
    return chosen[:MOST_CHOICES]
