"""Ricci flow and the classical curvatures, against GraphRicciCurvature, POT and closed forms."""

import networkx as nx
import numpy as np
import ot
import pytest
from scipy.sparse import csgraph

from dynorc import DynorcError, forman_curvature, lazy_walk_curvature, ricci_flow
from dynorc.curvature.methods import bipartite
from dynorc.graph import as_network
from dynorc.transport.distances import all_distances, block_distances
from dynorc.transport.recall import Trees
from dynorc.transport.walk_graph import WalkGraph

# The peer forks a pool of one, which Python warns of once threads exist.
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def weighted(graph, low=0.3, high=2.5):
    weights = np.random.default_rng(0).uniform(low, high, len(graph.edges))
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights.tolist(), strict=True)), "weight")
    return graph


def peer(graph, **options):
    module = pytest.importorskip("GraphRicciCurvature.OllivierRicci")
    return module.OllivierRicci(graph, method="OTD", proc=1, **options)


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (nx.Graph(nx.karate_club_graph().edges), {}),
        (weighted(nx.karate_club_graph()), {"length": "weight"}),
        (weighted(nx.karate_club_graph()), {"weight_as": "distance"}),
        (weighted(nx.karate_club_graph(), 1, 900), {"length": "weight"}),  # exp(-l^2) underflows
    ],
)
def test_flow_gives_the_numbers_of_graph_ricci_curvature(graph, options):
    theirs = peer(graph, alpha=0.4).compute_ricci_flow(iterations=6)
    ours = ricci_flow(graph, iterations=6, laziness=0.4, **options)
    assert np.ptp(list(ours.values())) > 1
    assert ours == pytest.approx(nx.get_edge_attributes(theirs, "weight"), abs=1e-8)


def test_lazy_walk_gives_the_numbers_of_graph_ricci_curvature():
    graph = weighted(nx.karate_club_graph())
    theirs = nx.get_edge_attributes(peer(graph).compute_ricci_curvature(), "ricciCurvature")
    for *_, edge in graph.edges(data=True):
        edge["affinity"] = np.exp(-(edge["weight"] ** 2))
    ours = lazy_walk_curvature(graph, weight="affinity", length="weight")
    assert ours != pytest.approx(theirs, abs=1e-3)  # some edges are not shortest paths
    for (u, v), kappa in ours.items():
        share = nx.dijkstra_path_length(graph, u, v) / graph[u][v]["weight"]
        assert 1 - (1 - kappa) * share == pytest.approx(theirs[u, v], abs=1e-8)


@pytest.mark.parametrize("method", ["1d", "augmented"])
def test_forman_gives_the_numbers_of_graph_ricci_curvature(method):
    graph = weighted(nx.karate_club_graph())
    theirs = pytest.importorskip("GraphRicciCurvature.FormanRicci").FormanRicci(
        graph, method=method
    )
    theirs.compute_ricci_curvature()
    ours = forman_curvature(graph, augmented=method == "augmented", length="weight")
    assert ours == pytest.approx(nx.get_edge_attributes(theirs.G, "formanCurvature"))


def test_forman_counts_degrees_and_triangles():
    graph = nx.les_miserables_graph()
    plain, augmented = (forman_curvature(graph, weight=None, augmented=a) for a in (False, True))
    for u, v in graph.edges:
        assert plain[u, v] == 4 - len(graph[u]) - len(graph[v])
        assert augmented[u, v] == plain[u, v] + 3 * len(graph[u].keys() & graph[v].keys())


def test_flow_by_balls_agrees_with_flow_by_the_table(monkeypatch):
    graph = weighted(nx.connected_watts_strogatz_graph(30, 4, 0.2, seed=0))
    expected = ricci_flow(graph, 8)
    monkeypatch.setattr(bipartite, "_SMALL_NODES", 0)
    assert ricci_flow(graph, 8) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("scrambled", [False, True])
def test_the_last_steps_trees_change_no_length(scrambled, monkeypatch):
    """The graph has edges whose trees are kept, and a hub's, which are not."""
    graph = nx.compose(nx.random_partition_graph([20, 20], 0.6, 0.1, seed=0), nx.star_graph(120))
    graph, rng = weighted(graph), np.random.default_rng(0)
    if scrambled:  # any cells at all must do for a start
        monkeypatch.setattr(
            Trees, "following", lambda x: x._replace(earlier=rng.permutation(x.found))
        )
    found = ricci_flow(graph, 12)
    monkeypatch.setattr(Trees, "empty", lambda edges: Trees.none(len(edges)))
    assert found == pytest.approx(ricci_flow(graph, 12), abs=1e-10)


def test_flow_ignores_threads_the_unit_of_similarity_and_other_components():
    graph = weighted(nx.gnp_random_graph(60, 0.2, seed=0))
    expected = ricci_flow(graph, 4, jobs=1)
    assert ricci_flow(graph, 4, jobs=2) == expected
    assert np.mean(list(expected.values())) == pytest.approx(1)
    for *_, edge in graph.edges(data=True):
        edge["weight"] *= 1e6
    graph.add_edge("a", "b", weight=3)  # its two walks coincide
    assert ricci_flow(graph, 4) == pytest.approx(expected | {("a", "b"): 1})


