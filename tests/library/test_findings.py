"""What is told of a scan in the summary and in the picture."""

import io
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread
from matplotlib.text import Text

import dynorc
from dynorc.explore import maps, wording
from dynorc.explore.findings import Findings
from dynorc.explore.picture import Picture
from dynorc.explore.summary import summary


@pytest.fixture(scope="module")
def graph():
    """Three cliques in a ring, a separate pair, and an isolated node."""
    graph = nx.relabel_nodes(nx.ring_of_cliques(3, 6), {0: "bell\x07", 1: "$x_", 5: "W" * 70})
    graph.add_edge("left", "right")
    graph.add_node("alone")
    for at, (_, _, values) in enumerate(graph.edges(data=True)):
        values["calls"] = 1 + at / 97
    return graph


@pytest.fixture(scope="module")
def scan(graph):
    return dynorc.scan_communities(graph, weight="calls", times=[0.5, 1, 3], method="exact")


def as_sketch(scan, typical_error):
    changes = {"method": "sketch", "typical_error": np.array(typical_error)}
    return replace(scan, curvature=replace(scan.curvature, **changes))


def words_of(picture):
    return " ".join(" ".join(x.get_text() for x in picture.figure.findobj(Text)).split())


def test_central_members_have_the_most_weight_inside_their_community(graph, scan):
    findings, nodes = Findings(scan), scan.curvature.nodes
    for number, central in enumerate(findings.lead.central):
        inside = graph.subgraph(x for x in graph if scan.robust[0].labels[x] == number)
        expected = sorted(inside, key=lambda x: (-inside.degree(x, "calls"), nodes.index(x)))
        assert [nodes[at] for at in central if at >= 0] == expected[:3]


def test_a_main_label_is_that_of_more_than_half_of_the_labelled_members(scan):
    labels = [*"aab", None, None, None, *"aaabbb", *"abcccc", None, None, "d"]
    findings = Findings(scan, labels=labels)
    assert "“a” 66%" in summary(findings) and "“d”, around alone" in summary(findings)
    table = findings.hierarchy
    best = table["main_label"][table["scale"] == "scale_1"]
    assert best[scan.robust[0].membership[[0, 6, 12, 18, 20]]].tolist() == ["a", "", "c", "", "d"]


def test_agreement_is_the_adjusted_rand_index_of_the_labelled_nodes(scan):
    metrics = pytest.importorskip("sklearn.metrics")
    labels = np.array(["x"] * 7 + ["y"] * 6 + [None] * 4 + ["z"] * 3 + [None])
    known = labels.astype(bool)
    for profile in Findings(scan, scan.partition(7), list(labels)).profiles:
        expected = metrics.adjusted_rand_score(labels[known], profile.scale.membership[known])
        assert profile.agreement == pytest.approx(expected)


def test_the_summary_tells_components_from_communities_and_names_them(scan):
    text = summary(Findings(scan, name="ring"))
    assert text.startswith("ring\nThe 21 nodes, which lie in 3 separate components, fall into 5 ")
    assert "3 components, including 1 isolated node" in text and "18 of the 21 nodes" in text
    assert "5 communities, strong, the best (scale_1 in the files)" in text
    assert "2 of the 5 communities are whole components" in text
    assert "#3: 2 nodes, around left; right" in text and "\x07" not in text
    assert "The chosen scales, best first, have 5 communities." in text
    assert "estimate" not in text and "auto" not in text


@pytest.mark.parametrize("method", ["exact", "sketch"])
def test_the_summary_says_once_how_the_curvature_was_computed(method):
    scan = dynorc.scan_communities(nx.barbell_graph(6, 0), method=method)
    text = summary(Findings(scan))
    assert text.lower().count("the curvature is") == 1 and "have 2 communities.\n" in text


def test_the_summary_says_when_the_worst_bottlenecks_tie():
    ring, barbell = map(dynorc.scan_communities, (nx.ring_of_cliques(4, 6), nx.barbell_graph(6, 0)))
    assert "4 edges tie at" in summary(Findings(ring))
    assert "tie at" not in summary(Findings(barbell))


