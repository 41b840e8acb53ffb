"""One picture of a scan and its best partitions."""

from typing import TYPE_CHECKING

from matplotlib.figure import Figure

from dynorc import plot
from dynorc.plot._layout import layout

if TYPE_CHECKING:
    from dynorc.communities.scales import Scan

_MOST_PARTITIONS = 3


def draw(scan: "Scan", time: float) -> Figure:
    figure = Figure(figsize=(14, 8.5), layout="constrained")  # no pyplot, so no display is needed
    upper, lower = figure.subfigures(2, squeeze=False)[:, 0]
    curves, counts, merges = upper.subplots(1, 3, width_ratios=(3, 4, 3))
    plot.curvature(scan.curvature, curves).set_title("Curvature of each edge")
    curves.axvline(time, color="0.4", linestyle=":")
    plot.scan(scan, counts)
    plot.merges(scan, merges).set_title(
        "Robust scales" if len(scan.robust) > 1 else "Some of the scanned scales"
    )

    network, best = scan.curvature.network, scan.robust[:_MOST_PARTITIONS]
    positions = dict(zip(network.nodes, layout(len(network.nodes), network.edges), strict=True))
    first, *others = lower.subplots(1, 1 + len(best), squeeze=False)[0]
    plot.network(scan.curvature, first, time=time, positions=positions)
    first.set_title(f"Curvature at time {time:.3g}" + ("" if best else " (no robust scale)"))
    for ax, scale in zip(others, best, strict=True):
        plot.network(scan.curvature, ax, labels=scale.labels, positions=positions)
        ax.set_title(f"Scale {scale.rank}: {scale.n_communities} communities")
    return figure
