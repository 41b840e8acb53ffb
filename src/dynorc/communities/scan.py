"""Scan a graph for communities across diffusion times."""

from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dynorc.arguments import whole_number
from dynorc.communities.automatic import Automatic, copy_count
from dynorc.communities.compare import vi_matrix
from dynorc.communities.components import SketchByComponent, divisible
from dynorc.communities.costs import Costs
from dynorc.communities.paper import papers_levels
from dynorc.communities.scales import Scale, Scan
from dynorc.communities.settings import TIMES
from dynorc.curvature.dynamical import choose_method, compute, for_network
from dynorc.curvature.forecast import announce, quiet
from dynorc.curvature.methods.contract import Method, Request
from dynorc.curvature.methods.cost import exact_is_quick
from dynorc.curvature.methods.sketch import Sketch
from dynorc.curvature.result import Curvature
from dynorc.diffusion.gap import spectral_gap
from dynorc.diffusion.times import resolve_times
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Network, Weighting, as_network
from dynorc.graph.order import Sorted, sort_network
from dynorc.memory import require_memory
from dynorc.parallel import one_blas_thread, run_tasks, thread_count

_PAPER_RUNS = 100
_COPY_SECONDS, _RUN_SECONDS = 3e-6, 3e-7  # of the processor, for each edge
_COMPONENT_SECONDS = 0.05  # what the smallest takes
_METHODS = ("exact", "sketch", "auto")


class _Default(str):
    """A default that can be told from the same word given on purpose."""


_RAW, _WEIGHT = _Default("raw"), _Default("weight")


def scan_communities(
    graph: Any,
    *,
    times: ArrayLike | None = None,
    time_unit: str = _RAW,
    method: str = "auto",
    runs: int | None = None,
    kappa0: str | float = "auto",
    seed: int = 0,
    weight: str | None = _WEIGHT,
    weight_as: str | None = None,
    length: str | None = None,
    directed: bool | None = None,
    teleport: float | None = None,
    jobs: int | None = None,
    progress: bool = False,
) -> Scan:
    """Find communities at every scale, and choose a few nested levels among them.

    Edges between communities have a low curvature. At a few diffusion times, the scan lowers a
    threshold kappa0 step by step, and maximises the geometric modularity: the sum of kappa - kappa0
    over the edges inside communities (Gosztolai and Arnaudon, Nat. Commun. 12, 4561, 2021). It does
    so on several copies of the graph, each with a tenth of the edges dropped. The split of a
    community is strong if the copies repeat it, chance does not explain it, and its borders are
    bottlenecks.

    Args:
        graph: Whatever `edge_curvature` takes, or a `Curvature` of every edge. A `Curvature`
            brings its own times, method and weights, and arguments that differ are refused.
        times: The diffusion times. None is the raw times 1.5, 4, 10 and 25. Of more than four, an
            automatic scan uses those nearest to these, unless `runs` is given.
        time_unit: "raw", or "gap" for multiples of one over the spectral gap.
        method: "exact" curvature, a quick estimate of it by "sketch", or "auto", which is exact
            wherever that is forecast to take a few seconds.
        runs: Runs at each time. None is 100 in the paper's procedure. An automatic scan then makes
            eight in all, or as few as two on a large graph.
        kappa0: "auto" gives the automatic scan. "max", the largest curvature at the earliest time,
            or a number gives the paper's procedure, with one scale per time.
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
    if runs is None and kappa0 != "auto":
        runs = _PAPER_RUNS

    with one_blas_thread():
        ordered = sort_network(network)
        if given is None:
            graph, time_unit = ordered.network, _plain(time_unit)
            if times is None and kappa0 == "auto":
                times = np.sort(TIMES) * (spectral_gap(graph) if time_unit == "gap" else 1)
            times, raw_times, _ = resolve_times(graph, times, time_unit)
            solver = _solver(
                method, Request(graph, graph.edges, np.unique(raw_times)), kappa0, seed
            )
            _foresee(graph, for_network(solver, graph), raw_times, kappa0, runs, threads)
            with quiet():
                own = compute(solver, graph, graph.edges, times, time_unit, threads, progress)
            curvature = _in_users_order(own, network, ordered)
            del own
        else:
            curvature = given
            _foresee(ordered.network, None, given.times, kappa0, runs, threads)
        costs = Costs.of(curvature, ordered)
        if kappa0 == "auto" or runs is None:
            levels, reason = Automatic(costs, runs, seed, threads, progress).run()
        else:
            levels, reason = papers_levels(costs, kappa0, runs, seed, threads, progress)
        scales = run_tasks(lambda level: Scale(**costs.fields(level)), levels, threads)
        vi_between = vi_matrix(np.array([level.labels for level in levels]), threads)

    if curvature.method == "sketch":
        reason += "; the curvature is an estimate, by sketch"
    else:
        reason += f"; the curvature is {curvature.method}"
    settings = {"runs": runs, "kappa0": kappa0, "seed": seed}
    return Scan(scales, vi_between, reason, curvature, settings)


def _solver(method: str, request: Request, kappa0: str | float, seed: int) -> Method:
    if method == "exact" or (method == "auto" and exact_is_quick(request)):
        return choose_method("exact")
    if kappa0 == "auto":  # it needs only the order of the edges, which a quick sketch gives
        return SketchByComponent(seed, quick=True, separate=True)
    return Sketch(seed, separate=True)


def _foresee(
    network: Network,
    method: Method | None,
    times: Floats,
    kappa0: str | float,
    runs: int | None,
    threads: int,
) -> None:
    """Refuse a scan that cannot fit, and announce a long one. With no method, kappa is there."""
    nodes, edges, count = len(network.nodes), len(network.edges), len(times)
    if kappa0 == "auto" or runs is None:
        copies = copy_count(edges, count, runs)
        require_memory(copies * (100 * nodes + 4e4), f"{copies:,} runs", "ask for fewer runs")
        require_memory(300 * edges, f"a scan of {edges:,} edges", "take a part of the graph")
        rest = _COPY_SECONDS * edges * (copies + 1) + _COMPONENT_SECONDS * len(divisible(network))
    else:
        require_memory(8 * runs * nodes, f"{runs:,} runs", "ask for fewer runs")
        needed = 300 * edges + count * (12 * nodes + 16 * count)
        require_memory(needed, f"a scan of {count:,} scales", "ask for fewer times")
        rest = _RUN_SECONDS * edges * count * runs
    if method is None:
        announce("the scan", rest, None, threads)
        return
    request = Request(network, network.edges, np.unique(times), threads)
    if method.name == "sketch":
        announce("the scan by sketch", rest + method.seconds(request), None, threads)
    else:
        sketch = Sketch(quick=kappa0 == "auto")
        seconds = rest + method.seconds(request)
        announce("the exact scan", seconds, lambda: rest + sketch.seconds(request), threads)


def _in_users_order(own: Curvature, network: Network, ordered: Sorted) -> Curvature:
    bounded = own.method != "sketch"  # the sketch's bounds are all infinite
    error = own.error.take(ordered.edge_rank, axis=1) if bounded else own.error
    kappa = own.kappa.take(ordered.edge_rank, axis=1)
    separation = own.sketched_separation
    separation = None if separation is None else separation.take(ordered.edge_rank)
    return replace(
        own,
        network=network,
        pairs=network.edges,
        kappa=kappa,
        error=error,
        sketched_separation=separation,
    )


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
