"""Frames, tensors and views give the graph that they hold, and never another one in silence."""

import io
import sys
from decimal import Decimal
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from dynorc import DynorcError, DynorcWarning
from dynorc.graph import Weighting, as_network
from dynorc.graph.pairs import resolve_pairs

pytestmark = pytest.mark.filterwarnings("error::dynorc.DynorcWarning")

EDGES = [("a", "b", 2.5), ("a", "c", 1.0), ("b", "c", 3.0), ("c", "d", 0.5)]
WEIGHTS = {(u, v): weight for u, v, weight in EDGES}
FRAME = pd.DataFrame(EDGES, columns=["source", "target", "weight"])
MATRIX = nx.to_pandas_adjacency(nx.from_pandas_edgelist(FRAME, edge_attr="weight"))
EDGE_INDEX = [[0, 1, 1, 2], [1, 0, 2, 1]]


def weights(graph, *arguments, **options):
    network = as_network(graph, *arguments, **options)
    pairs = (tuple(sorted(pair, key=str)) for pair in network.named(network.edges))
    return dict(zip(pairs, network.weight.tolist(), strict=True))


class Tensor:
    """As in PyTorch, an item is a tensor too, and is hashed by its identity."""

    layout = "torch.strided"

    def __init__(self, values):
        self.values = np.asarray(values)
        self.ndim, self.shape = self.values.ndim, self.values.shape
        self.item, self.tolist = self.values.item, self.values.tolist

    def __iter__(self):
        return map(Tensor, self.values)

    def is_floating_point(self):
        return False

    def numpy(self, force):
        return self.values


class Data(SimpleNamespace):
    """Stands in for PyTorch Geometric's graph. test_torch.py has the real one."""

    def to_dict(self):
        return vars(self)


FRAMES = {
    "ends in the index": FRAME.assign(calls=1, year=2).set_index(["source", "target"]),
    "one end in the index": FRAME.set_index("source"),
    "OSMnx": FRAME.set_axis(["u", "v", "weight"], axis=1)
    .assign(key=0, osmid=7, lanes=2)
    .set_index(["u", "v", "key"]),
    "a grouped series": FRAME.groupby(["source", "target"]).weight.sum(),
    "a labelled matrix": MATRIX,
    "columns in another order": MATRIX[list("dbca")],
    "nullable entries": MATRIX.convert_dtypes(),
    "no index": MATRIX.reset_index(drop=True),
}


@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_gives_its_edges(name):
    assert weights(FRAMES[name]) == WEIGHTS


def test_an_index_with_other_titles_holds_the_ends_with_a_notice():
    calls = pd.DataFrame(EDGES, columns=["caller", "callee", "minutes"])
    grouped = calls.groupby(["caller", "callee"]).minutes.agg(["sum", "size", "max"])
    for frame in (grouped, grouped[["sum", "size"]].rename_axis([None, None])):
        with pytest.warns(DynorcWarning, match="for the ends"):
            assert weights(frame, Weighting("sum")) == WEIGHTS
    with pytest.warns(DynorcWarning, match="'caller', 'callee' for the ends.*unweighted"):
        assert weights(grouped[["size", "max"]]).keys() == WEIGHTS.keys()
    with pytest.warns(DynorcWarning, match="'caller', 'callee' for the ends"):
        assert weights(pd.concat({2020: calls}), Weighting("minutes")) == WEIGHTS


def test_a_square_frame_lists_edges_if_a_column_is_asked_for():
    frame = pd.DataFrame([[0, 1, 2], [1, 2, 3], [2, 0, 1]])
    assert weights(frame, Weighting(2)) == {(0, 1): 2, (1, 2): 3, (0, 2): 1}


def test_numbered_labels_survive_a_csv_file():
    text = MATRIX.set_axis([7, 5, 9, 1]).set_axis([7, 5, 9, 1], axis=1).to_csv()
    assert as_network(pd.read_csv(io.StringIO(text), index_col=0)).nodes == (7, 5, 9, 1)
    assert weights(pd.DataFrame([[0, 1], [1, 2]])) == {(0, 1): 1, (1, 2): 1}


@pytest.mark.parametrize(
    ("package", "kind"),
    [("polars", "DataFrame"), ("pyarrow", "table"), ("pyarrow", "record_batch")],
)
def test_tables_of_other_packages(package, kind):
    make = getattr(pytest.importorskip(package), kind)
    assert weights(make(FRAME.to_dict("list"))) == weights(make(MATRIX.to_dict("list"))) == WEIGHTS
    with pytest.raises(DynorcError, match="lacks a name"):
        as_network(make({"source": [1, None], "target": [2, 3]}))


def test_tensors_name_nodes_by_their_values():
    pairs = list(zip(*Tensor(EDGE_INDEX), strict=True))
    for graph in (pairs, nx.Graph(pairs)):
        with pytest.warns(DynorcWarning, match="tensors"):
            assert weights(graph) == {(0, 1): 1, (1, 2): 1}


