"""Layouts show what is in the graph, and names are drawn in fonts that have them."""

import warnings
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager
from matplotlib.figure import Figure
from scipy.spatial import KDTree

import dynorc
from dynorc.drawing import layout


def nearest_is_alike(points, groups):
    return np.mean(groups[KDTree(points).query(points, k=2)[1][:, 1]] == groups)


@pytest.mark.parametrize("size", [20, 100], ids=["all pairs", "mesh"])
@pytest.mark.parametrize("grouped", [False, True])
def test_communities_stand_apart(monkeypatch, size, grouped):
    if grouped:
        for name in ("_MOST_NODES", "_GROUPS"):
            monkeypatch.setattr(layout, name, 3 * size)
        monkeypatch.setattr(layout, "_MOST_SPRINGS", 12 * size)
    graph = nx.planted_partition_graph(8, size, 8 / size, 0.6 / size, seed=0)
    blocks, pairs = np.arange(8 * size) // size, np.array(graph.edges, np.int32)
    points = layout.layout(len(graph), pairs, [blocks])
    assert nearest_is_alike(points, blocks) > 0.97
    assert len(np.unique(points, axis=0)) == len(graph)
    np.testing.assert_array_equal(points, layout.layout(len(graph), pairs, [blocks]))


def test_components_do_not_overlap():
    parts = [nx.karate_club_graph(), nx.star_graph(9), nx.complete_graph(4), nx.path_graph(4)]
    parts += [nx.path_graph(size) for size in [1, 2, 3] * 20]
    graph = nx.disjoint_union_all(parts)
    points = layout.layout(len(graph), np.array(graph.edges, np.int32))
    pieces = np.split(points, np.cumsum([len(part) for part in parts])[:-1])
    low, high = (np.array([end(piece, axis=0) for piece in pieces]) for end in (np.min, np.max))
    overlap = ((low[:, None] <= high) & (high[:, None] >= low)).all(axis=2)
    assert (overlap == np.eye(len(parts))).all()
    assert 0.5 < np.ptp(points[:, 0]) / np.ptp(points[:, 1]) < 2


@pytest.fixture
def installed(monkeypatch):
    """matplotlib's list of fonts, which at first holds only those that it brings along."""
    manager = font_manager.fontManager
    monkeypatch.setattr(manager, "ttflist", [x for x in manager.ttflist if "mpl-data" in x.fname])
    return manager


def font_with(character, path):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0)), pen.lineTo((0, 900)), pen.lineTo((900, 0)), pen.closePath()
    builder, glyph = FontBuilder(1000, isTTF=True), pen.glyph()
    builder.setupGlyphOrder([".notdef", "mark"])
    builder.setupCharacterMap({ord(character): "mark"})
    builder.setupGlyf(dict.fromkeys([".notdef", "mark"], glyph))
    builder.setupHorizontalMetrics(dict.fromkeys([".notdef", "mark"], (1000, 0)))
    builder.setupHorizontalHeader(ascent=900, descent=-100)
    builder.setupNameTable({"familyName": "Made For A Test", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    return str(path)


def test_a_name_gets_an_installed_font_that_has_its_script(installed, tmp_path):
    installed.addfont(font_with("西", tmp_path / "damaged.ttf"))
    installed.ttflist[-1] = replace(installed.ttflist[-1], name="Damaged")
    (tmp_path / "damaged.ttf").write_bytes(b"no font")
    installed.addfont(font_with("東", tmp_path / "east.ttf"))
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # as matplotlib gives for a missing glyph
        ax = dynorc.plot.network(nx.Graph([("東 1", "west")]), Figure().subplots())
        ax.figure.draw_without_rendering()
    assert [text.get_text() for text in ax.texts] == ["東 1", "west"]


def test_a_name_with_no_font_is_left_out_with_a_warning(installed):
    with pytest.warns(dynorc.DynorcWarning, match="no installed font.*'東京'"):
        ax = dynorc.plot.network(nx.Graph([("東京", "Ζυρίχη")]), Figure().subplots())
    assert [text.get_text() for text in ax.texts] == ["Ζυρίχη"]
