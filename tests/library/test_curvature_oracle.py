"""Every method against dense POT, on measures and distances that share no code with ours."""

import networkx as nx
import numpy as np
import ot
import pytest
from scipy.linalg import expm

from dynorc import (
    diffusion_measures,
    edge_curvature,
    lazy_walk_curvature,
    lin_lu_yau_curvature,
    transport_plan,
)

GRAPHS = {
    "tree": nx.random_labeled_tree(20, seed=1),
    "clique": nx.complete_graph(8),
    "hypercube": nx.hypercube_graph(4),
    "star": nx.star_graph(9),
    "lattice": nx.grid_2d_graph(4, 5),
    "lollipop": nx.lollipop_graph(5, 12),
    "barbell": nx.barbell_graph(4, 3),
    "sparse": nx.gnm_random_graph(36, 42, seed=2),
    "dense": nx.gnp_random_graph(14, 0.6, seed=3),
}
# arguments, then similarity and length from an edge's attributes
CONVENTIONS = {
    "unweighted": ({"weight": None}, lambda e: 1, lambda e: 1),
    "similarity": ({}, lambda e: e["weight"], lambda e: 1 / e["weight"]),
    "distance": ({"weight_as": "distance"}, lambda e: np.exp(-e["weight"]), lambda e: e["weight"]),
    "both": ({"length": "weight"}, lambda e: e["weight"], lambda e: e["weight"]),
    "separate": (
        {"weight": "rest", "length": "weight"},
        lambda e: e["rest"],
        lambda e: e["weight"],
    ),
}
TIMES = [0, 1e-6, 0.03, 0.5, 2, 20, 400, 3000, 1e6]
every_graph = pytest.mark.parametrize("name", GRAPHS)
every_convention = pytest.mark.parametrize("convention", CONVENTIONS)


class Oracle:
    def __init__(self, graph, convention="unweighted"):
        self.graph = graph = graph.copy()
        self.options, similarity, length = CONVENTIONS[convention]
        weights = np.random.default_rng(len(graph)).uniform(0.2, 4, graph.number_of_edges())
        self.index = {node: k for k, node in enumerate(graph)}
        adjacency = np.zeros((len(graph), len(graph)))
        for (u, v, edge), weight in zip(graph.edges(data=True), weights, strict=True):
            edge.update(weight=weight, rest=weights.max() - weight)
            edge["cost"] = length(edge)
            adjacency[self.index[u], self.index[v]] = similarity(edge)
        adjacency += adjacency.T
        adjacency += np.diag(adjacency.sum(axis=1) == 0)
        self.step = adjacency / adjacency.sum(axis=1, keepdims=True)
        self.distance = np.nan_to_num(nx.floyd_warshall_numpy(graph, weight="cost"), posinf=0)

    def measures(self, time):
        kernel = np.maximum(expm(time * (self.step - np.eye(len(self.step)))), 0)
        return kernel / kernel.sum(axis=1, keepdims=True)

    def kappa(self, measures, pairs, solve=ot.emd2):
        ends = [(self.index[u], self.index[v]) for u, v in pairs]
        costs = [solve(measures[i], measures[j], self.distance) for i, j in ends]
        return 1 - np.array(costs) / [self.distance[pair] for pair in ends]

    def miss(self, result):
        truth = [self.kappa(self.measures(time), result.edges) for time in result.times]
        return np.abs(result.kappa - truth)


@every_graph
@every_convention
def test_exact_matches_pot_within_its_bound(name, convention):
    oracle = Oracle(GRAPHS[name], convention)
    result = edge_curvature(oracle.graph, TIMES, **oracle.options)
    assert result.error.max() <= 1e-7
    assert np.all(oracle.miss(result) <= result.error + 1e-11)


@every_graph
@every_convention
@pytest.mark.parametrize("tolerance", [0.1, 1e-4])
def test_trimmed_is_within_its_bound_and_tolerance(name, convention, tolerance):
    oracle = Oracle(GRAPHS[name], convention)
    result = edge_curvature(
        oracle.graph, [0, 0.02, 0.4, 3, 50], method="trimmed", tolerance=tolerance, **oracle.options
    )
    assert result.error.max() <= tolerance
    assert np.all(oracle.miss(result) <= result.error + 1e-11)


