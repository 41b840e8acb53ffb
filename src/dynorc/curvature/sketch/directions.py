"""The sketch's second stage, for a walk that follows arcs.

Transport ignores direction, so the electrical flow of the undirected graph can carry p_i to p_j.
Let h be the undirected sketch's potential at time 0, and g = exp(-tL) h with the directed walk's
L. Then g_i - g_j = (p_i - p_j) h, whose scale is the cost of that flow.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.curvature.sketch.filters import Filters
from dynorc.curvature.sketch.kernels import Recurrence
from dynorc.diffusion.directed import DirectedWalk, power_series, settled_time
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Network

_DROPPED_MASS = 1e-5


class DirectedSteps:
    """The directed walk on nodes in the given order, and then one row for each component's mean.

    Each step subtracts that mean. Differences then keep their digits as they fade, and a node
    with no way out, which would take the mean, gets 0.
    """

    def __init__(self, network: Network, order: NDArray[np.intp], real: Any) -> None:
        walk = DirectedWalk.of(network)
        shares, component = walk.shares[order][:, order], walk.component[order]
        member = sparse.eye_array(component.max() + 1, format="csr")[component]
        self.means = sparse.diags_array(1 / np.bincount(component)) @ member.T
        step = sparse.hstack([shares, -(shares @ member)], format="csr")
        self.powers = Recurrence.of(sparse.vstack([step, self.means @ step], format="csr"), real)
        self._teleport = walk.teleport

    def filters(self, asked: Floats) -> Filters:
        """Teleporting only scales the difference of two measures, so the steps leave it out."""
        reached = np.minimum(asked, settled_time(self._teleport, ROUNDOFF))
        times, row = np.unique(reached, return_inverse=True)
        series = power_series((1 - self._teleport) * times, _DROPPED_MASS)
        weights = np.pad(series.weights, ((0, 0), (0, 3))).astype(self.powers.share.dtype)
        log_decay = -self._teleport * np.minimum(asked, 1e30)
        return Filters(weights, series.lengths // 3 * 3 + 3, 0, row, log_decay)
