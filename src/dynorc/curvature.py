"""Dynamical Ollivier-Ricci curvature."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from typing import Any

import numpy as np

from dynorc.diffusion import spectral_gap
from dynorc.errors import DynorcError, warn
from dynorc.graph import Floats, Indices, Network, as_network
from dynorc.methods.exact import ACCURACY, exact_curvature, working_bytes
from dynorc.parallel import one_blas_thread, thread_count
from dynorc.request import positive_number, require_memory, resolve_pairs, resolve_times
from dynorc.result import Curvature

_DEFAULT_TOLERANCE = 1e-3
_USELESS_BOUND = 1e-2
_CHEAP_GAP_NODES = 5000


def edge_curvature(
    graph: Any,
    times: Any = None,
    *,
    time_unit: str = "raw",
    weight: str | None = "weight",
    weight_as: str = "similarity",
    length: str | None = None,
    edges: Iterable[tuple[Hashable, Hashable]] | None = None,
    method: str = "exact",
    tolerance: float | None = None,
    regularization: float | None = None,
    like: Any = None,
    jobs: int | None = None,
    progress: bool = False,
) -> Curvature:
    """The curvature kappa_ij(t) = 1 - W1(p_i(t), p_j(t)) / d_ij of each edge at each time.

    Here p_i(t) = delta_i exp(-tL) with L = I - K^-1 A, and d is the shortest-path distance:
    Eqs. 1 and 2 of Gosztolai & Arnaudon, Nat. Commun. 12, 4561 (2021).

    Args:
        graph: A networkx graph, a SciPy sparse adjacency matrix or a DataFrame of edges.
        times: Times in any order. None spans the whole range, from curvature 0 to 1.
        time_unit: "raw", or "gap" for multiples of 1 / (the spectral gap of L).
        weight: The edge attribute that holds the weights. None ignores weights.
        weight_as: A "similarity" w has length 1/w. A "distance" w has similarity exp(-w).
        length: An edge attribute that gives the lengths separately.
        edges: Only these pairs of nodes, adjacent or not.
        method: "exact" (to 1e-7), "trimmed" (local, for early times on large graphs) or
            "sinkhorn" (entropic, with no error bound).
        tolerance: The largest error of "trimmed"; 1e-3 by default.
        regularization: The entropic weight of "sinkhorn", in units of length.
        like: For "sinkhorn", any array of the kind to compute with, such as a GPU tensor.
        jobs: The number of threads. None uses every core allowed. Results do not depend on it.
        progress: Show a progress bar on standard error.

    Raises:
        DynorcError: If the input is invalid, or no trustworthy answer can be given.
    """
    threads = thread_count(jobs)
    if method not in ("exact", "trimmed", "sinkhorn"):
        raise DynorcError(f"method must be 'exact', 'trimmed' or 'sinkhorn', not {method!r}")
    for name, value, owner in (
        ("tolerance", tolerance, "trimmed"),
        ("regularization", regularization, "sinkhorn"),
        ("like", like, "sinkhorn"),
    ):
        if value is not None and method != owner:
            raise DynorcError(f"{name} applies only to the {owner} method, not to {method}")
    if method == "trimmed":
        tolerance = _DEFAULT_TOLERANCE if tolerance is None else tolerance
        tolerance = positive_number("tolerance", tolerance)
    if method == "sinkhorn":
        regularization = positive_number("regularization", regularization)

    network = as_network(graph, weight=weight, weight_as=weight_as, length=length)
    pairs = resolve_pairs(network, edges)
    times, raw_times, gap = resolve_times(network, times, time_unit)
    require_memory(
        4 * 8 * len(times) * len(pairs) + threads * working_bytes(network, len(times)),
        f"{len(times):,} times x {len(pairs):,} edges",
        "ask for fewer times, or for a part of the edges with edges=",
    )
    distinct, row = np.unique(raw_times, return_inverse=True)
    with one_blas_thread():
        if tolerance is not None:
            from dynorc.methods.trimmed import trimmed_curvature

            kappa, error = trimmed_curvature(network, pairs, distinct, tolerance, threads, progress)
        elif regularization is not None:
            from dynorc.methods.sinkhorn import sinkhorn_curvature

            kappa = sinkhorn_curvature(
                network, pairs, distinct, regularization, like, threads, progress
            )
            error = np.full_like(kappa, np.inf)
        else:
            kappa, error = exact_curvature(network, pairs, distinct, threads, progress)
    kappa, error = kappa[row], error[row]
    if method != "sinkhorn":
        _check_accuracy(network, pairs, times, error, tolerance)

    if gap is None and len(network.nodes) <= _CHEAP_GAP_NODES:
        with suppress(DynorcError):
            gap = spectral_gap(network)
    settings = {
        "weight": weight,
        "weight_as": weight_as,
        "length": length,
        "method": method,
        "tolerance": tolerance,
        "regularization": regularization,
    }
    return Curvature(network, pairs, settings, times, kappa, error, time_unit, gap or np.nan)


def _check_accuracy(
    network: Network, pairs: Indices, times: Floats, error: Floats, tolerance: float | None
) -> None:
    row, column = np.unravel_index(np.argmax(error), error.shape)
    worst = error[row, column]
    if worst <= (tolerance or ACCURACY):
        return
    source, target = network.named(pairs[[column]])[0]
    finding = (
        f"the error bound reaches {worst:.1e}, on {source!r}-{target!r} at time {times[row]:g}"
    )
    if tolerance is not None or worst > _USELESS_BOUND:
        raise DynorcError(
            f"{finding}: double precision cannot resolve this. Ask for earlier times or a wider "
            "tolerance, or narrow the range of the weights"
        )
    warn(f"{finding}: the weights or times span a wide range, so check the result's error")
