"""The separation agrees with POT, and its sketch with the exact values."""

import networkx as nx
import numpy as np
import ot
import pandas as pd
import pytest
from scipy.linalg import expm
from scipy.sparse import csgraph
from scipy.stats import spearmanr

import dynorc
from dynorc.curvature.sketch import distances


def weighted(graph, name="weight", spread=1.0, seed=0):
    values = np.random.default_rng(seed).lognormal(sigma=spread, size=graph.number_of_edges())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, values, strict=True)), name)
    return graph


def blocks(size=8, inside=0.6, between=0.1, directed=False):
    return nx.planted_partition_graph(3, size, inside, between, seed=1, directed=directed)


def by_pot(similarity, length, time, teleport=None):
    """The separation of two nodes and their W1, from dense matrices. 0 stands for no edge."""
    size, distance = len(similarity), csgraph.shortest_path(length, directed=False)
    together = np.isfinite(distance)
    uniform = together / together.sum(axis=1, keepdims=True)
    degree = similarity.sum(axis=1, keepdims=True)
    stuck = np.eye(size) if teleport is None else uniform
    step = np.where(degree > 0, similarity / np.where(degree > 0, degree, 1), stuck)
    step = step if teleport is None else (1 - teleport) * step + teleport * uniform
    measures, limits = (expm(t * (step - np.eye(size))).clip(0) for t in (time, 1e6))
    limits = limits if teleport is None else uniform @ limits

    def cost(one, other):
        return ot.emd2(one / one.sum(), other / other.sum(), np.where(together, distance, 1e3))

    def separation(i, j):
        between = cost(measures[i], measures[j])
        return between / (cost(measures[i], limits[i]) + cost(measures[j], limits[j])), between

    return separation


def matrices(graph, weight_as=None, length=None):
    weights = nx.to_numpy_array(graph, range(len(graph)))
    if weight_as == "distance":
        return np.exp(-weights) * (weights > 0), weights
    if length:
        return weights, nx.to_numpy_array(graph, range(len(graph)), weight=length)
    return weights, np.divide(1, weights, where=weights > 0, out=np.zeros_like(weights))


def assert_agrees(table, expected):
    found = table[["separation", "transport_cost"]]
    wanted = [expected(*pair) for pair in zip(table.source, table.target, strict=True)]
    np.testing.assert_allclose(found, wanted, rtol=1e-6, atol=2e-6)


def in_one_order(table):
    return table.sort_values(["source", "target"]).separation.to_numpy()


PIECES = nx.disjoint_union_all([blocks(), nx.lollipop_graph(4, 3), nx.path_graph(2)])
CASES = {
    "plain": (blocks(), {}),
    "tree": (nx.random_labeled_tree(20, seed=0), {}),
    "weights": (weighted(blocks()), {}),
    "wide weights": (weighted(blocks(), spread=3), {}),
    "distances": (weighted(blocks(), spread=0.5), {"weight_as": "distance"}),
    "lengths": (weighted(weighted(blocks()), "km", seed=1), {"length": "km"}),
    "components": (weighted(PIECES), {}),
    "many components": (
        weighted(nx.disjoint_union_all([nx.lollipop_graph(3, 2)] * 2 + [nx.path_graph(2)] * 98)),
        {},
    ),
    "large": (weighted(nx.connected_watts_strogatz_graph(150, 4, 0.1, seed=0)), {}),
}


