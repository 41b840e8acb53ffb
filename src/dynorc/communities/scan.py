"""Scan a graph for communities across diffusion times."""

from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dynorc.arguments import whole_number
from dynorc.communities.cost import announce_scan, require_scan_memory
from dynorc.communities.scales import Scan
from dynorc.communities.settings import SETTINGS
from dynorc.communities.snapshots import Snapshots
from dynorc.communities.stages import Stages
from dynorc.communities.sweep import thresholds_for
from dynorc.communities.times import first_times
from dynorc.curvature.dynamical import choose_method, compute, for_network
from dynorc.curvature.forecast import quiet
from dynorc.curvature.result import Curvature
from dynorc.diffusion.times import resolve_times
from dynorc.errors import DynorcError
from dynorc.graph import Network, Weighting, as_network
from dynorc.graph.order import Sorted, sort_network
from dynorc.parallel import one_blas_thread, thread_count

_PAPER_RUNS = 100
_METHODS = ("exact", "sketch", "auto")


class _Default(str):
    """A default that can be told from the same word given on purpose."""


_RAW, _WEIGHT, _SIMILARITY, _EXACT = map(_Default, ("raw", "weight", "similarity", "exact"))


def scan_communities(
    graph: Any,
    *,
    times: ArrayLike | None = None,
    time_unit: str = _RAW,
    method: str = _EXACT,
    runs: int | None = None,
    kappa0: str | float = "auto",
    seed: int = 0,
    weight: str | None = _WEIGHT,
    weight_as: str = _SIMILARITY,
    length: str | None = None,
    directed: bool | None = None,
    teleport: float | None = None,
    jobs: int | None = None,
    progress: bool = False,
) -> Scan:
    """Find communities at every scale, and choose a few different levels among them.

    At each time, seeded Leiden runs maximise the geometric modularity: the sum of
    kappa - kappa0 over the edges inside communities (Gosztolai and Arnaudon, Nat. Commun. 12,
    4561, 2021). The work is then repeated with a tenth of the edges dropped, which tells strong
    scales from weak ones.

    Args:
        graph: Whatever `edge_curvature` takes, or a `Curvature` of every edge. A `Curvature`
            brings its own times, method and weights, and arguments that differ are refused.
        times: The diffusion times. None chooses them from the graph.
        time_unit: "raw", or "gap" for multiples of one over the spectral gap.
        method: "exact" curvature, its estimate by "sketch", or "auto", which is exact for up to
            2,000 edges and for directed graphs.
        runs: Optimiser runs for each time and threshold. None is 3 with kappa0="auto" (fewer on
            a large graph), and otherwise 100.
        kappa0: "auto" tries six thresholds at each time and refines the partitions. "max", the
            largest curvature at the earliest time, or a number gives the paper's procedure,
            with one scale per time.
        seed: Fixes the result, whatever the number of threads or the order of the input.
        weight: As in `edge_curvature`.
        weight_as: As in `edge_curvature`.
        length: As in `edge_curvature`.
        directed: As in `edge_curvature`.
        teleport: As in `edge_curvature`.
        jobs: As in `edge_curvature`.
        progress: As in `edge_curvature`.

    Returns:
        A `Scan`. Its `robust` scales come best first; if there are none, `reason` says why.

    Examples:
        >>> import dynorc, networkx as nx
        >>> best = dynorc.scan_communities(nx.ring_of_cliques(4, 6)).robust[0]
        >>> best.sizes.tolist(), best.strong
        ([6, 6, 6, 6], True)
    """
    kappa0, threads = _checked_kappa0(kappa0), thread_count(jobs)
    runs = None if runs is None else whole_number("runs", runs, 1)
    seed = whole_number("seed", seed, 0)
    if not isinstance(method, str) or method not in _METHODS:
        raise DynorcError(f"method must be 'exact', 'sketch' or 'auto', not {method!r}")
    weights = {"weight": weight, "weight_as": weight_as, "length": length}

    given = graph if isinstance(graph, Curvature) else None
    if given is not None:
        asked = {"time_unit": time_unit, "method": method, "directed": directed}
        _refuse_contradictions(given, times, weights | asked | {"teleport": teleport})
        network = given.network
    else:
        weighting = Weighting(**{name: _plain(value) for name, value in weights.items()})
        network = as_network(graph, weighting, False if directed is None else directed, teleport)
    if runs is None:
        runs = SETTINGS.affordable(SETTINGS.runs, network) if kappa0 == "auto" else _PAPER_RUNS
    automatic = given is None and times is None and kappa0 == "auto"

    with one_blas_thread():
        ordered = sort_network(network)
        if given is None:
            chosen = _automatic_method(network) if method == "auto" else _plain(method)
            solver = choose_method(chosen, seed=seed if chosen == "sketch" else None)
            graph, time_unit = ordered.network, _plain(time_unit)
            times = first_times(graph, time_unit) if automatic else times
            times, raw_times, _ = resolve_times(graph, times, time_unit)
            require_scan_memory(graph, len(times), kappa0, runs)
            announce_scan(graph, for_network(solver, graph), raw_times, kappa0, runs, threads)
            with quiet():
                own = compute(solver, graph, graph.edges, times, time_unit, threads, progress)
            curvature = _in_users_order(own, network, ordered)
            snapshots = Snapshots.of(own, sort_network(graph), threads)
        else:
            require_scan_memory(network, len(given.times), kappa0, runs)
            curvature, snapshots = given, Snapshots.of(given, ordered, threads)
            announce_scan(ordered.network, None, snapshots.raw_times, kappa0, runs, threads)
        stages = Stages(network, ordered, snapshots, runs, seed, progress)
        may_regularise = automatic and network.direction is None
        scales, vi_between, reason = stages.run(thresholds_for(kappa0, snapshots), may_regularise)

    if curvature.method == "sketch":
        reason += "; the curvature is an estimate, by sketch"
    elif method == "auto":
        reason += f"; the curvature is {curvature.method}"
    settings = {"runs": runs, "kappa0": kappa0, "seed": seed}
    return Scan(scales, vi_between, reason, curvature, settings, threads)


