"""The test of the paper's theory, and below it the controls that the claims are judged beside."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from scripts.common.job import Job
from scripts.common.plots import style
from scripts.common.plots.benchmark_curves import score_curves
from scripts.common.plots.marks import (
    MODE_RULES,
    RATIO_LABEL,
    overlap_curves,
    runs_note,
    sample_note,
)
from scripts.common.plots.methods import look
from scripts.common.plots.replicates import mean_with_band
from scripts.common.tidy import read_table
from scripts.figure_controls.plot_theory import draw_theory

_OUR_SCORES = ("absolute_differences", "spread", "sign_modularity", "bethe_hessian")
# Each kind of choice: its label, its marker, and its place in a method's row.
_CHOICES: dict[str, tuple[str, dict[str, Any], float]] = {
    "chosen": ("chosen without the classes", {"marker": "o"}, -0.14),
    "hindsight": ("best in hindsight", {"marker": "o", "markerfacecolor": "white"}, 0.14),
    "fixed": ("nothing to choose", {"marker": "s"}, 0),
}


def plot_figure_controls(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.inputs.items()}
    figure = style.new_figure(10.2)
    heights = (1.15, 1.05, 0.85, 1.35)
    theory, modes, gaps, choices = figure.subfigures(
        4, 1, height_ratios=heights, squeeze=False
    ).flat
    states = draw_theory(theory, tables["theory"], job.params.drawn_time)

    modes.suptitle("Our controls", fontweight="bold", size=7.5)
    papers, ours = modes.subplots(1, 2, sharey=True)
    _node_order(papers, ours, tables["order"])
    by_degree = tables["over_time"].groupby("degree")
    floor, *times = gaps.subplots(1, 1 + by_degree.ngroups)
    _noise_floor(floor, tables["floor"])
    for axes, (_, rows) in zip(times, by_degree, strict=True):
        _over_time(axes, rows)
    for axes in times[1:]:
        axes.sharey(times[0])
    lowest = tables["over_time"]["single_floor"].min()
    times[0].set(ylabel=r"gap $\Delta\kappa$", yscale="log")
    times[0].set_ylim(bottom=lowest / 3)
    times[-1].legend(loc="upper left", bbox_to_anchor=(1, 1))
    neurons, scales = choices.subplots(1, 2, width_ratios=(1, 1.5))
    _simple_baselines(neurons, tables["neurons"])
    _scale_choice(scales, tables["scales"], tables["runs"])

    style.panel_letters(states | {"d": papers, "e": floor, "f": times[0], "h": scales})
    style.panel_letter(neurons, "g", left=78)
    style.save(figure, job)


def _node_order(papers: Axes, ours: Axes, overlaps: pd.DataFrame) -> None:
    overlap_curves(papers, overlaps, [rule for rule in MODE_RULES if rule not in _OUR_SCORES])
    overlap_curves(ours, overlaps, ["best", *_OUR_SCORES])
    papers.set_title(f"Control 1: the paper's scores\n{runs_note(overlaps)}")
    ours.set(title="Control 1: other scores that need no labels\nthe same graphs", ylabel="")


def _noise_floor(axes: Axes, sweep: pd.DataFrame) -> None:
    axes.plot(
        sweep["degree"], sweep["floor"], "_", color=style.BLACK, label="planted labels permuted"
    )
    unstructured = sweep[sweep["ratio"] == 1]
    axes.errorbar(
        unstructured["degree"] + 0.03 * sweep["degree"].max(),
        unstructured["gap_each_time"],
        unstructured["gap_each_time_sd"],
        fmt="o",
        color=style.GREY,
        linewidth=0.6,
        label="graphs without structure",
    )
    level = sweep["noise_level"].iloc[0]
    axes.axhline(level, color=style.BLACK, linewidth=0.7, label=f"the paper's level, {level}")
    axes.set(
        title=f"Control 2: noise floor\n{sweep['nodes'].iloc[0]:,} nodes",
        xlabel=r"mean degree $\bar k$",
        xticks=sweep["degree"].unique(),
        ylabel=r"gap $\Delta\kappa$",
        ylim=(0, 1.4 * axes.get_ylim()[1]),
    )
    axes.legend(loc="upper right", borderaxespad=0.2)


def _over_time(axes: Axes, gaps: pd.DataFrame) -> None:
    for column, label, colour, marker in (
        ("maximum", "maximum over time\n(the text)", style.BLUE, "o"),
        ("single", "one early time\n(the authors' script)", style.VERMILION, "s"),
    ):
        mean_with_band(axes, gaps, "ratio", column, label=label, color=colour, marker=marker)
        floor = {"label": "its noise floor", "color": colour, "linestyle": "--"}
        mean_with_band(axes, gaps, "ratio", f"{column}_floor", **floor)
    estimate = {"label": "the sketch's estimate\nof the maximum", "marker": "^", "linestyle": ":"}
    mean_with_band(axes, gaps, "ratio", "estimate", color=style.GREEN, **estimate)
    first = gaps.iloc[0]
    _limit(axes, first["limit_ratio"])
    axes.set(
        title=f"Control 2: mean degree {first['degree']:g}\n{runs_note(gaps)}",
        xlabel=RATIO_LABEL,
    )


def _simple_baselines(axes: Axes, scores: pd.DataFrame) -> None:
    rows = {method: row for row, method in enumerate(scores["method"].unique())}
    for score in scores.itertuples():
        _, marker, shift = _CHOICES[score.choice]
        height, colour = rows[score.method] + shift, look(score.method)["color"]
        axes.plot(score.vi, height, color=colour, markersize=3.5, **marker)
        if score.status != "finished":
            place = axes.get_yaxis_transform()
            axes.text(1, height, score.status, transform=place, ha="right", va="center")
    axes.set_yticks(list(rows.values()), [method.replace(" (", "\n(") for method in rows])
    axes.locator_params(axis="x", nbins=5)
    axes.grid(axis="y", color=style.LIGHT_GREY, linewidth=0.4)
    axes.set(
        title="Control 3: simple baselines on the neurons",
        xlabel="normalised VI to the classes (lower is closer)",
        xlim=(0, None),
        ylim=(len(rows) - 0.5, -0.6),
    )
    key = [
        Line2D([], [], linestyle="", color=style.BLACK, label=label, **marker)
        for label, marker, _ in _CHOICES.values()
    ]
    axes.legend(handles=key, loc="upper center", bbox_to_anchor=(0.4, -0.16))


def _scale_choice(axes: Axes, scores: pd.DataFrame, runs: pd.DataFrame) -> None:
    shown = (runs["benchmark"] == "block_model") & runs["method"].isin(scores["method"])
    score_curves(axes, runs[shown], "level")
    _limit(axes, scores["kesten_stigum_ratio"].iloc[0])
    # These are the sizes of the largest components, which vary.
    note = "about " + sample_note(round(scores["nodes"].mean()), scores["graphs"].min())
    axes.set(title=f"Control 4: choosing the scale\n{note}", xlabel=RATIO_LABEL)
    columns = {"ncols": 2, "columnspacing": 1, "handlelength": 2.8}
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), **columns)


def _limit(axes: Axes, ratio: float) -> None:
    axes.axvline(ratio, color=style.GREY, linewidth=0.6, linestyle=":", label="Kesten–Stigum limit")
