"""The drawings of Fig. S1: surfaces and their geodesics, in parallel projection."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from numpy.typing import ArrayLike, NDArray

from scripts.common.plots import style

Points = NDArray[np.float64]  # the last axis holds x, y and z
Surface = Callable[[Any, Any], Points]

_LIGHT = np.array([-0.4, -0.45, 0.8])
_ARROW = {"arrowstyle": "-|>", "mutation_scale": 6, "shrinkA": 0, "shrinkB": 0, "lw": 0.9}


def _points(*coordinates: ArrayLike) -> Points:
    return np.stack(np.broadcast_arrays(*coordinates), axis=-1).astype(float)


# On each surface the lines of constant u are geodesics, and are parallel where v = 0.
def saddle(u: Any, v: Any) -> Points:
    """A hyperboloid of one sheet, seen at its waist."""
    radius = np.sqrt(0.3 + 0.62 * np.square(v))
    return sphere(u, 0) * radius[..., None] + _points(0, 0, v)


def plane(u: Any, v: Any) -> Points:
    return _points(0.56 * u + 0.25 * v, 0.9 * v, 0.4 * v)


def sphere(u: Any, v: Any) -> Points:
    return _points(np.sin(u) * np.cos(v), -np.cos(u) * np.cos(v), np.sin(v))


class Drawing:
    def __init__(self, axes: Axes, elevation: float) -> None:
        self.axes = axes
        sine, cosine = np.sin(np.radians(elevation)), np.cos(np.radians(elevation))
        self._screen = np.array([[1, 0, 0], [0, sine, cosine]])
        self._towards_viewer = np.array([0, -cosine, sine])
        axes.set_aspect("equal")
        axes.set_axis_off()

    def surface(self, surface: Surface, u: Points, v: Points, colour: Any, mesh: int) -> None:
        """Shaded facets from back to front, with a line along every `mesh`-th row and column."""
        grid = surface(*np.meshgrid(u, v))
        corners = [grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]]
        facets = np.stack(corners, axis=2)
        normals = np.cross(corners[2] - corners[0], corners[3] - corners[1])
        normals *= np.sign(normals @ self._towards_viewer)[..., None]
        lit = normals @ _LIGHT / np.maximum(np.linalg.norm(normals, axis=-1), 1e-12)
        rows, columns = np.indices(lit.shape)
        on_mesh = (rows % mesh == 0) | (columns % mesh == 0)
        shades = (np.array(to_rgb(colour)) * (0.84 + 0.2 * lit[..., None])).clip(0, 1)
        shades[on_mesh] += 0.4 * (1 - shades[on_mesh])
        facets, shades = facets.reshape(-1, 4, 3), shades.reshape(-1, 3)
        order = (facets.mean(axis=1) @ self._towards_viewer).argsort(kind="stable")
        polygons = list(self._flat(facets[order]))
        self.axes.add_collection(
            PolyCollection(polygons, color=shades[order], lw=0.15, rasterized=True)
        )
        self.axes.autoscale()

    def line(self, points: Points, **look: Any) -> None:
        look.setdefault("lw", 0.9)
        self.axes.plot(*self._flat(points).T, color=style.BLACK, **look)

    def patch(self, points: Points, **look: Any) -> None:
        self.axes.fill(*self._flat(points).T, **look)

    def arrow(self, start: Points, end: Points, colour: str) -> None:
        ends = self._flat(end), self._flat(start)
        self.axes.annotate("", *ends, arrowprops=_ARROW | {"color": colour})

    def label(
        self, point: Points, text: str, offset: tuple[float, float], colour: str = style.BLACK
    ) -> None:
        self.axes.annotate(
            text,
            self._flat(point),
            offset,
            textcoords="offset points",
            ha="center",
            va="center",
            size=7.5,
            color=colour,
        )

    def _flat(self, points: Points) -> Any:
        return points @ self._screen.T


def draw_parallel_geodesics(axes: Axes, shape: str, colour: Any) -> None:
    """Two geodesics that start parallel, on the "saddle", the "plane" or the "sphere"."""
    surface, u_range, v_range, reach = {
        "saddle": (saddle, np.pi, 0.9, 0.82),
        "plane": (plane, np.pi / 2, 1, 0.85),
        "sphere": (sphere, np.pi, np.pi / 2, 1.15),
    }[shape]
    drawing = Drawing(axes, elevation=18)
    u, v = np.linspace(-u_range, u_range, 193), np.linspace(-v_range, v_range, 97)
    drawing.surface(surface, u, v, colour, mesh=12)
    along = np.linspace(0, reach, 40)
    drawing.line(surface(np.linspace(-0.4, 0.4, 20), 0), ls=":", lw=0.7)
    for side in (-0.4, 0.4):
        path = surface(side, along)
        drawing.line(path[:-2], marker="o", markevery=[0], ms=2.5)
        drawing.arrow(path[-5], path[-1], style.BLACK)
    axes.set(xlim=(-1.3, 1.3), ylim=(-1.18, 1.18))


def draw_parallel_transport(axes: Axes) -> None:
    """Two close points on a sphere, each moved along one of two parallel tangent vectors."""
    drawing = Drawing(axes, elevation=22)
    u, v = np.linspace(-np.pi, np.pi, 289), np.linspace(-np.pi / 2, np.pi / 2, 145)
    drawing.surface(sphere, u, v, "#ECECEC", mesh=12)
    turn, radius, end = np.linspace(0, 2 * np.pi, 80)[:, None], 0.34, 0.95
    north = np.array([0, 0, radius])
    for side, point, vector in ((-1, "x", "v"), (1, "y", "v'")):
        longitude = 0.43 * side
        start, east = sphere(longitude, 0), radius * sphere(longitude + np.pi / 2, 0)
        circle = start + np.cos(turn) * east + np.sin(turn) * north
        drawing.patch(circle, fc=(*to_rgb(style.SKY), 0.35), ec=style.BLUE, lw=0.6)
        path = sphere(longitude, np.linspace(0, end, 40))
        drawing.line(path, marker="o", markevery=[0, -1], ms=3, lw=0.7)
        drawing.arrow(start, start + north, style.VERMILION)
        drawing.label(start, f"${point}$", (5 * side, -6))
        drawing.label(start + north / 2, rf"$\mathbf{{{vector}}}$", (7 * side, 0), style.VERMILION)
        drawing.label(path[-1], f"${point}'$", (8 * side, 3))
    across = np.linspace(-0.43, 0.43, 21)
    drawing.line(sphere(across, 0), ls=":")
    drawing.label(sphere(0, 0), "$d$", (0, -8))
    chord = np.linspace(sphere(-0.43, end), sphere(0.43, end), 21)
    drawing.line(chord / np.linalg.norm(chord, axis=1, keepdims=True), ls=":")
    drawing.label(sphere(0, end), "$d'$", (0, -6))
    axes.margins(0.01)
