"""The scales of a scan, against time or against their number of communities."""

from typing import TYPE_CHECKING, Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogFormatter

from dynorc.drawing.axes import label_time
from dynorc.plot import _style as style

if TYPE_CHECKING:
    import pandas as pd

    from dynorc.communities.scales import Scan

_MOST_NAMED = 6  # rules; a legend has no room for more


def scan(
    result: "Scan | pd.DataFrame", ax: Axes | None = None, *, time_unit: str | None = None
) -> Axes:
    """Draw the scales of a scan, and mark the chosen ones.

    A chosen scale is a circle with its rank, filled if the scale is strong and open if it is weak.
    For an automatic scan, the curve is each scale's evidence against its number of communities, and
    the chosen scales' stability is dotted. For the paper's procedure, the curve is the number of
    communities against time, and the disagreement between runs, as normalised variation of
    information (VI), is dotted. The dots go on a twin of `ax`, the last of the figure's axes.

    Args:
        result: A `Scan`, or its table. Any table with the columns time, n_communities and vi is
            drawn against time, with a colour for each kappa0_rule, and may have rank and strong.
        ax: The axes to draw on; None makes a new figure.
        time_unit: For the axis label, where a table does not carry it.

    Returns:
        The axes.

    Examples:
        >>> import dynorc, pandas as pd
        >>> from matplotlib.figure import Figure
        >>> table = pd.DataFrame(
        ...     {"time": [1, 3, 9], "n_communities": [9, 4, 2], "vi": 0.1, "rank": [0, 1, 0]}
        ... )
        >>> ax = dynorc.plot.scan(table, Figure().subplots())
        >>> [(mark.get_text(), float(mark.xy[1])) for mark in ax.texts]
        [('1', 4.0)]
    """
    if hasattr(result, "scales"):
        result, time_unit = result.to_frame(), result.time_unit
    table = style.checked_frame(result, "time", "n_communities", "vi", instead="a Scan")
    ax = style.axes_or_new(ax)
    # An automatic scan of format 3 or earlier has a kappa0_rule too, but neither of these two.
    fixed = "kappa0_rule" in table and table["kappa0_rule"].isin(["max", "fixed"]).all()
    if {"evidence", "stability", "rank", "strong"} <= set(table) and not fixed:
        keys = _against_size(ax, table)
    else:
        keys = _against_time(ax, table, time_unit or table.attrs.get("time_unit"))
    above: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "ncols": 3}
    ax.legend(keys.values(), keys, frameon=False, columnspacing=1, fontsize="small", **above)
    return ax


def _against_size(ax: Axes, table: "pd.DataFrame") -> dict[str, Artist]:
    table = table.sort_values(["n_communities", "evidence"])
    chosen, twin = table[table["rank"] > 0], ax.twinx()
    keys: dict[str, Artist] = {
        "evidence": ax.plot(table["n_communities"], table["evidence"], ".-")[0]
    }
    keys |= _marks(ax, chosen, "n_communities", "evidence")
    ax.set(xscale="log", xlabel="Number of communities", ylabel="Evidence (nats)")
    _count_ticks(ax.xaxis)
    if (most := table["evidence"].max()) > 0:  # the finest scales can lie far below
        ax.set_ylim(max(table["evidence"].min(), -most) - 0.1 * most, 1.3 * most)
    if chosen["stability"].notna().any():
        (keys["stability"],) = twin.plot(chosen["n_communities"], chosen["stability"], "x:C1")
        twin.set(ylim=(0, 1.03), ylabel="Stability")
    twin.yaxis.set_visible(bool(twin.lines))
    return keys


def _against_time(ax: Axes, table: "pd.DataFrame", time_unit: str | None) -> dict[str, Artist]:
    defaults = {"rank": 0, "kappa0_rule": "communities", "strong": True}
    table = table.assign(**{name: table.get(name, x) for name, x in defaults.items()})
    chosen = table[table["rank"] > 0]
    twin, rules = ax.twinx(), table.sort_values("time").groupby("kappa0_rule", dropna=False)
    keys: dict[str, Artist] = {}
    for rule, rows in rules:
        look = ".-" if rows["time"].is_unique else "."
        (line,) = ax.plot(rows["time"], rows["n_communities"], look, markersize=3)
        if len(rules) <= _MOST_NAMED:
            keys[str(rule)] = line
        if rows["vi"].notna().any() and (rows["rank"].any() or chosen.empty):
            twin.plot(rows["time"], rows["vi"], ".:", color=line.get_color(), markersize=2)
    keys |= _marks(ax, chosen, "time", "n_communities")
    label_time(ax, table["time"].to_numpy(), time_unit)
    limits = 0.75 * table["n_communities"].min(), 1.6 * table["n_communities"].max()
    ax.set(yscale="log", ylim=limits, ylabel="Number of communities")
    _count_ticks(ax.yaxis)
    if twin.lines:
        keys["VI"] = twin.lines[0]
        highest = 1.15 * max(twin.dataLim.ymax, 0.09)
        twin.set(ylim=(-0.08 * highest, highest), ylabel="VI between runs")
    twin.yaxis.set_visible(bool(twin.lines))
    return keys


def _count_ticks(axis: Axis) -> None:
    axis.set_major_formatter("{x:,.0f}")
    axis.set_minor_formatter(LogFormatter(minor_thresholds=(2, 0.5)))


def _marks(ax: Axes, chosen: "pd.DataFrame", x: str, y: str) -> dict[str, Artist]:
    return {
        f"{'strong' if row.strong else 'weak'} scale": _mark(
            ax, row, (getattr(row, x), getattr(row, y))
        )
        for row in chosen.sort_values("rank").itertuples()
    }


def _mark(ax: Axes, scale: Any, point: tuple[float, float]) -> Artist:
    face, ink = ("black", "white") if scale.strong else ("white", "black")
    zorder = 5 + 1 / scale.rank  # where marks overlap, the better scale shows
    look: dict[str, Any] = {"ha": "center", "va": "center_baseline", "weight": "bold"}
    text = ax.annotate(f"{scale.rank:.0f}", point, color=ink, size="x-small", zorder=zorder, **look)
    size = 1.5 * float(text.get_fontsize())
    return ax.plot(*point, "o", ms=size, mfc=face, mec=ink, mew=0.6, zorder=zorder - 1e-6)[0]
