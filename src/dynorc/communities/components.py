"""Take the components of a network apart, so that none has a say in another's communities."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dynorc.communities.compare import numbered
from dynorc.communities.settings import FEW_EDGES, LEAST_EDGES_PER_NODE
from dynorc.curvature.methods.contract import Request, Values
from dynorc.curvature.methods.sketch import Sketch
from dynorc.graph import Network
from dynorc.graph.network import once_per_network
from dynorc.graph.order import sort_network

Positions = NDArray[np.intp]


class Part(NamedTuple):
    """A component in the standard order that it would have alone, and its place in the whole."""

    network: Network
    nodes: Positions
    edges: Positions


def divisible(network: Network) -> list[Part]:
    """The components of a sorted network that might hold communities, largest first."""
    if network.components.any():
        return _several(network)
    size, count = len(network.nodes), len(network.edges)
    return [Part(network, np.arange(size), np.arange(count))] if _may_split(size, count) else []


@once_per_network
def _several(network: Network) -> list[Part]:
    of_node = numbered(network.components)
    of_edge = of_node[network.edges[:, 0]]
    sizes, counts = np.bincount(of_node), np.bincount(of_edge, minlength=of_node.max() + 1)
    by_node = np.split(np.argsort(of_node, kind="stable"), np.cumsum(sizes))
    by_edge = np.split(np.argsort(of_edge, kind="stable"), np.cumsum(counts))
    parts = []
    for at in np.flatnonzero(_may_split(sizes, counts)):
        alone = sort_network(network.part(by_node[at], by_edge[at]))
        nodes, edges = np.argsort(alone.node_rank), np.argsort(alone.edge_rank)
        parts.append(Part(alone.network, by_node[at][nodes], by_edge[at][edges]))
    return parts


def _may_split(nodes: Positions | int, edges: Positions | int) -> NDArray[np.bool_] | bool:
    """Two triangles are the least that can be told apart."""
    return (nodes >= 6) & ((edges >= FEW_EDGES) | (edges >= LEAST_EDGES_PER_NODE * nodes - 1e-9))


@dataclass(frozen=True)
class SketchByComponent(Sketch):
    """For all edges of a sorted network. A component gets the draws that it would get alone."""

    def values(self, request: Request) -> Values:
        if not request.network.components.any():
            return super().values(request)
        shape = len(request.times), len(request.pairs)
        kappa, separation = np.empty(shape), np.empty(shape[1])
        for network, edges in _with_the_rest(request.network):
            values = super().values(replace(request, network=network, pairs=network.edges))
            kappa[:, edges], separation[edges] = values.kappa, values.separation
        return Values(kappa, np.broadcast_to(np.inf, shape), values.typical_error, separation)


def _with_the_rest(network: Network) -> Iterator[tuple[Network, Positions]]:
    left = np.ones(len(network.edges), bool)
    for part in divisible(network):
        left[part.edges] = False
        yield part.network, part.edges
    if len(rest := np.flatnonzero(left)):
        yield network.part(np.unique(network.edges[rest]).astype(np.intp), rest), rest
