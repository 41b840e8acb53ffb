"""A figure laid out in inches from its top left corner, for panels of fixed shape."""

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar

from scripts.common.plots import style


class Canvas:
    def __init__(self, height: float) -> None:
        self.figure = style.new_figure(height)
        self.figure.set_layout_engine("none")
        self.height = height

    def axes(self, left: float, top: float, width: float, height: float) -> Axes:
        x, y = self._fraction(left, top + height)
        return self.figure.add_axes((x, y, width / style.WIDTH, height / self.height))

    def heading(self, left: float, top: float, letter: str, title: str) -> None:
        """A panel's letter and title, with their baseline at `top`."""
        self.figure.text(*self._fraction(left, top), letter, size=9, weight="bold")
        self.figure.text(*self._fraction(left + 0.16, top), title, size=6.5)

    def colour_bar(
        self,
        colours: ScalarMappable,
        label: str,
        left: float,
        top: float,
        width: float,
        height: float,
    ) -> Colorbar:
        bar = self.figure.colorbar(
            colours,
            cax=self.axes(left, top, width, height),
            orientation="horizontal" if width > height else "vertical",
        )
        bar.set_label(label)
        bar.ax.spines["outline"].set_visible(False)
        return bar

    def _fraction(self, left: float, top: float) -> tuple[float, float]:
        return left / style.WIDTH, 1 - top / self.height
