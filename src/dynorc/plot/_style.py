"""What the plots share: axes, colours and checks of their input."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter
from numpy.typing import NDArray

from dynorc.errors import DynorcError

# Okabe and Ito's colours come first: they stay distinct under common colour blindness.
BLUE, ORANGE, GREEN, VERMILION = "#0072B2", "#E69F00", "#009E73", "#D55E00"
_COMMUNITY_COLOURS = np.vstack(
    [
        to_rgba_array([BLUE, ORANGE, GREEN, VERMILION, "#56B4E9", "#CC79A7", "#F0E442", "#444444"]),
        colormaps["tab20b"](np.arange(20) * 7 % 20),
    ]
)
RASTERIZE_FROM = 1000  # marks; more would make a vector file slow to open


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def community_colours(communities: NDArray[np.integer]) -> NDArray[np.float64]:
    return _COMMUNITY_COLOURS[communities % len(_COMMUNITY_COLOURS)]


def community_numbers(labels: list[Any]) -> NDArray[np.intp]:
    """Whole numbers stay as they are, so that a community keeps its colour from plot to plot."""
    if all(isinstance(label, int | np.integer) for label in labels):
        return np.array(labels, np.intp)
    return pd.factorize(np.fromiter(labels, object, len(labels)), use_na_sentinel=False)[0]


def checked_frame(frame: Any, *columns: str, instead: str) -> pd.DataFrame:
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
        if 3 < times.max() / times.min() < 30:  # matplotlib's own labels would collide
            ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            ax.xaxis.set_major_formatter(FuncFormatter(lambda time, _: f"{time:g}"))
            ax.xaxis.set_minor_formatter(NullFormatter())
    elif times.max() > 0:
        ax.set_xscale("symlog", linthresh=times[times > 0].min())
    ax.set_xlabel(r"Time $\tau$" + (f" ({unit} units)" if unit else ""))
