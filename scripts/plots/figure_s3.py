"""Supplementary Figure 3: every method on the neurons, and the wavelet method's scan."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from scripts import method_names as names
from scripts.job import Job
from scripts.plots import style
from scripts.tidy import read_table

_DISTANCE = "distance to the classes (normalised VI)"


def plot(job: Job) -> None:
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
    _wavelet_scan(scan, wavelets[wavelets.repeat == 0])
    style.panel_letter(counts, "a", left=185)
    style.panel_letter(scan, "b")
    style.save(figure, job.outputs.values(), job.preset)


def _label(row: pd.Series) -> str:
    picked = row.choice == names.HINDSIGHT and not row.method.endswith(names.TOLD)
    return f"{row.method}, best scale" if picked else row.method


def _bars(axes: Axes, methods: pd.DataFrame, column: str, form: str) -> None:
    for place, row in methods.iterrows():
        colour = style.GREY
        if row.method.startswith("Geometric"):
            colour = style.VERMILION
        elif row.method.startswith(names.WAVELETS):
            colour = style.GREEN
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


def _wavelet_scan(axes: Axes, scan: pd.DataFrame) -> None:
    axes.set(xlabel=r"wavelet scale $\log_{10}\,s$", ylabel="stability, distance", ylim=(0, 1.05))
    if scan.empty:
        axes.text(0.5, 0.5, "the wavelet method did not finish", ha="center")
        return
    peaks = scan[scan.stability_maximum]
    axes.plot(scan.log10_scale, scan.stability, color=style.ORANGE, label="stability")
    axes.plot(peaks.log10_scale, peaks.stability, "^", color=style.ORANGE, label="its local maxima")
    axes.plot(scan.log10_scale, scan.vi, color=style.BLUE, label=_DISTANCE)
    for column, colour, dashes, width, label in (
        ("best_maximum", style.SKY, "-", 3, "maximum nearest to the classes"),
        ("best_scale", style.BLACK, "--", 0.8, "scale nearest to the classes"),
    ):
        where = scan.log10_scale[scan[column]].iloc[0]
        axes.axvline(where, color=colour, linestyle=dashes, linewidth=width, label=label, zorder=1)
    axes.legend(loc="center left", bbox_to_anchor=(1.01, 0.5))
