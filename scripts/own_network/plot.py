"""The figure of the user's own network."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullLocator, StrMethodFormatter

from dynorc.drawing.axes import label_time
from dynorc.drawing.marks import community_colours
from scripts.common.job import Job
from scripts.common.method_names import AUTOMATIC
from scripts.common.plots import networks, style
from scripts.common.plots.methods import look
from scripts.common.tidy import read_table

_ROW_INCHES = 0.135
_MOST_EDGES = 50_000  # more only darken the drawing
_BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 0.3}
_COUNT_LOOK: dict[str, Any] = {"va": "center", "size": 5.8, "bbox": _BACKING}
_EDGE_COLOURS = {"between communities": style.VERMILION}


def plot_own_network(job: Job) -> None:
    tables = {name: read_table(path) for name, path in job.inputs.items()}
    methods = tables["methods"].fillna({"detail": ""})
    heights = (2.7, 1.7 + _ROW_INCHES * len(methods))
    figure = style.new_figure(sum(heights))
    top, bottom = figure.subfigures(2, height_ratios=heights, squeeze=False)[:, 0]
    drawing, curves = top.subplots(1, 2, width_ratios=(1.15, 1))
    widths = (2.3, 1.2, 1.2) if "ari" in methods else (2.3, 1.5)
    rows = bottom.subplots(1, len(widths), width_ratios=widths, sharey=True)

    chosen = tables["scales"].query("rank > 0").sort_values("rank").head(methods["ours"].sum())
    _network(drawing, tables["nodes"], tables["edges"], methods.iloc[0])
    _curvature(curves, tables["spread"], chosen)
    _agreement(rows[0], tables["agreement"], methods)
    _counts(rows[1], methods)
    if "ari" in methods:
        _against_labels(rows[2], methods)
    for axes in rows:
        axes.axhline(methods["ours"].sum() - 0.5, color=style.BLACK, linewidth=0.5)
    for letter, axes in zip("abcde", (drawing, curves, *rows), strict=False):
        style.panel_letter(axes, letter, left=10)
    style.save(figure, job)


def _network(axes: Axes, nodes: pd.DataFrame, edges: pd.DataFrame, first: pd.Series) -> None:
    shown = edges.iloc[:: 1 + len(edges) // _MOST_EDGES]
    alpha = float(np.clip(15 / np.sqrt(len(shown)), 0.08, 0.7))
    networks.draw_edges(
        axes, nodes, shown, colors=style.GREY, linewidths=0.3, alpha=alpha, rasterized=True
    )
    networks.draw_nodes(
        axes,
        nodes,
        community_colours(nodes["community"].to_numpy()),
        np.clip(1800 / len(nodes), 0.5, 25),
        edgecolors="white" if len(nodes) < 1000 else "none",
        rasterized=len(nodes) > 5000,
    )
    axes.set_aspect("equal", "datalim")
    axes.set_axis_off()
    if np.isnan(first["n_communities"]):
        found = textwrap.fill(first["detail"], 70)
    else:
        found = f"First choice: {first['n_communities']:,.0f} communities ({first['detail']})"
    axes.set_title(f"{len(nodes):,} nodes and {len(edges):,} edges\n{found}")


def _curvature(axes: Axes, spread: pd.DataFrame, chosen: pd.DataFrame) -> None:
    for kind, rows in spread.groupby("edges", sort=False):
        colour = _EDGE_COLOURS.get(str(kind), style.BLUE)
        axes.plot(rows["time"], rows["median"], marker="o", color=colour, label=kind)
        axes.fill_between(rows["time"], rows["p10"], rows["p90"], color=colour, alpha=0.15, lw=0)
    for time, scales in chosen.groupby("time"):
        axes.axvline(time, color=style.GREY, linewidth=0.6, linestyle=":", zorder=0)
        ranks = ", ".join(map(str, scales["rank"]))
        axes.text(
            time, 1.005, ranks, transform=axes.get_xaxis_transform(), ha="center", va="bottom"
        )
    label_time(axes, spread["time"].to_numpy(), "raw")
    axes.set(xlabel=style.time_label("raw"), ylabel=r"curvature $\kappa$")
    axes.set_title("Exact curvature" + ", and the time of each scale" * bool(len(chosen)), pad=11)
    axes.legend(title="median, 10th to 90th percentile", loc="best")


def _agreement(axes: Axes, agreement: pd.DataFrame, methods: pd.DataFrame) -> None:
    names = methods["method"]
    matrix = agreement.pivot(index="method", columns="other", values="ari")
    matrix = matrix.reindex(index=names, columns=names).astype(float)
    image = axes.imshow(matrix, vmin=0, vmax=1, aspect="auto")
    weak = np.where(methods["detail"] == "weak", " (weak)", "")
    told = np.where(methods["detail"].str.startswith("told"), "*", "")
    axes.set_yticks(range(len(names)), names + weak + told)
    axes.set_xticks(range(len(names)), names, rotation=55, ha="right", rotation_mode="anchor")
    axes.set_title("Agreement between methods")
    axes.figure.colorbar(image, ax=axes, label="adjusted Rand index", fraction=0.04, pad=0.02)
    if any(told):
        axes.set_xlabel("* told to find as many communities as the Bethe Hessian", size=5.8)


def _counts(axes: Axes, methods: pd.DataFrame) -> None:
    counts = methods["n_communities"]
    axes.scatter(counts, methods.index, c=_colours(methods), s=12, zorder=3)
    for row, method in methods.iterrows():
        if np.isnan(count := method["n_communities"]):
            place = axes.get_yaxis_transform()
            axes.text(0.04, row, method["status"], transform=place, va="center", bbox=_BACKING)
        else:
            label = f"{count:,.0f}"
            axes.annotate(label, (count, row), (4, 0), textcoords="offset points", **_COUNT_LOOK)
    known = methods["n_labels"].iloc[0] if "n_labels" in methods else 1
    if known > 1:
        axes.axvline(known, color=style.GREY, linewidth=0.6, linestyle="--", zorder=0)
    axes.set(xscale="log", xlim=(0.8, 3 * max(known, counts.fillna(1).max())), title="Communities")
    axes.set_xlabel("number" + f" (dashed: {known:,} labels)" * bool(known > 1))
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 3) if axes.get_xlim()[1] < 200 else (1,)))
    axes.xaxis.set(major_formatter=StrMethodFormatter("{x:,.0f}"), minor_locator=NullLocator())


def _against_labels(axes: Axes, methods: pd.DataFrame) -> None:
    scored = methods.dropna(subset="ari")
    bars = axes.barh(scored.index, scored["ari"], color=_colours(scored), height=0.65)
    axes.bar_label(bars, fmt="{:z.2f}", padding=2, size=5.8)
    axes.set(xlim=(min([0, *(scored["ari"] - 0.3)[scored["ari"] < 0]]), 1.2), xticks=(0, 0.5, 1))
    axes.set(xlabel="adjusted Rand index", title="Agreement with the labels")


def _colours(methods: pd.DataFrame) -> list[str]:
    return [look(name)["color"] for name in methods["method"].mask(methods["ours"], AUTOMATIC)]
