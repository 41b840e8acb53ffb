"""Join the communities of a cloud of points where no drop in density parts them.

Any graph of nearest neighbours has communities, because a patch of a cloud has more links inside
than across its rim. Only the points can tell whether a rim is also a gap.
"""

from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.graph import Floats, Indices

# Levels of significance, each shared among the borders by Bonferroni's rule. The scan cuts where
# a cloud is thinnest by chance, so one border must pass a stricter test before any is believed.
_EVERY_BORDER, _ONE_BORDER = 0.05, 0.001


def join_undivided(points: Any, edges: Indices, membership: Indices) -> NDArray[np.intp]:
    """Each point's cluster, largest first, once every border left is significantly sparse.

    The densest border goes first, and the counts of the borders that then coincide are added.
    """
    count = int(membership.max()) + 1
    borders = np.unique(np.sort(membership[edges], axis=1), axis=0).astype(np.int64)
    borders = borders[borders[:, 0] != borders[:, 1]]
    members = [points[membership == community] for community in range(count)]
    counts = np.array([_border_counts(members[u], members[v]) for u, v in borders])
    every, one = (
        NormalDist().inv_cdf(1 - level / max(len(borders), 1))
        for level in (_EVERY_BORDER, _ONE_BORDER)
    )
    cluster = np.arange(count)
    while True:
        low, high = np.sort(cluster[borders], axis=1).T
        if not (apart := low != high).any():
            break
        keys, border = np.unique((low * count + high)[apart], return_inverse=True)
        inside, between = (np.bincount(border, column) for column in counts[apart].T)
        # Poisson counts, of which `inside` is the mean of two.
        scores = (inside - between) / np.sqrt(np.maximum(between + inside / 2, 1))
        if scores.min() >= every and scores.max() >= one:
            break
        kept, joined = divmod(keys[scores.argmin()], count)
        cluster[cluster == joined] = kept
    labels = cluster[membership]
    return np.argsort(np.argsort(-np.bincount(labels), kind="stable"))[labels]


def _border_counts(one: Any, other: Any) -> tuple[float, int]:
    """Along the line through two centres: the points around each centre, and those halfway."""
    centres = [np.ravel(points.mean(axis=0)) for points in (one, other)]
    near, far = _progress(one, *centres), 1 - _progress(other, *centres[::-1])
    with np.errstate(all="ignore"):
        places = (np.r_[near, far] - near.mean()) / (far.mean() - near.mean())
    first, halfway, second = (np.sum(abs(places - middle) < 0.25) for middle in (0, 0.5, 1))
    return float(np.sqrt(first * second)), int(halfway)


def _progress(points: Any, centre: Floats, goal: Floats) -> Floats:
    """How far each point lies from its centre (0) towards the goal (1).

    A point is left out of its own centre: in many dimensions, any two groups would seem apart.
    """
    step, share = goal - centre, 1 / max(points.shape[0] - 1, 1)
    if sparse.issparse(points):
        along = points @ step - centre @ step
        square = np.ravel(points.power(2).sum(axis=1)) - 2 * (points @ centre) + centre @ centre
    else:
        along, square = (points - centre) @ step, ((points - centre) ** 2).sum(axis=1)
    with np.errstate(all="ignore"):
        distance = step @ step + 2 * share * along + share**2 * square
        return (1 + share) * (along + share * square) / distance
