"""Supplementary Figure 2: every method on the block model and on LFR graphs."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from scripts.job import Job
from scripts.method_names import AUTOMATIC_RULE, BEST_SCALE, LOWEST_VI
from scripts.plots import style
from scripts.tidy import read_table

_GEOMETRIC: dict[str, dict[str, Any]] = {
    LOWEST_VI: {
        "color": style.VERMILION,
        "marker": "o",
        "linestyle": ":",
        "mfc": "white",
        "label": "Geometric, paper's scan: lowest VI (its rule)",
    },
    AUTOMATIC_RULE: {
        "color": style.VERMILION,
        "marker": "o",
        "label": "Geometric, our automatic rule",
    },
    BEST_SCALE: {
        "color": style.BLACK,
        "marker": "o",
        "linestyle": "--",
        "mfc": "white",
        "label": "Geometric, paper's scan: best in hindsight",
    },
}
_BASELINES = {
    "Modularity": (style.GREEN, "s"),
    "Belief propagation": (style.BLUE, "^"),
    "Spectral": (style.ORANGE, "D"),
    "Girvan–Newman": (style.GREY, "v"),
    "Ricci flow": (style.PURPLE, "P"),
    "Bethe Hessian": (style.SKY, "X"),
    "Infomap": (style.GREY, "<"),
    "Spinglass": (style.SKY, "*"),
}
_SPREAD = 0.03  # of the axis, shared out sideways so that equal scores do not hide each other


def plot(job: Job) -> None:
    blocks, lfr = read_table(job.inputs.a), read_table(job.inputs.b)
    figure = style.new_figure(3.7)
    panels = figure.subplot_mosaic("ab")

    _curves(panels["a"], blocks, "ratio", "Two blocks")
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

    _curves(panels["b"], lfr, "real_mixing", "LFR")
    panels["b"].set_xlabel("measured mixing (share of edges between communities)")
    style.panel_letters(panels)
    style.save(figure, job.outputs.values(), job.preset)


def _curves(axes: Axes, table: pd.DataFrame, level: str, name: str) -> None:
    methods = table.groupby("method", sort=False)
    step = _SPREAD * (table[level].max() - table[level].min()) / len(methods)
    drawn = set()
    for place, (method, rows) in enumerate(methods):
        if method in _GEOMETRIC:
            look = {"linewidth": 1.4, "markersize": 3.5, "zorder": 3, **_GEOMETRIC[method]}
            label = look.pop("label")
        else:
            family = method.partition(",")[0]
            colour, marker = _BASELINES[family]
            look, label = {"color": colour, "marker": marker, "linewidth": 0.8}, method
            if family in drawn:
                look |= {"linestyle": "--", "mfc": "white"}
            drawn.add(family)
        x = rows[level] + step * (place - (len(methods) - 1) / 2)
        axes.plot(x, rows.ari_mean, label=label + _unfinished(rows), **look)
        error = rows.ari_sd / rows.finished**0.5
        low, high = rows.ari_mean - error, rows.ari_mean + error
        axes.vlines(x, low, high, color=look["color"], linewidth=0.5, alpha=0.6)
    count = int(table.graphs.max())
    axes.set(
        title=f"{name}: {table.nodes.mean():.0f} nodes, mean degree "
        f"{table.mean_degree.mean():.1f}, {count} graph{'s' * (count > 1)} a point",
        ylabel="adjusted Rand index",
        ylim=(-0.06, 1.04),
    )
    axes.legend(
        loc="upper center",
        bbox_to_anchor=(0.47, -0.15),
        ncols=2,
        handlelength=2.8,
        columnspacing=0.8,
    )


def _unfinished(rows: pd.DataFrame) -> str:
    counts = {"failed": rows.failed.sum(), "timed out": rows.timed_out.sum()}
    notes = [f"{count} {what}" for what, count in counts.items() if count]
    return f" ({', '.join(notes)})" if notes else ""
