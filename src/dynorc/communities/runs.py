"""Many seeded runs of the optimiser at each scale."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dynorc.communities.compare import numbered, vi_from
from dynorc.communities.evidence import Chance, Evidence
from dynorc.communities.optimiser import Adjacency, optimise
from dynorc.communities.thresholds import Cut
from dynorc.communities.tidy import tidy
from dynorc.graph import Indices, Network
from dynorc.parallel import new_flag, run_tasks

_EDGES_PER_CALL = 100_000  # about a twentieth of a second between looks at Ctrl-C


@dataclass(frozen=True, eq=False)
class Outcome:
    """The best run's partition, and its mean distance to the other runs."""

    cut: Cut
    labels: Indices
    vi: float
    evidence: Evidence


@dataclass(frozen=True)
class Runner:
    """Optimises cuts of one network. Run k has the same seed at every cut, on any thread."""

    network: Network
    chance: Chance
    runs: int
    seed: int
    tidies: bool
    jobs: int | None
    progress: bool

    def solve(self, cuts: Sequence[Cut]) -> list[Outcome]:
        adjacency = Adjacency.of(len(self.network.nodes), self.network.edges)
        state = np.random.SeedSequence(self.seed).generate_state(self.runs, np.uint64)
        seeds = state.astype(np.uint64)
        batch = max(1, _EDGES_PER_CALL // (len(self.network.edges) + len(self.network.nodes)))
        stop = new_flag()

        def solve_one(cut: Cut) -> Outcome:
            batches = []
            for start in range(0, self.runs, batch):
                if stop[0]:
                    raise InterruptedError
                batches.append(optimise(adjacency, cut.weights, seeds[start : start + batch]))
            labels, inside = map(np.concatenate, zip(*batches, strict=True))
            best = numbered(labels[inside.argmax()])
            vi = vi_from(best, labels).sum() / (self.runs - 1) if self.runs > 1 else np.nan
            if self.tidies:
                best = tidy(best, cut.weights, self.chance)
            return Outcome(cut, best, float(vi), self.chance.evidence(best))

        _compile()
        label = "communities" if self.progress else None
        return run_tasks(solve_one, cuts, self.jobs, progress=label, stop=stop)


def _compile() -> None:
    """Have the kernels compiled in the calling thread, which Ctrl-C can reach."""
    one_edge = Adjacency.of(2, np.array([[0, 1]], np.int32))
    labels, _ = optimise(one_edge, np.ones(1, np.int64), np.zeros(1, np.uint64))
    vi_from(labels[0], labels)
