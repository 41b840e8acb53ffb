"""How communities merge from one scale to the next."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray

from dynorc.errors import DynorcError
from dynorc.plot import _style as style

if TYPE_CHECKING:
    import pandas as pd

    from dynorc.communities.scales import Scale, Scan

Labels = NDArray[np.intp]

_MOST_SCALES = 6
_MOST_NODES = 3000  # no picture resolves more
_BAR = 0.08  # half the width of a bar; scales stand 1 apart
_GAPS = 0.15  # all gaps of a column together, as a share of the nodes


def merges(result: "Scan | Sequence[Scale] | pd.DataFrame", ax: Axes | None = None) -> Axes:
    """Draw each scale as a column of communities, finest first, joined by the nodes they share.

    Args:
        result: A `Scan`, of which up to six robust scales are drawn, or with fewer than two of
            those, a spread of all its scales; a list of scales; or a table with the columns
            node, time and community.
        ax: The axes to draw on; None makes a new figure.

    Returns:
        The axes. Of more than 3,000 nodes, an evenly spaced sample sets the widths.

    Examples:
        >>> import dynorc, pandas as pd
        >>> from matplotlib.figure import Figure
        >>> table = pd.DataFrame({
        ...     "node": [*"abcd", *"abcd"],
        ...     "time": [1, 1, 1, 1, 5, 5, 5, 5],
        ...     "community": [0, 1, 2, 2, 0, 0, 1, 1],
        ... })
        >>> ax = dynorc.plot.merges(table, Figure().subplots())
        >>> [tick.get_text().split() for tick in ax.get_xticklabels()]
        [['3', '1'], ['2', '5']]
    """
    columns = sorted(_partitions(result), key=lambda column: -len(np.unique(column[1])))
    ticks = [f"{len(np.unique(labels)):,}\n{time:.3g}" for time, labels in columns]
    sample = style.at_most(_MOST_NODES, len(columns[0][1]))
    columns = [(time, labels[sample]) for time, labels in columns]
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
    ax.set_xticks(range(len(columns)), ticks)
    ax.set(xlabel=r"Number of communities, above the time $\tau$", ylabel="Nodes")
    ax.spines[:].set_visible(False)
    return ax


def _partitions(result: Any) -> list[tuple[float, Labels]]:
    if hasattr(result, "robust"):
        result = result.robust[:_MOST_SCALES] if len(result.robust) > 1 else _spread(result)
    if isinstance(result, Sequence) and result and hasattr(result[0], "membership"):
        return [(scale.time, _in_order(scale, result[0].nodes)) for scale in result]
    import pandas as pd

    frame = style.checked_frame(result, "node", "time", "community", instead="a Scan, its scales")
    frame = frame.assign(node=pd.factorize(frame["node"])[0]).sort_values("node")
    groups = list(frame.groupby("time"))
    if any(list(rows["node"]) != list(range(frame["node"].nunique())) for _, rows in groups):
        raise DynorcError("the DataFrame must give each node one community at each time")
    return [(time, style.community_numbers(list(rows["community"]))) for time, rows in groups]


def _in_order(scale: "Scale", nodes: tuple[Hashable, ...]) -> Labels:
    """Scales of two scans may list the same nodes in different orders."""
    if scale.nodes == nodes:
        return scale.membership.astype(np.intp)
    return np.array([scale.labels[node] for node in nodes])


def _spread(scan: "Scan") -> list["Scale"]:
    """The best scales of a few different sizes, and the robust one if there is one."""
    by_size = {x.n_communities: x for x in sorted(scan.scales, key=lambda x: x.evidence)}
    if len(by_size) > 2:
        by_size.pop(1, None)  # one community of everything shows nothing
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
