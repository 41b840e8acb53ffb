"""Fig. 4j: each community as a tile, holding one dot per neuron above the name of its class."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import FancyBboxPatch, Patch

from scripts.common.plots import style

KINDS = {
    "exactly one class": style.BLUE,
    "several classes": style.ORANGE,
    "part of a class": style.PURPLE,
}
DOT, LETTER, PAD, GAP = 3.3, 3.7, 2.0, 2.4  # widths in points
FONT, TILE, ROW = 5.0, 13.0, 15.5  # heights in points


@dataclass(frozen=True)
class Tile:
    kind: str
    members: dict[str, int]  # neurons of each class

    @property
    def widths(self) -> list[float]:
        return [max(DOT * count, LETTER * len(name)) + PAD for name, count in self.members.items()]

    @property
    def width(self) -> float:
        return sum(self.widths) + PAD


def draw_tiles(axes: Axes, partition: pd.DataFrame) -> list[Patch]:
    """Fill the axes with tiles, and return the legend's entries."""
    tiles = _tiles(partition)
    width, height = (72 * pixels / style.DPI for pixels in (axes.bbox.width, axes.bbox.height))
    scale = 1.0
    while (corners := _flow(tiles, width / scale))[-1][1] + TILE > height / scale:
        scale *= 0.98
    axes.set(xlim=(0, width / scale), ylim=(height / scale, 0))
    axes.set_axis_off()
    for tile, (x, y) in zip(tiles, corners, strict=True):
        _draw(axes, tile, x, y, scale)
    counts = Counter(tile.kind for tile in tiles)
    return [
        Patch(fc=to_rgba(colour, 0.25), ec=colour, label=f"{kind} ({counts[kind]})")
        for kind, colour in KINDS.items()
    ]


def _tiles(partition: pd.DataFrame) -> list[Tile]:
    """Merges first, then parts, then exact matches; the largest of each kind first."""
    class_sizes = partition["neuron_class"].value_counts()
    exact, merged, part = KINDS
    tiles = []
    for _, classes in partition.groupby("community")["neuron_class"]:
        members = dict(Counter(sorted(classes)).most_common())
        whole = len(classes) == class_sizes[classes.iloc[0]]
        tiles.append(Tile(merged if len(members) > 1 else exact if whole else part, members))
    order = [merged, part, exact]
    return sorted(
        tiles, key=lambda t: (order.index(t.kind), -sum(t.members.values()), [*t.members])
    )


def _flow(tiles: list[Tile], width: float) -> list[tuple[float, float]]:
    """Top left corners, set like words in lines."""
    corners, x, y = [], 0.0, 0.0
    for tile in tiles:
        if x and x + tile.width > width:
            x, y = 0.0, y + ROW
        corners.append((x, y))
        x += tile.width + GAP
    return corners


def _draw(axes: Axes, tile: Tile, x: float, y: float, scale: float) -> None:
    colour = KINDS[tile.kind]
    shape = "round,pad=0,rounding_size=2.5"
    fill = to_rgba(colour, 0.13)
    axes.add_patch(
        FancyBboxPatch((x, y), tile.width, TILE, shape, fc=fill, ec=colour, lw=0.35, clip_on=False)
    )
    centres = x + PAD / 2 + np.cumsum(tile.widths) - np.array(tile.widths) / 2
    for centre, (name, count) in zip(centres, tile.members.items(), strict=True):
        dots = centre + DOT * (np.arange(count) - (count - 1) / 2)
        axes.plot(dots, np.full(count, y + 3.6), "o", ms=2.5 * scale, mew=0, color=colour)
        axes.text(centre, y + 10.9, name, size=FONT * scale, ha="center")
