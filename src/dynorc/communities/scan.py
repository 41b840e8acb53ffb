"""Scan a graph for communities across diffusion times."""

from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dynorc.arguments import whole_number
from dynorc.communities.compare import distance_matrices
from dynorc.communities.evidence import Chance
from dynorc.communities.runs import Outcome, Runner
from dynorc.communities.scales import Scale, Scan
from dynorc.communities.selection import judge
from dynorc.communities.thresholds import Cut, automatic_cuts
from dynorc.communities.times import first_times, further_times, is_settled
from dynorc.curvature.dynamical import edge_curvature
from dynorc.curvature.result import Curvature
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Network, Weighting, as_network
from dynorc.graph.order import Sorted, sort_network
from dynorc.memory import require_memory
from dynorc.parallel import one_blas_thread, thread_count

_PAPER_RUNS = 100
_AUTOMATIC_RUNS = 10
_MOST_REFINEMENTS = 2


def scan_communities(
    graph: Any,
    *,
    times: ArrayLike | None = None,
    time_unit: str = "raw",
    runs: int | None = None,
    kappa0: str | float = "auto",
    seed: int = 0,
    weight: str | None = "weight",
    weight_as: str = "similarity",
    length: str | None = None,
    jobs: int | None = None,
    progress: bool = False,
) -> Scan:
    """Find communities at every scale, and choose the scales that are really there.

    At each time, seeded Leiden runs maximise the geometric modularity: the sum of
    kappa - kappa0 over the edges inside communities (Gosztolai and Arnaudon, Nat. Commun. 12,
    4561, 2021).

    Args:
        graph: whatever `edge_curvature` takes, or a `Curvature` of every edge. A `Curvature`
            brings its own times, time unit and weights.
        times: the diffusion times. None chooses them from the graph.
        time_unit: "raw", or "gap" for multiples of one over the spectral gap.
        runs: optimiser runs per scale. None is 10 with kappa0="auto", and otherwise 100.
        kappa0: "auto" sets thresholds at each time and tidies the partitions. "max", the
            largest curvature at the earliest time, or a number gives the paper's procedure,
            with one scale per time.
        seed: fixes the result, whatever the number of threads or the order of the input.
        weight, weight_as, length, jobs, progress: as in `edge_curvature`.

    Returns:
        A `Scan`. Its `robust` scales come best first; if there are none, `reason` says why.
    """
    kappa0 = _checked_kappa0(kappa0)
    if runs is None:
        runs = _AUTOMATIC_RUNS if kappa0 == "auto" else _PAPER_RUNS
    runs, seed = whole_number("runs", runs, 1), whole_number("seed", seed, 0)
    thread_count(jobs)
    reading: dict[str, Any] = {"weight": weight, "weight_as": weight_as, "length": length}

    if isinstance(graph, Curvature):
        _refuse_new_settings(graph, times, time_unit, reading)
        network = graph.network
    else:
        network = as_network(graph, Weighting(**reading))
    require_memory(8 * runs * len(network.nodes), f"{runs:,} runs", "ask for fewer runs")

    with one_blas_thread():
        ordered = sort_network(network)
        chance = Chance.of(ordered.network)
        runner = Runner(ordered.network, chance, runs, seed, kappa0 == "auto", jobs, progress)
        if isinstance(graph, Curvature):
            curvature, kappa = graph, _edge_kappa(graph, ordered)
            outcomes = runner.solve(_cuts(ordered.network, graph.times, kappa, kappa0))
        else:
            parts, outcomes = _explore(runner, times, kappa0, time_unit=time_unit)
            curvature = _in_users_order(parts, network, ordered)
        if kappa0 == "auto":
            rules = list(dict.fromkeys(outcome.cut.rule for outcome in outcomes))
            outcomes.sort(key=lambda outcome: (rules.index(outcome.cut.rule), outcome.cut.time))
        vi_between, distance = distance_matrices(np.array([each.labels for each in outcomes]))
        verdicts, reason = judge(ordered.network, chance, outcomes, distance, seed)

    scales = [
        Scale(
            time=outcome.cut.time,
            kappa0=float(np.median(outcome.cut.kappa0)),
            kappa0_rule=outcome.cut.rule,
            n_communities=int(outcome.labels.max()) + 1,
            quality=outcome.cut.quality(outcome.labels, ordered.network.edges),
            vi=outcome.vi,
            **vars(verdict),
            nodes=network.nodes,
            membership=outcome.labels[ordered.node_rank],
        )
        for outcome, verdict in zip(outcomes, verdicts, strict=True)
    ]
    settings = {"runs": runs, "kappa0": kappa0, "seed": seed}
    return Scan(scales, vi_between, reason, curvature, settings)


