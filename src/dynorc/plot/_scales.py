"""The scales of a scan: against time, and against each other."""

from dataclasses import dataclass
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from dynorc.graph import Floats
from dynorc.plot import _style as style

if TYPE_CHECKING:
    import pandas as pd

    from dynorc.communities.scales import Scan

_RULE_COLOURS = [
    style.GREEN,
    "#8E5BB5",
    style.ORANGE,
    "#56B4E9",
    "#CC79A7",
    "#8C6D31",
    "0.4",
    "0.7",
]

_FAMILIES: dict[str, dict[str, Any]] = {
    "merged": {"color": "0.45", "linestyle": "", "marker": "x", "ms": 2.5, "mew": 0.5},  # no curve
    "regularised": {"color": "0.6", "linestyle": "--", "linewidth": 0.6, "zorder": 1.5},
}


@dataclass(frozen=True)
class ScaleTable:
    """What the plots need of each scale, whether it comes in a scan or in a table."""

    time: Floats
    n_communities: NDArray[np.integer]
    vi: Floats
    rank: NDArray[np.integer]
    kappa0_rule: NDArray[np.str_]
    strong: NDArray[np.bool_]
    time_unit: str | None

    @classmethod
    def of(cls, result: Any, time_unit: str | None = None) -> "ScaleTable":
        defaults = {
            "time": 0,
            "n_communities": 0,
            "vi": 0,
            "rank": 0,
            "kappa0_rule": "",
            "strong": True,
        }
        if hasattr(result, "scales"):
            columns = {name: [getattr(x, name) for x in result.scales] for name in defaults}
            time_unit = result.time_unit
        else:
            frame = style.checked_frame(result, "time", "n_communities", "vi", instead="a Scan")
            columns = {name: frame.get(name, [x] * len(frame)) for name, x in defaults.items()}
            time_unit = time_unit or frame.attrs.get("time_unit")
        columns["kappa0_rule"] = list(map(str, columns["kappa0_rule"]))
        return cls(**{name: np.array(x) for name, x in columns.items()}, time_unit=time_unit)

    @property
    def chosen(self) -> NDArray[np.intp]:
        """The rows of the chosen scales, best first."""
        rows = np.flatnonzero(self.rank > 0)
        return rows[np.argsort(self.rank[rows])]


def scan(
    result: "Scan | pd.DataFrame", ax: Axes | None = None, *, time_unit: str | None = None
) -> Axes:
    """Draw the number of communities and the disagreement between runs, and mark chosen scales.

    Each rule for kappa0 has a colour, which the legend names, and scales that were merged from a
    finer one are crosses. A chosen scale is a dot with its rank, filled if the scale is strong and
    open if it is weak. The disagreement, as normalised variation of information (VI), is dotted,
    and is drawn for the rules that gave a chosen scale. It goes on a twin of `ax`, which is the
    last of the figure's axes.

    Args:
        result: A `Scan`, or a table with the columns time, n_communities and vi, and optionally
            rank, kappa0_rule and strong.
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
    table, ax = ScaleTable.of(result, time_unit), style.axes_or_new(ax)
    twin = ax.twinx()
    keys = draw_counts(ax, table)
    draw_vi(twin, table, linestyle=":", marks=False)
    twin.spines["right"].set_visible(True)
    if np.isfinite(table.vi).any():
        keys["VI"] = Line2D([], [], color="0.3", linestyle=":")
    above: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "ncols": 3}
    title = r"Rule for the threshold $\kappa_0$" if table.kappa0_rule[0] else None
    look: dict[str, Any] = {"frameon": False, "columnspacing": 1, "fontsize": "small"}
    ax.legend(keys.values(), keys, title=title, handlelength=1.2, **above, **look)
    return ax


def draw_counts(ax: Axes, table: ScaleTable) -> dict[str, Artist]:
    """Draw the number of communities, and return the entries of a legend."""
    keys = draw_by_rule(ax, table, table.n_communities)
    ax.set_yscale("log")
    ax.set_ylim(0.75 * table.n_communities.min(), 1.6 * table.n_communities.max())
    style.label_counts(ax.yaxis)
    ax.set_ylabel("Number of communities")
    return keys


def draw_vi(ax: Axes, table: ScaleTable, **look: Any) -> None:
    """The disagreement between runs, along the curves that hold a chosen scale."""
    rules = table.kappa0_rule[table.chosen] if len(table.chosen) else table.kappa0_rule
    vi = np.where(np.isin(table.kappa0_rule, rules), table.vi, np.nan)
    draw_by_rule(ax, table, vi, **look)
    highest = 1.15 * np.max(vi, initial=0.09, where=np.isfinite(vi))
    ax.set(ylim=(-0.08 * highest, highest), ylabel="VI between runs")


def draw_by_rule(
    ax: Axes, table: ScaleTable, values: NDArray[Any], marks: bool = True, **look: Any
) -> dict[str, Artist]:
    """One value per scale against time, with a curve for each rule. Returns a legend's entries."""
    keys: dict[str, Artist] = {}
    colours = cycle(_RULE_COLOURS)
    for rule in dict.fromkeys(table.kappa0_rule.tolist()):
        rows = np.flatnonzero(table.kappa0_rule == rule)
        rows = rows[np.argsort(table.time[rows], kind="stable")]
        # A legend has no room for each of the many merged or regularised rules.
        name = next((name for name in _FAMILIES if name in rule), rule or "communities")
        own = _FAMILIES.get(name) or {"color": next(colours), "marker": ".", "ms": 2} | look
        (keys[name],) = ax.plot(table.time[rows], values[rows], **own)
    style.label_time(ax, table.time, table.time_unit)
    return keys | _mark_chosen(ax, table, table.time, values) if marks else keys


def draw_vi_between(ax: Axes, result: "Scan") -> AxesImage:
    """The VI between every two scales, in order of size, so that a level is a dark square."""
    table = ScaleTable.of(result)
    order = np.lexsort([table.time, -table.n_communities])
    image = ax.imshow(
        result.vi_between[np.ix_(order, order)], "Blues_r", vmin=0, vmax=1, interpolation="nearest"
    )
    places = np.argsort(order)
    _mark_chosen(ax, table, places, places)
    ticks = np.unique(np.linspace(0, len(order) - 1, 4).round().astype(int))
    counts = [f"{count:,}" for count in table.n_communities[order][ticks]]
    ax.set_xticks(ticks, counts)
    ax.set_yticks(ticks, counts)
    ax.set_xlabel("Scales, by number of communities")
    ax.spines[:].set_visible(True)
    return image


def _mark_chosen(
    ax: Axes, table: ScaleTable, x: NDArray[Any], y: NDArray[Any]
) -> dict[str, Artist]:
    keys: dict[str, Artist] = {}
    for row in table.chosen:
        name, face, ink = ("strong", "black", "white")
        if not table.strong[row]:
            name, face, ink = ("weak", "white", "black")
        text = ax.annotate(
            f"{table.rank[row]:.0f}",
            (x[row], y[row]),
            ha="center",
            va="center_baseline",
            color=ink,
            fontsize="x-small",
            fontweight="bold",
            zorder=5 + 1 / table.rank[row],  # where marks overlap, the better scale shows
        )
        look: dict[str, Any] = {
            "ms": 1.5 * float(text.get_fontsize()),
            "mfc": face,
            "mec": ink,
            "mew": 0.6,
        }
        (keys[f"{name} scale"],) = ax.plot(
            x[row], y[row], "o", zorder=text.zorder - 1e-6, clip_on=False, **look
        )
    return keys
