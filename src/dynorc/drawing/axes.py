"""The axis of diffusion time."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FixedLocator, FuncFormatter, LogLocator, NullFormatter
from numpy.typing import NDArray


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
