"""Supplementary Figure 3: every method on the neurons, and the wavelet method's scan."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from scripts.common import method_names as names
from scripts.common.job import Job
from scripts.common.methods.catalogue import titled
from scripts.common.plots import style
from scripts.common.plots.methods import UNLISTED, look
from scripts.common.plots.replicates import mean_with_band
from scripts.common.tidy import read_table

_DISTANCE = "distance to the classes (normalised VI)"
_ADDED = (names.IDENTICAL_PROFILES, "Single linkage", names.AUTOMATIC)
_LABELS = {
    names.GEOMETRIC: "Geometric modularity, lengths $w$ (the code)",
    names.DEFAULT_LENGTHS: "Geometric modularity, lengths 1/$w$ (the text)",
    names.AUTOMATIC: "Automatic scan",
}
# For each kind of choice: its name, its dot, and where its column of numbers stands.
_CHOICES: dict[bool, tuple[str, dict[str, Any], float]] = {
    False: ("chosen", {"zorder": 4}, 1.08),
    True: ("hindsight", {"markerfacecolor": "white", "zorder": 3}, 1.24),
}


def plot_figure_s3(job: Job) -> None:
    methods = _in_rows(read_table(job.inputs.a), read_table(job.inputs.control))
    heights = (0.8 + 0.13 * methods.row.max(), 1.95)  # inches
    figure = style.new_figure(sum(heights))
    top, bottom = figure.subfigures(2, 1, height_ratios=heights, squeeze=False).flat
    counts, distances = top.subplots(1, 2, sharey=True, width_ratios=(1, 1.45))
    _dots(counts, methods, "n_communities")
    _dots(distances, methods, "vi")
    _numbers(distances, methods)
    _name_rows(counts, methods)
    classes = methods.classes.iloc[0]
    _reference(counts, classes, f"the {classes} classes")
    profiles = methods.vi[methods.method == names.IDENTICAL_PROFILES].item()
    _reference(distances, profiles, "identical profiles")
    counts.set(xlabel="number of clusters", xlim=(-8, None))
    distances.set(xlabel=_DISTANCE, xlim=(0, 1))
    key = [
        Line2D([], [], color=style.BLACK, marker="o", ls="", label=label, **dot)
        for label, (_, dot, _) in zip(
            ("chosen without the classes", "chosen in hindsight"), _CHOICES.values(), strict=True
        )
    ]
    top.legend(handles=key, loc="outside upper right", ncols=2)
    scan = bottom.subplots()
    _wavelet_scan(scan, read_table(job.inputs.b))
    style.panel_letter(counts, "a", left=142)
    style.panel_letter(scan, "b")
    style.save(figure, job)


def _in_rows(papers: pd.DataFrame, control: pd.DataFrame) -> pd.DataFrame:
    """Give each method one `row`: the paper's first, and in each group the nearest choice first."""
    in_panel_b = papers.method.isin([names.WAVELET_PEAKS, names.WAVELET_OWN_RANGE])
    shown = control.method.map(_is_added) | (control.method == names.DEFAULT_LENGTHS)
    methods = pd.concat([papers[~in_panel_b], control[shown & ~control.method.isin(papers.method)]])
    methods = methods.assign(
        method=methods.method.str.removesuffix(names.TOLD),
        hindsight=methods.choice == names.HINDSIGHT,
        added=methods.method.map(_is_added),
    ).sort_values(["added", "hindsight", "vi"], kind="stable", ignore_index=True)
    # The rows left empty hold the two headings.
    return methods.assign(row=methods.method.factorize()[0] + 1 + 1.4 * methods.added)


def _is_added(method: str) -> bool:
    baseline = titled(method)
    return not baseline.in_paper if baseline else method in _ADDED


def _name_rows(axes: Axes, methods: pd.DataFrame) -> None:
    rows = methods.groupby("row").first()
    axes.set_yticks(rows.index, [_LABELS.get(method, method) for method in rows.method])
    axes.set_ylim(rows.index.max() + 0.7, -0.2)
    for added, heading in ((False, "the paper's methods"), (True, "what we add")):
        place = (-0.02, rows.index[rows.added == added].min() - 1)
        beside = axes.get_yaxis_transform()
        axes.text(*place, heading, transform=beside, ha="right", va="center", weight="bold", size=6)


def _dots(axes: Axes, methods: pd.DataFrame, column: str) -> None:
    for _, row in methods.dropna(subset=column).iterrows():
        colour = look(row.method)["color"]
        colour = style.GREY if colour == UNLISTED else colour  # dots need more ink than bars
        dot = _CHOICES[row.hindsight][1]
        axes.plot(row[column], row.row, "o", color=colour, ms=3.8, mew=0.7, **dot)
        low, high = (row[column] + side * row[f"{column}_sd"] for side in (-1, 1))
        axes.plot([low, high], [row.row] * 2, color=colour, lw=0.7)
    axes.grid(axis="y", color="#E8E8E8", linewidth=0.4)
    axes.tick_params(axis="y", length=0)


def _numbers(axes: Axes, methods: pd.DataFrame) -> None:
    """The distances as two columns, and what became of the runs that did not finish."""
    beside: dict[str, Any] = {"transform": axes.get_yaxis_transform(), "va": "center", "size": 5.8}
    for hindsight, (heading, _, x) in _CHOICES.items():
        axes.text(x, 0, heading, ha="center", **beside)
        for _, row in methods[methods.hindsight == hindsight].iterrows():
            axes.text(
                x, row.row, f"{row.vi:.3f}" if pd.notna(row.vi) else "–", ha="center", **beside
            )
    for row, statuses in methods[methods.status != names.FINISHED].groupby("row").status:
        axes.text(1, row, "; ".join(statuses.unique()), ha="right", color=style.GREY, **beside)


def _reference(axes: Axes, value: float, label: str) -> None:
    axes.axvline(value, color=style.BLACK, linewidth=0.6, linestyle=":")
    above = axes.get_xaxis_transform()
    axes.text(value, 1.01, label, transform=above, ha="center", va="bottom", size=5.8)


def _wavelet_scan(axes: Axes, scans: pd.DataFrame) -> None:
    """The marks belong to the first scan, since each has its own maxima."""
    axes.set(xlabel=r"wavelet scale $\log_{10}\,s$", ylabel="stability or distance", ylim=(0, 1.05))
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
