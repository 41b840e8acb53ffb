"""What the plots share: axes, colours and checks of their input."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgba_array
from matplotlib.ticker import FixedLocator, FuncFormatter, LogLocator, NullFormatter
from numpy.typing import NDArray

from dynorc.errors import DynorcError

if TYPE_CHECKING:
    import pandas as pd

# Okabe and Ito's colours come first: they stay distinct under common colour blindness.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
_COMMUNITY_COLOURS = np.vstack(
    [
        to_rgba_array([BLUE, ORANGE, GREEN, VERMILION, "#56B4E9", "#CC79A7", "#F0E442", "#444444"]),
        colormaps["tab20b"](np.arange(20) * 7 % 20),
    ]
)
# Grey at 0, and dark enough there for thin lines. The hue changes along each half, because at a
# late time even the bottlenecks have a positive curvature.
CURVATURE_COLOURS = LinearSegmentedColormap.from_list(
    "curvature", ["#14225E", "#1F66B5", "#4FB3D9", "#B8B8B8", "#F0B428", "#E0601C", "#7F0E26"]
)
CURVATURE_LABEL = r"Edge curvature $\kappa$"
RASTERIZE_FROM = 1000  # marks; more would make a vector file slow to open


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def at_most(most: int, count: int) -> slice:
    """An evenly spaced sample of `count` things, or all if they are few."""
    return slice(None, None, 1 + max(count - 1, 0) // most)


def community_colours(communities: NDArray[np.integer]) -> NDArray[np.float64]:
    return _COMMUNITY_COLOURS[communities % len(_COMMUNITY_COLOURS)]


def community_numbers(labels: list[Any]) -> NDArray[np.intp]:
    """Whole numbers stay as they are, so that a community keeps its colour from plot to plot."""
    if all(isinstance(label, int | np.integer) for label in labels):
        return np.array(labels, np.intp)
    import pandas as pd

    return pd.factorize(np.fromiter(labels, object, len(labels)), use_na_sentinel=False)[0]


def checked_frame(frame: Any, *columns: str, instead: str) -> "pd.DataFrame":
    import pandas as pd  # slow, and needless for a result

    if not isinstance(frame, pd.DataFrame):
        raise DynorcError(f"this plot needs {instead} or a DataFrame, not {type(frame).__name__}")
    if missing := [column for column in columns if column not in frame.columns]:
        raise DynorcError(f"the DataFrame lacks the column(s) {', '.join(missing)}")
    if frame.empty:
        raise DynorcError("the DataFrame has no rows to plot")
    return frame


def label_time(ax: Axes, times: NDArray[np.float64], unit: str | None) -> None:
    """A logarithmic time axis, which turns linear near 0 if that time is among them."""
    if times.min() > 0:
        ax.set_xscale("log")
        span = times.max() / times.min()
        if span <= 3:  # matplotlib's own labels would be long, and would collide
            ax.xaxis.set_major_locator(FixedLocator(sorted({times.min(), times.max()})))
        elif span < 30:
            ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        if span < 30 or 1e-3 < times.min() < times.max() < 1e4:
            ax.xaxis.set_major_formatter(FuncFormatter(lambda time, _: f"{float(f'{time:.3g}'):g}"))
            ax.xaxis.set_minor_formatter(NullFormatter())
    elif times.max() > 0:
        ax.set_xscale("symlog", linthresh=times[times > 0].min())
    ax.set_xlabel(r"Time $\tau$" + (f" ({unit} units)" if unit else ""))