def test_the_headline_says_what_was_asked_for_and_what_is_strong(scan):
    requested = replace(scan.partition(7), strong=False)
    first, second = wording.headline(Findings(scan, requested)).split(". ")
    assert first.startswith("As asked") and "split into 7 communities of 1 to " in first
    assert second.startswith("This split is weak") and "5 communities" in second


def test_the_headline_tells_of_a_near_tie(scan):
    tie = "; the scales of 5 and 3 communities nearly tie, so another seed may put either first"
    headline = wording.headline(Findings(replace(scan, reason=f"first{tie}; last")))
    assert headline.endswith(f"{tie}.")


@pytest.mark.parametrize(
    ("errors", "words"),
    [([np.nan] * 3, "was not measured"), ([0.2, np.nan, 0.05], "0.05 to 0.2, measured at 2 of 3")],
)
def test_the_summary_calls_a_sketch_an_estimate(scan, errors, words):
    text = summary(Findings(as_sketch(scan, errors)), automatic=True)
    assert "auto chose sketch" in text and "is an estimate" in text and words in text


@pytest.mark.parametrize("strong", [True, False])
def test_the_picture_and_the_summary_say_what_is_weak_or_estimated(scan, strong):
    scales = [replace(x, strong=strong) for x in scan.scales]
    findings = Findings(replace(scan if strong else as_sketch(scan, [np.nan] * 3), scales=scales))
    for words in (words_of(Picture(findings)), summary(findings)):
        assert f"5 communities, {'strong' if strong else 'weak'}, the best" in words
        assert ("estimate" in words, "This split is weak" in words) == (not strong, not strong)


def test_the_picture_shows_the_numbers_and_the_names_of_the_scan(scan):
    positions, best = np.random.default_rng(0).random((21, 2)), scan.robust[0]
    best = replace(best, measured=(np.r_[0.49, 0.5, np.ones(19)], best.support))
    labels = ["$y_"] * 6 + [None] * 15
    picture = Picture(Findings(replace(scan, scales=[best]), None, labels, positions, "$ring_"))
    partition, bottlenecks, _ = picture.figure.axes
    np.testing.assert_array_equal(partition.collections[1].get_offsets(), positions)
    is_open = (partition.collections[1].get_facecolors() == 1).all(axis=1)
    assert np.flatnonzero(is_open).tolist() == [0]

    (edges, worst, _), rows = bottlenecks.collections, scan.bottlenecks()
    assert edges.get_array()[::-1].tolist() == rows.separation.tolist()
    rows = rows[rows.source_community != rows.target_community]
    place = dict(zip(scan.curvature.nodes, positions, strict=True))
    expected = [[place[row.source], place[row.target]] for row in rows[:3].itertuples()]
    np.testing.assert_array_equal(worst.get_segments(), expected)
    words = words_of(picture)
    assert "bottlenecks.csv that join two of the 5 communities" in words
    assert "$ring_" in words and "$y_" in words and "left; right" in words
    assert " ".join(f"{x:.3f}" for x in rows.separation[:3]) in words
    for ends in (rows.source, rows.target):
        assert " ".join(str(x).strip("\x07") for x in ends[:3]) in words

    picture.save(io.BytesIO(), "pdf")
    boxes = [text.get_window_extent() for text in picture.figure.texts if text.get_text()]
    assert all(picture.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_the_pixels_of_a_large_network_lie_where_its_nodes_do(scan, monkeypatch):
    monkeypatch.setattr(maps, "_MOST_CIRCLES", 10)
    findings = Findings(replace(scan, scales=scan.robust[:1]))
    (picture := Picture(findings)).save(stream := io.BytesIO(), "png")
    image = imread(io.BytesIO(stream.getvalue()))[::-1, :, :3]
    x, y = picture.figure.axes[0].transData.transform(findings.points).astype(int).T
    colours = findings.colours[0][scan.robust[0].membership]
    assert np.mean(np.abs(image[y, x] - colours).max(axis=1) < 0.01) > 0.6  # names cover a few