@pytest.mark.parametrize("time", [0, 0.5, 4])
@pytest.mark.parametrize("case", CASES)
def test_exact_values_agree_with_pot(case, time):
    graph, options = CASES[case]
    table = dynorc.bottlenecks(graph, time, **options)
    assert list(table) == ["source", "target", "separation", "transport_cost", "kappa"]
    assert len(table) == graph.number_of_edges() and table.separation.is_monotonic_decreasing
    assert table.attrs == {"time": time, "time_unit": "raw", "method": "exact", "exact": True}
    assert_agrees(table[:: 1 + len(table) // 120], by_pot(*matrices(graph, **options), time))
    kappa = dynorc.edge_curvature(graph, time, **options).lookup(table[["source", "target"]])
    np.testing.assert_allclose(table.kappa, kappa[0], atol=2e-7)


@pytest.mark.parametrize("teleport", [0.15, 1e-3, 0, 1])
def test_directed_values_agree_with_pot(teleport):
    traps = nx.DiGraph([(0, 1), (1, 2), (2, 1), (0, 3), (3, 4), (4, 3), (0, 5)])
    slow = nx.DiGraph([*nx.path_graph(30).to_directed().edges, (0, 2)])
    graph = weighted(nx.disjoint_union_all([blocks(directed=True), traps, slow]), spread=0.3)
    table = dynorc.bottlenecks(graph, directed=True, teleport=teleport)
    assert_agrees(table, by_pot(*matrices(graph), 4, teleport))


@pytest.mark.parametrize("method", ["exact", "sketch"])
def test_two_nodes_that_no_similarity_joins_never_mix(method):
    graph = nx.barbell_graph(4, 0)
    graph.add_edge(7, 8)
    nx.set_edge_attributes(graph, 1.0, "km")
    nx.set_edge_attributes(graph, {e: float(e not in [(3, 4), (7, 8)]) for e in graph.edges}, "w")
    table = dynorc.bottlenecks(graph, method=method, weight="w", length="km")
    assert table[:2].to_numpy()[:, :3].tolist() == [[3, 4, 1], [7, 8, 1]]
    if method == "exact":  # in a clique of four, W1 is 1 between nodes and 3/4 to the limit
        np.testing.assert_allclose(table.separation[2:], 2 / 3, atol=1e-6)


@pytest.mark.parametrize("method", ["exact", "sketch"])
@pytest.mark.parametrize("directed", [False, True])
def test_a_pair_that_has_mixed_has_no_separation(method, directed):
    graph = nx.disjoint_union(nx.barbell_graph(20, 0), nx.complete_graph(5))
    graph, options = (graph.to_directed(), {"directed": True}) if directed else (graph, {})
    table = dynorc.bottlenecks(graph, 50, method, **options)
    assert (table.source[0], table.target[0]) == (19, 20) and table.separation[0] > 0.9
    assert table.separation[table.source >= 40].tolist() == [0] * 10
    assert not dynorc.bottlenecks(graph, 1e6, method, **options).separation.any()


@pytest.mark.parametrize("method", ["exact", "sketch"])
def test_neither_the_unit_nor_the_threads_nor_the_other_pairs_matter(method):
    matrix = nx.to_scipy_sparse_array(weighted(blocks(30, 0.3, 0.02)))
    table = dynorc.bottlenecks(matrix, method=method, jobs=1)
    pd.testing.assert_frame_equal(
        table, dynorc.bottlenecks(matrix, 4, method, jobs=3), rtol=0, atol=0
    )
    scaled = dynorc.bottlenecks(matrix * 1e-9, method=method)
    np.testing.assert_allclose(in_one_order(scaled), in_one_order(table), atol=1e-3)
    some = table[::40].reset_index(drop=True)
    pairs = list(zip(some.source, some.target, strict=True))
    pd.testing.assert_frame_equal(
        dynorc.bottlenecks(matrix, 4, method, edges=pairs[::-1]), some, atol=1e-6
    )


@pytest.mark.parametrize("method", ["exact", "sketch"])
def test_a_tiny_component_has_a_high_separation_and_next_to_no_cost(method):
    graph = nx.disjoint_union_all([nx.path_graph(3), blocks(20, 0.5, 0.02)])
    table = dynorc.bottlenecks(graph, method=method)
    tiny = table[table.source < 3]
    assert tiny.separation.min() > 0.9 and tiny.transport_cost.max() < 0.05
    assert table.separation.is_monotonic_decreasing


def test_a_pair_need_not_be_an_edge():
    graph = weighted(blocks())
    table = dynorc.bottlenecks(graph, edges=list(nx.non_edges(graph))[::20])
    assert_agrees(table, by_pot(*matrices(graph), 4))


@pytest.mark.parametrize(("directed", "least"), [(False, 0.95), (True, 0.9)])
def test_the_sketch_ranks_as_the_exact_method_does(directed, least):
    halves = [weighted(blocks(size, 0.2, 0.01, directed), spread=0.5) for size in (60, 40)]
    graph = nx.disjoint_union_all(halves)
    exact, sketch = (
        dynorc.bottlenecks(graph, 4, x, directed=directed) for x in ("exact", "sketch")
    )
    assert (sketch.attrs["method"], sketch.attrs["exact"]) == ("sketch", False)
    assert spearmanr(in_one_order(exact), in_one_order(sketch)).statistic >= least
    assert 0.9 < np.median(in_one_order(sketch) / in_one_order(exact)) < 1.3
    assert sketch.separation.between(0, 1).all()


def test_early_in_time_the_sketch_discounts_the_detours_of_its_flows():
    graph = weighted(weighted(blocks(30, 0.3, 0.02)), "km", seed=1)
    found = (dynorc.bottlenecks(graph, 0.3, x, length="km") for x in ("exact", "sketch"))
    assert spearmanr(*map(in_one_order, found)).statistic >= 0.9


def test_an_exact_cost_takes_true_distances_where_the_sketchs_searches_give_up(monkeypatch):
    monkeypatch.setattr(distances, "_FREE_ARCS", 0)
    monkeypatch.setattr(distances, "_ARCS_PER_PAIR", 1)
    graph = weighted(blocks(), spread=2)
    assert_agrees(dynorc.bottlenecks(graph), by_pot(*matrices(graph), 4))


def test_on_the_airports_nine_in_ten_of_the_first_routes_lie_between_regions(shared):
    edges = pd.read_csv(shared / "networks/airports.edges.csv.gz")
    region = pd.read_csv(shared / "networks/airports.labels.csv.gz", index_col="node").label
    table = dynorc.bottlenecks(edges)
    assert (table.source.map(region) != table.target.map(region))[:50].mean() >= 0.9
    assert table.attrs["method"] == "sketch"


def test_names_come_back_as_given():
    graph = nx.relabel_nodes(nx.barbell_graph(4, 0), {3: ("a", 1), 4: "4"})
    worst = dynorc.bottlenecks(graph).iloc[0]
    assert (worst.source, worst.target) == (("a", 1), "4")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"time": [1, 2]}, "time must be one number"),
        ({"time": None}, "time must be one number"),
        ({"time": -1}, "negative"),
        ({"method": "best"}, "method must be 'auto' or"),
        ({"tolerance": 0.1}, "only to the trimmed"),
    ],
)
def test_a_wrong_argument_is_named(given, message):
    with pytest.raises(dynorc.DynorcError, match=message):
        dynorc.bottlenecks(blocks(), **given)
