"""The forecast of exact curvature against its time, on other graphs than gave its constants."""

from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np

import dynorc
from benchmarks.batch import molecules
from benchmarks.harness import Row, main
from benchmarks.local import timed
from dynorc.curvature.forecast import quiet, slowness
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.exact import Exact
from dynorc.graph import as_network

_SCAN, _FEW = np.geomspace(0.3, 300, 10), np.array([0.5, 2, 8])


def shapes() -> Iterator[Row]:
    """Every edge, or on the largest graphs a sample, in processor time on one thread."""
    dynorc.edge_curvature(nx.lollipop_graph(4, 2), [1, 1000], jobs=1)  # compile
    dynorc.batch_curvature(molecules(1), 1)
    for name, graph, times, sample in _shapes():
        network = as_network(graph, directed=graph.is_directed())
        pairs = np.random.default_rng(0).permutation(network.edges)[:sample]
        forecast = slowness() * Exact().seconds(Request(network, pairs, times))
        work = partial(dynorc.edge_curvature, network, times, edges=network.named(pairs), jobs=1)
        with quiet():
            seconds = timed(work)[1]
        yield {
            "shape": name,
            "nodes": len(graph),
            "pairs": len(pairs),
            "times": len(times),
            "seconds": seconds,
            "forecast_over_time": forecast / seconds,
        }


def _shapes() -> Iterator[tuple[str, nx.Graph, np.ndarray, int | None]]:
    yield "molecules as one graph", nx.disjoint_union_all(molecules()), _FEW, None
    yield "path", nx.path_graph(10_000), _FEW, None
    yield "ladder, late", nx.ladder_graph(1500), np.geomspace(1, 3000, 20), 100
    yield "binary tree", nx.balanced_tree(2, 11), _SCAN, None
    yield "wheel", nx.wheel_graph(3000), _FEW, None
    yield "windmill", nx.windmill_graph(400, 6), _FEW, None
    yield "cubic lattice", nx.grid_graph((12, 12, 12)), _SCAN, 1000
    yield "triangular lattice", nx.triangular_lattice_graph(100, 200), _FEW, 400
    yield "small world", nx.watts_strogatz_graph(1000, 8, 0.2, seed=0), _FEW, None
    yield "scale-free", nx.powerlaw_cluster_graph(1200, 3, 0.3, seed=0), _SCAN, 1000
    yield "blocks", nx.planted_partition_graph(8, 60, 0.25, 0.01, seed=0), _SCAN, None
    yield "large and random", nx.gnm_random_graph(15_000, 45_000, seed=0), _FEW, 40
    yield "weighted geometric", _weighted(nx.random_geometric_graph(800, 0.07, seed=0)), _SCAN, None
    yield "weighted complete", _weighted(nx.complete_graph(160)), np.ones(1), None
    yield "directed", nx.gnm_random_graph(700, 3500, seed=0, directed=True), _FEW, None


def _weighted(graph: nx.Graph) -> nx.Graph:
    weights = np.random.default_rng(0).uniform(0.2, 1, graph.number_of_edges())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


if __name__ == "__main__":
    main(shapes)
