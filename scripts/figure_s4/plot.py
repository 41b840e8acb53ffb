"""Fig. S4: the time that the curvature of a whole graph takes."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from scripts.common.job import Job
from scripts.common.plots import style
from scripts.common.tidy import read_table

SOLVERS = {
    "POT": ("the paper's way (POT)", style.VERMILION),
    "dynorc": ("dynorc, exact", style.BLUE),
    "dynorc trimmed": ("dynorc, trimmed to within {tolerance:g}", style.GREEN),
}
_SLOPE: dict[str, Any] = {"color": style.BLACK, "linestyle": "--", "linewidth": 0.7, "zorder": 4}


def plot_figure_s4(job: Job) -> None:
    sinkhorn = rf"Sinkhorn, $\gamma$ = {job.params.regularization:g}"
    # Each panel's table, the solver of the paper's that it shows, and its title.
    shown = {
        "a": ("exact", "POT", "Exact\ndense measures"),
        "b": ("trimmed", "POT", f"Exact\ntrimmed at {job.params.cutoff:g}"),
        "c": ("sinkhorn", "POT", f"{sinkhorn}\ndense measures"),
        "d": ("sinkhorn", "POT trimmed first", f"{sinkhorn}\ntrimmed first"),
    }
    figure = style.new_figure(height=3.0)
    panels = figure.subplot_mosaic("abcd", sharex=True, sharey=True)
    for letter, (way, solver, title) in shown.items():
        timings = read_table(job.inputs[way])
        time = timings.query("solver == 'POT'")["time"].iloc[0]
        ours = timings["solver"].str.startswith("dynorc")
        drawn = timings[(timings["time"] == time) & (ours | (timings["solver"] == solver))]
        drawn = drawn.replace({"solver": {solver: "POT"}})
        _draw(panels[letter], drawn)
        _reference_slope(panels[letter], drawn, job.params.paper_exponents[way])
        panels[letter].set_title(rf"{title}; $\tau$ = {time:g}", loc="left")
    panels["a"].set_ylabel("processor time per edge (s)")
    style.panel_letters({letter: panels[letter] for letter in "abc"}, left=11)
    figure.legend(
        handles=_legend(timings, job.params.our_tolerance),
        loc="outside lower center",
        ncols=3,
        columnspacing=1,
    )
    style.save(figure, job)


def _draw(axes: Axes, timings: pd.DataFrame) -> None:
    for solver, (_, colour) in SOLVERS.items():
        by_degree = timings[timings["solver"] == solver].groupby("mean_degree")
        for marker, (_, rows) in zip(style.MARKERS, by_degree, strict=False):
            axes.loglog(rows["nodes"], rows["seconds_per_edge"], color=colour, lw=0.7)
            fill = [colour if whole else "white" for whole in rows["sampled"] == rows["edges"]]
            axes.scatter(
                rows["nodes"],
                rows["seconds_per_edge"],
                11,
                fill,
                marker=marker,
                edgecolors=colour,
                lw=0.7,
                zorder=3,
            )
    if pd.notna(error := timings["error"].max()):
        bound = r"$< 10^{-7}$" if error < 1e-7 else f"up to {error:.1g}"
        note = rf"POT's error in $\kappa$: {bound}"
        axes.text(0.04, 0.99, note, transform=axes.transAxes, va="top", size=5.8)
    axes.tick_params(which="minor", labelbottom=False, labelleft=False)
    axes.grid(color="#EEEEEE", lw=0.5)
    axes.set_xlabel("nodes $n$")


def _reference_slope(axes: Axes, timings: pd.DataFrame, power: float) -> None:
    """The paper's power of n, starting from the paper's way on the smallest graph."""
    rows = timings[timings["solver"] == "POT"].sort_values("nodes")
    nodes = rows["nodes"].iloc[[0, -1]].to_numpy()
    seconds = rows["seconds_per_edge"].iloc[0] * (nodes / nodes[0]) ** power
    axes.plot(nodes, seconds, **_SLOPE)
    axes.annotate(
        f"$n^{{{power:g}}}$",
        (nodes[1], seconds[1]),
        (4, 0),
        textcoords="offset points",
        va="center",
    )
    axes.margins(x=0.16, y=0.1)


def _legend(timings: pd.DataFrame, tolerance: float) -> list[Line2D]:
    def point(label: str, marker: str, fill: str) -> Line2D:
        return Line2D(
            [], [], ls="", marker=marker, color=style.GREY, mfc=fill, mew=0.7, label=label
        )

    samples = timings.groupby("solver")["sampled"].max()
    degrees = sorted(set(timings["mean_degree"]))
    sizes = (
        f"random graphs of {timings['nodes'].min()} to {timings['nodes'].max():,} nodes; one thread"
    )
    return [
        *(
            Line2D([], [], color=colour, label=label.format(tolerance=tolerance))
            for label, colour in SOLVERS.values()
        ),
        Line2D([], [], label="the paper's slope", **_SLOPE),
        *(
            point(f"mean degree {degree:g}", marker, style.GREY)
            for marker, degree in zip(style.MARKERS, degrees, strict=False)
        ),
        Line2D([], [], ls="", label=sizes),
        point("filled: every edge timed", "o", style.GREY),
        point(
            f"open: a sample of {samples['POT']} edges (POT) or {samples['dynorc']:,} (dynorc)",
            "o",
            "white",
        ),
    ]
