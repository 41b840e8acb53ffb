"""The files of `dynorc cluster`, against independent readers."""

import csv
import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dynorc
from dynorc.cli.curvature_command import write_curvature
from dynorc.cli.export import FILES, Export
from dynorc.cli.lines import Texts, write_lines
from dynorc.explore.findings import Findings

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


def test_bottlenecks_are_those_of_the_scan_and_keep_their_earlier_columns(scan):
    rows, curvature = rows_of(exported("bottlenecks.csv", scan)), scan.curvature
    assert list(rows[0])[:6] == ["rank", "source", "target", "time", "kappa", "mixing_time"]
    at_time, labels = curvature.to_networkx(float(rows[0]["time"])), scan.robust[0].labels
    mixing = dict(zip(curvature.edges, curvature.mixing_times(), strict=True))
    named = {str(node): node for node in curvature.nodes}
    assert [int(row["rank"]) for row in rows] == list(range(1, len(mixing) + 1))
    expected = scan.bottlenecks().astype({"source": str, "target": str}).to_dict("records")
    for row, ranked in zip(rows, expected, strict=True):
        assert (row["source"], row["target"]) == (ranked["source"], ranked["target"])
        assert float(row["separation"]) == pytest.approx(ranked["separation"], abs=1e-9)
        assert float(row["transport_cost"]) == ranked["transport_cost"]
    for row in rows:
        edge = named[row["source"]], named[row["target"]]
        assert float(row["kappa"]) == at_time.edges[edge]["kappa"]
        assert float(row["mixing_time"]) == mixing[edge]
        assert int(row["source_community"]) == labels[edge[0]]
        assert int(row["target_community"]) == labels[edge[1]]


def test_the_hierarchy_and_the_confidence_are_those_of_the_scan(scan):
    hierarchy = pd.read_csv(io.BytesIO(exported("hierarchy.csv", scan)))
    expected = scan.hierarchy()
    assert list(hierarchy)[:5] == ["rank", "community", "parent", "size", "support"]
    pd.testing.assert_frame_equal(hierarchy[[*expected]], expected, check_dtype=False, atol=6e-4)
    rows = rows_of(exported("communities.csv", scan))
    names = [f"scale_{scale.rank}" for scale in scan.robust]
    assert list(rows[0]) == ["node", *names, *(f"confidence_{name}" for name in names)]
    confidence = [float(row["confidence_scale_1"]) for row in rows]
    assert confidence == pytest.approx(scan.robust[0].confidence, abs=6e-4)


def test_the_hierarchy_has_the_split_asked_for_and_names_its_communities():
    graph = nx.relabel_nodes(nx.ring_of_cliques(4, 6), {0: "@hub"})
    graph.add_edge("left", "right")
    scan = dynorc.scan_communities(graph)
    labels = ["=a, b" if node in ("@hub", 1, 2, 3, 4, 5) else None for node in graph]
    export = Export(Findings(scan, scan.partition(3), labels))
    rows = rows_of(written(export.hierarchy))
    of = {row["node"]: row for row in rows_of(written(export.communities))}
    assert [row["scale"] for row in rows[:8]] == ["communities_3"] * 3 + ["scale_1"] * 5
    for row in rows[:8]:
        central = [row[f"central_{place}"] for place in (1, 2, 3)]
        assert central.count("") == (row["size"] == "2")
        assert {of[node][row["scale"]] for node in central if node} == {row["community"]}
        if row["scale"] == "scale_1":
            assert row["parent"] == of[central[0]]["communities_3"]
            assert row["main_label"] == ("'=a, b" if "'@hub" in central else "")
    assert sum(bool(row["main_label"]) for row in rows[3:8]) == 1


@pytest.mark.parametrize("unit", [1e-7, 1, 1e7])
def test_a_sketchs_costs_keep_their_digits_in_any_unit(unit):
    matrix = nx.to_scipy_sparse_array(nx.karate_club_graph(), dtype=float) * unit
    scan = dynorc.scan_communities(matrix, method="sketch")
    costs = [float(row["transport_cost"]) for row in rows_of(exported("bottlenecks.csv", scan))]
    assert costs == pytest.approx(scan.bottlenecks()["transport_cost"].tolist(), rel=1e-7)


def test_lines_are_those_of_pythons_own_formatting(monkeypatch):
    monkeypatch.setattr("dynorc.cli.lines.BLOCK", 700)
    random, texts = np.random.default_rng(0), ["", "100%d", "東京", "x" * 20_000]
    picks, whole = random.integers(4, size=2000), random.integers(-(10**18), 10**18, 2000)
    whole //= 10 ** random.integers(19, size=2000)
    real = random.choice([-1, 1], 2000) * 10 ** random.uniform(-2, 2, 2000)
    template = "<%s|%d|%.3f|%.9f|%r>\n"
    lines = written(write_lines, template, Texts(texts)[picks], whole, real, real, real)
    rows = zip(picks.tolist(), whole.tolist(), real.tolist(), strict=True)
    assert lines.decode() == "".join(template % (texts[a], b, c, c, c) for a, b, c in rows)
    odd = np.array([np.inf, np.nan, 1e30, 0.5])
    assert written(write_lines, "%.9f ", odd) == b"inf nan 1e+30 0.5 "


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
    for row in scan.bottlenecks().itertuples():
        found = read.edges[name[row.source], name[row.target]]
        assert found["separation"] == pytest.approx(row.separation, abs=1e-9)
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
