"""The cost of the flow by which the diffusion itself carries p_i to p_j, for all pairs at once.

From time t on, the diffusion carries w_uv (h_u - h_v) along each edge, where h is K^-1 times the
integral of p_i - p_j. The cost C_ij, the sum of length x |flow|, is the l1 norm of something
linear in delta_i - delta_j. So its product with one Cauchy variate for each edge is Cauchy with
scale C_ij (Indyk, J. ACM 53, 307, 2006), and that product is g_i - g_j for a single potential g.
"""

import threading
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.curvature.sketch.filters import (
    Filters,
    Spectrum,
    affordable_horizon,
    expected_terms,
    precise_enough,
)
from dynorc.curvature.sketch.kernels import AHEAD, add_log_distances, draw_sources, sum_series
from dynorc.curvature.sketch.lanes import FRACTION_BITS, LANES, empty_rows, log_offset
from dynorc.curvature.sketch.locality import cache_order
from dynorc.diffusion.lanczos import Lanczos
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices, Network
from dynorc.parallel import Flag, new_flag, run_tasks

_MOST_DRAWS = 4096  # more would overflow the sums
_THREAD_BYTES = 2**30  # for the potentials; more times than fit are taken in turns
_ALL_THREADS_BYTES = 2**32  # fewer threads are used if they would need more
_WIDEST_RANGE = 1e10  # of the median length over the least
_BRIEF_ARCS = 2**27  # so many are passed over before anyone would press Ctrl-C


def log_flow_costs(
    network: Network,
    raw_times: Any,
    *,
    seed: int,
    draws: int = 256,
    threads: int = 1,
    progress: bool = False,
) -> NDArray[np.float32]:
    """Estimates of log C, as times x edges, each with a standard deviation of pi / (2 sqrt(draws)).

    The result depends on the seed and on the order of the nodes, but not on the threads.
    """
    times = np.array(raw_times, float, ndmin=1)
    flows = Flows(network, float(times.max()), network.edges[:0])
    return flows.log_costs(times, flows.least_horizon, seed, draws, threads, progress)


def flow_seconds(network: Network, raw_times: Any, gap: float, draws: int = 256) -> float:
    """Roughly the processor time of `log_flow_costs`. A gap of 0 gives the longest."""
    nodes, edges, count = len(network.nodes), len(network.edges), len(raw_times)
    terms = expected_terms(float(np.max(raw_times)), gap, nodes, affordable_horizon(edges))
    rows = terms * (2 * edges + (2 + count / 3) * nodes) + (4 + count) * edges
    row_seconds = np.interp(
        np.log10(nodes), [3.5, 5, 6], [2e-9, 3.5e-9, 5e-9]
    )  # as caches overflow
    if (
        precise_enough(gap, nodes, np.inf, network.length.max() / network.length.min())
        is np.float64
    ):
        row_seconds *= 1.6
    return float(row_seconds * rows * (1 + draws / LANES) + 1e-6 * edges)


def flow_bytes(network: Network, times: int, threads: int) -> float:
    """Roughly the most memory that `log_flow_costs` takes, its result included."""
    row = 8 * LANES * len(network.nodes)
    thread = 3 * row + min(times * row, _THREAD_BYTES)
    potentials = min(threads * thread, max(thread, _ALL_THREADS_BYTES))
    return potentials + (120 + 8 * times) * len(network.edges)


