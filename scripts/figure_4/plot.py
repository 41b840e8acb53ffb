"""Fig. 4: communities across scales in the block model, the power grid and the neurons."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from scripts.common import method_names as names
from scripts.common.job import Job
from scripts.common.plots import style
from scripts.common.plots.canvas import Canvas
from scripts.common.plots.methods import UNLISTED, look
from scripts.common.plots.networks import draw_curvature, draw_edges, draw_nodes, frame
from scripts.common.tidy import read_table
from scripts.figure_4 import plot_scans as scans
from scripts.figure_4.plot_tiles import draw_tiles

Tables = dict[str, pd.DataFrame]
Point = tuple[float, float]

COLUMNS = (0.05, 2.3, 4.72)  # inches
INDENT = 0.42  # from a letter to its axes
# One for each of the largest communities. The last is for all the others.
MAP_COLOURS = np.array(
    [
        *(style.BLUE, style.ORANGE, style.GREEN, style.VERMILION, style.SKY, style.PURPLE),
        *("#332288", "#999933", "#882255", "#44CCBB", "#EE3377", "#8C564B", "#9467BD", "#66CC33"),
        "#B8B8B8",
    ]
)
SMALLEST_COLOURED = 5  # nodes
# What the paper's text names on each map, and where its name stands, in kilometres of the map.
PLACES: dict[str, dict[str, tuple[Point, Point]]] = {
    "e": {
        "Scandinavia": ((4250, 3690), (3830, 3720)),
        "Benelux": ((3960, 3170), (3740, 3460)),
        "Czechoslovakia": ((4860, 2930), (5600, 3130)),
        "Balkans": ((5230, 2350), (5100, 1640)),
    },
    "f": {"former inner\nGerman border": ((4365, 3365), (3790, 3560))},
}
CURVES = {
    "geometric": ("geometric modularity", names.GEOMETRIC),
    "default_lengths": ("the same, lengths 1/$w$", names.DEFAULT_LENGTHS),
    "markov": ("Markov stability", names.MARKOV),
}


def plot_figure_4(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.inputs.items()}
    canvas = Canvas(height=9.75)
    _four_blocks(canvas, tables, top=0.17)
    _power_grid(canvas, tables, top=2.27)
    _maps(canvas, tables, top=3.8)
    _neurons(canvas, tables, top=6.36)
    _distances(canvas, tables, top=6.36)
    _classes(canvas, tables["j"], top=8.46)
    style.save(canvas.figure, job)


def _scan(
    canvas: Canvas, tables: Tables, letter: str, title: str, left: float, top: float, shown: str
) -> Axes:
    """Returns the strip that counts the communities."""
    canvas.heading(left, top, letter, title)
    strips = scans.stacked(canvas, left + INDENT, top + 0.16)
    scans.draw_scan(strips, tables[letter], tables[f"{letter}_between"])
    scans.mark_times(strips, _times(tables, shown))
    return strips.counts


def _times(tables: Tables, panels: str) -> dict[str, float]:
    return {panel: tables[panel]["log10_time"].iloc[0] for panel in panels}


def _describe(partition: pd.DataFrame) -> str:
    count, log_time = partition["community"].nunique(), partition["log10_time"].iloc[0]
    noun = "community" if count == 1 else "communities"
    return rf"{count} {noun} at $\log_{{10}}\,\tau = {log_time:.3g}$"


def _four_blocks(canvas: Canvas, tables: Tables, top: float) -> None:
    counts = _scan(canvas, tables, "a", "Block model of Fig. 1", COLUMNS[0], top, shown="bc")
    scans.mark_plateaus(counts, tables["a"], name_at=(0.26, 0.6))
    nodes = tables["nodes"].set_index("node")
    for letter, left in zip("bc", COLUMNS[1:], strict=True):
        partition, edges = tables[letter], tables[f"{letter}_edges"]
        canvas.heading(left, top, letter, _describe(partition))
        axes = canvas.axes(left + 0.08, top + 0.08, 2.2, 1.46)
        frame(axes, nodes, margin=0.02)
        # Each scale has its own range: the curvatures grow by orders of magnitude between them.
        extent = edges["kappa"].abs().max()
        kappa = ScalarMappable(Normalize(-extent, extent), style.DIVERGING)
        draw_curvature(axes, nodes, edges, kappa, node_size=0, edge_width=0.3)
        colours = np.array([style.BLUE, style.YELLOW, style.GREEN, style.BLACK, "white"])
        fill = colours[partition["community"].clip(upper=len(colours) - 1)]
        draw_nodes(axes, nodes.loc[partition["node"]], fill, 9, edgecolors=style.BLACK)
        label = r"curvature $\kappa_{ij}(\tau)$"
        bar = canvas.colour_bar(kappa, label, left + 0.48, top + 1.6, 1.4, 0.05)
        bar.locator, bar.formatter = MaxNLocator(4, symmetric=True), StrMethodFormatter("{x:g}")


def _power_grid(canvas: Canvas, tables: Tables, top: float) -> None:
    canvas.heading(COLUMNS[0], top, "d", "European power grid")
    strips = scans.side_by_side(canvas, COLUMNS[0] + INDENT, top + 0.16, height=0.92)
    repeats, shown = tables["d_repeats"], _times(tables, "ef")
    scans.draw_scan(strips, tables["d"].assign(vi=repeats["vi"]), tables["d_between"])
    scans.mark_minima(strips.runs, repeats)
    scans.mark_times([strips.counts], shown)
    scans.mark_times([strips.matrix], shown)
    scans.mark_times([strips.runs], shown, down_to=0.8)  # a whole rule would hide its minimum


def _maps(canvas: Canvas, tables: Tables, top: float) -> None:
    edges = tables["grid_edges"]
    for letter, left in zip("ef", (COLUMNS[0], 3.6), strict=True):
        partition = tables[letter].assign(colour=map_colours(tables[letter]["community"]))
        coloured = f"the largest {partition['colour'].max() + 1} in colour"
        canvas.heading(left, top, letter, f"{_describe(partition)}, {coloured}")
        nodes = tables["grid_nodes"].merge(partition, on="node").set_index("node")
        axes = canvas.axes(left, top + 0.06, 3.45, 2.32)
        frame(axes, nodes, margin=0.01)
        _borders(axes, tables["borders"], curtain=letter == "f")
        source, target = (nodes.loc[edges[end]].reset_index() for end in ("source", "target"))
        inside = source["community"] == target["community"]
        colours = np.where(inside, MAP_COLOURS[source["colour"]], style.BLACK)
        draw_edges(axes, nodes, edges, colors=colours, lw=0.35, rasterized=True)
        draw_nodes(axes, nodes, MAP_COLOURS[nodes["colour"]], 2.2, linewidths=0, rasterized=True)
        _name_places(axes, PLACES[letter])


def _name_places(axes: Axes, places: dict[str, tuple[Point, Point]]) -> None:
    for name, points in places.items():
        place, label = 1000 * np.array(points)
        axes.annotate(
            name,
            tuple(place),
            tuple(label),
            ha="center",
            va="center",
            size=6,
            zorder=7,
            bbox={"fc": "white", "ec": "none", "pad": 1},
            arrowprops={"arrowstyle": "-", "lw": 0.6, "shrinkA": 0, "shrinkB": 0},
        )


def map_colours(communities: pd.Series) -> pd.Series:
    """Each node's place in MAP_COLOURS, by the size of its community. The small ones get -1."""
    sizes = communities.value_counts().sort_index().sort_values(ascending=False, kind="stable")
    largest = sizes[sizes >= SMALLEST_COLOURED].index[: len(MAP_COLOURS) - 1]
    return pd.Series(largest.get_indexer(communities), communities.index)


