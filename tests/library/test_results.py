"""Result objects, and saving them."""

import datetime
import json
import zipfile
from decimal import Decimal
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dynorc
from dynorc.storage.archive import read_archive

STORED = Path(__file__).parent / "data" / "stored"
NAMES = [
    *("=1+1", "1", 1, 2.5, False, 2**80, float("inf"), "\ud800", b"\xff", Decimal("0.10")),
    *((1, ("x", None)), frozenset({1, "b"}), datetime.date(2021, 7, 27)),
    *(np.int64(7), np.float32(0.3), np.str_("q")),
]


@pytest.fixture(scope="module")
def curvature():
    """One edge alone has kappa = 1 - exp(-2t); beside it lie a path and an isolated node."""
    graph = nx.Graph([("a", "b", {"calls": 2}), ("x", "y", {"calls": 1}), ("y", "z", {"calls": 3})])
    graph.add_node("alone")
    return dynorc.edge_curvature(graph, [1, 0.5, 0.7], weight="calls")


@pytest.fixture
def saved(curvature, tmp_path):
    curvature.save(tmp_path / "result.dynorc")
    return tmp_path / "result.dynorc"


def rewrite(path, name, content):
    with zipfile.ZipFile(path) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for member, data in (members | {name: content(members[name])}).items():
            archive.writestr(member, data)


def test_frame(curvature):
    frame = curvature.to_frame()
    assert list(frame) == ["source", "target", "time", "kappa", "error"] and len(frame) == 9
    lone = frame[(frame.source == "a") & (frame.target == "b")]
    assert list(lone.time) == [1, 0.5, 0.7]
    np.testing.assert_allclose(lone.kappa, 1 - np.exp(-2 * lone.time))


def test_networkx(curvature):
    graph = curvature.to_networkx(0.5)
    assert "alone" in graph and graph.edges["a", "b"]["calls"] == 2
    assert graph.edges["a", "b"]["kappa"] == pytest.approx(1 - np.exp(-1))
    with pytest.raises(dynorc.DynorcError, match="nearest computed time is 1"):
        curvature.to_networkx(2)
    with pytest.raises(dynorc.DynorcError, match="one of the computed times"):
        curvature.to_networkx(None)


def test_node_curvature(curvature):
    means = curvature.node_curvature()
    np.testing.assert_allclose(means["y"], curvature.kappa[:, 1:].mean(axis=1))
    assert means["alone"].isna().all()


def test_mixing_times(curvature):
    assert curvature.mixing_times()[0] == 0.7  # the first time past log(4) / 2
    assert curvature.mixing_times(0.99)[0] == np.inf


def test_names_come_back_unchanged(tmp_path):
    original = dynorc.edge_curvature(nx.path_graph(NAMES), [1], time_unit="gap")
    original.save(tmp_path / "result")
    loaded = dynorc.load(tmp_path / "result")
    names = [loaded.edges[0][0], *(target for _, target in loaded.edges)]
    assert [(type(name), name) for name in names] == [(type(name), name) for name in NAMES]
    assert loaded.to_frame().equals(original.to_frame())
    assert (loaded.time_unit, loaded.spectral_gap) == ("gap", original.spectral_gap)


def test_a_name_that_cannot_be_saved_leaves_the_earlier_file(saved):
    before = saved.read_bytes()
    with pytest.raises(dynorc.DynorcError, match="of type object"):
        dynorc.edge_curvature(nx.Graph([(object(), 1)]), [1]).save(saved)
    assert saved.read_bytes() == before and list(saved.parent.iterdir()) == [saved]


def test_a_scan_comes_back(tmp_path):
    scan = dynorc.scan_communities(nx.barbell_graph(6, 0), times=[0.5, 1, 2])
    scan.save(tmp_path / "scan")
    loaded = dynorc.load(tmp_path / "scan")
    assert loaded.to_frame().equals(scan.to_frame()) and loaded.reason == scan.reason
    assert [x.labels for x in loaded.scales] == [x.labels for x in scan.scales]


def test_damage_is_refused_or_harmless(curvature, saved):
    whole = saved.read_bytes()
    refused = 0
    for at in range(0, len(whole), 7):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :]):
            saved.write_bytes(damaged)
            try:
                loaded = dynorc.load(saved)
            except dynorc.DynorcError as error:
                refused += "damaged" in str(error)
            else:
                assert loaded.edges == curvature.edges and (loaded.kappa == curvature.kappa).all()
    assert refused > len(whole) / 7


def test_a_newer_file_is_refused(saved):
    rewrite(saved, "dynorc.json", lambda old: json.dumps(json.loads(old) | {"format_version": 99}))
    with pytest.raises(dynorc.DynorcError, match="version 99.*upgrade"):
        dynorc.load(saved)


