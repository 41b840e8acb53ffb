"""Marks that Figures 2 and 3 and the figure of the controls share."""

from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes

from scripts.common.plots import style
from scripts.common.plots.methods import look
from scripts.common.plots.replicates import mean_with_band

RATIO_LABEL = r"density ratio $r = p_\mathrm{out}/p_\mathrm{in}$"

MODE_RULES = {
    "best": "best mode, in hindsight",
    "planted_edges": r"$\Delta\phi$, planted between-block edges",
    "sorted_nodes": r"$\Delta\phi$, all edges, nodes sorted by block",
    "shuffled_nodes": r"$\Delta\phi$, all edges, nodes shuffled",
    "absolute_differences": r"our repair of $\Delta\phi$: absolute differences",
    "second": r"second mode $\phi_2$",
    "spread": "most spread-out mode",
    "sign_modularity": "highest modularity of the signs",
    "bethe_hessian": "Bethe Hessian",
}


def overlap_curves(axes: Axes, runs: pd.DataFrame, rules: list[str]) -> None:
    """The overlap reached by each rule against the distance to the detection limit."""
    for rule in rules:
        line = {"label": MODE_RULES[rule], "zorder": 3 if rule == "best" else 2, **look(rule)}
        mean_with_band(axes, runs[runs["rule"] == rule], "distance_to_limit", "overlap", **line)
    axes.axvline(0, color=style.GREY, linewidth=0.6, linestyle=":", ymax=0.5)
    axes.set(
        xlabel=r"distance to the Kesten–Stigum limit, $r_\mathrm{KS} - r$",
        ylabel="overlap with the planted blocks",
        ylim=(-0.02, 1.02),
    )
    axes.legend(loc="upper left", borderaxespad=0.2)


def sample_note(nodes: int, graphs: int) -> str:
    return f"{nodes:,} nodes, {graphs} graph{'s' if graphs > 1 else ''} a point"


def runs_note(runs: pd.DataFrame) -> str:
    """The same, of a table with one row per graph."""
    return sample_note(int(runs["nodes"].iloc[0]), runs["graph"].nunique())


def degree_styles(degrees: pd.Series) -> dict[int, dict[str, Any]]:
    """A colour and a marker for each mean degree, from dark to light."""
    ordered = sorted(set(degrees))
    return {
        degree: {"color": colormaps[style.SEQUENTIAL](rank / len(ordered)), "marker": marker}
        for rank, (degree, marker) in enumerate(zip(ordered, cycle(style.MARKERS)))
    }
