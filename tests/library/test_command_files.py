"""The files, summary and picture of `dynorc cluster`, against independent readers."""

import csv
import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from matplotlib.text import Text

import dynorc
from dynorc.cli import cells, tables
from dynorc.cli.export import Export
from dynorc.cli.findings import Findings
from dynorc.cli.picture import Picture
from dynorc.cli.summary import summary

NAMES = [
    "bell\x07",
    "bell\\x07",
    "bell\\x07 (2)",
    "nul\0",
    'a<&">',
    "tab\there",
    " pad ",
    "é" * 900,
]


@pytest.fixture(scope="module")
def graph():
    """Three cliques in a ring, a separate pair, and an isolated node."""
    graph = nx.relabel_nodes(nx.ring_of_cliques(3, 6), dict(enumerate(NAMES)))
    graph.add_edge("left", "right")
    graph.add_node("alone")
    for at, (_, _, values) in enumerate(graph.edges(data=True)):
        values["calls"] = 1 + at / 97
    return graph


@pytest.fixture(scope="module")
def scan(graph):
    return dynorc.scan_communities(graph, weight="calls", times=[0.5, 1, 3])


def as_sketch(scan, typical_error):
    changes = {"method": "sketch", "typical_error": np.array(typical_error)}
    return replace(scan, curvature=replace(scan.curvature, **changes))


def written(write, *arguments):
    write(stream := io.BytesIO(), *arguments)
    return stream.getvalue()


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode(), newline="")))


def texts_of(column):
    return [bytes(row).replace(b"\xff", b"").decode() for row in column]


def test_numbers_are_written_as_python_writes_them():
    random = np.random.default_rng(0)
    values = random.normal(size=2000) * 10.0 ** random.integers(-11, 4, 2000)
    values = np.r_[values, 0, 1, -1, 0.9999999996, -1e-12, 10_000, 999_999.5]
    expected = [f"{value:.9f}".replace("-0.000000000", "0.000000000") for value in values]
    assert texts_of(cells.rounded(values)) == expected
    values = np.r_[values, np.inf, np.nan, -1e300]
    for write in (cells.exact, cells.rounded):
        assert texts_of(write(values)) == list(map(repr, values.tolist()))
    numbers = np.array([0, 9, 10, 9999, 10_000, 2**31 - 1], np.int32)
    assert texts_of(cells.whole(numbers)) == list(map(str, numbers))


@pytest.mark.parametrize("block", [5000, 2**21])
def test_the_curvature_table_is_the_result_in_blocks_of_any_size(scan, monkeypatch, block):
    monkeypatch.setattr(cells, "_BLOCK_BYTES", block)
    rows = rows_of(written(tables.write_curvature, scan.curvature))
    expected = scan.curvature.to_frame().to_dict("records")
    assert rows == [{name: str(value) for name, value in row.items()} for row in expected]


def test_a_rounded_estimate_keeps_a_true_bound(scan):
    curvature = as_sketch(scan, [np.nan] * 3).curvature
    rows = rows_of(written(tables.write_curvature, curvature))
    kappa, error = (np.array([float(row[name]) for row in rows]) for name in ("kappa", "error"))
    rounding = np.abs(kappa - curvature.kappa.ravel())
    assert 0 < rounding.max() <= 5.1e-10 and (error >= curvature.error.ravel() + rounding).all()


def test_bottlenecks_rise_in_curvature(scan):
    rows, curvature = rows_of(written(Export(Findings(scan)).bottlenecks)), scan.curvature
    at_time = curvature.to_networkx(scan.robust[0].time)
    mixing = dict(zip(curvature.edges, curvature.mixing_times(), strict=True))
    named = {str(node): node for node in curvature.nodes}
    assert [int(row["rank"]) for row in rows] == list(range(1, len(mixing) + 1))
    assert np.diff([float(row["kappa"]) for row in rows]).min() > -1e-9
    for row in rows:
        edge = named[row["source"]], named[row["target"]]
        assert float(row["kappa"]) == at_time.edges[edge]["kappa"]
        assert float(row["mixing_time"]) == mixing[edge]


