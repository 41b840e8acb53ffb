"""Many seeded runs of the optimiser at each scale."""

from collections.abc import Sequence
from dataclasses import dataclass
from threading import Event

import numpy as np

from dynorc.communities.compare import numbered, vi_from
from dynorc.communities.optimiser import Adjacency, Integers, optimise
from dynorc.graph import Floats, Indices, Network
from dynorc.parallel import run_tasks

_BITS = 20
_FINEST_STEP = 2.0**-30
_EDGES_PER_CALL = 200_000  # about a twentieth of a second between looks at Ctrl-C


@dataclass(frozen=True, eq=False)
class Cut:
    """One problem for the optimiser: the curvatures at one time, against one threshold."""

    time: float
    rule: str
    kappa0: float
    kappa: Floats

    def weights(self) -> Integers:
        """kappa - kappa0 to six digits, so that rounding errors in kappa cannot break a tie."""
        excess = self.kappa - self.kappa0
        # The odd factor keeps a round value, such as 1/2, off the border between two steps.
        step = max(2.0 ** (np.frexp(1.2345 * np.abs(excess).max())[1] - _BITS), _FINEST_STEP)
        return np.rint(excess / step).astype(np.int64)

    def quality(self, labels: Indices, edges: Indices) -> float:
        """Geometric modularity: kappa - kappa0 inside communities, over the sum of |kappa|."""
        inside = labels[edges[:, 0]] == labels[edges[:, 1]]
        return float(np.sum(self.kappa[inside] - self.kappa0) / (np.abs(self.kappa).sum() or 1))


@dataclass(frozen=True, eq=False)
class Outcome:
    """The best run's partition, and its mean distance to the other runs."""

    cut: Cut
    labels: Indices
    vi: float


@dataclass(frozen=True)
class Runner:
    """Optimises cuts of one network. Run k has the same seed at every cut, on any thread."""

    network: Network
    runs: int
    seed: int
    jobs: int | None
    progress: bool

    def solve(self, cuts: Sequence[Cut]) -> list[Outcome]:
        adjacency = Adjacency.of(len(self.network.nodes), self.network.edges)
        seeds = np.random.SeedSequence(self.seed).generate_state(self.runs, np.uint64)
        batch = max(1, _EDGES_PER_CALL // (len(self.network.edges) + len(self.network.nodes)))
        interrupted = Event()

        def solve_one(cut: Cut) -> Outcome:
            weights, batches = cut.weights(), []
            for start in range(0, self.runs, batch):
                if interrupted.is_set():
                    raise InterruptedError
                batches.append(optimise(adjacency, weights, seeds[start : start + batch]))
            return _best_run(cut, *map(np.concatenate, zip(*batches, strict=True)))

        _compile()
        label = "communities" if self.progress else None
        return run_tasks(solve_one, cuts, self.jobs, progress=label, on_interrupt=interrupted.set)


def _best_run(cut: Cut, labels: Indices, inside: Integers) -> Outcome:
    best = labels[inside.argmax()]
    others = len(labels) - 1
    return Outcome(cut, numbered(best), vi_from(best, labels).sum() / others if others else np.nan)


def _compile() -> None:
    """Have the kernels compiled in the calling thread, which Ctrl-C can reach."""
    one_edge = Adjacency.of(2, np.array([[0, 1]], np.int32))
    labels, _ = optimise(one_edge, np.ones(1, np.int64), np.zeros(1, np.uint64))
    vi_from(labels[0], labels)
