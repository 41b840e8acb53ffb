"""Every method's score on every network, and below them the lead of ours."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from scripts.common.job import Job
from scripts.common.plots import style
from scripts.common.tidy import read_table

_ROW = 0.135  # inches
_NAMES = 58  # points between a table and its title, for the names of the methods
_LEAD_MARKS: tuple[dict[str, Any], ...] = (
    {"marker": "o", "color": style.BLACK},
    {"marker": "s", "color": style.VERMILION, "markerfacecolor": "white"},
)


def plot_figure_real_networks(job: Job) -> None:
    communities, edges = read_table(job.inputs.communities), read_table(job.inputs.edges)
    leads = pd.concat(map(read_table, (job.inputs.communities_leads, job.inputs.edges_leads)))
    sizes = communities.drop_duplicates("network")
    first = f"Share between groups, of the first {job.params.first}"
    columns = (
        (communities, ["ari", "ami"], "Communities: adjusted Rand index", 0, "automatic scan"),
        (edges, ["auc"], "Edges between groups: AUC", 0.5, "separation"),
        (edges, ["precision"], first, 0, "separation"),
    )
    heights = [_ROW * (len(sizes) + 1), 1.45]
    figure = style.new_figure(sum(heights) + 2.1)
    widths = [rows["key"].nunique() for rows, *_ in columns]
    grid = figure.subplots(2, 3, sharex="col", height_ratios=heights, width_ratios=widths)
    for (top, bottom), (rows, measures, heading, least, ours) in zip(grid.T, columns, strict=True):
        own = [leads[leads["measure"] == measure] for measure in measures]
        _scores(top, rows, own[0], least)
        top.set_title(heading, loc="left", y=1, pad=_NAMES)
        _leads(bottom, own)
        _name_columns(top, bottom, own[0]["method"])
        bottom.set_ylabel(f"lead of the {ours}")

    names = [f"{row.network} ({row.nodes:,}; {row.groups})" for row in sizes.itertuples()]
    grid[0, 0].set_yticks(range(len(names) + 1), [*names, "mean"])
    _above(grid[0, 0], "(nodes; groups)", -2, 3, ha="right", size=5.8)
    for axes, letter in zip(grid[0], "abc", strict=True):
        _above(axes, letter, -12, _NAMES, size=9, weight="bold")
    figure.legend(
        [Line2D([], [], **mark) for mark in _LEAD_MARKS],
        ["by the measure above, with its 95% interval", "by adjusted mutual information"],
        loc="outside lower left",
        ncols=2,
    )
    style.panel_letters(dict(zip("def", grid[1], strict=True)), left=12)
    style.save(figure, job)


def _above(axes: Axes, text: str, right: float, up: float, **look: Any) -> None:
    """Text so many points from the top left corner."""
    axes.annotate(text, (0, 1), (right, up), "axes fraction", "offset points", **look)


def _scores(axes: Axes, rows: pd.DataFrame, means: pd.DataFrame, least: float) -> None:
    """A method that did not run on every network has no mean. The best of a row is bold."""
    networks, keys = rows["network"].unique(), rows["key"].unique()
    cells = rows.set_index(["network", "key"])
    values = cells[means["measure"].iloc[0]].unstack().loc[networks, keys].to_numpy()
    values = np.vstack([values, means["theirs"].where(means["networks"] == len(networks))])
    axes.imshow(values, cmap="Blues", vmin=least, vmax=1 + (1 - least) / 4, aspect="auto")
    for (row, column), value in np.ndenumerate(values):
        text = "–" if np.isnan(value) else f"{value:.2f}".replace("-0.00", "0.00")
        estimated = row < len(networks) and cells.loc[networks[row], keys[column]].get("estimated")
        axes.text(
            column,
            row,
            text + "*" * bool(estimated),
            ha="center",
            va="center_baseline",
            size=5.2,
            weight="bold" if text == f"{np.nanmax(values[row]):.2f}" else "normal",
            color="white" if value > least + 0.78 * (1 - least) else style.BLACK,
        )
    axes.axhline(len(networks) - 0.5, color="white", linewidth=2)
    axes.axvline(0.5, color="white", linewidth=2)
    axes.set_yticks([])
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)


def _leads(axes: Axes, measures: list[pd.DataFrame]) -> None:
    """The first column is ours. The counts are the networks on which it is ahead or behind."""
    offsets = 0.3 * (np.arange(len(measures)) - (len(measures) - 1) / 2)
    for leads, offset, mark in zip(measures, offsets, _LEAD_MARKS, strict=False):
        places, rivals = np.arange(1, len(leads)) + offset, leads.iloc[1:]
        margins = rivals["margin"].replace(np.inf, np.nan)
        axes.errorbar(places, rivals["lead"], margins, linestyle="", linewidth=0.7, **mark)
    counts = [f"{row.ahead}\n{row.behind}" for row in measures[0].iloc[1:].itertuples()]
    for place, text in enumerate(["ahead\nbehind", *counts]):
        axes.text(place, 0.89, text, ha="center", size=4.8, transform=axes.get_xaxis_transform())
    axes.axhline(0, color=style.GREY, linewidth=0.5)
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.15 * (high - low))


def _name_columns(top: Axes, bottom: Axes, methods: pd.Series) -> None:
    bottom.set_xticks(range(len(methods)), [textwrap.fill(method, 17) for method in methods])
    top.tick_params(labeltop=True)
    for axes in (top, bottom):
        axes.tick_params(axis="x", labelrotation=90)
