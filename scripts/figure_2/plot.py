"""Figure 2: the curvature gap of dense, sparse and structureless block models."""

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import FuncNorm
from matplotlib.figure import SubFigure
from matplotlib.lines import Line2D

from dynorc import plot as draw
from scripts.common.job import Job
from scripts.common.plots import style
from scripts.common.plots.marks import RATIO_LABEL, degree_styles, runs_note
from scripts.common.plots.networks import CURVATURE, draw_edges, draw_nodes
from scripts.common.plots.replicates import mean_with_band
from scripts.common.tidy import read_table

_MODELS = {"e": "dense", "f": "sparse", "g": "random"}
_SIGMAS = {
    "gap_each_time": (r"$\sigma$ at each time (Eq. 4)", style.BLUE),
    "gap_largest": (r"largest $\sigma$ (authors' script)", style.VERMILION),
}
_EIGENVALUES = {
    "community": (r"$1/\lambda_c$", "-"),
    "expected": (r"$1/\langle\lambda_c\rangle$", ":"),
}
_POLE = 1.04  # colours are logarithmic in the distance of κ below this


def plot_figure_2(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.inputs.items()}
    figure = style.new_figure(7.0)
    top, middle, bottom = figure.subfigures(3, 1, height_ratios=(1.7, 2.9, 2.3), squeeze=False).flat

    networks, spectra = top.subfigures(1, 2, width_ratios=(1, 1.25))
    panels = networks.subplot_mosaic("ab") | spectra.subplot_mosaic("cdl")
    scale = _colour_scale(pd.concat(tables[name]["kappa"] for name in ("a", "b", "inset")))
    for drawing, histogram, model in (("a", "c", "dense"), ("b", "d", "sparse")):
        _network(panels[drawing], tables[drawing], scale)
        panels[drawing].set_title(model)
        _spectrum(panels[histogram], tables[histogram], f"{model},\nas in {drawing}")
    panels["d"].set_ylabel("")
    _name_community(panels["c"], tables["c"])
    _large_spectrum(panels["l"], tables["d_large"])
    _colour_bar(networks, scale, [panels["a"], panels["b"]], tables["a"]["time"].iloc[0])
    style.panel_letters({letter: panels[letter] for letter in "ab"}, left=0)
    style.panel_letters({letter: panels[letter] for letter in "cd"}, left=16)

    curves, strips = middle.subplots(2, 3, sharex=True, sharey="row", height_ratios=(2, 1))
    for (letter, model), upper, lower in zip(_MODELS.items(), curves, strips, strict=True):
        _curvatures(upper, tables[letter], model)
        _gaps(lower, tables["gaps"].query(f"model == '{model}'"))
        if model != "random":
            drawn = f"model == '{model}' and graph == 0 and sigma == 'largest'"
            _mark_times([upper, lower], tables["peaks"].query(drawn))
        style.panel_letter(upper, letter, left=26 if letter == "e" else 8)
    curves[0].set_ylabel(r"curvature $\kappa$")
    strips[0].set_ylabel(r"gap $\Delta\kappa$")
    _network(curves[2].inset_axes((0.6, 0.02, 0.4, 0.5)), tables["inset"], scale, node_size=1.5)
    middle.legend(handles=_key(), loc="outside lower center", ncols=8, columnspacing=0.9)

    early, maximum, phases = bottom.subplots(1, 3, width_ratios=(1, 1, 0.95))
    level = job.params["noise_level"]
    _sweep(early, tables["h"], "gap_within", level, "at one early time, within-block σ")
    title = "estimated maximum over time, σ of Eq. 4"
    _sweep(maximum, tables["h_estimate"], "gap_each_time", level, title)
    maximum.sharey(early)
    highest = max(tables["h"]["gap_within"].max(), tables["h_estimate"]["gap_each_time"].max())
    early.set(ylabel=r"gap $\Delta\kappa$", ylim=(level / 8, 2 * highest))
    maximum.tick_params(labelleft=False)
    beside = maximum.get_yaxis_transform()
    maximum.text(1.01, level, f"noise,\n{level}", transform=beside, va="center", size=5.8)
    early.legend(title=r"mean degree $\bar k$", ncols=3, loc="upper right", columnspacing=1)
    _phases(phases, tables["i"], tables["i_runs"], tables["limit"])
    style.panel_letters({"h": early, "i": phases})
    style.save(figure, job)


