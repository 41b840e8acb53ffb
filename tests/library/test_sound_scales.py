"""What must hold for the scales of every graph, and what "strong" promises."""

import re
from functools import partial
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from sklearn.neighbors import kneighbors_graph

import dynorc
from dynorc.communities.borders import curvature_gap, depth, transmission
from dynorc.communities.compare import adjusted_rand, numbered
from dynorc.communities.evidence import NullModel
from dynorc.graph import as_network

pytestmark = pytest.mark.filterwarnings("error")
scan = partial(dynorc.scan_communities, method="sketch", jobs=1)


def nested(branches, size, chances, seed=0):
    """`chances` are those of a link inside a group, to its siblings, to its cousins, and so on."""
    groups = np.arange(branches ** (len(chances) - 1))
    ancestors = np.array([groups // branches**depth for depth in range(len(chances))])
    distance = np.sum(ancestors[:, :, None] != ancestors[:, None], axis=0)
    linked = np.random.default_rng(seed).random((len(groups) * size,) * 2)
    linked = linked < np.kron(np.array(chances)[distance], np.ones((size, size)))
    return nx.from_numpy_array(np.triu(linked, 1) * 1), ancestors[:-1].repeat(size, axis=1)


def clouds(size, centres, seed):
    points = np.random.default_rng(seed).normal(np.repeat(centres, size, axis=0))
    nearest = kneighbors_graph(points, 10)
    return nearest.maximum(nearest.T)


# Sparse, clustered, geometric and nested: the kinds on which single nodes stray.
KINDS = [
    lambda seed: nx.planted_partition_graph(4, 50, 0.07, 0.004, seed=seed),
    lambda seed: nx.powerlaw_cluster_graph(150, 2, 0.7, seed=seed),
    lambda seed: nx.random_geometric_graph(120, 0.14, seed=seed),
    lambda seed: nx.relaxed_caveman_graph(9, 7, 0.15, seed=seed),
    lambda seed: nested(2, 14, [0.7, 0.14, 0.02, 0.002], seed)[0],
    lambda seed: nx.karate_club_graph(),
]


def any_graph(seed):
    graph = KINDS[seed % len(KINDS)](seed)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return nx.to_scipy_sparse_array(graph, dtype=float)


def is_connected(adjacency, scale):
    tails, heads = adjacency.nonzero()
    inside = scale.membership[tails] == scale.membership[heads]
    kept = sparse.csr_array(
        (np.ones(inside.sum()), (tails[inside], heads[inside])), adjacency.shape
    )
    return connected_components(kept)[0] == scale.n_communities


@pytest.mark.parametrize("seed", range(12))
def test_communities_are_connected_and_nest_and_any_number_can_be_had(seed):
    adjacency = sparse.block_diag([any_graph(seed + x) for x in range(1 + seed % 3)], "csr")
    found, least = scan(adjacency, seed=seed), connected_components(adjacency)[0]
    counts = np.random.default_rng(seed).integers(least, least + 60, 3).tolist()
    cuts = [found.partition(count) for count in counts]
    assert [scale.n_communities for scale in cuts] == counts
    assert all(is_connected(adjacency, scale) for scale in found.scales + cuts)
    for coarse, fine in pairwise(sorted(found.robust, key=lambda x: x.n_communities)):
        assert len(set(zip(coarse.membership, fine.membership, strict=True))) == fine.n_communities
    strong = found.hierarchy().groupby("rank").strong.all()
    assert strong.tolist() == [scale.strong for scale in found.robust]


def test_a_stored_scan_whose_communities_are_in_pieces_can_be_cut():
    """Formats 1 to 3 hold such scales."""
    found = scan(nx.ring_of_cliques(8, 5))
    (scale,) = found.robust
    vars(scale).update(membership=scale.membership % 2, n_communities=2, strong_by_community=None)
    vars(found).update(scales=[scale])
    assert [found.partition(count).n_communities for count in (3, 5, 9)] == [3, 5, 9]


def strong_communities(found, size):
    """Among the first nodes, the communities that strong splits made."""
    return {
        frozenset(np.flatnonzero(scale.membership[:size] == community))
        for scale in found.robust
        if scale.strong
        for community in scale.membership[:size]
    }


@pytest.mark.parametrize(("seed", "method"), [*((x, "sketch") for x in range(6)), (3, "exact")])
def test_a_components_splits_do_not_depend_on_its_neighbours(seed, method):
    own = any_graph(seed)
    size, components = own.shape[0], connected_components(own)[1]
    whole = {frozenset(np.flatnonzero(components == x)) for x in components}
    others = [3 * any_graph(seed + x) for x in (1, 2)] + [sparse.csr_array((2, 2))]
    alone, beside = (
        scan(graph, seed=seed, method=method) for graph in (own, sparse.block_diag([own, *others]))
    )
    assert strong_communities(alone, size) | whole == strong_communities(beside, size) | whole
    if alone.robust[0].strong and not components.any():
        assert adjusted_rand(alone.robust[0].membership, beside.robust[0].membership[:size]) == 1


def test_a_club_is_split_in_the_same_way_however_many_there_are():
    alone = dynorc.scan_communities(nx.karate_club_graph()).robust[0]
    best = dynorc.scan_communities(nx.disjoint_union_all([nx.karate_club_graph()] * 11)).robust[0]
    assert best.strong and alone.strong and alone.n_communities > 1
    assert all(
        np.array_equal(numbered(x), alone.membership) for x in best.membership.reshape(11, 34)
    )


def test_the_first_scale_has_every_strong_split_and_the_rest_whole():
    adjacency = clouds(200, [[0, 0], [6, 0], [30, 0], [0, 30]], 0)
    found = scan(adjacency)
    assert connected_components(adjacency)[0] == 3
    assert [x.n_communities for x in found.robust if x.strong] == [4, 3]
    assert adjusted_rand(found.robust[0].membership, np.arange(800) // 200) > 0.98


def test_cliques_are_split_off_where_the_lattice_beside_them_stays_whole():
    graph = nx.disjoint_union(nx.ring_of_cliques(6, 7), nx.grid_2d_graph(15, 15))
    graph.add_edge(3, 42 + 112)
    strong = [scale for scale in scan(graph).robust if scale.strong]
    assert max(strong, key=lambda x: x.n_communities).sizes.tolist() == [225] + [7] * 6


def test_patches_of_flat_space_are_seldom_strong():
    graphs = [nx.random_geometric_graph(200, 0.12, seed=seed) for seed in range(6)]
    for size, centre in ((100, [0, 0]), (150, [0]), (25, [0, 0])):
        graphs += [clouds(size, [centre], seed) for seed in range(6)]
    splits = [[x for x in scan(graph).robust if x.origin != "components"] for graph in graphs]
    assert sum(any(x.strong for x in scales) for scales in splits) <= 3


@pytest.mark.parametrize(
    "graph", [nx.ring_of_cliques(12, 4), nx.connected_caveman_graph(8, 5), nx.barbell_graph(5, 0)]
)
def test_small_cliques_are_strong(graph):
    assert dynorc.scan_communities(graph).robust[0].strong


def test_every_planted_level_is_strong_and_no_mixture_is():
    graph, levels = nested(3, 12, [0.85, 0.2, 0.04, 0.007, 0.001])
    found = scan(graph)
    strong = sorted((x for x in found.robust if x.strong), key=lambda x: -x.n_communities)
    assert [scale.n_communities for scale in strong] == [81, 27, 9, 3]
    assert all(adjusted_rand(x.membership, y) > 0.95 for x, y in zip(strong, levels, strict=True))
    assert not any(found.partition(count).strong for count in (5, 13, 38))


def test_a_pair_of_blocks_beside_a_third_is_a_level():
    chances = [[0.6, 0.1, 0.01], [0.1, 0.6, 0.01], [0.01, 0.01, 0.6]]
    found = scan(nx.stochastic_block_model([30] * 3, chances, seed=0))
    assert sorted(x.sizes.tolist() for x in found.robust if x.strong) == [[30, 30, 30], [60, 30]]


def test_two_levels_of_equal_evidence_are_said_to_tie():
    tied, clear = (scan(nested(2, 25, [0.6, x, 0.01, 0.01])[0]).reason for x in (0.15, 0.02))
    assert re.search("(8 and 4|4 and 8) communities nearly tie", tied) and "nearly tie" not in clear


def halved(graph):
    halves = (np.arange(len(graph)) >= len(graph) / 2).astype(np.int32)
    return NullModel.of(as_network(graph)), halves, np.zeros(2, np.int32)


def test_the_gap_of_a_border():
    model, halves, _ = halved(nx.path_graph(6))
    gap = curvature_gap(model, np.array([0.0, 2, 5, 2, 0]), halves, halves * 0)
    assert gap == pytest.approx(4 / 0.5**0.5, 1e-5)


@pytest.mark.parametrize(
    ("graph", "expected"), [(nx.barbell_graph(9, 0), 8), (nx.grid_2d_graph(12, 5), 1)]
)
def test_the_depth_of_a_border(graph, expected):
    model, *partition = halved(graph)
    assert depth(model.arcs, *partition, np.array([3, 3])) == expected


def test_the_transmission_of_a_border():
    """Between two cliques with a perfect matching it is 1. Around a long ring it tends to 1/2."""
    matched = nx.cartesian_product(nx.path_graph(2), nx.complete_graph(6))
    for graph, expected in ((matched, 1), (nx.cycle_graph(2000), 0.5)):
        model, *partition = halved(graph)
        assert transmission(model.arcs, *partition) == pytest.approx(expected, 1e-2)
