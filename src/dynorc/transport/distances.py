"""All shortest-path distances, several times faster than Dijkstra's algorithm from each node.

This is the Bellman-Ford-Moore algorithm for many sources at once. It relaxes each arc more often,
but does so for all those sources with a few vector instructions, and needs no heap.
"""

import numpy as np
from numpy import uint32

from dynorc.accelerate import kernel
from dynorc.graph import Floats
from dynorc.parallel import Flag, new_flag, run_tasks
from dynorc.transport.walk_graph import WalkGraph

_SOURCES = 64  # searched together
_TASK_ARCS = 2**18  # enough work to make a task's overhead small


def all_distances(graph: WalkGraph, threads: int) -> Floats:
    """The nodes x nodes table; infinite between components."""
    table, stop = np.empty((graph.size, graph.size)), new_flag()
    step = _SOURCES * max(1, _TASK_ARCS // len(graph.length))

    def work(start: int) -> None:
        _fill_rows(graph, start, min(start + step, graph.size), _SOURCES, table, stop)

    work(graph.size)  # compile here, where Ctrl-C is heard
    run_tasks(work, range(0, graph.size, step), threads, stop=stop)
    return table


@kernel
def _fill_rows(
    graph: WalkGraph, start: int, end: int, lanes: int, table: Floats, stop: Flag
) -> None:
    """`lanes` is no constant, or the compiler would unroll its loops and not vectorise them."""
    first, neighbour, length = graph.first, graph.neighbour, graph.length
    size = len(first) - 1
    label, best = np.empty((size, lanes)), np.empty(lanes)
    stale = np.zeros(size, np.bool_)  # a neighbour's label has fallen since the node's last turn
    for low in range(start, end, lanes):
        count = min(lanes, end - low)
        label.fill(np.inf)
        for lane in range(count):
            label[low + lane, lane] = 0.0
            for arc in range(first[low + lane], first[low + lane + 1]):
                stale[neighbour[arc]] = True
        changed, backwards = True, False
        while changed and not stop[0]:
            changed, backwards = False, not backwards  # Yen's alternating sweeps
            for k in range(size):
                node = uint32(size - 1 - k if backwards else k)
                if not stale[node]:
                    continue
                stale[node] = False
                for lane in range(lanes):
                    best[lane] = label[node, lane]
                for arc in range(first[node], first[node + 1]):
                    other, step = neighbour[uint32(arc)], length[uint32(arc)]
                    for lane in range(lanes):
                        through = label[other, lane] + step
                        best[lane] = through if through < best[lane] else best[lane]
                fallen = 0
                for lane in range(lanes):
                    fallen += best[lane] < label[node, lane]
                    label[node, lane] = best[lane]
                if fallen:
                    changed = True
                    for arc in range(first[node], first[node + 1]):
                        stale[neighbour[uint32(arc)]] = True
        for column in range(size):
            for lane in range(count):
                table[low + lane, column] = label[column, lane]