def _colour_scale(kappa: pd.Series) -> ScalarMappable:
    """One scale for all the drawings. It stretches the curvatures near 1, where a's all lie."""
    stretch = (lambda k: -np.log(np.maximum(_POLE - k, 1e-9)), lambda x: _POLE - np.exp(-x))
    return ScalarMappable(FuncNorm(stretch, kappa.min(), 1), CURVATURE)


def _colour_bar(figure: SubFigure, scale: ScalarMappable, panels: list[Axes], time: float) -> None:
    label = rf"curvature $\kappa$ at $\log_{{10}}\tau = {np.log10(time):.2f}$"
    figure.colorbar(
        scale,
        ax=panels,
        location="bottom",
        label=label,
        shrink=0.75,
        aspect=45,
        ticks=[-0.5, 0, 0.5, 0.75, 0.9, 0.95, 1],
        format="{x:g}",
    )


def _network(axes: Axes, edges: pd.DataFrame, scale: ScalarMappable, node_size: float = 5) -> None:
    ends = (
        edges.set_index(end)[[f"{end}_x", f"{end}_y", f"{end}_block"]].set_axis(
            ["x", "y", "block"], axis=1
        )
        for end in ("source", "target")
    )
    nodes = pd.concat(ends).groupby(level=0).first()
    width = 0.25 if len(edges) > 500 else 0.09 * node_size + 0.15
    draw_edges(axes, nodes, edges, colors=scale.to_rgba(edges["kappa"]), linewidths=width)
    fill = np.where(nodes["block"] == 0, style.BLACK, "white")
    draw_nodes(axes, nodes, fill, node_size, edgecolors=style.BLACK)
    axes.set_aspect("equal", adjustable="datalim")  # so that the panels keep one height
    axes.set_axis_off()


def _spectrum(axes: Axes, spectra: pd.DataFrame, title: str) -> None:
    sns.histplot(
        spectra,
        x="eigenvalue",
        hue="community",
        palette={False: style.GREY, True: style.VERMILION},
        multiple="stack",
        bins=50,
        binrange=(0, 2),
        alpha=1,
        linewidth=0,
        legend=False,
        ax=axes,
    )
    _label_spectrum(axes, spectra["expected"].iloc[0], title)
    axes.set_ylabel("count")
    axes.locator_params(axis="y", integer=True)


def _name_community(axes: Axes, spectra: pd.DataFrame) -> None:
    lowest = spectra.loc[spectra["community"], "eigenvalue"].min()
    above = axes.get_xaxis_transform()
    axes.text(lowest, 0.11, r"$\lambda_c$", transform=above, ha="right", color=style.VERMILION)


def _large_spectrum(axes: Axes, histogram: pd.DataFrame) -> None:
    width = histogram["eigenvalue"].diff().iloc[1]
    axes.bar(histogram["eigenvalue"], histogram["count"], width, color=style.GREY)
    title = f"the script's graphs\n{histogram['nodes'].iloc[0]:,} nodes"
    _label_spectrum(axes, histogram["expected"].iloc[0], title)


def _label_spectrum(axes: Axes, expected: float, title: str) -> None:
    axes.axvline(expected, color=style.BLACK, linewidth=0.5, linestyle=":", ymax=0.85)
    above = axes.get_xaxis_transform()
    axes.text(expected - 0.1, 0.88, r"$\langle\lambda_c\rangle$", transform=above, ha="left")
    axes.set(title=title, xlabel=r"eigenvalue $\lambda$", xlim=(0, 2))
    axes.set_ylim(top=1.15 * axes.get_ylim()[1])


def _curvatures(axes: Axes, curves: pd.DataFrame, model: str) -> None:
    for between, colour in enumerate((style.ORANGE, style.GREY)):
        group = curves[curves["between"] == between]
        draw.curvature(group, axes, time_unit="raw", color=colour, linewidth=0.4, rasterized=True)
    axes.axhline(0.75, color=style.BLACK, linewidth=0.5, linestyle="--")
    title = "random, with arbitrary blocks" if model == "random" else model
    axes.set(title=title, xlabel="", ylabel="")
    axes.margins(x=0)


