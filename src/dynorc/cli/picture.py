"""One page, as wide as a journal's, that shows a scan and its best partitions."""

import textwrap
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from typing import TYPE_CHECKING, Any, BinaryIO

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.style import context as style_context
from matplotlib.transforms import Bbox

from dynorc.cli import summary
from dynorc.cli.findings import Findings
from dynorc.messages import counted
from dynorc.plot import _network as network
from dynorc.plot import _scales as scales
from dynorc.plot import _style as style
from dynorc.plot._curves import CURVES_PER_KIND, curvature_by_kind
from dynorc.plot._layout import layout
from dynorc.plot._merges import merges

if TYPE_CHECKING:
    from dynorc.communities.scales import Scale

Panel = Callable[[Bbox], None]  # draws itself in this part of the page

_MOST_PARTITIONS = 3
_MOST_EDGES = 12_000  # more would only darken a panel of this size
_WIDTH, _CHART_HEIGHT, _LINE = 7.2, 2.45, 0.125  # inches, as are all lengths here
_TICKS = {"labelsize": 6, "major.size": 2.5, "major.width": 0.6, "major.pad": 2, "minor.size": 1.2}
_STYLE: dict[Any, Any] = {
    "font.size": 7,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.labelpad": 2,
    "lines.linewidth": 1,
    "legend.fontsize": 6,
    "legend.frameon": False,
    "legend.handlelength": 1.2,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1,
    "mathtext.default": "regular",  # each further font takes as long to embed as a panel to draw
    "pdf.fonttype": 42,  # text that journals can edit
    **{f"{axis}tick.{key}": value for axis in "xy" for key, value in _TICKS.items()},
}


