"""The cost of the flow by which the diffusion itself carries p_i to p_j, for all pairs at once.

From time t on, the diffusion carries w_uv (h_u - h_v) along each edge, where h is K^-1 times the
integral of p_i - p_j. The cost C_ij, the sum of length x |flow|, is the l1 norm of something
linear in delta_i - delta_j. So its product with one Cauchy variate for each edge is Cauchy with
scale C_ij (Indyk, J. ACM 53, 307, 2006), and that product is g_i - g_j for a single potential g.
Likewise, g_i less the stationary mean of g has the scale of the cost from p_i to its limit.
"""

import threading
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from dynorc.curvature.methods.contract import Request
from dynorc.curvature.sketch.directions import DirectedSteps
from dynorc.curvature.sketch.filters import Filters, Spectrum, first_horizon, horizon, term_count
from dynorc.curvature.sketch.kernels import Recurrence, add_log_distances, draw_sources, sum_series
from dynorc.curvature.sketch.lanes import FRACTION_BITS, LANES, log_offset
from dynorc.curvature.sketch.locality import cache_order
from dynorc.diffusion.directed import DirectedWalk, settled_time
from dynorc.diffusion.lanczos import Lanczos
from dynorc.diffusion.lanes import zero_rows
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices, Network
from dynorc.parallel import Flag, new_flag, run_tasks

Stages = list[tuple[Recurrence, Filters]]  # the integrals, and then any steps along arcs

QUICK_DRAWS = 128
_MOST_DRAWS = 4096  # more would overflow the sums
_THREAD_BYTES = 2**30  # for the potentials; more times than fit are taken in turns
_ALL_THREADS_BYTES = 2**32  # fewer threads are used if they would need more
_WIDEST_RANGE = 1e10  # of the median length over the least
_QUICK_NODES = 100  # a series that is precise enough for so many ranks the edges of any graph
_STEPS_LEFT = 3.0  # about how far mass has yet to go, if it outlasts a quick sketch's horizon
_RESOLVED = 20  # times the least resolved cost: nearer to their limit, diffusions have mixed


class FlowCosts(NamedTuple):
    """Logarithms of the flows' costs."""

    between: NDArray[np.float32]  # C_ij, as times x pairs
    to_limit: Floats | None  # C_i + C_j of each pair, at one time; -inf if it is not resolved


def log_flow_costs(
    network: Network, raw_times: Any, *, seed: int, draws: int = QUICK_DRAWS, threads: int = 1
) -> NDArray[np.float32]:
    """A quick sketch of log C, as times x edges, which ranks the edges much as W1 does.

    Each value has a standard deviation of pi / (2 sqrt(draws)). The result depends on the seed and
    on the order of the nodes, which `sort_network` can fix, but not on the threads.
    """
    times = np.array(raw_times, float, ndmin=1)
    flows = Flows(network, network.length, network.edges[:0], float(times.max()), quick=True)
    return flows.log_costs(Request(network, network.edges, times, threads), seed, draws).between


def flow_seconds(network: Network, raw_times: Any, gap: float, draws: int, quick: bool) -> float:
    """Roughly the processor time of the flows. A gap of 0 gives the longest."""
    nodes, edges, count = len(network.nodes), len(network.edges), len(raw_times)
    last = float(np.max(raw_times))
    terms = term_count(last, gap, nodes, first_horizon(edges, last, quick))
    if network.direction is not None:  # a step along the arcs reads half as many rows
        terms += min(last, settled_time(network.direction.teleport, ROUNDOFF)) / 2 + 10
    rows = terms * (2 * edges + (2 + count / 3) * nodes) + (4 + count) * edges
    row_seconds = np.interp(np.log10(nodes), [3.5, 5, 6], [2e-9, 3.5e-9, 5e-9])  # caches overflow
    return float(row_seconds * rows * (1 + draws / LANES) + 1e-6 * edges)


def flow_bytes(network: Network, times: int, threads: int) -> float:
    """Roughly the most memory that the flows take, their result included."""
    row = 8 * LANES * len(network.nodes)
    thread = 3 * row + min(times * row, _THREAD_BYTES)
    potentials = min(threads * thread, max(thread, _ALL_THREADS_BYTES))
    return potentials + (120 + 8 * times) * len(network.edges)


