"""What every baseline takes and returns, and the conversions that several need.

A baseline's file defines `communities(adjacency, seed, **parameters)`: a symmetric sparse matrix of
similarities in, one label per row out. It imports its packages when called, because some take
seconds to load.
"""

import random
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array, triu
from scipy.sparse.csgraph import connected_components

Labels = NDArray[np.int64]


def renumber(labels: ArrayLike) -> Labels:
    """The same partition, with communities numbered from 0 in order of first appearance."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(first))[inverse].astype(np.int64)


def flatten(cover: Iterable[Iterable[int]], adjacency: csr_array) -> Labels:
    """Turn communities that may overlap, or leave nodes out, into a partition.

    A node in several communities joins the one it has the most edge weight to; ties go to the
    smaller community, then to the one with the lowest node numbers. A node in none stands alone.
    """
    groups = sorted({tuple(sorted(group)) for group in cover}, key=lambda g: (len(g), g))
    size = adjacency.shape[0]
    labels = len(groups) + np.arange(size)
    strongest = np.full(size, -np.inf)
    for number, group in enumerate(groups):
        members = np.array(group, dtype=np.int64)
        links = adjacency[members][:, members].sum(axis=1)
        better = links > strongest[members]
        labels[members[better]] = number
        strongest[members[better]] = links[better]
    return renumber(labels)


def components(adjacency: csr_array) -> list[NDArray[np.int64]]:
    """The rows of each connected component."""
    piece = connected_components(adjacency, directed=False)[1]
    return np.split(np.argsort(piece, kind="stable"), np.cumsum(np.bincount(piece))[:-1])


def by_component(method: Callable[[csr_array], ArrayLike], adjacency: csr_array) -> Labels:
    """For a method whose theory needs a connected graph. Up to three nodes are one community."""
    labels = np.zeros(adjacency.shape[0], dtype=np.int64)
    for members in components(adjacency):
        found = renumber(method(adjacency[members][:, members])) if len(members) > 3 else 0
        labels[members] = members[found]  # numbers that no other component has
    return renumber(labels)


def to_igraph(adjacency: csr_array) -> Any:
    """The graph for igraph, with the edge attribute `weight`."""
    import igraph

    upper = triu(adjacency, format="coo")
    edges = np.column_stack([upper.row, upper.col]).tolist()
    return igraph.Graph(adjacency.shape[0], edges, edge_attrs={"weight": upper.data.tolist()})


def to_networkx(adjacency: csr_array) -> Any:
    """The graph for networkx, with nodes 0 to n - 1 and the edge attribute `weight`."""
    import networkx

    return networkx.from_scipy_sparse_array(adjacency)


def seeded_igraph(adjacency: csr_array, seed: int) -> Any:
    """As `to_igraph`, and seed Python's `random`, from which igraph draws."""
    graph = to_igraph(adjacency)
    random.seed(seed)
    return graph


def fit_karate_club(model: Any, adjacency: csr_array) -> Labels:
    """Run a model of the package Karate Club, since cdlib no longer carries them."""
    # The package gives weight 1 to the edges it adds, which should count as an average edge.
    model.fit(to_networkx(adjacency / adjacency.data.mean()))
    memberships = model.get_memberships()
    return renumber([memberships[node] for node in range(adjacency.shape[0])])
