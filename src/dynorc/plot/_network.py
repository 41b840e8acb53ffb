"""The network, coloured by curvature or by community."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize

from dynorc.curvature.result import time_index
from dynorc.drawing.colours import family_colours
from dynorc.drawing.given import by_name, for_each, given_points
from dynorc.drawing.layout import layout
from dynorc.drawing.marks import at_most, community_colours, draw_edges, draw_nodes, usual_width
from dynorc.drawing.names import NAMES_UP_TO, write_names
from dynorc.errors import DynorcError
from dynorc.graph import Floats
from dynorc.plot import _style as style
from dynorc.plot._edges import EdgeValues, edge_values

if TYPE_CHECKING:
    import networkx as nx

_MOST_EDGES = 50_000
_OPEN_BELOW = style.CURVATURE_COLOURS.copy()
_OPEN_BELOW.colorbar_extend = "min"  # type: ignore[assignment]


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
    """Draw the network. Of more than 50,000 edges or nodes, an evenly spaced sample is drawn.

    Args:
        result: A `Curvature`, a `Scan`, a networkx graph, or a table with the columns source and
            target, and optionally time and kappa. A `Scan` alone shows its best scale.
        ax: The axes to draw on; None makes a new figure.
        time: Colour the edges by their curvature at this time; needless if there is only one.
        labels: Colour the nodes by community, as in `scan.robust[0].labels`.
        positions: Each node's x and y. None computes a layout, the same for the same graph.
        limits: The curvatures at the two ends of the colour scale; None centres it on 0, and
            takes it as far as the data go, within -1 and 1.
        colorbar: Whether to draw the colour scale of the edges.
        names: Whether to write the nodes' names. None writes them for up to 40 nodes. A
            name for which no installed font has the characters is left out, with a warning.
        node_size: In square points. None suits the graph's size.
        edge_width: In points. None suits the graph's size.

    Returns:
        The axes. Their first collection holds the edges, and their second the nodes.

    Examples:
        >>> import networkx as nx
        >>> from matplotlib.figure import Figure
        >>> import dynorc
        >>> result = dynorc.edge_curvature(nx.barbell_graph(5, 0), times=[1])
        >>> edges = dynorc.plot.network(result, Figure().subplots()).collections[0]
        >>> len(edges.get_segments()), float(edges.norm(0))  # 0 is the middle of the colours
        (21, 0.5)
    """
    colours: Any = None
    if hasattr(result, "robust"):
        if labels is None and time is None and result.robust:
            best, levels = result.robust[0], sorted(result.robust, key=lambda x: x.n_communities)
            families = family_colours([scale.membership for scale in levels])
            labels, colours = best.labels, families[levels.index(best)][best.membership]
        result = result.curvature
    values = _plain_graph(result) if hasattr(type(result), "adj") else edge_values(result)
    kappa = _kappa_at(values, time, labels is None)
    if labels is not None:
        labels = by_name(labels)
    nodes = list(dict.fromkeys([*values.nodes, *(labels or ())]))  # a table omits isolated nodes
    points = (
        layout(len(nodes), values.pairs) if positions is None else given_points(nodes, positions)
    )
    if labels is not None and colours is None:
        communities = style.community_numbers(for_each(nodes, labels, "labels"))
        colours = community_colours(communities)

    ax = style.axes_or_new(ax)
    drawn = at_most(_MOST_EDGES, len(values.pairs))
    segments = points[values.pairs[drawn]]
    if kappa is None:
        draw_edges(ax, segments, edge_width)
    else:
        lines = _draw_curvature(ax, segments, kappa[drawn], edge_width, limits)
        if colorbar:
            ax.figure.colorbar(lines, ax=ax, shrink=0.7, label=style.CURVATURE_LABEL)
    draw_nodes(ax, points, colours, node_size)
    if len(nodes) <= NAMES_UP_TO if names is None else names:
        write_names(ax, nodes, points)
    return ax


def _draw_curvature(
    ax: Axes,
    segments: Floats,
    kappa: Floats,
    width: float | None,
    limits: tuple[float, float] | None,
) -> LineCollection:
    order = np.argsort(-kappa, kind="stable")
    lines = draw_edges(ax, segments[order], width or usual_width(segments))
    lines.set(array=kappa[order], alpha=None, edgecolor=None)
    # No curvature is above 1, and a few far below -1 must not fade all the others.
    reach = float(np.clip(np.nanmax(np.abs(kappa)), 1e-6, 1))
    low, high = limits or (-reach, reach)
    colours = _OPEN_BELOW if low is not None and np.nanmin(kappa) < low else style.CURVATURE_COLOURS
    lines.set(norm=Normalize(low, high), cmap=colours)
    return lines


def _plain_graph(graph: "nx.Graph") -> EdgeValues:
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
