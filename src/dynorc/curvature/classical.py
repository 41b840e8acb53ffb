"""The classical curvatures: Ollivier's, between one-step walks, and Forman's."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from dynorc.accelerate import kernel
from dynorc.arguments import probability
from dynorc.curvature.components import component_labels
from dynorc.curvature.methods.bipartite import lazy_transport
from dynorc.curvature.methods.rational import rational_ratios
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices, Weighting, as_network
from dynorc.graph.pairs import resolve_pairs
from dynorc.parallel import thread_count
from dynorc.transport.ball import Limits
from dynorc.transport.walk_graph import WalkGraph

_LIMITS = Limits(relative=1e-8, absolute=0.0, push_attempts=1, most_arcs=np.inf)


def lazy_walk_curvature(
    graph: Any,
    *,
    laziness: float = 0.5,
    weight: str | None = "weight",
    weight_as: str = "similarity",
    length: str | None = None,
    edges: Iterable[tuple[Hashable, Hashable]] | None = None,
    jobs: int | None = None,
) -> dict[tuple[Hashable, Hashable], float]:
    """Ollivier's curvature of each edge, kappa_ij = 1 - W1(m_i, m_j) / d_ij, to within 1e-8.

    The measure m_i leaves the share `laziness` at i, and spreads the rest over i's neighbours in
    proportion to their similarity. d is the shortest-path distance. Use it to compare with other
    work on graph curvature: unlike `edge_curvature`, it sees only the nearest neighbours.

    Args:
        graph: The network, as for `edge_curvature`.
        laziness: The probability of staying in place, from 0 to 1.
        weight: The edge attribute that holds the weights. None ignores weights.
        weight_as: A "similarity" w has length 1/w. A "distance" w has similarity exp(-w).
        length: An edge attribute that gives the lengths separately.
        edges: Only these pairs of nodes, adjacent or not.
        jobs: The number of threads. Results do not depend on it.

    Returns:
        The curvatures, as `{(u, v): kappa}`.

    Raises:
        DynorcError: If the input is invalid, or its lengths are too far apart for that accuracy.

    References:
        Ollivier, J. Funct. Anal. 256, 810 (2009).

    Examples:
        >>> import dynorc, networkx as nx
        >>> round(dynorc.lazy_walk_curvature(nx.complete_graph(3))[0, 1], 6)
        0.75
    """
    laziness, threads = probability("laziness", laziness), thread_count(jobs)
    network = as_network(graph, Weighting(weight, weight_as, length))
    pairs = resolve_pairs(network, edges)
    component_labels(network, pairs)
    found = lazy_transport(WalkGraph.of(network), pairs, laziness, _LIMITS, threads)
    if (left := found.misses(_LIMITS)).any():
        found.ratio[left], found.error[left] = rational_ratios(
            network, pairs[left], laziness, _LIMITS.relative
        )
    if (left := found.misses(_LIMITS)).any():
        source, target = network.named(pairs[left])[0]
        raise DynorcError(
            f"the error bound reaches {found.error[left][0]:.1e}, on {source!r}-{target!r}: the "
            "lengths span too wide a range for double precision"
        )
    return dict(zip(network.named(pairs), (1 - found.ratio).tolist(), strict=True))


def lin_lu_yau_curvature(
    graph: Any,
    *,
    weight: str | None = "weight",
    weight_as: str = "similarity",
    length: str | None = None,
    edges: Iterable[tuple[Hashable, Hashable]] | None = None,
    jobs: int | None = None,
) -> dict[tuple[Hashable, Hashable], float]:
    """Lin, Lu and Yau's curvature of each edge, the limit of kappa(a) / (1 - a) as a tends to 1.

    Here kappa(a) is `lazy_walk_curvature` at laziness a, whose other arguments this shares. Use it
    for a local curvature with no parameter. It is also the slope of `edge_curvature` at raw time 0.
    The quotient is constant from a = 1/2 on, so it is taken there, to within 2e-8.

    Returns:
        The curvatures, as `{(u, v): kappa}`.

    References:
        Lin, Lu & Yau, Tohoku Math. J. 63, 605 (2011).

    Examples:
        >>> import dynorc, networkx as nx
        >>> round(dynorc.lin_lu_yau_curvature(nx.cycle_graph(5))[0, 1], 6)
        0.5
    """
    halves = lazy_walk_curvature(
        graph, weight=weight, weight_as=weight_as, length=length, edges=edges, jobs=jobs
    )
    return {pair: 2 * kappa for pair, kappa in halves.items()}


def forman_curvature(
    graph: Any,
    *,
    augmented: bool = False,
    weight: str | None = "weight",
    weight_as: str = "similarity",
    length: str | None = None,
) -> dict[tuple[Hashable, Hashable], float]:
    """Forman's curvature of each edge, F(e) = 2 - sum of sqrt(l_e / l_f) over the edges f beside e.

    Here l is an edge's length, and every node has weight 1. Without weights this is 4 less the
    degrees of the two ends. Use it as a cheap local measure: it needs no transport.

    Args:
        graph: The network, as for `edge_curvature`.
        augmented: Count triangles as faces of weight 1. The edges that share a triangle with e then
            leave the sum, and each triangle adds l_e^2: without weights, 3 more for each triangle.
            This form depends on the unit of length.
        weight: The edge attribute that holds the weights. None ignores weights.
        weight_as: A "similarity" w has length 1/w, and a "distance" w has length w.
        length: An edge attribute that gives the lengths separately.

    Returns:
        The curvatures, as `{(u, v): curvature}`.

    References:
        Forman, Discrete Comput. Geom. 29, 323 (2003); Samal et al., Sci. Rep. 8, 8650 (2018).

    Examples:
        >>> import dynorc, networkx as nx
        >>> dynorc.forman_curvature(nx.complete_graph(4))[0, 1]
        -2.0
        >>> dynorc.forman_curvature(nx.complete_graph(4), augmented=True)[0, 1]
        4.0
    """
    if not isinstance(augmented, bool | np.bool_):
        raise DynorcError(f"augmented must be True or False, not {augmented!r}")
    network = as_network(graph, Weighting(weight, weight_as, length))
    root = np.sqrt(network.length)
    inverse = network.matrix(1 / root)
    with np.errstate(over="ignore"):
        if augmented:
            first, neighbour = inverse.indptr.astype(np.int64), inverse.indices.astype(np.int64)
            beside, triangles = _outside_triangles(first, neighbour, inverse.data, network.edges)
            curvature = 2 + triangles * network.length * network.length - root * beside
        else:  # each end's sum holds the edge itself, which adds 1
            curvature = 4 - root * inverse.sum(axis=1)[network.edges].sum(axis=1)
    if not np.isfinite(curvature).all():
        raise DynorcError("the curvature overflows: give the lengths in a larger unit")
    return dict(zip(network.named(network.edges), curvature.tolist(), strict=True))


@kernel
def _outside_triangles(first: Any, neighbour: Any, values: Floats, edges: Indices) -> Floats:
    """For each edge: the sum of `values` beside it but outside its triangles, and their number."""
    sums, seen = np.zeros((2, len(edges))), np.full(len(first), -1)
    for k in range(len(edges)):
        for side in range(2):
            end, other, visit = edges[k, side], edges[k, 1 - side], 2 * k + side
            for arc in range(first[other], first[other + 1]):
                seen[neighbour[arc]] = visit
            for arc in range(first[end], first[end + 1]):
                if seen[neighbour[arc]] == visit:
                    sums[1, k] += 0.5
                elif neighbour[arc] != other:
                    sums[0, k] += values[arc]
    return sums
