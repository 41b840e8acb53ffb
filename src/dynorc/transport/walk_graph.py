"""A graph with its random walk, laid out for the kernels that work near one pair at a time."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Network
from dynorc.transport.flow_graph import Unsigned


class WalkGraph(NamedTuple):
    """The graph in CSR form: each arc's length, the least being 1, and transition probability."""

    first: Unsigned
    neighbour: Unsigned
    length: Floats
    probability: Floats  # all 0 at a node that keeps its mass
    unit: bool  # every length is 1

    @classmethod
    def of(cls, network: Network) -> "WalkGraph":
        arcs = edge_of_arcs(network)
        similarity = network.similarity / network.similarity.max()
        return cls.on(arcs, network.length[arcs.data], similarity[arcs.data])

    @classmethod
    def on(cls, arcs: sparse.csr_array, length: Floats, similarity: Floats) -> "WalkGraph":
        """From a value for each stored entry of `arcs`."""
        tails = np.repeat(np.arange(arcs.shape[0]), np.diff(arcs.indptr))
        degree = np.bincount(tails, similarity)[tails]
        return cls(
            arcs.indptr.astype(np.uint32),
            arcs.indices.astype(np.uint32),
            length / length.min(),
            np.divide(similarity, degree, out=np.zeros_like(degree), where=degree > 0),
            bool(length.min() == length.max()),
        )

    @property
    def size(self) -> int:
        return len(self.first) - 1

    def matrix(self, values: Floats) -> sparse.csr_array:
        """The matrix that holds one value per arc."""
        return sparse.csr_array((values, self.neighbour, self.first), (self.size, self.size))

    def step_lengths(self) -> Floats:
        """The expected length of one step from each node."""
        return self.matrix(self.probability * self.length).sum(axis=1)

    def roundoff(self) -> float:
        """Bounds the relative rounding error of one step, that of the probabilities included."""
        return (2 * int(np.diff(self.first).max()) + 16) * ROUNDOFF


def edge_of_arcs(network: Network) -> sparse.csr_array:
    """The symmetric matrix whose stored entries are the rows of `network.edges`."""
    arcs = network.matrix(np.arange(1.0, len(network.edges) + 1))
    arcs.data = arcs.data.astype(np.intp) - 1
    return arcs
