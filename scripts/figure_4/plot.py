"""Fig. 4: communities across scales in the block model, the power grid and the neurons."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.patches import Patch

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
CURVES = {
    "geometric": ("geometric modularity", names.GEOMETRIC),
    "default_lengths": ("the same, lengths 1/$w$", names.DEFAULT_LENGTHS),
    "markov": ("Markov stability", names.MARKOV),
}


def plot_figure_4(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.inputs.items()}
    canvas = Canvas(height=8.95)
    _four_blocks(canvas, tables, top=0.17)
    _power_grid(canvas, tables, top=2.57)
    _neurons(canvas, tables, top=4.97)
    _classes(canvas, tables["j"], top=7.47)
    style.save(canvas.figure, job)


def _scan(
    canvas: Canvas, tables: Tables, letter: str, title: str, left: float, top: float, shown: str
) -> tuple[Axes, Axes]:
    canvas.heading(left, top, letter, title)
    times = {panel: tables[panel]["log10_time"].iloc[0] for panel in shown}
    between = tables[f"{letter}_between"]
    return scans.draw_scan(canvas, left + INDENT, top + 0.16, tables[letter], between, times)


def _describe(partition: pd.DataFrame) -> str:
    count, log_time = partition["community"].nunique(), partition["log10_time"].iloc[0]
    noun = "community" if count == 1 else "communities"
    return rf"{count} {noun} at $\log_{{10}}\,\tau = {log_time:.3g}$"


def _four_blocks(canvas: Canvas, tables: Tables, top: float) -> None:
    counts, _ = _scan(canvas, tables, "a", "Block model of Fig. 1", COLUMNS[0], top, shown="bc")
    scans.mark_plateaus(counts, tables["a"], name_at=(0.26, 0.6))
    nodes = tables["nodes"].set_index("node")
    for letter, left in zip("bc", COLUMNS[1:], strict=True):
        partition, edges = tables[letter], tables[f"{letter}_edges"]
        canvas.heading(left, top, letter, _describe(partition))
        axes = canvas.axes(left + 0.08, top + 0.12, 2.2, 1.46)
        frame(axes, nodes, margin=0.02)
        # Each scale has its own range: the curvatures grow by orders of magnitude between them.
        extent = edges["kappa"].abs().max()
        kappa = ScalarMappable(Normalize(-extent, extent), style.DIVERGING)
        draw_curvature(axes, nodes, edges, kappa, node_size=0, edge_width=0.3)
        colours = np.array([style.BLUE, style.YELLOW, style.GREEN, style.BLACK, "white"])
        fill = colours[partition["community"].clip(upper=len(colours) - 1)]
        draw_nodes(axes, nodes.loc[partition["node"]], fill, 9, edgecolors=style.BLACK)
        canvas.colour_bar(
            kappa, r"curvature $\kappa_{ij}(\tau)$", left + 0.63, top + 1.72, 1.1, 0.05
        )


def _power_grid(canvas: Canvas, tables: Tables, top: float) -> None:
    repeats = tables["d_repeats"]
    tables = tables | {"d": tables["d"].assign(vi=repeats["vi"])}
    _, runs = _scan(canvas, tables, "d", "European power grid", COLUMNS[0], top, shown="ef")
    scans.mark_minima(runs, repeats)
    edges = tables["grid_edges"]
    for letter, left in zip("ef", COLUMNS[1:], strict=True):
        canvas.heading(left, top, letter, _describe(tables[letter]))
        partition = tables[letter].assign(colour=map_colours(tables[letter]["community"]))
        coloured = partition["colour"].max() + 1
        canvas.heading(left, top + 0.12, "", f"the largest {coloured} have a colour each")
        nodes = tables["grid_nodes"].merge(partition, on="node").set_index("node")
        axes = canvas.axes(left, top + 0.17, 2.33, 1.95)
        frame(axes, nodes, margin=0.01)
        _borders(axes, tables["borders"], curtain=letter == "f")
        source, target = (nodes.loc[edges[end]].reset_index() for end in ("source", "target"))
        inside = source["community"] == target["community"]
        colours = np.where(inside, MAP_COLOURS[source["colour"]], style.BLACK)
        draw_edges(axes, nodes, edges, colors=colours, lw=0.3, rasterized=True)
        draw_nodes(axes, nodes, MAP_COLOURS[nodes["colour"]], 1.3, linewidths=0, rasterized=True)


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
        label = "former inner German border"
        axes.plot(line["x"], line["y"], color=style.BLACK, lw=0.9, zorder=6, label=label)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=0, handlelength=1)


def _neurons(canvas: Canvas, tables: Tables, top: float) -> None:
    n_classes = tables["j"]["neuron_class"].nunique()
    for letter, method, left, shown in (
        ("g", "geometric modularity", COLUMNS[0], "j"),
        ("h", "Markov stability", COLUMNS[1], ""),
    ):
        counts, _ = _scan(canvas, tables, letter, f"Neurons, {method}", left, top, shown)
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

    canvas.heading(COLUMNS[2], top, "i", "Distance from the neuron classes")
    axes = canvas.axes(COLUMNS[2] + INDENT, top + 0.16, 1.85, scans.HEIGHT)
    for key, (label, method) in CURVES.items():
        curve = tables["i"][tables["i"]["method"] == key].set_index("log10_time")["vi_to_classes"]
        colour, dashes = look(method)["color"], look(method)["linestyle"]
        axes.plot(curve, color=colour, ls=dashes, label=f"{label}: {curve.min():.3f}")
        axes.plot(curve.idxmin(), curve.min(), "o", c=colour, mec="white", mew=0.4, ms=4, zorder=3)
    profiles = tables["i_groupings"].set_index("grouping")["vi_to_classes"][
        names.IDENTICAL_PROFILES
    ]
    label = f"identical gene profiles: {profiles:.3f}"
    axes.axhline(profiles, color=UNLISTED, lw=0.8, ls="--", label=label, zorder=1)
    axes.set(xlabel=style.time_label("gap", log=True), ylabel="normalised VI", ylim=(0, 1))
    axes.margins(x=0)
    axes.legend(title="least distance", alignment="left", loc="upper left", borderaxespad=0.1)


def _classes(canvas: Canvas, partition: pd.DataFrame, top: float) -> None:
    canvas.heading(COLUMNS[0], top, "j", f"The longest plateau of g: {_describe(partition)}")
    axes = canvas.axes(0.2, top + 0.1, 6.8, 1.27)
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
