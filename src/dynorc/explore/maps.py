"""The picture's drawings of the network: one for each partition, and one of the bottlenecks."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.colors import LinearSegmentedColormap
from numpy.typing import NDArray

from dynorc.drawing.layout import centres
from dynorc.drawing.marks import at_most, draw_edges, draw_nodes
from dynorc.drawing.names import NAMES_UP_TO, shortened, width
from dynorc.drawing.pixels import Pixels
from dynorc.explore.findings import UNCERTAIN_BELOW, Findings, Profile
from dynorc.graph import Floats

_MOST_EDGES = 12_000  # more would only darken a panel of this size
_MOST_INK = 1000  # likewise: the edges' total length, in widths of the drawing
_MOST_CIRCLES = 10_000  # nodes; beyond that, each is a few pixels
_LEAST_NUMBERED = 1 / 100  # of the nodes
_TAG_SIZE = 5.5  # points
# From edges that have mixed, which fade into the page, to those that are slowest to mix.
_SEPARATION_COLOURS = LinearSegmentedColormap.from_list(
    "separation", ["#D5D9DE", "#D5D9DE", "#F2C879", "#EE8A3C", "#C73E4C"]
)


class Maps:
    """All of them show the same points, and the same sample of the edges."""

    def __init__(self, findings: Findings) -> None:
        self.findings, self.points = findings, findings.points
        self.low, self.extent = self.points.min(axis=0), np.ptp(self.points, axis=0)
        order, pairs = findings.bottlenecks.order, findings.curvature.pairs
        edges = order[at_most(_MOST_EDGES, len(order))]
        ink = np.linalg.norm(np.diff(self.points[pairs[edges]], axis=1), axis=2).sum()
        self.edges = edges[:: 1 + int(ink / (self.extent.max() or 1) / _MOST_INK)][::-1]
        self.segments = self.points[pairs[self.edges]]
        self.node_size = float(np.clip(140 / len(self.points) ** 0.6, 0.2, 20))
        self.edge_width = float(np.clip(8 / np.sqrt(len(self.edges)), 0.15, 0.6))
        self._grey_edges: NDArray[np.uint8] | None = None

    @property
    def circles(self) -> bool:
        return len(self.points) <= _MOST_CIRCLES

    def partition(self, ax: Axes, profile: Profile, colours: Floats) -> None:
        """All the axes given to this method must have one size."""
        self._frame(ax)
        membership = profile.scale.membership
        if self._grey_edges is not None:
            pixels = Pixels(ax, self._grey_edges.copy())
        else:
            lines = draw_edges(ax, self.segments, self.edge_width)
            lines.set(color="0.55", alpha=float(np.clip(12 / np.sqrt(len(self.edges)), 0.1, 0.7)))
            if lines.get_rasterized() or not self.circles:
                pixels = Pixels.of(ax, lines)
                self._grey_edges = pixels.image.copy()
        if self.circles:
            uncertain = profile.scale.confidence < UNCERTAIN_BELOW
            draw_nodes(ax, self.points, colours[membership], self.node_size, uncertain)
            ax.collections[-1].set_rasterized(False)
        else:
            pixels.stamp(self.points, colours[membership], 3 if len(membership) < 50_000 else 2)
        if len(self.points) > NAMES_UP_TO:
            middles = centres(self.points, membership, _LEAST_NUMBERED).reshape(-1, 2)
            places = ax.transData.transform(middles)[:, None]
            _tag(ax, [f"#{number}" for number in range(len(places))], places, [])
        elif profile is self.findings.lead:
            self._name_nodes(ax)

    def bottlenecks(self, ax: Axes) -> Collection:
        """Returns the coloured edges, for a colour bar."""
        self._frame(ax)
        (_, separation, order, _), rows = self.findings.bottlenecks, self.findings.worst
        worst = order[rows]
        lines = draw_edges(ax, self.segments, 1.3 * self.edge_width)
        lines.set(array=separation[self.edges], alpha=None, edgecolor=None)
        lines.set(cmap=_SEPARATION_COLOURS, clim=(0, separation[order[0]] or 1))
        if lines.get_rasterized():
            Pixels.of(ax, lines)
        segments = self.points[self.findings.curvature.pairs[worst]]
        draw_edges(ax, segments, 0.9).set(color="black", alpha=1, capstyle="round", zorder=4)
        if len(self.points) < 1000:
            draw_nodes(ax, self.points, None, self.node_size / 4)
        along = np.array([0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95])[:, None]
        tails, heads = (ax.transData.transform(ends)[:, None] for ends in segments.swapaxes(0, 1))
        places = tails * along + heads * (1 - along)
        _tag(ax, [f"{row + 1:,}" for row in rows], places, [], fc="black", color="white")
        if len(self.points) <= NAMES_UP_TO and not self.findings.levels:
            self._name_nodes(ax)
        return lines

    def _name_nodes(self, ax: Axes) -> None:
        """Those with most neighbours first, where they cover no node."""
        hubs = np.argsort(-self.findings.degrees, kind="stable")
        names = [shortened(self.findings.names[node], 8) for node in hubs]
        em = _TAG_SIZE * ax.figure.dpi / 72
        steps = [
            [(0, 1.2), (0, -1.2), (x, 0), (-x, 0)] for x in (width(x) / 2 + 0.7 for x in names)
        ]
        pixels = ax.transData.transform(self.points[hubs])
        places = pixels[:, None] + em * np.array(steps)
        _tag(ax, names, places, [(pixel, np.full(2, 0.3 * em)) for pixel in pixels], alpha=0.6)

    def _frame(self, ax: Axes) -> None:
        """Fix the limits, with the same unit along both axes."""
        margin = 1.3 if len(self.points) <= NAMES_UP_TO else 1.06
        size = np.array(ax.bbox.size)
        reach = size * ((self.extent / size).max() or 1) * margin / 2
        middle = self.low + self.extent / 2
        ax.set_xlim(middle[0] - reach[0], middle[0] + reach[0])
        ax.set_ylim(middle[1] - reach[1], middle[1] + reach[1])
        ax.set_axis_off()


def _tag(
    ax: Axes,
    texts: list[str],
    places: Floats,
    taken: list[tuple[Floats, Floats]],
    color: str = "black",
    **box: Any,
) -> None:
    """Write each text at the first of its places that is free, if any is.

    Places are in pixels, and `taken` holds the middle and the half sides of what they must avoid.
    """
    box = {"boxstyle": "round,pad=0.15", "fc": "white", "alpha": 0.85, "lw": 0} | box
    look: dict[str, Any] = {"ha": "center", "va": "center_baseline", "color": color, "zorder": 5}
    for text, options in zip(texts, places, strict=True):
        reach = np.array([width(text) + 0.4, 1.3]) / 2 * _TAG_SIZE * ax.figure.dpi / 72
        for place in options:
            if not any((abs(place - other) < reach + room).all() for other, room in taken):
                taken.append((place, reach))
                x, y = ax.transData.inverted().transform(place)
                ax.text(x, y, text, size=_TAG_SIZE, bbox=box, **look)
                break
