"""The sketch, against dense linear algebra, closed forms and exact transport."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import linalg, stats
from scipy.sparse import csgraph

from dynorc import DynorcError, DynorcWarning, edge_curvature, load
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.sketch import Sketch
from dynorc.curvature.sketch import calibration, distances, filters, flow, locality
from dynorc.curvature.sketch.flow import log_flow_costs
from dynorc.graph import as_network

TIMES = [3, 10, 30]


def blocks(spread=0.0):
    graph = nx.planted_partition_graph(4, 15, 0.5, 0.04, seed=1)
    weights = np.random.default_rng(0).lognormal(0, spread, graph.number_of_edges())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def dense_log_costs(network, times):
    """The cost of the electrical flow from p_i to p_j, from all the modes."""
    adjacency = network.matrix(network.similarity).toarray()
    root = np.sqrt(adjacency.sum(axis=1))
    rates, modes = np.linalg.eigh(np.eye(len(root)) - adjacency / np.outer(root, root))
    rates, modes = rates[1:], modes[:, 1:] / root[:, None]
    across = modes[network.edges[:, 0]] - modes[network.edges[:, 1]]
    currents = ((across * np.exp(-time * rates) / rates) @ across.T for time in times)
    return np.log([np.abs(x) @ (network.length * network.similarity) for x in currents])


def full_log_costs(network, times, draws=256):
    flows = flow.Flows(network, network.length, network.edges[:0], max(times), quick=False)
    return flows.log_costs(Request(network, network.edges, np.array(times, float)), 0, draws)[0]


def quick_kappa(graph, times, directed=False):
    network = as_network(graph, None, directed)
    return Sketch(quick=True).values(Request(network, network.edges, np.array(times, float))).kappa


def with_directions(graph):
    """Each edge points one way at random, or both, so that some nodes have no way out."""
    arcs, rng = nx.DiGraph(graph), np.random.default_rng(0)
    for u, v in graph.edges:
        if (chance := rng.random()) < 0.9:
            arcs.remove_edge(*((u, v) if chance < 0.3 else (v, u)))
    return arcs


def misses(graph, times, **options):
    """The sketch's errors in log(1 - kappa), and the sketch."""
    sketch = edge_curvature(graph, times, method="sketch", **options)
    exact = edge_curvature(graph, times, **options)
    return np.abs(np.log((1 - sketch.kappa) / (1 - exact.kappa))), sketch


@pytest.mark.parametrize("graph", [blocks(), blocks(3), nx.grid_2d_graph(3, 40)])
def test_flow_costs_are_unbiased_and_as_noisy_as_theory_says(graph):
    network, times = as_network(graph), [30, 0, 0.5, 3, 0.5]
    errors = full_log_costs(network, times, 4096) - dense_log_costs(network, times)
    deviation = np.pi / (2 * np.sqrt(4096))
    assert np.abs(errors).max() < 5 * deviation
    assert abs(errors[1].mean()) < deviation / 2
    assert 0.7 < errors[1].std() / deviation < 1.3


def test_a_long_path_keeps_its_digits():
    # All of p_i - p_j moves one way, so C = W1 = 1 until the diffusion meets an end.
    costs = full_log_costs(as_network(nx.path_graph(1000)), [0, 100, 5000])
    assert np.abs(np.median(costs[:, 400:600], axis=1)).max() < 0.3


def test_a_time_does_not_depend_on_the_others_asked_for():
    network = as_network(blocks())
    together = full_log_costs(network, [0.1, 1, 3, 30])
    np.testing.assert_allclose(together[2:3], full_log_costs(network, [3]), atol=0.02)


@pytest.mark.parametrize("directed", [False, True])
def test_times_taken_in_turns_give_the_same_costs(monkeypatch, directed):
    graph = with_directions(blocks()) if directed else blocks()
    network, times = as_network(graph, None, directed), [0, 0.1, 0.2, 1, 3, 30]
    together = log_flow_costs(network, times, seed=0, draws=32)
    monkeypatch.setattr(flow, "_THREAD_BYTES", 2 * 60 * 64)
    np.testing.assert_array_equal(together, log_flow_costs(network, times, seed=0, draws=32))


