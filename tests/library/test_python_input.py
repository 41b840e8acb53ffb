"""Every kind of graph in memory gives the same network, and no number is ignored in silence."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from dynorc import DynorcError, DynorcWarning
from dynorc.graph import Weighting, as_network

pytestmark = pytest.mark.filterwarnings("error::dynorc.DynorcWarning")

EDGES = [(0, 1, 2.5), (0, 2, 1.0), (1, 2, 3.0), (2, 3, 0.5)]
DISTANCES = Weighting(weight_as="distance")


def graph_with(attribute):
    return nx.Graph((u, v, {attribute: weight}) for u, v, weight in EDGES)


def edges(network):
    named = zip(network.named(network.edges), network.weight.tolist(), strict=True)
    return [(*pair, weight) for pair, weight in named]


GRAPH = graph_with("weight")
FORMS = {
    "igraph": igraph.Graph([edge[:2] for edge in EDGES], edge_attrs={"weight": [2.5, 1, 3, 0.5]}),
    "igraph from networkx": igraph.Graph.from_networkx(GRAPH),
    "dense": nx.to_numpy_array(GRAPH),
    "dense, half precision": nx.to_numpy_array(GRAPH, dtype=np.float16),
    "dense, masked": np.ma.masked_invalid(nx.to_numpy_array(GRAPH, nonedge=np.nan)),
    "tuples": EDGES,
    "lists": [list(edge) for edge in EDGES],
    "networkx's view": GRAPH.edges(data=True),
    "attribute Weight": graph_with("Weight"),
    "column weights": pd.DataFrame(EDGES, columns=["u", "v", "weights"]),
    "columns From and To": pd.DataFrame(EDGES, columns=["From", "To", "WEIGHT"]).assign(x="a"),
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_the_same_edges(name):
    assert edges(as_network(FORMS[name])) == EDGES


def test_pairs_are_unweighted_edges():
    for form in (GRAPH.edges, (edge[:2] for edge in EDGES)):
        assert edges(as_network(form)) == [(u, v, 1) for u, v, _ in EDGES]


def test_igraph_keeps_names_lone_nodes_and_directions():
    graph = igraph.Graph(3, [(1, 0)], directed=True, vertex_attrs={"name": list("abc")})
    network = as_network(graph, directed=True)
    assert network.nodes == ("a", "b", "c") and network.arcs().toarray()[1, 0] == 1
    graph.vs["name"] = list("aab")
    with pytest.warns(DynorcWarning, match="named by number"):
        assert as_network(graph, directed=True).nodes == (0, 1, 2)


@pytest.mark.parametrize("form", [graph_with("count"), nx.to_pandas_edgelist(graph_with("count"))])
def test_numbers_under_another_name_bring_a_warning(form):
    with pytest.warns(DynorcWarning, match="unweighted.*weight='count'"):
        assert (as_network(form).weight == 1).all()
    assert edges(as_network(form, Weighting("count"))) == EDGES
    assert (as_network(form, Weighting(None)).weight == 1).all()
    assert as_network(form, Weighting(length="count")).length.tolist() == [2.5, 1, 3, 0.5]


def test_a_stored_zero_is_never_lost_in_silence():
    matrix = sparse.csr_array(([0.0, 0, 1, 1], ([0, 1, 1, 2], [1, 0, 2, 1])))
    with pytest.raises(DynorcError, match="0-1 has length 0"):
        as_network(matrix, DISTANCES)
    with pytest.warns(DynorcWarning, match="2 stored zeros"):
        assert edges(as_network(matrix)) == [(1, 2, 1)]


def test_a_zero_in_a_full_matrix_of_distances_is_never_lost_in_silence():
    places = np.array([0, 0, 1, 2, 4, 7.0])
    with pytest.warns(DynorcWarning, match="node 0 has a distance 0.*no edge"):
        as_network(abs(places - places[:, None]), DISTANCES)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array])
def test_symmetric_to_rounding_is_symmetric(dtype, form):
    rng = np.random.default_rng(0)
    correlation = np.corrcoef(rng.normal(size=(30, 40)) + 5 * rng.normal(size=40), dtype=dtype)
    for matrix in (correlation, 1 - correlation):
        matrix = matrix * ~np.eye(30, dtype=bool)
        assert (matrix != matrix.T).any()
        one, other = (
            as_network(form(x), Weighting(weight_as="length")) for x in (matrix, matrix.T)
        )
        assert len(one.edges) == 435 and (one.weight == other.weight).all()
        matrix[3, 4] *= 1.001
        with pytest.raises(DynorcError, match="3-4 has conflicting"):
            as_network(form(matrix))


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (np.ones((5, 2)), "square"),
        (np.array([["a", "b"], ["c", "d"]]), "hold numbers"),
        ([[0, 1, 0], [1, 0, 1], [0, 1, 0]], "matrix or edges"),
        (np.eye(4).tolist(), "numpy.array"),
        (["ab", "bc"], r"\(u, v\)"),
        ([(0, None)], "missing value"),
        ([([0], [1])], "hashable"),
        ([(0, 1, 2), (1, 2)], "1-2 is missing"),
        ([], "empty"),
        ({0: [1]}, "not dict"),
        (nx.Graph([(0, 1, {"Weight": 1, "WEIGHT": 2})]), "look alike"),
        (pd.DataFrame({"u": [0], "v": [1], "weight": pd.to_datetime(["2020"])}), "not a number"),
    ],
)
def test_refusal_names_the_cause(graph, cause):
    with pytest.raises(DynorcError, match=cause):
        as_network(graph)
