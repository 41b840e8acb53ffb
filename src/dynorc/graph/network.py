"""The checked graph that every computation works on."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from dynorc.errors import DynorcError

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Fact = TypeVar("Fact")

FAR = ("length", "distance")  # the values of weight_as by which more means farther


@dataclass(frozen=True)
class Weighting:
    """Which attributes of the edges give their similarities and lengths, and how."""

    weight: str | None = "weight"
    weight_as: str | None = None  # not chosen; never so in a `Network`
    length: str | None = None

    def __post_init__(self) -> None:
        if self.weight_as not in (None, "similarity", *FAR):
            raise DynorcError(
                f"weight_as must be 'similarity', 'length' or 'distance', not {self.weight_as!r}"
            )


@dataclass(frozen=True, eq=False)
class Direction:
    """The similarities of the two arcs of each linked pair; 0 where there is no such arc."""

    forward: Floats  # from edges[k, 0] to edges[k, 1]
    backward: Floats
    teleport: float  # the chance that a step jumps to any node of its component

    def part(self, rows: NDArray[np.intp], flipped: NDArray[np.bool_] | bool) -> "Direction":
        """For the edges `rows`, of which those in the mask `flipped` have their ends swapped."""
        both = np.array([self.forward[rows], self.backward[rows]])
        forward, backward = np.where(flipped, both[::-1], both)
        return Direction(forward, backward, self.teleport)


@dataclass(frozen=True, eq=False)
class Network:
    """A simple graph. Row k of `edges` holds two positions in `nodes`.

    A directed graph too has one row for each linked pair. Its `similarity` is then the sum of the
    two arcs', its `length` the shorter arc's, and its `weight` the summed similarity or the
    shorter distance.
    """

    nodes: tuple[Hashable, ...]
    edges: Indices
    weight: Floats  # as the user gave it; 1 in an unweighted graph
    similarity: Floats  # drives the diffusion; 0 only beside a separate length
    length: Floats  # the cost of transport
    weighting: Weighting = Weighting(weight_as="similarity")
    direction: Direction | None = None

    @cached_property
    def position(self) -> dict[Hashable, int]:
        """Each node's position in `nodes`."""
        return {name: index for index, name in enumerate(self.nodes)}

    @cached_property
    def components(self) -> Indices:
        """Each node's connected component, numbered in the order of their first nodes."""
        return _components(self.edges, len(self.nodes))

    @cached_property
    def diffusion_components(self) -> Indices:
        """The components that remain without the edges of similarity 0, which no walk crosses."""
        if self.similarity.all():
            return self.components
        return _components(self.edges[self.similarity > 0], len(self.nodes))

    def part(self, nodes: NDArray[np.intp], edges: NDArray[np.intp]) -> "Network":
        """Some nodes, in the order of these positions, with some of the edges between them."""
        position = np.empty(len(self.nodes), np.int32)
        position[nodes] = np.arange(len(nodes))
        return Network(
            tuple(self.nodes[node] for node in nodes.tolist()),
            position[self.edges[edges]],
            self.weight[edges],
            self.similarity[edges],
            self.length[edges],
            self.weighting,
            self.direction and self.direction.part(edges, False),
        )

    def matrix(self, values: Floats) -> sparse.csr_array:
        """The symmetric matrix that holds one value per edge; zeros are left out."""
        kept = values != 0
        tails, heads = self.edges[kept].T
        return sparse.csr_array(
            (np.tile(values[kept], 2), (np.r_[tails, heads], np.r_[heads, tails])),
            shape=(len(self.nodes), len(self.nodes)),
        )

    def arcs(self) -> sparse.csr_array:
        """The matrix whose entry (u, v) is the similarity of the arc from u to v."""
        if self.direction is None:
            return self.matrix(self.similarity)
        values = np.r_[self.direction.forward, self.direction.backward]
        kept = values != 0
        tails, heads = np.r_[self.edges, self.edges[:, ::-1]][kept].T
        return sparse.csr_array((values[kept], (tails, heads)), shape=(len(self.nodes),) * 2)

    def links(self) -> tuple[Indices, Floats, NDArray[np.intp]]:
        """What to write in a file: each edge or arc's ends, its weight, and its row in `edges`."""
        if self.direction is None:
            return self.edges, self.weight, np.arange(len(self.edges))
        both = np.column_stack([self.direction.forward, self.direction.backward])
        present = both > 0
        present[:, 0] |= ~present[:, 1]  # a pair that only has a length
        rows, backward = np.nonzero(present)
        ends = np.column_stack([self.edges[rows, backward], self.edges[rows, 1 - backward]])
        weight = both[present]
        if (meaning := self.weighting.weight_as) in FAR:  # the shorter one stays exact
            longer = weight < both.max(axis=1)[rows]
            distance = -np.log(weight) if meaning == "distance" else 1 / weight
            weight = np.where(longer, distance, self.weight[rows])
        return ends, weight, rows

    def named(self, pairs: Indices) -> list[tuple[Hashable, Hashable]]:
        """Pairs of positions, as pairs of the user's names."""
        return [(self.nodes[tail], self.nodes[head]) for tail, head in pairs.tolist()]

    def locate(self, node: Any) -> int:
        """The position of a node that the user named."""
        if hasattr(node, "numpy") and node.ndim == 0:  # a tensor is hashed by its identity
            node = node.item()
        try:
            return self.position[node]
        except (KeyError, TypeError):
            raise DynorcError(f"the graph has no node {node!r}") from None


def once_per_network(function: Callable[[Network], Fact]) -> Callable[[Network], Fact]:
    """Keep the function's answer for as long as the network lives. Callers must not change it."""
    answers: WeakKeyDictionary[Network, Fact] = WeakKeyDictionary()

    @wraps(function)
    def remembered(network: Network) -> Fact:
        if network not in answers:
            answers[network] = function(network)
        return answers[network]

    return remembered


def _components(edges: Indices, size: int) -> Indices:
    links = sparse.csr_array((np.ones(len(edges)), tuple(edges.T)), shape=(size, size))
    labels = csgraph.connected_components(links, directed=False)[1]
    labels.flags.writeable = False  # every caller shares them
    return labels
