"""The classical curvatures: Ollivier's, between one-step walks, and Forman's."""

from collections.abc import Hashable, Iterable
from functools import partial
from typing import Any

import numpy as np

from dynorc.accelerate import kernel
from dynorc.arguments import probability
from dynorc.curvature.components import component_labels
from dynorc.curvature.forecast import announce
from dynorc.curvature.methods.bipartite import lazy_transport
from dynorc.curvature.methods.local import Run
from dynorc.curvature.methods.rational import rational_ratios
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Network, Weighting, as_network
from dynorc.graph.pairs import resolve_pairs
from dynorc.parallel import Flag, new_flag, run_tasks, thread_count
from dynorc.transport.ball import Limits
from dynorc.transport.walk_graph import WalkGraph, edge_of_arcs

_LIMITS = Limits(relative=1e-8, absolute=0.0, push_attempts=1, most_arcs=np.inf)
_CANCELLED = 1e-3  # of a sum: a smaller remainder has lost digits, and is added up afresh


def lazy_walk_curvature(
    graph: Any,
    *,
    laziness: float = 0.5,
    weight: str | None = "weight",
    weight_as: str | None = None,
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
        weight_as: As in `edge_curvature`.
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
    laziness = probability("laziness", laziness)
    run = Run("the lazy walks' curvature", thread_count(jobs))
    network = as_network(graph, Weighting(weight, weight_as, length))
    pairs = resolve_pairs(network, edges)
    component_labels(network, pairs)
    found = lazy_transport(WalkGraph.of(network), pairs, laziness, _LIMITS, run)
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
    weight_as: str | None = None,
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
    weight_as: str | None = None,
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
        weight_as: A "similarity" w has length 1/w, and a "length" or "distance" w has length w.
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
    with np.errstate(over="ignore"):
        if augmented:
            beside, triangles = _outside_triangles(network, 1 / root)
            curvature = 2 + triangles * network.length * network.length - root * beside
        else:  # each end's sum holds the edge itself, which adds 1
            curvature = 4 - root * network.matrix(1 / root).sum(axis=1)[network.edges].sum(axis=1)
    if not np.isfinite(curvature).all():
        raise DynorcError("the curvature overflows: give the lengths in a larger unit")
    return dict(zip(network.named(network.edges), curvature.tolist(), strict=True))


def _outside_triangles(network: Network, values: Floats) -> Floats:
    """For each edge: the sum of `values` beside it but outside its triangles, and their number."""
    arcs, sums, stop = edge_of_arcs(network), np.zeros((2, len(values))), new_flag()
    steps = np.diff(arcs.indptr)[network.edges].min(axis=1).sum(dtype=float)
    announce("augmented Forman curvature", 2e-9 * steps, None, 1)
    graph = arcs.indptr.astype(np.int64), arcs.indices.astype(np.int64), arcs.data
    search = partial(_search_triangles, *graph, values[arcs.data], sums)
    search(~stop)  # compile here, where Ctrl-C is heard
    run_tasks(search, [stop], 1, stop=stop)
    return sums


@kernel
def _search_triangles(
    first: Any, neighbour: Any, edge: Any, values: Floats, sums: Floats, stop: Flag
) -> None:
    """Each edge searches only its end of lower degree, so a hub costs no more than its edges."""
    from_hub, seen = np.zeros(len(first)), np.zeros(len(first), np.int64)
    for hub in range(len(first) - 1):
        arcs, total = range(first[hub], first[hub + 1]), 0.0
        for arc in arcs:
            from_hub[neighbour[arc]] = values[arc]
            total += values[arc]
        for arc in arcs:
            end = neighbour[arc]
            if stop[0] or (first[end + 1] - first[end], end) > (len(arcs), hub):
                continue
            at_hub, at_end, triangles, seen[end] = total - values[arc], 0.0, 0, arc + 1
            for onward in range(first[end], first[end + 1]):
                third = neighbour[onward]
                at_hub -= from_hub[third]
                at_end += values[onward] if from_hub[third] == 0 and third != hub else 0.0
                triangles, seen[third] = triangles + (from_hub[third] > 0), arc + 1
            if at_hub < _CANCELLED * total:
                at_hub = 0.0
                for other in arcs:
                    at_hub += values[other] if seen[neighbour[other]] != arc + 1 else 0.0
            sums[0, edge[arc]], sums[1, edge[arc]] = at_hub + at_end, triangles
        for arc in arcs:
            from_hub[neighbour[arc]] = 0.0
