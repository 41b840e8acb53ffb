"""The rough spectral gap, and the order that does not depend on the input's."""

import gc
import weakref

import networkx as nx
import numpy as np
import pytest

from dynorc.diffusion import gap
from dynorc.graph import as_network
from dynorc.graph.network import once_per_network
from dynorc.graph.order import sort_network

GRAPHS = {
    "one edge": nx.path_graph(2),
    "grid": nx.grid_2d_graph(25, 20),
    "barbell": nx.barbell_graph(30, 3),
    "expander": nx.random_regular_graph(5, 600, seed=0),
    "ring": nx.cycle_graph(900),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_the_rough_gap_is_within_a_factor_of_two_from_above(name):
    network = as_network(GRAPHS[name])
    assert 1 - 1e-9 < gap.rough_gap(network) / gap.spectral_gap(network) < 2


def test_the_rough_gap_is_that_of_the_slowest_component():
    pieces = as_network(nx.disjoint_union(nx.complete_graph(30), nx.cycle_graph(20)))
    assert gap.rough_gap(pieces) == pytest.approx(1 - np.cos(2 * np.pi / 20))


def test_a_fact_is_computed_once_and_goes_with_its_network():
    count = once_per_network(lambda network: np.bincount(network.components))
    network = as_network(nx.Graph([(0, 1), (2, 3), (3, 4)]))
    assert count(network) is count(network) and count(network).tolist() == [2, 3]
    answer = weakref.ref(count(network))
    del network
    gc.collect()
    assert answer() is None


@pytest.mark.parametrize("steps", [4000, 0], ids=["converges", "falls back"])
def test_the_gap_of_a_large_graph(monkeypatch, steps):
    monkeypatch.setattr(gap, "_LARGE_NODES", 0)
    monkeypatch.setattr(gap, "_MOST_LANCZOS_STEPS", steps)
    torus = as_network(nx.grid_2d_graph(41, 40, periodic=True))
    assert gap.spectral_gap(torus) == pytest.approx((1 - np.cos(2 * np.pi / 41)) / 2, rel=1e-10)


def test_sorting_keeps_the_directions():
    given = as_network(nx.gnp_random_graph(20, 0.2, seed=0, directed=True), None, True)
    ordered = sort_network(given)
    rank, arcs = ordered.node_rank, ordered.network.arcs().toarray()
    np.testing.assert_array_equal(arcs[rank][:, rank], given.arcs().toarray())


def test_any_order_of_the_input_sorts_to_one_network():
    graph = nx.disjoint_union(nx.karate_club_graph(), nx.cycle_graph(6))
    nx.set_edge_attributes(graph, dict.fromkeys(list(graph.edges)[-6:], 1), "weight")
    turned = nx.Graph((v, u, data) for u, v, data in reversed(list(graph.edges(data=True))))
    given = as_network(turned)
    one, other = sort_network(as_network(graph)).network, sort_network(given)
    assert one.nodes == other.network.nodes
    np.testing.assert_array_equal(one.edges, other.network.edges)
    np.testing.assert_array_equal(one.weight[other.edge_rank], given.weight)
    np.testing.assert_array_equal(one.edges[other.edge_rank], np.sort(other.node_rank[given.edges]))
    assert sort_network(one).network is one
