"""Join the communities of a cloud of points where no drop in density parts them.

Any graph of nearest neighbours has communities, because a patch of a cloud has more links inside
than across its rim. Only the points can tell whether a rim is also a gap. Communities are joined by
the persistence of their peaks (Chazal, Guibas, Oudot & Skraba, J. ACM 60, 41, 2013).
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.neighbors import NearestNeighbors

from dynorc.graph import Floats, Indices

_COUNTED = 20  # points around each


def log_density(points: Any, copies: NDArray[np.intp]) -> Floats:
    """At each distinct point, from the smallest ball that holds enough points, copies included."""
    count = min(_COUNTED, len(copies) - 1)
    radii, nearest = NearestNeighbors(n_neighbors=count).fit(points).kneighbors()
    radii = np.maximum(radii, 1e-12 * radii.max())  # distinct points can be 0 apart by rounding
    # The dimension that the points fill, by maximum likelihood (Levina & Bickel, NIPS 2004).
    dimension = (count - 1) / max(np.log(radii[:, -1:] / radii).sum(axis=1).mean(), 1e-9)
    short = copies[:, None] + copies[nearest].cumsum(axis=1) <= count
    radius = radii[np.arange(len(radii)), short.sum(axis=1)]
    inside = copies[nearest] * (radii <= 1.000001 * radius[:, None])  # rounded data have ties
    return np.log(copies + inside.sum(axis=1)) - dimension * np.log(radius)


def join_undivided(density: Floats, edges: Indices, membership: Indices) -> NDArray[np.intp]:
    """Each point's cluster, once every border is clearly sparser than the peaks on its sides."""
    drop = np.sqrt(2 * np.log(len(density)) / _COUNTED)  # the largest that chance is likely to give
    cluster = np.arange(membership.max() + 1)
    peak = np.full(len(cluster), -np.inf)
    np.maximum.at(peak, membership, density)
    borders = edges[membership[edges[:, 0]] != membership[edges[:, 1]]]
    for border in borders[np.argsort(-density[borders].min(axis=1), kind="stable")]:
        lower, higher = sorted(cluster[membership[border]], key=peak.__getitem__)
        if lower != higher and peak[lower] - density[border].min() < drop:
            cluster[cluster == lower] = higher
    return cluster[membership]
