"""The checked graph that every computation works on."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.errors import DynorcError

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]


@dataclass(frozen=True)
class Weighting:
    """Which attributes of the edges give their similarities and lengths, and how."""

    weight: str | None = "weight"
    weight_as: str = "similarity"
    length: str | None = None

    def __post_init__(self) -> None:
        if self.weight_as not in ("similarity", "distance"):
            raise DynorcError(
                f"weight_as must be 'similarity' or 'distance', not {self.weight_as!r}"
            )


@dataclass(frozen=True, eq=False)
class Network:
    """A simple undirected graph. Row k of `edges` holds two positions in `nodes`."""

    nodes: tuple[Hashable, ...]
    edges: Indices
    weight: Floats  # as the user gave it; 1 in an unweighted graph
    similarity: Floats  # drives the diffusion; 0 only beside a separate length
    length: Floats  # the cost of transport
    weighting: Weighting = Weighting()

    @cached_property
    def position(self) -> dict[Hashable, int]:
        """Each node's position in `nodes`."""
        return {name: index for index, name in enumerate(self.nodes)}

    def matrix(self, values: Floats) -> sparse.csr_array:
        """The symmetric matrix that holds one value per edge; zeros are left out."""
        kept = values != 0
        tails, heads = self.edges[kept].T
        return sparse.csr_array(
            (np.tile(values[kept], 2), (np.r_[tails, heads], np.r_[heads, tails])),
            shape=(len(self.nodes), len(self.nodes)),
        )

    def named(self, pairs: Indices) -> list[tuple[Hashable, Hashable]]:
        """Pairs of positions, as pairs of the user's names."""
        return [(self.nodes[tail], self.nodes[head]) for tail, head in pairs.tolist()]

    def locate(self, node: Hashable) -> int:
        """The position of a node that the user named."""
        try:
            return self.position[node]
        except (KeyError, TypeError):
            raise DynorcError(f"the graph has no node {node!r}") from None
