"""Curvature between one-step walks on a small, dense graph, where any ball is most of the graph.

This is Hitchcock's transportation problem: flow goes straight from each source to each sink, at
the distance between them.
"""

import numpy as np
from scipy.sparse import csgraph

from dynorc.curvature.components import component_labels
from dynorc.diffusion.walk import ROUNDOFF, Walk
from dynorc.graph import Floats, Indices, Network
from dynorc.parallel import Flag, new_flag, run_tasks
from dynorc.transport.flow_graph import FlowGraph
from dynorc.transport.simplex import solve_once

_MOST_NODES = 3000
_LEAST_MEAN_DEGREE = 6
_PAIRS_PER_TASK = 64


def suits(network: Network, pairs: Indices) -> bool:
    """Whether all the distances are cheap beside the work that they save."""
    size = len(network.nodes)
    dense = 2 * len(network.edges) >= _LEAST_MEAN_DEGREE * size
    return dense and size <= min(_MOST_NODES, 4 * len(pairs))


def bipartite_curvature(
    network: Network, pairs: Indices, laziness: float, tolerance: float, jobs: int | None
) -> tuple[Floats, Floats]:
    component_labels(network, pairs)
    size = len(network.nodes)
    lengths = network.matrix(network.length / network.length.min())
    rows = np.array_split(np.arange(size), -(-size // _PAIRS_PER_TASK))
    distance = np.vstack([csgraph.dijkstra(lengths, indices=part) for part in rows])
    measures = (1 - laziness) * Walk.on(network.matrix(network.similarity)).step.toarray()
    measures[np.diag_indices(size)] += laziness
    stop = new_flag()

    def work(batch: Indices) -> list[Floats]:
        return [
            _ratio(measures[i] - measures[j], distance, distance[i, j], tolerance, stop)
            for i, j in batch
        ]

    tasks = np.split(pairs, range(_PAIRS_PER_TASK, len(pairs), _PAIRS_PER_TASK))
    ratios, errors = np.vstack(run_tasks(work, tasks, jobs, stop=stop)).T
    return 1 - ratios, errors + 4 * size * ROUNDOFF * (1 + ratios)


def _ratio(supply: Floats, distance: Floats, d_pair: float, tolerance: float, stop: Flag) -> Floats:
    (sources,), (sinks,) = np.nonzero(supply > 0), np.nonzero(supply < 0)
    if not len(sources) or not len(sinks):
        return np.zeros(2)
    costs = distance[sources[:, None], sinks]
    supplies = np.concatenate([supply[sources], supply[sinks]])
    # The root absorbs rounding in the supplies, so it must be a node that matters.
    root = int(np.argmax(np.abs(supplies)))
    cost, error, *_ = solve_once(
        FlowGraph.bipartite(costs), root, root, supplies, tolerance * d_pair / 2, stop
    )
    return np.array([cost, error]) / d_pair
