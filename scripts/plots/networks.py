"""Networks drawn from tables: `nodes` is indexed by node and has the columns x and y."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap

# For curvatures of one sign. It stops short of yellow, which thin lines on white cannot carry.
CURVATURE = ListedColormap(colormaps["plasma"](np.linspace(0, 0.86, 256)))


def frame(axes: Axes, nodes: pd.DataFrame, margin: float = 0.03) -> None:
    """Fit the axes to the network, undistorted and without ticks."""
    pad = margin * np.ptp(nodes["x"])
    axes.set_xlim(nodes["x"].min() - pad, nodes["x"].max() + pad)
    axes.set_ylim(nodes["y"].min() - pad, nodes["y"].max() + pad)
    axes.set_aspect("equal")
    axes.set_axis_off()


def draw_edges(axes: Axes, nodes: pd.DataFrame, edges: pd.DataFrame, **look: Any) -> LineCollection:
    ends = [nodes.loc[edges[end], ["x", "y"]].to_numpy() for end in ("source", "target")]
    lines = LineCollection(list(np.stack(ends, axis=1)), zorder=1, **look)
    axes.add_collection(lines)
    return lines


def draw_nodes(axes: Axes, nodes: pd.DataFrame, colour: Any, size: Any, **look: Any) -> None:
    look = {"edgecolors": "white", "linewidths": 0.25, "zorder": 2} | look
    axes.scatter(nodes["x"], nodes["y"], s=size, c=colour, **look)
