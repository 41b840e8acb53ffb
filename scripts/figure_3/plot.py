"""Figure 3: picking the eigenvector that carries the blocks, with node numbers shuffled too."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection

from scripts.common.job import Job, Named
from scripts.common.plots import style
from scripts.common.plots.marks import overlap_curves, runs_note
from scripts.common.plots.methods import look
from scripts.common.tidy import read_table

_ARMS = {
    "planted_edges": "as the authors ran it: planted edges",
    "shuffled_nodes": "blocks hidden: all edges, shuffled",
}


def plot_figure_3(job: Job) -> None:
    scores = read_table(job.inputs["a"]).query("graph == 'drawn'")
    modes, overlaps = read_table(job.inputs["b"]), read_table(job.inputs["c"])
    figure = style.new_figure(5.6)
    top, bottom = figure.subfigures(2, 1, height_ratios=(1.3, 1), squeeze=False).flat
    left, right = top.subfigures(1, 2, width_ratios=(1.75, 1))

    arms = left.subplots(2, 2, sharex="col", sharey="row", width_ratios=(1.7, 1))
    for (spectrum, beside), rule in zip(arms, _ARMS, strict=True):
        dots = _scores(spectrum, beside, scores, rule)
    arms[1, 0].set_xlabel(r"eigenvalue $\lambda_s$")
    arms[1, 1].set_xlabel("overlap")
    left.suptitle(_example_note(job.params), size=6.5)
    left.colorbar(dots, ax=arms, label="overlap with the planted blocks", aspect=30, pad=0.02)

    strips = right.subplots(3, 1, sharex=True, sharey=True)
    for axes, rule in zip(strips, ("planted_edges", "second", "shuffled_nodes"), strict=True):
        _mode(axes, modes, scores, rule)
    strips[-1].set_xlabel("node, in the order of the blocks")

    paper, hidden = bottom.subplots(1, 2, sharey=True)
    overlap_curves(paper, overlaps, ["best", "planted_edges", "second"])
    blind = ["shuffled_nodes", "absolute_differences"]
    overlap_curves(hidden, overlaps, ["best", *blind, "second", "bethe_hessian"])
    paper.set_title(f"as the authors ran it ({runs_note(overlaps)})")
    hidden.set(title="blocks hidden (the same graphs)", ylabel="")

    style.panel_letters({"a": arms[0, 0], "c": paper})
    style.panel_letter(strips[0], "b", left=38)
    style.save(figure, job)


def _example_note(example: Named) -> str:
    drawn, caption = (
        rf"$p_\mathrm{{in}}$ = {inside:g}/$n$, $p_\mathrm{{out}}$ = {across:g}/$n$"
        for inside, across in (example["drawn"], example["caption"])
    )
    return f"{drawn}, as the authors ran it; their caption has {caption}"


def _scores(spectrum: Axes, beside: Axes, scores: pd.DataFrame, rule: str) -> PathCollection:
    scores = scores.sort_values("overlap")
    pick = scores.loc[scores[rule].idxmax()]
    for axes, x in ((spectrum, "eigenvalue"), (beside, "overlap")):
        dots = axes.scatter(
            scores[x], scores[rule], s=12, c=scores["overlap"], vmin=0, linewidths=0, clip_on=False
        )
        axes.plot(pick[x], pick[rule], "o", ms=7, mfc="none", mew=0.7, c=look(rule)["color"])
        axes.margins(x=0.08)
    spectrum.set(ylabel=r"$|\Delta\phi_s|$", ylim=(0, 1.12 * pick[rule]))
    spectrum.set_title(_ARMS[rule], loc="left")
    return dots


def _mode(axes: Axes, modes: pd.DataFrame, scores: pd.DataFrame, rule: str) -> None:
    pick = scores.iloc[0] if rule == "second" else scores.loc[scores[rule].idxmax()]
    names = {
        "planted_edges": r"largest $\Delta\phi$, planted edges",
        "second": "second mode",
        "shuffled_nodes": r"largest $\Delta\phi$, shuffled",
    }
    colour = look(rule)["color"]
    axes.scatter(modes["node"], modes[rule], s=0.5, color=colour, linewidths=0, rasterized=True)
    axes.axhline(0, color=style.BLACK, linewidth=0.4)
    axes.axvline((modes["block"] == 0).sum(), color=style.BLACK, linewidth=0.4, linestyle=":")
    # A localised mode is a hundred times larger on a few nodes than on the rest.
    axes.set_yscale("symlog", linthresh=1e-3)
    axes.set_yticks([-0.1, 0, 0.1], ["−0.1", "0", "0.1"])
    axes.minorticks_off()
    axes.set(ylabel=rf"$\phi_{{{pick['mode']}}}$", ylim=(-1, 1), xlim=(0, len(modes)))
    axes.set_title(f"{names[rule]}: overlap {pick['overlap']:.2f}", size=5.8, pad=2)
