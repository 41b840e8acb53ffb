"""The top row of the figure: the states of Eqs. 5, 7 and 9, and control 5."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D

from scripts.common.job import JobError
from scripts.common.plots import style
from scripts.common.plots.marks import RATIO_LABEL, runs_note
from scripts.common.plots.replicates import mean_with_band

_UNIFORM = {"linestyle": ":", "markerfacecolor": "white"}
_MODELS: dict[str, tuple[str, dict[str, Any]]] = {
    "eq7": ("Eq. 7, the Ising model", {"color": style.BLACK, "linewidth": 1.3}),
    "eq9": ("Eq. 9 as printed", {"color": style.GREY, "linestyle": "--"}),
    "eq5": ("Eq. 5", {"color": style.BLUE, "marker": "o"}),
    "mean_curvature": (
        r"the same with the mean $\kappa$ on every edge",
        {"color": style.BLUE, "marker": "o", **_UNIFORM},
    ),
    "eq5_twice": ("Eq. 5, each edge counted twice", {"color": style.VERMILION, "marker": "s"}),
    "mean_curvature_twice": (
        r"the same with the mean $\kappa$ on every edge",
        {"color": style.VERMILION, "marker": "s", **_UNIFORM},
    ),
}
_OVERLAP = "overlap with the planted blocks"
_PAPERS_KAPPA = 0.75


def draw_theory(figure: SubFigure, runs: pd.DataFrame, drawn_time: float) -> dict[str, Axes]:
    """One row for each mean degree. Returns the first row's panels by their letters."""
    if not (runs["time"] == drawn_time).any():
        raise JobError(f"figure_controls.drawn_time is {drawn_time:g}, which is none of its times")
    by_degree = runs.groupby("degree")
    grid = figure.subplots(by_degree.ngroups, 3, squeeze=False)
    for (kappa, times, ratios), (degree, rows) in zip(grid, by_degree, strict=True):
        _curvature(kappa, rows[rows["model"] == "eq5"])
        kappa.set_title(f"The curvatures, mean degree {degree}")
        _over_times(times, rows[rows["share_of_limit"] < 1])
        _over_ratios(ratios, rows, drawn_time)
    figure.suptitle(f"The paper's theory ({runs_note(runs)})", fontweight="bold", size=7.5)
    key = [Line2D([], [], label=label, **line) for label, line in _MODELS.values()]
    figure.legend(handles=key, loc="outside lower center", ncols=3, handlelength=2.8)
    return dict(zip("abc", grid[0], strict=True))


def _curvature(axes: Axes, runs: pd.DataFrame) -> None:
    kappa = runs.groupby("time")[["coupling", "coupling_sd"]].mean()
    axes.errorbar(kappa.index, *kappa.T.to_numpy(), color=style.BLUE, marker="o", linewidth=0.9)
    axes.axhline(_PAPERS_KAPPA, color=style.GREY, linewidth=0.6)
    place = axes.get_yaxis_transform()
    axes.text(0.03, _PAPERS_KAPPA + 0.04, f"the paper's {_PAPERS_KAPPA}", transform=place, size=5.8)
    axes.set_ylabel(r"curvature $\kappa$")
    _time_axis(axes, runs)


def _over_times(axes: Axes, runs: pd.DataFrame) -> None:
    """As in the judge, a replicate is the mean over one graph at each ratio."""
    for model, (_, line) in _MODELS.items():
        rows = runs[runs["model"] == model]
        if rows["time"].isna().all():
            axes.axhline(rows["overlap"].mean(), **line)
        else:
            replicates = rows.groupby(["time", "graph"], as_index=False)[["overlap"]].mean()
            mean_with_band(axes, replicates, "time", "overlap", spread="se", markersize=3, **line)
    axes.set(title="Mean over the detectable ratios", ylabel=_OVERLAP, ylim=(-0.03, 1))
    _time_axis(axes, runs)


def _over_ratios(axes: Axes, runs: pd.DataFrame, time: float) -> None:
    shown = runs[runs["time"].isna() | (runs["time"] == time)]
    for model, rows in shown.groupby("model"):
        line = _MODELS[model][1]
        mean_with_band(axes, rows, "ratio", "overlap", spread="se", markersize=3, **line)
    first = runs.iloc[0]
    axes.axvline(first["ratio"] / first["share_of_limit"], color=style.GREY, lw=0.6, ls=":")
    title = rf"Each ratio, at $\tau$ = {time:g}"
    axes.set(title=title, xlabel=RATIO_LABEL, ylabel=_OVERLAP, ylim=(-0.03, 1))


def _time_axis(axes: Axes, runs: pd.DataFrame) -> None:
    times = runs["time"].dropna().unique()
    axes.set(xscale="log", xlabel=style.time_label("raw"))
    axes.set_xticks(times, [f"{time:g}" for time in times])
    axes.minorticks_off()