def test_graphml_keeps_every_node_apart_and_every_value(graph, scan):
    read = nx.read_graphml(io.BytesIO(written(Export(Findings(scan)).graphml)))
    name = dict(zip(graph, read, strict=True))
    changed = {old: new for old, new in name.items() if str(old) != new}
    assert changed == {"bell\x07": "bell\\x07 (3)", "nul\0": "nul\\x00"}
    best, expected = scan.robust[0], scan.curvature.to_networkx(scan.robust[0].time)
    assert read.number_of_edges() == graph.number_of_edges() and not read.is_directed()
    for tail, head, values in expected.edges(data=True):
        found = read.edges[name[tail], name[head]]
        assert found["weight"] == found["calls"] == values["calls"]
        assert found["kappa"] == found["kappa_scale_1"] == values["kappa"]
    means = scan.curvature.node_curvature().loc[best.time]
    for node in graph:
        found = read.nodes[name[node]]
        assert (found["label"], found["scale_1"]) == (name[node], best.labels[node])
        assert found.get("curvature") == (None if node == "alone" else pytest.approx(means[node]))


def test_graphml_finds_its_edges_among_other_pairs(graph):
    pairs = [(16, 9), *[edge[::-1] for edge in graph.edges][::-1]]
    curvature = dynorc.edge_curvature(graph, [1], weight="calls", edges=pairs)
    export = Export(Findings(dynorc.scan_communities(curvature)))
    read = nx.read_graphml(io.BytesIO(written(export.graphml)))
    assert not read.has_edge("16", "9")
    assert read.edges["12", "13"]["kappa"] == curvature.lookup([(12, 13)]).item()


def test_the_summary_tells_components_from_communities(scan):
    text = summary(Findings(scan))
    assert "3 components, including 1 isolated node" in text and "18 of the 21 nodes" in text
    assert "scale_1: 5 communities" in text and "Sizes: 6, 6, 6, 2, 1." in text
    assert "The largest component holds 3 of the 5 communities" in text
    assert scan.robust[0].reason[1:] in text and "estimate" not in text and "auto" not in text


@pytest.mark.parametrize(
    ("errors", "words"),
    [([np.nan] * 3, "was not measured"), ([0.2, np.nan, 0.05], "0.05 to 0.2, measured at 2 of 3")],
)
def test_the_summary_calls_a_sketch_an_estimate(scan, errors, words):
    text = summary(Findings(as_sketch(scan, errors), automatic=True))
    assert "auto chose sketch" in text and "is an estimate" in text and words in text


def test_agreement_is_the_adjusted_rand_index_of_the_labelled_nodes(scan):
    metrics = pytest.importorskip("sklearn.metrics")
    labels = np.r_[[0] * 7, [1] * 6, [-1] * 4, [2] * 3, -1].astype(np.int32)
    known = labels >= 0
    expected = [
        metrics.adjusted_rand_score(labels[known], x.membership[known]) for x in scan.scales
    ]
    assert Findings(scan, labels=labels).agreement(scan.scales) == pytest.approx(expected)


@pytest.mark.parametrize("strong", [True, False])
def test_the_picture_and_the_summary_say_what_is_weak_or_estimated(scan, strong):
    scales = [replace(x, strong=strong, stability=0.5, vi=np.nan) for x in scan.scales]
    scan = replace(scan if strong else as_sketch(scan, [np.nan] * 3), scales=scales)
    figure = Picture(Findings(scan)).figure
    words = " ".join(text.get_text() for text in figure.findobj(Text))
    assert ("weak" in words, "estimate" in words) == (not strong, not strong)
    assert f"5 communities, {'strong' if strong else 'weak'}\n" in summary(Findings(scan))
    assert "VI between\nruns" not in words


def test_the_picture_shows_the_numbers_of_the_scan(scan):
    scales = [replace(scale, vi=at / 100) for at, scale in enumerate(scan.scales)]
    scan = replace(scan, scales=scales)
    positions = np.random.default_rng(0).random((21, 2))
    curves, counts, runs, matrix, _, first, *_ = Picture(
        Findings(scan, positions=positions)
    ).figure.axes
    best = scan.robust[0]
    assert counts.texts[0].xy == (best.time, best.n_communities)
    assert runs.texts[0].xy == (best.time, best.vi)
    row = matrix.images[0].get_array()[matrix.texts[0].xy[0]]
    assert sorted(row) == sorted(scan.vi_between[scan.scales.index(best)])
    np.testing.assert_array_equal(first.collections[1].get_offsets(), positions)
    inside = np.equal(*best.membership[scan.curvature.pairs.T])
    for line, edges in zip(curves.lines, [inside, ~inside], strict=False):
        assert line.get_ydata() == pytest.approx(np.median(scan.curvature.kappa[:, edges], axis=1))
