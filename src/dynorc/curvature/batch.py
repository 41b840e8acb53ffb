"""Dynamical curvature of many graphs in one call."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextvars import copy_context
from typing import Any

import numpy as np
from tqdm import tqdm

from dynorc.arguments import whole_number
from dynorc.contexts import holding
from dynorc.curvature.batch_result import Batch
from dynorc.curvature.components import component_labels
from dynorc.curvature.dynamical import choose_method, compute, for_network
from dynorc.curvature.forecast import announce, quiet
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.small import Small
from dynorc.curvature.result import Curvature
from dynorc.diffusion.gap import small_gaps
from dynorc.diffusion.times import checked_times, resolve_times
from dynorc.errors import HELD_NOTICES, DynorcError
from dynorc.graph import Floats, Network, Weighting, as_network
from dynorc.graph.pairs import resolve_pairs
from dynorc.memory import require_memory
from dynorc.messages import about, counted, warn_once_for_each_kind
from dynorc.parallel import new_flag, one_blas_thread, run_tasks, thread_count

_GRAPHS_PER_TASK = 64
_SMALL_NODES = 200  # a larger graph gains nothing from company
_LEAST_GAP = 1e-6  # that full matrices give to nine digits


def batch_curvature(
    graphs: Any,
    times: Any = None,
    *,
    time_unit: str = "raw",
    weight: str | None = "weight",
    weight_as: str | None = None,
    length: str | None = None,
    edges: Iterable[tuple[Hashable, Hashable]] | None = None,
    method: str = "exact",
    tolerance: float | None = None,
    regularization: float | None = None,
    like: Any = None,
    seed: int = 0,
    directed: bool = False,
    teleport: float | None = None,
    jobs: int | None = None,
    progress: bool = False,
) -> Batch:
    """`edge_curvature` of each of many graphs, with the same arguments and the same bounds.

    Use it for cohorts, series of windows and sets of molecules. On small graphs it is many times
    faster than a loop. To compare graphs, give raw times: the others depend on each graph.

    Args:
        graphs: A list, a dict or a pandas Series of graphs, or an array of graphs x nodes x nodes.
        times: The times, for every graph.

    Returns:
        A batch, in which `batch[key]` is the `Curvature` of the graph at that key or position.

    Raises:
        DynorcError: As `edge_curvature` does, with the key of the graph at fault.

    Examples:
        >>> import dynorc, networkx as nx
        >>> batch = dynorc.batch_curvature({n: nx.cycle_graph(n) for n in (3, 6)}, times=[1])
        >>> batch.to_frame().groupby("graph")["kappa"].mean().round(2).to_dict()
        {3: 0.78, 6: 0.24}
    """
    threads, seed = thread_count(jobs), whole_number("seed", seed, 0)
    options = {"tolerance": tolerance, "regularization": regularization}
    solver = choose_method(method, seed=seed if method == "sketch" else None, like=like, **options)
    weighting, graphs = Weighting(weight, weight_as, length), _by_key(graphs)
    times = None if times is None else checked_times(times)
    shared = (times, times, None) if times is not None and time_unit == "raw" else None
    edges = list(edges) if isinstance(edges, Iterator) else edges
    results: dict[Hashable, Curvature] = {}
    left: dict[Hashable, Request] = {}
    notices: dict[Hashable, list[str]] = {key: [] for key in graphs}
    keys, stop, context = list(graphs), new_flag(), copy_context()

    def read(part: list[Hashable]) -> None:
        """Small graphs are solved at once, so that one thread solves while another reads."""
        for key in part:
            with holding(HELD_NOTICES, notices[key]), about(f"graph {key!r}"):
                network = as_network(graphs[key], weighting, directed, teleport)
                given, raw, gap = shared or resolve_times(network, times, time_unit)
                left[key] = Request(network, resolve_pairs(network, edges), np.sort(raw), threads)
                if edges is not None:
                    component_labels(network, left[key].pairs)
            if stop[0]:
                return
        small = {key: left[key] for key in part if len(left[key].network.nodes) <= _SMALL_NODES}
        if method != "exact" or not small or any(x.network.direction for x in small.values()):
            return
        found = _solved_together(list(small.values()), raw)
        for (key, request), (kappa, error, own_gap) in zip(small.items(), found, strict=True):
            if error.max() <= solver.accuracy and own_gap >= _LEAST_GAP:
                fields = given, kappa, error, time_unit, gap or own_gap, method, dict(options)
                results[key] = Curvature(request.network, left.pop(key).pairs, *fields)
                bar.update()

    bar = tqdm(desc="graphs", total=len(keys), leave=False, disable=not progress, smoothing=0)
    with bar, one_blas_thread():
        read(keys[:1])  # compile here, where Ctrl-C is heard
        step = min(_GRAPHS_PER_TASK, 1 + len(keys) // (8 * threads)) if shared else 1
        parts = [keys[first : first + step] for first in range(1, len(keys), step)]
        run_tasks(lambda part: context.copy().run(read, part), parts, threads, stop=stop)

        size = sum(16 * len(x.times) * len(x.pairs) for x in left.values())
        require_memory(size, counted(len(keys), "graph"), "ask for fewer times or graphs")
        seconds = sum(for_network(solver, x.network).seconds(x) for x in left.values())
        announce(f"{method} curvature of {counted(len(keys), 'graph')}", seconds, None, threads)
        for key in (key for key in keys if key in left):  # each keeps every thread busy
            network, pairs = left[key].network, left[key].pairs
            with holding(HELD_NOTICES, notices[key]), about(f"graph {key!r}"), quiet():
                results[key] = compute(solver, network, pairs, times, time_unit, threads, False)
            bar.update()
    warn_once_for_each_kind(notices)
    return Batch({key: results[key] for key in keys})


def _solved_together(
    requests: list[Request], times: Floats
) -> Iterator[tuple[Floats, Floats, float]]:
    """Each graph's curvatures, error bounds and spectral gap, with the graphs as parts of one."""
    starts = np.cumsum([0, *(len(x.network.nodes) for x in requests)]).astype(np.int32)
    parts = [
        (
            x.pairs + start,
            x.network.edges + start,
            x.network.similarity / x.network.similarity.max(),
            x.network.length,
        )
        for x, start in zip(requests, starts, strict=False)
    ]
    pairs, edges, similarity, length = map(np.concatenate, zip(*parts, strict=True))
    union = Network(tuple(range(starts[-1])), edges, similarity, similarity, length)
    distinct, row = np.unique(times, return_inverse=True)
    kappa, error, *_ = Small().values(Request(union, pairs, distinct))

    # A graph's gap is that of the slowest of its largest components.
    label = union.diffusion_components
    sizes = np.bincount(label)[label]
    largest = sizes == np.maximum.reduceat(sizes, starts[:-1]).repeat(np.diff(starts))
    gaps, wanted = np.full(len(label), np.inf), np.unique(label[largest])
    gaps[wanted] = small_gaps(union, wanted)
    ends = np.cumsum([0, *(len(x.pairs) for x in requests)])
    for k, gap in enumerate(np.minimum.reduceat(gaps[label], starts[:-1]).tolist()):
        own = slice(ends[k], ends[k + 1])
        yield kappa[row, own], error[row, own], gap


def _by_key(graphs: Any) -> Mapping[Hashable, Any]:
    is_one = getattr(graphs, "ndim", 3) == 2 or hasattr(graphs, "is_directed")
    if is_one or isinstance(graphs, str | bytes) or not isinstance(graphs, Iterable):
        raise DynorcError(
            "graphs must be a list or a dict of graphs, or an array of graphs x nodes x nodes, "
            f"not one {type(graphs).__name__}: for one graph, use edge_curvature"
        )
    named = graphs.items() if hasattr(graphs, "items") else enumerate(graphs)  # a Series has keys
    keyed: dict[Hashable, Any] = {}
    for key, graph in named:
        if key in keyed:
            raise DynorcError(f"two graphs have the key {key!r}: give each its own, or pass a list")
        keyed[key] = graph
    if not keyed:
        raise DynorcError("graphs is empty: give at least one graph")
    return keyed