def _borders(axes: Axes, borders: pd.DataFrame, curtain: bool) -> None:
    lines = borders[borders["kind"] == "country"].groupby("line")[["x", "y"]]
    outlines = [points.to_numpy() for _, points in lines]
    axes.add_collection(
        LineCollection(outlines, colors="#4D4D4D", lw=0.22, zorder=5, rasterized=True),
        autolim=False,
    )
    if curtain:
        line = borders[borders["kind"] == "inner German"]
        axes.plot(line["x"], line["y"], color=style.BLACK, lw=1.1, zorder=6)


def _neurons(canvas: Canvas, tables: Tables, top: float) -> None:
    n_classes = tables["j"]["neuron_class"].nunique()
    for letter, method, left, shown in (
        ("g", "geometric modularity", COLUMNS[0], "j"),
        ("h", "Markov stability", COLUMNS[1], ""),
    ):
        counts = _scan(canvas, tables, letter, f"Neurons, {method}", left, top, shown)
        scans.mark_plateaus(counts, tables[letter], name_at=(0.48, 0.26) if shown else (0.1, 0.26))
        counts.set_ylim(top=6 * n_classes)
        counts.axhline(n_classes, color=style.GREY, lw=0.6, ls=":")
        place = counts.get_yaxis_transform()
        counts.text(
            1,
            1.4 * n_classes,
            f"{n_classes} classes",
            transform=place,
            ha="right",
            size=5.5,
        )


def _distances(canvas: Canvas, tables: Tables, top: float) -> None:
    canvas.heading(COLUMNS[2], top, "i", "Distance from the neuron classes")
    axes = canvas.axes(COLUMNS[2] + INDENT, top + 0.16, 1.85, scans.HEIGHT)
    curves = tables["i"].set_index(["method", "log10_time"])["vi_to_classes"]
    for key, (label, method) in CURVES.items():
        curve, colour = curves[key], look(method)["color"]
        label = f"{label}: {curve.min():.3f}"
        axes.plot(curve, color=colour, ls=look(method)["linestyle"], label=label)
        axes.plot(curve.idxmin(), curve.min(), "o", c=colour, mfc="white", mew=0.7, zorder=3)
    time, colour = _times(tables, "j")["j"], look(names.GEOMETRIC)["color"]
    chosen = (time, curves["geometric"][time])
    axes.plot(*chosen, "o", c=colour, ms=3.5, zorder=3)
    axes.annotate(
        f"j: {chosen[1]:.3f}",
        chosen,
        (0, -12.5),
        textcoords="offset points",
        ha="center",
        color=colour,
        size=5.8,
    )
    profiles = tables["i_groupings"].set_index("grouping")["vi_to_classes"][
        names.IDENTICAL_PROFILES
    ]
    label = f"identical profiles: {profiles:.3f}"
    axes.axhline(profiles, color=UNLISTED, lw=0.8, ls="--", label=label, zorder=1)
    axes.set(xlabel=style.time_label("gap", log=True), ylabel="normalised VI", ylim=(0, 1))
    axes.margins(x=0)
    axes.legend(
        title="least VI, in hindsight", alignment="left", loc="upper left", borderaxespad=0.1
    )


def _classes(canvas: Canvas, partition: pd.DataFrame, top: float) -> None:
    canvas.heading(COLUMNS[0], top, "j", f"The longest plateau of g: {_describe(partition)}")
    axes = canvas.axes(0.2, top + 0.1, 6.8, 1.06)
    entries: list[Patch] = draw_tiles(axes, partition)
    axes.legend(
        handles=entries,
        ncols=3,
        loc="lower right",
        bbox_to_anchor=(1, 1.03),
        borderaxespad=0,
        columnspacing=1,
        handlelength=1.2,
    )
