"""Curvature between short walks, at a cost per pair that does not grow with the graph."""

import threading
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from dynorc.curvature.components import component_labels
from dynorc.curvature.methods.contract import Request
from dynorc.graph import Floats, Network
from dynorc.parallel import new_flag, run_tasks
from dynorc.transport.ball import Ball, StepCount, WalkGraph, solve_in_balls

_PAIRS_PER_TASK = 128


def local_curvature(
    request: Request, walks: Sequence[Floats], tolerance: float, push_attempts: int
) -> tuple[Floats, Floats]:
    """Each of `walks` is a distribution of the number of steps, and gives a row of the result.

    Each must be log-concave, so that a walk under way has no more steps left than a new one.
    """
    network, pairs = request.network, request.pairs
    component_labels(network, pairs)
    graph = _walk_graph(network)
    kappa, error = np.empty((2, len(walks), len(pairs)))
    stop, scratch = new_flag(), threading.local()

    def work(task: tuple[int, StepCount, slice]) -> None:
        row, steps, span = task
        if not hasattr(scratch, "ball"):
            scratch.ball = Ball.empty(len(network.nodes))
        ratios, error[row, span] = solve_in_balls(
            graph, steps, scratch.ball, pairs[span], tolerance, push_attempts, stop
        )
        kappa[row, span] = 1 - ratios

    spans = [slice(k, k + _PAIRS_PER_TASK) for k in range(0, len(pairs), _PAIRS_PER_TASK)]
    all_steps = [_step_count(graph, pmf) for pmf in walks]
    tasks = [(row, steps, span) for span in spans for row, steps in enumerate(all_steps)]
    work((0, all_steps[0], slice(0)))  # compile here, where Ctrl-C is heard
    run_tasks(
        work, tasks, request.threads, progress="curvature" if request.progress else None, stop=stop
    )
    return kappa, error


def _walk_graph(network: Network) -> WalkGraph:
    numbered = network.matrix(np.arange(1.0, len(network.edges) + 1))
    edge = numbered.data.astype(np.intp) - 1
    tails = np.repeat(np.arange(len(network.nodes)), np.diff(numbered.indptr))
    similarity = network.similarity[edge] / network.similarity.max()
    degree = np.bincount(tails, similarity)[tails]
    length = network.length[edge] / network.length.min()
    return WalkGraph(
        numbered.indptr.astype(np.uint32),
        numbered.indices.astype(np.uint32),
        length,
        np.divide(similarity, degree, out=np.zeros_like(degree), where=degree > 0),
        bool(np.all(length == 1)),
    )


def _step_count(graph: WalkGraph, pmf: Floats) -> StepCount:
    shape = (len(graph.first) - 1,) * 2
    step = sparse.csr_array((graph.probability, graph.neighbour, graph.first), shape)
    weighted = sparse.csr_array(
        (graph.probability * graph.length, graph.neighbour, graph.first), shape
    )
    step_length = weighted.sum(axis=1)
    survival = np.cumsum(pmf[::-1])[::-1].copy()
    tail_length = step_length.max() * np.r_[np.cumsum(survival[:0:-1])[::-1], 0]
    mean_length = np.zeros(shape[0])
    for probability in survival[1:]:
        mean_length += probability * step_length
        step_length = step @ step_length
    return StepCount(np.ascontiguousarray(pmf), survival, tail_length, mean_length)
