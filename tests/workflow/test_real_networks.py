import networkx as nx
import pytest

from scripts.common.graphs import neurons, power_grid


def test_the_power_grid_has_its_known_size(shared):
    grid = power_grid.read_power_grid(shared / "data" / "UCTE_edges.txt")
    coordinates = power_grid.read_coordinates(shared / "data" / "UCTE_nodes.txt")
    assert (len(grid), grid.number_of_edges()) == (2783, 3762)
    assert nx.is_connected(grid)
    assert coordinates.loc[list(grid)].notna().all(axis=None)


def test_the_neuron_graph_has_its_known_size_and_gap(shared):
    table = neurons.read_neurons(shared / "data" / "Table_3.xlsx")
    kept = neurons.informative_genes(table.expression, max_share=0.9)
    graph = neurons.neuron_graph(kept, gamma=0.01)
    assert table.expression.shape == (302, 101)
    assert (table.classes.nunique(), kept.shape[1], graph.number_of_edges()) == (118, 67, 1200)
    assert nx.normalized_laplacian_spectrum(graph)[1] == pytest.approx(0.00384982, rel=1e-5)