def test_flow_ignores_the_unit_of_length():
    near, far = (weighted(nx.karate_club_graph(), unit, 5 * unit) for unit in (1, 1000))
    expected = ricci_flow(near, 2, weight_as="length")
    assert ricci_flow(far, 2, weight_as="length") == pytest.approx(expected)


def test_a_long_flow_collapses_cliques_but_keeps_every_length_positive():
    lengths = ricci_flow(nx.ring_of_cliques(4, 5), iterations=200)
    for (u, v), length in lengths.items():
        assert 0 < length < 1e-6 if u // 5 == v // 5 and {u % 5, v % 5} <= {2, 3, 4} else length > 0
    assert {(u // 5 != v // 5) for u, v in sorted(lengths, key=lengths.get)[-4:]} == {True}


@pytest.mark.parametrize("unit", [True, False])
def test_large_neighbourhoods_match_pot(unit):
    graph = nx.gnp_random_graph(330, 0.3, seed=0)  # over 64 sources and sinks: two words of bits
    nx.add_path(graph, [0, "a", "b", 1])
    graph = graph if unit else weighted(graph)
    adjacency, place = nx.to_numpy_array(graph), list(graph).index
    distance = csgraph.dijkstra(np.divide(1, adjacency, out=0 * adjacency, where=adjacency > 0))
    measures = 0.2 * np.eye(len(graph)) + 0.8 * adjacency / adjacency.sum(axis=1, keepdims=True)
    kappa = lazy_walk_curvature(graph, laziness=0.2, edges=list(graph.edges)[::-150])
    for u, v in list(kappa)[::8]:
        cost = ot.emd2(measures[place(u)], measures[place(v)], distance)
        assert kappa[u, v] == pytest.approx(1 - cost / distance[place(u), place(v)], abs=1e-8)


@pytest.mark.parametrize("unit", [True, False])
@pytest.mark.parametrize("shape", [nx.star_graph, nx.wheel_graph])
def test_the_edges_of_a_hub_match_pot(shape, unit):
    graph = shape(150) if unit else weighted(shape(150))
    adjacency = nx.to_numpy_array(graph)
    distance = csgraph.dijkstra(np.divide(1, adjacency, out=0 * adjacency, where=adjacency > 0))
    measures = (np.eye(len(graph)) + adjacency / adjacency.sum(axis=1, keepdims=True)) / 2
    for (u, v), kappa in list(lazy_walk_curvature(graph).items())[::15]:
        cost = ot.emd2(measures[u], measures[v], distance)
        assert kappa == pytest.approx(1 - cost / distance[u, v], abs=1e-8)


def test_a_very_large_hub_has_the_closed_forms():
    leaves = 5000
    kappa = lazy_walk_curvature(nx.star_graph(leaves), edges=[(0, 1), (leaves, 0)])
    assert list(kappa.values()) == pytest.approx([1 / leaves] * 2, abs=1e-8)
    forman = forman_curvature(nx.wheel_graph(leaves + 1), augmented=True)
    assert (forman[0, 7], forman[7, 8]) == (4 - leaves - 3 + 6, 4 - 6 + 3)


def test_forman_keeps_its_digits_beside_a_very_short_edge():
    edges = [("a", "b", 1.0), ("a", "c", 1e-40), ("b", "c", 1e-40), ("a", "d", 4.0)]
    forman = forman_curvature(edges, augmented=True, length="weight")
    assert forman["a", "b"] == pytest.approx(2 + 1 - 1 / 2)


def test_all_distances_match_dijkstra():
    graph = nx.disjoint_union(nx.grid_2d_graph(9, 9), nx.gnm_random_graph(70, 90, seed=0))
    walk = WalkGraph.of(as_network(weighted(graph, 0.01, 9)))
    expected = csgraph.dijkstra(walk.matrix(walk.length).toarray())
    assert np.allclose(all_distances(walk, 2).values, expected.ravel(), 1e-14, 0)

    pairs = np.array([*graph.edges, (80, 0), (40, 3)], np.int32)  # the last two are no edges
    blocks = [expected[np.ix_(*([*sorted(graph[end]), end] for end in pair))] for pair in pairs]
    found = block_distances(walk, pairs, np.array([block.size for block in blocks]), 2)
    assert np.allclose(found.values, np.concatenate(blocks, axis=None), 1e-14, 0)


def test_blocks_of_distances_give_the_curvature_that_the_whole_table_does(monkeypatch):
    graph = weighted(nx.connected_watts_strogatz_graph(300, 4, 0.3, seed=0), 0.01, 9)
    by_blocks = lazy_walk_curvature(graph)
    monkeypatch.setattr(bipartite, "block_distances", lambda walk, *_: all_distances(walk, 1))
    assert by_blocks == pytest.approx(lazy_walk_curvature(graph), abs=1e-12)


@pytest.mark.parametrize(
    ("function", "options", "cause"),
    [
        (ricci_flow, {"iterations": -1}, "iterations"),
        (ricci_flow, {"iterations": 2.5}, "iterations"),
        (ricci_flow, {"laziness": 1.5}, "laziness"),
        (forman_curvature, {"augmented": "1d"}, "augmented"),
        (forman_curvature, {"augmented": True, "length": "weight"}, "overflows"),
    ],
)
def test_refusal_names_the_cause(function, options, cause):
    with pytest.raises(DynorcError, match=cause):
        function(weighted(nx.complete_graph(3), 1e200, 2e200), **options)
