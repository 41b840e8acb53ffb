"""The automatic choice of scales. Every recovery must owe its success to the curvature."""

import networkx as nx
import numpy as np
import pytest

from benchmarks.controls import controlled_scales, shuffled
from dynorc import DynorcError, scan_communities
from dynorc.communities.compare import distances_from, numbered
from dynorc.communities.evidence import Fit, NullModel
from dynorc.communities.randomness import _rewired, structure_score
from dynorc.communities.select import Decision, select
from dynorc.communities.settings import SETTINGS
from dynorc.graph import as_network

pytestmark = pytest.mark.filterwarnings("error")


def rand_index(scale, truth):
    found = numbered([scale.labels[node] for node in sorted(scale.labels)])
    return 1 - distances_from(found, numbered(truth)[None])[1, 0]


def block_model(sizes, inside, between, seed=0):
    chances = np.broadcast_to(between, (len(sizes), len(sizes))).astype(float)
    np.fill_diagonal(chances, inside)
    graph = nx.stochastic_block_model(sizes, chances.tolist(), seed=seed)
    return graph, [np.repeat(np.arange(len(sizes)), sizes)]


def nested():
    between = np.kron([[0.15, 0.01], [0.01, 0.15]], np.ones((2, 2)))
    graph, (blocks,) = block_model([20] * 4, 0.75, between)
    return graph, [blocks, blocks // 2]


def ring(cliques, size):
    return nx.ring_of_cliques(cliques, size), [np.arange(cliques * size) // size]


def only_in_the_weights(spread, boost, size=45):
    blocks, noise = np.arange(size) % 3, np.random.default_rng(0).lognormal(0, spread, (size, size))
    weights = np.triu(noise * np.where(blocks[:, None] == blocks, boost, 1), 1)
    return nx.from_numpy_array(weights + weights.T), [blocks]


def near_the_limit():
    graph, _ = block_model([400, 400], 0.0066, 0.0009)
    graph = graph.subgraph(max(nx.connected_components(graph), key=len))
    return graph, [np.array(sorted(graph)) // 400]


# A graph with its planted levels, and the index that each must reach among as many first choices.
RECOVERIES = {
    "nested": (nested, 1),
    "ring of 30 cliques": (lambda: ring(30, 5), 1),
    "ring of triangles": (lambda: ring(20, 3), 1),
    "small beside large": (lambda: block_model([70, 40, 6, 5], [0.18, 0.3, 1, 1], 0.01), 0.98),
    "many blocks": (lambda: block_model([25] * 10, 0.35, 0.02), 0.95),
    "narrow weights": (lambda: only_in_the_weights(0.25, 1.5), 1),
    "wide weights": (lambda: only_in_the_weights(1, 4), 1),
    "near the limit of detection": (near_the_limit, 0.4),
}


def recovered(scales, levels, least):
    first = [scale for scale in scales if 0 < scale.rank <= len(levels)]
    return all(any(rand_index(scale, level) >= least for scale in first) for level in levels)


@pytest.mark.parametrize("name", RECOVERIES)
def test_planted_levels_are_found_by_sketch_and_not_with_shuffled_curvature(name):
    make, least = RECOVERIES[name]
    graph, levels = make()
    scan = scan_communities(graph, method="sketch", jobs=1)
    assert recovered(scan.scales, levels, least)
    assert "estimate" in scan.reason
    assert not recovered(controlled_scales(scan.curvature, shuffled), levels, least)


@pytest.mark.parametrize("name", [name for name in RECOVERIES if "limit" not in name])
def test_planted_levels_are_found_by_exact_curvature(name):
    make, least = RECOVERIES[name]
    graph, levels = make()
    assert recovered(scan_communities(graph, jobs=1).scales, levels, least)


def test_the_adjusted_rand_index_agrees_with_scikit_learn():
    metrics = pytest.importorskip("sklearn.metrics")
    rng = np.random.default_rng(0)
    first = rng.integers(0, 5, 80, np.int32)
    second = np.where(rng.random(80) < 0.3, 7, first).astype(np.int32)
    expected = metrics.adjusted_rand_score(first, second)
    assert 1 - distances_from(first, second[None])[1, 0] == pytest.approx(expected)


def test_the_modularity_agrees_with_networkx():
    graph, (blocks, _) = nested()
    fit = NullModel.of(as_network(graph)).fit(blocks.astype(np.int32))
    assert fit.modularity == pytest.approx(nx.community.modularity(graph, graph.graph["partition"]))
    assert fit.level == pytest.approx(np.log(4))


def test_a_nested_model_has_two_strong_levels_and_no_other():
    scan = scan_communities(nested()[0], method="auto")
    assert [(x.sizes.tolist(), x.strong) for x in scan.robust] == [
        ([20] * 4, True),
        ([40] * 2, True),
    ]
    assert "weak" not in scan.reason and "exact" in scan.reason
    for scale in scan.scales:
        assert scale.reason.startswith("kept" if scale in scan.robust else "rejected")
        assert scale.quality <= 1 and scale.time in scan.curvature.times
    assert all(scale.persistence > 0.5 and scale.evidence > 0 for scale in scan.robust)


def test_the_patches_of_a_lattice_are_weak_and_different_levels():
    scan = scan_communities(nx.grid_2d_graph(14, 14), method="sketch")
    assert len(scan.robust) > 1 and "weak" in scan.reason
    for scale in scan.robust:
        assert not scale.strong and 0 < scale.stability < 0.9 and "weak" in scale.reason
    counts = np.sort([scale.n_communities for scale in scan.robust])
    assert (counts[1:] >= 1.5 * counts[:-1]).all()


@pytest.mark.parametrize(("stability", "first"), [(1.0, 2), (0.7, 1)])
def test_a_coarser_level_comes_first_only_within_the_uncertainty(stability, first):
    fits = [Fit(40, 0.3, np.log(2)), Fit(180, 0.6, np.log(5)), Fit(200, 0.6, np.log(12))]
    verdicts = select(fits, [2, 5, 12], np.full(3, stability), np.ones(3), 100)
    assert verdicts[first].decision is Decision.FIRST
    assert sorted(verdict.rank for verdict in verdicts) == [1, 2, 3]


@pytest.mark.parametrize(("cliques", "size"), [(3, 3), (2, 4)])
def test_a_few_cliques_are_not_taken_for_chance(cliques, size):
    assert scan_communities(ring(cliques, size)[0]).robust[0].sizes.tolist() == [size] * cliques


def test_communities_that_lie_only_in_the_directions():
    rng, graph = np.random.default_rng(0), nx.empty_graph(60, nx.DiGraph)
    for u, v in nx.gnp_random_graph(60, 0.5, seed=0).edges:
        graph.add_edge(*((v, u) if (u < 30) == (v < 30) and rng.random() < 0.5 else (u, v)))
    best = scan_communities(graph, directed=True, method="auto").robust[0]
    assert rand_index(best, np.arange(60) // 30) > 0.8
    assert scan_communities(graph.to_undirected(), method="sketch").robust == []
    with pytest.raises(DynorcError, match="cannot follow directions"):
        scan_communities(graph, directed=True, method="sketch")


def test_the_unit_of_the_weights_does_not_matter():
    graph, tiny = nx.les_miserables_graph(), nx.les_miserables_graph()
    for *_, data in tiny.edges(data=True):
        data["weight"] *= 1e-9
    first, second = (scan_communities(each).robust for each in (graph, tiny))
    assert [scale.labels for scale in first] == [scale.labels for scale in second] != []


def test_components_and_isolated_nodes_all_get_labels():
    parts = [nx.barbell_graph(8, 0), nx.complete_graph(6), nx.path_graph(2), nx.empty_graph(2)]
    scan = scan_communities(nx.disjoint_union_all(parts))
    assert rand_index(scan.robust[0], np.repeat(range(6), [8, 8, 6, 2, 1, 1])) == 1
    assert all(len(scale.labels) == 26 for scale in scan.scales)


def test_a_bridge_too_weak_for_the_spectral_gap():
    graph = nx.barbell_graph(6, 0)
    nx.set_edge_attributes(graph, 1.0, "weight")
    graph.edges[5, 6]["weight"] = 1e-12
    assert rand_index(scan_communities(graph).robust[0], np.arange(12) // 6) == 1


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(100, 300, seed=0),
        nx.gnm_random_graph(150, 130, seed=0),
        nx.random_regular_graph(4, 80, seed=0),
        nx.barabasi_albert_graph(100, 2, seed=0),
        only_in_the_weights(1, 1, size=30)[0],
        nx.complete_graph(8),
        nx.star_graph(9),
        nx.cycle_graph(20),
        nx.path_graph(2),
    ],
)
def test_a_graph_without_communities_gets_none_and_a_reason(graph):
    scan = scan_communities(graph, runs=3)
    assert scan.robust == []
    assert "no more structure than random graphs" in scan.reason


def test_times_that_miss_the_structure_are_blamed():
    scan = scan_communities(nx.ring_of_cliques(6, 5), times=[0, 1e6], kappa0=0)
    assert scan.robust == []
    assert "no partition at the times scanned" in scan.reason


def test_identical_components_are_not_mistaken_for_one():
    half = nx.gnm_random_graph(120, 500, seed=0)
    assert structure_score(as_network(nx.disjoint_union(half, half)), 0) > SETTINGS.structure_score


@pytest.mark.parametrize("n_edges", [60, 380])
def test_rewiring_keeps_the_degrees_and_moves_the_edges(n_edges):
    graph = nx.gnm_random_graph(30, n_edges, seed=0)
    copy = nx.Graph(_rewired(30, np.array(graph.edges), np.random.default_rng(0)).tolist())
    assert all(degree == graph.degree[node] for node, degree in copy.degree)
    assert copy.number_of_edges() == n_edges
    assert nx.number_of_selfloops(copy) == 0
    assert sum(not graph.has_edge(*edge) for edge in copy.edges) > 30


def test_no_scale_is_chosen_before_anything_has_diffused():
    scan = scan_communities(nx.les_miserables_graph(), times=[0])
    assert not scan.robust and all("time 0" in scale.reason for scale in scan.scales)
