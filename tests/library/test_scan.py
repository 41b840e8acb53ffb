"""The paper's procedure, and what every scan promises."""

import _thread
import random
import threading
import zipfile
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dynorc
from dynorc import DynorcError, edge_curvature, scan_communities
from dynorc.communities import paper
from dynorc.communities.compare import numbered, vi_from

KARATE = nx.karate_club_graph()


def assert_same(first, second):
    assert [scale.labels for scale in first.scales] == [scale.labels for scale in second.scales]
    pd.testing.assert_frame_equal(first.to_frame(), second.to_frame(), atol=1e-7)
    np.testing.assert_allclose(first.vi_between, second.vi_between)
    assert first.reason == second.reason
    pd.testing.assert_frame_equal(first.hierarchy(), second.hierarchy())
    for one, other in zip(first.robust, second.robust, strict=True):
        confidence = dict(zip(other.nodes, other.confidence, strict=True))
        assert one.confidence.tolist() == pytest.approx([confidence[node] for node in one.nodes])
        assert one.origin == other.origin


def reordered(graph, seed):
    rng, copy = random.Random(seed), nx.Graph()
    copy.add_nodes_from(rng.sample(list(graph), len(graph)))
    for *ends, data in rng.sample(list(graph.edges(data=True)), graph.number_of_edges()):
        copy.add_edge(*rng.sample(ends, 2), **data)
    return copy


def test_the_papers_threshold_shows_four_blocks_and_then_two(shared):
    edges = pd.read_csv(shared / "reference" / "four_blocks_curvature.csv")[["source", "target"]]
    times = np.geomspace(1e-3, 1, 19)
    scan = scan_communities(edges, times=times, time_unit="gap", kappa0="max", runs=10)
    assert [scale.time for scale in scan.scales] == times.tolist()
    assert {scale.kappa0 for scale in scan.scales} == {scan.curvature.kappa[0].max()}
    assert scan.scales[0].n_communities == 120
    assert sorted(scale.n_communities for scale in scan.robust) == [2, 4]
    for scale in scan.robust:
        blocks = [node * scale.n_communities // 120 for node in scale.labels]
        assert np.array_equal(numbered(blocks), numbered(scale.membership))


def test_each_scale_describes_its_own_labels():
    scan = scan_communities(KARATE, times=[2, 0.5, 8], kappa0=0.3, runs=20)
    assert [(s.time, s.kappa0) for s in scan.scales] == [(2, 0.3), (0.5, 0.3), (8, 0.3)]
    for scale, kappa, row in zip(scan.scales, scan.curvature.kappa, scan.vi_between, strict=True):
        inside = [scale.labels[u] == scale.labels[v] for u, v in scan.curvature.edges]
        assert scale.quality == pytest.approx(np.sum(kappa[inside] - 0.3) / np.abs(kappa).sum())
        assert list(scale.labels) == list(KARATE)
        sizes = np.bincount(list(scale.labels.values()))
        assert len(sizes) == scale.n_communities
        assert sizes.tolist() == sorted(sizes, reverse=True)
        expected = vi_from(scale.membership, np.array([x.membership for x in scan.scales]))
        assert row == pytest.approx(expected)
    assert scan.to_frame()["n_communities"].tolist() == [s.n_communities for s in scan.scales]


def test_runs_differ_on_a_rugged_landscape_and_follow_the_seed():
    curvature = edge_curvature(nx.gnm_random_graph(150, 450, seed=0), [1.0])
    kappa0 = float(np.median(curvature.kappa))
    first, again, other = (
        scan_communities(curvature, kappa0=kappa0, runs=5, seed=seed).scales[0]
        for seed in (1, 1, 2)
    )
    assert 0 < first.vi == again.vi != other.vi


@pytest.mark.parametrize("kappa0", ["auto", "max"])
def test_threads_change_nothing(kappa0):
    graph = nx.les_miserables_graph()
    one, three = (scan_communities(graph, kappa0=kappa0, runs=4, jobs=jobs) for jobs in (1, 3))
    assert_same(one, three)


@pytest.mark.parametrize(
    "graph", [KARATE, nx.random_regular_graph(3, 30, seed=0), nx.grid_2d_graph(5, 6)]
)
def test_input_order_changes_nothing_even_with_unorderable_names(graph):
    kinds = [int, str, lambda k: (k, "a"), lambda k: frozenset({k, "b"}), lambda k: object()]
    graph = nx.relabel_nodes(graph, {node: kinds[k % 5](k) for k, node in enumerate(graph)})
    assert_same(scan_communities(graph, runs=2), scan_communities(reordered(graph, 0), runs=2))


@pytest.mark.parametrize("kappa0", ["auto", "max", 0])
@pytest.mark.parametrize("graph", [KARATE, nx.grid_2d_graph(6, 6), nx.ring_of_cliques(5, 4)])
def test_last_bits_of_a_curvature_change_nothing(graph, kappa0):
    times = np.geomspace(0.01, 300, 8)
    curvature = edge_curvature(reordered(graph, 1), times)
    noise = np.random.default_rng(0).normal(0, 1e-15, curvature.kappa.shape)
    noisy = replace(curvature, kappa=curvature.kappa + noise)
    assert_same(
        scan_communities(graph, times=times, kappa0=kappa0, runs=2),
        scan_communities(noisy, kappa0=kappa0, runs=2),
    )


def test_the_scans_curvature_is_in_the_users_order():
    graph = reordered(KARATE, 2)
    found = scan_communities(graph, time_unit="gap").curvature
    direct = edge_curvature(graph, found.times, time_unit="gap")
    assert found.edges == direct.edges
    np.testing.assert_allclose(found.kappa, direct.kappa, atol=2e-7)


def test_a_stored_curvature_and_a_stored_scan_come_back(tmp_path):
    graph = nx.relabel_nodes(KARATE, {0: "=1+1", 1: (1, "a")})
    pairs = [(v, u) for u, v in graph.edges][::-1] + [(5, 33)]
    edge_curvature(graph, [1, 4, 16], edges=pairs).save(tmp_path / "curvature")
    scan = scan_communities(dynorc.load(tmp_path / "curvature"))
    assert_same(scan, scan_communities(graph, times=[1, 4, 16]))
    scan.save(tmp_path / "scan")
    loaded = dynorc.load(tmp_path / "scan")
    assert_same(loaded, scan)
    assert loaded.robust[0].labels == scan.robust[0].labels
    assert np.array_equal(loaded.curvature.kappa, scan.curvature.kappa)


def test_a_scan_without_its_labels_is_reported_as_damaged(tmp_path):
    scan_communities(KARATE, times=[1]).save(tmp_path / "whole")
    with (
        zipfile.ZipFile(tmp_path / "whole") as whole,
        zipfile.ZipFile(tmp_path / "cut", "w") as cut,
    ):
        for name in set(whole.namelist()) - {"membership.npy"}:
            cut.writestr(name, whole.read(name))
    with pytest.raises(DynorcError, match="damaged"):
        dynorc.load(tmp_path / "cut")


def test_a_curvature_must_cover_every_edge_and_keeps_its_settings():
    with pytest.raises(DynorcError, match="lacks 76 of 78"):
        scan_communities(edge_curvature(KARATE, [1], edges=[(0, 1), (2, 0)]))
    others = {
        "times": [2],
        "weight": None,
        "time_unit": "gap",
        "method": "sketch",
        "directed": True,
    }
    for name, value in others.items():
        with pytest.raises(DynorcError, match=f"{name} cannot change"):
            scan_communities(edge_curvature(KARATE, [1]), **{name: value})


@pytest.mark.parametrize(
    ("name", "default", "other"),
    [
        ("weight", "weight", None),
        ("weight_as", "similarity", "distance"),
        ("time_unit", "raw", "gap"),
        ("method", "exact", "sketch"),
    ],
)
def test_a_default_given_on_purpose_must_agree_with_the_curvature(name, default, other):
    curvature = edge_curvature(KARATE, [1], **{name: other})
    assert_same(scan_communities(curvature), scan_communities(curvature, **{name: other}))
    with pytest.raises(DynorcError, match=f"{name} cannot change"):
        scan_communities(curvature, **{name: default})


def test_a_scan_by_sketch_depends_on_neither_threads_nor_order():
    graph = nx.les_miserables_graph()
    assert_same(
        scan_communities(graph, method="sketch", jobs=1),
        scan_communities(reordered(graph, 0), method="sketch", jobs=3),
    )


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("kappa0", value) for value in ("best", float("nan"), None, [0.1])],
        *[("runs", value) for value in (0, 2.5, True, 10**15)],
        *[("seed", value) for value in (-1, None, "a")],
        ("jobs", 0),
        ("method", "trimmed"),
        ("time_unit", "hours"),
        ("times", []),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(DynorcError, match=name):
        scan_communities(KARATE, **{name: value})


