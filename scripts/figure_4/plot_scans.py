"""A scan as three strips: communities, VI between times, VI among runs."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.ticker import FixedLocator, MaxNLocator, NullLocator, StrMethodFormatter

from scripts.common.plots import style
from scripts.common.plots.canvas import Canvas

VI_BETWEEN = ScalarMappable(Normalize(0, 1), "YlGnBu_r")
STABLE = "#E3A72F"
WIDTH, HEIGHT = 1.52, 1.5  # inches, of three stacked strips
_RULE: dict[str, Any] = {"color": style.GREY, "lw": 0.7, "ls": (0, (3, 1.5))}


class Strips(NamedTuple):
    counts: Axes
    matrix: Axes
    runs: Axes


def stacked(canvas: Canvas, left: float, top: float) -> Strips:
    """One above the other, over one time axis."""
    strips = Strips(
        counts=canvas.axes(left, top, WIDTH, 0.47),
        matrix=_matrix_axes(canvas, left, top + 0.52, WIDTH, 0.62),
        runs=canvas.axes(left, top + 1.2, WIDTH, HEIGHT - 1.2),
    )
    for axes in strips:
        axes.yaxis.set_label_coords(-0.18, 0.5)
        axes.tick_params(labelbottom=axes is strips.runs, bottom=axes is strips.runs)
    strips.runs.set_xlabel(style.time_label("gap", log=True))
    return strips


def side_by_side(canvas: Canvas, left: float, top: float, height: float) -> Strips:
    """Across the page, for a scan whose VI among runs must be read in detail."""
    strips = Strips(
        counts=canvas.axes(left, top, 1.15, height),
        matrix=_matrix_axes(canvas, left + 1.6, top, height, height),
        runs=canvas.axes(left + 3.35, top, 3.17, height),
    )
    for axes in strips:
        axes.set_xlabel(style.time_label("gap", log=True))
    return strips


def _matrix_axes(canvas: Canvas, left: float, top: float, width: float, height: float) -> Axes:
    bar = canvas.colour_bar(VI_BETWEEN, "", left + width + 0.03, top, 0.045, height)
    bar.set_ticks([0, 1])
    bar.set_label(r"VI$_{\tau\tau'}$", labelpad=-4)
    return canvas.axes(left, top, width, height)


def draw_scan(strips: Strips, scan: pd.DataFrame, between: pd.DataFrame) -> None:
    counts, matrix, runs = strips
    times = scan["log10_time"].to_numpy()
    half_step = (times[1] - times[0]) / 2
    limits = (times[0] - half_step, times[-1] + half_step)

    counts.semilogy(times, scan["n_communities"], color=style.BLACK, lw=0.9)
    counts.yaxis.set_major_locator(FixedLocator([1, 10, 100, 1000]))
    counts.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    counts.yaxis.set_minor_locator(NullLocator())
    counts.set_ylim(0.25, 1.5 * scan["n_communities"].max())
    matrix.imshow(
        VI_BETWEEN.to_rgba(_square(between, times)),
        extent=(*limits, *limits),
        origin="lower",
        aspect="auto",
    )
    matrix.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    runs.plot(times, scan["vi"], color=style.BLACK, lw=0.8, clip_on=False)
    runs.set_ylim(0, max(0.05, 1.1 * scan["vi"].max()))
    runs.yaxis.set_major_locator(MaxNLocator(2, steps=[1, 2, 5, 10]))
    runs.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))

    labels = ("communities", r"$\log_{10}\,\tau'$", r"VI$_\tau$")
    for axes, label in zip(strips, labels, strict=True):
        axes.set(xlim=limits, ylabel=label)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))


def mark_times(strips: Sequence[Axes], shown: Mapping[str, float], down_to: float = 0) -> None:
    """A rule at the log time of each panel that draws a partition, named above the first strip."""
    for letter, time in shown.items():
        for axes in strips:
            axes.axvline(time, ymin=down_to, **_RULE)
        above = strips[0].get_xaxis_transform()
        look: dict[str, Any] = {"ha": "center", "va": "bottom", "weight": "bold"}
        strips[0].text(time, 1.05, letter, transform=above, color=style.GREY, **look)


def mark_plateaus(axes: Axes, scan: pd.DataFrame, name_at: tuple[float, float]) -> None:
    """A bar for each plateau, at two heights in turn so that neighbours stay apart."""
    spans = scan[scan["plateau"] > 0].groupby("plateau")["log10_time"].agg(["min", "max"])
    spans = spans.sort_values("min")
    heights = 0.05 + 0.09 * (np.arange(len(spans)) % 2)
    place = axes.get_xaxis_transform()
    axes.hlines(heights, spans["min"], spans["max"], STABLE, lw=2.2, transform=place, zorder=1)
    axes.text(*name_at, "bars: plateaus", color="#9A6A00", size=5.5, transform=axes.transAxes)


def mark_minima(axes: Axes, repeats: pd.DataFrame) -> None:
    """The range of VI over the optimiser's seeds, and a ring at each minimum of their median.

    The scale is that of the square root, since the spikes are ten times as high as the minima.
    """
    band = axes.fill_between(
        *(repeats[column] for column in ("log10_time", "vi_lowest", "vi_highest")),
        color=style.LIGHT_GREY,
        lw=0,
    )
    axes.set_yscale("function", functions=(lambda vi: np.sqrt(np.abs(vi)), np.square))
    axes.set_ylim(0, 1)
    axes.set_yticks([0, 0.01, 0.1, 0.3, 0.6, 1], ["0", "0.01", "0.1", "0.3", "0.6", "1"])
    minima = repeats[repeats["vi_minimum"]]
    ring: dict[str, Any] = {"c": style.VERMILION, "mfc": "none", "mew": 0.8, "ms": 5}
    axes.plot(minima["log10_time"], minima["vi"], "o", clip_on=False, zorder=4, **ring)
    axes.legend(
        [axes.lines[0], band, axes.lines[-1]],
        [f"median of {repeats['seeds'].iloc[0]} seeds", "their range", "deep minima"],
        loc="upper left",
        borderaxespad=0.2,
    )


def _square(between: pd.DataFrame, times: np.ndarray) -> np.ndarray:
    upper = between.pivot(index="log10_time", columns="log10_later_time", values="vi")
    matrix = upper.reindex(index=times, columns=times).fillna(0).to_numpy()
    return matrix + matrix.T
