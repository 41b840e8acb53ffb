"""The baselines written here, each against a package or a known result."""

import networkx as nx
import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage

from scripts.baselines.belief_propagation import communities as belief_propagation
from scripts.baselines.belief_propagation import marginals
from scripts.baselines.bethe_hessian import bethe_hessian_matrix
from scripts.baselines.bethe_hessian import communities as bethe_hessian
from scripts.baselines.girvan_newman import communities as girvan_newman
from scripts.baselines.girvan_newman import edge_betweenness
from scripts.baselines.louvain import communities as louvain
from scripts.baselines.ricci_flow import communities as ricci_flow
from scripts.baselines.ricci_flow import flowed_lengths
from scripts.baselines.wavelets import WaveletScan, band_pass, cut_at_largest_gap, wavelet_scan
from scripts.common.graphs.generators import (
    block_model,
    largest_component,
    random_graph,
    two_blocks,
)
from scripts.common.methods.contract import renumber
from scripts.common.methods.scores import adjusted_rand, modularity

CLUB = nx.Graph(nx.karate_club_graph().edges)
CLUB_MATRIX = nx.to_scipy_sparse_array(CLUB, nodelist=range(34), dtype=float)


def test_belief_propagation_splits_the_karate_club_as_zhang_and_moore_report():
    labels = belief_propagation(CLUB_MATRIX, 0, max_groups=2)
    assert modularity(CLUB_MATRIX, labels) == pytest.approx(0.371, abs=1e-3)


def test_both_forms_reach_the_same_beliefs_where_their_temperatures_agree():
    # In a graph whose degrees have their mean as their variance, both branch alike.
    graph = nx.havel_hakimi_graph([2, 6] * 10)
    graph = nx.double_edge_swap(nx.disjoint_union(graph, graph), 3, seed=0)
    adjacency = nx.to_scipy_sparse_array(graph, dtype=float)
    one, other = (
        np.sort(marginals(adjacency, 2, np.random.default_rng(0), 999, 1e-10, as_cdlib=form))
        for form in (False, True)
    )
    assert np.ptp(one) > 0.9
    assert np.allclose(one, other, atol=1e-6)


def test_beliefs_survive_a_hub_whose_product_would_overflow():
    adjacency = nx.to_scipy_sparse_array(nx.star_graph(3000), dtype=float)
    beliefs = marginals(adjacency, 2, np.random.default_rng(0), 1, np.inf, as_cdlib=True)
    assert np.allclose(beliefs.sum(axis=1), 1)


@pytest.mark.parametrize("method", [belief_propagation, bethe_hessian])
def test_counts_the_blocks_and_finds_none_in_a_random_graph(method):
    graph = block_model([150] * 3, 0.005 + 0.07 * np.eye(3), seed=0)
    labels = method(graph.adjacency(), 0)
    assert labels.max() == 2
    assert adjusted_rand(labels, graph.blocks) > 0.95
    assert method(largest_component(random_graph(600, 5, seed=0)).adjacency(), 0).max() == 0


def test_bethe_hessian_is_the_textbook_matrix_without_weights():
    degrees = CLUB_MATRIX.sum(axis=1)
    r = np.sqrt(np.sum(degrees**2) / degrees.sum() - 1)
    textbook = np.diag(r**2 - 1 + degrees) - r * CLUB_MATRIX.toarray()
    assert np.allclose(bethe_hessian_matrix(CLUB_MATRIX).toarray() * (r**2 - 1), textbook)


def test_bethe_hessian_finds_sparse_blocks():
    graph = largest_component(two_blocks(10_000, 3, 0.1, seed=0))
    assert adjusted_rand(bethe_hessian(graph.adjacency(), 0, clusters=2), graph.blocks) > 0.55


# The package forks a pool of one, which Python warns of once threads exist.
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_ricci_flow_and_its_cut_agree_with_its_authors_package():
    from GraphRicciCurvature.OllivierRicci import OllivierRicci

    graph = largest_component(two_blocks(60, 4, 0.2, seed=1))
    package = OllivierRicci(graph.to_networkx(), proc=1)
    lengths = nx.to_numpy_array(package.compute_ricci_flow(iterations=6))
    _, labels = package.ricci_community()
    theirs = renumber([labels[node] for node in range(graph.n_nodes)]).tolist()

    adjacency = graph.adjacency()
    assert np.ptp(lengths[lengths > 0]) > 2
    assert np.allclose(flowed_lengths(adjacency, 6, 0.5).toarray(), lengths, atol=1e-6)
    assert ricci_flow(adjacency, 0, iterations=6, cut_by="drop").tolist() == theirs
    assert ricci_flow(adjacency, 0, iterations=6, cut_by="modularity").tolist() != theirs


