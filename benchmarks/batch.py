"""`batch_curvature` on generated collections, beside loops over POT and GraphRicciCurvature."""

import time
from collections.abc import Iterator
from functools import partial

import networkx as nx
import numpy as np
from scipy.linalg import expm
from scipy.sparse import csgraph

import dynorc
from benchmarks.harness import Row, main
from benchmarks.local import timed
from benchmarks.transport_baselines import pot_on_difference
from dynorc.parallel import one_blas_thread

TIMES = [0.5, 2, 8]
_SAMPLED_EDGES = 100  # of one graph, by POT


def collections() -> Iterator[Row]:
    """Every graph at three times. The others solve a sample of the graphs, scaled up by edges."""
    for name, graphs, stride in (
        ("molecules", molecules(), 40),
        ("connectomes", connectomes(), 16),
    ):
        sample = graphs[::stride]
        scale = sum(map(nx.number_of_edges, graphs)) / sum(map(nx.number_of_edges, sample))
        dynorc.batch_curvature(graphs[:1], TIMES)  # compile
        walls = [time.perf_counter()]
        for jobs in (2, 1):
            batch, seconds = timed(partial(dynorc.batch_curvature, graphs, TIMES, jobs=jobs))
            walls.append(time.perf_counter())
        pot, difference = np.transpose([*map(_by_pot, sample, list(batch)[::stride])])
        yield {
            "collection": name,
            "graphs": len(graphs),
            "seconds": seconds,
            "two_threads": (walls[2] - walls[1]) / (walls[1] - walls[0]),
            "over_loop": scale * _loop_seconds(sample) / seconds,
            "over_pot": scale * pot.sum() / seconds,
            "over_graph_ricci_curvature": scale * sum(map(_peer_seconds, sample)) / seconds,
            "largest_bound": max(each.error.max() for each in batch),
            "difference_from_pot": difference.max(),
        }


def molecules(count: int = 4000) -> list[nx.Graph]:
    """Chains of 10 to 50 nodes with short branches, and about one ring for every ten nodes."""
    rng, graphs = np.random.default_rng(0), []
    for size in rng.integers(10, 51, count).tolist():
        graph = nx.Graph((max(k - int(rng.choice([1, 1, 2, 3])), 0), k) for k in range(1, size))
        graph.add_edges_from((k - 5, k) for k in range(5, size) if rng.random() < 0.1)
        graphs.append(graph)
    return graphs


def connectomes(count: int = 16) -> list[nx.Graph]:
    """332 points in a cube, with 4% of the pairs linked, the nearest, and log-normal weights."""
    rng = np.random.default_rng(0)
    graphs = [nx.random_geometric_graph(332, 0.233, 3, seed=seed) for seed in range(count)]
    for graph in graphs:
        nx.set_edge_attributes(graph, {edge: rng.lognormal() for edge in graph.edges}, "weight")
    return [graph.subgraph(max(nx.connected_components(graph), key=len)).copy() for graph in graphs]


def _loop_seconds(graphs: list[nx.Graph]) -> float:
    dynorc.edge_curvature(graphs[0], TIMES, edges=list(graphs[0].edges)[:1])  # compile
    return timed(lambda: [dynorc.edge_curvature(graph, TIMES, jobs=1) for graph in graphs])[1]


def _by_pot(graph: nx.Graph, ours: dynorc.Curvature) -> tuple[float, float]:
    """The seconds, and the largest difference from our values. Measures and distances are free."""
    weights = nx.to_numpy_array(graph)
    distance = csgraph.dijkstra(np.divide(1, weights, out=0 * weights, where=weights > 0))
    step = weights / weights.sum(axis=1, keepdims=True)
    measures = [expm(time * (step - np.eye(len(step)))) for time in TIMES]
    sample = slice(None, None, 1 + len(ours.pairs) // _SAMPLED_EDGES)
    pairs, start = ours.pairs[sample], time.process_time()
    costs = np.array(
        [[pot_on_difference(p[i], p[j], distance) for i, j in pairs] for p in measures]
    )
    seconds = (time.process_time() - start) * len(ours.pairs) / len(pairs)
    return seconds, np.abs(1 - costs / distance[*pairs.T] - ours.kappa[:, sample]).max()


def _peer_seconds(graph: nx.Graph) -> float:
    """One value for each edge, between one-step walks: far less than we compute."""
    from GraphRicciCurvature.OllivierRicci import OllivierRicci

    peer = OllivierRicci(nx.Graph(graph.edges), method="OTD", proc=1)
    return timed(peer.compute_ricci_curvature)[1]


if __name__ == "__main__":
    with one_blas_thread():
        main(collections)
