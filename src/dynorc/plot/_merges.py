"""How communities merge from one scale to the next."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from dynorc.drawing.colours import family_colours
from dynorc.drawing.marks import at_most
from dynorc.drawing.nesting import Labels, draw_nesting
from dynorc.errors import DynorcError
from dynorc.plot import _style as style

if TYPE_CHECKING:
    import pandas as pd

    from dynorc.communities.scales import Scale, Scan

_MOST_SCALES = 6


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
    sizes = sorted(by_size)[at_most(_MOST_SCALES - 1, len(by_size))]
    spread = {size: by_size[size] for size in sizes} | {x.n_communities: x for x in scan.robust}
    return list(spread.values())
