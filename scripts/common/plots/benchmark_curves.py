"""Scores on graphs with planted groups, for Supplementary Figure 2 and control 4."""

from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from scripts.common import method_names as names
from scripts.common.plots.methods import SPARE, UNLISTED, look
from scripts.common.plots.replicates import mean_with_band

_GEOMETRIC = {
    names.LOWEST_VI: "Paper's scan, lowest VI (its rule)",
    names.LOWEST_NONTRIVIAL: "Paper's scan, lowest non-trivial VI",
    names.BEST_SCALE: "Paper's scan, best in hindsight",
    names.AUTOMATIC: "Automatic scan",
    names.AUTOMATIC_SKETCH: "Automatic scan, by the sketch",
}


def score_curves(axes: Axes, runs: pd.DataFrame, x: str, sideways: float = 0) -> None:
    """Each method's mean and standard error, moved apart by a share `sideways` of the axis."""
    methods = runs.groupby("method", sort=False)
    shifts = sideways * np.ptp(runs[x]) * np.linspace(-0.5, 0.5, len(methods))
    spare = cycle(SPARE)
    for shift, (method, rows) in zip(shifts, methods, strict=True):
        bold = {"linewidth": 1.3, "markersize": 3.3, "zorder": 3} if method in _GEOMETRIC else {}
        label = curve_label(method) + unfinished(rows["status"])
        line = {"markersize": 2.8, "label": label} | look(method) | bold
        if line["color"] == UNLISTED:
            line["color"] = next(spare)
        mean_with_band(axes, rows.assign(x=rows[x] + shift), "x", "ari", spread="se", **line)
    axes.set(ylabel="adjusted Rand index", ylim=(-0.06, 1.04))


def curve_label(method: str) -> str:
    return _GEOMETRIC.get(method, method)


def unfinished(statuses: pd.Series) -> str:
    """Such as ' (2 failed)', for a legend."""
    counts = statuses[statuses != names.FINISHED].value_counts().sort_index()
    notes = ", ".join(f"{count} {status}" for status, count in counts.items())
    return f" ({notes})" if notes else ""
