"""Shortest-path distances from every node, many times faster than Dijkstra's algorithm from each.

This is the Bellman-Ford-Moore algorithm for many sources at once. It relaxes each arc more often,
but does so for all those sources with a few vector instructions, and needs no heap.
"""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy import uint32, uint64
from numpy.typing import NDArray

from dynorc.accelerate import kernel
from dynorc.diffusion.lanes import differ, least, loader, store, zero_rows
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag, new_flag, run_tasks
from dynorc.transport.walk_graph import WalkGraph

_SOURCES = 32  # searched together
_TASK_ARCS = 2**19  # enough work to make a task's overhead small
_TIMED_NODES = 3000
_load = loader(_SOURCES)
Foresee = Callable[[float], None]  # is told the processor time that a sample suggests


class Distances(NamedTuple):
    """The distances between the neighbourhoods of some pairs.

    A pair's block has a row for each neighbour of its first node and then one for that node, and
    likewise the columns for its second. Without `starts`, the nodes x nodes table serves all pairs.
    """

    values: Floats  # flat; infinite between components
    starts: NDArray[np.int64] | None = None  # of each pair's block


def all_distances(graph: WalkGraph, threads: int, foresee: Foresee | None = None) -> Distances:
    """The whole table."""
    table = np.empty((graph.size, graph.size))

    def keep(label: Floats, sources: range) -> None:
        table[sources.start : sources.stop] = label[:, : len(sources)].T

    _from_every_node(graph, np.full(graph.size, np.inf), keep, threads, foresee)
    return Distances(table.ravel())


def block_distances(
    graph: WalkGraph,
    pairs: Indices,
    sizes: NDArray[np.int64],
    threads: int,
    foresee: Foresee | None = None,
) -> Distances:
    """Only the pairs' blocks, which have these `sizes`. A size of 0 leaves a block out."""
    values, starts = np.empty(sizes.sum()), np.cumsum(sizes) - sizes
    blocks = np.column_stack([pairs, starts])[sizes > 0]
    blocks = blocks[np.argsort(blocks[:, 0], kind="stable")]
    first_block = np.searchsorted(blocks[:, 0], np.arange(graph.size + 1))
    # Neighbours ascend, so this is the row of each arc's tail in the blocks of its head.
    row = np.argsort(graph.neighbour, kind="stable") - graph.first[graph.neighbour]

    def keep(label: Floats, sources: range) -> None:
        _fill_blocks(graph, row, first_block, blocks, label, sources.start, sources.stop, values)

    _from_every_node(graph, _radii(graph, pairs), keep, threads, foresee)
    return Distances(values, starts)


def _radii(graph: WalkGraph, pairs: Indices) -> Floats:
    """For each node, a bound on the distances in its rows: the way through the pair's own edge."""
    tails = np.repeat(np.arange(graph.size), np.diff(graph.first))
    longest, radii = np.zeros((2, graph.size))
    np.maximum.at(longest, tails, graph.length)
    direct = graph.matrix(graph.length)[tuple(pairs.T)]
    with np.errstate(over="ignore"):
        np.maximum.at(radii, pairs[:, 0], np.where(direct, direct, np.inf) + longest[pairs[:, 1]])
        np.maximum.at(radii, tails, graph.length + radii[graph.neighbour])
    return radii


def _from_every_node(
    graph: WalkGraph,
    radii: Floats,
    keep: Callable[[Floats, range], None],
    threads: int,
    foresee: Foresee | None,
) -> None:
    """`keep` gets the distances from a few sources at a time, as nodes x lanes.

    A source's labels start at its radius, so that its search goes no farther.
    """
    stop, step = new_flag(), _SOURCES * max(1, _TASK_ARCS // len(graph.length))
    radii = np.pad(radii, (0, _SOURCES))

    def work(lows: range) -> float:
        label, stale = zero_rows(graph.size, lanes=_SOURCES), np.zeros(graph.size, np.bool_)
        for low in lows:
            label[:] = radii[low : low + _SOURCES]
            start, sources = time.thread_time(), range(low, min(low + _SOURCES, graph.size))
            _search(graph, sources.start, sources.stop, label, stale, stop)
            seconds = time.thread_time() - start  # `keep` is slow only at first, on fresh memory
            keep(label, sources)
        return seconds

    work(range(graph.size, graph.size + 1))  # compile here, where Ctrl-C is heard
    tasks = [range(k, min(k + step, graph.size), _SOURCES) for k in range(0, graph.size, step)]
    if foresee and graph.size > _TIMED_NODES:
        foresee(run_tasks(work, [range(1)], 1, stop=stop)[0] * graph.size / _SOURCES)
    run_tasks(work, tasks, threads, stop=stop)


@partial(kernel, _nrt=False)
def _search(graph: WalkGraph, low: int, high: int, label: Floats, stale: Any, stop: Flag) -> None:
    """A node is `stale` if a neighbour's label has fallen since its own last turn."""
    first, neighbour, length, size = graph.first, graph.neighbour, graph.length, len(stale)
    for source in range(low, high):
        label[source, source - low] = 0.0
        for arc in range(first[source], first[source + 1]):
            stale[neighbour[arc]] = True
    changed, backwards = True, False
    while changed and not stop[0]:
        changed, backwards = False, not backwards  # Yen's alternating sweeps
        for k in range(size):
            node = uint32(size - 1 - k if backwards else k)
            if not stale[node]:
                continue
            stale[node], arcs = False, range(uint64(first[node]), uint64(first[node + 1]))
            best = before = _load(label, node)
            for arc in arcs:
                best = least(best, length[arc], _load(label, neighbour[arc]))
            if differ(best, before):
                store(label, node, best)
                changed = True
                for arc in arcs:
                    stale[neighbour[arc]] = True


@partial(kernel, _nrt=False)
def _fill_blocks(
    graph: WalkGraph,
    row: Any,
    first_block: Any,
    blocks: Any,
    label: Floats,
    low: int,
    high: int,
    values: Floats,
) -> None:
    """Each source has a row in the blocks that start at itself or at one of its neighbours."""
    first, neighbour = graph.first, graph.neighbour
    for source in range(low, high):
        lane, last = uint64(source - low), np.int64(first[source + 1])
        for arc in range(first[source], last + 1):
            owner = np.int64(neighbour[arc]) if arc < last else source
            own_row = row[arc] if arc < last else last - first[source]
            for block in range(first_block[owner], first_block[owner + 1]):
                target = blocks[block, 1]
                begin, count = np.int64(first[target]), np.int64(first[target + 1] - first[target])
                start = blocks[block, 2] + own_row * (count + 1)
                for column in range(count):
                    values[uint64(start + column)] = label[neighbour[uint64(begin + column)], lane]
                values[start + count] = label[target, lane]
