"""Curvature to a tolerance, from the neighbourhood that the diffusion has reached."""

from dataclasses import dataclass, replace

import numpy as np

from dynorc.arguments import positive_number
from dynorc.curvature.methods.contract import Method, Request, Values
from dynorc.curvature.methods.exact import ACCURACY, Exact
from dynorc.curvature.methods.local import local_curvature
from dynorc.diffusion.series import Series
from dynorc.diffusion.walk import ROUNDOFF

_LATEST_LOCAL_TIME = 10.0  # later, walking each pair step by step costs more than it saves
_PUSH_ATTEMPTS = 4


@dataclass
class Trimmed(Method):
    """Flow on a ball around each pair, grown until the bounds meet the tolerance."""

    name = "trimmed"
    tolerance: float = 1e-3

    def __post_init__(self) -> None:
        self.tolerance = positive_number("tolerance", self.tolerance)

    @property
    def accuracy(self) -> float:
        return self.tolerance

    def values(self, request: Request) -> Values:
        network, pairs, times = request.network, request.pairs, request.times
        kappa, error = np.empty((2, len(times), len(pairs)))
        early = times <= _LATEST_LOCAL_TIME
        if early.any():
            # The steps left out of the series move less than one rounding error of any W1.
            precision = max(ROUNDOFF * network.length.min() / network.length.max() / 100, 1e-250)
            series = Series.in_powers(times[early], precision)
            walks = [row[:count] for row, count in zip(series.weights, series.lengths, strict=True)]
            kappa[early], error[early] = local_curvature(
                request, walks, self.tolerance, _PUSH_ATTEMPTS
            )
        if not early.all():
            late = replace(request, times=times[~early])
            kappa[~early], error[~early], _ = Exact(min(self.tolerance, ACCURACY)).values(late)
        return Values(kappa, error)

    def memory(self, request: Request) -> float:
        if request.times[-1] > _LATEST_LOCAL_TIME:
            return Exact().memory(request)
        return 40 * len(request.network.nodes) * min(request.threads, len(request.pairs))

    def seconds(self, request: Request) -> float:
        return Exact().seconds(request)
