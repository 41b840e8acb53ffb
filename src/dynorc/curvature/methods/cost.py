"""The time that exact curvature will take. benchmarks/forecast.py checks it on other graphs."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csgraph

from dynorc.curvature.components import sizes_by_component
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.small import small_seconds
from dynorc.diffusion.directed import settled_time
from dynorc.diffusion.walk import ROUNDOFF

_SET_UP = 3e-3  # of one component, which no second thread can share
_PER_NODE = 2.3e-8  # of a component, for each of its pairs and each time
_FEW_SECONDS = 5.0
_MANY_COMPONENTS = 100


def exact_is_quick(request: Request) -> bool:
    """The rule of method="auto". It reads the graph and the times, and never the machine."""
    label = request.network.components
    least = _PER_NODE * len(request.times) * np.bincount(label)[label[request.pairs[:, 0]]].sum()
    return bool(
        least <= _FEW_SECONDS and exact_seconds(replace(request, threads=1)) <= _FEW_SECONDS
    )


def exact_seconds(request: Request) -> float:
    """A fit to 25 graphs of 100 to 20,000 nodes, at early, late and many times, by component."""
    network, times, label = request.network, request.times, request.network.components
    if not len(times):
        return 0.0
    (nodes, edges, pairs), last = sizes_by_component(request).astype(float), float(times[-1])
    firsts, (depth, hub) = np.unique(label, return_index=True)[1], np.ones((2, len(nodes)))
    lengths = network.matrix(network.length)
    hops = csgraph.dijkstra(lengths, indices=firsts, unweighted=True, min_only=True)
    np.maximum.at(depth, label, hops)
    np.maximum.at(hub, label, np.diff(lengths.indptr))

    # Only cycles give the simplex a choice, and a hub's neighbours are quickly settled.
    cycles = edges - nodes + 1
    pivots = np.minimum(3 * cycles, nodes - hub) ** 1.6 * (edges / nodes) ** 0.16 / np.sqrt(depth)
    cold_start = (4.4e-8 if np.ptp(network.length) else 2.9e-8) * pivots
    cold_start += 2.2e-8 * (edges + 2 * nodes) * (cycles > 0)
    # Each further time costs the less, the closer it is to the one whose tree it starts from.
    starts = 1 + np.minimum(np.diff(np.log(np.clip(times, 0.3, 300))), 1).sum() / 4
    transport = cold_start * starts**1.6 + _PER_NODE * nodes * len(times)

    if network.direction is None:
        steps = 7.4 * np.sqrt(min(last, 300)) * np.minimum(1, 3 * nodes / (edges + 1)) ** 2
        unresolved = np.minimum(last, depth**2) * np.sqrt(edges) * depth > 3e7
        steps += 0.7 * min(last, 2e4) * unresolved  # and so diffused again, without subtraction
    else:
        last = min(last, settled_time(network.direction.teleport, ROUNDOFF), 1e5)
        steps = 3 * (last + 8 * np.sqrt(last) + 10)
    set_up = _SET_UP * (pairs > 0) * request.threads
    seconds = set_up + pairs * (transport + 1e-9 * steps * (nodes + edges))
    if has_many_small_components(request):
        small = small_seconds(request)
        seconds = np.where(small < np.inf, small, seconds)
    return float(seconds.sum())


def has_many_small_components(request: Request) -> bool:
    """Whether their own solver saves enough to be worth loading, or compiling on first use."""
    if request.network.components.max() + 1 < _MANY_COMPONENTS:
        return False
    seconds = small_seconds(request)
    return bool(np.sum((seconds > 0) & (seconds < np.inf)) >= _MANY_COMPONENTS)
