"""Bottlenecks: the edges whose two diffusions leave in opposite directions."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dynorc.arguments import whole_number
from dynorc.curvature.dynamical import METHODS, choose_method, compute
from dynorc.curvature.methods.contract import MIXED, Request
from dynorc.curvature.methods.cost import exact_is_quick
from dynorc.curvature.methods.exact import Exact
from dynorc.curvature.methods.sketch import Sketch
from dynorc.curvature.result import Curvature, name_array
from dynorc.diffusion.times import checked_times, resolve_times, separating_row
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Weighting, as_network
from dynorc.graph.pairs import resolve_pairs
from dynorc.parallel import thread_count

if TYPE_CHECKING:
    import pandas as pd

_DECIMALS = 9  # so that rounding errors break no ties
_RESOLVED = 100  # times its error bound: a cost below that is no divisor


class Ranking(NamedTuple):
    """The bottlenecks among a curvature's pairs."""

    row: int  # the time, among the curvature's
    separation: Floats  # of each pair
    order: NDArray[np.intp]  # the pairs, the worst first
    exact: bool


def bottlenecks(
    graph: Any,
    time: float = 4,
    method: str = "auto",
    *,
    time_unit: str = "raw",
    weight: str | None = "weight",
    weight_as: str | None = None,
    length: str | None = None,
    edges: Iterable[tuple[Hashable, Hashable]] | None = None,
    tolerance: float | None = None,
    regularization: float | None = None,
    like: Any = None,
    seed: int = 0,
    directed: bool = False,
    teleport: float | None = None,
    jobs: int | None = None,
    progress: bool = False,
) -> "pd.DataFrame":
    """Rank the edges by their separation, s_ij = W1(p_i, p_j) / (W1(p_i, pi) + W1(p_j, pi)).

    Here p_i is the diffusion from node i, as in `edge_curvature`, whose other arguments this
    shares, and pi is the stationary measure of its component. The separation has no unit. It is
    near 1 if the two diffusions leave in opposite directions, and 0 once they have fully mixed.

    Use it to find the edges that lie between groups, with no need to find the groups. It does not
    tell which links carry the most traffic, or cost the most to close: edge betweenness does.

    Args:
        graph: Whatever `edge_curvature` takes.
        time: The one diffusion time. A later one looks for borders between larger groups.
        method: "auto" is "exact" if that should take a few seconds, and otherwise "sketch". It
            chooses the same on any machine. With "trimmed" or "sinkhorn" the divisor is exact,
            unless that would be slow: the separation is then the sketch's.

    Returns:
        A DataFrame with the columns source, target, separation, transport_cost and kappa, and the
        highest separation first. Its `attrs["exact"]` is False if the values are estimates, and
        `attrs["method"]` names the method. Each component is measured on its own, so tiny ones
        can lead the list. Their transport cost is mostly near 0, which tells them apart.

    Raises:
        DynorcError: If the input is invalid, or no trustworthy answer can be given.

    Examples:
        >>> import dynorc, networkx as nx
        >>> ranked = dynorc.bottlenecks(nx.barbell_graph(5, 0))
        >>> ranked.head(2).round(2)  # the bridge, and an edge in a clique
           source  target  separation  transport_cost  kappa
        0       4       5        1.00            1.47  -0.47
        1       0       4        0.17            0.30   0.70
        >>> ranked.attrs["exact"]
        True
    """
    import pandas as pd

    threads, seed = thread_count(jobs), whole_number("seed", seed, 0)
    if not isinstance(method, str) or method not in ("auto", *METHODS):
        raise DynorcError(f"method must be 'auto' or one of {', '.join(METHODS)}, not {method!r}")
    if time is None or len(checked_times(time)) != 1:
        raise DynorcError(f"time must be one number, not {time!r}")
    network = as_network(graph, Weighting(weight, weight_as, length), directed, teleport)
    pairs = resolve_pairs(network, edges)
    times, raw_times, _ = resolve_times(network, time, time_unit)
    if method == "auto":
        method = "exact" if exact_is_quick(Request(network, pairs, raw_times)) else "sketch"
    options = {"tolerance": tolerance, "regularization": regularization, "like": like}
    solver = choose_method(method, **options)
    if method == "sketch":
        solver = Sketch(seed, separate=True)
    curvature = compute(solver, network, pairs, times, time_unit, threads, progress)
    _, separation, order, exact = rank(curvature, threads, progress)

    names = name_array(network.nodes)
    sources, targets = (pd.Series(x, dtype=names.dtype) for x in names[pairs[order].T])
    frame = pd.DataFrame(
        {
            "source": sources,
            "target": targets,
            "separation": separation[order],
            "transport_cost": curvature.transport_cost[0, order],
            "kappa": curvature.kappa[0, order],
        }
    )
    frame.attrs.update(time=float(times[0]), time_unit=time_unit, method=method, exact=exact)
    return frame


def rank(curvature: Curvature, threads: int, progress: bool = False) -> Ranking:
    """At the time nearest to raw time 4. Ties go by transport cost, then by the pairs' order."""
    row = separating_row(curvature.raw_times)
    separation = _separation(curvature, row, threads, progress).round(_DECIMALS)
    network, pairs = curvature.network, curvature.pairs
    if network.direction is None:
        pieces = network.diffusion_components[pairs]
        separation[pieces[:, 0] != pieces[:, 1]] = 1  # with no similarity between, they never mix
    cost = curvature.transport_cost[row]
    major, minor = (
        np.rint(x * 10**_DECIMALS).astype(np.int64) for x in (separation, cost / (cost.max() or 1))
    )
    order = np.argsort(-(major << 32) - minor, kind="stable")  # one key sorts faster than two
    return Ranking(row, separation, order, curvature.method == "exact")


def _separation(curvature: Curvature, row: int, threads: int, progress: bool) -> Floats:
    if curvature.sketched_separation is not None:
        return curvature.sketched_separation
    network, pairs, time = curvature.network, curvature.pairs, curvature.raw_times[[row]]
    request, method = Request(network, pairs, time), curvature.method
    if method == "sketch" or not (method == "exact" or exact_is_quick(request)):
        sketch = Sketch(curvature.options.get("seed", 0), quick=True, separate=True)
        again = compute(sketch, network, pairs, time, "raw", threads, progress)
        return _separation(again, 0, threads, progress)

    # Each node takes its unit of length from the first of its pairs.
    _, first, node = np.unique(pairs.ravel(), return_index=True, return_inverse=True)
    leading = np.column_stack([pairs.ravel()[first], pairs.ravel()[first ^ 1]])
    found = compute(Exact(stationary=True), network, leading, time, "raw", threads, progress)
    to_limit, error = (
        (ratio * curvature.distances[first // 2])[node].reshape(-1, 2).sum(axis=1)
        for ratio in (1 - found.kappa[0], found.error[0])
    )
    mixed = to_limit <= np.maximum(MIXED * curvature.distances, _RESOLVED * error)
    return np.clip(curvature.transport_cost[row] / np.where(mixed, np.inf, to_limit), 0, 1)
