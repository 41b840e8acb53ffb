"""Partitions as columns of bars, joined by the nodes that they share."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray

from dynorc.drawing.layout import stacking_order
from dynorc.drawing.marks import RASTERIZE_FROM, at_most
from dynorc.graph import Floats

Labels = NDArray[np.integer]

_MOST_NODES = 3000  # no picture resolves more
_GAPS = 0.15  # all gaps of a column together, as a share of the nodes


def draw_nesting(
    ax: Axes, partitions: Sequence[Labels], colours: Sequence[Floats], bar: float = 0.08
) -> list[Floats]:
    """Draw partitions that are given coarsest first, with the finest at x = 0.

    The bars reach `bar` to either side of a whole x. Returns the y of each one's middle.
    """
    sample = at_most(_MOST_NODES, len(partitions[0]))
    partitions = [labels[sample] for labels in partitions]
    places = stacking_order(partitions)
    middles = []
    for level, (labels, place) in enumerate(zip(partitions, places, strict=True)):
        x = len(places) - 1 - level
        if level:
            _draw_bands(ax, x + bar, x + 1 - bar, place, places[level - 1], colours[level][labels])
        middles.append(np.zeros(len(colours[level])))
        firsts, heights = _draw_bands(ax, x - bar, x + bar, place, place, colours[level][labels])
        middles[-1][labels[firsts]] = heights
    ax.set(xlim=(-0.3, len(places) - 0.7), ylim=((1 + _GAPS) * len(places[0]), 0), yticks=[])
    ax.spines[:].set_visible(False)
    return middles


def _stacked(place: Labels, other: Labels) -> tuple[Labels, Labels, Floats]:
    """For the nodes that share both communities: the first, their number, and their band's top."""
    keys = place * (other.max() + 1) + other
    _, firsts, sizes = np.unique(keys, return_index=True, return_counts=True)
    gap = _GAPS * len(place) / (place.max() + 1)
    return firsts, sizes, np.cumsum(sizes) - sizes + gap * (place[firsts] + 0.5)


def _draw_bands(
    ax: Axes, x0: float, x1: float, left: Labels, right: Labels, colours: Floats
) -> tuple[Labels, Floats]:
    """Ribbons between two columns, or the bars of one. Returns a node and the middle of each."""
    firsts, sizes, starts = _stacked(left, right)
    others, _, ends = _stacked(right, left)
    shifts = ends[np.argsort(others)][np.argsort(np.argsort(firsts))] - starts
    along, ease = np.linspace(x0, x1, 24), (1 - np.cos(np.linspace(0, np.pi, 24))) / 2
    tops = np.stack(np.broadcast_arrays(along, starts[:, None] + np.outer(shifts, ease)), axis=-1)
    outlines = [np.vstack([x, x[::-1] + (0, size)]) for x, size in zip(tops, sizes, strict=True)]
    bands = PolyCollection(outlines, fc=colours[firsts], lw=0, alpha=1 if left is right else 0.35)
    ax.add_collection(bands).set_rasterized(len(outlines) >= RASTERIZE_FROM)
    return firsts, starts + sizes / 2
