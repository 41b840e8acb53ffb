"""The pairs of nodes that a user asks for."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dynorc.errors import DynorcError
from dynorc.graph.network import Indices, Network
from dynorc.graph.tensors import as_array, is_edge_index, is_torch


def resolve_pairs(network: Network, edges: Any) -> Indices:
    """The positions of the pairs asked for; every edge if None. An array may be transposed."""
    if edges is None:
        return network.edges
    if not isinstance(edges, Iterable) or getattr(edges, "ndim", 1) == 0:
        raise DynorcError(f"edges must be a list of pairs of nodes, not {edges!r}")
    if getattr(edges, "ndim", 1) == 2 and not hasattr(edges, "columns"):
        if is_torch(edges) and as_array(edges).shape == (2, 2) and not is_edge_index(edges):
            raise DynorcError("a 2 x 2 tensor may hold edges as rows or as columns: give a list")
        rows = as_array(edges).T if is_edge_index(edges) else as_array(edges)
        if rows.dtype.kind in "iu" and rows.size and rows.shape[1] == 2 and np.diff(rows).all():
            names, which = np.unique(rows, return_inverse=True)  # each is looked up only once
            positions = np.array([network.locate(name) for name in names.tolist()], np.int32)
            return positions[which.reshape(-1, 2)]
        edges = rows.tolist()
    pairs = []
    for pair in edges:
        several = isinstance(pair, Iterable) and getattr(pair, "ndim", 1) > 0
        ends = tuple(pair) if several and not isinstance(pair, str) else ()
        if len(ends) != 2:
            raise DynorcError(f"edges must be a list of pairs of nodes, but holds {pair!r}")
        source, target = map(network.locate, ends)
        if source == target:
            raise DynorcError(f"the pair {pair!r} is one node twice, so it has no curvature")
        pairs.append((source, target))
    if not pairs:
        raise DynorcError("edges is empty: name at least one pair, or pass None for every edge")
    return np.array(pairs, np.int32)


def find_pairs(wanted: Indices, among: Indices) -> NDArray[np.intp]:
    """The row of `among` that holds each wanted pair, in either order; -1 where none does."""
    keys, known = (
        (np.minimum(*pairs.T).astype(np.int64) << 32) + np.maximum(*pairs.T)
        for pairs in (wanted, among)
    )
    order = np.argsort(known, kind="stable")
    rows = order[np.minimum(np.searchsorted(known[order], keys), len(known) - 1)]
    return np.where(known[rows] == keys, rows, -1)
