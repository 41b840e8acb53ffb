"""The automatic choice of scales, on graphs whose communities are known, or known to be absent."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from dynorc import edge_curvature, scan_communities
from dynorc.communities import automatic, ensemble, louvain, sweeps
from dynorc.communities.compare import adjusted_rand, majority, rand_within
from dynorc.communities.evidence import NullModel
from dynorc.communities.faint import _rewired, structure_score
from dynorc.communities.settings import STRUCTURE_SCORE
from dynorc.graph import as_network

pytestmark = pytest.mark.filterwarnings("error")


def rand_index(scale, truth):
    return adjusted_rand([scale.labels[node] for node in sorted(scale.labels)], truth)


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


@pytest.mark.parametrize("method", ["sketch", "exact"])
@pytest.mark.parametrize("name", RECOVERIES)
def test_planted_levels_are_found(name, method):
    make, least = RECOVERIES[name]
    graph, levels = make()
    scan = scan_communities(graph, method=method, jobs=1)
    assert recovered(scan.scales, levels, least)
    assert ("estimate" in scan.reason) == (method == "sketch")
    assert (scan.robust[0].origin == "regularised") == ("limit" in name)


def test_a_threshold_sweep_finds_faint_blocks_by_their_curvature_and_not_without_it():
    graph, (blocks,) = block_model([100] * 3, 0.07, 0.012)
    curvature = edge_curvature(graph, [4], method="sketch")
    ranks = sweeps.curvature_ranks(np.log(curvature.transport_cost[0]))
    rng = np.random.default_rng(0)

    def best(ranks):
        both = sweeps.Sweeps(NullModel.of(curvature.network), ranks, 0)
        return max(adjusted_rand(blocks, x) for x in both.threshold(np.ones(len(ranks), bool), rng))

    assert best(ranks) > 0.7 and best(rng.permutation(ranks)) < 0.4


def test_the_path_of_large_graphs(monkeypatch):
    """Two copies in place of eight, a sample of the nodes, and nodes shuffled within blocks."""
    graph, (blocks,) = block_model([40] * 100, 0.3, 0.0008)
    monkeypatch.setattr(automatic, "EDGE_BUDGET", graph.number_of_edges())
    monkeypatch.setattr(louvain, "_BLOCK", 512)
    assert automatic.copy_count(graph.number_of_edges(), 4, None) == 2
    assert len(graph) > 2 * ensemble._SAMPLED_NODES
    one, two = (scan_communities(graph, method="sketch", jobs=jobs) for jobs in (1, 2))
    assert one.curvature.method == "sketch" and len({scale.time for scale in one.scales}) <= 2
    assert [x.strong for x in one.robust] == [True] and rand_index(one.robust[0], blocks) > 0.99
    assert one.robust[0].labels == two.robust[0].labels


@pytest.mark.parametrize("seed", range(3))
def test_a_flat_block_model_has_one_level(seed):
    scan = scan_communities(
        nx.planted_partition_graph(10, 20, 0.9, 0.01, seed=seed), method="sketch"
    )
    assert [(x.n_communities, x.strong) for x in scan.robust] == [(10, True)]
    for count in (2, 5, 8, 9, 11, 12, 13):
        assert not scan.partition(count).strong


@pytest.mark.parametrize("graph", [nx.les_miserables_graph(), nx.grid_2d_graph(14, 14)])
def test_the_chosen_scales_nest_and_the_hierarchy_lists_them(graph):
    scan = scan_communities(nx.disjoint_union(graph, nested()[0]), method="sketch", weight=None)
    scales, table = sorted(scan.robust, key=lambda x: x.n_communities), scan.hierarchy()
    assert len(scales) > 2 and list(table) == [
        "rank",
        "community",
        "parent",
        "size",
        "support",
        "strong",
    ]
    assert table["rank"].unique().tolist() == [scale.rank for scale in scales]
    assert set(table[table["rank"] == scales[0].rank].parent) == {-1}
    for coarse, fine in pairwise(scales):
        rows = table[table["rank"] == fine.rank]
        assert np.array_equal(rows.parent.to_numpy()[fine.membership], coarse.membership)
        assert rows["size"].tolist() == fine.sizes.tolist()
        assert rows.support.tolist() == fine.support.tolist()
        assert rows.strong.all() == fine.strong
    assert all(0 <= x.min() <= x.max() <= 1 for s in scales for x in (s.confidence, s.support))


def test_a_node_between_two_communities_has_the_least_confidence():
    graph = nx.ring_of_cliques(4, 8)
    graph.add_edges_from(("torn", node) for node in (2, 3, 4, 10, 11, 12))
    best = scan_communities(graph).robust[0]
    assert list(graph)[best.confidence.argmin()] == "torn"
    assert best.confidence.min() < 0.75 < 0.9 < np.median(best.confidence)


def test_a_planted_community_has_more_support_than_a_patch_of_a_lattice():
    graph = nx.disjoint_union(nx.complete_graph(12), nx.grid_2d_graph(12, 12))
    graph.add_edge(0, 12)
    best = max(scan_communities(graph, method="sketch").robust, key=lambda x: x.n_communities)
    assert best.support[best.labels[1]] > 0.9 > np.median(best.support)


def test_each_component_is_judged_by_itself():
    blocks, (truth,) = block_model([50] * 4, 0.3, 0.02)
    noise = nx.gnm_random_graph(60, 300, seed=0)
    scan = scan_communities(
        nx.disjoint_union_all([blocks, noise] + [nx.cycle_graph(3)] * 1000), method="sketch"
    )
    assert [(x.n_communities, x.strong) for x in scan.robust] == [(1005, True), (1002, True)]
    found = scan.robust[0].membership[:200]
    assert np.array_equal(majority(truth, found)[truth], found)


def test_the_adjusted_rand_index_agrees_with_scikit_learn():
    metrics = pytest.importorskip("sklearn.metrics")
    rng = np.random.default_rng(0)
    first = rng.integers(0, 5, 80, np.int32)
    second = np.where(rng.random(80) < 0.3, 7, first).astype(np.int32)
    expected = metrics.adjusted_rand_score(first, second)
    assert adjusted_rand(first, second) == pytest.approx(expected)
    halves = (first > 1).astype(np.int32)
    expected = [
        metrics.adjusted_rand_score(first[halves == x], second[halves == x]) for x in (0, 1)
    ]
    assert rand_within(first, second[None], halves)[0] == pytest.approx(expected)


def test_merges_have_evidence_only_where_they_are_planted():
    graph, (blocks, _) = nested()
    model, blocks = NullModel.of(as_network(graph)), blocks.astype(np.int32)
    assert model.evidence_of_merges(blocks, blocks // 2, blocks * 0).min() > 20
    flat = NullModel.of(as_network(block_model([20] * 4, 0.75, 0.08)[0]))
    assert flat.evidence_of_merges(blocks, blocks // 2, blocks * 0).max() < 0
    assert model.evidence_of_splits(blocks, blocks // 2).min() > 20
    assert model.evidence_of_splits(np.arange(80, dtype=np.int32) // 10, blocks).max() < 0


def test_a_nested_model_has_two_strong_levels_and_no_other():
    scan = scan_communities(nested()[0], method="auto")
    assert [(x.sizes.tolist(), x.strong) for x in scan.robust] == [
        ([20] * 4, True),
        ([40] * 2, True),
    ]
    assert "weak" not in scan.reason and "exact" in scan.reason
    for scale in scan.scales:
        assert scale.reason.startswith("kept" if scale in scan.robust else "rejected")
        assert scale.quality is None and scale.time in scan.curvature.times
    assert all(scale.evidence > 0 for scale in scan.robust)
    assert not {"kappa0", "kappa0_rule", "quality", "persistence"} & set(scan.to_frame())


def test_the_patches_of_a_lattice_are_weak():
    scan = scan_communities(nx.grid_2d_graph(14, 14), method="sketch")
    assert len(scan.robust) > 1 and "weak" in scan.reason
    assert not any(scale.strong for scale in scan.robust)
    for scale in scan.robust:  # borders are not tested where chance explains every split
        assert "no bottlenecks" in scale.reason or scale.evidence < 0
    assert "no bottlenecks" in scan.robust[0].reason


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
    assert (
        rand_index(
            scan_communities(graph, directed=True, method="sketch").robust[0], np.arange(60) // 30
        )
        > 0.8
    )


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
        nx.complete_graph(24),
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
    assert structure_score(as_network(nx.disjoint_union(half, half)), [], 0) > STRUCTURE_SCORE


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
