"""The network simplex and its warm starts, against POT and against each other."""

import networkx as nx
import numpy as np
import ot
import pytest
from scipy.linalg import expm
from scipy.sparse import csgraph

from dynorc import edge_curvature
from dynorc.curvature.components import split
from dynorc.graph import Weighting, as_network
from dynorc.parallel import new_flag
from dynorc.transport import simplex, warm_start


def weighted(graph, low=0.01):
    weights = np.random.default_rng(0).uniform(low, 1, graph.number_of_edges())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def by_pot(graph, times, pairs):
    similarity = nx.to_numpy_array(graph)
    distance = csgraph.dijkstra(np.divide(1, similarity, where=similarity > 0, out=0 * similarity))
    generator = similarity / similarity.sum(axis=1, keepdims=True) - np.eye(len(graph))
    kernels = [expm(time * generator) for time in times]
    return [[1 - ot.emd2(p[i], p[j], distance) / distance[i, j] for i, j in pairs] for p in kernels]


@pytest.mark.parametrize("graph", [nx.hypercube_graph(5), nx.grid_2d_graph(6, 6)])
def test_blands_rule_alone_reaches_the_optimum(graph, monkeypatch):
    monkeypatch.setattr(simplex, "_BLANDS_AFTER", 0)
    network = as_network(graph)
    (component,) = split(network, network.edges)
    supplies = np.random.default_rng(0).integers(-2, 3, (3, 1, len(graph))) / 64  # many exact ties
    supplies[..., 1] -= supplies.sum(axis=2)
    solver = warm_start.PairSolver(component.unfolded, np.zeros(3), 1)
    ratios, errors, (apart,) = solver([[0, 1]], supplies, np.full(3, 1e-12), new_flag())
    distance = csgraph.dijkstra(component.lengths)
    expected = [ot.emd2(b.clip(0), (-b).clip(0), distance) for b in supplies[:, 0]]
    assert ratios[:, 0] * apart == pytest.approx(expected, abs=1e-12)
    assert errors.max() < 1e-12


@pytest.mark.parametrize(
    "graph",
    [
        nx.barabasi_albert_graph(150, 4, seed=0),  # hubs, and many ties
        weighted(nx.connected_watts_strogatz_graph(120, 4, 0.1, seed=0)),  # no ties
        weighted(nx.complete_graph(60), low=0.3),  # dense enough for the search to be cut short
    ],
    ids=["hubs", "weighted", "dense"],
)
def test_borrowed_trees_give_pots_values_on_any_number_of_threads(graph):
    times = [0.5, 4, 12, 60]
    one, three = (edge_curvature(graph, times, jobs=jobs) for jobs in (1, 3))
    assert np.array_equal(one.kappa, three.kappa)
    assert one.error.max() <= 1e-7
    sample = slice(None, None, len(one.edges) // 12)
    miss = np.abs(one.kappa[:, sample] - by_pot(graph, times, one.edges[sample]))
    assert np.all(miss <= one.error[:, sample] + 1e-11)


def test_exactly_the_edges_that_a_path_beats_are_dropped():
    graph = weighted(nx.gnp_random_graph(80, 0.2, seed=0))
    network = as_network(graph, Weighting(weight_as="distance"))
    (component,) = split(network, network.edges)
    full = network.matrix(network.length)[component.nodes][:, component.nodes].toarray()
    kept = component.lengths.toarray() > 0
    assert np.array_equal(kept, (full > 0) & (full <= csgraph.floyd_warshall(full)))
    assert kept.sum() < np.count_nonzero(full) / 2


def test_a_complete_graph_at_few_times_gives_pots_values():
    graph, times = weighted(nx.complete_graph(70), low=0.45), [0, 1, 1e4]
    result = edge_curvature(graph, times, edges=list(graph.edges)[::30])
    assert result.error.max() <= 1e-7
    assert np.all(np.abs(result.kappa - by_pot(graph, times, result.edges)) <= result.error + 1e-11)
