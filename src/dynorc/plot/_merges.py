"""How communities merge from one scale to the next."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray

from dynorc.errors import DynorcError
from dynorc.graph import Floats
from dynorc.plot import _style as style
from dynorc.plot._families import family_colours

if TYPE_CHECKING:
    import pandas as pd

    from dynorc.communities.scales import Scale, Scan

Labels = NDArray[np.integer]

_MOST_SCALES = 6
_MOST_NODES = 3000  # no picture resolves more
_GAPS = 0.15  # all gaps of a column together, as a share of the nodes


def merges(result: "Scan | Sequence[Scale] | pd.DataFrame", ax: Axes | None = None) -> Axes:
    """Draw each scale as a column of communities, finest first, joined by the nodes they share.

    A community keeps its colour from scale to scale, and its children take related ones.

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
    columns = sorted(_partitions(result), key=lambda column: len(np.unique(column[1])))
    names, partitions = zip(*(np.unique(x, return_inverse=True) for _, x in columns), strict=True)
    ax = style.axes_or_new(ax)
    draw_nesting(ax, partitions, family_colours(partitions))
    ticks = [f"{len(x):,}\n{time:.3g}" for x, (time, _) in zip(names, columns, strict=True)]
    ax.set_xticks(range(len(columns)), ticks[::-1])
    ax.set(xlabel=r"Number of communities, above the time $\tau$", ylabel="Nodes")
    return ax


def draw_nesting(
    ax: Axes, partitions: Sequence[Labels], colours: Sequence[Floats], bar: float = 0.08
) -> list[Floats]:
    """Draw partitions that are given coarsest first, with the finest at x = 0.

    The bars reach `bar` to either side of a whole x. Returns the y of each one's middle.
    """
    sample = style.at_most(_MOST_NODES, len(partitions[0]))
    partitions = [labels[sample] for labels in partitions]
    places = stacking_order(partitions)
    middles = []
    for level, (labels, place) in enumerate(zip(partitions, places, strict=True)):
        x = len(places) - 1 - level
        if level:
            _draw_bands(ax, x + bar, x + 1 - bar, place, places[level - 1], colours[level][labels])
        middles.append(np.zeros(len(colours[level])))
        firsts, heights = _draw_bands(ax, x - bar, x + bar, place, place, colours[level][labels])
        middles[-1][labels[firsts]] = heights
    ax.set(xlim=(-0.3, len(places) - 0.7), ylim=((1 + _GAPS) * len(places[0]), 0), yticks=[])
    ax.spines[:].set_visible(False)
    return middles


def _partitions(result: Any) -> list[tuple[float, Labels]]:
    if hasattr(result, "robust"):
        result = result.robust[:_MOST_SCALES] if len(result.robust) > 1 else _spread(result)
        if not result:
            raise DynorcError("the scan holds no scale to draw")
    if isinstance(result, Sequence) and result and hasattr(result[0], "membership"):
        # Scales of two scans may list the same nodes in different orders.
        return [(x.time, np.array([x.labels[node] for node in result[0].nodes])) for x in result]
    import pandas as pd

    frame = style.checked_frame(result, "node", "time", "community", instead="a Scan, its scales")
    frame = frame.assign(node=pd.factorize(frame["node"])[0]).sort_values("node")
    groups = list(frame.groupby("time"))
    if any(list(rows["node"]) != list(range(frame["node"].nunique())) for _, rows in groups):
        raise DynorcError("the DataFrame must give each node one community at each time")
    return [(time, style.community_numbers(list(rows["community"]))) for time, rows in groups]


def _spread(scan: "Scan") -> list["Scale"]:
    """The best scales of a few different sizes, and the robust one if there is one."""
    by_size = {x.n_communities: x for x in sorted(scan.scales, key=lambda x: x.evidence)}
    sizes = sorted(by_size)[style.at_most(_MOST_SCALES - 1, len(by_size))]
    spread = {size: by_size[size] for size in sizes} | {x.n_communities: x for x in scan.robust}
    return list(spread.values())


def stacking_order(partitions: Sequence[Labels]) -> list[Labels]:
    """Renumber partitions, coarsest first, so that a community lies beside the one it joins."""
    places: list[Labels] = []
    for labels in partitions:
        labels = np.unique(labels, return_inverse=True)[1]
        beside = np.bincount(labels, places[-1] if places else None) / np.bincount(labels)
        places.append(np.argsort(np.argsort(beside, kind="stable"))[labels])
    return places


def _stacked(place: Labels, other: Labels) -> tuple[Labels, Labels, Floats]:
    """For the nodes that share both communities: the first, their number, and their band's top."""
    keys = place * (other.max() + 1) + other
    _, firsts, sizes = np.unique(keys, return_index=True, return_counts=True)
    gap = _GAPS * len(place) / (place.max() + 1)
    return firsts, sizes, np.cumsum(sizes) - sizes + gap * (place[firsts] + 0.5)


def _draw_bands(
    ax: Axes, x0: float, x1: float, left: Labels, right: Labels, colours: Floats
) -> tuple[Labels, Floats]:
    """Ribbons between two columns, or the bars of one. Returns a node and the middle of each."""
    firsts, sizes, starts = _stacked(left, right)
    others, _, ends = _stacked(right, left)
    shifts = ends[np.argsort(others)][np.argsort(np.argsort(firsts))] - starts
    along, ease = np.linspace(x0, x1, 24), (1 - np.cos(np.linspace(0, np.pi, 24))) / 2
    tops = np.stack(np.broadcast_arrays(along, starts[:, None] + np.outer(shifts, ease)), axis=-1)
    outlines = [np.vstack([x, x[::-1] + (0, size)]) for x, size in zip(tops, sizes, strict=True)]
    bands = PolyCollection(outlines, fc=colours[firsts], lw=0, alpha=1 if left is right else 0.35)
    ax.add_collection(bands).set_rasterized(len(outlines) >= style.RASTERIZE_FROM)
    return firsts, starts + sizes / 2
