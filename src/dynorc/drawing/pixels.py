"""Dense marks, turned into pixels once however many files the figure is saved in."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.collections import Collection
from numpy.typing import NDArray

from dynorc.graph import Floats


class Pixels(Artist):
    """The lowest layer of axes whose place and limits are final. Save at the figure's own dpi."""

    def __init__(self, ax: Axes, image: NDArray[np.uint8]) -> None:
        """`image` is the RGBA of the axes' box, from the bottom row up."""
        super().__init__()
        self.image, self._ax, self.zorder = image, ax, 0
        ax.add_artist(self)

    @classmethod
    def of(cls, ax: Axes, marks: Collection) -> "Pixels":
        """Take the place of these marks."""
        figure: Any = ax.figure
        left, bottom, right, top = np.round(ax.bbox.extents).astype(int)
        renderer = RendererAgg(right, top, figure.dpi)
        image = np.asarray(renderer.buffer_rgba())[: top - bottom, left:]
        image[:] = 255
        marks.draw(renderer)
        marks.remove()
        return cls(ax, image[::-1].copy())

    def stamp(self, points: Floats, colours: Floats, side: int) -> None:
        """Dots of a few pixels, which matplotlib would take a hundred times as long to draw."""
        corners = self._ax.transData.transform(points) - self._ax.bbox.p0 - (side - 1) / 2
        x, y = corners.round().astype(int).T[:, :, None]
        across, up = np.divmod(np.arange(side**2), side)
        self.image[y + up, x + across, :3] = (255 * colours).round()[:, None]

    def draw(self, renderer: RendererBase) -> None:
        context = renderer.new_gc()
        renderer.draw_image(context, self._ax.bbox.x0, self._ax.bbox.y0, self.image)
        context.restore()
