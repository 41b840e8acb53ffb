"""One page, as wide as a journal's, with the best partitions, their nesting and the bottlenecks."""

import textwrap
import zlib
from typing import Any, BinaryIO

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.style import context as style_context

from dynorc import plot
from dynorc.communities.bottlenecks import costliest_first, crosses
from dynorc.communities.scales import Scale
from dynorc.drawing import marks as network
from dynorc.drawing.colours import family_colours
from dynorc.drawing.layout import centres
from dynorc.drawing.marks import at_most
from dynorc.drawing.names import NAMES_UP_TO, shortened, write_names, write_texts
from dynorc.drawing.nesting import draw_nesting
from dynorc.explore.findings import UNCERTAIN_BELOW, Findings, communities, strength, title

_MOST_EDGES = 12_000  # more would only darken a panel of this size
_LEAST_NAMED = 1 / 40  # of the nodes; a thinner bar has no room for a line of text
# By the number of scales, which are panels 0 to 2: curves, nesting and bottlenecks.
_MOSAICS = ["cb", "000nnbbb", "000111;nnnbbb", "000011112222;nnnnnnnbbbbb"]
# From edges that have mixed, which fade into the page, to those that are slowest to mix.
_COST_COLOURS = LinearSegmentedColormap.from_list(
    "cost", ["#C6CBD1", "#F2C879", "#EE8A3C", "#C73E4C", "#6A1B6A"]
)
# The user's settings for matplotlib, such as larger fonts, would not fit the fixed places.
_STYLE: list[Any] = [
    "default",
    {"font.size": 6.3, "axes.linewidth": 0.6, "axes.spines.top": False, "axes.spines.right": False},
    {"pdf.fonttype": 42, "mathtext.default": "regular"},  # editable, and only one font to embed
]
_SAVING: dict[str, dict[str, Any]] = {
    "pdf": {"metadata": {"CreationDate": None}},  # the same bytes every time
    "png": {"pil_kwargs": {"compress_type": zlib.Z_RLE}},  # far faster, and little larger
}


