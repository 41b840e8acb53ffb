"""Positions for a graph that comes without any. The same graph always gets the same positions."""

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from dynorc.graph import Floats, Indices

_PIVOTS = 40
_SPRINGS_UP_TO = 499  # nodes; a spring layout takes quadratic time
_SPRING_COMPONENTS = 20


def layout(n_nodes: int, pairs: Indices) -> Floats:
    """Lay out each component, and set the components in rows, largest first."""
    adjacency = sparse.csr_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(n_nodes, n_nodes))
    adjacency = (adjacency + adjacency.T).sign()
    _, component = csgraph.connected_components(adjacency, directed=False)
    groups = np.split(np.argsort(component, kind="stable"), np.cumsum(np.bincount(component))[:-1])
    groups.sort(key=len, reverse=True)
    positions = np.empty((n_nodes, 2))
    row_width = 1.45 * np.sqrt(n_nodes)
    left = top = row_height = 0.0
    for rank, group in enumerate(groups):
        side = np.sqrt(len(group))
        if left + side > row_width:
            left, top, row_height = 0.0, top - row_height, 0.0
        if len(group) < 4:
            angles = 2 * np.pi * np.arange(len(group)) / len(group)
            points = np.column_stack([np.cos(angles), np.sin(angles)])
        else:
            points = _connected_layout(adjacency[group][:, group], rank < _SPRING_COMPONENTS)
        points -= (points.max(axis=0) + points.min(axis=0)) / 2
        reach = np.abs(points).max(axis=0)
        points *= (0.5 * side - 0.25) / reach.clip(0.5 * reach.max() or 1)  # nearer to a square
        positions[group] = points + (left + side / 2, top - side / 2)
        left, row_height = left + side, max(row_height, side)
    return positions


def _connected_layout(adjacency: sparse.csr_array, springs: bool) -> Floats:
    """Pivot scaling (Brandes and Pich 2007), refined by springs on a small graph."""
    size = adjacency.shape[0]
    distances = np.empty((min(size, _PIVOTS), size))
    nearest = np.full(size, np.inf)
    for row in distances:
        row[:] = csgraph.dijkstra(adjacency, indices=int(nearest.argmax()), unweighted=True)
        nearest = np.minimum(nearest, row)
    squares = distances**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    points = squares.T @ np.linalg.eigh(squares @ squares.T)[1][:, [-1, -2]]
    # Averaging over neighbours draws communities together; noise parts nodes that coincide.
    for _ in range(2):
        points = (points + adjacency @ points / adjacency.sum(axis=1)[:, None]) / 2
    points /= np.abs(points).max()
    points += np.random.default_rng(0).normal(0, 0.15 / np.sqrt(size), points.shape)
    if springs and size <= _SPRINGS_UP_TO:
        graph = nx.from_scipy_sparse_array(adjacency)
        placed = nx.spring_layout(graph, pos=dict(enumerate(points)), iterations=60, seed=0)
        points = np.array([placed[node] for node in range(size)])
    return points
