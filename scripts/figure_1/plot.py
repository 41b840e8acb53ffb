"""Fig. 1: two diffusions, the transport between them, and the curvature that results."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap, LogNorm, Normalize
from matplotlib.markers import MarkerStyle

from scripts.common.job import Job
from scripts.common.plots import style
from scripts.common.plots.canvas import Canvas
from scripts.common.plots.networks import CURVATURE, draw_curvature, draw_edges, draw_nodes, frame
from scripts.common.tidy import read_table

Tables = dict[str, pd.DataFrame]

ENDS = {"i": style.BLUE, "j": style.VERMILION}
BUNDLES = {
    "within": ("within\nblocks", "#D68A00"),
    "paired": ("between\npaired blocks", "#B5478B"),
    "distant": ("between\nthe pairs", "#2F3C9E"),
}
AREA_PER_MASS = 1500  # square points
MASS = ScalarMappable(LogNorm(1e-4, 10**-0.5), "viridis_r")

INSETS = ((0.53, 0.92), (1.3, 0.92), (3.62, 1.72))  # inches, clear of the curves
MATRIX = 1.6  # inches


def plot_figure_1(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.inputs.items()}
    tables["nodes"] = tables["nodes"].set_index("node")
    canvas = Canvas(height=7.45)
    _diffusions(canvas, tables, top=0.17)
    _matrices(canvas, tables, top=2.25)
    _curvatures(canvas, tables, job, top=4.66)
    style.save(canvas.figure, job)


def _diffusions(canvas: Canvas, tables: Tables, top: float) -> None:
    nodes = tables["nodes"]
    for letter, left, title, prime in (
        ("a", 0.05, "Started in one block, diffusions overlap", ""),
        ("b", 3.15, "Started in different blocks, they stay apart", "'"),
    ):
        canvas.heading(left, top, letter, title)
        axes = canvas.axes(left + 0.1, top + 0.08, 2.8, 1.82)
        frame(axes, nodes, margin=0.04)
        draw_edges(axes, nodes, tables["edges"], color="#DADADA", lw=0.2, rasterized=True)
        _number_blocks(axes, nodes)
        for end, side in zip(ENDS, ("left", "right"), strict=True):
            measure = tables[letter][tables[letter]["end"] == end]
            area = AREA_PER_MASS * measure["mass"]
            draw_nodes(
                axes, nodes.loc[measure["node"]], ENDS[end], area, marker=_half(side), linewidths=0
            )
            start = nodes.loc[measure["start"].iloc[0], ["x", "y"]]
            # Drawn again on top, with an outline that parts it from its neighbours.
            axes.scatter(
                start["x"],
                start["y"],
                area[measure["node"] == start.name],
                ENDS[end],
                marker=_half(side),
                ec="white",
                lw=0.4,
                zorder=5,
            )
            axes.annotate(
                f"${end}{prime}$",
                start,
                xytext=(-4.3 if side == "left" else 4.3, 0),
                textcoords="offset points",
                ha="center",
                va="center",
                color="white",
                size=7,
                zorder=6,
            )
    _mass_key(canvas.axes(6.2, top + 0.2, 0.85, 1.55), tables["a"].iloc[0])


def _number_blocks(axes: Axes, nodes: pd.DataFrame) -> None:
    for block, members in nodes.groupby("block"):
        x = members["x"].max() + 0.16 if members["x"].mean() > 0 else members["x"].min() - 0.16
        axes.text(x, members["y"].mean(), str(block), ha="center", va="center", color=style.GREY)


def _half(side: str) -> MarkerStyle:
    return MarkerStyle("o", fillstyle="left" if side == "left" else "right")


def _mass_key(axes: Axes, when: pd.Series) -> None:
    axes.set(xlim=(0, 1), ylim=(0, 1))
    axes.set_axis_off()
    time = rf"$\log_{{10}}\,\tau$ = {when['log10_time']:.2f} (raw)"
    axes.text(0.5, 0.9, time, ha="center", va="top", size=5.8)
    for end, side, x in (("i", "left", 0.18), ("j", "right", 0.42)):
        axes.text(x, 0.66, rf"$\mathbf{{p}}_{end}$", color=ENDS[end], ha="center", size=7.5)
        for mass, y in ((0.2, 0.51), (0.05, 0.33), (0.01, 0.2)):
            axes.scatter(0.3, y, AREA_PER_MASS * mass, ENDS[end], marker=_half(side), linewidths=0)
            if end == "i":
                axes.text(0.55, y, f"{mass:g}", va="center", size=5.8)
    axes.text(0.55, 0.66, "mass", size=5.8)


def _matrices(canvas: Canvas, tables: Tables, top: float) -> None:
    nodes = tables["nodes"]
    for letter, measures, left, title in (
        ("c", "a", 0.05, "Transport plan for $i, j$"),
        ("d", "b", 2.23, "Transport plan for $i', j'$"),
    ):
        canvas.heading(left, top, letter, title)
        axes = canvas.axes(left + 0.3, top + 0.3, MATRIX, MATRIX)
        _block_axes(axes, nodes, line=style.LIGHT_GREY)
        _plan(axes, nodes, tables[letter], tables[measures])
    bar = canvas.colour_bar(MASS, "", 4.47, top + 0.3, 0.06, MATRIX)
    bar.ax.set_title(r"mass $\zeta_{uv}$")
    bar.minorticks_off()

    canvas.heading(4.9, top, "e", "Shortest-path distance")
    axes = canvas.axes(5.2, top + 0.3, MATRIX, MATRIX)
    distances = np.zeros((len(nodes), len(nodes)))
    rows, columns = (nodes.loc[tables["e"][end], "place"] for end in ("source", "target"))
    distances[rows, columns] = distances[columns, rows] = tables["e"]["distance"]
    steps = np.arange(distances.max() + 1)
    shades = ListedColormap(colormaps["Blues"](np.linspace(0, 1, len(steps))))
    image = axes.imshow(
        distances, cmap=shades, norm=BoundaryNorm([*steps - 0.5, steps[-1] + 0.5], len(steps))
    )
    _block_axes(axes, nodes, line="white")
    bar = canvas.colour_bar(image, "", 6.86, top + 0.3, 0.06, MATRIX)
    bar.set_ticks(steps.tolist())
    bar.minorticks_off()
    bar.ax.set_title("$d_{uv}$")


def _block_axes(axes: Axes, nodes: pd.DataFrame, line: str) -> None:
    places = nodes.groupby("block")["place"]
    for border in places.max().iloc[:-1] + 0.5:
        for draw in (axes.axhline, axes.axvline):
            draw(border, color=line, lw=0.6, ls=(0, (3, 2)), zorder=1)
    axes.set(xlim=(-0.5, len(nodes) - 0.5), ylim=(len(nodes) - 0.5, -0.5))
    for axis, name in ((axes.xaxis, "v"), (axes.yaxis, "u")):
        axis.set_ticks(places.mean(), map(str, places.groups))
        axis.set_label_text(f"node ${name}$, by block")
    axes.tick_params(length=0)
    axes.spines[:].set(visible=True, color=style.GREY)


def _plan(axes: Axes, nodes: pd.DataFrame, plan: pd.DataFrame, measures: pd.DataFrame) -> None:
    """The plan's entries, with the measure it takes from on the right and brings to on top."""
    plan = plan.sort_values("mass", kind="stable")
    rows, columns = (nodes.loc[plan[end], "place"] for end in ("source", "target"))
    sizes = 1.2 + 45 * np.sqrt(plan["mass"])
    axes.scatter(
        columns, rows, sizes, MASS.to_rgba(plan["mass"]), linewidths=0, zorder=3, clip_on=False
    )

    right, above = axes.inset_axes((1.02, 0, 0.12, 1)), axes.inset_axes((0, 1.02, 1, 0.12))
    for end, margin, fill, mark in (
        ("i", right, right.fill_betweenx, axes.axhline),
        ("j", above, above.fill_between, axes.axvline),
    ):
        measure = measures[measures["end"] == end].join(nodes, on="node").sort_values("place")
        fill(measure["place"], np.sqrt(measure["mass"]), step="mid", color=ENDS[end], lw=0.2)
        mark(nodes.loc[measure["start"].iloc[0], "place"], color=ENDS[end], lw=0.5, ls=(0, (4, 2)))
        margin.set_axis_off()
    right.set(ylim=axes.get_ylim(), xlim=(0, None))
    above.set(xlim=axes.get_xlim(), ylim=(0, None))
    right.text(0, -0.075, r"$\sqrt{\mathbf{p}_i}$", color=ENDS["i"], transform=right.transAxes)
    above.text(
        1, 0.35, r"$\sqrt{\mathbf{p}_j}$", color=ENDS["j"], transform=above.transAxes, ha="right"
    )


