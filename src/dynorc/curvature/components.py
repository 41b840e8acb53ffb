"""Split a request by connected component: no mass ever leaves one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.curvature.methods.contract import Request
from dynorc.curvature.sketch.distances import edge_distances
from dynorc.diffusion.walk import Walk
from dynorc.errors import DynorcError
from dynorc.graph import Indices, Network
from dynorc.transport.flow_graph import FlowGraph, core_first

_SEARCHES_PER_PAIR = 4  # of shortest paths: a pair costs at least ten


@dataclass(frozen=True, eq=False)
class Component:
    """A connected piece, renumbered for the solver, and the pairs asked of it."""

    nodes: Indices  # positions in the network
    walk: Walk
    lengths: sparse.csr_array  # in units of `scale`
    scale: float
    core: int
    pairs: Indices  # positions in `nodes`
    columns: NDArray[np.intp]  # where those pairs stand in the request

    @cached_property
    def folded(self) -> FlowGraph:
        return FlowGraph.of(self.lengths, self.core)

    @cached_property
    def unfolded(self) -> FlowGraph:
        return FlowGraph.of(self.lengths, len(self.nodes))


def component_labels(network: Network, pairs: Indices) -> Indices:
    """Each node's component. Refuses a pair that no path joins."""
    label = network.components
    if (apart := label[pairs[:, 0]] != label[pairs[:, 1]]).any():
        source, target = network.named(pairs[apart][:1])[0]
        raise DynorcError(
            f"{source!r} and {target!r} are in different components: no path carries transport"
        )
    return label


def sizes_by_component(request: Request) -> NDArray[np.intp]:
    """Three rows: how many nodes, edges and pairs asked for each component holds."""
    label = request.network.components
    homes = label, label[request.network.edges[:, 0]], label[request.pairs[:, 0]]
    return np.array([np.bincount(home, minlength=label.max() + 1) for home in homes])


def split(network: Network, pairs: Indices) -> Iterator[Component]:
    """The components that hold at least one of the pairs."""
    label = component_labels(network, pairs)
    by_label = np.argsort(label, kind="stable").astype(np.int32)
    bounds = np.r_[0, np.cumsum(np.bincount(label))]
    length = network.length
    if len(label) <= _SEARCHES_PER_PAIR * len(pairs):  # an edge that a path beats carries no flow
        length = np.where(edge_distances(network) < length, 0.0, length)
    all_lengths = network.matrix(length)[by_label][:, by_label]
    all_similarities = network.matrix(network.similarity)[by_label][:, by_label]
    pair_order = np.argsort(label[pairs[:, 0]], kind="stable")
    wanted, starts = np.unique(label[pairs[pair_order, 0]], return_index=True)
    position = np.empty(len(label), np.int32)
    for piece, columns in zip(wanted, np.split(pair_order, starts[1:]), strict=True):
        span = slice(bounds[piece], bounds[piece + 1])
        lengths = all_lengths[span, span]
        order, core = core_first(lengths)
        nodes = by_label[span][order]
        position[nodes] = np.arange(len(nodes))
        lengths = lengths[order][:, order]
        scale = float(lengths.data.min())
        lengths.data /= scale
        walk = Walk.on(all_similarities[span, span][order][:, order])
        yield Component(nodes, walk, lengths, scale, core, position[pairs[columns]], columns)
