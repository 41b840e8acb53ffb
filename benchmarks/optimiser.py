"""Time the signed Leiden optimiser against igraph's on the power grid, and time Ctrl-C.

python -m benchmarks.optimiser path/to/UCTE_edges.txt
"""

import argparse
import random
import signal
import threading
import time
from pathlib import Path

import igraph
import numpy as np

from dynorc.communities.optimiser import Adjacency, optimise
from dynorc.communities.scan import scan_communities
from dynorc.communities.thresholds import Cut
from dynorc.curvature.dynamical import edge_curvature
from dynorc.curvature.result import Curvature
from scripts.data.power_grid import read_power_grid

GAP_TIMES = [1e-4, 1e-3, 1e-2, 1e-1]


def compare(curvature: Curvature, runs: int) -> None:
    edges, n_nodes = curvature.network.edges, len(curvature.nodes)
    adjacency, graph = Adjacency.of(n_nodes, edges), igraph.Graph(n_nodes, edges.tolist())
    seeds = np.arange(runs, dtype=np.uint64)
    optimise(adjacency, np.ones(len(edges), np.int64), seeds[:1])  # compilation is not timed
    random.seed(0)
    print("    time  ms: ours  igraph  ratio   quality: ours   igraph")
    for moment, kappa in zip(curvature.times, curvature.kappa, strict=True):
        cut, weights = Cut.at(moment, "zero", kappa, 0), kappa.tolist()
        began = time.process_time()
        ours, _ = optimise(adjacency, cut.weights, seeds)
        between = time.process_time()
        # The method below igraph's wrapper, which would also compute a modularity.
        theirs = [
            igraph.GraphBase.community_leiden(graph, weights, resolution=0, n_iterations=2)[0]
            for _ in seeds
        ]
        fast, slow = np.diff([began, between, time.process_time()]) * 1000 / runs
        own, other = (
            np.mean([cut.quality(np.array(labels), edges) for labels in found])
            for found in (ours, theirs)
        )
        print(f"{moment:8g}{fast:10.2f}{slow:8.2f}{slow / fast:7.1f}{own:16.5f}{other:9.5f}")


def seconds_to_stop(curvature: Curvature) -> float:
    """From Ctrl-C until a long scan has returned, by the clock."""
    pressed = []

    def press() -> None:
        pressed.append(time.perf_counter())
        signal.raise_signal(signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    threading.Timer(2, press).start()
    try:
        scan_communities(curvature, kappa0=0, runs=20_000)
    except KeyboardInterrupt:
        return time.perf_counter() - pressed[0]
    raise RuntimeError("the scan ended before Ctrl-C")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("edges", type=Path)
    parser.add_argument("--runs", type=int, default=50)
    arguments = parser.parse_args()
    curvature = edge_curvature(read_power_grid(arguments.edges), GAP_TIMES, time_unit="gap")
    compare(curvature, arguments.runs)
    print(f"Ctrl-C stopped a scan in {seconds_to_stop(curvature):.2f} s")


if __name__ == "__main__":
    main()