@pytest.mark.parametrize("array", [np.array([[0, 99]] * 3), np.array([{}]), np.zeros(3, int)])
def test_edges_that_are_not_edges_are_refused(saved, tmp_path, array):
    np.save(tmp_path / "array.npy", array)
    rewrite(saved, "edges.npy", lambda _: (tmp_path / "array.npy").read_bytes())
    with pytest.raises(dynorc.DynorcError, match="damaged"):
        dynorc.load(saved)


# These files stand for those that users hold: never write them again.
def test_a_curvature_stored_in_format_1():
    curvature = dynorc.load(STORED / "curvature_1.dynorc")
    assert curvature.edges == [("=1+1", (1, "x")), (2.5, b"\xff")]
    assert list(curvature.times) == [1, 0.5] and curvature.time_unit == "raw"
    np.testing.assert_allclose(curvature.kappa.T, [1 - np.exp([-2, -1])] * 2)
    assert curvature.to_networkx(1).edges[2.5, b"\xff"]["weight"] == 3


def test_a_scan_stored_in_format_1():
    scan = dynorc.load(STORED / "scan_1.dynorc")
    left, right = nx.utils.groups(scan.robust[0].labels).values()
    assert (left, right) == (set("abcdef"), set("ghijkl"))
    assert scan.vi_between.shape == (len(scan.to_frame()),) * 2
    assert scan.curvature.kappa.shape == (3, 31)
    assert np.isnan(scan.robust[0].stability) and not scan.robust[0].strong
    assert scan.partition(3).n_communities == 3


def test_an_estimate_stored_in_format_2():
    curvature = dynorc.load(STORED / "curvature_2.dynorc")
    assert (curvature.method, curvature.options["seed"]) == ("sketch", 3)
    assert curvature.kappa.shape == (2, 31) and np.isinf(curvature.error).all()
    assert ((curvature.typical_error > 0) & (curvature.typical_error < 0.5)).all()


def test_a_directed_scan_stored_in_format_2():
    scan = dynorc.load(STORED / "scan_2.dynorc")
    assert scan.robust[0].sizes.tolist() == [6, 6] and scan.robust[0].strong
    assert scan.curvature.network.direction.teleport == 0.1
    arcs = scan.curvature.network.arcs()
    assert (arcs[5, 6], arcs[6, 5]) == (1, 0)
    assert np.isnan(scan.robust[0].confidence).all() and scan.hierarchy().support.isna().all()
    assert [scan.partition(count).n_communities for count in (1, 3, 12)] == [1, 3, 12]


def test_a_scan_stored_in_format_3():
    scan = dynorc.load(STORED / "scan_3.dynorc")
    best = scan.robust[0]
    assert best.sizes.tolist() == [6, 6] and best.origin in ("threshold", "resolution")
    assert best.support.tolist() == [1, 1] and set(np.flatnonzero(best.confidence < 1)) == {5, 6}
    assert scan.partition(3).n_communities == 3


@pytest.mark.parametrize("version", [1, 2, 3])
def test_an_older_scan_shows_every_column_that_it_stored(version):
    path = STORED / f"scan_{version}.dynorc"
    with read_archive(path) as (_, contents):
        stored = pd.DataFrame(contents["scales"]).drop(columns="origin", errors="ignore")
    assert {"kappa0", "kappa0_rule", "quality", "persistence"} < set(stored)
    pd.testing.assert_frame_equal(dynorc.load(path).to_frame()[stored.columns], stored)


def test_a_scan_stored_in_format_4():
    """Two cliques are joined by one edge, beside a lattice."""
    scan = dynorc.load(STORED / "scan_4.dynorc")
    assert scan.robust[0].sizes.tolist() == [64, 6, 6] and "quality" not in scan.to_frame()
    assert set(scan.hierarchy().query("size < 64").strong) == {True, False}
    assert scan.curvature.sketched_separation[:31].argmax() == scan.curvature.edges.index((5, 6))
    assert scan.partition(4).n_communities == 4


def test_a_batch_stored_in_format_4():
    batch = dynorc.load(STORED / "batch_4.dynorc")
    assert list(batch.keys) == list(pd.date_range("2021-07-27", periods=2, tz="UTC"))
    assert batch[pd.Timestamp("2021-07-28", tz="UTC")].kappa == pytest.approx(1 - np.exp(-2))


def test_lookup_takes_either_end_first_and_refuses_other_pairs(curvature):
    backwards = [(target, source) for source, target in curvature.edges[::-1]]
    assert np.array_equal(curvature.lookup(backwards), curvature.kappa[:, ::-1])
    assert curvature.lookup([]).shape == (len(curvature.times), 0)
    with pytest.raises(dynorc.DynorcError, match="1 of the pairs.*not computed"):
        curvature.lookup([curvature.edges[0], ("y", "alone")])