def test_a_tensor_is_a_matrix_or_two_rows_of_ends(monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", SimpleNamespace(Tensor=Tensor))
    assert weights(Tensor([[0, 3], [3, 0]])) == {(0, 1): 3}
    assert weights(Tensor(EDGE_INDEX)) == {(0, 1): 1, (1, 2): 1}


def test_pairs_may_be_asked_for_in_a_tensor_either_way_round():
    network, ends = as_network(nx.path_graph(3)), np.array(EDGE_INDEX)
    for form in (Tensor(ends), Tensor(ends.T), zip(*Tensor(ends), strict=True), ends):
        assert resolve_pairs(network, form).tolist() == ends.T.tolist()


def test_a_tensor_that_does_not_show_its_pairs_is_refused():
    network = as_network(nx.path_graph(4))
    with pytest.raises(DynorcError, match="as rows or as columns"):
        resolve_pairs(network, Tensor([[0, 1], [2, 3]]))
    with pytest.raises(DynorcError, match="list of pairs"):
        resolve_pairs(network, Tensor([0, 1]))


def test_a_period_is_not_taken_for_the_ends_of_a_frame():
    frame = pd.DataFrame(list(nx.karate_club_graph().edges), columns=["person", "friend"])
    with pytest.raises(DynorcError, match="cannot tell the ends"):
        as_network(frame.assign(start=frame.index, end=frame.index + 5))


def test_paired_titles_are_the_ends_of_a_frame():
    frame = FRAME.set_axis(["bodyId_post", "bodyId_pre", "weight"], axis=1).assign(roi="x")
    with pytest.warns(DynorcWarning, match="'bodyId_pre', 'bodyId_post' for the ends"):
        network = as_network(frame, directed=True)
    assert network.named(network.links()[0]) == [(v, u) for u, v in WEIGHTS]
    kinds = frame.set_axis(["cell", "partner", "weight", "type_pre"], axis=1).assign(type_post="y")
    with pytest.raises(DynorcError, match="cannot tell the ends"):
        as_network(kinds)


def test_geometric_data_keeps_its_weights_and_lone_nodes():
    data = Data(edge_index=Tensor(EDGE_INDEX), num_nodes=4, y=Tensor([1, 2, 3, 4]))
    assert as_network(data).nodes == (0, 1, 2, 3)
    data.edge_attr = Tensor([[2], [2], [5], [5]])
    with pytest.warns(DynorcWarning, match="weight='edge_attr'"):
        as_network(data)
    data.edge_weight = Tensor([2, 2, 3, 3])
    assert weights(data) == {(0, 1): 2, (1, 2): 3}
    for edge_index in (None, Tensor([[0], [4]])):
        with pytest.raises(DynorcError, match="edge_index"):
            as_network(Data(edge_index=edge_index, num_nodes=4))


@pytest.mark.parametrize("twin", ["1", "1.0"])
def test_a_number_beside_its_text_brings_a_notice(twin):
    with pytest.warns(DynorcWarning, match=f"1 and '{twin}' look alike"):
        assert len(as_network(nx.Graph([(0, 1), (twin, 2)])).nodes) == 4


@pytest.mark.parametrize("missing", [np.nan, np.float32("nan"), pd.NA, pd.NaT])
def test_a_missing_value_is_no_node(missing):
    for graph in ([("a", "b"), ("b", missing)], nx.Graph([("a", missing)])):
        with pytest.raises(DynorcError, match="missing value"):
            as_network(graph)
    with pytest.raises(DynorcError, match="a-b is (NaN|not a number)"):
        as_network([("a", "b", missing)])


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_the_keys_of_a_multigraph_are_no_weights(kind):
    graph = kind([(0, 1, 7, {"weight": 4}), (1, 2, 0, {"weight": 2})])
    for view in (graph.edges, graph.edges(), graph.edges([0, 1], keys=True)):
        assert weights(view) == {(0, 1): 1, (1, 2): 1}
    for view in (graph.edges(data="weight"), graph.edges(keys=True, data=True)):
        assert weights(view) == {(0, 1): 4, (1, 2): 2}


@pytest.mark.parametrize("dtype", [np.uint8, np.int8])
def test_duplicate_entries_do_not_wrap_around(dtype):
    ones = np.ones(600, dtype)
    coo = sparse.coo_array((ones, (np.repeat([0, 1], 300), np.repeat([1, 0], 300))))
    csr = sparse.csr_array((ones, coo.col, [0, 300, 600]))
    assert weights(coo) == weights(csr) == {(0, 1): 300} and coo.nnz == csr.nnz == 600


@pytest.mark.parametrize("number", ["2.5", Decimal("2.5")])
def test_numbers_of_any_type_are_not_ignored_in_silence(number):
    graph = nx.Graph([(0, 1, {"count": number, "kind": "road", "paved": True})])
    with pytest.warns(DynorcWarning, match="numbers in 'count':"):
        as_network(graph)
    assert weights(graph, Weighting("count")) == {(0, 1): 2.5}


def test_dense_similarities_are_sent_to_sparsify_and_not_to_the_complete_graph():
    correlations = pd.DataFrame(np.random.default_rng(0).normal(size=(9, 6))).corr()
    for graph in (correlations, correlations.stack()):
        with pytest.raises(DynorcError, match="negative.*dynorc.sparsify$"):
            as_network(graph)
    with pytest.warns(DynorcWarning, match="all pairs are linked alike"):
        as_network(correlations, Weighting(None))
    with pytest.raises(DynorcError, match="NaN.*write 0"):
        as_network(correlations.where(correlations > 0), Weighting(None))
    with pytest.raises(DynorcError, match="underflow.*dynorc.sparsify"):
        as_network([(0, 1, 1), (1, 2, 1e-320)])
