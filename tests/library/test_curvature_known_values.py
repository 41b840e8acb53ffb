"""Closed forms, the authors' stored results, and cases that are hard on the arithmetic."""

from fractions import Fraction
from math import factorial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from dynorc import edge_curvature, lazy_walk_curvature, lin_lu_yau_curvature
from dynorc.diffusion.gap import spectral_gap
from dynorc.graph import as_network

TIMES = np.array([0, 1e-9, 0.1, 1, 7, 1e3, 1e6, 1e308])


def weighted(graph, draw):
    nx.set_edge_attributes(graph, {edge: draw() for edge in graph.edges}, "weight")
    return graph


@pytest.mark.parametrize(
    ("graph", "rate"),
    [(nx.path_graph(2), 2), (nx.complete_graph(70), 70 / 69), (nx.hypercube_graph(6), 2 / 6)],
)
def test_symmetric_graphs_relax_at_one_rate(graph, rate):
    result = edge_curvature(graph, TIMES, edges=list(graph.edges)[:9])
    truth = -np.expm1(-rate * np.minimum(TIMES, 1e9))[:, None]
    assert np.all(np.abs(result.kappa - truth) <= result.error)
    assert result.error.max() <= 1e-7
    assert result.spectral_gap == pytest.approx(rate)


@pytest.mark.parametrize("method", ["exact", "trimmed"])
def test_star_with_a_large_hub(method):
    leaves, times = 10_000, np.array([0.3, 2, 1e6])
    result = edge_curvature(nx.star_graph(leaves), times, edges=[(0, 5)], method=method)
    # The two modes of p_leaf - p_hub, at rates 1 and 2, add up on every edge.
    cost = 2 * (1 - 1 / leaves) * np.exp(-times) - (1 - 2 / leaves) * np.exp(-2 * times)
    assert np.all(np.abs(result.kappa[:, 0] - (1 - cost)) <= result.error[:, 0])


def test_lin_lu_yau_closed_forms():
    assert lin_lu_yau_curvature(nx.complete_graph(9))[0, 1] == pytest.approx(9 / 8)
    assert lin_lu_yau_curvature(nx.cycle_graph(5))[0, 1] == pytest.approx(1 / 2)
    assert lin_lu_yau_curvature(nx.cycle_graph(6))[0, 1] == pytest.approx(0, abs=1e-12)
    assert lin_lu_yau_curvature(nx.balanced_tree(2, 3))[1, 3] == pytest.approx(-2 / 3)


@pytest.mark.parametrize("size", [30, 700, 6000])
def test_gap_of_a_ring(size):
    gap = spectral_gap(as_network(nx.cycle_graph(size)))
    assert gap == pytest.approx(2 * np.sin(np.pi / size) ** 2, rel=1e-9)


@pytest.mark.parametrize(("name", "tolerance"), [("four_blocks", 1e-4), ("power_grid", 1e-5)])
def test_the_authors_stored_curvatures(shared, name, tolerance):
    stored = pd.read_csv(shared / "reference" / f"{name}_curvature.csv")
    result = edge_curvature(
        stored[["source", "target"]], stored.columns[2:].astype(float), time_unit="gap"
    )
    assert np.abs(result.kappa - stored.iloc[:, 2:].to_numpy().T).max() <= tolerance
    assert result.error.max() <= 1e-7


@pytest.mark.parametrize(
    "options", [{}, {"method": "trimmed"}, {"method": "sinkhorn", "regularization": 2}]
)
def test_threads_do_not_change_a_digit(options):
    graph = nx.connected_watts_strogatz_graph(90, 4, 0.1, seed=0)
    one, two = (edge_curvature(graph, [0.2, 3, 900], jobs=jobs, **options) for jobs in (1, 2))
    assert np.array_equal(one.kappa, two.kappa)
    assert np.array_equal(one.error, two.error)


def test_every_kind_of_input_agrees():
    graph = nx.les_miserables_graph()
    expected = edge_curvature(graph, [2, 0.5])
    assert expected.times.tolist() == [2, 0.5]
    frame = nx.to_pandas_edgelist(graph).rename(columns=str.title)
    assert edge_curvature(frame, [2, 0.5]).kappa == pytest.approx(expected.kappa, abs=1e-7)
    matrix = sparse.csr_matrix(nx.to_scipy_sparse_array(graph))
    pairs = [tuple(map(list(graph).index, edge)) for edge in expected.edges]
    assert np.array_equal(edge_curvature(matrix, [2, 0.5], edges=pairs).kappa, expected.kappa)


def test_components_are_independent_and_the_largest_sets_the_gap():
    ring = nx.relabel_nodes(nx.cycle_graph(9), lambda k: ("ring", k))
    graph = nx.union(nx.Graph([(frozenset([1]), 2.5)]), ring)
    graph.add_node("alone")
    result = edge_curvature(graph, [0.3], time_unit="gap")
    alone = edge_curvature(ring, [0.3], time_unit="gap")
    assert result.spectral_gap == pytest.approx(alone.spectral_gap)
    assert result.kappa[0, 0] == pytest.approx(1 - np.exp(-0.6 / alone.spectral_gap))
    assert result.kappa[0, 1:] == pytest.approx(alone.kappa[0])


def test_automatic_times_span_the_whole_range():
    result = edge_curvature(nx.barbell_graph(6, 4))
    assert np.abs(result.kappa[0]).max() < 0.03
    assert result.kappa[-1].min() > 0.999


def test_the_unit_of_a_similarity_changes_nothing():
    graph = nx.karate_club_graph()
    expected = edge_curvature(graph, [1]).kappa
    for factor in (1e-250, 1e250):
        scaled = factor * nx.to_scipy_sparse_array(graph).astype(float)
        assert edge_curvature(scaled, [1], edges=graph.edges).kappa == pytest.approx(expected)


def test_bound_holds_against_exact_fractions_when_weights_span_twenty_orders():

    random = np.random.default_rng(0)
    tree = weighted(nx.random_labeled_tree(8, seed=3), lambda: 10.0 ** random.integers(-10, 10))
    adjacency = np.vectorize(Fraction)(nx.to_numpy_array(tree, range(8)))
    generator = adjacency / adjacency.sum(axis=1)[:, None] - np.eye(8, dtype=int)
    power, kernel = np.eye(8, dtype=int).astype(object), 0
    for order in range(45):
        kernel, power = kernel + power * Fraction(1, factorial(order)), power @ generator

    result = edge_curvature(tree, [1])
    for (i, j), kappa, error in zip(result.edges, result.kappa[0], result.error[0], strict=True):
        cost = 0  # on a tree, the flow through each edge is the supply on one side of it
        for u, v in tree.edges:
            side = list(nx.node_connected_component(nx.restricted_view(tree, [], [(u, v)]), u))
            cost += abs((kernel[i] - kernel[j])[side].sum()) / adjacency[u, v]
        assert abs(kappa - float(1 - cost * adjacency[i, j])) <= error <= 1e-7


def test_classical_curvature_survives_a_far_outlier():
    points = np.r_[[[14, 14]], 2 * np.random.default_rng(0).normal(size=(15, 2))]
    graph = nx.complete_graph(len(points))
    for u, v, edge in graph.edges(data=True):
        edge["weight"] = np.exp(-np.sum((points[u] - points[v]) ** 2) / 2)
    slope = edge_curvature(graph, [1e-7]).kappa[0] / 1e-7
    assert list(lazy_walk_curvature(graph).values()) == pytest.approx(slope / 2, abs=1e-4)