def _gaps(axes: Axes, gaps: pd.DataFrame) -> None:
    for (column, (_, colour)), marker in zip(_SIGMAS.items(), style.MARKERS, strict=False):
        mean_with_band(axes, gaps, "time", column, color=colour, marker=marker, markersize=1.4)
    axes.set_xlabel(style.time_label("raw"))


def _mark_times(panels: list[Axes], peaks: pd.DataFrame) -> None:
    """Under Eq. 4 the gap levels off, so only the other σ has a peak to mark."""
    for _, peak in peaks.iterrows():
        for axes in panels:
            axes.axvline(10 ** peak["log10_time"], color=style.VERMILION, linewidth=0.6)
            for column, (_, line) in _EIGENVALUES.items():
                axes.axvline(1 / peak[column], color=style.BLACK, linewidth=0.6, linestyle=line)


def _key() -> list[Line2D]:
    sigmas = zip(_SIGMAS.values(), style.MARKERS, strict=False)
    return [
        Line2D([], [], color=style.ORANGE, label="within a block"),
        Line2D([], [], color=style.GREY, label="between blocks"),
        Line2D([], [], color=style.BLACK, ls="--", lw=0.5, label=r"$\kappa = 0.75$"),
        *(
            Line2D([], [], color=style.BLACK, lw=0.6, ls=line, label=label)
            for label, line in _EIGENVALUES.values()
        ),
        *(Line2D([], [], color=c, marker=m, ms=2, label=label) for (label, c), m in sigmas),
        Line2D([], [], color=style.VERMILION, lw=0.6, label="its peak"),
    ]


def _sweep(axes: Axes, runs: pd.DataFrame, gap: str, level: float, title: str) -> None:
    for degree, look in degree_styles(runs["degree"]).items():
        rows = runs[runs["degree"] == degree]
        mean_with_band(axes, rows, "ratio", gap, label=str(degree), **look)
    axes.axhline(level, color=style.BLACK, linewidth=0.7)
    axes.set(yscale="log", xlabel=RATIO_LABEL, ylabel="", title=f"{title}\n{runs_note(runs)}")


def _phases(
    axes: Axes, critical: pd.DataFrame, singles: pd.DataFrame, theory: pd.DataFrame
) -> None:
    degrees, limit = theory["degree"], theory["limit_ratio"]
    axes.fill_between(degrees, limit, color=style.LIGHT_GREY, alpha=0.6, linewidth=0)
    axes.plot(degrees, limit, "--", color=style.BLACK, label="Kesten–Stigum limit")
    axes.text(0.97, 0.05, "detection possible", transform=axes.transAxes, ha="right")
    singles, colour = singles[singles["sigma"] == "within"], style.BLUE
    mean_with_band(
        axes,
        singles,
        "degree",
        "critical_ratio",
        color=colour,
        linewidth=0.5,
        label="single graphs",
    )
    crossings = critical.set_index(["sigma", "degree"])
    within, each_time = crossings.loc["within"], crossings.loc["each_time"]
    label = "within-block σ"
    axes.plot(within["critical_ratio"], "o", c=colour, ms=4.5, fillstyle="none", label=label)
    axes.plot(each_time["critical_ratio"], "x", c=style.VERMILION, ms=2.4, label="σ of Eq. 4")
    if len(never := within.index[within["critical_ratio"].isna()]):
        note = f"no mean crossing at degree {', '.join(map(str, never))}"
        axes.text(0.04, 0.93, note, transform=axes.transAxes, size=5.8)
    for degree, ratio in within.loc[~within["above_noise"], "critical_ratio"].dropna().items():
        axes.annotate(
            "gap near its noise floor",
            (degree, ratio),
            (12, 0),
            textcoords="offset points",
            va="center",
            size=5.8,
            arrowprops={"arrowstyle": "-", "lw": 0.4, "shrinkA": 1, "shrinkB": 3.5},
        )
    axes.set(
        xlabel=r"mean degree $\bar k$",
        ylabel=r"critical ratio $r^*$",
        xlim=(1, degrees.max()),
        ylim=(0, 1),
    )
    # Above the axes, since inside them its markers would read as points.
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, columnspacing=0.8)
