"""States of an Ising model whose two groups are held at equal size.

A state C has the probability exp(Σ J_ij δ(C_i, C_j)) over the edges, up to a constant. Without the
constraint, nearly every state would put all nodes in one group.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.accelerate import kernel
from dynorc.graph import Floats
from scripts.common.graphs.generators import PlantedGraph


def sample_states(
    graph: PlantedGraph, couplings: Floats, sweeps: int, rng: np.random.Generator
) -> NDArray[np.bool_]:
    """Nodes x states, by exchanges of one node from each group.

    The chain starts at random, and never at the planted blocks. The couplings rise to their values
    over the first half of the sweeps, and every sweep of the last quarter gives a state.
    """
    ends = np.vstack([graph.edges, graph.edges[:, ::-1]]).T
    matrix = sparse.csr_array((np.tile(couplings, 2), tuple(ends)), shape=(graph.n_nodes,) * 2)
    rise = np.minimum(1, np.linspace(0, 2, sweeps))
    order = rng.permutation(graph.n_nodes)
    states = _exchange(matrix.indptr, matrix.indices, matrix.data, order, rise, rng)
    return states[3 * sweeps // 4 :].T


@kernel
def _exchange(first: Any, neighbour: Any, coupling: Any, order: Any, rise: Any, rng: Any) -> Any:
    """The state after each sweep. The first half of `order` is always one of the groups."""
    size, half = len(order), len(order) // 2
    spin = np.ones(size)
    for place in range(half):
        spin[order[place]] = -1
    states = np.empty((len(rise), size), np.bool_)
    for sweep in range(len(rise)):
        for one in range(half):
            other = half + int(rng.random() * (size - half))
            gain = 0.0
            for node in (order[one], order[other]):
                spin[node] = -spin[node]
                for k in range(first[node], first[node + 1]):
                    gain += coupling[k] * spin[node] * spin[neighbour[k]]
            # Glauber's rule, since a chain that took every even exchange could run in a cycle.
            if rng.random() * (1 + np.exp(-rise[sweep] * gain)) < 1:
                order[one], order[other] = order[other], order[one]
            else:
                spin[order[one]], spin[order[other]] = -1, 1
        for node in range(size):
            states[sweep, node] = spin[node] > 0
    return states
