"""The relaxed minimum spanning tree, against its definition worked out with networkx."""

from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from sklearn.datasets import load_wine
from sklearn.metrics import pairwise_distances
from sklearn.metrics.pairwise import rbf_kernel

from dynorc import DynorcError, DynorcWarning, edge_curvature, sparsify

pytestmark = pytest.mark.filterwarnings("ignore:kept ")
POINTS = np.random.default_rng(0).normal(size=(40, 12))
CORRELATIONS = pd.DataFrame(POINTS.T).add_prefix("gene ").corr()


@pytest.mark.parametrize("gamma", [0, 0.05, 0.3])
def test_the_definition_holds_and_names_and_weights_are_kept(gamma):
    distance = 1 - CORRELATIONS
    tree = nx.minimum_spanning_tree(nx.from_pandas_adjacency(distance.where(distance > 1e-9, 0)))
    nearest = distance.where(distance > 1e-9).min()
    expected = {}
    for u, v in combinations(CORRELATIONS, 2):
        longest = max(distance[a][b] for a, b in nx.utils.pairwise(nx.shortest_path(tree, u, v)))
        if distance[u][v] <= longest + gamma * (nearest[u] + nearest[v]) and distance[u][v] < 1:
            expected[u, v] = CORRELATIONS[u][v]
    assert nx.get_edge_attributes(sparsify(CORRELATIONS, gamma), "weight") == expected


@pytest.mark.parametrize("threshold", [-1, 0.3, CORRELATIONS.iloc[0].nlargest(4).min(), 2])
def test_a_threshold_keeps_the_spanning_tree_and_every_link_that_reaches_it(threshold):
    full = nx.from_pandas_adjacency(CORRELATIONS.clip(0) * (1 - np.eye(40)))
    expected = nx.maximum_spanning_tree(full)
    expected.add_edges_from(x for x in full.edges(data=True) if x[2]["weight"] >= threshold)
    graph = sparsify(CORRELATIONS, threshold=threshold)
    assert nx.to_dict_of_dicts(graph) == nx.to_dict_of_dicts(expected)
    assert graph.graph == {"threshold": threshold}


def test_beside_a_threshold_equal_links_give_one_tree():
    matrix = 0.2 + 0.8 * np.kron(np.eye(3), np.ones((4, 4)))
    graph = sparsify(matrix, threshold=0.5)
    assert nx.is_connected(graph) and graph.number_of_edges() == 3 * 6 + 2


def test_a_threshold_must_be_a_number_and_stand_alone():
    with pytest.raises(DynorcError, match="not both"):
        sparsify(CORRELATIONS, 0.1, threshold=0.5)
    with pytest.raises(DynorcError, match="threshold must be"):
        sparsify(CORRELATIONS, threshold=np.nan)


def test_the_default_gamma_is_reported_and_gives_the_same_graph_again():
    negative = int((CORRELATIONS < 0).sum().sum()) // 2
    with pytest.warns(
        DynorcWarning, match=f"of 780 pairs, with gamma .*dropped {negative} negative"
    ):
        graph = sparsify(CORRELATIONS)
    assert 2 * graph.number_of_edges() / 40 == pytest.approx(40**0.5, abs=0.2)
    assert list(sparsify(CORRELATIONS, graph.graph["gamma"]).edges) == list(graph.edges)


def test_rows_in_another_order_are_matched_by_name():
    assert nx.utils.graphs_equal(sparsify(CORRELATIONS[::-1]), sparsify(CORRELATIONS))


def test_a_kernel_that_underflows_gives_a_graph_with_exact_curvature():
    with pytest.warns(DynorcWarning, match="widened the kernel"):
        graph = sparsify(rbf_kernel(load_wine().data))
    assert edge_curvature(graph, [1, 10]).error.max() <= 1e-7


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "correlation"])
def test_distances_are_refused_and_the_advice_works(metric):
    distances = pairwise_distances(POINTS, metric=metric)
    with pytest.raises(DynorcError, match="looks like distances"):
        sparsify(distances)
    tree = sparsify(np.exp(-distances / distances.mean()), 0)
    assert set(tree.edges) == set(nx.minimum_spanning_tree(nx.Graph(distances)).edges)


def test_correlations_with_no_diagonal_are_not_taken_for_distances():
    strong = np.corrcoef(POINTS + 2 * POINTS[0]).clip(0.3)
    assert nx.utils.graphs_equal(sparsify(strong - np.eye(40)), sparsify(strong))


@pytest.mark.parametrize(
    ("matrix", "gamma", "cause"),
    [
        (POINTS, None, "square"),
        (POINTS[:12], None, "not symmetric"),
        (CORRELATIONS, -1, "gamma"),
        (CORRELATIONS.rename(index=str.upper), None, "different names"),
        (pd.DataFrame(POINTS).assign(flat=1).corr(), None, "'flat' is missing"),
        (np.eye(3) - 0.5, None, "no similarity is positive"),
    ],
)
def test_a_refusal_names_the_cause(matrix, gamma, cause):
    with pytest.raises(DynorcError, match=cause):
        sparsify(matrix, gamma)
