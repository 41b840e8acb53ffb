"""Cut a scan's hierarchy at exactly as many communities as the user asks for."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from dynorc.communities.compare import intersection, numbered
from dynorc.communities.costs import Costs
from dynorc.communities.ensemble import kept_edges
from dynorc.communities.level import Doubt, Level
from dynorc.communities.louvain import Arcs, quotient
from dynorc.communities.nesting import pieces, sizes_of
from dynorc.communities.settings import TIMES
from dynorc.errors import DynorcError
from dynorc.graph import Indices
from dynorc.graph.order import sort_network

if TYPE_CHECKING:
    from dynorc.communities.scales import Scale, Scan


def cut(scan: "Scan", count: int) -> dict[str, Any]:
    """The attributes of the scale that `Scan.partition` returns."""
    size = len(scan.curvature.nodes)
    if count > size:
        raise DynorcError(f"{count:,} communities are impossible with {size:,} nodes")
    if not scan.curvature.times.any():
        raise DynorcError("at time 0 the curvature says nothing yet: scan some later times")
    costs = Costs.of(scan.curvature, sort_network(scan.curvature.network))
    model, nodes = costs.model, np.argsort(costs.ordered.node_rank)
    if count < (components := int(costs.components.max()) + 1):
        raise DynorcError(
            f"the graph has {components:,} components, isolated nodes included, and no "
            f"community spans two: ask for at least {components:,} communities, not {count:,}"
        )

    # The hierarchy is the chosen scales, continued by the finer of the others, down to the nodes.
    finest = max((scale.n_communities for scale in scan.robust), default=0)
    scales = [x for x in scan.scales if x.rank or (x.n_communities > finest and x.time)]
    coarser, finer = costs.components, np.arange(size, dtype=np.int32)
    bounds: list[Scale] = []
    sure = sizes_of(coarser)  # the size of the finest community that a strong split made
    for scale in sorted(scales, key=lambda scale: scale.n_communities):
        bounds, own = [*bounds[-1:], scale], scale.membership[nodes]
        labels = pieces(model, intersection(coarser, own))  # only what is connected can merge
        if labels.max() + 1 >= count:
            finer = labels
            break
        sure = np.where(scale.strong_splits[own], sizes_of(labels), sure)
        coarser = labels

    def merged(kept: Any) -> Indices:
        # A dropped edge keeps the least weight, so that all that is linked can still merge.
        arcs = model.weighted(np.maximum(model.weights * kept, 1))
        within = model.inside(coarser)[model.adjacency.edge_ids]
        return _average_linkage(arcs._replace(weights=arcs.weights * within), finer, count)

    labels, seed = merged(True), scan.settings["seed"]
    again = [merged(kept_edges(len(model.weights), seed, copy)) for copy in range(len(TIMES))]
    times = scan.curvature.times
    row = int(np.abs(times - bounds[-1].time).argmin() if bounds else times.argmax())
    new = sizes_of(labels) < sure
    doubts = (Doubt.NOT_CHOSEN * (new | ~new.any())).astype(np.uint8)
    level = Level(labels, row, "cut", "it was asked for", doubts=doubts).assessed(model, again)
    # The repeats start from the same two levels, so the cut is no surer than those are.
    surest = np.nanmin([level.stability] + [scale.stability for scale in bounds])
    return costs.fields(replace(level, stability=float(surest)))


def _average_linkage(arcs: Arcs, labels: Indices, count: int) -> Indices:
    """Join the communities that attract each other most for their volumes (Bonald et al., 2018)."""
    groups = labels
    while (size := int(groups.max()) + 1) > count:
        arcs = starts, heads, weights, volumes = quotient(arcs, groups, size)
        tails, heads = np.repeat(np.arange(size), np.diff(starts)), heads[: starts[-1]]
        linkage = weights[: starts[-1]] / (volumes[tails] * volumes[heads])
        pairs = np.sort([tails, heads], axis=0)
        descending = np.lexsort((*pairs, -linkage))
        descending = descending[linkage[descending] > 0]
        # Each community's best link, best first and each once. They form no cycle.
        links = descending[np.sort(np.unique(tails[descending], return_index=True)[1])]
        links = links[np.sort(np.unique(pairs[:, links], axis=1, return_index=True)[1])]
        ends = pairs[:, links[: min(size - count, max(size // 8, 1))]]
        forest = sparse.csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(size, size))
        groups = connected_components(forest, directed=False)[1]
        labels = groups[labels]
    return numbered(labels)
