"""Exact curvature beside POT and LEMON, in processor time on one thread."""

import time
from collections.abc import Callable, Iterator
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph

from benchmarks.harness import Row, main
from benchmarks.large_graphs import real_files
from benchmarks.transport_baselines import WarmLemon, dense_pot, pot_on_difference
from dynorc import diffusion_measures, edge_curvature
from dynorc.diffusion.gap import spectral_gap
from dynorc.graph import Floats, Network, as_network
from dynorc.parallel import one_blas_thread
from scripts.common.graphs.generators import block_model, largest_component, shuffled, two_blocks

_FOUR_BLOCKS = [
    [0.7, 0.1, 0.02, 0.02],
    [0.1, 0.8, 0.02, 0.02],
    [0.02, 0.02, 0.9, 0.1],
    [0.02, 0.02, 0.1, 0.6],
]


def everyday() -> Iterator[Row]:
    """Every edge of four real networks, at ten times from raw 0.3 to 6 / gap, as in a scan."""
    for name in ("school", "cora", "polblogs", "news_2"):
        network = as_network(pd.read_csv(real_files(name).edges))
        case = _Case(network, np.geomspace(0.3, 6 / spectral_gap(network), 10))
        yield {"graph": name, **case.beside_pot(edges=20, stride=10)}


def paper() -> Iterator[Row]:
    """Every edge of four graphs like the paper's, at its many close times."""
    for name, graph, grid, stride in _paper_graphs():
        network = as_network(graph)
        case = _Case(network, np.geomspace(*grid) / spectral_gap(network))
        lemon, miss = case.ratio(WarmLemon(network.matrix(network.similarity)), edges=10)
        row = {"graph": name, **case.beside_pot(edges=10, stride=stride)}
        yield row | {"over_warm_lemon": lemon, "difference_from_lemon": miss}


def complete() -> Iterator[Row]:
    """The hardest case: 200 nodes, all linked, with random weights, at one time."""
    weights = np.triu(np.random.default_rng(0).uniform(0.01, 1, (200, 200)), 1)
    network = as_network(sparse.csr_array(weights + weights.T))
    yield _Case(network, np.ones(1)).beside_pot(edges=200, stride=1)


class _Case:
    """Our values on every edge of a connected graph, and the time that they took."""

    def __init__(self, network: Network, times: Floats) -> None:
        edge_curvature(nx.lollipop_graph(4, 2), [1, 1000], jobs=1)  # compile
        start = time.process_time()
        self.ours = edge_curvature(network, times, jobs=1)
        self.seconds = time.process_time() - start
        self.distance = csgraph.dijkstra(network.matrix(network.length))

    def beside_pot(self, edges: int, stride: int) -> Row:
        dense, difference = (
            self.ratio(partial(solve, distance=self.distance), edges, stride)[0]
            for solve in (dense_pot, pot_on_difference)
        )
        return {
            "edges": len(self.ours.pairs),
            "times": len(self.ours.times),
            "seconds": self.seconds,
            "over_dense_pot": dense,
            "over_pot_on_difference": difference,
            "largest_bound": self.ours.error.max(),
        }

    def ratio(
        self, solve: Callable[[Floats, Floats], float], edges: int, stride: int = 1
    ) -> tuple[float, float]:
        """Another solver's time per value over ours, and its largest difference from our values.

        It solves a sample of edges. Each takes every `stride`-th time, from an offset of its own.
        """
        ours, spent, misses = self.ours, [], []
        columns = np.random.default_rng(0).choice(len(ours.pairs), edges, replace=False)
        for offset, column in enumerate(columns):
            measures = diffusion_measures(ours.network, ours.times, nodes=ours.edges[column])
            for row in range(offset % stride, len(ours.times), stride):
                start = time.process_time()
                cost = solve(*measures[row])
                spent.append(time.process_time() - start)
                kappa = 1 - cost / self.distance[*ours.pairs[column]]
                misses.append(abs(kappa - ours.kappa[row, column]))
        return float(np.mean(spent)) * ours.kappa.size / self.seconds, max(misses)


def _paper_graphs() -> Iterator[tuple[str, nx.Graph, tuple[float, float, int], int]]:
    """Each with its grid of times in gap units, and the stride of POT's sample of them."""
    yield "power grid", pd.read_csv(real_files("power_grid").edges), (1e-5, 10, 100), 10
    for name, planted, times, stride in (
        ("sparse two blocks", two_blocks(1000, 3, 0.1, 0), (0.01, 3, 30), 5),
        ("dense two blocks", two_blocks(500, 20, 0.1, 0), (0.3, 1, 21), 2),
        ("four blocks", block_model([30, 40, 35, 50], _FOUR_BLOCKS, 0), (1e-3, 10, 50), 1),
    ):
        yield name, shuffled(largest_component(planted), 0).to_networkx(), times, stride


if __name__ == "__main__":
    with one_blas_thread():
        main(everyday, paper, complete)
