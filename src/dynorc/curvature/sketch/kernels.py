"""The passes over the graph: draw the sources, diffuse them, and read the pairs."""

from typing import Any, NamedTuple

import numpy as np

from dynorc.accelerate import kernel
from dynorc.curvature.sketch.lanes import cauchy, load, log_distance, prefetch
from dynorc.diffusion.lanes import plus, scaled, store
from dynorc.parallel import Flag

AHEAD = 96  # how many arcs or pairs in advance a row is fetched
_NODES_AHEAD = 12  # rows read in order need it too: the processor's own prefetching falls behind


class Recurrence(NamedTuple):
    """Terms in X = (P - centre) / radius: powers, or with a `memory` of -1 Chebyshev's."""

    first: Any  # each node's first arc
    neighbour: Any  # with room at the end to look ahead
    share: Any  # the entries of P
    centre: float
    radius: float
    memory: float

    @classmethod
    def of(cls, step: Any, real: Any, ends: tuple[float, float] | None = None) -> "Recurrence":
        """For the sparse matrix P. Chebyshev's terms need the `ends` of the spectrum of I - P."""
        low, high = ends or (0.0, 2.0)
        heads = np.pad(step.indices, (0, AHEAD + 1)).astype(np.uint32)
        arcs = step.indptr.astype(np.uint32), heads, step.data.astype(real)
        return cls(*arcs, 1 - (high + low) / 2, (high - low) / 2, -1.0 if ends else 0.0)


@kernel
def draw_sources(walk: Recurrence, spread: Any, leak: Any, key: Any, out: Any) -> None:
    """K^-1 times the divergence of a flow that has one Cauchy variate on each edge.

    Both ends of an edge compute its variate from the same counter, so none is stored. Each node
    adds a variate of its own, whose scale is `leak`.
    """
    for node in range(len(out)):
        total = cauchy((key + np.uint64(node)) * np.uint64(0x9E3779B97F4A7C15), leak)
        for arc in range(walk.first[node], walk.first[node + 1]):
            here, there = np.uint64(node), np.uint64(walk.neighbour[arc])
            bits = key + (min(here, there) << np.uint64(32) | max(here, there))
            bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)  # SplitMix64
            bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
            variates = cauchy(bits ^ bits >> np.uint64(31), spread[arc])
            total = plus(total, 1 if here < there else -1, variates)
        store(out, node, total)


@kernel
def sum_series(
    walk: Recurrence, weights: Any, lengths: Any, now: Any, before: Any, stop: Flag, sums: Any
) -> None:
    """For each time, the sum of weights[time, k] times the k-th term that starts from `now`.

    Three terms are in registers together, so the sums are updated only at every third step.
    `lengths` ascend and are multiples of three. `before` must start finite.
    """
    first, neighbour, share, centre, radius, _ = walk
    size, begun = len(now), 0
    for k in range(1, lengths[-1]):
        if stop[0]:
            return
        memory = walk.memory if k > 1 else 0.0
        gain = (1 - memory) / radius
        while lengths[begun] <= k:
            begun += 1
        for node in range(size):
            current, previous = load(now, node), load(before, node)
            prefetch(before, node + _NODES_AHEAD)
            even, odd = scaled(-centre, current), scaled(0, current)
            arc, end = np.uint64(first[node]), np.uint64(first[node + 1])
            while arc + np.uint64(1) < end:  # two sums, so that one need not wait for the other
                prefetch(now, neighbour[arc + np.uint64(AHEAD)])
                even = plus(even, share[arc], load(now, neighbour[arc]))
                arc += np.uint64(1)
                prefetch(now, neighbour[arc + np.uint64(AHEAD)])
                odd = plus(odd, share[arc], load(now, neighbour[arc]))
                arc += np.uint64(1)
            if arc < end:
                prefetch(now, neighbour[arc + np.uint64(AHEAD)])
                even = plus(even, share[arc], load(now, neighbour[arc]))
            following = plus(scaled(memory, previous), gain, plus(even, 1, odd))
            store(before, node, following)
            if k % 3 == 2:
                for time in range(begun, len(lengths)):
                    row = time * size + node
                    prefetch(sums, row + _NODES_AHEAD)
                    total = plus(scaled(weights[time, k], following), weights[time, k - 1], current)
                    total = plus(total, weights[time, k - 2], previous)
                    store(sums, row, plus(total, 1, load(sums, row)) if k > 2 else total)
        now, before = before, now


@kernel
def add_log_distances(one: Any, other: Any, tails: Any, heads: Any, totals: Any) -> None:
    """Between the rows `tails` of one potential and the rows `heads` of the other.

    Integers add exactly, so the order in which the threads come does not matter.
    """
    last = len(totals) - 1
    for pair in range(len(totals)):
        prefetch(other, heads[min(pair + AHEAD, last)])
        totals[pair] += log_distance(load(one, tails[pair]), load(other, heads[pair]))