def test_the_drop_rule_says_when_it_finds_no_cut():
    with pytest.raises(ValueError, match="finds no cut"):
        ricci_flow(nx.to_scipy_sparse_array(nx.complete_graph(5)), 0, iterations=2, cut_by="drop")


def test_girvan_newman_agrees_with_networkx():
    first_split = next(nx.community.girvan_newman(CLUB))[0]
    expected = renumber([node in first_split for node in range(34)])
    assert girvan_newman(CLUB_MATRIX, 0).tolist() == expected.tolist()


def test_edge_betweenness_agrees_with_networkx_on_a_graph_in_pieces():
    graph = nx.disjoint_union_all(
        [CLUB, nx.grid_2d_graph(4, 5), nx.path_graph(3), nx.path_graph(1)]
    )
    expected = nx.edge_betweenness_centrality(graph, normalized=False)
    found = edge_betweenness(len(graph), np.array(list(expected), np.int32))
    np.testing.assert_allclose(found, list(expected.values()))


def test_a_lower_louvain_resolution_gives_more_clusters():
    assert louvain(CLUB_MATRIX, 0, resolution=0.1).max() > 2 * louvain(CLUB_MATRIX, 0).max()


def test_band_pass_is_hammonds_filter_at_his_settings():
    x = np.linspace(0.1, 4, 40)
    expected = np.select([x < 1, x <= 2], [x**2, -5 + 11 * x - 6 * x**2 + x**3], 4 / x**2)
    assert np.allclose(band_pass(x, 2, 2), expected)


@pytest.mark.parametrize("seed", range(5))
def test_dendrogram_cut_agrees_with_a_search_over_all_levels(seed):
    tree = linkage(np.random.default_rng(seed).normal(size=(25, 2)) ** 3, "average")
    levels = np.r_[0, tree[:, 2]]
    cuts = np.array([fcluster(tree, level, "distance") for level in levels])
    sizes = np.array([np.bincount(cut)[cut] for cut in cuts])

    def mean_gap(step):
        same = sizes == sizes[step]
        return np.mean(levels[same.argmax(axis=0) + same.sum(axis=0)] - levels[same.argmax(axis=0)])

    best = max(range(len(tree)), key=mean_gap)
    assert cut_at_largest_gap(tree).tolist() == renumber(cuts[best]).tolist()


def test_wavelets_find_both_levels_of_a_nested_model_and_call_them_stable():
    pairs = np.kron(np.eye(4), np.ones((2, 2)))
    graph = block_model([20] * 8, 0.012 + 0.13 * pairs + 0.7 * np.eye(8), seed=0)
    scan = wavelet_scan(graph.adjacency(), 0, log10_range=(0.3, 2), scales=12, repeats=5)
    for planted in (graph.blocks, graph.blocks // 2):
        found = np.array([adjusted_rand(labels, planted) for labels in scan.labels]) == 1
        assert scan.stability[found].max() > 0.95
    noise = largest_component(random_graph(160, 20, seed=0))
    assert wavelet_scan(noise.adjacency(), 0, scales=4, repeats=5).stability.min() < 0.5


def test_a_flat_top_is_one_maximum_of_stability_and_an_end_is_none():
    stability = np.array([1, 0.5, 0.8, 0.6, 0.9, 0.9, 0.9, 0.7, 1])
    scan = WaveletScan(np.arange(9.0), np.zeros((9, 2)), stability, np.ones(9, bool))
    assert np.flatnonzero(scan.peaks()).tolist() == [2, 5]


def test_the_wavelets_own_range_follows_from_the_spectral_gap():
    gap = nx.algebraic_connectivity(CLUB, normalized=True, method="lanczos", seed=0)
    own = wavelet_scan(CLUB_MATRIX, 0, scales=2, repeats=2)
    assert own.scales == pytest.approx([1 / gap, 1 / gap**2])
    assert own.in_own_range.all()
    wider = wavelet_scan(CLUB_MATRIX, 0, log10_range=(0, 2), scales=5, repeats=2)
    assert wider.scales[wider.in_own_range] == pytest.approx([10, 10**1.5])
