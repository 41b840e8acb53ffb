"""Whole diffusion measures, each by the quickest way that is accurate enough."""

import numpy as np

from dynorc.diffusion.fast import FastDiffusion
from dynorc.diffusion.lanes import LANES
from dynorc.diffusion.positive import PositiveDiffusion
from dynorc.diffusion.walk import ROUNDOFF, Walk
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag

_ACCURACY = 1e-8  # in total mass


class PointDiffusion:
    """Diffuses point masses to ascending raw times."""

    def __init__(self, walk: Walk, times: Floats, stop: Flag) -> None:
        self._walk, self._times = walk, times
        self._fast = FastDiffusion(walk, times, stop)
        self._positive = PositiveDiffusion(walk, times, ROUNDOFF, stop)

    def __call__(self, nodes: Indices) -> Floats:
        """The measures started at `nodes`, as times x nodes x all nodes."""
        measures = np.empty((len(self._times), len(nodes), self._walk.size))
        for first in range(0, len(nodes), LANES):
            measures[:, first : first + LANES] = self._batch(nodes[first : first + LANES])
        return measures

    def _batch(self, nodes: Indices) -> Floats:
        # Only the part that decays is diffused, so the error stops growing with time.
        limit = self._walk.limits(nodes)
        start = -limit
        start[np.arange(len(nodes)), nodes] += 1
        excess, bounds = self._fast(start)
        measures = np.maximum(excess[:, : len(nodes)] + limit, 0)
        unresolved = ~(bounds.max(axis=1) * np.sqrt(self._walk.degree.sum()) <= _ACCURACY)
        if unresolved.any():
            rows = np.flatnonzero(self._positive.relative_error <= _ACCURACY)
            measures[rows] = self._positive(nodes)[rows]
            unresolved[rows] = False
        if unresolved.any():
            raise DynorcError(
                f"the diffusion at raw time {self._times[unresolved][0]:g} is not resolved in "
                "double precision: ask for earlier times, or narrow the range of the weights"
            )
        return measures
