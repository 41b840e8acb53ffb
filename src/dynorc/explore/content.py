"""The data on the page: all of a small network, or a sample and the bottlenecks of a large one."""

from typing import Any

import numpy as np
from matplotlib.colors import to_hex
from numpy.typing import NDArray

from dynorc.communities.bottlenecks import costliest_first, crosses, separating_row
from dynorc.drawing.colours import family_colours, parents
from dynorc.drawing.layout import centres, stacking_order
from dynorc.drawing.marks import at_most
from dynorc.explore.findings import UNCERTAIN_BELOW, Findings, communities, title
from dynorc.graph import Floats

Positions = NDArray[np.intp]
_MOST_TIMES = 12


def content(findings: Findings, most: int) -> dict[str, Any]:
    """What page.js draws, with about `most` nodes and as many edges at most."""
    curvature, levels = findings.curvature, findings.levels
    own_rows = [separating_row(curvature, scale) for scale in levels]
    spread = np.argsort(curvature.times)[at_most(_MOST_TIMES, len(curvature.times))]
    rows = sorted({findings.row, *own_rows, *spread}, key=curvature.times.__getitem__)
    nodes, edges = _sample(findings, rows, own_rows, most)
    points = findings.points - findings.points.min(axis=0)
    points = (points * 1e5 / (points.max() or 1)).round().astype(int)
    scales = [
        {
            "title": title(scale),
            "count": communities(scale),
            "verdict": findings.verdict(scale),
            "strong": bool(scale.strong),
            "time": rows.index(row),
            "membership": scale.membership[nodes].tolist(),
            "confidence": _rounded(scale.confidence[nodes]),
            "centres": centres(points, scale.membership, 0.01).tolist(),
            "communities": table,
        }
        for scale, row, table in zip(levels, own_rows, _communities(findings, nodes), strict=True)
    ]
    return {
        "notes": findings.notes,
        "reason": findings.scan.reason,
        "total": len(points),
        "sampled": len(nodes) < len(points) or len(edges) < len(curvature.pairs),
        "estimate": curvature.method == "sketch",
        "uncertainBelow": UNCERTAIN_BELOW,
        "worst": findings.n_worst,
        "times": [f"{curvature.time_unit} time {curvature.times[row]:.3g}" for row in rows],
        "firstTime": rows.index(findings.row),
        "firstScale": levels.index(findings.first) if findings.first else None,
        "scales": scales,
        "nodes": {
            "name": [str(curvature.nodes[at]) for at in nodes],
            "label": [findings.labels and findings.labels[at] for at in nodes],
            "degree": np.bincount(curvature.pairs.ravel(), minlength=len(points))[nodes].tolist(),
            "point": points[nodes].tolist(),
        },
        "edges": {
            "ends": np.searchsorted(nodes, curvature.pairs[edges]).tolist(),
            "cost": [_rounded(x) for x in curvature.transport_cost[:, edges][rows].T],
        },
    }


def _sample(
    findings: Findings, rows: list[int], own_rows: list[int], most: int
) -> tuple[Positions, Positions]:
    """The nodes in the graph's order, and the edges in the order of `Scan.bottlenecks`."""
    curvature, random = findings.curvature, np.random.default_rng(0)
    n_nodes, pairs, few = len(curvature.nodes), curvature.pairs, max(most // 100, findings.n_worst)
    orders = {row: costliest_first(curvature.transport_cost[row]) for row in rows}
    held = random.permutation(len(pairs)) < (most if n_nodes <= most else most // 10)
    for order in orders.values():
        held[order[:few]] = True
    for scale, row in zip(findings.levels, own_rows, strict=True):
        # The worst edges between communities, and the five worst of each of the largest.
        order = orders[row][crosses(curvature, scale)[orders[row]]]
        sides = scale.membership[pairs[order]].ravel()
        by_side = np.argsort(sides, kind="stable")
        earlier = np.arange(len(sides)) - np.searchsorted(sides[by_side], sides[by_side])
        held[order[by_side[(earlier < 5) & (sides[by_side] < few)] // 2]] = held[order[:few]] = True
    order, ends = orders[findings.row], np.unique(pairs[held])
    others = random.permutation(np.setdiff1d(np.arange(n_nodes), ends, assume_unique=True))
    return np.union1d(ends, others[: max(most - len(ends), 0)]), order[held[order]]


def _communities(findings: Findings, nodes: Positions) -> list[dict[str, Any]]:
    """For each scale, the communities of these nodes, and the parents of those below."""
    partitions = [scale.membership for scale in findings.levels]
    colours, places = family_colours(partitions), stacking_order(partitions)
    tables: list[dict[str, Any]] = []
    above = np.zeros(0, int)
    for level, scale in reversed(list(enumerate(findings.levels))):
        kept, labels = np.union1d(scale.membership[nodes], above), findings.main_labels(scale)
        above = parents(scale.membership, partitions[max(level - 1, 0)])[kept]
        start = np.empty(scale.n_communities, int)  # of its bar in the tree, counted in nodes
        start[scale.membership] = np.r_[0, np.bincount(places[level]).cumsum()][places[level]]
        table = {
            "number": kept.tolist(),
            "parent": above.tolist(),
            "size": scale.sizes[kept].tolist(),
            "support": _rounded(scale.support[kept]),
            "label": [labels.get(at) for at in kept],
            "start": start[kept].tolist(),
            "colour": [to_hex(colour) for colour in colours[level][kept]],
        }
        tables.insert(0, table)
    return tables


def _rounded(values: Floats) -> list[float | None]:
    """To four digits, with None for what a stored scan did not measure."""
    return [float(f"{value:.4g}") if value == value else None for value in values.tolist()]
