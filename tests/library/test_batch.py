"""Many graphs in one call, against POT and against one call for each."""

import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dynorc
from dynorc import DynorcError, DynorcWarning, batch_curvature, edge_curvature
from tests.library.test_transport_solver import by_pot, weighted

TIMES = [8, 0, 0.5, 300]
GRAPHS = {
    "pair": nx.path_graph(2),
    "tree": weighted(nx.random_labeled_tree(25, seed=0)),
    "rings with tails": nx.Graph([*nx.lollipop_graph(3, 4).edges, (5, 7), (7, 8), (8, 9), (9, 7)]),
    "weighted": weighted(nx.gnp_random_graph(30, 0.2, seed=0)),
    "complete": weighted(nx.complete_graph(12)),
    "wide weights": nx.Graph(
        [(0, 1, {"weight": 1e-6}), (1, 2, {"weight": 1}), (2, 0, {"weight": 2})]
    ),
    "larger": nx.connected_watts_strogatz_graph(200, 4, 0.1, seed=0),
}


@pytest.fixture(scope="module")
def batch():
    return batch_curvature(GRAPHS, TIMES, jobs=1)


@pytest.mark.parametrize("key", GRAPHS)
def test_each_value_is_pots_within_its_bound(batch, key):
    graph, result = GRAPHS[key], batch[key]
    sample = slice(None, None, 1 + len(result.pairs) // 20)
    miss = np.abs(result.kappa[:, sample] - by_pot(graph, TIMES, result.pairs[sample]))
    assert np.all(miss <= result.error[:, sample] + 1e-11) and result.error.max() <= 1e-7


def test_many_components_of_one_graph_give_what_each_does_alone():
    graphs = [*GRAPHS.values(), *(weighted(nx.lollipop_graph(3, k % 5)) for k in range(100))]
    union = nx.disjoint_union_all(graphs)
    shuffled = nx.empty_graph(np.random.default_rng(0).permutation(len(union)).tolist())
    shuffled.add_edges_from(union.edges(data=True), weight=1)
    found = edge_curvature(shuffled, TIMES, jobs=1)
    alone = np.hstack([edge_curvature(graph, TIMES).kappa for graph in graphs])
    assert found.lookup(union.edges) == pytest.approx(alone, abs=1e-7)
    assert found.error.max() <= 1e-7
    assert np.array_equal(found.kappa, edge_curvature(shuffled, TIMES, jobs=3).kappa)


def test_threads_change_nothing(batch):
    pd.testing.assert_frame_equal(
        batch_curvature(GRAPHS, TIMES, jobs=3).to_frame(), batch.to_frame(), check_exact=True
    )


@pytest.mark.filterwarnings("ignore:.*two arcs")
@pytest.mark.parametrize(
    "options",
    [
        {"times": [1, 5]},
        {},
        {"times": [1], "time_unit": "gap"},
        {"times": [1], "weight_as": "distance"},
        {"times": [1], "edges": [(2, 0)]},
        {"times": [1], "directed": True},
        {"times": [0.1], "method": "trimmed"},
        {"times": [1], "method": "sketch", "seed": 3},
    ],
    ids=str,
)
def test_a_batch_answers_as_a_loop_does(options):
    pieces = nx.Graph([(0, 1), (1, 2), (2, 0), (3, 4)])  # the smaller piece sets no gap
    pieces.add_node("alone")
    twins = nx.disjoint_union(nx.path_graph(4), nx.complete_graph(4))
    graphs = [pieces, twins, GRAPHS["weighted"]]
    for graph, ours in zip(graphs, batch_curvature(graphs, **options), strict=True):
        alone = edge_curvature(graph, **options)
        assert (ours.edges, ours.method, ours.options) == (alone.edges, alone.method, alone.options)
        assert ours.spectral_gap == pytest.approx(alone.spectral_gap, rel=1e-9)
        assert ours.times == pytest.approx(alone.times)
        assert ours.kappa == pytest.approx(alone.kappa, abs=1e-7)


def test_a_stack_of_matrices_and_a_generator():
    stack = np.array([nx.to_numpy_array(nx.cycle_graph(5)), 1 - np.eye(5)])
    for graphs in (stack, iter(stack)):
        assert [len(each.edges) for each in batch_curvature(graphs, 1)] == [5, 10]


def test_a_key_that_is_a_number_is_never_taken_for_a_position(batch):
    assert batch[-1] is batch["larger"] and len(batch) == len(GRAPHS)
    years = batch_curvature({2020: [(0, 1)], 1: [(0, 1), (1, 2)]}, 1)
    assert len(years[2020].edges) == 1 and len(years[1].edges) == 2
    with pytest.raises(KeyError):
        years[0]


def test_a_series_keeps_its_index():
    series = pd.Series({2: [(0, 1)], 1: [(0, 1), (1, 2), (2, 3)], 0: [(0, 1), (1, 2)]})
    found = batch_curvature(series, 1)
    assert found.keys == (2, 1, 0) and isinstance(found, dynorc.Batch)
    assert [found[key].edges for key in range(3)] == [series[key] for key in range(3)]
    with pytest.raises(DynorcError, match="two graphs have the key 1"):
        batch_curvature(series.set_axis([1, 1, 2]), 1)


def test_pairs_are_aligned_by_name_whichever_end_comes_first():
    graphs = {("a", 1): [("x", "y"), ("y", 7)], ("a", 2): [(7, "y"), ("z", 7)]}
    found = batch_curvature(graphs, [1, 2])
    table = found.aligned()
    assert table.columns.tolist() == [("x", "y"), ("y", 7), ("z", 7)]
    assert table.index.tolist() == [(key, time) for key in graphs for time in (1, 2)]
    assert table.isna().to_numpy().tolist() == [[0, 0, 1]] * 2 + [[1, 0, 0]] * 2
    assert table["y", 7].tolist() == [x for each in found for x in each.lookup([("y", 7)])[:, 0]]
    frame = found.to_frame()
    assert list(frame) == ["graph", "source", "target", "time", "kappa", "error"]
    assert frame.iloc[-1, :4].tolist() == [("a", 2), "z", 7, 2]


@pytest.mark.parametrize(
    ("graphs", "options", "cause"),
    [
        ({"good": [(0, 1)], "bad": [(0, 1, -1)]}, {}, "graph 'bad': .*negative"),
        ([[(0, 1)]] * 40 + [nx.empty_graph(3)], {}, "graph 40: .*empty"),
        ([[(0, 2)], [(0, 1), (2, 3)]], {"edges": [(0, 2)]}, "graph 1: .*different components"),
        ([[(0, 1)]], {"time_unit": "days"}, "time_unit"),
        (nx.path_graph(3), {}, "use edge_curvature"),
        (np.ones((3, 3)), {}, "use edge_curvature"),
        ([], {}, "empty"),
    ],
)
def test_a_refusal_names_the_graph_and_the_cause(graphs, options, cause):
    with pytest.raises(DynorcError, match=cause):
        batch_curvature(graphs, 1, jobs=2, **options)


def test_like_notices_are_summed_up_and_there_is_one_bar(capsys):
    graphs = [[(0, 1)], *([(0, 1), *((k, k) for k in range(n))] for n in range(1, 50))]
    with warnings.catch_warnings(record=True, action="always") as notices:
        batch_curvature(graphs, 1, jobs=2, progress=True)
    (notice,) = notices
    assert str(notice.message) == "graph 1, and likewise 48 more: dropped 1 self-loop"
    assert notice.category is DynorcWarning and notice.filename == __file__
    bars = capsys.readouterr().err
    assert "graphs" in bars and "curvature" not in bars


@pytest.mark.filterwarnings("ignore:.*two arcs")
@pytest.mark.parametrize("options", [{}, {"directed": True}, {"times": 1, "method": "sketch"}])
def test_a_saved_batch_comes_back_whole(options, tmp_path):
    saved = batch_curvature({"a": [("x", 1, 2.0)], (2, "b"): GRAPHS["tree"]}, **options)
    saved.save(tmp_path / "batch.dynorc")
    loaded = dynorc.load(tmp_path / "batch.dynorc")
    pd.testing.assert_frame_equal(loaded.to_frame(), saved.to_frame(), check_exact=True)
    for ours, theirs in zip(loaded, saved, strict=True):
        assert (ours.options, ours.spectral_gap) == (theirs.options, theirs.spectral_gap)
        assert (ours.network.arcs() != theirs.network.arcs()).nnz == 0


def test_a_batch_stored_in_format_3():
    stored = dynorc.load(Path(__file__).parent / "data" / "stored" / "batch_3.dynorc")
    assert stored.keys == ("pair", (2021, "ring")) and stored["pair"].edges == [("a", "b")]
    assert stored["pair"].kappa[:, 0] == pytest.approx(1 - np.exp([-2, -1]))
    ring = edge_curvature(weighted(nx.cycle_graph(5)), [1, 0.5])
    assert stored[1].lookup(ring.edges) == pytest.approx(ring.kappa, abs=1e-7)
    assert stored[1].transport_cost == pytest.approx(ring.transport_cost, abs=1e-5)