class Picture:
    """Panels have fixed places: an automatic layout would draw everything a second time."""

    @style_context(_STYLE)
    def __init__(self, findings: Findings) -> None:
        self.findings, self.curvature, self.points = findings, findings.curvature, findings.points
        self.levels = findings.levels
        self.colours = family_colours([scale.membership for scale in self.levels])
        self.sample = at_most(_MOST_EDGES, len(self.curvature.pairs))
        self.segments = self.points[self.curvature.pairs[self.sample]]
        self.node_size = float(np.clip(140 / len(self.points) ** 0.6, 0.2, 20))
        self.edge_width = float(np.clip(8 / np.sqrt(len(self.segments)), 0.15, 0.6))

        best = list(dict.fromkeys(findings.scales.values()))[:3]
        height = 6.8 if len(best) > 1 else 4  # inches
        self.figure = Figure(figsize=(7.2, height))  # no pyplot, so no display is needed
        self.figure.subplots_adjust(0.01 if best else 0.08, 1 / height, 0.99, 1 - 0.38 / height)
        spacing = {"hspace": 0.17, "height_ratios": [0.8, 1] if len(best) > 1 else None}
        panels = self.figure.subplot_mosaic(_MOSAICS[len(best)], gridspec_kw=spacing)
        self.letters = iter("abcde")
        for at, scale in enumerate(scale for scale in self.levels if scale in best):
            self._partition(panels[str(at)], scale)
        if best:
            self._nesting(panels["n"])
        else:
            self._title(panels["c"], "No communities were found", "the curvature of each edge")
            plot.curvature(self.curvature, panels["c"])
        self._bottlenecks(panels["b"])
        self.figure.text(0.01, 0.52 / height, textwrap.fill(self._caption(), 156), va="top")

    @style_context(_STYLE)
    def save(self, stream: BinaryIO, format: str) -> None:
        self.figure.savefig(stream, format=format, dpi=300, **_SAVING[format])

    def _caption(self) -> str:
        sentences = list(self.findings.notes)
        if not self.levels:
            sentences.append(f"No scale was chosen: {self.findings.scan.reason}.")
        if any((scale.confidence < UNCERTAIN_BELOW).any() for scale in self.levels):
            sentences.append(f"Open circles are nodes with a confidence below {UNCERTAIN_BELOW}.")
        if len(self.segments) < len(self.curvature.pairs):
            also = " and of the nodes" * (len(self.points) > 50_000)
            sentences.append(f"A sample of the edges{also} is drawn.")
        return " ".join(sentences)

    def _partition(self, ax: Axes, scale: Scale) -> None:
        self._title(ax, f"{title(scale)}: {communities(scale)}", self.findings.verdict(scale))
        lines = network.draw_edges(ax, self.segments, self.edge_width)
        lines.set(color="0.55", alpha=float(np.clip(12 / np.sqrt(len(self.segments)), 0.08, 0.7)))
        colours = self.colours[self.levels.index(scale)][scale.membership]
        uncertain = scale.confidence < UNCERTAIN_BELOW
        network.draw_nodes(ax, self.points, colours, self.node_size, uncertain)
        if len(self.points) > NAMES_UP_TO:
            box = {"boxstyle": "round,pad=0.15", "fc": "white", "alpha": 0.75, "lw": 0}
            for number, (x, y) in enumerate(centres(self.points, scale.membership, _LEAST_NAMED)):
                ax.text(x, y, str(number), ha="center", va="center", size=5.5, bbox=box, zorder=4)
        self._finish_map(ax, named=scale is self.findings.first)

    def _nesting(self, ax: Axes) -> None:
        key = "number" + " “main label”" * (self.findings.labels is not None) + " (nodes)"
        self._title(ax, "How the communities nest" if self.levels[1:] else "The communities", key)
        middles = draw_nesting(ax, [x.membership for x in self.levels], self.colours, bar=0.4)
        ax.set_xlim(len(self.levels) - 0.6, -0.4)
        room = max(int(140 * ax.get_position().width / len(self.levels)) - 11, 4)  # for a label
        for level, scale in enumerate(self.levels):
            x, labels = len(self.levels) - 1 - level, self.findings.main_labels(scale)
            for at in np.flatnonzero(scale.sizes >= _LEAST_NAMED * len(self.points)).tolist():
                label = f" “{shortened(labels[at], room)}”" if at in labels else ""
                text = f"{at}{label} ({scale.sizes[at]:,})"
                luminance = self.colours[level][at] ** 2.2 @ (0.21, 0.72, 0.07)
                ink = "white" if luminance < 0.26 else "black"
                look = {"ha": "center", "va": "center_baseline", "size": 5, "color": ink}
                write_texts(ax, [text], [(x, middles[level][at])], **look)
            foot = f"{title(scale)}\n{scale.n_communities:,}, {strength(scale)}"
            ax.text(x, -0.01, foot, ha="center", va="top", transform=ax.get_xaxis_transform())
        ax.set_axis_off()

    def _bottlenecks(self, ax: Axes) -> None:
        cost, count = self.curvature.transport_cost[self.findings.row], self.findings.n_worst
        estimate = " (estimate)" * (self.curvature.method == "sketch")
        when = f"at {self.curvature.time_unit} time {self.findings.time:.3g}{estimate}"
        order, worst, where = np.argsort(cost[self.sample]), costliest_first(cost), ""
        top = cost[worst[count - 1]]
        if (first := self.findings.first) and (between := crosses(self.curvature, first)).any():
            worst, where = worst[between[worst]], f" between communities of {title(first).lower()}"
        self._title(ax, f"Bottlenecks {when}", f"black: the worst {len(worst[:count])}{where}")
        lines = network.draw_edges(ax, self.segments[order], 1.3 * self.edge_width)
        lines.set(array=cost[self.sample][order], alpha=None, edgecolor=None, capstyle="round")
        lines.set(cmap=_COST_COLOURS, clim=np.sort([np.median(cost), top]))
        on_top = network.draw_edges(ax, self.points[self.curvature.pairs[worst[:count]]], 1.3)
        on_top.set(color="black", alpha=1, capstyle="round", zorder=4)
        network.draw_nodes(ax, self.points, None, self.node_size / 4 * (len(self.points) < 1000))
        self._finish_map(ax, named=not self.levels)
        bar = ax.inset_axes((0.25, -0.03, 0.5, 0.02))
        self.figure.colorbar(
            lines, bar, orientation="horizontal", label="Transport cost", extend="both"
        )
        bar.locator_params(axis="x", nbins=4)

    def _finish_map(self, ax: Axes, named: bool) -> None:
        ax.margins(0.03)
        if named and len(self.points) <= NAMES_UP_TO:
            write_names(ax, self.curvature.nodes, self.points)
        ax.set_adjustable("datalim")  # the user's positions may lie on one line

    def _title(self, ax: Axes, first: str, second: str) -> None:
        place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
        ax.annotate(next(self.letters), (0, 1), (0, 15), size=10, **place)
        ax.annotate(first, (0, 1), (11, 15), size=7.5, **place)
        ax.annotate(second, (0, 1), (11, 5), color="0.25", **place)
