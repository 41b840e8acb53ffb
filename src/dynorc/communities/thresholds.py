"""Ways to set kappa0 from the curvatures at one time."""

import numpy as np

from dynorc.graph import Floats


def two_class_split(kappa: Floats) -> float:
    """The threshold that leaves the least variance within the two classes (Otsu, 1979)."""
    values = np.sort(kappa)
    centred = values - values.mean()
    if values[-1] - values[0] < 1e-9:
        return float(values[0] - 1e-6)  # all edges are alike, so none is a bottleneck
    below = np.arange(1, len(values))
    between = np.cumsum(centred)[:-1] ** 2 / (below * below[::-1])
    last = np.argmax(between >= between.max() * (1 - 1e-6))  # a tie goes to the lower split
    return float(values[last : last + 2].mean())
