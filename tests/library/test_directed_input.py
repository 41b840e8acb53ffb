"""A directed graph keeps each arc's similarity, in one row for each linked pair."""

import networkx as nx
import numpy as np
import pytest

from dynorc import DynorcError, DynorcWarning, read_graph
from dynorc.graph import Weighting, as_network
from dynorc.io.options import Options
from dynorc.io.reader import read

ARCS = [("a", "b", 2.0), ("c", "a", 0.5), ("b", "a", 4.0), ("b", "c", 1.0)]


def digraph(arcs=ARCS):
    return nx.DiGraph((tail, head, {"weight": weight}) for tail, head, weight in arcs)


def arcs_of(network):
    entries = network.arcs().tocoo()
    ends = network.named(np.column_stack([entries.row, entries.col]))
    return {(*pair, value) for pair, value in zip(ends, entries.data, strict=True)}


def test_a_pair_sums_its_similarities_and_takes_the_shorter_length():
    network = as_network(digraph(), directed=True)
    assert network.named(network.edges) == [("a", "b"), ("b", "c"), ("c", "a")]
    assert network.direction.forward.tolist() == [2, 1, 0.5]
    assert network.direction.backward.tolist() == [4, 0, 0]
    assert network.similarity.tolist() == [6, 1, 0.5]
    assert network.length.tolist() == [0.25, 1, 2]
    assert network.direction.teleport == 0.15
    assert as_network(network, teleport=0.5).direction.teleport == 0.5


@pytest.mark.parametrize("weight_as", ["similarity", "distance"])
def test_the_arcs_come_back_with_their_weights(weight_as):
    network = as_network(digraph(), Weighting(weight_as=weight_as), directed=True)
    ends, weights, rows = network.links()
    found = dict(zip(network.named(ends), weights, strict=True))
    assert found == pytest.approx({arc[:2]: arc[2] for arc in ARCS}, rel=1e-14)
    assert (np.sort(network.edges[rows]) == np.sort(ends)).all()


def test_matrices_and_frames_give_the_same_arcs():
    graph = nx.convert_node_labels_to_integers(digraph())
    for form in (nx.to_scipy_sparse_array(graph), nx.to_pandas_edgelist(graph)):
        assert arcs_of(as_network(form, directed=True)) == set(graph.edges(data="weight"))


def test_an_undirected_edge_is_two_arcs():
    with pytest.warns(DynorcWarning, match="two arcs"):
        network = as_network(nx.path_graph(2), directed=True)
    assert arcs_of(network) == {(0, 1, 1), (1, 0, 1)}


@pytest.mark.parametrize(
    "write", [nx.write_weighted_edgelist, nx.write_gml, nx.write_graphml, nx.write_pajek]
)
def test_files_keep_their_directions(write, tmp_path):
    write(digraph(), tmp_path / "arcs")
    assert set(read_graph(tmp_path / "arcs", directed=True).edges(data="weight")) == set(ARCS)
    assert arcs_of(read(tmp_path / "arcs", Options(directed=True)).network()) == set(ARCS)
    with pytest.raises(DynorcError, match="merge='sum'.*directed=True"):
        read_graph(tmp_path / "arcs")


def test_a_file_may_mix_arcs_and_edges(tmp_path):
    (tmp_path / "mixed").write_text("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3", encoding="utf-8")
    with pytest.warns(DynorcWarning, match="1 undirected edge"):
        graph = read_graph(tmp_path / "mixed", directed=True)
    assert set(graph.edges) == {("1", "2"), ("2", "3"), ("3", "2")}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"teleport": 0.1}, "only with directed=True"),
        ({"directed": True, "teleport": 1.5}, "probability"),
        ({"directed": True, "teleport": np.nan}, "probability"),
        ({"directed": "no"}, "True or False"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(DynorcError, match=cause):
        as_network(nx.DiGraph([(0, 1)]), **arguments)
