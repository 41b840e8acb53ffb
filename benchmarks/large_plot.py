"""Time against edges, for every method of the benchmark of large graphs."""

from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.lines import Line2D

from benchmarks.large_cases import LIMIT_SECONDS, METHODS
from scripts.plots import style

_COLOURS = (style.VERMILION, style.ORANGE, style.GREEN, style.BLUE, style.PURPLE, style.BLACK)


def draw(cases: pd.DataFrame, command: pd.DataFrame | None, path: Path) -> None:
    """`cases` is the table of the part `peers`, and `command` that of the part `million`."""
    figure = style.new_figure(3.3)
    times, scores = figure.subplots(1, 2, sharex=True, width_ratios=(3, 2))
    for method, colour, marker in zip(METHODS, _COLOURS, style.MARKERS, strict=False):
        rows = cases[cases["method"] == method]
        planted, look = rows["graph"].str.startswith("LFR"), {"color": colour, "marker": marker}
        lfr, real = rows[planted], rows[~planted]
        times.plot(lfr["edges"], lfr["seconds"], label=method, **look)
        times.plot(real["edges"], real["seconds"], linestyle="", markerfacecolor="white", **look)
        scores.plot(lfr["edges"], lfr["rand_index"], **look)
        late = lfr[lfr["outcome"] == f"over {LIMIT_SECONDS} s"]
        for edges in late["edges"]:  # the true time lies somewhere above this point
            ends = pd.concat([lfr.dropna(subset="seconds").tail(1), late.fillna(LIMIT_SECONDS)])
            times.plot(ends["edges"], ends["seconds"], color=colour, linestyle=":")
            times.plot(edges, LIMIT_SECONDS, color=colour, marker="x")
    if command is not None:
        look = {"color": _COLOURS[0], "marker": "*", "linestyle": "--"}
        times.plot(command["edges"], command["seconds"], label="sketch, file to picture", **look)
        scores.plot(command["edges"], command["rand_index"], **look)
    times.set(xscale="log", yscale="log", xlabel="Edges", ylabel="Processor time, one thread (s)")
    scores.set(xlabel="Edges", ylabel="Adjusted Rand index, LFR graphs", ylim=(-0.03, 1.03))
    plain: dict[str, Any] = {"color": style.GREY, "linestyle": ""}
    keys = [
        Line2D([], [], marker="o", markerfacecolor="white", label="facebook_pages", **plain),
        Line2D([], [], marker="x", label=f"stopped at {LIMIT_SECONDS} s", **plain),
    ]
    handles = times.get_legend_handles_labels()[0] + keys
    figure.legend(handles=handles, loc="outside upper center", ncols=5, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=style.DPI, metadata={"Software": None})
