"""How communities merge from one scale to the next."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray

from dynorc.errors import DynorcError
from dynorc.plot import _style as style

if TYPE_CHECKING:
    from dynorc.communities.scales import Scale, Scan

Labels = NDArray[np.intp]

_MOST_SCALES = 6
_BAR = 0.08  # half the width of a bar; scales stand 1 apart
_GAPS = 0.15  # all gaps of a column together, as a share of the nodes


def merges(result: "Scan | Sequence[Scale] | pd.DataFrame", ax: Axes | None = None) -> Axes:
    """Draw each scale as a column of communities, finest first, joined by the nodes they share.

    Args:
        result: a `Scan`, of which up to six robust scales are drawn, or with fewer than two of
            those, a spread of all its scales; a list of scales; or a table with the columns
            node, time and community.
        ax: the axes to draw on; None makes a new figure.
    """
    columns = sorted(_partitions(result), key=lambda column: -len(np.unique(column[1])))
    ax = style.axes_or_new(ax)
    n_nodes = len(columns[0][1])
    places = _places([labels for _, labels in columns])
    bars, ribbons, bar_owners, ribbon_owners = [], [], [], []
    for x, ((_, labels), place) in enumerate(zip(columns, places, strict=True)):
        sizes = np.bincount(place)
        for first, bottom in zip(*_stacked(place, place), strict=True):
            top = bottom + sizes[place[first]]
            bars.append([(x - _BAR, bottom), (x + _BAR, bottom), (x + _BAR, top), (x - _BAR, top)])
            bar_owners.append(labels[first])
        if x + 1 < len(columns):
            firsts, outlines = _ribbons(x, place, places[x + 1])
            ribbons += outlines
            ribbon_owners += list(labels[firsts])
    for shapes, owners, alpha in ((ribbons, ribbon_owners, 0.35), (bars, bar_owners, 1)):
        colours = style.community_colours(np.array(owners, np.intp))
        dense = len(shapes) >= style.RASTERIZE_FROM
        ax.add_collection(PolyCollection(shapes, fc=colours, lw=0, alpha=alpha, rasterized=dense))
    ax.set(xlim=(-0.3, len(columns) - 0.7), ylim=((1 + _GAPS) * n_nodes, 0), yticks=[])
    ticks = [f"{len(np.unique(labels))}\n{time:.3g}" for time, labels in columns]
    ax.set_xticks(range(len(columns)), ticks)
    ax.set(xlabel=r"Number of communities, above the time $\tau$", ylabel="Nodes")
    ax.spines[:].set_visible(False)
    return ax


def _partitions(result: Any) -> list[tuple[float, Labels]]:
    if hasattr(result, "robust"):
        result = result.robust[:_MOST_SCALES] if len(result.robust) > 1 else _spread(result)
    if isinstance(result, Sequence) and result and hasattr(result[0], "labels"):
        nodes = result[0].labels
        return [(x.time, np.array([x.labels[node] for node in nodes])) for x in result]
    frame = style.checked_frame(result, "node", "time", "community", instead="a Scan, its scales")
    frame = frame.assign(node=pd.factorize(frame["node"])[0]).sort_values("node")
    groups = list(frame.groupby("time"))
    if any(list(rows["node"]) != list(range(frame["node"].nunique())) for _, rows in groups):
        raise DynorcError("the DataFrame must give each node one community at each time")
    return [(time, style.community_numbers(list(rows["community"]))) for time, rows in groups]


def _spread(scan: "Scan") -> list["Scale"]:
    """Scales of different sizes along one curve, and the robust one if there is one."""
    rule = (scan.robust or scan.scales)[0].kappa0_rule
    curve = [scale for scale in scan.scales if scale.kappa0_rule == rule]
    by_size = {scale.n_communities: scale for scale in curve}
    sizes = np.array(sorted(by_size))
    wanted = np.geomspace(sizes[0], sizes[-1], _MOST_SCALES - 2)
    chosen = {size: by_size[size] for size in sizes[np.abs(sizes - wanted[:, None]).argmin(axis=1)]}
    return list((chosen | {scale.n_communities: scale for scale in scan.robust}).values())


def _places(partitions: list[Labels]) -> list[Labels]:
    """Renumber communities from the top down, so that each lies beside the one that it joins."""
    places: list[Labels] = []
    for labels in reversed(partitions):
        labels = np.unique(labels, return_inverse=True)[1]
        beside = np.bincount(labels, places[0] if places else None) / np.bincount(labels)
        places.insert(0, np.argsort(np.argsort(beside, kind="stable"))[labels])
    return places


def _stacked(place: Labels, other: Labels) -> tuple[Labels, NDArray[np.float64]]:
    """For the nodes that share both communities: the first of them, and where their band begins."""
    keys = place * (other.max() + 1) + other
    _, firsts, sizes = np.unique(keys, return_index=True, return_counts=True)
    gap = _GAPS * len(place) / (place.max() + 1)
    return firsts, np.cumsum(sizes) - sizes + gap * (place[firsts] + 0.5)


def _ribbons(x: int, left: Labels, right: Labels) -> tuple[Labels, list[NDArray[np.float64]]]:
    firsts, starts = _stacked(left, right)
    ends = dict(zip(*_stacked(right, left), strict=True))
    sizes = np.unique(left * (right.max() + 1) + right, return_counts=True)[1]
    along = np.linspace(x + _BAR, x + 1 - _BAR, 24)
    ease = (1 - np.cos(np.linspace(0, np.pi, len(along)))) / 2
    outlines = []
    for first, start, size in zip(firsts, starts, sizes, strict=True):
        side = np.column_stack([along, start + (ends[first] - start) * ease])
        outlines.append(np.vstack([side, side[::-1] + (0, size)]))
    return firsts, outlines
