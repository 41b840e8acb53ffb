"""Networks drawn from tables: `nodes` is indexed by node and has the columns x and y."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap

from dynorc.plot import network

# For curvatures on their way to 1. It stops short of yellow, which thin lines cannot carry.
CURVATURE = ListedColormap(colormaps["plasma"](np.linspace(0, 0.86, 256)))


def frame(axes: Axes, nodes: pd.DataFrame, margin: float = 0.03) -> None:
    """Fit the axes to the network, undistorted and without ticks."""
    pad = margin * np.ptp(nodes["x"])
    axes.set_xlim(nodes["x"].min() - pad, nodes["x"].max() + pad)
    axes.set_ylim(nodes["y"].min() - pad, nodes["y"].max() + pad)
    axes.set_aspect("equal")
    axes.set_axis_off()


def draw_curvature(
    axes: Axes, nodes: pd.DataFrame, edges: pd.DataFrame, scale: ScalarMappable, **look: Any
) -> None:
    """The edges in the colours of their column `kappa`. `look` goes to the library's plot."""
    positions = dict(zip(nodes.index, nodes[["x", "y"]].to_numpy().tolist(), strict=True))
    network(edges, axes, time=0, positions=positions, colorbar=False, names=False, **look)
    lines: Any = axes.collections[0]
    # The library draws bottlenecks on top, where they would hide the inside of dense blocks.
    lines.set(segments=lines.get_segments()[::-1], array=lines.get_array()[::-1])
    lines.set(cmap=scale.cmap, norm=scale.norm)


def draw_edges(axes: Axes, nodes: pd.DataFrame, edges: pd.DataFrame, **look: Any) -> None:
    ends = [nodes.loc[edges[end], ["x", "y"]].to_numpy() for end in ("source", "target")]
    axes.add_collection(LineCollection(list(np.stack(ends, axis=1)), zorder=1, **look))


def draw_nodes(axes: Axes, nodes: pd.DataFrame, colour: Any, size: Any, **look: Any) -> None:
    look.setdefault("linewidths", 0.25)
    axes.scatter(nodes["x"], nodes["y"], s=size, c=colour, zorder=4, **look)