def test_the_order_for_the_cache_brings_communities_together(monkeypatch):
    monkeypatch.setattr(locality, "_CACHED_NODES", 0)
    cliques = nx.to_scipy_sparse_array(nx.ring_of_cliques(50, 8))
    shuffle = np.random.default_rng(0).permutation(400)
    order = shuffle[locality.cache_order(cliques[shuffle][:, shuffle])]
    assert sorted(order) == list(range(400))
    assert np.count_nonzero(np.diff(order // 8)) < 100


@pytest.mark.parametrize(
    "options",
    [{}, {"weight": None}, {"weight_as": "distance"}, {"length": "weight"}],
    ids=["similarity", "unweighted", "distance", "both"],
)
def test_every_weight_convention_is_close_to_exact(options):
    errors, sketch = misses(blocks(0.7), TIMES, **options)
    measured = np.median(errors, axis=1)
    assert measured.max() < 0.15
    np.testing.assert_allclose(sketch.typical_error, measured, atol=0.05)


def test_without_exact_values_it_is_still_close_and_says_so(monkeypatch):
    monkeypatch.setattr(calibration, "_SAMPLE_SECONDS", 0)
    errors, sketch = misses(blocks(), [0.1, 1, *TIMES])
    assert np.median(errors, axis=1).max() < 0.2
    assert np.isnan(sketch.typical_error).all()


@pytest.mark.parametrize("shape", [(1, 400), (70, 70)])
def test_a_mesh_comes_out_flat_without_exact_values(monkeypatch, shape):
    monkeypatch.setattr(calibration, "_SAMPLE_SECONDS", 0)
    kappa = edge_curvature(nx.grid_2d_graph(*shape), [1, 10], method="sketch").kappa
    assert np.abs(np.median(kappa, axis=1)).max() < 0.25


def test_a_real_network_meets_the_stated_accuracy(shared):
    edges = pd.read_csv(shared / "networks" / "football.edges.csv.gz")
    sketch, exact = (edge_curvature(edges, TIMES, method=name) for name in ("sketch", "exact"))
    for estimate, truth in zip(sketch.kappa, exact.kappa, strict=True):
        assert stats.spearmanr(estimate, truth)[0] > 0.9
        assert np.median(np.abs(np.log((1 - estimate) / (1 - truth)))) < 0.15


@pytest.mark.parametrize("spread", [0, 1])
def test_a_quick_sketch_ranks_as_exact_transport_does(spread):
    network, times = as_network(blocks(spread)), [4, 10, 25]
    exact, distance = edge_curvature(network, times).kappa, distances.edge_distances(network)
    costs = log_flow_costs(network, times, seed=0)
    np.testing.assert_array_equal(costs, log_flow_costs(network, times, seed=0, threads=3))
    for cost, quick, truth in zip(costs, quick_kappa(network, times), exact, strict=True):
        assert stats.spearmanr(cost, (1 - truth) * distance)[0] > 0.9
        assert np.median(np.abs(np.log((1 - quick) / (1 - truth)))) < 0.3


def test_a_quick_sketch_sees_a_bottleneck_that_outlasts_its_horizon():
    graph, times = nx.barbell_graph(60, 0), [1.5, 25]
    quick, exact = quick_kappa(graph, times), edge_curvature(graph, times, edges=[(59, 60)]).kappa
    assert (quick.argmin(axis=1) == list(graph.edges).index((59, 60))).all()
    np.testing.assert_allclose(1 - quick.min(axis=1), 1 - exact.ravel(), rtol=0.4)


@pytest.mark.parametrize("teleport", [0, 0.15])
def test_directed_costs_are_those_of_the_electrical_flow(teleport):
    graph = with_directions(nx.disjoint_union(blocks(0.5), blocks()))
    network, times = as_network(graph, None, True, teleport), [0, 1, 10, 60]
    together = np.equal.outer(network.components, network.components) / 60
    arcs = network.arcs().toarray()
    assert not arcs.any(axis=1).all()
    arcs = np.where(arcs.any(axis=1, keepdims=True), arcs, together)
    step = (1 - teleport) * arcs / arcs.sum(axis=1, keepdims=True) + teleport * together
    green = np.linalg.pinv(csgraph.laplacian(network.matrix(1 / network.length).toarray()))
    tails, heads = network.edges.T
    for time, estimate in zip(times, full_log_costs(network, times, 4096), strict=True):
        # Taking the means out changes no difference, and keeps the digits of late ones.
        measures = linalg.expm(time * (step - np.eye(120) - together))
        across = (measures[tails] - measures[heads]) @ green
        truth = np.log(np.abs(across[:, tails] - across[:, heads]).sum(axis=1))
        assert np.abs(estimate - truth).max() < 0.15


def test_the_directed_sketch_is_close_to_exact_in_any_order():
    graph = with_directions(blocks(0.5))
    errors, sketch = misses(graph, TIMES, directed=True, jobs=1)
    assert np.median(errors, axis=1).max() < 0.12
    turned = nx.DiGraph(reversed(list(graph.edges(data=True))))
    again = edge_curvature(turned, TIMES, method="sketch", directed=True, jobs=3)
    np.testing.assert_array_equal(sketch.kappa, again.lookup(sketch.edges))


@pytest.mark.parametrize("graph", [nx.DiGraph([(0, 1)]), nx.cycle_graph(9, nx.DiGraph)])
def test_the_directed_sketch_at_the_ends_of_time(graph):
    kappa = edge_curvature(graph, [0, 1e-300, 1e308], method="sketch", directed=True).kappa
    assert (kappa[0] == 0).all() and np.abs(kappa[1]).max() < 1e-9 and (kappa[2] == 1).all()


def test_the_seed_alone_fixes_the_result():
    graph = nx.disjoint_union(blocks(1), nx.cycle_graph(7))
    nx.set_edge_attributes(graph, dict.fromkeys(list(graph.edges)[-7:], 1), "weight")
    turned = nx.Graph((v, u, data) for u, v, data in reversed(list(graph.edges(data=True))))
    first = edge_curvature(graph, TIMES, method="sketch", seed=5, jobs=1)
    again = edge_curvature(turned, TIMES, method="sketch", seed=5, jobs=3)
    np.testing.assert_array_equal(first.kappa, again.lookup(first.edges))
    some = edge_curvature(graph, TIMES, method="sketch", seed=5, edges=first.edges[::-9])
    np.testing.assert_array_equal(first.kappa[:, ::-9], some.kappa)
    assert (first.kappa != edge_curvature(graph, TIMES, method="sketch", seed=6).kappa).any()


def test_the_unit_of_the_weights_does_not_matter():
    adjacency = nx.to_scipy_sparse_array(blocks(1))
    usual, tiny = (edge_curvature(adjacency * x, TIMES, method="sketch") for x in (1, 1e-200))
    np.testing.assert_allclose(usual.kappa, tiny.kappa, atol=1e-3)


def test_pairs_need_not_be_edges():
    pairs = [(u, v) for u in range(0, 60, 7) for v in range(3, 60, 5) if u != v]
    assert np.median(misses(blocks(0.7), [0.3, *TIMES], edges=pairs)[0], axis=1).max() < 0.15
    with pytest.raises(DynorcError, match="different components"):
        edge_curvature(nx.Graph([(0, 1), (2, 3)]), 1, method="sketch", edges=[(0, 2)])


def test_an_edge_of_no_similarity_still_carries_transport():
    graph = blocks()
    nx.set_edge_attributes(graph, 1, "km")
    graph.add_edges_from([(0, "stranded"), (1, 59)], weight=0, km=0.5)
    errors, sketch = misses(graph, TIMES, length="km")
    assert errors[:, sketch.edges.index((0, "stranded"))].max() < 1e-6
    assert np.median(errors, axis=1).max() < 0.15


def test_a_bridge_is_not_lost_at_early_times():
    errors, sketch = misses(nx.barbell_graph(40, 0), [3], edges=[(39, 40)])
    # Flows in a clique cost twice the least, and the bridge is divided by the same factor.
    assert errors.max() < np.log(2.2) and sketch.kappa.max() < 0


def test_a_bottleneck_too_slow_to_follow_is_reported(monkeypatch):
    graph = nx.barbell_graph(5, 0)
    nx.set_edge_attributes(graph, dict.fromkeys(graph.edges, 1) | {(4, 5): 1e-12}, "weight")
    monkeypatch.setattr(filters, "LATEST_TIME", 1e4)
    with pytest.warns(DynorcWarning, match="bottleneck"):
        edge_curvature(graph, 1, method="sketch")
    with pytest.raises(DynorcError, match="earlier times"):
        edge_curvature(graph, 1e12, method="sketch")


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(2),
        nx.complete_graph(6),
        nx.star_graph(300),
        nx.disjoint_union_all([blocks(), nx.path_graph(2), nx.empty_graph(1)]),
    ],
    ids=["one edge", "complete", "hub", "pieces"],
)
def test_the_ends_of_time(graph):
    times = [0, 1e-300, 1e-9, 1, 500, 1e308]
    kappa = edge_curvature(graph, times, method="sketch", weight=None).kappa
    assert (kappa[0] == 0).all() and np.abs(kappa[1:3]).max() <= 2e-9
    assert np.median(np.abs(kappa[3] - edge_curvature(graph, 1, weight=None).kappa)) < 0.07
    assert kappa[4].min() > 1 - 1e-6 and (kappa[5] == 1).all()