def _curvatures(canvas: Canvas, tables: Tables, job: Job, top: float) -> None:
    nodes, edges = tables["nodes"], tables["edges"]
    canvas.heading(0.05, top, "f", "Edge curvatures rise in three bundles")
    axes = canvas.axes(0.47, top + 0.17, 3.85, 2.24)
    _bundles(axes, tables["f"], job.params.threshold)
    for (bundle, (label, colour)), (left, down) in zip(BUNDLES.items(), INSETS, strict=True):
        inset = canvas.axes(left, top + down, 0.68, 0.44)
        frame(inset, nodes)
        chosen = edges[edges["bundle"] == bundle]
        draw_edges(inset, nodes, chosen, color=colour, lw=0.15, rasterized=True)
        draw_nodes(inset, nodes, style.BLACK, 0.25, linewidths=0)
        inset.set_title(label, color=colour, size=5.8, pad=2)

    bottom = axes.get_xaxis_transform()
    for marks, label, fill in (
        (job.params.paper_crossings, "the two times of the paper's caption", style.GREY),
        (job.params.notebook_crossings, "those of the authors' notebook", "white"),
    ):
        heights = [0.018] * len(marks)
        axes.plot(
            marks, heights, "v", c=style.GREY, mfc=fill, mew=0.6, transform=bottom, label=label
        )
    axes.legend(loc="upper left", handlelength=1.2)

    least = min(0, tables["g"]["kappa"].min(), tables["h"]["kappa"].min())
    kappa = ScalarMappable(Normalize(least, 1), CURVATURE)
    for letter, offset, title in (("g", 0, "Four blocks"), ("h", 1.4, "Two pairs")):
        curvature = tables[letter]
        log_time = curvature["log10_time"].iloc[0]
        axes.axvline(log_time, color=style.BLACK, lw=0.6, ls=(0, (4, 2)))
        axes.text(log_time, 1.01, letter, transform=bottom, ha="center", va="bottom", weight="bold")
        heading = rf"{title}, $\log_{{10}}\,\tau$ = {log_time:.2f}"
        canvas.heading(4.55, top + offset, letter, heading)
        network = canvas.axes(4.6, top + offset + 0.05, 1.95, 1.17)
        frame(network, nodes, margin=0.015)
        draw_curvature(network, nodes, curvature, kappa, node_size=2.2, edge_width=0.25)
    canvas.colour_bar(kappa, r"curvature $\kappa_{ij}$", 6.62, top + 0.17, 0.06, 2.24)


def _bundles(axes: Axes, percentiles: pd.DataFrame, threshold: float) -> None:
    """Nested bands between percentiles, so that the shade follows the density of edges."""
    for bundle, (_, colour) in BUNDLES.items():
        rows = percentiles[percentiles["bundle"] == bundle]
        curves = rows.pivot(index="log10_time", columns="percentile", values="kappa")
        for low in curves.columns[curves.columns < 50]:
            axes.fill_between(
                curves.index, curves[low], curves[100 - low], color=colour, alpha=0.17, lw=0
            )
        axes.plot(curves[50], color=colour, lw=0.9)
    label = rf"$\kappa$ = {threshold:g}: the pair has mixed"
    axes.axhline(threshold, color=style.VERMILION, lw=0.7, ls=(0, (4, 2)), label=label)
    axes.axhline(0, color=style.LIGHT_GREY, lw=0.5, zorder=0, xmax=0.77)
    axes.margins(x=0, y=0.03)
    axes.set(xlabel=style.time_label("raw", log=True), ylabel=r"curvature $\kappa_{ij}(\tau)$")
