"""Marks that Figures 2 and 3 and the figure of the controls share."""

from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes

from scripts.plots import style

RATIO_LABEL = r"density ratio $r = p_\mathrm{out}/p_\mathrm{in}$"

# Each rule for picking a mode: its label, colour, marker and line.
MODE_RULES = {
    "best": ("best mode, in hindsight", style.BLACK, "", "--"),
    "planted_edges": (r"$\Delta\phi$, planted between-block edges", style.BLUE, "o", "-"),
    "sorted_nodes": (r"$\Delta\phi$, all edges, nodes sorted by block", style.SKY, "x", "-"),
    "shuffled_nodes": (r"$\Delta\phi$, all edges, nodes shuffled", style.VERMILION, "s", "-"),
    "second": (r"second mode $\phi_2$", style.GREY, "v", "-"),
    "spread": ("most spread-out mode", style.PURPLE, "D", "-"),
    "sign_modularity": ("highest modularity of the signs", style.ORANGE, "P", "-"),
    "bethe_hessian": ("Bethe Hessian", style.GREEN, "^", "-"),
}


def mean_curve(axes: Axes, x: pd.Series, mean: pd.Series, sd: pd.Series, **line: Any) -> None:
    """A curve with a band of one standard deviation."""
    line = {"markersize": 2.4, "linewidth": 0.9} | line
    (drawn,) = axes.plot(x, mean, **line)
    axes.fill_between(x, mean - sd, mean + sd, color=drawn.get_color(), alpha=0.15, linewidth=0)


def overlap_curves(axes: Axes, overlaps: pd.DataFrame, rules: list[str]) -> None:
    """The overlap reached by each rule against the distance to the detection limit."""
    for rule in rules:
        label, colour, marker, line = MODE_RULES[rule]
        rows = overlaps[overlaps["rule"] == rule]
        mean_curve(
            axes,
            rows["distance_to_limit"],
            rows["overlap_mean"],
            rows["overlap_sd"],
            label=label,
            color=colour,
            marker=marker,
            linestyle=line,
            zorder=3 if rule == "best" else 2,
        )
    axes.axvline(0, color=style.GREY, linewidth=0.6, linestyle=":", ymax=0.5)
    axes.set(
        xlabel=r"distance to the Kesten–Stigum limit, $r_\mathrm{KS} - r$",
        ylabel="overlap with the planted blocks",
        ylim=(-0.02, 1.02),
    )
    axes.legend(loc="upper left", borderaxespad=0.2)


def sample_note(nodes: int, graphs: int) -> str:
    return f"{nodes:,} nodes, {graphs} graph{'s' if graphs > 1 else ''} a point"


def degree_styles(degrees: pd.Series) -> dict[int, dict[str, Any]]:
    """A colour and a marker for each mean degree, from dark to light."""
    ordered = sorted(set(degrees))
    return {
        degree: {"color": colormaps[style.SEQUENTIAL](rank / len(ordered)), "marker": marker}
        for rank, (degree, marker) in enumerate(zip(ordered, cycle(style.MARKERS)))
    }
