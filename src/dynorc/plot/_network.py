"""The network, coloured by curvature or by community."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize

from dynorc.curvature.result import time_index
from dynorc.errors import DynorcError
from dynorc.graph import Floats
from dynorc.plot import _style as style
from dynorc.plot._edges import EdgeValues, edge_values
from dynorc.plot._layout import layout

_NAMES_UP_TO = 40  # nodes
_MOST_EDGES = 50_000


def network(
    result: Any,
    ax: Axes | None = None,
    *,
    time: float | None = None,
    labels: Mapping[Hashable, Any] | None = None,
    positions: Mapping[Hashable, Sequence[float]] | None = None,
    limits: tuple[float, float] | None = None,
    colorbar: bool = True,
    names: bool | None = None,
    node_size: float | None = None,
    edge_width: float | None = None,
) -> Axes:
    """Draw the network. Of more than 50,000 edges, an evenly spaced sample is drawn.

    Args:
        result: a `Curvature`, a `Scan`, a networkx graph, or a table with the columns source and
            target, and optionally time and kappa. A `Scan` alone shows its best scale.
        ax: the axes to draw on; None makes a new figure.
        time: colour the edges by their curvature at this time; needless if there is only one.
        labels: colour the nodes by community, as in `scan.robust[0].labels`.
        positions: each node's x and y. None computes a layout, the same for the same graph.
        limits: the curvatures at the two ends of the colour scale; None spans the data.
        colorbar: whether to draw the colour scale of the edges.
        names: whether to write the nodes' names. None writes them for up to 40 nodes.
        node_size, edge_width: in square points and in points. None suits the graph's size.
    """
    if hasattr(result, "robust"):
        if labels is None and time is None and result.robust:
            labels = result.robust[0].labels
        result = result.curvature
    values = _plain_graph(result) if isinstance(result, nx.Graph) else edge_values(result)
    kappa = _kappa_at(values, time, labels is None)
    if labels is not None:
        labels = _by_name(labels)
    nodes = list(dict.fromkeys([*values.nodes, *(labels or ())]))  # a table omits isolated nodes
    if positions is None:
        points = layout(len(nodes), values.pairs)
    else:
        points = np.array(_for_each(nodes, positions, "positions"), float)[:, :2]
    colours: Any = "0.25"
    if labels is not None:
        communities = style.community_numbers(_for_each(nodes, labels, "labels"))
        colours = style.community_colours(communities)

    ax = style.axes_or_new(ax)
    drawn = slice(None, None, 1 + max(len(values.pairs) - 1, 0) // _MOST_EDGES)
    segments = points[values.pairs[drawn]]
    width = edge_width or float(np.clip(20 / np.sqrt(len(segments) + 1), 0.3, 1.8))
    lines = LineCollection([], linewidths=width, rasterized=len(segments) >= style.RASTERIZE_FROM)
    if kappa is None:
        lines.set(segments=segments, color="0.7", alpha=0.7, linewidth=edge_width or 0.6 * width)
    else:
        order = np.argsort(-kappa[drawn], kind="stable")  # bottlenecks end up on top
        lines.set(segments=segments[order], array=kappa[drawn][order], cmap="coolwarm")
        lines.set_norm(Normalize(*(limits or _span(kappa[drawn]))))
    ax.add_collection(lines)
    if kappa is not None and colorbar:
        ax.figure.colorbar(lines, ax=ax, shrink=0.7, label=r"Edge curvature $\kappa$")
    if node_size is None:
        node_size = float(np.clip(4000 / len(nodes), 2, 70)) / (3 if labels is None else 1)
    rasterized = len(nodes) >= style.RASTERIZE_FROM
    ax.scatter(
        points[:, 0], points[:, 1], node_size, colours, lw=0, zorder=3, rasterized=rasterized
    )
    if len(nodes) <= _NAMES_UP_TO if names is None else names:
        _write_names(ax, nodes, points)
        ax.margins(0.09)
    ax.set_aspect("equal")
    ax.set_axis_off()
    return ax


def _plain_graph(graph: nx.Graph) -> EdgeValues:
    if not graph:
        raise DynorcError("the graph has no nodes to plot")
    position = {name: index for index, name in enumerate(graph)}
    edges = list(graph.edges(data="kappa", default=np.nan))
    pairs = np.array([(position[tail], position[head]) for tail, head, _ in edges], np.int32)
    kappa = np.array([[value for _, _, value in edges]], float)
    return EdgeValues(
        list(graph), pairs.reshape(-1, 2), np.array([graph.graph.get("time", 0)]), kappa
    )


def _kappa_at(values: EdgeValues, time: float | None, by_default: bool) -> Floats | None:
    if time is None and not (by_default and len(values.times) == 1):
        return None
    kappa = values.kappa[0 if time is None else time_index(values.times, time)]
    return None if np.isnan(kappa).all() else kappa


def _span(kappa: Floats) -> tuple[float, float]:
    """The range of the values, widened where only rounding would set their colours apart."""
    low, high = np.nanmin(kappa), np.nanmax(kappa)
    return (low, high) if high - low > 1e-10 else (low - 0.05, high + 0.05)


def _by_name(labels: Any) -> dict[Hashable, Any]:
    """A list is refused: its positions would be taken for the names of numbered nodes."""
    if not hasattr(labels, "items"):
        raise DynorcError(
            "labels must map each node to its community, as scan.robust[0].labels does, "
            f"not be a {type(labels).__name__}"
        )
    return dict(labels.items())


def _for_each(nodes: list[Hashable], values: Mapping[Hashable, Any], what: str) -> list[Any]:
    try:
        return [values[node] for node in nodes]
    except KeyError as error:
        raise DynorcError(f"the {what} lack the node {error.args[0]!r}") from None


def _write_names(ax: Axes, nodes: list[Hashable], points: Floats) -> None:
    for node, point in zip(nodes, points, strict=True):
        name = " ".join(str(node).split())
        ax.annotate(
            name if len(name) <= 24 else name[:23] + "…",
            point,
            xytext=(0, 5),
            textcoords="offset points",
            ha="center",
            fontsize="x-small",
            parse_math=False,  # a name such as $x_ is text
            usetex=False,
        )
