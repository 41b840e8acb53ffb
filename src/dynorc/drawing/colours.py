"""Colours for the communities of several scales, in which relatives look alike."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.graph import Floats

_TOLD_APART = 60  # communities of a scale; the smaller ones take any shade of their parent's hue
_LEAST_REACH = np.radians(22)
# From linear RGB to cone responses, and from their cube roots to Oklab (Ottosson, 2020), in which
# distance is perceived difference. matplotlib has no such space.
_CONES = [[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]]
_OKLAB = [[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]


def family_colours(partitions: Sequence[NDArray[np.integer]]) -> list[Floats]:
    """The RGB of each community of each partition. The partitions come coarsest first.

    A parent's largest child keeps its colour. Each other child takes, among hues near the
    parent's, the colour farthest from those in use. The larger the parent, the wider that range.
    """
    rgb, lab = _palette()
    hue, n_nodes = np.arctan2(lab[:, 2], lab[:, 1]), len(partitions[0]) if partitions else 0
    blue = np.linalg.norm(rgb - (0.1, 0.5, 0.8), axis=1).argmin()
    colours, result = np.array([blue]), list[Floats]()
    for above, labels in pairwise([np.zeros(n_nodes, int), *partitions]):
        by_size, parent = np.argsort(-np.bincount(labels), kind="stable"), parents(labels, above)
        reach = np.maximum(np.pi * (np.bincount(above) / n_nodes) ** 1.5, _LEAST_REACH)
        # The coarsest communities stay at middle lightness, which leaves their children room.
        handicap = np.abs(lab[:, 0] - 0.66) * (0.1 if result else 0.7)
        colours = colours[parent]
        heirs = by_size[np.sort(np.unique(parent[by_size], return_index=True)[1])]
        taken = lab[colours[heirs[:_TOLD_APART]]]
        distance = np.linalg.norm(lab[:, None] - taken, axis=2).min(axis=1)
        for place, child in enumerate(by_size[~np.isin(by_size, heirs)]):
            related = np.flatnonzero(
                np.cos(hue - hue[colours[child]]) >= np.cos(reach[parent[child]])
            )
            if place < _TOLD_APART:
                colours[child] = related[(distance - handicap)[related].argmax()]
                distance = np.minimum(distance, np.linalg.norm(lab - lab[colours[child]], axis=1))
            else:
                colours[child] = related[place * 7919 % len(related)]
        result.append(rgb[colours])
    return result


def parents(labels: NDArray[np.integer], above: NDArray[np.integer]) -> NDArray[np.intp]:
    """For each community, the one above that holds most of it: not all scales nest."""
    return sparse.csr_array((np.ones(len(labels)), (labels, above))).argmax(axis=1).ravel()


def _palette() -> tuple[Floats, Floats]:
    """Colours that show on white and are neither grey nor glaring, in RGB and in Oklab."""
    rgb = np.indices((11, 11, 11)).reshape(3, -1).T / 10
    lab = np.cbrt(rgb**2.2 @ np.transpose(_CONES)) @ np.transpose(_OKLAB)
    lightness, chroma = lab[:, 0], np.hypot(lab[:, 1], lab[:, 2])
    kept = (lightness > 0.42) & (lightness < 0.84) & (chroma > 0.075) & (chroma < 0.17)
    return rgb[kept], lab[kept]