@every_graph
@every_convention
def test_lazy_walk_matches_pot(name, convention):
    oracle = Oracle(GRAPHS[name], convention)
    for laziness in (0, 0.3, 1):
        kappa = lazy_walk_curvature(oracle.graph, laziness=laziness, **oracle.options)
        measures = laziness * np.eye(len(oracle.step)) + (1 - laziness) * oracle.step
        assert list(kappa.values()) == pytest.approx(oracle.kappa(measures, kappa), abs=1e-8)


@every_convention
def test_lin_lu_yau_is_the_limit_and_the_first_slope(convention):
    oracle = Oracle(GRAPHS["sparse"], convention)
    kappa = lin_lu_yau_curvature(oracle.graph, **oracle.options)
    measures = 0.999 * np.eye(len(oracle.step)) + 0.001 * oracle.step
    assert list(kappa.values()) == pytest.approx(1000 * oracle.kappa(measures, kappa), abs=1e-7)
    slope = edge_curvature(oracle.graph, 1e-7, **oracle.options).kappa[0] / 1e-7
    assert list(kappa.values()) == pytest.approx(slope, abs=1e-4)


@every_convention
@pytest.mark.parametrize("method", ["exact", "trimmed"])
def test_pairs_need_not_be_adjacent(convention, method):
    oracle = Oracle(GRAPHS["lollipop"], convention)
    pairs = [(0, 16), (16, 0), (7, 12), (12, 7), (1, 2), (9, 3), (0, 16)]
    result = edge_curvature(oracle.graph, [5, 0.1], edges=pairs, method=method, **oracle.options)
    assert result.edges == pairs
    assert np.all(oracle.miss(result) <= result.error + 1e-11)


@pytest.mark.parametrize("convention", ["unweighted", "similarity"])
def test_slow_modes_of_a_larger_graph(convention):
    ring = nx.convert_node_labels_to_integers(nx.grid_2d_graph(110, 3, periodic=(True, False)))
    oracle = Oracle(ring, convention)
    pairs = list(ring.edges)[::150]
    result = edge_curvature(oracle.graph, [100, 700, 1e4], edges=pairs, **oracle.options)
    assert result.error.max() <= 1e-7
    assert np.all(oracle.miss(result) <= result.error + 1e-10)


@every_convention
def test_measures_match_the_matrix_exponential(convention):
    oracle = Oracle(GRAPHS["sparse"], convention)
    times = TIMES[::-1]
    measures = diffusion_measures(oracle.graph, times, **oracle.options)
    assert np.abs(measures - [oracle.measures(time) for time in times]).max() < 1e-9
    assert measures.min() >= 0


@every_convention
@pytest.mark.parametrize("name", ["sparse", "hypercube", "tree"])
def test_plan_has_the_right_marginals_and_the_least_cost(name, convention):
    oracle = Oracle(GRAPHS[name], convention)
    u, v = list(oracle.graph.edges)[5]
    plan = transport_plan(oracle.graph, u, v, 1.5, **oracle.options).toarray()
    start, end = oracle.measures(1.5)[[oracle.index[u], oracle.index[v]]]
    assert plan.min() >= 0
    assert plan.sum(axis=1) == pytest.approx(start, abs=1e-10)
    assert plan.sum(axis=0) == pytest.approx(end, abs=1e-10)
    assert np.sum(plan * oracle.distance) == pytest.approx(ot.emd2(start, end, oracle.distance))


@pytest.mark.parametrize("convention", ["unweighted", "distance"])
def test_sinkhorn_matches_pot_edge_by_edge(convention):
    oracle = Oracle(GRAPHS["lattice"], convention)
    result = edge_curvature(oracle.graph, 2, method="sinkhorn", regularization=1, **oracle.options)

    def solve(*problem):
        return ot.sinkhorn2(*problem, 1, stopThr=1e-12, numItermax=10**5)

    expected = oracle.kappa(oracle.measures(2), result.edges, solve)
    assert result.kappa[0] == pytest.approx(expected, abs=1e-6)
    assert np.isinf(result.error).all()
