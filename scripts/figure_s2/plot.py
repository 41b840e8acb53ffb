"""Supplementary Figure 2: every method on the block model and on LFR graphs."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import NDArray

from scripts.common import method_names as names
from scripts.common.job import Job
from scripts.common.methods.catalogue import titled
from scripts.common.plots import style
from scripts.common.plots.benchmark_curves import score_curves
from scripts.common.plots.marks import RATIO_LABEL
from scripts.common.tidy import read_table

_SPREAD = 0.012  # of the axis, shared out sideways so that equal scores do not hide each other
_BEYOND_LIMIT = 0.2  # the scale of the axis where no method can find the blocks
_PAPERS_RULES = (names.LOWEST_VI, names.LOWEST_NONTRIVIAL)
_BENCHMARKS = {
    "a": ("block_model", "Two blocks", "level", RATIO_LABEL),
    "b": ("lfr", "LFR", "level_mixing", "measured mixing (share of edges between communities)"),
}


def plot_figure_s2(job: Job) -> None:
    runs, exact = read_table(job.inputs.runs), read_table(job.inputs.exact)
    figure = style.new_figure(6.8)
    rows = figure.subfigures(2, 1, squeeze=False).flat
    for row, (letter, (benchmark, title, x, label)) in zip(rows, _BENCHMARKS.items(), strict=True):
        summary = read_table(job.inputs[letter])
        shown = runs[(runs.benchmark == benchmark) & runs.method.isin(summary.method)]
        added = ~shown.method.map(_in_paper)
        papers, ours = row.subplots(1, 2, sharex=True, sharey=True)
        _curves(papers, shown[~added], x, "the paper's methods", label)
        _curves(ours, shown[added | shown.method.isin(_PAPERS_RULES)], x, "what we add", label)
        ours.set_ylabel("")
        row.suptitle(f"{title}: {_sample(summary)}", size=7.5)
        note = _exact_note(exact[exact.benchmark == benchmark])
        row.supxlabel(note, size=5.8, x=0.99, ha="right", style="italic")
        style.panel_letter(papers, letter)
        if "kesten_stigum_ratio" in summary:
            for axes in (papers, ours):
                _limit(axes, summary.kesten_stigum_ratio.iloc[0], summary.ratio)
    style.save(figure, job)


def _in_paper(method: str) -> bool:
    baseline = titled(method)
    return baseline.in_paper if baseline else method in _PAPERS_RULES


def _sample(summary: pd.DataFrame) -> str:
    count = int(summary.graphs.max())
    return (
        f"{summary.nodes.mean():.0f} nodes, mean degree {summary.mean_degree.mean():.1f}, "
        f"{count} graph{'s' * (count > 1)} a point"
    )


def _curves(axes: Axes, runs: pd.DataFrame, x: str, title: str, label: str) -> None:
    score_curves(axes, runs, x, sideways=_SPREAD)
    axes.set(title=title, xlabel=label)
    columns = {"ncols": 2, "handlelength": 2.8, "columnspacing": 0.8}
    axes.legend(loc="upper center", bbox_to_anchor=(0.47, -0.17), **columns)


def _exact_note(pairs: pd.DataFrame) -> str:
    change = (pairs.ari_exact - pairs.ari_sketch).abs()
    return (
        f"On {len(pairs)} of these graphs, exact curvature moves the automatic scan's score by "
        f"{change.mean():.3f} on average, and by {change.max():.3f} at most."
    )


def _limit(axes: Axes, limit: float, ratios: pd.Series) -> None:
    """Shade the ratios beyond the limit, and give them less of the axis."""

    def scaled(ratio: NDArray, beyond: float) -> NDArray:
        return np.minimum(ratio, limit) + beyond * np.maximum(ratio - limit, 0)

    shrink = (lambda r: scaled(r, _BEYOND_LIMIT), lambda x: scaled(x, 1 / _BEYOND_LIMIT))
    axes.set_xscale("function", functions=shrink)
    end = 1.1 * max(ratios.max(), 1.5 * limit)
    ticks = [*np.arange(0, limit, 0.05), *ratios[ratios > limit].unique()]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.set_xlim(0, end)
    axes.axvspan(limit, end, color="#F2F2F2", linewidth=0, zorder=0)
    axes.text(
        (limit + end) / 2,
        0.58,
        "beyond the Kesten–Stigum limit\n(axis compressed)",
        color=style.GREY,
        size=5.8,
        rotation=90,
        ha="center",
        va="center",
    )
