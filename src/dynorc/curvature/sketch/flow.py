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

from dynorc.curvature.sketch.filters import Filters, duration
from dynorc.curvature.sketch.kernels import AHEAD, add_log_distances, draw_sources, sum_series
from dynorc.curvature.sketch.lanes import FRACTION_BITS, LANES, empty_rows, log_offset
from dynorc.diffusion.lanczos import Lanczos
from dynorc.graph import Indices, Network
from dynorc.parallel import new_flag, run_tasks

MOST_DRAWS = 4096  # more would overflow the sums
_THREAD_BYTES = 2**30
_SINGLE_PRECISION_REACH = 1e4


def log_flow_costs(
    network: Network,
    raw_times: Any,
    *,
    seed: int,
    draws: int = 256,
    threads: int = 1,
    pairs: Indices | None = None,
    progress: bool = False,
) -> NDArray[np.float32]:
    """Estimates of log C, as times x edges, each with a standard deviation of pi / (2 sqrt(draws)).

    The result depends on the seed and on the order of the nodes, but not on the threads.
    """
    pairs = network.edges if pairs is None else pairs
    size = len(network.nodes)
    similarity = network.matrix(network.similarity)
    filters = Filters.fit(Lanczos(similarity), np.array(raw_times, float, ndmin=1), size)
    moving = network.similarity > 0
    unit = network.length[moving].max()
    reach = min(duration(filters.times[-1]), 1 / max(filters.low, 1e-300))
    span = max(np.ptp(np.log(values[moving])) for values in (network.similarity, network.length))
    real = np.float32 if np.log(reach) + span < np.log(_SINGLE_PRECISION_REACH) else np.float64

    first = similarity.indptr.astype(np.uint32)
    neighbour = np.append(similarity.indices, np.zeros(AHEAD + 1, np.int32)).astype(np.uint32)
    similarity.data /= similarity.data.max()
    share = similarity.data / np.repeat(similarity.sum(axis=1), np.diff(first))
    spread = (share * network.matrix(network.length * moving / unit).data).astype(real)
    share = share.astype(real)
    tails, heads = np.ascontiguousarray(pairs.T, np.uint32)
    weights = np.ascontiguousarray(filters.weights, real)
    centre, radius = 1 - (filters.high + filters.low) / 2, (filters.high - filters.low) / 2

    blocks = min(-(-draws // LANES), MOST_DRAWS // LANES)
    keys = np.random.SeedSequence(seed).generate_state(blocks, np.uint64)
    count = len(filters.times)
    together = min(count, max(1, _THREAD_BYTES // (size * LANES * real().itemsize)))
    totals = np.zeros((count, len(pairs)), np.int32)
    locks = [threading.Lock() for _ in range(count)]
    stop, own = new_flag(), threading.local()

    def work(task: tuple[np.uint64, int]) -> None:
        key, start = task
        rows = slice(start, start + together)
        if not hasattr(own, "space"):
            own.space = empty_rows((2 + together, size), real)
        now, before, sums = own.space[0], own.space[1], own.space[2:]
        own.space[1:] = 0
        draw_sources(first, neighbour, spread, key, now)
        sum_series(
            first, neighbour, share, centre, radius, weights[rows], filters.lengths[rows],
            now, before, stop, sums,
        )  # fmt: skip
        for potential, total, lock in zip(sums, totals[rows], locks[rows], strict=False):
            with lock:
                add_log_distances(potential, tails, heads, total)

    tasks = [(key, start) for start in range(0, count, together) for key in keys]
    if threads == 1 and not progress:
        for task in tasks:
            work(task)
    else:
        run_tasks(work, tasks, threads, progress="sketch" if progress else None, stop=stop)
    logs = np.empty((len(filters.row), len(pairs)), np.float32)
    for out, row, log_decay in zip(logs, filters.row, filters.log_decay, strict=True):
        mean = totals[row] / (blocks * LANES << FRACTION_BITS) - log_offset(real)
        out[:] = mean * np.log(2) + np.log(unit) + max(log_decay, -1e30)
    return logs