def test_costs_too_small_to_resolve_tie():
    graph = nx.disjoint_union(nx.complete_graph(8), nx.path_graph(30))
    clique = log_flow_costs(as_network(graph), [100], seed=0)[0, :28]
    assert np.ptp(clique) == 0 and clique[0] < np.log(1e-4)


def test_what_cannot_be_answered_is_refused():
    graph = blocks()
    for seed in (-1, 0.5, None):
        with pytest.raises(DynorcError, match="seed"):
            edge_curvature(graph, 1, method="sketch", seed=seed)
    with pytest.raises(DynorcError, match="teleport"):
        edge_curvature(nx.DiGraph([(0, 1)]), 1e6, method="sketch", directed=True, teleport=0)
    graph.add_edge(0, 59, weight=1e14)
    with pytest.raises(DynorcError, match="range of the weights"):
        edge_curvature(graph, 1, method="sketch")


def test_the_result_says_that_it_is_an_estimate(tmp_path):
    sketch = edge_curvature(blocks(), [3, 1], method="sketch", seed=4)
    sketch.save(file := tmp_path / "sketch.dynorc")
    for result in (sketch, load(file)):
        assert result.method == "sketch" and result.options["seed"] == 4
        assert result.error.shape == result.kappa.shape and np.isinf(result.error).all()


def test_distances_are_exact_or_else_the_lengths_of_real_paths(monkeypatch):
    network = as_network(blocks(2))
    network = replace(network, edges=network.edges[:, ::-1])
    truth = csgraph.dijkstra(network.matrix(network.length))
    along = truth[tuple(network.edges.T)]
    assert np.mean(along < network.length) > 0.3
    np.testing.assert_allclose(distances.edge_distances(network), along, rtol=1e-12)
    pairs = np.argwhere(truth > 0).astype(np.int32)
    np.testing.assert_allclose(distances.pair_distances(network, pairs), truth[truth > 0])

    monkeypatch.setattr(distances, "_FREE_ARCS", 0)
    monkeypatch.setattr(distances, "_ARCS_PER_PAIR", 2)
    hurried = distances.edge_distances(replace(network))
    assert (hurried >= along * (1 - 1e-12)).all() and (hurried <= network.length).all()
    assert (hurried > 1.01 * along).any()
