"""Communities by Ricci flow (Ni, Lin, Luo and Gao, Sci. Rep. 9, 9984, 2019).

The library runs the flow, in which the edges between communities grow. This module cuts them.
"""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, find
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree

from dynorc.curvature import flow
from scripts.common.methods.contract import Labels, renumber
from scripts.common.methods.scores import modularity

TITLE = "Ricci flow"
SOURCE = "Ni et al. (2019)"
CODE = "this project"
IN_PAPER = True
LOOK = {"color": "#CC79A7", "marker": "P"}
VARIANT_LOOKS = {"cut by modularity": {"linestyle": "--", "markerfacecolor": "white"}}
RANGES = {
    "iterations": {"minimum": 1},
    "laziness": {"minimum": 0, "exclusiveMaximum": 1},
    "cut_by": {"enum": ["drop", "modularity"]},
}

_CUTOFF_STEP, _DROP, _LEAST_MODULARITY = 0.025, 0.01, 1e-4  # GraphRicciCurvature's defaults

# Both cuts of a graph follow each other, and the flow is nearly all of their cost.
_last_flow: dict[tuple[object, ...], csr_array] = {}


def communities(
    adjacency: csr_array,
    seed: int,
    *,
    iterations: int = 100,
    laziness: float = 0.5,
    cut_by: str = "modularity",
) -> Labels:
    """Run the flow, then cut the long edges: by "drop" as its authors do, or by "modularity"."""
    key = (iterations, laziness, *(part.tobytes() for part in find(adjacency)))
    if key not in _last_flow:
        _last_flow.clear()
        _last_flow[key] = flowed_lengths(adjacency, iterations, laziness)
    if cut_by == "drop":
        return cut_at_drop(_last_flow[key])
    return cut_at_highest_modularity(_last_flow[key], adjacency)


def cut_at_highest_modularity(lengths: csr_array, adjacency: csr_array) -> Labels:
    """Of the cuts at every length, the one with the highest modularity on the original graph."""
    return renumber(max(_every_cut(lengths), key=lambda labels: modularity(adjacency, labels)))


def _every_cut(lengths: csr_array) -> Iterator[Labels]:
    """The pieces at each cutoff that joins some of them, from the shortest."""
    tails, heads, joins = find(minimum_spanning_tree(lengths))
    labels = np.arange(lengths.shape[0])
    for cutoff in np.unique(joins):
        for edge in np.flatnonzero(joins == cutoff):
            labels = np.where(labels == labels[tails[edge]], labels[heads[edge]], labels)
        yield labels


def cut_at_drop(lengths: csr_array) -> Labels:
    """The rule of GraphRicciCurvature's `ricci_community`.

    The cutoff rises from the mean length, and stops before the first step that lowers the
    modularity by 1%. That modularity is of the edges left, with their lengths as weights.
    """
    cutoffs = np.arange(lengths.data.max(), 1, -_CUTOFF_STEP)[:0:-1]
    kept = np.searchsorted(np.sort(lengths.data), cutoffs, side="right")
    before, labels_before = 0.0, None
    for cutoff in cutoffs[np.unique(kept, return_index=True)[1]]:  # those that restore an edge
        left = lengths.copy()
        left.data[left.data > cutoff] = 0
        left.eliminate_zeros()
        labels = connected_components(left, directed=False)[1]
        now = modularity(left, labels)
        if labels_before is not None and _LEAST_MODULARITY < now < (1 - _DROP) * before:
            return renumber(labels_before)
        before, labels_before = now, labels
    raise ValueError("the modularity never drops, so the rule finds no cut")


def flowed_lengths(adjacency: csr_array, iterations: int, laziness: float) -> csr_array:
    """The edges' lengths after the flow, with mean 1. They start as the inverse weights."""
    lengths = flow.ricci_flow(adjacency, iterations, laziness, jobs=1)
    ends = np.array(list(lengths), dtype=np.int32).T
    one_way = csr_array((list(lengths.values()), tuple(ends)), shape=adjacency.shape)
    return csr_array(one_way + one_way.T)
