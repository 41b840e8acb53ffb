"""Curves against time."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from dynorc.curvature.result import Curvature
from dynorc.plot import _style as style
from dynorc.plot._edges import edge_values

if TYPE_CHECKING:
    from dynorc.communities.scales import Scan

_MOST_CURVES = 20_000


def curvature(
    result: Curvature | pd.DataFrame,
    ax: Axes | None = None,
    *,
    time_unit: str | None = None,
    **line_style: Any,
) -> Axes:
    """Draw one curve per edge. Of more than 20,000 edges, an evenly spaced sample is drawn.

    Args:
        result: a `Curvature`, or a table with the columns source, target, time and kappa.
        ax: the axes to draw on; None makes a new figure.
        time_unit: for the axis label, where a table does not carry it.
        line_style: such as `color`, `alpha`, `linewidth` or `label`.
    """
    if not isinstance(result, Curvature):
        style.checked_frame(result, "time", "kappa", instead="a Curvature")
    values, ax = edge_values(result), style.axes_or_new(ax)
    order = np.argsort(values.times)
    kappa = values.kappa[order, :: 1 + (len(values.pairs) - 1) // _MOST_CURVES].T
    points = np.stack(np.broadcast_arrays(values.times[order], kappa), axis=-1)
    look: dict[str, Any] = {
        "color": "black",
        "alpha": float(np.clip(3 / np.sqrt(len(kappa)), 0.03, 0.7)),
        "linewidth": 0.6,
        "rasterized": len(kappa) >= style.RASTERIZE_FROM,
    } | normalize_kwargs(line_style, Line2D)
    style.label_time(ax, values.times, time_unit or values.time_unit)
    if len(order) == 1:
        ax.scatter(*points[:, 0].T, **look)
    else:
        ax.add_collection(LineCollection(list(points), **look), autolim=False)
        ax.update_datalim(points.reshape(-1, 2))
        ax.autoscale_view()
    ax.set_ylabel(r"Edge curvature $\kappa$")
    return ax


def scan(
    result: "Scan | pd.DataFrame", ax: Axes | None = None, *, time_unit: str | None = None
) -> Axes:
    """Draw the number of communities and the disagreement between runs, and mark robust scales.

    The disagreement goes on a twin of `ax`, which is the last of the figure's axes. Of several
    rules for kappa0, the best scale's is drawn in colour and the others in grey.

    Args:
        result: a `Scan`, or a table with the columns time, n_communities and vi, and optionally
            rank and kappa0_rule.
        ax: the axes to draw on; None makes a new figure.
        time_unit: for the axis label, where a table does not carry it.
    """
    if hasattr(result, "scales"):
        result, time_unit = result.to_frame(), result.time_unit
    frame = style.checked_frame(result, "time", "n_communities", "vi", instead="a Scan")
    ax = style.axes_or_new(ax)
    twin = ax.twinx()
    robust = frame[frame["rank"] > 0].sort_values("rank") if "rank" in frame else frame.iloc[:0]
    rule = (robust if len(robust) else frame).iloc[0].get("kappa0_rule")
    curve, keys = frame.sort_values("time", kind="stable"), {}
    if rule is not None:
        for _, other in curve[curve["kappa0_rule"] != rule].groupby("kappa0_rule"):
            (line,) = ax.plot(other["time"], other["n_communities"], color="0.75", linewidth=0.7)
            keys["other thresholds"] = line
        curve = curve[curve["kappa0_rule"] == rule]
    marker = "." if len(curve) == 1 else ""
    (line,) = ax.plot(curve["time"], curve["n_communities"], color=style.BLUE, marker=marker)
    twin.plot(curve["time"], curve["vi"], color=style.VERMILION, alpha=0.7, marker=marker)
    if keys:
        keys = {rf"$\kappa_0$: {rule}": line} | keys
    if len(robust):
        keys["robust, by rank"] = _mark_robust(ax, robust)
    if keys:
        above: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "ncols": 3}
        ax.legend(keys.values(), keys, frameon=False, columnspacing=1, handlelength=1.2, **above)

    style.label_time(ax, frame["time"].to_numpy(), time_unit or frame.attrs.get("time_unit"))
    ax.set_yscale("log")
    ax.set_ylim(0.85, 1.6 * frame["n_communities"].max())
    ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if ax.get_ylim()[1] < 500 else (1,)))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    ax.yaxis.set_minor_formatter(NullFormatter())
    ax.set_ylabel("Number of communities", color=style.BLUE)
    highest = max(0.1, 1.1 * curve["vi"].max())
    twin.set_ylim(-0.02 * highest, highest)
    twin.set_ylabel("VI between runs", color=style.VERMILION)
    twin.spines["right"].set_visible(True)
    return ax


def _mark_robust(ax: Axes, robust: pd.DataFrame) -> Line2D:
    points = robust[["time", "n_communities"]].to_numpy()
    for rank, point in zip(robust["rank"], points, strict=True):
        ax.annotate(f"{rank:.0f}", point, xytext=(3, 4), textcoords="offset points")
    return ax.plot(*points.T, "o", color="black")[0]
