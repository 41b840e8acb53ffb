"""Edges and nodes on matplotlib's axes."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from numpy.typing import NDArray

from dynorc.graph import Floats

RASTERIZE_FROM = 1000  # marks; more would make a vector file slow to open
_MOST_NODES = 50_000
# Okabe and Ito's colours come first: they stay distinct under common colour blindness.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
_COMMUNITY_COLOURS = np.vstack(
    [
        to_rgba_array([BLUE, ORANGE, GREEN, VERMILION, "#56B4E9", "#CC79A7", "#F0E442", "#444444"]),
        colormaps["tab20b"](np.arange(20) * 7 % 20),
    ]
)


def at_most(most: int, count: int) -> slice:
    """An evenly spaced sample of `count` things, or all if they are few."""
    return slice(None, None, 1 + max(count - 1, 0) // most)


def community_colours(communities: NDArray[np.integer]) -> NDArray[np.float64]:
    return _COMMUNITY_COLOURS[communities % len(_COMMUNITY_COLOURS)]


def draw_edges(ax: Axes, segments: Floats, width: float | None) -> LineCollection:
    """Grey edges, on axes that are undistorted and have no frame."""
    lines = LineCollection(
        list(segments),
        linewidths=width or 0.6 * usual_width(segments),
        colors="0.7",
        alpha=0.7,
        rasterized=len(segments) >= RASTERIZE_FROM,
    )
    ax.add_collection(lines, autolim=False)  # the nodes set the limits
    ax.set_aspect("equal")
    ax.set_axis_off()
    return lines


def draw_nodes(
    ax: Axes,
    points: Floats,
    colours: Floats | None,
    size: float | None,
    uncertain: NDArray[np.bool_] | None = None,
) -> None:
    """Dots, of which the uncertain ones are open."""
    if size is None:
        size = float(np.clip(4000 / len(points), 2, 70)) / (3 if colours is None else 1)
    drawn = at_most(_MOST_NODES, len(points))
    look: dict[str, Any] = {"c": "0.25" if colours is None else colours[drawn], "lw": 0}
    if uncertain is not None:
        faces = np.where(uncertain[drawn, None], 1.0, look["c"])
        look = {"c": faces, "edgecolors": look["c"], "lw": 0.2 * np.sqrt(size)}
    x, y = points[drawn].T
    ax.scatter(x, y, size, zorder=3, rasterized=len(x) >= RASTERIZE_FROM, **look)
    ax.update_datalim([points.min(axis=0), points.max(axis=0)])


def usual_width(segments: Floats) -> float:
    return float(np.clip(20 / np.sqrt(len(segments) + 1), 0.3, 1.8))
