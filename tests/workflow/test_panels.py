"""That a panel draws what its caption says, and what its verdict reads."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from scripts.common import method_names as names
from scripts.common.configuration import load_config
from scripts.common.job import Job, Named
from scripts.common.plots import style
from scripts.common.tidy import read_table
from scripts.figure_2.plot import plot_figure_2
from scripts.figure_4 import countries
from scripts.figure_4.plot import PLACES
from scripts.figure_s2 import plot as figure_s2
from scripts.figure_s3 import plot as figure_s3

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def drawn(monkeypatch):
    """Call a plot on published tables, and get its figure in place of files."""

    def draw(plot, tables, **params):
        figures = []
        monkeypatch.setattr(style, "save", lambda figure, _: figures.append(figure))
        inputs = Named({key: published(name) for key, name in tables.items()})
        plot(Job(inputs=inputs, params=Named(params)))
        return figures[0]

    return draw


def published(name):
    return ROOT / f"results/published/tables/{name}.csv"


def test_each_half_of_figure_2h_draws_the_gap_that_is_judged(drawn):
    tables = {name: f"figure_2{name}" for name in (*"abcdefgi", "d_large", "i_runs")}
    tables |= {"gaps": "figure_2efg_gaps", "peaks": "figure_2efg_peaks", "inset": "figure_2g_inset"}
    tables |= {"h": "figure_2h_runs", "h_estimate": "figure_2h_estimate_runs"}
    figure = drawn(plot_figure_2, tables | {"limit": "figure_2i_limit"}, noise_level=0.035)
    for title, table, gap in (
        ("at one early time", "figure_2h", "gap_within"),
        ("estimated maximum", "figure_2h_estimate", "gap_each_time"),
    ):
        (axes,) = (one for one in figure.axes if one.get_title().startswith(title))
        (line,) = (one for one in axes.lines if one.get_label() == "30")
        means = read_table(published(table)).query("degree == 30")[gap]
        assert line.get_ydata() == pytest.approx(means.to_numpy(), rel=1e-3)


def test_each_name_on_the_map_points_into_its_region():
    regions = load_config({"preset": "full"}, ROOT)["figure_4"]["regions"]
    assert set(PLACES["e"]) == set(regions)
    points = 1000 * pd.DataFrame([place for place, _ in PLACES["e"].values()], columns=["x", "y"])
    found = countries.locate(points.assign(node=list(PLACES["e"])), countries.read_countries(), [])
    assert all(row.country in regions[row.node] for row in found.itertuples())


def test_figure_s2a_keeps_every_ratio_but_gives_most_of_its_axis_to_the_detectable_ones():
    axes = style.new_figure(1).subplots()
    figure_s2._limit(axes, 0.268, pd.Series([0.02, 0.25, 0.5]))
    to_axes = axes.transData + axes.transAxes.inverted()
    shares = to_axes.transform([(ratio, 0) for ratio in (0.02, 0.268, 0.5)])[:, 0]
    assert np.all(np.diff([0, *shares, 1]) > 0)
    assert shares[1] > 0.75


def test_figure_s3a_has_one_row_for_each_method_with_its_own_scores(drawn):
    tables = {"a": "figure_s3a", "b": "figure_s3b", "control": "control_3"}
    figure = drawn(figure_s3.plot_figure_s3, tables)
    counts, distances = figure.axes[:2]
    rows = {label.get_text(): label.get_position()[1] for label in counts.get_yticklabels()}
    assert len(rows) == len(counts.get_yticks())

    def dots(method):
        marks = (line for line in distances.lines if line.get_marker() == "o")
        own = (mark for mark in marks if mark.get_ydata()[0] == rows[method])
        return {mark.get_markerfacecolor() == "white": mark.get_xdata()[0] for mark in own}

    control = read_table(published("control_3")).set_index(["method", "choice"]).vi.to_dict()
    assert dots(names.IDENTICAL_PROFILES) == {False: control[names.IDENTICAL_PROFILES, names.FIXED]}
    assert dots(names.MARKOV) == {
        False: control[names.MARKOV, names.CHOSEN],
        True: control[names.MARKOV, names.HINDSIGHT],
    }
    assert set(dots("M-NMF")) == {False, True}


def test_figure_s3a_puts_a_new_baseline_among_what_we_add():
    papers, control = (read_table(published(name)) for name in ("figure_s3a", "control_3"))
    control = pd.concat([control, control.head(1).assign(method="Leiden")], ignore_index=True)
    methods = figure_s3._in_rows(papers, control)
    assert not methods.duplicated(["method", "hindsight"]).any()
    added = methods[methods.added]
    assert {"Leiden", names.IDENTICAL_PROFILES, names.AUTOMATIC} <= set(added.method)
    assert added.row.min() > methods.row[methods.method == names.WAVELETS].max()
