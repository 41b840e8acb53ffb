"""Supplementary Figure 3: every method on the neurons, and the wavelet method's scan."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from scripts.common import method_names as names
from scripts.common.job import Job
from scripts.common.plots import style
from scripts.common.plots.methods import look
from scripts.common.plots.replicates import mean_with_band
from scripts.common.tidy import read_table

_DISTANCE = "distance to the classes (normalised VI)"


def plot_figure_s3(job: Job) -> None:
    methods, wavelets = read_table(job.inputs.a), read_table(job.inputs.b)
    figure = style.new_figure(5.9)
    rows = figure.add_gridspec(2, height_ratios=[1.9, 1])
    top, bottom = figure.add_subfigure(rows[0]), figure.add_subfigure(rows[1])
    counts, distances = top.subplots(1, 2, sharey=True)
    _bars(counts, methods, "n_communities", "{:.0f}")
    _bars(distances, methods, "vi", "{:.3f}")

    classes = methods.classes.iloc[0]
    line = counts.axvline(classes, color=style.BLACK, linewidth=0.6, linestyle=":", zorder=0)
    counts.set_yticks(range(len(methods)), [_label(row) for row in methods.itertuples()])
    counts.set(xlabel="number of clusters", ylim=(len(methods) - 0.4, -0.6))
    distances.set_xlabel(_DISTANCE)
    top.legend(
        [Patch(color=style.GREY), Patch(facecolor="white", edgecolor=style.GREY), line],
        ["chosen without the classes", "chosen in hindsight", f"the {classes} classes"],
        loc="outside upper right",
        ncols=3,
    )
    scan = bottom.subplots()
    _wavelet_scan(scan, wavelets)
    style.panel_letter(counts, "a", left=185)
    style.panel_letter(scan, "b")
    style.save(figure, job)


def _label(row: pd.Series) -> str:
    picked = row.choice == names.HINDSIGHT and not row.method.endswith(names.TOLD)
    return f"{row.method}, best scale" if picked else row.method


def _bars(axes: Axes, methods: pd.DataFrame, column: str, form: str) -> None:
    for place, row in methods.iterrows():
        colour = look(row.method.replace(names.WAVELET_PEAKS, names.WAVELETS))["color"]
        notes, end = [] if row.status == names.FINISHED else [row.status], 0.0
        if pd.notna(row[column]):
            spread = row.fillna({f"{column}_sd": 0})[f"{column}_sd"]
            fill = colour if row.choice == names.CHOSEN else "white"
            axes.barh(place, row[column], 0.7, facecolor=fill, edgecolor=colour, linewidth=0.7)
            end = row[column] + spread
            axes.hlines(place, row[column] - spread, end, color=style.BLACK, linewidth=0.6)
            notes.insert(0, form.format(row[column]))
        axes.annotate(
            ", ".join(notes),
            (end, place),
            (3, 0),
            textcoords="offset points",
            va="center_baseline",
            fontsize=5.5,
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5},
        )
    axes.margins(x=0.15)
    axes.tick_params(axis="y", length=0)


def _wavelet_scan(axes: Axes, scans: pd.DataFrame) -> None:
    """The marks belong to the first scan, since each has its own maxima."""
    axes.set(xlabel=r"wavelet scale $\log_{10}\,s$", ylabel="stability, distance", ylim=(0, 1.05))
    if scans.empty:
        axes.text(0.5, 0.5, "the wavelet method did not finish", ha="center")
        return
    colour, first = look(names.WAVELETS)["color"], scans[scans.repeat == 0]
    mean_with_band(axes, scans, "log10_scale", "stability", color=colour, label="stability")
    peaks = first[first.stability_maximum]
    axes.plot(peaks.log10_scale, peaks.stability, "^", color=colour, label="maxima of one scan")
    mean_with_band(axes, scans, "log10_scale", "vi", color=style.BLACK, label=_DISTANCE)
    own = first.log10_scale[first.own_range]
    axes.axvspan(own.min(), own.max(), color="#F2F2F2", zorder=0, label="the method's own range")
    for column, shade, dashes, width, label in (
        ("best_maximum", style.LIGHT_GREY, "-", 3, "maximum nearest to the classes"),
        ("best_scale", style.BLACK, "--", 0.8, "scale nearest to the classes"),
    ):
        for where in first.log10_scale[first[column]]:
            axes.axvline(where, color=shade, ls=dashes, lw=width, label=label, zorder=1)
    axes.legend(loc="center left", bbox_to_anchor=(1.01, 0.5))