class Picture:
    """Panels have fixed places: an automatic layout would draw everything a second time."""

    def __init__(self, findings: Findings) -> None:
        self.findings, self.scan, self.curvature = findings, findings.scan, findings.curvature
        self.shown = findings.distinct[:_MOST_PARTITIONS]
        self.table = scales.ScaleTable.of(self.scan)
        self.points = (
            findings.positions
            if findings.positions is not None
            else layout(
                len(self.curvature.nodes), self.curvature.pairs, [x.membership for x in self.shown]
            )
        )
        self.sample = style.at_most(_MOST_EDGES, len(self.curvature.pairs))
        self.segments = self.points[self.curvature.pairs[self.sample]]
        with _own_style():
            self._compose()

    def save(self, stream: BinaryIO, format: str) -> None:
        undated = {"CreationDate": None} if format == "pdf" else None  # the same bytes every time
        with _own_style():
            self.figure.savefig(stream, format=format, dpi=300, metadata=undated)

    def _compose(self) -> None:
        lower: list[Panel] = [partial(self._partition, x) for x in self.shown]
        lower += [self._edges, self._merges]
        if self.findings.labels is not None:
            lower.append(self._agreement)
        if len(lower) == 5:
            lower.append(self._sizes)
        across = 2 if len(lower) in (2, 4) else 3
        rows: list[list[Panel]] = [[self._curves, self._counts, self._matrix]]
        rows += [lower[at : at + across] for at in range(0, len(lower), across)]
        heights = [_CHART_HEIGHT] + [2.6 if across == 3 else 2.8] * (len(rows) - 1)

        caption = textwrap.wrap(self._caption(), 156)
        top = sum(heights) + _LINE * (len(caption) + 1)
        self.figure = Figure(figsize=(_WIDTH, top + 0.05))  # no pyplot, so no display is needed
        self._letters = iter("abcdefghi")
        for row, height in zip(rows, heights, strict=True):
            top, width = top - height, _WIDTH / len(row)
            for at, panel in enumerate(row):
                panel(Bbox.from_bounds(at * width, top, width, height))
        self._text(0.06, top - 0.05, "\n".join(caption), fontsize=6.3, linespacing=1.35)

    def _caption(self) -> str:
        curvature = self.curvature
        link = "edge" if curvature.network.direction is None else "linked pair"
        merged = any("merged" in scale.kappa0_rule for scale in self.scan.scales)
        sentences = [
            f"{counted(len(curvature.nodes), 'node')} and {counted(len(curvature.pairs), link)}.",
            summary.accuracy(curvature).replace("- kappa", "\N{MINUS SIGN} κ"),
            "" if self.scan.robust else "No robust scale was found.",
            f"In a, thick curves are medians, and thin ones are single edges, up to "
            f"{CURVES_PER_KIND} of a kind.",
            "In b, each curve puts a fixed share of the edges below the threshold κ₀.",
            "Crosses were merged from a finer partition." * merged,
            "VI is the normalised variation of information, which is 0 for equal partitions.",
            "Numbers in circles are the ranks of the chosen scales." if self.scan.robust else "",
        ]
        if self.findings.labels is not None:
            sentences.append("The labels played no part in the choice.")
        if curvature.network.direction is not None:
            sentences.append("The diffusion followed the arcs, whose directions are not drawn.")
        if self.findings.positions is None and self.shown:
            sentences.append("The layout pulls each community together.")
        if len(self.segments) < len(curvature.pairs):
            nodes = len(self.points[style.at_most(network.MOST_NODES, len(self.points))])
            also = f" and {nodes:,} nodes" if nodes < len(self.points) else ""
            sentences.append(f"The networks show a sample of {len(self.segments):,} edges{also}.")
        return " ".join(filter(None, sentences))

    def _curves(self, cell: Bbox) -> None:
        estimate = " (estimate)" if self.curvature.method == "sketch" else ""
        self._title(cell, f"Edge curvature{estimate}")
        ax = self._axes(cell, top=0.55)
        curvature_by_kind(ax, self.curvature, self.shown[0].membership if self.shown else None)
        if self.shown:
            for line in ax.lines:
                line.set_label(f"{line.get_label()} communities")
        ax.axvline(
            self.findings.time, color="0.3", linestyle=":", linewidth=0.8, label="time of panel d"
        )
        self._legend(cell, ax.get_legend_handles_labels())

    def _counts(self, cell: Bbox) -> None:
        self._title(cell, "Communities at each time")
        has_vi = np.isfinite(self.table.vi).any()
        ax = self._axes(cell, top=0.55, bottom=0.98 if has_vi else 0.42)
        keys = scales.draw_counts(ax, self.table)
        self._legend(cell, (list(keys.values()), list(keys)))
        if has_vi:
            below = self._axes(cell, top=cell.height - 0.88, sharex=ax)
            scales.draw_vi(below, self.table)
            below.set_ylabel("VI between\nruns")
            ax.set(xlabel="", ylabel="Communities")
            ax.tick_params(labelbottom=False, which="both")

    def _matrix(self, cell: Bbox) -> None:
        self._title(cell, "VI between scales")
        image = scales.draw_vi_between(self._axes(cell, top=0.55, right=0.42), self.scan)
        bar = self._axes(cell, top=0.55, left=cell.width - 0.36, right=0.3)
        self.figure.colorbar(image, bar, ticks=[0, 0.5, 1]).ax.set_title("VI", fontsize=7)

    def _partition(self, scale: "Scale", cell: Bbox) -> None:
        facts = f"{summary.strength(scale)}, stability {scale.stability:.2f}, τ = {scale.time:.3g}"
        if self.findings.labels is not None:
            facts += f", ARI {self.findings.agreement([scale])[0]:.2f}"
        self._title(cell, f"{self._name(scale)}: {summary.communities(scale)}", facts)
        ax = self._axes(cell, left=0.05, right=0.05, top=0.36, bottom=0.06)
        lines = network.draw_edges(ax, self.segments, self._edge_width())
        lines.set(color="0.55", alpha=float(np.clip(14 / np.sqrt(len(self.segments)), 0.1, 0.7)))
        self._nodes(ax, scale.membership, self._node_size(), named=scale is self.shown[0])

    def _edges(self, cell: Bbox) -> None:
        estimate = " (estimate)" if self.curvature.method == "sketch" else ""
        self._title(cell, f"Curvature at τ = {self.findings.time:.3g}{estimate}")
        ax = self._axes(cell, left=0.05, right=0.05, top=0.22, bottom=0.45)
        kappa = self.curvature.kappa[self.findings.row, self.sample]
        # Bottlenecks are the long lines, and in their thousands they would hide all the rest.
        few, width = len(kappa) < 2000, 1.5 * self._edge_width()
        lines = network.draw_curvature(ax, self.segments, kappa, width, bottlenecks_on_top=few)
        lines.set_capstyle("round")  # so that the shortest edges show
        size = self._node_size() / 6 if len(self.points) < 1000 else 0
        self._nodes(ax, None, size, named=not self.shown)
        side = cell.width / 2 - 0.75
        bar = self._axes(cell, left=side, right=side, top=cell.height - 0.42, bottom=0.36)
        self.figure.colorbar(lines, bar, orientation="horizontal", label=style.CURVATURE_LABEL)
        bar.locator_params(axis="x", nbins=4)

    def _merges(self, cell: Bbox) -> None:
        chosen = self.findings.distinct[:6]
        several = len(chosen) > 1
        self._title(cell, "How the chosen scales nest" if several else "Some of the scanned scales")
        ax = merges(chosen if several else self.scan, self._axes(cell, left=0.25, bottom=0.5))
        ax.set_xlabel(r"Communities, above the time $\tau$")

    def _agreement(self, cell: Bbox) -> None:
        self._title(cell, "Agreement with the labels", "Curves and marks are as in b.")
        ax, indices = self._axes(cell, top=0.45), self.findings.agreement(self.scan.scales)
        scales.draw_by_rule(ax, self.table, indices)
        ax.set(
            ylim=(min(0, indices.min()) - 0.02, 1.08 * max(0.2, indices.max())),
            ylabel="Adjusted Rand index (ARI)",
        )

    def _sizes(self, cell: Bbox) -> None:
        self._title(cell, "Sizes of the communities")
        ax = self._axes(cell, bottom=0.5)
        for scale, colour in zip(self.shown, ["black", style.BLUE, style.VERMILION], strict=False):
            places, marker = np.arange(1, len(scale.sizes) + 1), "." * (len(scale.sizes) < 100)
            ax.loglog(
                places, scale.sizes, color=colour, marker=marker, ms=3, label=self._name(scale)
            )
        ax.set(xlabel="Community, largest first", ylabel="Nodes", ylim=(0.8, None))
        style.label_counts(ax.xaxis)
        style.label_counts(ax.yaxis)
        ax.legend()

    def _nodes(self, ax: Axes, communities: Any, size: float, named: bool) -> None:
        network.draw_nodes(ax, self.points, communities, size)
        few = len(self.points) <= network.NAMES_UP_TO
        if named and few:
            network.write_names(ax, self.curvature.nodes, self.points)
        ax.margins(0.09 if few else 0.03)
        ax.set_adjustable("datalim")  # the user's positions may lie on one line
        for collection in ax.collections:
            collection.set_clip_on(False)

    def _node_size(self) -> float:
        return float(np.clip(200 / len(self.points) ** 0.6, 0.25, 24))

    def _edge_width(self) -> float:
        return float(np.clip(8 / np.sqrt(len(self.segments)), 0.15, 0.6))

    def _name(self, scale: "Scale") -> str:
        return f"Scale {scale.rank}" if scale.rank else "As asked"

    def _axes(
        self,
        cell: Bbox,
        left: float = 0.5,
        right: float = 0.1,
        top: float = 0.3,
        bottom: float = 0.42,
        **options: Any,
    ) -> Axes:
        inside = Bbox(cell.get_points() + [(left, bottom), (-right, -top)])
        x, y, width, height = Bbox(inside.get_points() / self.figure.get_size_inches()).bounds
        return self.figure.add_axes((x, y, width, height), **options)

    def _title(self, cell: Bbox, title: str, subtitle: str = "") -> None:
        left, top = cell.x0 + 0.06, cell.y1 - 0.05
        self._text(left, top + 0.015, next(self._letters), fontweight="bold", fontsize=9)
        self._text(left + 0.16, top, title, fontsize=7.5)
        self._text(left + 0.16, top - 0.15, subtitle, fontsize=6.3, color="0.25")

    def _legend(self, cell: Bbox, entries: tuple[list[Any], list[Any]]) -> None:
        corner = np.array([cell.x0 + 0.22, cell.y1 - 0.19]) / self.figure.get_size_inches()
        look: dict[str, Any] = {"borderaxespad": 0, "borderpad": 0, "labelspacing": 0.3}
        self.figure.legend(
            *entries,
            loc="upper left",
            bbox_to_anchor=tuple(corner),
            ncols=-(-len(entries[0]) // 3),
            markerscale=0.7,
            **look,
        )

    def _text(self, x: float, y: float, text: str, **look: Any) -> None:
        width, height = self.figure.get_size_inches()
        self.figure.text(x / width, y / height, text, va="top", **look)


def _own_style() -> AbstractContextManager[None]:
    """The user's settings for matplotlib, such as larger fonts, would not fit the fixed places."""
    return style_context(["default", _STYLE])
