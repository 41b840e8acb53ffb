"""Join the communities of a cloud of points where no drop in density parts them.

Any graph of nearest neighbours has communities, because a patch of a cloud has more links inside
than across its rim. Only the points can tell whether a rim is also a gap. Communities are joined by
the persistence of their peaks (Chazal, Guibas, Oudot & Skraba, J. ACM 60, 41, 2013). In many
dimensions a ball around a point blurs a gap, so one is also sought on the line between two centres.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.metrics import euclidean_distances
from sklearn.neighbors import NearestNeighbors

from dynorc.graph import Floats, Indices

_COUNTED = 20  # points around each
_CLEAR_GAP = 5  # standard deviations: many, because the scan cuts where a cloud is thin by chance


def _log_density(points: Any, copies: NDArray[np.intp]) -> Floats:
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


def join_undivided(
    points: Any, copies: NDArray[np.intp], edges: Indices, membership: Indices
) -> NDArray[np.intp]:
    """Each point's cluster, once a drop in density or a gap lies on every border that is left."""
    density = _log_density(points, copies)
    drop = np.sqrt(2 * np.log(len(density)) / _COUNTED)  # the largest that chance is likely to give
    cluster = membership.astype(np.intp)
    peak = np.full(cluster.max() + 1, -np.inf)
    np.maximum.at(peak, cluster, density)
    parted: set[tuple[int, int]] = set()
    borders = edges[cluster[edges[:, 0]] != cluster[edges[:, 1]]]
    for border in borders[np.argsort(-density[borders].min(axis=1), kind="stable")]:
        lower, higher = sorted(cluster[border], key=lambda at: (peak[at], at))
        is_level = peak[lower] - density[border].min() < drop
        if lower == higher or not is_level or (lower, higher) in parted:
            continue
        if _gap(points[cluster == lower], points[cluster == higher]) > _CLEAR_GAP:
            parted.add((lower, higher))
        else:
            cluster[cluster == lower] = higher
            parted = {pair for pair in parted if higher not in pair}
    return cluster


def _gap(one: Any, other: Any) -> float:
    """By how many standard deviations fewer points lie halfway between two centres than at them."""
    centres = np.array([np.ravel(points.mean(axis=0)) for points in (one, other)])
    leanings = []
    for own, points in enumerate((one, other)):
        squares = euclidean_distances(points, centres, squared=True)
        # Leave a point out of its own centre, or in many dimensions any two groups seem apart.
        squares[:, own] *= (len(squares) / max(len(squares) - 1, 1)) ** 2
        leanings.append(squares[:, 0] - squares[:, 1])
    start, end = (leaning.mean() for leaning in leanings)
    first, halfway, second = (
        np.sum(abs(np.concatenate(leanings) - middle) < (end - start) / 4)
        for middle in (start, (start + end) / 2, end)
    )
    inside = np.sqrt(first * second)
    return float((inside - halfway) / np.sqrt(max(halfway + inside / 2, 1)))  # Poisson counts