def _explore(
    runner: Runner, times: ArrayLike | None, kappa0: str | float, **options: Any
) -> tuple[list[Curvature], list[Outcome]]:
    """Compute and cut the curvature; with automatic times, again where partitions change."""
    network = runner.network
    parts: list[Curvature] = []
    outcomes: list[Outcome] = []

    def scan_at(times: ArrayLike | None) -> None:
        part = edge_curvature(network, times, jobs=runner.jobs, progress=runner.progress, **options)
        parts.append(part)
        outcomes.extend(runner.solve(_cuts(network, part.times, part.kappa, kappa0)))

    if times is not None or kappa0 != "auto":
        scan_at(times)
        return parts, outcomes
    scan_at(first_times(network, options["time_unit"]))
    for _ in range(_MOST_REFINEMENTS):
        if len(between := further_times(outcomes)):
            scan_at(between)
        if is_settled(outcomes):
            break
    return parts, outcomes


def _cuts(network: Network, times: Floats, kappa: Floats, kappa0: str | float) -> list[Cut]:
    rows = list(zip(times.tolist(), kappa, strict=True))
    count = len(rows) * (len(automatic_cuts(network, *rows[0])) if kappa0 == "auto" else 1)
    size = count * (16 * len(network.edges) + 12 * len(network.nodes) + 40 * count)
    require_memory(size, f"a scan of {count:,} scales", "ask for fewer times")
    if kappa0 == "auto":
        return [cut for time, row in rows for cut in automatic_cuts(network, time, row)]
    if kappa0 == "max":
        return [Cut.at(time, "max", row, float(kappa[times.argmin()].max())) for time, row in rows]
    return [Cut.at(time, "fixed", row, float(kappa0)) for time, row in rows]


def _in_users_order(parts: list[Curvature], network: Network, ordered: Sorted) -> Curvature:
    times = np.concatenate([part.times for part in parts])
    rows = np.argsort(times) if len(parts) > 1 else np.arange(len(times))
    cells = np.ix_(rows, ordered.edge_rank)
    return replace(
        parts[0],
        network=network,
        pairs=network.edges,
        times=times[rows],
        kappa=np.vstack([part.kappa for part in parts])[cells],
        error=np.vstack([part.error for part in parts])[cells],
    )


def _edge_kappa(curvature: Curvature, ordered: Sorted) -> Floats:
    """The curvature of each edge of the ordered network. Other pairs of nodes play no part."""
    pairs = np.sort(ordered.node_rank[curvature.pairs], axis=1).tolist()
    column = {tuple(pair): index for index, pair in enumerate(pairs)}
    columns = np.array([column.get(tuple(edge), -1) for edge in ordered.network.edges.tolist()])
    if missing := int(np.sum(columns < 0)):
        raise DynorcError(
            f"communities need the curvature of every edge, but this one lacks {missing} of "
            f"{len(columns)}: compute it again without edges=, or pass the graph itself"
        )
    kappa = curvature.kappa[:, columns]
    if not np.isfinite(kappa).all():
        raise DynorcError("the curvature holds NaN or infinite values: compute it again")
    return kappa


def _refuse_new_settings(
    curvature: Curvature, times: ArrayLike | None, time_unit: str, reading: dict[str, Any]
) -> None:
    defaults = {"weight": "weight", "weight_as": "similarity", "length": None}
    changed = [
        name
        for name, value in reading.items()
        if value not in (defaults[name], getattr(curvature.network.weighting, name))
    ]
    if time_unit not in ("raw", curvature.time_unit):
        changed.append("time_unit")
    if times is not None and not np.array_equal(np.ravel(times), curvature.times):
        changed.append("times")
    if changed:
        raise DynorcError(
            f"a curvature is already computed, so {' and '.join(changed)} cannot change: "
            "pass the graph instead"
        )


def _checked_kappa0(kappa0: Any) -> str | float:
    if isinstance(kappa0, str) and kappa0 in ("auto", "max"):
        return kappa0
    if isinstance(kappa0, Real) and not isinstance(kappa0, bool) and np.isfinite(float(kappa0)):
        return float(kappa0)
    raise DynorcError(f"kappa0 must be 'auto', 'max' or a finite number, not {kappa0!r}")