def _automatic_method(network: Network) -> str:
    small = len(network.edges) <= SETTINGS.exact_edges
    return "exact" if small or network.direction is not None else "sketch"


def _in_users_order(own: Curvature, network: Network, ordered: Sorted) -> Curvature:
    bounded = own.method != "sketch"  # the sketch's bounds are all infinite
    error = own.error.take(ordered.edge_rank, axis=1) if bounded else own.error
    kappa = own.kappa.take(ordered.edge_rank, axis=1)
    return replace(own, network=network, pairs=network.edges, kappa=kappa, error=error)


def _refuse_contradictions(
    curvature: Curvature, times: ArrayLike | None, asked: dict[str, Any]
) -> None:
    direction = curvature.network.direction
    own = vars(curvature.network.weighting) | {
        "time_unit": curvature.time_unit,
        "method": "auto" if asked["method"] == "auto" else curvature.method,
        "directed": direction is not None,
        "teleport": direction and direction.teleport,
    }
    changed = [
        name
        for name, value in asked.items()
        if not isinstance(value, _Default)
        and (value is not None or name == "weight")
        and value != own[name]
    ]
    if times is not None and not np.array_equal(np.ravel(times), curvature.times):
        changed.append("times")
    if changed:
        raise DynorcError(
            f"a curvature is already computed, so {' and '.join(changed)} cannot change: "
            "pass the graph instead"
        )


def _plain(value: Any) -> Any:
    return str.__str__(value) if isinstance(value, _Default) else value


def _checked_kappa0(kappa0: Any) -> str | float:
    if isinstance(kappa0, str) and kappa0 in ("auto", "max"):
        return kappa0
    if isinstance(kappa0, Real) and not isinstance(kappa0, bool) and np.isfinite(float(kappa0)):
        return float(kappa0)
    raise DynorcError(f"kappa0 must be 'auto', 'max' or a finite number, not {kappa0!r}")
