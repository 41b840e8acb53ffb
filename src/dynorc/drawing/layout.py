"""Positions for a graph that comes without any. The same graph always gets the same positions."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from dynorc.drawing.forces import Points, force_layout
from dynorc.graph import Floats, Indices

_WEAKEST = 0.04  # the spring of an edge that every partition cuts; the strongest is 1
_LAID_OUT = 40  # components; the smaller ones are rings
_MOST_NODES, _GROUPS, _MOST_SPRINGS = 40_000, 10_000, 100_000


def layout(n_nodes: int, pairs: Indices, partitions: Sequence[Indices] = ()) -> Floats:
    """Lay out each component, and set the components in columns, largest first.

    Edges between the communities of `partitions` pull less, so that the communities stand apart.
    """
    tails, heads = np.ascontiguousarray(pairs.T)
    cuts = sum((each[tails] != each[heads] for each in partitions), np.zeros(len(pairs)))
    strength = _WEAKEST ** np.sqrt(cuts / max(len(partitions), 1))
    springs = sparse.csr_array((strength, (tails, heads)), shape=(n_nodes, n_nodes))
    component = csgraph.connected_components(springs, directed=False)[1]
    sizes = np.bincount(component)
    by_size, members = np.argsort(-sizes, kind="stable"), np.argsort(component, kind="stable")
    starts = np.cumsum(sizes) - sizes
    place = np.argsort(members) - starts[component]
    points = np.exp(2j * np.pi * place / sizes[component]) * (sizes[component] > 1)

    for index in by_size[:_LAID_OUT]:
        if sizes[index] > 3:
            nodes = members[starts[index] : starts[index] + sizes[index]]
            part = springs if len(nodes) == n_nodes else springs[nodes][:, nodes]
            labels = [each[nodes] for each in partitions]
            if len(nodes) <= _MOST_NODES:
                placed = force_layout(part + part.T, np.ones(len(nodes)), labels)
            else:
                placed = _by_groups(part, labels)
            points[nodes] = _in_unit_square(placed)

    sides = np.sqrt(sizes + sizes.max() / 1000)  # even a single node needs room to be seen
    middles = np.empty(len(sizes), complex)
    middles[by_size] = _packed_squares(sides[by_size])
    radii = np.minimum(0.48 * sides, 0.5 * np.sqrt(sizes) - 0.3)
    points = middles[component] + radii[component] * points
    return np.column_stack([points.real, points.imag])


def centres(points: Floats, membership: Indices, least: float) -> Floats:
    """Where to number the communities with this share of the nodes. Strays move no median."""
    large = np.flatnonzero(np.bincount(membership) >= least * len(points))
    return np.array([np.median(points[membership == at], axis=0) for at in large])


def stacking_order(partitions: Sequence[NDArray[np.integer]]) -> list[NDArray[np.integer]]:
    """Renumber partitions, coarsest first, so that a community lies beside the one it joins."""
    places: list[NDArray[np.integer]] = []
    for labels in partitions:
        labels = np.unique(labels, return_inverse=True)[1]
        beside = np.bincount(labels, places[-1] if places else None) / np.bincount(labels)
        places.append(np.argsort(np.argsort(beside, kind="stable"))[labels])
    return places


def _by_groups(springs: sparse.csr_array, partitions: list[Indices]) -> Points:
    """Lay out groups of nearby nodes, and scatter each group's nodes about its place.

    A node joins the nearest of some seeds, by a path inside its communities if there is one.
    """
    from scipy.spatial import KDTree

    size, random = springs.shape[0], np.random.default_rng(0)
    seeds = random.choice(size, _GROUPS, replace=False)
    if partitions:
        _, firsts, sizes = np.unique(max(partitions, key=np.max), True, return_counts=True)
        seeds = np.union1d(seeds, firsts[np.argsort(-sizes, kind="stable")[: 2 * _GROUPS]])
    nearest = csgraph.dijkstra(springs.power(-2), False, seeds, True, min_only=True)[2]
    seeds, group, charge = np.unique(nearest, return_inverse=True, return_counts=True)

    edges, group = springs.tocoo(), group.astype(np.int32)  # SciPy 1.13's searches need 32 bits
    tails, heads = group[edges.row], group[edges.col]
    kept = np.flatnonzero(tails != heads)
    if len(kept) > _MOST_SPRINGS:
        kept = random.choice(kept, _MOST_SPRINGS, replace=False)
    joined = sparse.csr_array((edges.data[kept], (tails[kept], heads[kept])), (len(charge),) * 2)
    labels = [each[seeds] for each in partitions]
    places = force_layout(joined + joined.T, charge.astype(float), labels)

    plane = np.column_stack([places.real, places.imag])
    room = KDTree(plane).query(plane, k=4)[0][:, -1]
    return places[group] + room[group] * (random.normal(0, 0.25, (size, 2)) @ [1, 1j])


def _in_unit_square(points: Points) -> Points:
    points = points - (points.real.max() + points.real.min()) / 2
    points -= 1j * (points.imag.max() + points.imag.min()) / 2
    return points / max(points.real.max(), points.imag.max())


def _packed_squares(sides: Floats) -> Points:
    """The centres of squares that come by falling size, packed to about the shape of a square."""
    whole = np.sqrt((sides**2).sum())
    height = sides[0] if sides[0] > 0.75 * whole else 1.05 * whole
    middles = []
    left = top = width = 0.0
    for side in sides.tolist():
        if top + side > height:
            left, top, width = left + width, 0.0, 0.0
        width = width or side
        middles.append(complex(left + width / 2, -top - side / 2))
        top += side
    return np.array(middles)
