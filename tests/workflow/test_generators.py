import networkx as nx
import numpy as np
import pytest

from scripts.common.graphs import generators


def test_certain_edges_give_exactly_the_cliques_and_the_bipartite_graph():
    cliques = generators.block_model([4, 3], [[1, 0], [0, 1]], seed=0).to_networkx()
    expected = nx.disjoint_union(nx.complete_graph(4), nx.complete_graph(3))
    assert nx.utils.graphs_equal(cliques, expected)
    across = generators.block_model([4, 3], [[0, 1], [1, 0]], seed=0)
    assert across.edges.tolist() == [[i, j] for i in range(4) for j in range(4, 7)]


def test_a_large_sparse_model_has_its_degree_and_ratio():
    graph = generators.two_blocks(100_000, mean_degree=3, ratio=0.2, seed=1)
    assert len(np.unique(graph.edges, axis=0)) == len(graph.edges)
    assert 2 * len(graph.edges) / graph.n_nodes == pytest.approx(3, rel=0.01)
    assert graph.between.sum() / (~graph.between).sum() == pytest.approx(0.2, rel=0.03)


def test_the_seed_decides_the_graph():
    first, again, other = (generators.random_graph(200, 4, seed).edges for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_the_largest_component_is_the_one_networkx_finds():
    graph = generators.two_blocks(300, mean_degree=2, ratio=0.1, seed=2)
    nodes = sorted(max(nx.connected_components(graph.to_networkx()), key=len))
    expected = nx.convert_node_labels_to_integers(
        graph.to_networkx().subgraph(nodes), ordering="sorted"
    )
    component = generators.largest_component(graph)
    assert component.n_nodes < graph.n_nodes
    assert nx.utils.graphs_equal(component.to_networkx(), expected)
    assert np.array_equal(component.blocks, graph.blocks[nodes])


def test_shuffling_hides_the_blocks_but_keeps_them_planted():
    graph = generators.two_blocks(2000, mean_degree=6, ratio=0.1, seed=3)
    mixed = generators.shuffled(graph, seed=4)
    assert mixed.between.sum() == graph.between.sum()
    assert sorted(mixed.adjacency().sum(axis=0)) == sorted(graph.adjacency().sum(axis=0))
    assert mixed.blocks[mixed.edges[mixed.between, 0]].mean() == pytest.approx(0.5, abs=0.1)


@pytest.mark.parametrize(
    ("probabilities", "cause"),
    [([[0.5, 0.1], [0.2, 0.5]], "symmetric"), ([[2, 0], [0, 2]], "between 0 and 1")],
)
def test_impossible_probabilities_are_refused(probabilities, cause):
    with pytest.raises(ValueError, match=cause):
        generators.block_model([3, 3], probabilities, seed=0)
