"""The library's Leiden optimiser beside igraph's, on the power grid with kappa0 = 0."""

import random
import time
from collections.abc import Iterator

import igraph
import numpy as np

from benchmarks.harness import Row, main
from benchmarks.power_grid import power_grid
from dynorc.communities.leiden import Adjacency, optimise
from dynorc.communities.thresholds import rounded
from dynorc.curvature.dynamical import edge_curvature

GAP_TIMES = [1e-4, 1e-3, 1e-2, 1e-1]
RUNS = 50


def grid() -> Iterator[Row]:
    """Processor time and geometric modularity, as means over the runs."""
    curvature = edge_curvature(power_grid(), GAP_TIMES, time_unit="gap")
    edges, n_nodes = curvature.pairs, len(curvature.nodes)
    adjacency, graph = Adjacency.of(n_nodes, edges), igraph.Graph(n_nodes, edges.tolist())
    seeds = np.arange(RUNS, dtype=np.uint64)
    optimise(adjacency, np.ones(len(edges), np.int64), seeds[:1])  # compilation is not timed
    random.seed(0)
    for gap_time, kappa in zip(GAP_TIMES, curvature.kappa, strict=True):
        whole, weights = rounded(kappa), kappa.tolist()
        began = time.process_time()
        ours, _ = optimise(adjacency, whole, seeds)
        between = time.process_time()
        # The method below igraph's wrapper, which would also compute a modularity.
        theirs = [
            igraph.GraphBase.community_leiden(graph, weights, resolution=0, n_iterations=2)[0]
            for _ in seeds
        ]
        seconds = np.diff([began, between, time.process_time()]) / RUNS
        own, other = (
            np.mean([kappa @ np.equal(*np.array(labels)[edges].T) for labels in found])
            / np.abs(kappa).sum()
            for found in (ours, theirs)
        )
        yield {
            "gap_time": gap_time,
            "seconds": seconds[0],
            "ratio": seconds[1] / seconds[0],
            "quality": own,
            "igraph_quality": other,
        }


if __name__ == "__main__":
    main(grid)
