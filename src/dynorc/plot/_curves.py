"""The curvature of the edges against time."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from dynorc.curvature.result import Curvature
from dynorc.drawing.axes import label_time
from dynorc.drawing.marks import BLUE, RASTERIZE_FROM, at_most
from dynorc.plot import _style as style
from dynorc.plot._edges import edge_values

if TYPE_CHECKING:
    import pandas as pd

_MOST_CURVES = 20_000


def curvature(
    result: "Curvature | pd.DataFrame",
    ax: Axes | None = None,
    *,
    time_unit: str | None = None,
    **line_style: Any,
) -> Axes:
    """Draw one curve per edge. Of more than 20,000 edges, an evenly spaced sample is drawn.

    Edges inside communities rise to 1 early and bottlenecks late, so a gap between two bundles of
    curves marks a scale (Gosztolai and Arnaudon, Nat. Commun. 12, 4561, 2021, Fig. 1).

    Args:
        result: A `Curvature`, or a table with the columns source, target, time and kappa.
        ax: The axes to draw on; None makes a new figure.
        time_unit: For the axis label, where a table does not carry it.
        **line_style: Such as `color`, `alpha`, `linewidth` or `label`.

    Returns:
        The axes.

    Examples:
        >>> import networkx as nx
        >>> from matplotlib.figure import Figure
        >>> import dynorc
        >>> result = dynorc.edge_curvature(nx.barbell_graph(5, 0), times=[0.1, 1, 10])
        >>> ax = dynorc.plot.curvature(result, Figure().subplots(), color="grey")
        >>> len(ax.collections[0].get_segments()), ax.get_xscale()
        (21, 'log')
    """
    if not isinstance(result, Curvature):
        style.checked_frame(result, "time", "kappa", instead="a Curvature")
    values, ax = edge_values(result), style.axes_or_new(ax)
    label_time(ax, values.times, time_unit or values.time_unit)
    order = np.argsort(values.times)
    kappa = values.kappa[order, at_most(_MOST_CURVES, len(values.pairs))]
    points = np.stack(np.broadcast_arrays(values.times[order], kappa.T), axis=-1)
    look: dict[str, Any] = {
        "color": BLUE,
        "alpha": float(np.clip(3 / np.sqrt(len(points)), 0.02, 0.7)),
        "linewidth": 0.6,
        "rasterized": len(points) >= RASTERIZE_FROM,
    } | normalize_kwargs(line_style, Line2D)
    if len(order) == 1:
        ax.scatter(*points[:, 0].T, **look)
    else:
        ax.add_collection(LineCollection(list(points), **look), autolim=False)
        ax.update_datalim(points.reshape(-1, 2))
        ax.autoscale_view()
    ax.set_ylabel(style.CURVATURE_LABEL)
    return ax
