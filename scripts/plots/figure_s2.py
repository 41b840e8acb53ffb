"""Supplementary Figure 2: every method on the block model and on LFR graphs."""

import pandas as pd
from matplotlib.axes import Axes

from scripts.job import Job
from scripts.plots import style
from scripts.plots.benchmark_curves import score_curves
from scripts.tidy import read_table

_SPREAD = 0.03  # of the axis, shared out sideways so that equal scores do not hide each other


def plot(job: Job) -> None:
    blocks, lfr, runs = (read_table(job.inputs[name]) for name in ("a", "b", "runs"))
    figure = style.new_figure(4.0)
    panels = figure.subplot_mosaic("ab")

    _curves(panels["a"], blocks, runs[runs.benchmark == "block_model"], "level", "Two blocks")
    limit = blocks.kesten_stigum_ratio.iloc[0]
    panels["a"].axvline(limit, color=style.GREY, linewidth=0.6, zorder=0)
    panels["a"].annotate(
        "Kesten–Stigum limit",
        (limit, 1),
        (-2, 0),
        textcoords="offset points",
        ha="right",
        va="top",
        color=style.GREY,
    )
    panels["a"].set_xlabel(r"density ratio $p_\mathrm{out}\,/\,p_\mathrm{in}$")

    _curves(panels["b"], lfr, runs[runs.benchmark == "lfr"], "level_mixing", "LFR")
    panels["b"].set_xlabel("measured mixing (share of edges between communities)")
    style.panel_letters(panels)
    style.save(figure, job.outputs.values(), job.preset)


def _curves(axes: Axes, summary: pd.DataFrame, runs: pd.DataFrame, x: str, name: str) -> None:
    score_curves(axes, runs[runs.method.isin(summary.method)], x, sideways=_SPREAD)
    count = int(summary.graphs.max())
    axes.set_title(
        f"{name}: {summary.nodes.mean():.0f} nodes, mean degree "
        f"{summary.mean_degree.mean():.1f}, {count} graph{'s' * (count > 1)} a point"
    )
    axes.legend(
        loc="upper center",
        bbox_to_anchor=(0.47, -0.15),
        ncols=2,
        handlelength=2.8,
        columnspacing=0.8,
    )
