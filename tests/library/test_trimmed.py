"""Which way the local methods take, and what they expect it to cost."""

import networkx as nx
import numpy as np
import pytest

from dynorc import edge_curvature, lazy_walk_curvature
from dynorc.curvature.methods import bipartite, trimmed
from dynorc.curvature.methods.contract import Request
from dynorc.graph import Network


def ring(size):
    nodes = np.arange(size, dtype=np.int32)
    return Network(range(size), np.column_stack([nodes, np.roll(nodes, 1)]), *np.ones((3, size)))


def test_one_step_is_enough_early_and_the_exact_method_takes_over_later():
    graph = nx.gnp_random_graph(80, 0.2, seed=0)
    exact = edge_curvature(graph, [0.1, 1])
    result = edge_curvature(graph, [0.1, 1], method="trimmed", tolerance=0.01)
    assert np.all(np.abs(result.kappa - exact.kappa) <= result.error + exact.error)
    assert result.error[0] == pytest.approx(2 * (0.1 + np.expm1(-0.1)))  # two walks' later steps
    assert result.error[1].max() <= 1e-7


def test_a_hub_is_handed_over_without_the_rest():
    graph = nx.cycle_graph(600)
    graph.add_edges_from((0, node) for node in range(1, 300))
    pairs = [(0, 7), (450, 451)]
    result = edge_curvature(graph, [0.3, 1], edges=pairs, method="trimmed")
    exact = edge_curvature(graph, [0.3, 1], edges=pairs)
    assert np.all(np.abs(result.kappa - exact.kappa) <= result.error + exact.error)
    assert np.all((result.error <= 1e-7) == [True, False])


@pytest.mark.parametrize("graph", [nx.gnp_random_graph(60, 0.3, seed=0), nx.cycle_graph(1500)])
def test_the_ways_for_large_graphs_give_the_same_lazy_curvature(graph, monkeypatch):
    for edge, weight in zip(graph.edges, np.linspace(1, 1.2, len(graph.edges)), strict=True):
        graph.edges[edge]["weight"] = weight
    expected = lazy_walk_curvature(graph)
    monkeypatch.setattr(bipartite, "_SMALL_NODES", 0)
    assert lazy_walk_curvature(graph) == pytest.approx(expected, abs=2e-8)


def test_one_edge_of_a_huge_ring_needs_little_memory_on_many_threads():
    network = ring(10**6)
    request = Request(network, network.edges[:1], np.ones(1), threads=16)
    assert 1e8 < trimmed.Trimmed().memory(request) < 7e8
