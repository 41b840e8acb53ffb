"""Other ways to get W1 between two measures on an unweighted graph."""

import numpy as np
import ot
import pylmcf
from scipy import sparse

from dynorc.graph import Floats

_TRIM = 1e-6  # of the largest mass, as in the authors' code
_UNITS = 2**40  # LEMON works in whole numbers


def dense_pot(start: Floats, end: Floats, distance: Floats) -> float:
    """The paper's way: one transport problem between the two trimmed measures."""
    rows, columns = start > _TRIM * start.max(), end > _TRIM * end.max()
    start, end = start[rows], end[columns]
    costs = distance[np.ix_(rows, columns)]
    return float(ot.emd2(start / start.sum(), end / end.sum(), costs, numItermax=10**8))


def pot_on_difference(start: Floats, end: Floats, distance: Floats) -> float:
    """The same, after the mass that both measures share has been taken out."""
    surplus, want = np.maximum(start - end, 0), np.maximum(end - start, 0)
    if not surplus.any() or not want.any():
        return 0.0
    return float(surplus.sum()) * dense_pot(surplus, want, distance)


class WarmLemon:
    """LEMON's network simplex along the graph's edges, restarting from its last basis."""

    def __init__(self, adjacency: sparse.csr_array) -> None:
        tails, heads = (ends.astype(np.int32) for ends in adjacency.sorted_indices().nonzero())
        self._solver = pylmcf.Graph(adjacency.shape[0], tails, heads)
        self._solver.set_edge_costs(np.ones(len(tails), np.int64))
        self._solver.set_edge_capacities(np.full(len(tails), 2 * _UNITS, np.int64))

    def __call__(self, start: Floats, end: Floats) -> float:
        supply = np.rint((start - end) * _UNITS).astype(np.int64)
        supply[np.argmax(start)] -= supply.sum()
        self._solver.set_node_supply(supply)
        self._solver.solve()
        return self._solver.total_cost() / _UNITS