class Flows:
    """The flows of every edge, and then of any extra pairs, laid out for the kernels."""

    def __init__(self, network: Network, last_time: float, extra_pairs: Indices) -> None:
        moving = network.similarity > 0
        stiffness = _stiffness(network.similarity[moving], network.length[moving])
        self._unit = network.length[moving].max()
        self._size = len(network.nodes)

        numbers: Any = np.arange(1, len(moving) + 1, dtype=np.int32) * moving
        arcs = network.matrix(numbers)
        order = cache_order(arcs)
        rank = np.empty(self._size, np.int32)
        rank[order] = np.arange(self._size)
        arcs = arcs[order]
        edge, first, neighbour = arcs.data - 1, arcs.indptr, rank[arcs.indices]
        share = (network.similarity / network.similarity.max())[edge]
        similarity = sparse.csr_array((share, neighbour, first), arcs.shape)
        self.least_horizon = affordable_horizon(len(moving))
        self.spectrum = Spectrum.probe(
            Lanczos(similarity), last_time, self.least_horizon, stiffness
        )

        real, owner = self.spectrum.real, np.repeat(np.arange(self._size), np.diff(first))
        share /= np.bincount(owner, share)[owner]
        self._share = share.astype(real)
        self._spread = (share * (network.length[edge] / self._unit)).astype(real)
        self._first = first.astype(np.uint32)
        self._neighbour = np.append(neighbour, np.zeros(AHEAD + 1, np.int32)).view(np.uint32)

        # The pairs are read in the order of the arcs, which is the order of memory.
        forward = owner < neighbour
        rest = rank[np.concatenate([network.edges[~moving], extra_pairs])]
        self._tails = np.append(owner[forward], rest[:, 0]).astype(np.uint32)
        self._heads = np.append(neighbour[forward], rest[:, 1]).astype(np.uint32)
        count = len(self._tails)
        self._column = np.empty(count, np.int32)
        listed = np.r_[edge[forward], np.flatnonzero(~moving), len(moving) : count]
        self._column[listed] = np.arange(count)
        self._scales = np.append(network.length, np.full(len(extra_pairs), network.length.min()))

    def log_costs(
        self,
        times: Floats,
        least_horizon: float,
        seed: int,
        draws: int,
        threads: int,
        progress: bool,
    ) -> NDArray[np.float32]:
        """Times x pairs. Costs too small to resolve are raised to the least that can be."""
        filters = self.spectrum.filters(times, least_horizon)
        blocks = -(-min(draws, _MOST_DRAWS) // LANES)
        keys = np.random.SeedSequence(seed).generate_state(blocks, np.uint64)
        totals = self._sum_logarithms(filters, keys, threads, progress)
        floor = np.log(self._scales) + np.log(self.spectrum.resolution)
        gain = np.log(2) / (blocks * LANES << FRACTION_BITS)
        offset = np.log(self._unit) - np.log(2) * log_offset(self.spectrum.real)
        logs = np.empty((len(filters.row), len(floor)), np.float32)
        for out, row, log_decay in zip(logs, filters.row, filters.log_decay, strict=True):
            out[:] = np.maximum(gain * totals[row][self._column] + offset, floor) + log_decay
        return logs

    def _sum_logarithms(
        self, filters: Filters, keys: NDArray[Any], threads: int, progress: bool
    ) -> Indices:
        """Over one block of draws for each key, as series x pairs."""
        count, real = len(filters.lengths), self.spectrum.real
        totals = np.zeros((count, len(self._tails)), np.int32)
        locks = [threading.Lock() for _ in totals]
        row = self._size * LANES * np.dtype(real).itemsize
        together = min(count, max(1, _THREAD_BYTES // row))
        threads = min(threads, len(keys), max(1, _ALL_THREADS_BYTES // ((3 + together) * row)))
        tasks = [(key, start) for start in range(0, count, together) for key in keys]
        stop, own = new_flag(), threading.local()

        def work(task: tuple[np.uint64, int]) -> None:
            if not hasattr(own, "space"):
                own.space = empty_rows((min(3 + together, 2 + count), self._size), real)
            key, start = task
            wanted = range(start, min(start + together, count))
            potentials = self._potentials(filters, key, wanted, own.space, stop)
            for row, potential in zip(wanted, potentials, strict=True):
                with locks[row]:
                    if not stop[0]:
                        add_log_distances(potential, self._tails, self._heads, totals[row])

        brief = len(tasks) * int(filters.lengths[-1]) * len(self._share) < _BRIEF_ARCS
        if brief and threads == 1:
            for task in tasks:
                work(task)
            return totals
        # Compile here, where Ctrl-C is heard, and not in a thread that would have to be waited for.
        idle = self._potentials(filters, keys[0], range(1), empty_rows((4, 0), real), ~stop)
        add_log_distances(idle[0], self._tails, self._heads, totals[0, :0])
        run_tasks(work, tasks, threads, progress="sketch" if progress else None, stop=stop)
        return totals

    def _potentials(
        self, filters: Filters, key: np.uint64, wanted: range, space: Any, stop: Flag
    ) -> NDArray[Any]:
        """The potentials g of one block of draws, as series x nodes x LANES, within `space`."""
        spectrum, graph = self.spectrum, (self._first, self._neighbour)
        rows = list(wanted) + [filters.partial] * (wanted.stop <= filters.partial)
        now, before, sums = space[0], space[1], space[2 : 2 + len(rows)]
        before.fill(0)
        draw_sources(*graph, self._spread, key, now)
        centre, radius = 1 - (spectrum.high + spectrum.low) / 2, (spectrum.high - spectrum.low) / 2
        series = filters.weights[rows], filters.lengths[rows]
        sum_series(*graph, self._share, centre, radius, *series, now, before, stop, sums)
        if wanted.start < filters.partial and not stop[0]:
            shared = rows.index(filters.partial)
            sums[:shared] += sums[shared]
        return sums[: len(wanted)]


def _stiffness(similarity: Floats, length: Floats) -> float:
    """How much less than usual the potential may differ across a strong or a short edge."""
    shortness = np.median(length) / length.min()
    if shortness > _WIDEST_RANGE:
        raise DynorcError(
            f"the shortest edge is {shortness:.0e} times shorter than the median, which the sketch "
            "cannot resolve: narrow the range of the weights, or use the exact method"
        )
    # The last term keeps very long edges from pushing the others out of single precision's range.
    longness = length.max() / length.min() / _WIDEST_RANGE
    return float(max(shortness, similarity.max() / np.median(similarity), longness))
