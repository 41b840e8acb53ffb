"""Supplementary Figure 2: every method on the block model and on LFR graphs."""

import pandas as pd
from matplotlib.axes import Axes

from scripts.common import method_names as names
from scripts.common.job import Job
from scripts.common.methods.catalogue import titled
from scripts.common.plots import style
from scripts.common.plots.benchmark_curves import score_curves
from scripts.common.plots.marks import RATIO_LABEL
from scripts.common.tidy import read_table

_SPREAD = 0.02  # of the axis, shared out sideways so that equal scores do not hide each other
_BENCHMARKS = {
    "a": ("block_model", "Two blocks", "level", RATIO_LABEL),
    "b": ("lfr", "LFR", "level_mixing", "measured mixing (share of edges between communities)"),
}


def plot_figure_s2(job: Job) -> None:
    runs, exact = read_table(job.inputs.runs), read_table(job.inputs.exact)
    figure = style.new_figure(6.4)
    rows = figure.subfigures(2, 1, squeeze=False).flat
    for row, (letter, (benchmark, title, x, label)) in zip(rows, _BENCHMARKS.items(), strict=True):
        summary = read_table(job.inputs[letter])
        shown = runs[(runs.benchmark == benchmark) & runs.method.isin(summary.method)]
        added = ~shown.method.map(_in_paper)
        papers, ours = row.subplots(1, 2, sharex=True, sharey=True)
        _curves(papers, shown[~added], x, "the paper's methods", label)
        _curves(ours, shown[added | (shown.method == names.LOWEST_VI)], x, "what we add", label)
        ours.set_ylabel("")
        _exact_note(ours, exact[exact.benchmark == benchmark])
        row.suptitle(f"{title}: {_sample(summary)}", size=6.5)
        style.panel_letter(papers, letter)
        if "kesten_stigum_ratio" in summary:
            for axes in (papers, ours):
                _limit(axes, summary.kesten_stigum_ratio.iloc[0])
    style.save(figure, job)


def _in_paper(method: str) -> bool:
    baseline = titled(method)
    return baseline.in_paper if baseline else method == names.LOWEST_VI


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


def _exact_note(axes: Axes, pairs: pd.DataFrame) -> None:
    change = (pairs.ari_exact - pairs.ari_sketch).abs()
    axes.set_title(
        f"{axes.get_title()}\nOn {len(pairs)} of the graphs, exact curvature moves the automatic "
        f"scan's\nscore by {change.mean():.3f} on average, and by {change.max():.3f} at most."
    )


def _limit(axes: Axes, ratio: float) -> None:
    axes.axvline(ratio, color=style.GREY, linewidth=0.6, zorder=0)
    axes.text(ratio - 0.004, 1, "Kesten–Stigum limit", color=style.GREY, ha="right", va="top")