def test_too_many_scales_are_refused_before_any_is_optimised():
    curvature = edge_curvature(nx.path_graph(3), np.linspace(0.1, 1, 300_000))
    with pytest.raises(DynorcError, match="300,000 scales.*fewer times"):
        scan_communities(curvature, kappa0=0)


def test_ctrl_c_stops_the_runs_of_a_scale_that_has_begun(monkeypatch):
    curvature, optimise, calls = edge_curvature(KARATE, [1, 2]), paper.optimise, []

    def interrupting(*arguments):
        if threading.current_thread() is not threading.main_thread():
            calls.append(len(arguments[2]))
            if len(calls) == 1:
                _thread.interrupt_main()
        return optimise(*arguments)

    monkeypatch.setattr(paper, "optimise", interrupting)
    with pytest.raises(KeyboardInterrupt):
        scan_communities(curvature, kappa0=0, runs=10**6, jobs=1)
    assert 0 < sum(calls) < 10**6 / 2


@pytest.mark.parametrize("method", ["exact", "sketch"])
def test_a_scan_of_its_own_curvature_is_the_same_scan(method):
    faint = nx.planted_partition_graph(2, 150, 0.022, 0.002, seed=0)
    for graph in (KARATE, faint):
        scan = scan_communities(graph, method=method)
        assert_same(scan, scan_communities(scan.curvature))
    assert "regularised" in {scale.origin for scale in scan.scales}


def test_of_many_times_those_nearest_to_the_usual_four_are_used():
    times = np.geomspace(1e-3, 1e3, 61)
    scan = scan_communities(nx.les_miserables_graph(), times=times)
    assert len(scan.curvature.times) == 61 and all(1 < x.time < 30 for x in scan.scales)
