"""Figure 2: the curvature gap of dense, sparse and structureless block models."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.lines import Line2D

from dynorc import plot as draw
from scripts.job import Job
from scripts.plots import style
from scripts.plots.marks import RATIO_LABEL, degree_styles, mean_curve, sample_note
from scripts.tidy import read_table

_MODELS = {"e": "dense", "f": "sparse", "g": "random"}
_SIGMAS = {
    "gap_each_time": (r"$\sigma$ at each time (Eq. 4)", style.BLUE),
    "gap_largest": (r"largest $\sigma$ (authors' script)", style.VERMILION),
}


def plot(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.inputs.items()}
    figure = style.new_figure(7.0)
    top, middle, bottom = figure.subfigures(3, 1, height_ratios=(1.7, 2.9, 2.3), squeeze=False).flat

    networks, spectra = top.subfigures(1, 2, width_ratios=(1.15, 1))
    panels = networks.subplot_mosaic("ab") | spectra.subplot_mosaic("cd")
    for drawing, histogram, model in (("a", "c", "dense"), ("b", "d", "sparse")):
        edges = tables[drawing]
        lines = _network(panels[drawing], edges)
        label = (
            rf"$\kappa$ at $\log_{{10}}\tau = {np.log10(edges['time'].iloc[0]):.2f}$ (raw units)"
        )
        networks.colorbar(
            lines, ax=panels[drawing], location="bottom", label=label, shrink=0.8, aspect=30
        )
        panels[drawing].set_title(model)
        _spectrum(panels[histogram], tables[histogram], model)
    style.panel_letters({letter: panels[letter] for letter in "ab"}, left=0)
    style.panel_letters({letter: panels[letter] for letter in "cd"})

    curves, strips = middle.subplots(2, 3, sharex=True, sharey="row", height_ratios=(2, 1))
    for (letter, model), upper, lower in zip(_MODELS.items(), curves, strips, strict=True):
        _curvatures(upper, tables[letter], model)
        _gaps(upper, lower, tables["gaps"].query(f"model == '{model}' and graph == 0"))
        style.panel_letter(upper, letter, left=26 if letter == "e" else 8)
    curves[0].set_ylabel(r"curvature $\kappa$")
    strips[0].set_ylabel(r"gap $\Delta\kappa$")
    _network(curves[2].inset_axes((0.6, 0.02, 0.4, 0.5)), tables["inset"], node_size=1.5)
    middle.legend(handles=_key(), loc="outside lower center", ncols=6, columnspacing=1.2)

    sweep, phases = bottom.subplots(1, 2, width_ratios=(1.35, 1))
    _sweep(sweep, tables["h"])
    _phases(phases, tables["i"], tables["limit"])
    style.panel_letters({"h": sweep, "i": phases})
    style.save(figure, job.outputs.values(), job.preset)


def _network(axes: Axes, edges: pd.DataFrame, node_size: float = 5) -> Collection:
    """Draw a graph, and give back its edges for a colour bar."""
    blocks: dict[Any, int] = {}
    positions: dict[Any, Any] = {}
    for end in ("source", "target"):
        blocks |= dict(zip(edges[end], edges[f"{end}_block"], strict=True))
        positions |= dict(zip(edges[end], edges[[f"{end}_x", f"{end}_y"]].to_numpy(), strict=True))
    draw.network(
        edges,
        axes,
        time=edges["time"].iloc[0],
        labels=blocks,
        positions=positions,
        colorbar=False,
        names=False,
        node_size=node_size,
        edge_width=0.25 if len(edges) > 500 else 0.15 * node_size + 0.2,
    )
    axes.set_adjustable("datalim")  # so that the panels keep one height
    return axes.collections[0]


def _spectrum(axes: Axes, spectra: pd.DataFrame, model: str) -> None:
    community = spectra["community"]
    axes.hist(
        [spectra.loc[community, "eigenvalue"], spectra.loc[~community, "eigenvalue"]],
        bins=np.linspace(0, 2, 51).tolist(),
        stacked=True,
        color=[style.VERMILION, style.GREY],
    )
    expected = spectra["expected"].iloc[0]
    axes.axvline(expected, color=style.BLACK, linewidth=0.5, linestyle=":", ymax=0.85)
    above = axes.get_xaxis_transform()
    axes.text(expected, 0.88, r"$\langle\lambda_c\rangle$", transform=above, ha="left")
    axes.set(title=model, xlabel=r"eigenvalue $\lambda$", ylabel="count", xlim=(0, 2))


def _curvatures(axes: Axes, curves: pd.DataFrame, model: str) -> None:
    for between, colour in enumerate((style.ORANGE, style.GREY)):
        group = curves[curves["between"] == between]
        draw.curvature(group, axes, time_unit="raw", color=colour, linewidth=0.4, rasterized=True)
    axes.axhline(0.75, color=style.BLACK, linewidth=0.5, linestyle="--")
    title = "random, with arbitrary blocks" if model == "random" else model
    axes.set(title=title, xlabel="", ylabel="")
    axes.margins(x=0)


def _gaps(upper: Axes, lower: Axes, gaps: pd.DataFrame) -> None:
    structured = gaps["model"].iloc[0] != "random"
    for (column, (_, colour)), marker in zip(_SIGMAS.items(), style.MARKERS, strict=False):
        lower.plot(gaps["time"], gaps[column], color=colour, marker=marker, markersize=1.6)
        if structured:
            peak = gaps["time"][gaps[column].idxmax()]
            for axes in (upper, lower):
                axes.axvline(peak, color=colour, linewidth=0.6, clip_on=False)
    if structured:
        for axes in (upper, lower):
            axes.axvline(1 / gaps["expected"].iloc[0], color=style.BLACK, linewidth=0.6)
    lower.set_xlabel(style.time_label("raw"))


def _key() -> list[Line2D]:
    sigmas = zip(_SIGMAS.values(), style.MARKERS, strict=False)
    return [
        Line2D([], [], color=style.ORANGE, label="within a block"),
        Line2D([], [], color=style.GREY, label="between blocks"),
        Line2D([], [], color=style.BLACK, ls="--", lw=0.5, label=r"$\kappa = 0.75$"),
        Line2D([], [], color=style.BLACK, lw=0.6, label=r"$\tau = 1/\langle\lambda_c\rangle$"),
        *(Line2D([], [], color=c, marker=m, ms=2, label=label) for (label, c), m in sigmas),
    ]


def _sweep(axes: Axes, gaps: pd.DataFrame) -> None:
    for degree, look in degree_styles(gaps["degree"]).items():
        rows = gaps[gaps["degree"] == degree]
        mean, sd = rows["gap_each_time"], rows["gap_each_time_sd"]
        mean_curve(axes, rows["ratio"], mean, sd, label=str(degree), **look)
    level = gaps["noise_level"].iloc[0]
    axes.axhline(level, color=style.BLACK, linewidth=0.7)
    axes.text(1.01, level, f"{level}", transform=axes.get_yaxis_transform(), va="center")
    axes.set(
        yscale="log",
        ylim=(gaps["gap_each_time"].min() / 2, None),
        xlabel=RATIO_LABEL,
        ylabel=r"gap $\Delta\kappa$ at one early time",
        title=sample_note(gaps["nodes"].iloc[0], gaps["graphs"].min()),
    )
    axes.legend(title=r"mean degree $\bar k$", ncols=4, loc="upper right", columnspacing=1)


def _phases(axes: Axes, critical: pd.DataFrame, theory: pd.DataFrame) -> None:
    degrees, limit = theory["degree"], theory["limit_ratio"]
    axes.fill_between(degrees, limit, color=style.LIGHT_GREY, alpha=0.6, linewidth=0)
    axes.plot(degrees, limit, "--", color=style.BLACK, label="Kesten–Stigum limit")
    axes.text(0.97, 0.05, "detection possible", transform=axes.transAxes, ha="right")
    forms = {
        "each_time": (r"$\sigma$ of Eq. 4", style.BLUE, "o", 4.5),
        "within": (r"within-block $\sigma$ (authors' script)", style.VERMILION, "x", 2.4),
    }
    for sigma, (label, colour, marker, size) in forms.items():
        rows = critical[critical["sigma"] == sigma]
        mean, sd = rows["critical_ratio"], rows["critical_ratio_sd"]
        look = {"color": colour, "marker": marker, "markersize": size, "fillstyle": "none"}
        mean_curve(axes, rows["degree"], mean, sd, label=label, **look)
    axes.set(
        xlabel=r"mean degree $\bar k$",
        ylabel=r"critical ratio $r^*$",
        xlim=(1, degrees.max()),
        ylim=(0, 1.1),
    )
    axes.legend(loc="upper left", borderaxespad=0.2)