class Flows:
    """The flows of every edge, and then of any extra pairs, laid out for the kernels."""

    def __init__(
        self, network: Network, length: Floats, extra_pairs: Indices, last_time: float, quick: bool
    ) -> None:
        conductance, component = network.similarity, network.diffusion_components
        if network.direction is not None:  # the electrical flow starts at time 0, on any edge
            conductance, component, last_time = length.min() / length, network.components, 0.0
        conductance = conductance / conductance.max()
        moving, size = conductance > 0, len(network.nodes)
        weight_range = _weight_range(conductance[moving], length[moving])
        self._unit = length[moving].max()

        numbers: Any = np.arange(1, len(moving) + 1, dtype=np.int32) * moving
        arcs = network.matrix(numbers)
        order = cache_order(arcs)
        rank = np.empty(size, np.int32)
        rank[order] = np.arange(size)
        arcs = arcs[order]
        edge, neighbour = arcs.data - 1, rank[arcs.indices]
        step = sparse.csr_array((conductance[edge], neighbour, arcs.indptr), arcs.shape)
        lanczos = Lanczos(step, component[order])
        self.quick, self.least_horizon = quick, first_horizon(len(moving), last_time, quick)
        nodes = min(size, _QUICK_NODES) if quick else size
        self.spectrum = Spectrum.probe(lanczos, nodes, last_time, self.least_horizon, weight_range)

        real = self.spectrum.real
        owner = np.arange(size, dtype=np.int32).repeat(np.diff(arcs.indptr))
        step.data /= (step @ np.ones(size))[owner]
        self._walk = Recurrence.of(step, real, (self.spectrum.low, self.spectrum.high))
        self._spread = (step.data * (length / self._unit)[edge]).astype(real)
        self._directed = network.direction and DirectedSteps(network, order, real)

        self._network, self._order = network, order
        self._piece = component[order].astype(np.uint32)

        # Mass that is still behind a bottleneck at the horizon pays for a few steps. Without that,
        # the narrowest bottlenecks would look the cheapest.
        end = float(horizon(last_time, self.least_horizon))
        way = _STEPS_LEFT * np.average(length / self._unit, weights=conductance)
        self._leak = real(way * np.exp(-self.spectrum.gap * end) / end if quick else 0)

        # The pairs are read in the order of the arcs, which is the order of memory.
        forward = owner < neighbour
        rest = rank[np.concatenate([network.edges[~moving], extra_pairs])]
        self._tails = np.append(owner[forward], rest[:, 0]).astype(np.uint32)
        self._heads = np.append(neighbour[forward], rest[:, 1]).astype(np.uint32)
        count = len(self._tails)
        self._column = np.empty(count, np.int32)
        listed = np.r_[edge[forward], np.flatnonzero(~moving), len(moving) : count]
        self._column[listed] = np.arange(count)
        self._log_scales = np.log(np.append(length, np.full(len(extra_pairs), length.min())))

    def log_costs(
        self,
        request: Request,
        seed: int,
        draws: int,
        least_horizon: float | None = None,
        limit_row: int | None = None,
    ) -> FlowCosts:
        """Costs too small to resolve are raised to the least that can be.

        `limit_row` is the time at which to find the costs to the limit too.
        """
        starts = np.zeros(1) if self._directed else request.times
        stages = [(self._walk, self.spectrum.filters(starts, least_horizon or self.least_horizon))]
        if self._directed:
            stages.append((self._directed.powers, self._directed.filters(request.times)))
        filters, blocks = stages[-1][1], -(-min(draws, _MOST_DRAWS) // LANES)
        keys = np.random.SeedSequence(seed).generate_state(blocks, np.uint64)
        centred = None if limit_row is None else filters.row[limit_row]
        totals, of_nodes = self._sum_logarithms(stages, keys, request, centred)
        resolution = 1e-38 if self._directed else self.spectrum.resolution
        floor = self._log_scales + np.log(resolution)
        gain = np.log(2) / (blocks * LANES << FRACTION_BITS)
        offset = np.log(self._unit) - np.log(2) * log_offset(self.spectrum.real)
        logs = np.empty((len(filters.row), len(floor)), np.float32)
        for out, row, log_decay in zip(logs, filters.row, filters.log_decay, strict=True):
            out[:] = np.maximum(gain * totals[row].take(self._column) + offset, floor) + log_decay
        if limit_row is None:
            return FlowCosts(logs, None)
        ends = gain * of_nodes[self._tails], gain * of_nodes[self._heads]
        both = np.logaddexp(*ends).take(self._column) + offset
        both[both < floor + np.log(_RESOLVED)] = -np.inf
        return FlowCosts(logs, both + filters.log_decay[limit_row])

    def _stationary_means(self) -> sparse.csr_array:
        """The matrix that takes each component's mean under its stationary measure."""
        network = self._network
        if network.direction is not None:
            mass = DirectedWalk.of(network).stationary(exact=False)
        else:
            mass = network.matrix(network.similarity / network.similarity.max()).sum(axis=1)
        mass = np.maximum(mass[self._order], np.finfo(float).tiny)  # a lone node keeps its own
        mass /= np.bincount(self._piece, mass)[self._piece]
        return sparse.csr_array((mass, (self._piece, np.arange(len(mass)))))

    def _sum_logarithms(
        self, stages: Stages, keys: NDArray[Any], request: Request, centred: int | None
    ) -> tuple[Indices, Indices]:
        """Over one block of draws for each key: as series x pairs, and for the nodes.

        The nodes are compared with their stationary mean, in the series `centred` alone.
        """
        walk, filters = stages[-1]
        size, count, real = len(walk.first) - 1, len(filters.lengths), self.spectrum.real
        totals = np.zeros((count, len(self._tails)), np.int32)
        nodes = np.arange(len(self._piece), dtype=np.uint32)
        of_nodes = np.zeros(len(nodes), np.int32)
        means = None if centred is None else self._stationary_means()
        locks = [threading.Lock() for _ in totals]
        row = size * LANES * np.dtype(real).itemsize
        together = min(count, max(1, _THREAD_BYTES // row))
        threads = min(
            request.threads, len(keys), max(1, _ALL_THREADS_BYTES // ((3 + together) * row))
        )
        tasks = [(key, start) for start in range(0, count, together) for key in keys]
        stop, own = new_flag(), threading.local()

        def work(task: tuple[np.uint64, int]) -> None:
            if not hasattr(own, "space"):
                own.space = zero_rows(min(3 + together, 2 + count), size, lanes=LANES, dtype=real)
            key, start = task
            wanted = range(start, min(start + together, count))
            potentials = self._potentials(stages, key, wanted, own.space, stop)
            for row, potential in zip(wanted, potentials, strict=True):
                with locks[row]:
                    if stop[0]:
                        return
                    add_log_distances(potential, potential, self._tails, self._heads, totals[row])
                    if row == centred:
                        centres = (means @ potential[: len(nodes)]).astype(real)
                        add_log_distances(potential, centres, nodes, self._piece, of_nodes)

        # Compile here, where Ctrl-C is heard, and not in a thread that would have to be waited for.
        idle = self._potentials(stages, keys[0], range(1), np.empty((4, 0, LANES), real), ~stop)
        add_log_distances(idle[0], idle[0], self._tails, self._heads, totals[0, :0])
        run_tasks(work, tasks, threads, progress="sketch" if request.progress else None, stop=stop)
        return totals, of_nodes

    def _potentials(
        self, stages: Stages, key: np.uint64, wanted: range, space: Any, stop: Flag
    ) -> NDArray[Any]:
        """The potentials g of one block of draws, as series x nodes x LANES, within `space`."""
        (_, integrals), (walk, filters) = stages[0], stages[-1]
        rows = list(wanted) + [filters.partial] * (wanted.stop <= filters.partial)
        now, before, sums = space[0], space[1], space[2 : 2 + len(rows)]
        sources = now[: len(self._walk.first) - 1]
        before.fill(0)
        draw_sources(self._walk, self._spread, self._leak, key, sources)
        if self._directed and not stop[0]:
            sum_series(
                self._walk, integrals.weights, integrals.lengths, sources, before, stop, sums
            )
            sources[:] = sums[0, : len(sources)]
            now[len(sources) :] = self._directed.means @ sources
        sum_series(walk, filters.weights[rows], filters.lengths[rows], now, before, stop, sums)
        if wanted.start < filters.partial and not stop[0]:
            shared = rows.index(filters.partial)
            sums[:shared] += sums[shared]
        return sums[: len(wanted)]


def _weight_range(similarity: Floats, length: Floats) -> float:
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
