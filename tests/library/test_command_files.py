"""The files, summary and picture of `dynorc cluster`, against independent readers."""

import csv
import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

import dynorc
from dynorc.cli.curvature_command import write_curvature
from dynorc.cli.export import FILES, Export
from dynorc.explore.findings import Findings
from dynorc.explore.picture import Picture
from dynorc.explore.summary import summary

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


def exported(name, scan):
    return written(lambda stream: FILES[name](Export(Findings(scan)), stream))


def test_the_curvature_table_is_the_result(scan):
    rows = rows_of(written(write_curvature, scan.curvature))
    expected = scan.curvature.to_frame().to_dict("records")
    assert rows == [{name: str(value) for name, value in row.items()} for row in expected]


def test_a_rounded_estimate_keeps_a_true_bound(scan):
    curvature = as_sketch(scan, [np.nan] * 3).curvature
    rows = rows_of(written(write_curvature, curvature))
    kappa, error = (np.array([float(row[name]) for row in rows]) for name in ("kappa", "error"))
    rounding = np.abs(kappa - curvature.kappa.ravel())
    assert 0 < rounding.max() <= 5.1e-10 and (error >= curvature.error.ravel() + rounding).all()


def test_bottlenecks_fall_in_cost_and_keep_their_earlier_columns(scan):
    rows, curvature = rows_of(exported("bottlenecks.csv", scan)), scan.curvature
    assert list(rows[0])[:6] == ["rank", "source", "target", "time", "kappa", "mixing_time"]
    at_time, labels = curvature.to_networkx(float(rows[0]["time"])), scan.robust[0].labels
    mixing = dict(zip(curvature.edges, curvature.mixing_times(), strict=True))
    named = {str(node): node for node in curvature.nodes}
    assert [int(row["rank"]) for row in rows] == list(range(1, len(mixing) + 1))
    assert np.diff([float(row["transport_cost"]) for row in rows]).max() < 1e-8
    for row in rows:
        edge = named[row["source"]], named[row["target"]]
        assert float(row["kappa"]) == at_time.edges[edge]["kappa"]
        assert float(row["mixing_time"]) == mixing[edge]
        assert int(row["source_community"]) == labels[edge[0]]
        assert int(row["target_community"]) == labels[edge[1]]


def test_the_hierarchy_and_the_confidence_are_those_of_the_scan(scan):
    hierarchy = pd.read_csv(io.BytesIO(exported("hierarchy.csv", scan)))
    pd.testing.assert_frame_equal(hierarchy, scan.hierarchy(), check_dtype=False, atol=6e-4)
    rows = rows_of(exported("communities.csv", scan))
    names = [f"scale_{scale.rank}" for scale in scan.robust]
    assert list(rows[0]) == ["node", *names, *(f"confidence_{name}" for name in names)]
    confidence = [float(row["confidence_scale_1"]) for row in rows]
    assert confidence == pytest.approx(scan.robust[0].confidence, abs=6e-4)


def test_graphml_keeps_every_node_apart_and_every_value(graph, scan):
    read = nx.read_graphml(io.BytesIO(exported("network.graphml", scan)))
    name = dict(zip(graph, read, strict=True))
    changed = {old: new for old, new in name.items() if str(old) != new}
    assert changed == {"bell\x07": "bell\\x07 (3)", "nul\0": "nul\\x00"}
    best, expected = scan.robust[0], scan.curvature.to_networkx(scan.robust[0].time)
    time = float(rows_of(exported("bottlenecks.csv", scan))[0]["time"])
    assert read.number_of_edges() == graph.number_of_edges() and not read.is_directed()
    for tail, head, values in expected.edges(data=True):
        found = read.edges[name[tail], name[head]]
        assert found["weight"] == found["calls"] == values["calls"]
        assert found["kappa_scale_1"] == values["kappa"]
        assert found["kappa"] == scan.curvature.to_networkx(time).edges[tail, head]["kappa"]
    means = scan.curvature.node_curvature().loc[time]
    for node in graph:
        found = read.nodes[name[node]]
        assert (found["label"], found["scale_1"]) == (name[node], best.labels[node])
        assert found.get("curvature") == (None if node == "alone" else pytest.approx(means[node]))


def test_graphml_finds_its_edges_among_other_pairs(graph):
    pairs = [(16, 9), *[edge[::-1] for edge in graph.edges][::-1]]
    curvature = dynorc.edge_curvature(graph, [1], weight="calls", edges=pairs)
    scan = dynorc.scan_communities(curvature)
    read = nx.read_graphml(io.BytesIO(exported("network.graphml", scan)))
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
    text = summary(Findings(as_sketch(scan, errors)), automatic=True)
    assert "auto chose sketch" in text and "is an estimate" in text and words in text


def test_agreement_is_the_adjusted_rand_index_of_the_labelled_nodes(scan):
    metrics = pytest.importorskip("sklearn.metrics")
    labels = np.array(["x"] * 7 + ["y"] * 6 + [None] * 4 + ["z"] * 3 + [None])
    known, findings = labels.astype(bool), Findings(scan, labels=list(labels))
    for scale in scan.scales:
        expected = metrics.adjusted_rand_score(labels[known], scale.membership[known])
        assert findings.agreement(scale) == pytest.approx(expected)


@pytest.mark.parametrize("strong", [True, False])
def test_the_picture_and_the_summary_say_what_is_weak_or_estimated(scan, strong):
    scales = [replace(x, strong=strong, stability=0.5, vi=np.nan) for x in scan.scales]
    scan = replace(scan if strong else as_sketch(scan, [np.nan] * 3), scales=scales)
    figure = Picture(Findings(scan)).figure
    words = " ".join(text.get_text() for text in figure.findobj(Text))
    assert ("weak" in words, "estimate" in words) == (not strong, not strong)
    assert f"5 communities, {'strong' if strong else 'weak'}\n" in summary(Findings(scan))


def test_the_picture_shows_the_numbers_of_the_scan(scan):
    positions, best = np.random.default_rng(0).random((21, 2)), scan.robust[0]
    best = replace(best, measured=(np.r_[0.49, 0.5, np.ones(19)], best.support))
    labels = ["$x_"] * 6 + [None] * 15
    figure = Picture(Findings(replace(scan, scales=[best]), None, labels, positions)).figure
    partition, nesting, bottlenecks = figure.axes
    np.testing.assert_array_equal(partition.collections[1].get_offsets(), positions)
    is_open = (partition.collections[1].get_facecolors() == 1).all(axis=1)
    assert np.flatnonzero(is_open).tolist() == [0]
    assert f"{best.membership[0]} “$x_” (6)" in [text.get_text() for text in nesting.texts]
    edges, worst = bottlenecks.collections[:2]
    rows = rows_of(exported("bottlenecks.csv", scan))
    assert edges.get_array()[::-1].tolist() == pytest.approx(
        [float(row["transport_cost"]) for row in rows]
    )
    place = dict(zip(map(str, scan.curvature.nodes), positions, strict=True))
    expected = [[place[row["source"]], place[row["target"]]] for row in rows[:2]]
    np.testing.assert_array_equal(worst.get_segments(), expected)
    assert worst.zorder > max(x.zorder for x in bottlenecks.collections if x is not worst)
