"""Discrete Ricci flow: edges of negative curvature stretch, and those of positive shrink."""

import time
from collections.abc import Hashable
from typing import Any

import numpy as np
from scipy import sparse

from dynorc.arguments import probability, whole_number
from dynorc.curvature.methods.bipartite import lazy_transport
from dynorc.curvature.methods.local import Run
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices, Network, Weighting, as_network
from dynorc.parallel import thread_count
from dynorc.transport.ball import Limits
from dynorc.transport.recall import Trees
from dynorc.transport.walk_graph import WalkGraph, edge_of_arcs

# These three are the authors' own, in GraphRicciCurvature 0.5.3.1, so that results agree.
_COLLAPSED = 1e-7  # a shorter edge is given curvature 0
_STRANDED = 1e-7  # a node whose similarities add up to no more steps along every edge alike
_CONVERGED = 1e-4  # the spread of the curvatures at which the flow ends

_SHORTEST = 1e-12  # two walks can coincide, and a length of 0 could not be used again
_ACCURACY = 1e-9  # of each step: of the edge's own length, plus of its component's mean


def ricci_flow(
    graph: Any,
    iterations: int = 20,
    laziness: float = 0.5,
    *,
    weight: str | None = "weight",
    weight_as: str | None = None,
    length: str | None = None,
    jobs: int | None = None,
) -> dict[tuple[Hashable, Hashable], float]:
    """The length of each edge after the Ricci flow l_ij <- (1 - kappa_ij) d_ij = W1(m_i, m_j).

    The measure m_i leaves the share `laziness` at i, and spreads the rest over i's edges in
    proportion to exp(-l^2). After each step, the lengths in each connected component are rescaled
    to a mean of 1. Use it to make communities stand out: the edges between them end up long.

    Args:
        graph: The network, as for `edge_curvature`.
        iterations: The most steps to take. The flow ends sooner if every edge has the same
            curvature to within 1e-4, since the lengths then stay as they are.
        laziness: The probability of staying in place, from 0 to 1.
        weight: The edge attribute that holds the weights. None starts every edge at length 1.
        weight_as: A "similarity" w starts at a length in proportion to 1/w, and a "length" in
            proportion to w, with a mean of 1. A "distance" w starts at length w.
        length: An edge attribute that gives the starting lengths, in place of the weights.
        jobs: The number of threads. Results do not depend on it.

    Returns:
        The lengths, as `{(u, v): length}`.

    Raises:
        DynorcError: If the input is invalid, or its lengths are too far apart to be resolved.

    References:
        Ni, Lin, Luo & Gao, Sci. Rep. 9, 9984 (2019).

    Examples:
        >>> import dynorc, networkx as nx
        >>> lengths = dynorc.ricci_flow(nx.barbell_graph(5, 0))
        >>> max(lengths, key=lengths.get)  # the bridge between the two cliques
        (4, 5)
    """
    iterations = whole_number("iterations", iterations, 0)
    laziness = probability("laziness", laziness)
    run = Run("Ricci flow, unless it settles early,", thread_count(jobs))
    network = as_network(graph, Weighting(weight, weight_as, length))
    arcs = edge_of_arcs(network)
    component = network.components[network.edges[:, 0]]
    lengths, trees = network.length, Trees.empty(network.edges)
    if network.weighting.length is None and network.weighting.weight_as != "distance":
        lengths = _rescaled(lengths, component)
    for iteration in range(iterations):
        run.rounds, start = iterations - iteration, time.perf_counter()
        moved = _step(network, arcs, lengths, _means(lengths, component), laziness, run, trees)
        if iteration > 1:  # the first two may have had to compile
            run.foresee(time.perf_counter() - start)
        if iteration and np.ptp(moved / lengths) < _CONVERGED:
            break
        lengths, trees = _rescaled(moved, component), trees.following()
    return dict(zip(network.named(network.edges), lengths.tolist(), strict=True))


def _step(
    network: Network,
    arcs: sparse.csr_array,
    lengths: Floats,
    means: Floats,
    laziness: float,
    run: Run,
    trees: Trees,
) -> Floats:
    """W1 between the lazy walks from the ends of each edge."""
    with np.errstate(over="ignore"):
        similarity = np.exp(-np.square(lengths))[arcs.data]
    tails = np.repeat(np.arange(arcs.shape[0]), np.diff(arcs.indptr))
    similarity[np.bincount(tails, similarity)[tails] <= _STRANDED] = 1
    graph, unit = WalkGraph.on(arcs, lengths[arcs.data], similarity), lengths.min()
    moved, moving = lengths.copy(), lengths >= _COLLAPSED
    if not moving.any():
        return moved
    limits = Limits(_ACCURACY, float(_ACCURACY * means[moving].min() / unit), 1, np.inf)
    trees = trees._replace(spans=trees.spans[moving])
    found = lazy_transport(graph, network.edges[moving], laziness, limits, run, trees)
    if found.misses(limits).any():
        raise DynorcError(
            "the lengths span too wide a range for the flow to be resolved in double precision: "
            "narrow the range of the weights"
        )
    moved[moving] = np.maximum(found.ratio * found.distance * unit, _SHORTEST * means[moving])
    return moved


def _means(lengths: Floats, component: Indices) -> Floats:
    """For each edge, the mean length in its component."""
    shares = lengths / np.bincount(component)[component]  # divided first, lest the sum overflow
    return np.asarray(np.bincount(component, shares)[component], float)


def _rescaled(lengths: Floats, component: Indices) -> Floats:
    return np.maximum(lengths / _means(lengths, component), _SHORTEST)
