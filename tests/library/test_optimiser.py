import itertools
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.stats import entropy

from dynorc.communities.compare import vi_matrix
from dynorc.communities.leiden import Adjacency, optimise


def run(n_nodes, edges, weights, runs):
    adjacency = Adjacency.of(n_nodes, np.array(edges, np.int32))
    return optimise(adjacency, np.array(weights, np.int64), np.arange(runs, dtype=np.uint64))


def weight_inside(partitions, edges, weights):
    tails, heads = np.transpose(edges)
    return (partitions[:, tails] == partitions[:, heads]) @ weights


def every_partition(n_nodes):
    partitions = [[0]]
    for _ in range(n_nodes - 1):
        partitions = [[*start, label] for start in partitions for label in range(max(start) + 2)]
    return np.array(partitions)


def test_the_best_run_is_nearly_always_the_optimum_on_tiny_graphs():
    partitions, rng = every_partition(8), np.random.default_rng(0)
    pairs = np.array(list(itertools.combinations(range(8), 2)))
    shortfalls = []
    for _ in range(200):
        edges = rng.permutation(pairs)[: rng.integers(6, 29)]
        weights = rng.integers(-100, 100, len(edges)) + rng.integers(-30, 60)
        labels, inside = run(8, edges, weights, 30)
        assert np.array_equal(inside, weight_inside(labels, edges, weights))
        optimum = weight_inside(partitions, edges, weights).max()
        shortfalls.append((optimum - inside.max()) / max(optimum, 1))
    assert np.count_nonzero(shortfalls) <= 6  # igraph misses 4 of these 200
    assert min(shortfalls) == 0


def test_a_negative_edge_splits_a_positive_component():
    labels, inside = run(3, [(0, 1), (1, 2), (0, 2)], [3, 2, -10], 5)
    assert labels.tolist() == [[0, 0, 1]] * 5
    assert inside.tolist() == [3] * 5


def test_communities_are_connected_and_seldom_hold_a_node_that_they_repel():
    edges = np.array(nx.gnm_random_graph(300, 900, seed=1).edges)
    weights = np.random.default_rng(1).integers(-100, 160, len(edges))
    for labels in run(300, edges, weights, 10)[0]:
        inside = labels[edges[:, 0]] == labels[edges[:, 1]]
        assert np.sum(np.bincount(edges.ravel(), np.repeat(weights * inside, 2)) < 0) <= 1
        assert nx.number_connected_components(
            nx.compose(nx.empty_graph(300), nx.Graph(edges[inside & (weights > 0)].tolist()))
        ) == len(set(labels))


@pytest.mark.parametrize("frustrated", [False, True])
def test_runs_together_give_what_each_seed_gives_alone(frustrated):
    """With no negative edge inside a positive component, only the first of them is made."""
    edges = np.array(nx.gnm_random_graph(200, 500, seed=2).edges, np.int32)
    rng, adjacency = np.random.default_rng(2), Adjacency.of(200, edges)
    groups = rng.integers(3, size=200)[edges]
    negative = rng.random(500) < 0.5 if frustrated else groups[:, 0] != groups[:, 1]
    weights = rng.integers(0, 9, 500) * np.where(negative, -1, 1)

    labels, inside = run(200, edges, weights, 20)

    alone = [optimise(adjacency, weights, np.array([seed], np.uint64)) for seed in range(20)]
    assert np.array_equal(labels, [found[0] for found, _ in alone])
    assert np.array_equal(inside, weight_inside(labels, edges, weights))
    assert (len(np.unique(labels, axis=0)) > 1) == frustrated


def test_without_positive_edges_every_node_is_alone():
    labels, _ = run(4, [(0, 1), (1, 2)], [0, -1], 2)
    assert labels.tolist() == [[0, 1, 2, 3]] * 2


@pytest.mark.parametrize("column", [2, 6, 8, 10])
def test_quality_matches_igraph_on_the_power_grid(shared, column):
    igraph = pytest.importorskip("igraph")
    table = pd.read_csv(shared / "reference" / "power_grid_curvature.csv")
    names, edges = np.unique(table[["source", "target"]], return_inverse=True)
    edges, kappa = edges.reshape(-1, 2), table.iloc[:, column].to_numpy()
    random.seed(0)
    graph = igraph.Graph(edges.tolist())
    theirs = [graph.community_leiden("CPM", kappa, resolution=0).membership for _ in range(10)]
    ours, _ = run(len(names), edges, np.rint(kappa * 1e9), 10)
    expected = weight_inside(np.array(theirs), edges, kappa).mean()
    assert weight_inside(ours, edges, kappa).mean() >= 0.999 * expected
    assert len(np.unique(ours, axis=0)) > 1


def test_variation_of_information_follows_its_definition():
    partitions = np.random.default_rng(2).integers(0, [[2], [3], [9], [40]], (4, 60), np.int32)
    matrix = vi_matrix(partitions)
    for (i, first), (j, second) in itertools.product(enumerate(partitions), repeat=2):
        joint = entropy(np.bincount(first * 60 + second))
        expected = (2 * joint - entropy(np.bincount(first)) - entropy(np.bincount(second))) / joint
        assert matrix[i, j] == pytest.approx(expected, abs=1e-12)


def test_variation_of_information_at_its_ends():
    distances = vi_matrix(np.array([[1, 0, 1], [0, 2, 0], [0, 0, 0], [0, 1, 2]], np.int32))
    assert (distances[0, 1], distances[2, 3]) == (0, 1)
