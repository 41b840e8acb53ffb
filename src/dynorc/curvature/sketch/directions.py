"""The sketch's second step, for a walk that follows arcs.

Transport ignores direction, so the electrical flow of the undirected graph can carry p_i to p_j.
Let h be the undirected sketch's potential at time 0, and g = exp(-tL) h with the directed walk's
L. Then g_i - g_j = (p_i - p_j) h, whose scale is the cost of that flow.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.curvature.sketch.filters import Filters
from dynorc.curvature.sketch.kernels import adjacency, sum_powers
from dynorc.curvature.sketch.lanes import empty_rows
from dynorc.diffusion.directed import DirectedWalk, power_series, settled_time
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Network
from dynorc.parallel import Flag

_DROPPED_MASS = 1e-5


class DirectedSteps:
    """The directed walk, with its nodes in the given order, laid out for the kernel."""

    def __init__(self, network: Network, order: NDArray[np.intp], real: Any) -> None:
        walk = DirectedWalk.of(network)
        shares = walk.shares[order][:, order]
        self._arcs = *adjacency(shares), shares.data.astype(real)
        self._component = walk.component[order]
        self._part = (1 / np.bincount(walk.component)).astype(real)
        self._teleport, self._real = walk.teleport, real

    def filters(self, asked: Floats) -> Filters:
        """Teleporting only scales the difference of two measures, so the walk leaves it out."""
        reached = np.minimum(asked, settled_time(self._teleport, ROUNDOFF))
        times, row = np.unique(reached, return_inverse=True)
        series = power_series((1 - self._teleport) * times, _DROPPED_MASS)
        log_decay = -self._teleport * np.minimum(asked, 1e30)
        return Filters(series.weights.astype(self._real), series.lengths, 0, row, log_decay)

    def diffuse(
        self, weights: Any, lengths: Any, now: Any, after: Any, stop: Flag, sums: Any
    ) -> None:
        """Fill `sums` with these series of the potential `now`. `after` is room to work in."""
        means = empty_rows(self._part.shape, self._real)
        pieces = self._component, self._part, means
        sums.fill(0)
        sum_powers(*self._arcs, *pieces, weights, lengths, now, after, stop, sums)
