"""Dynamical Ollivier-Ricci curvature."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from dynorc.arguments import whole_number
from dynorc.curvature.forecast import announce_curvature
from dynorc.curvature.methods.contract import Method, Request
from dynorc.curvature.methods.directed import DirectedExact
from dynorc.curvature.methods.exact import Exact
from dynorc.curvature.methods.sketch import Sketch
from dynorc.curvature.methods.trimmed import Trimmed
from dynorc.curvature.result import Curvature
from dynorc.diffusion.gap import spectral_gap
from dynorc.diffusion.times import resolve_times
from dynorc.errors import DynorcError, warn
from dynorc.graph import Floats, Indices, Network, Weighting, as_network
from dynorc.graph.pairs import resolve_pairs
from dynorc.memory import require_memory
from dynorc.messages import option
from dynorc.parallel import one_blas_thread, thread_count

METHODS = {  # and their options
    "exact": (),
    "trimmed": ("tolerance",),
    "sinkhorn": ("regularization", "like"),
    "sketch": ("seed",),
}
_USELESS_BOUND = 1e-2
_CHEAP_GAP_NODES = 5000


def edge_curvature(
    graph: Any,
    times: Any = None,
    *,
    time_unit: str = "raw",
    weight: str | None = "weight",
    weight_as: str | None = None,
    length: str | None = None,
    edges: Iterable[tuple[Hashable, Hashable]] | None = None,
    method: str = "exact",
    tolerance: float | None = None,
    regularization: float | None = None,
    like: Any = None,
    seed: int = 0,
    directed: bool = False,
    teleport: float | None = None,
    jobs: int | None = None,
    progress: bool = False,
) -> Curvature:
    """The curvature kappa_ij(t) = 1 - W1(p_i(t), p_j(t)) / d_ij of each edge at each time.

    Here p_i(t) = delta_i exp(-tL) is the diffusion from node i, with L = I - K^-1 A, where A holds
    the similarities and K their row sums. W1 is the transport distance, and d the shortest-path
    distance. Use it to find bottlenecks: they are the edges whose curvature rises to 1 last.

    Args:
        graph: A networkx or igraph graph, a sparse or dense adjacency matrix, a DataFrame of
            edges, or a list of (u, v) or (u, v, weight).
        times: Times in any order. None spans the whole range, from curvature 0 to 1.
        time_unit: "raw", or "gap" for multiples of 1 / (the spectral gap of L).
        weight: The edge attribute that holds the weights. None ignores weights.
        weight_as: A "similarity" w has length 1/w, a "length" w has similarity 1/w, and a
            "distance" w has similarity exp(-w). None takes similarities, but refuses weights that
            look like distances.
        length: An edge attribute that gives the lengths separately.
        edges: Only these pairs of nodes, adjacent or not.
        method: "exact" (to 1e-7), "trimmed" (local, for early times on large graphs),
            "sinkhorn" (entropic, with no error bound) or "sketch" (an estimate for all edges at
            once, in near-linear time; see the result's `typical_error`).
        tolerance: The largest error of "trimmed"; 1e-3 by default.
        regularization: The entropic weight of "sinkhorn", in units of length.
        like: For "sinkhorn", any array of the kind to compute with, such as a GPU tensor.
        seed: Fixes the random draws of "sketch". The other methods draw nothing.
        directed: Let the walk follow the arcs. Transport still ignores direction, so there is one
            value for each linked pair. The exact method and the sketch can do this.
        teleport: With `directed`, the probability that a step jumps to a uniformly chosen node of
            the same weakly connected component; 0.15 by default.
        jobs: The number of threads. None uses every core allowed. Results do not depend on it.
        progress: Show a progress bar on standard error.

    Returns:
        A `Curvature`, whose `kappa` is an array of times x edges.

    Raises:
        DynorcError: If the input is invalid, or no trustworthy answer can be given.

    References:
        Gosztolai & Arnaudon, Nat. Commun. 12, 4561 (2021), Eqs. 1 and 2.

    Examples:
        >>> import dynorc, networkx as nx
        >>> curvature = dynorc.edge_curvature(nx.barbell_graph(5, 0), times=[1, 10, 100])
        >>> curvature.lookup([(0, 1), (4, 5)]).round(2)  # an edge in a clique, and the bridge
        array([[ 0.71, -0.59],
               [ 1.  ,  0.04],
               [ 1.  ,  1.  ]])
    """
    threads = thread_count(jobs)
    seed = whole_number("seed", seed, 0)
    options = {"tolerance": tolerance, "regularization": regularization, "like": like}
    solver = choose_method(method, seed=seed if method == "sketch" else None, **options)
    network = as_network(graph, Weighting(weight, weight_as, length), directed, teleport)
    pairs = resolve_pairs(network, edges)
    return compute(solver, network, pairs, times, time_unit, threads, progress)


def choose_method(name: str, **options: Any) -> Method:
    """The method of this name. Options that are None are left at their defaults."""
    if not isinstance(name, str) or name not in METHODS:
        raise DynorcError(f"method must be one of {', '.join(map(repr, METHODS))}, not {name!r}")
    given = {key: value for key, value in options.items() if value is not None}
    for key in given:
        if key not in METHODS[name]:
            owner = next(other for other in METHODS if key in METHODS[other])
            raise DynorcError(f"{key} applies only to the {owner} method, not to {name}")
    if name == "sinkhorn":  # imported only when chosen: POT takes a second
        from dynorc.curvature.methods.sinkhorn import Sinkhorn

        return Sinkhorn(**given)
    return {"exact": Exact, "trimmed": Trimmed, "sketch": Sketch}[name](**given)


def for_network(method: Method, network: Network) -> Method:
    """The form of a method that suits the network. One that cannot take direction is refused."""
    if network.direction is None or method.name == "sketch":
        return method
    if method.name != "exact":
        raise DynorcError(
            f"the {method.name} method cannot follow directions: use {option('method', 'exact')} "
            f"or {option('method', 'sketch')}, or leave out {option('directed', True)}"
        )
    return DirectedExact(**vars(method))


def compute(
    method: Method,
    network: Network,
    pairs: Indices,
    times: Any,
    time_unit: str,
    threads: int,
    progress: bool,
) -> Curvature:
    """`edge_curvature`, once its arguments have been checked."""
    method = for_network(method, network)
    times, raw_times, gap = resolve_times(network, times, time_unit)
    distinct, row = np.unique(raw_times, return_inverse=True)
    request = Request(network, pairs, distinct, threads, progress)
    require_memory(
        4 * 8 * len(times) * len(pairs) + method.memory(request),
        f"{len(times):,} times x {len(pairs):,} edges",
        "ask for fewer times, or for a part of the edges with edges=",
    )
    announce_curvature(method, request)
    with one_blas_thread():
        values = method.values(request)
    quick = getattr(method, "quick", False)  # the gap would take longer than a quick sketch
    if gap is None and len(network.nodes) <= _CHEAP_GAP_NODES and not quick:
        with suppress(DynorcError):
            gap = spectral_gap(network)
    options = {name: getattr(method, name, None) for name in ("tolerance", "regularization")}
    if hasattr(method, "seed"):
        options["seed"] = method.seed
    curvature = Curvature(
        network=network,
        pairs=pairs,
        times=times,
        kappa=_in_rows(values.kappa, row),
        error=_in_rows(values.error, row),
        time_unit=time_unit,
        spectral_gap=gap or np.nan,
        method=method.name,
        options=options,
        typical_error=None if values.typical_error is None else values.typical_error[row],
        sketched_separation=values.separation,
    )
    _check_accuracy(curvature, method.accuracy)
    return curvature


def _in_rows(values: Floats, rows: Any) -> Floats:
    """`values[rows]`, without copying an array already in order or filling out a broadcast one."""
    if values.strides[0] == 0:
        return np.broadcast_to(values[0], (len(rows), values.shape[1]))
    return values if np.array_equal(rows, np.arange(len(values))) else values[rows]


def _check_accuracy(curvature: Curvature, accuracy: float) -> None:
    if accuracy == np.inf:
        return
    row, column = np.unravel_index(np.argmax(curvature.error), curvature.error.shape)
    worst, time = curvature.error[row, column], curvature.times[row]
    if worst <= accuracy:
        return
    source, target = curvature.network.named(curvature.pairs[[column]])[0]
    finding = f"the error bound reaches {worst:.1e}, on {source!r}-{target!r} at time {time:g}"
    if curvature.options["tolerance"] is not None or not worst <= _USELESS_BOUND:
        raise DynorcError(
            f"{finding}: double precision cannot resolve this. Ask for earlier times or a wider "
            "tolerance, or narrow the range of the weights"
        )
    warn(f"{finding}: the weights or times span a wide range, so check the result's error")
