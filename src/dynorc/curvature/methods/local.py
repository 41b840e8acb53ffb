"""Curvature between short walks, at a cost per pair that does not grow with the graph."""

import threading
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from dynorc.curvature.components import component_labels
from dynorc.graph import Floats, Indices, Network
from dynorc.parallel import new_flag, run_tasks
from dynorc.transport.ball import Ball, Steps, Terrain, solve_in_balls

_PAIRS_PER_TASK = 128


def local_curvature(
    network: Network,
    pairs: Indices,
    walks: Sequence[Floats],
    tolerance: float,
    patience: int,
    jobs: int | None,
    progress: bool,
) -> tuple[Floats, Floats]:
    """Each of `walks` gives the chances of 0, 1, 2, ... steps, and a row of the result.

    Those chances must be log-concave, so that a walk under way has no further to go than a new one.
    """
    component_labels(network, pairs)
    terrain = _terrain(network)
    kappa, error = np.empty((2, len(walks), len(pairs)))
    stop, scratch = new_flag(), threading.local()

    def work(task: tuple[int, Steps, slice]) -> None:
        row, steps, span = task
        if not hasattr(scratch, "ball"):
            scratch.ball = Ball.empty(len(network.nodes))
        ratios, error[row, span] = solve_in_balls(
            terrain, steps, scratch.ball, pairs[span], tolerance, patience, stop
        )
        kappa[row, span] = 1 - ratios

    spans = [slice(k, k + _PAIRS_PER_TASK) for k in range(0, len(pairs), _PAIRS_PER_TASK)]
    all_steps = [_steps(terrain, chances) for chances in walks]
    tasks = [(row, steps, span) for span in spans for row, steps in enumerate(all_steps)]
    work((0, all_steps[0], slice(0)))  # compile here, where Ctrl-C is heard
    run_tasks(work, tasks, jobs, progress="curvature" if progress else None, stop=stop)
    return kappa, error


def _terrain(network: Network) -> Terrain:
    numbered = network.matrix(np.arange(1.0, len(network.edges) + 1))
    edge = numbered.data.astype(np.intp) - 1
    tails = np.repeat(np.arange(len(network.nodes)), np.diff(numbered.indptr))
    similarity = network.similarity[edge] / network.similarity.max()
    degree = np.bincount(tails, similarity)[tails]
    length = network.length[edge] / network.length.min()
    return Terrain(
        numbered.indptr.astype(np.uint32),
        numbered.indices.astype(np.uint32),
        length,
        np.divide(similarity, degree, out=np.zeros_like(degree), where=degree > 0),
        bool(np.all(length == 1)),
    )


def _steps(terrain: Terrain, chances: Floats) -> Steps:
    shape = (len(terrain.first) - 1,) * 2
    step = sparse.csr_array((terrain.chance, terrain.neighbour, terrain.first), shape)
    paid = sparse.csr_array(
        (terrain.chance * terrain.length, terrain.neighbour, terrain.first), shape
    )
    stride = paid.sum(axis=1)
    at_least = np.cumsum(chances[::-1])[::-1].copy()
    beyond = stride.max() * np.r_[np.cumsum(at_least[:0:-1])[::-1], 0]
    travel = np.zeros(shape[0])
    for chance in at_least[1:]:
        travel += chance * stride
        stride = step @ stride
    return Steps(np.ascontiguousarray(chances), at_least, beyond, travel)
