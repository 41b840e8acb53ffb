"""A scan as three strips over one time axis: communities, VI between times, VI among runs."""

from collections.abc import Mapping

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
WIDTH, HEIGHT = 1.52, 1.78  # inches


def draw_scan(
    canvas: Canvas,
    left: float,
    top: float,
    scan: pd.DataFrame,
    between: pd.DataFrame,
    shown: Mapping[str, float],
) -> tuple[Axes, Axes]:
    """`shown` gives the log time of each panel that draws a partition.

    Returns the top strip and the bottom one.
    """
    counts = canvas.axes(left, top, WIDTH, 0.52)
    matrix = canvas.axes(left, top + 0.57, WIDTH, 0.82)
    runs = canvas.axes(left, top + 1.44, WIDTH, HEIGHT - 1.44)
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
    bar = canvas.colour_bar(VI_BETWEEN, "", left + WIDTH + 0.03, top + 0.57, 0.045, 0.82)
    bar.set_ticks([0, 1])
    bar.set_label(r"VI$_{\tau\tau'}$", labelpad=-6)
    runs.plot(times, scan["vi"], color=style.BLACK, lw=0.8, clip_on=False)
    runs.set_ylim(0, max(0.05, 1.1 * scan["vi"].max()))
    runs.yaxis.set_major_locator(MaxNLocator(2, steps=[1, 2, 5, 10]))
    runs.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    runs.set_xlabel(style.time_label("gap", log=True))

    labels = ("communities", r"$\log_{10}\,\tau'$", r"VI$_\tau$")
    for axes, label in zip((counts, matrix, runs), labels, strict=True):
        axes.set(xlim=limits, ylabel=label)
        axes.yaxis.set_label_coords(-0.18, 0.5)
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.tick_params(labelbottom=axes is runs, bottom=axes is runs)
        for time in shown.values():
            axes.axvline(time, color=style.GREY, lw=0.7, ls=(0, (3, 1.5)))
    for letter, time in shown.items():
        above = counts.get_xaxis_transform()
        counts.text(
            time,
            1.02,
            letter,
            transform=above,
            ha="center",
            va="bottom",
            weight="bold",
            color=style.GREY,
        )
    return counts, runs


def mark_plateaus(axes: Axes, scan: pd.DataFrame, name_at: tuple[float, float]) -> None:
    """A bar for each plateau, at two heights in turn so that neighbours stay apart."""
    spans = scan[scan["plateau"] > 0].groupby("plateau")["log10_time"].agg(["min", "max"])
    spans = spans.sort_values("min")
    heights = 0.05 + 0.09 * (np.arange(len(spans)) % 2)
    place = axes.get_xaxis_transform()
    axes.hlines(heights, spans["min"], spans["max"], STABLE, lw=2.2, transform=place, zorder=1)
    axes.text(*name_at, "bars: plateaus", color="#9A6A00", size=5.5, transform=axes.transAxes)


def mark_minima(axes: Axes, repeats: pd.DataFrame) -> None:
    """The range of VI over the optimiser's seeds, and an arrow at each minimum of their median.

    The scale is that of the square root, since the spikes are ten times as high as the minima.
    """
    times, highest = repeats["log10_time"], repeats["vi_highest"]
    axes.fill_between(times, repeats["vi_lowest"], highest, color=style.LIGHT_GREY, lw=0)
    axes.set_yscale("function", functions=(lambda vi: np.sqrt(np.abs(vi)), np.square))
    axes.set_ylim(0, 1)
    axes.set_yticks([0, 0.1, 0.5], ["0", "0.1", "0.5"])
    minima = times[repeats["vi_minimum"]]
    above = axes.get_xaxis_transform()
    axes.vlines(minima, 0, 0.9, color=style.VERMILION, lw=0.5, transform=above)
    heights = np.full(len(minima), 0.95)
    axes.plot(
        minima, heights, "v", c=style.VERMILION, mew=0, ms=4.5, clip_on=False, transform=above
    )
    axes.text(
        0.02, 0.7, "arrows: minima", color=style.VERMILION, size=5.5, transform=axes.transAxes
    )


def _square(between: pd.DataFrame, times: np.ndarray) -> np.ndarray:
    upper = between.pivot(index="log10_time", columns="log10_later_time", values="vi")
    matrix = upper.reindex(index=times, columns=times).fillna(0).to_numpy()
    return matrix + matrix.T
