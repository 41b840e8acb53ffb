"""Each plot shows the result's own numbers, from the result or from its table."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import rgb_to_hsv
from matplotlib.figure import Figure

import dynorc
from dynorc import plot
from dynorc.drawing.colours import family_colours


@pytest.fixture(scope="module")
def scan():
    graph = nx.relabel_nodes(nx.ring_of_cliques(3, 6), {0: "$x_$", 1: (1, 2)})
    graph.add_node("alone")
    return dynorc.scan_communities(graph, times=[1, 0.3, 3])


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture(params=["result", "table"])
def given(request):
    return lambda result: result if request.param == "result" else result.to_frame()


def test_curvature(scan, ax, given):
    assert plot.curvature(given(scan.curvature), ax) is ax
    curves = np.array(ax.collections[0].get_segments())
    assert (curves[:, :, 0] == [0.3, 1, 3]).all() and "raw" in ax.get_xlabel()
    np.testing.assert_array_equal(np.sort(curves[:, 1, 1]), np.sort(scan.curvature.kappa[0]))


def test_an_automatic_scan_shows_evidence_and_stability_by_size(scan, ax, given):
    assert plot.scan(given(scan), ax) is ax
    drawn = {tuple(point) for line in ax.lines for point in line.get_xydata()}
    assert drawn == {(scale.n_communities, scale.evidence) for scale in scan.scales}
    assert len(ax.texts) == len(scan.robust) > 0
    (stability,) = ax.figure.axes[-1].lines
    assert sorted(stability.get_ydata()) == sorted(scale.stability for scale in scan.robust)


def test_the_papers_procedure_is_drawn_against_time(scan, ax, given):
    scan = dynorc.scan_communities(scan.curvature, kappa0=0, runs=3)
    drawn = {tuple(x) for line in plot.scan(given(scan), ax).lines for x in line.get_xydata()}
    assert drawn == {(scale.time, scale.n_communities) for scale in scan.scales}


def test_each_edge_gets_its_own_curvature(scan, ax, given):
    graph = scan.curvature.to_networkx(1)
    names = list(graph)
    positions = {name: (at, at**2) for at, name in enumerate(names)}
    assert plot.network(given(scan.curvature), ax, time=1, positions=positions) is ax
    lines = ax.collections[0]
    assert len(lines.get_segments()) == graph.number_of_edges()
    for ((tail, _), (head, _)), kappa in zip(lines.get_segments(), lines.get_array(), strict=True):
        assert graph.edges[names[int(tail)], names[int(head)]]["kappa"] == kappa


def test_communities_get_colours_and_names_stay_text(scan, ax):
    plot.network(scan, ax).figure.draw_without_rendering()
    nodes, labels = ax.collections[1], scan.robust[0].labels.values()
    pairs = set(zip(labels, map(tuple, nodes.get_facecolors()), strict=True))
    assert len(pairs) == len({colour for _, colour in pairs}) == len(set(labels))
    assert len(np.unique(nodes.get_offsets(), axis=0)) == len(labels)
    assert "$x_$" in [text.get_text() for text in ax.texts]


def test_a_large_graph_is_laid_out_with_neighbours_near(ax):
    plot.network(nx.grid_2d_graph(30, 30), ax)
    lengths = np.linalg.norm(np.diff(ax.collections[0].get_segments(), axis=1), axis=2)
    assert lengths.max() < np.ptp(ax.collections[1].get_offsets()) / 10


def test_merges_has_a_ribbon_for_each_overlap(ax):
    frame = pd.DataFrame(
        {"node": [*"abcde"] * 2, "time": [9] * 5 + [1] * 5, "community": [*"xxxyy", 0, 0, 1, 1, 2]}
    )
    assert plot.merges(frame, ax) is ax
    coarse, ribbons, fine = (collection.get_paths() for collection in ax.collections)
    assert [np.ptp(bar.vertices[:, 1]).round(6) for bar in fine + coarse] == [2, 2, 1, 3, 2]
    lefts, rights = ([ribbon.vertices[at, 1] for ribbon in ribbons] for at in (0, 23))
    tops = [bar.vertices[0, 1] for bar in fine + coarse]
    assert lefts == pytest.approx([tops[0], tops[1], tops[1] + 1, tops[2]])
    assert rights == pytest.approx([tops[3], tops[3] + 2, tops[4], tops[4] + 1])


def test_a_community_keeps_its_colour_and_its_children_take_related_ones():
    levels = [np.arange(120) // size for size in (40, 20, 10)]
    top, middle, bottom = family_colours(levels)
    np.testing.assert_array_equal([middle[::2], bottom[::4]], [top, top])
    assert len(np.unique(bottom, axis=0)) == 12
    turn = np.abs(rgb_to_hsv(bottom)[:, :1] - rgb_to_hsv(top)[:, 0])
    assert (np.minimum(turn, 1 - turn).argmin(axis=1) == np.arange(12) // 4).mean() > 0.9


def test_merges_of_a_scan(scan, ax):
    ticks = plot.merges(scan, ax).get_xticklabels()
    assert str(scan.robust[0].n_communities) in [tick.get_text().split()[0] for tick in ticks]


def test_wrong_input_is_named(scan, ax):
    with pytest.raises(dynorc.DynorcError, match="n_communities"):
        plot.scan(scan.curvature.to_frame(), ax)
    with pytest.raises(dynorc.DynorcError, match="positions lack the node"):
        plot.network(scan, ax, positions={})


def test_labels_are_taken_by_name_and_never_by_position(ax):
    graph = nx.Graph([(2, 0), (0, 1)])
    with pytest.raises(dynorc.DynorcError, match="labels must map each node"):
        plot.network(graph, ax, labels=[0, 0, 1])
    plot.network(graph, ax, labels=pd.Series({0: "x", 1: "y", 2: "x"}))
    first, second, third = map(tuple, ax.collections[-1].get_facecolors())
    assert first == second != third


@pytest.mark.parametrize("times", [[1], [1, 2]])
def test_short_names_of_line_styles(ax, times):
    plot.curvature(dynorc.edge_curvature(nx.path_graph(3), times), ax, c="red", lw=2)
    assert ax.collections[0].get_linewidth()[0] == 2
    assert tuple(ax.collections[0].get_edgecolor()[0][:3]) == (1, 0, 0)


def test_equal_curvatures_get_one_colour(ax):
    graph = nx.Graph([(0, 1, {"kappa": 0.01}), (1, 2, {"kappa": 0.01 + 1e-15})])
    lines = plot.network(graph, ax).collections[0]
    np.testing.assert_allclose(*lines.to_rgba(lines.get_array()), atol=0.02)


def test_one_decade_of_time_has_short_labels(ax):
    plot.curvature(dynorc.edge_curvature(nx.path_graph(3), [0.3, 3]), ax)
    labels = {tick.get_text() for tick in ax.get_xticklabels(which="both")}
    assert {"0.5", "1", "2"} <= labels and not any("times" in label for label in labels)


@pytest.mark.parametrize(
    ("kappas", "reach"), [((-0.1, 0.4), 0.4), ((0.6, 0.9), 0.9), ((-40, 0.5), 1)]
)
def test_the_colour_scale_is_centred_on_zero(ax, kappas, reach):
    graph = nx.Graph([(0, 1, {"kappa": kappas[0]}), (1, 2, {"kappa": kappas[1]})])
    lines = plot.network(graph, ax).collections[0]
    assert lines.get_clim() == (-reach, reach)
    assert (lines.colorbar.extend == "min") == (kappas[0] < -reach)
    ax.figure.draw_without_rendering()
    np.testing.assert_array_equal(lines.get_edgecolor(), lines.to_rgba(lines.get_array()))


def test_the_scan_names_each_curve_and_shows_the_vi_of_each_choice(ax):
    table = pd.DataFrame(
        {
            "time": [1, 2] * 3,
            "kappa0_rule": [*"aabbcc"],
            "n_communities": [9, 8, 7, 6, 5, 4],
            "vi": [0.1, 0.2, 0.3, 0.4, 0.5, 0.6],
            "rank": [0, 0, 1, 0, 2, 0],
            "strong": [False, False, True, False, False, False],
        }
    )
    entries = [text.get_text().split()[-1] for text in plot.scan(table, ax).get_legend().texts]
    assert entries == ["a", "b", "c", "scale", "scale", "VI"]
    drawn = np.concatenate([line.get_ydata() for line in ax.figure.axes[-1].lines])
    assert drawn[np.isfinite(drawn)].tolist() == [0.3, 0.4, 0.5, 0.6]
    assert [line.get_markerfacecolor() for line in ax.lines[-2:]] == ["black", "white"]
