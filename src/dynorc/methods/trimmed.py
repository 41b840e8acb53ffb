"""Curvature to a tolerance, from the neighbourhood that the diffusion has reached."""

import numpy as np

from dynorc.diffusion.series import Series
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices, Network
from dynorc.methods.exact import ACCURACY, exact_curvature
from dynorc.methods.local import local_curvature

_LATEST_LOCAL_TIME = 10.0  # later, walking each pair step by step costs more than it saves
_PATIENCE = 4


def trimmed_curvature(
    network: Network,
    pairs: Indices,
    times: Floats,
    tolerance: float,
    jobs: int | None,
    progress: bool,
) -> tuple[Floats, Floats]:
    kappa, error = np.empty((2, len(times), len(pairs)))
    early = times <= _LATEST_LOCAL_TIME
    if early.any():
        # The steps left out of the series move less than one rounding error of any W1.
        precision = max(ROUNDOFF * network.length.min() / network.length.max() / 100, 1e-250)
        series = Series.in_powers(times[early], precision)
        walks = [row[:count] for row, count in zip(series.weights, series.lengths, strict=True)]
        kappa[early], error[early] = local_curvature(
            network, pairs, walks, tolerance, _PATIENCE, jobs, progress
        )
    if not early.all():
        kappa[~early], error[~early] = exact_curvature(
            network, pairs, times[~early], jobs, progress, min(tolerance, ACCURACY)
        )
    return kappa, error
