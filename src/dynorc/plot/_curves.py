"""The curvature of the edges against time."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from dynorc.curvature.result import Curvature
from dynorc.graph import Floats, Indices
from dynorc.plot import _style as style
from dynorc.plot._edges import edge_values

if TYPE_CHECKING:
    import pandas as pd

_MOST_CURVES = 20_000
CURVES_PER_KIND = 150  # few enough to tell apart
_LINEAR_DOWN_TO = -3  # a few edges of a weighted graph can lie far below all the others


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
    style.label_time(ax, values.times, time_unit or values.time_unit)
    kappa = values.kappa[:, style.at_most(_MOST_CURVES, len(values.pairs))]
    _draw_curves(ax, values.times, kappa, **normalize_kwargs(line_style, Line2D))
    return ax


def curvature_by_kind(ax: Axes, result: Curvature, membership: Indices | None) -> None:
    """The median and some curves of the edges inside communities, and of those between them."""
    kinds = [("all edges", style.BLUE, np.ones(len(result.pairs), bool))]
    if membership is not None:
        inside = membership[result.pairs[:, 0]] == membership[result.pairs[:, 1]]
        kinds = [("inside", style.VERMILION, inside), ("between", style.BLUE, ~inside)]
    style.label_time(ax, result.times, result.time_unit)
    order = np.argsort(result.times)
    for name, colour, chosen in kinds:
        if len(edges := np.flatnonzero(chosen)):
            sample = edges[style.at_most(CURVES_PER_KIND, len(edges))]
            _draw_curves(ax, result.times, result.kappa[:, sample], color=colour, linewidth=0.3)
            ax.plot(
                result.times[order],
                [np.median(result.kappa[row, edges]) for row in order],
                color=colour,
                linewidth=1.5,
                marker="D" if len(order) == 1 else "",
                label=name,
                zorder=3,
                path_effects=[withStroke(linewidth=2.7, foreground="white")],
            )
    if (lowest := ax.dataLim.ymin) < _LINEAR_DOWN_TO:
        ax.set_yscale("symlog", linthresh=1, linscale=1.5)
        step = 0.5 if lowest > -100 else 1
        ticks = [
            1,
            0,
            *(-int(float(f"{10**x:.1g}")) for x in np.arange(0, np.log10(-lowest), step)),
        ]
        ax.set_yticks(ticks, [f"{tick:,}".replace("-", "\N{MINUS SIGN}") for tick in ticks])
        ax.set(ylim=(1.2 * lowest, 1.1), ylabel=ax.get_ylabel() + " (log below \N{MINUS SIGN}1)")


def _draw_curves(ax: Axes, times: Floats, kappa: Floats, **line_style: Any) -> None:
    order = np.argsort(times)
    points = np.stack(np.broadcast_arrays(times[order], kappa[order].T), axis=-1)
    look: dict[str, Any] = {
        "color": style.BLUE,
        "alpha": float(np.clip(3 / np.sqrt(len(points)), 0.02, 0.7)),
        "linewidth": 0.6,
        "rasterized": len(points) >= style.RASTERIZE_FROM,
    } | line_style
    if len(order) == 1:
        ax.scatter(*points[:, 0].T, **look)
    else:
        ax.add_collection(LineCollection(list(points), **look), autolim=False)
        ax.update_datalim(points.reshape(-1, 2))
        ax.autoscale_view()
    ax.set_ylabel(style.CURVATURE_LABEL)
