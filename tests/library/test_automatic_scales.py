import networkx as nx
import numpy as np
import pytest

from dynorc import scan_communities
from dynorc.communities.compare import distances_from, numbered
from dynorc.communities.structure import ENOUGH, _rewired, structure_score
from dynorc.graph import as_network

pytestmark = pytest.mark.filterwarnings("error")


def rand_index(scale, truth):
    found = numbered([scale.labels[node] for node in range(len(truth))])
    return 1 - distances_from(found, numbered(truth)[None])[1, 0]


def block_model(sizes, inside, between, seed=0):
    chances = np.broadcast_to(between, (len(sizes), len(sizes))).astype(float)
    np.fill_diagonal(chances, inside)
    graph = nx.stochastic_block_model(sizes, chances.tolist(), seed=seed)
    return graph, np.repeat(np.arange(len(sizes)), sizes)


def complete_graph(noise, boost):
    blocks = np.arange(len(noise)) % 3
    weights = np.triu(noise * np.where(blocks[:, None] == blocks, boost, 1), 1)
    return nx.from_numpy_array(weights + weights.T), blocks


def test_the_adjusted_rand_index_agrees_with_scikit_learn():
    metrics = pytest.importorskip("sklearn.metrics")
    rng = np.random.default_rng(0)
    first = rng.integers(0, 5, 80, np.int32)
    second = np.where(rng.random(80) < 0.3, 7, first).astype(np.int32)
    expected = metrics.adjusted_rand_score(first, second)
    assert 1 - distances_from(first, second[None])[1, 0] == pytest.approx(expected)


def test_both_levels_of_a_nested_model_are_reported_and_no_other():
    graph, blocks = block_model(
        [20] * 4, 0.75, np.kron([[0.15, 0.01], [0.01, 0.15]], np.ones((2, 2)))
    )
    scan = scan_communities(graph)
    fine, coarse = sorted(scan.robust, key=lambda scale: -scale.n_communities)
    assert rand_index(fine, blocks) == rand_index(coarse, blocks // 2) == 1
    for scale in scan.scales:
        assert scale.reason.startswith("kept" if scale in scan.robust else "rejected")
    assert min(fine.persistence, coarse.persistence) > 0.5
    assert min(fine.evidence, coarse.evidence) > 0


@pytest.mark.parametrize(("cliques", "size"), [(30, 5), (20, 3), (3, 3), (2, 4)])
def test_a_ring_of_cliques_has_no_resolution_limit(cliques, size):
    scan = scan_communities(nx.ring_of_cliques(cliques, size))
    assert rand_index(scan.robust[0], np.arange(cliques * size) // size) == 1


def test_small_communities_survive_beside_large_ones():
    graph, blocks = block_model([70, 40, 6, 5], [0.18, 0.3, 1, 1], 0.01)
    best = scan_communities(graph).robust[0]
    assert rand_index(best, blocks) > 0.95
    assert np.bincount(list(best.labels.values()))[2:].tolist() == [6, 5]


def test_a_sparse_block_model_is_found_where_times_are_refined():
    graph, blocks = block_model([150, 150], 0.026, 0.0012)
    scan = scan_communities(graph)
    assert rand_index(scan.robust[0], blocks) > 0.7
    steps = np.diff(np.log(scan.curvature.times))
    assert 0 < steps.min() < 0.6 * steps.max()


@pytest.mark.parametrize(("spread", "boost"), [(0.25, 1.5), (1, 4)])
def test_structure_that_lies_only_in_the_weights(spread, boost):
    graph, blocks = complete_graph(np.random.default_rng(0).lognormal(0, spread, (45, 45)), boost)
    assert rand_index(scan_communities(graph).robust[0], blocks) == 1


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


@pytest.mark.parametrize("weight", ["weight", None])
def test_the_karate_club_has_a_scale(weight):
    graph = nx.karate_club_graph()
    best = scan_communities(graph, weight=weight).robust[0]
    assert rand_index(best, [graph.nodes[node]["club"] for node in graph]) > 0.5


@pytest.mark.parametrize(
    "graph",
    [
        nx.gnm_random_graph(100, 300, seed=0),
        nx.gnm_random_graph(150, 130, seed=0),
        nx.random_regular_graph(4, 80, seed=0),
        nx.barabasi_albert_graph(100, 2, seed=0),
        complete_graph(np.random.default_rng(0).lognormal(0, 1, (30, 30)), 1)[0],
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
    assert structure_score(as_network(nx.disjoint_union(half, half)), 0) > ENOUGH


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
