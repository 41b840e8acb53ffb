"""The user's method beside the published ones: a row of two panels for each data set."""

import textwrap
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from scripts.common.job import Job
from scripts.common.plots import style
from scripts.common.plots.benchmark_curves import curve_label, unfinished
from scripts.common.plots.marks import RATIO_LABEL
from scripts.common.plots.methods import look
from scripts.common.plots.replicates import mean_with_band
from scripts.common.tidy import read_table

_TITLES = {
    "block_model": "Two sparse blocks",
    "lfr": "LFR graphs",
    "neurons": "The neurons",
    "real_networks": "Real networks",
}
_LEVELS = {"block_model": RATIO_LABEL, "lfr": "mixing asked for"}
_MEASURES = {"ari": ("adjusted Rand index", "right"), "vi": ("VI to the classes", "left")}
_YOURS: dict[str, Any] = {"color": "black", "marker": "o", "markersize": 3.6, "zorder": 5}
_ROW, _MARGIN, _LEAST = 0.115, 0.65, 2.0  # inches


def plot_own_method(job: Job) -> None:
    runs, differences = read_table(job.inputs.runs), read_table(job.inputs.differences)
    overall = differences[differences.level.astype(str) == "all"]
    data_sets = dict(list(overall.groupby("data_set", sort=False)))
    heights = [max(_LEAST, _MARGIN + _ROW * len(rivals)) for rivals in data_sets.values()]
    figure = style.new_figure(sum(heights) + 0.3)
    title = textwrap.shorten(str(overall.method.iloc[0]), 80, placeholder="…")
    figure.suptitle(f"{title} (black) beside the published scores", size=8, parse_math=False)
    grid = figure.subplots(len(heights), 2, squeeze=False, height_ratios=heights)
    for (left, right), (name, rivals), letter in zip(grid, data_sets.items(), "abcd", strict=False):
        rows = runs[runs.data_set == name]
        measure, better = _MEASURES[rivals.measure.iloc[0]]
        rivals = rivals.sort_values("difference", ascending=better == "right")
        if name in _LEVELS:
            _curves(left, rows, _LEVELS[name])
        else:
            _scores(left, rows, rivals.rival)
        left.set(**{"ylabel" if name in _LEVELS else "xlabel": measure})
        left.set_title(f"{_TITLES[name]}: {_sample(rows[rows.yours])}")
        _differences(right, rivals, rows)
        right.set_xlabel(f"yours minus the rival's: yours is better to the {better}")
        style.panel_letter(left, letter)
    style.save(figure, job)


def _sample(yours: pd.DataFrame) -> str:
    return f"{len(yours)} graph{'s' * (len(yours) > 1)}{unfinished(yours.status)}"


def _curves(axes: Axes, runs: pd.DataFrame, label: str) -> None:
    runs = runs.astype({"level": float})
    for method, rows in runs[~runs.yours].groupby("method", sort=False):
        thin = look(method) | {"linewidth": 0.6, "markersize": 2}
        mean_with_band(axes, rows, "level", "score", spread="se", **thin)
    mean_with_band(axes, runs[runs.yours], "level", "score", spread="se", linewidth=1.6, **_YOURS)
    axes.set(xlabel=label, ylim=(-0.06, 1.04))


def _scores(axes: Axes, runs: pd.DataFrame, order: pd.Series) -> None:
    """Each rival's score on each graph, in the rows of the panel beside it."""
    yours = runs[runs.yours].score
    for place, method in enumerate(order):
        rows = runs[~runs.yours & (runs.method == method)]
        axes.plot(rows.score, [place] * len(rows), **_mark(method))
    axes.plot(yours, [-1] * len(yours), linestyle="", **_YOURS)
    axes.axvline(yours.mean(), color="black", linewidth=0.5)
    axes.set_yticks(range(-1, len(order)), ["yours"] + [""] * len(order))
    axes.set_ylim(len(order) - 0.4, -1.6)
    _rule_rows(axes)
    axes.spines.left.set_visible(False)


def _differences(axes: Axes, rivals: pd.DataFrame, runs: pd.DataFrame) -> None:
    """With each rival's own line and marker, so that the panel is the legend of the other too."""
    labels = []
    for place, row in enumerate(rivals.itertuples()):
        reach, style_of = 2 * row.standard_error, look(row.rival)
        axes.hlines(
            place, row.difference - reach, row.difference + reach, style_of["color"], lw=0.9
        )
        axes.plot(row.difference, place, **_mark(row.rival))
        statuses = runs.status[~runs.yours & (runs.method == row.rival)]
        labels.append(curve_label(row.rival) + unfinished(statuses))
    axes.axvline(0, color=style.GREY, linewidth=0.6, zorder=0)
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.4, -1.6)
    _rule_rows(axes)


def _rule_rows(axes: Axes) -> None:
    """Faint lines that lead the eye from a rival's name to its marks."""
    axes.grid(axis="y", color="#E8E8E8", linewidth=0.4)
    axes.tick_params(axis="y", length=0)


def _mark(method: str) -> dict[str, Any]:
    return look(method) | {"linestyle": "", "markersize": 3, "markeredgewidth": 0.6}
