"""Means over replicates, with their spread, from tables that hold one row per replicate."""

from typing import Any

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes


def mean_with_band(
    axes: Axes, rows: pd.DataFrame, x: str, y: str, *, spread: str = "sd", **line: Any
) -> None:
    """The mean of `y` at each `x`, in a band of one standard deviation ("sd") or error ("se").

    Rows without a value are left out. Draw before making the axis logarithmic, since seaborn
    would otherwise average the logarithms.
    """
    if axes.get_yscale() != "linear":
        raise ValueError("set the scale of the y axis after drawing the means")
    line = {"markersize": 2.4, "linewidth": 0.9, "markeredgewidth": 0.6} | line
    sns.lineplot(
        x=rows[x].to_numpy(),
        y=rows[y].to_numpy(dtype=float),
        errorbar=spread,
        err_kws={"alpha": 0.15, "linewidth": 0},
        markeredgecolor=line.get("color", "auto"),
        legend=False,
        ax=axes,
        **line,
    )
