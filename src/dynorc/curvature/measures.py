"""The diffusion measures behind a curvature, and an optimal plan between two of them."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from scipy import sparse

from dynorc.curvature.components import split
from dynorc.diffusion.directed import DirectedWalk, directed_measures
from dynorc.diffusion.point_masses import PointDiffusion
from dynorc.diffusion.times import resolve_times
from dynorc.diffusion.walk import Walk
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices, Weighting, as_network
from dynorc.graph.pairs import resolve_pairs
from dynorc.memory import require_memory
from dynorc.parallel import new_flag, one_blas_thread, run_tasks
from dynorc.transport.plan import optimal_plan


def diffusion_measures(
    graph: Any,
    times: Any,
    *,
    nodes: Iterable[Hashable] | None = None,
    time_unit: str = "raw",
    weight: str | None = "weight",
    weight_as: str | None = None,
    length: str | None = None,
    directed: bool = False,
    teleport: float | None = None,
) -> Floats:
    """The measures p_i(t) = delta_i exp(-tL), as an array of times x `nodes` x all nodes.

    Here L = I - P, and P is one step of the random walk. Use it to see how far the diffusions
    behind a curvature have spread. `nodes` are the starting points, by default all. The last axis
    follows the graph's own order of nodes. The other arguments are those of `edge_curvature`.

    References:
        Gosztolai & Arnaudon, Nat. Commun. 12, 4561 (2021), Eq. 1.

    Examples:
        >>> import dynorc, networkx as nx
        >>> dynorc.diffusion_measures(nx.path_graph(3), [1, 100], nodes=[0])[:, 0].round(3)
        array([[0.468, 0.432, 0.1  ],
               [0.25 , 0.5  , 0.25 ]])
    """
    network = as_network(graph, Weighting(weight, weight_as, length), directed, teleport)
    size = len(network.nodes)
    if nodes is not None and (isinstance(nodes, str) or not isinstance(nodes, Iterable)):
        raise DynorcError(f"nodes must be a list of nodes, not {nodes!r}")
    starts = np.array(range(size) if nodes is None else [*map(network.locate, nodes)], np.int32)
    _, raw_times, _ = resolve_times(network, times, time_unit)
    require_memory(
        2 * 8 * len(raw_times) * len(starts) * size,
        f"{len(raw_times):,} times x {len(starts):,} x {size:,} nodes",
        "ask for fewer times, or for a few starting points with nodes=",
    )
    distinct, row = np.unique(raw_times, return_inverse=True)
    if network.direction is not None:
        return _measures(DirectedWalk.of(network), distinct, starts)[row]
    return _measures(Walk.on(network.matrix(network.similarity)), distinct, starts)[row]


def transport_plan(
    graph: Any,
    source: Hashable,
    target: Hashable,
    time: float,
    *,
    time_unit: str = "raw",
    weight: str | None = "weight",
    weight_as: str | None = None,
    length: str | None = None,
    directed: bool = False,
    teleport: float | None = None,
) -> sparse.csr_array:
    """An optimal plan from the diffusion started at `source` to the one started at `target`.

    Entry (u, v) is the mass moved from u to v, in the graph's own order of nodes. The rows add up
    to the first measure and the columns to the second, and the sum of mass x distance is the least
    possible, W1. Use it to see which bottleneck makes a curvature negative. Many plans are
    optimal; in this one all the mass that the measures share stays in place. The other arguments
    are those of `edge_curvature`.

    References:
        Gosztolai & Arnaudon, Nat. Commun. 12, 4561 (2021), Eq. 2.

    Examples:
        >>> import dynorc, networkx as nx
        >>> dynorc.transport_plan(nx.path_graph(2), 0, 1, time=0.5).toarray().round(3)
        array([[0.316, 0.368],
               [0.   , 0.316]])
    """
    network = as_network(graph, Weighting(weight, weight_as, length), directed, teleport)
    (component,) = split(network, resolve_pairs(network, [(source, target)]))
    _, raw_times, _ = resolve_times(network, time, time_unit)
    if len(raw_times) != 1:
        raise DynorcError("a transport plan is for one time: give a single number")
    pair = component.pairs[0]
    undirected = network.direction is None
    walk = component.walk if undirected else DirectedWalk.of(network).within(component.nodes)
    start, end = _measures(walk, raw_times, pair)[0]
    masses, origins, destinations = optimal_plan(component.unfolded, pair, start, end)
    return sparse.csr_array(
        (masses, (component.nodes[origins], component.nodes[destinations])),
        shape=(len(network.nodes), len(network.nodes)),
    )


def _measures(walk: Walk | DirectedWalk, times: Floats, nodes: Indices) -> Floats:
    stop = new_flag()

    def work(starts: Indices) -> Floats:
        if isinstance(walk, DirectedWalk):
            return directed_measures(walk, times, starts, stop)
        return PointDiffusion(walk, times, stop)(starts)

    with one_blas_thread():
        return run_tasks(work, [nodes], 1, stop=stop)[0]
