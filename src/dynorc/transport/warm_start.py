"""Many transport problems on one graph, each started from the solution of a similar one.

A pair's supply changes little from one time to the next. Late in time it is a mixture of a few
slow modes, and is then close to that of nearby pairs too, up to its sign. So each pair is solved
from its last time to its first, and at some of those times it may take over the optimal tree of a
recent pair, if that tree's potentials give a higher lower bound on its W1 than its own do.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dynorc.accelerate import kernel, leaf
from dynorc.graph import Floats, Indices
from dynorc.parallel import Flag
from dynorc.transport.entering import Cut, new_cut
from dynorc.transport.flow_graph import FlowGraph, Unsigned
from dynorc.transport.simplex import Pricing, new_pricing, optimise
from dynorc.transport.start import Search, initial_basis, new_search
from dynorc.transport.tree import Tree, fold_pendants, link, new_tree, reroot

RECENT_BYTES = 2**26
_RECENT_PAIRS = 16  # four times as many save only 7% more pivots
_FIRST_SHARED_TIME = 3.0  # raw; earlier, two pairs' supplies have little in common
_SHARED_TIMES_APART = 1.5  # as a factor
_WIDEST_SHARED_LENGTHS = 1e4  # beyond, potentials have enough digits only near their own root
_DENSE_DEGREE = 32


class _Recent(NamedTuple):
    """The optimal trees of the last few pairs, as shared times x pairs x nodes."""

    parent: Unsigned
    drop: Floats
    potential: NDArray[np.float32]
    row: NDArray[np.int64]  # of each time; -1 if its trees are not shared
    solved: NDArray[np.int64]  # one number: the pairs so far


class PairSolver:
    """Solves batches of pairs at the same ascending raw times, in one thread.

    Pairs that lie close together in the graph should follow each other.
    """

    def __init__(self, graph: FlowGraph, times: Floats, pairs: int) -> None:
        core = len(graph.first) - 1
        self._graph, self._tree = graph, new_tree(core, core + len(graph.pendant_parent))
        dense = not graph.unit and len(graph.length) >= _DENSE_DEGREE * core
        self._room = new_search(core), new_pricing(core), new_cut(core, dense)
        row, rows, last = np.full(len(times), -1, np.int64), 0, np.inf
        for k in np.flatnonzero(times >= _FIRST_SHARED_TIME)[::-1]:
            if times[k] <= last / _SHARED_TIMES_APART:
                row[k], rows, last = rows, rows + 1, times[k]
        kept = min(_RECENT_PAIRS, pairs - 1, RECENT_BYTES // (16 * core * max(rows, 1)))
        if kept < 1 or graph.length.max(initial=1) > _WIDEST_SHARED_LENGTHS:
            row[:], kept = -1, 0
        shape = rows, kept, core
        arrays = np.empty(shape, np.uint32), np.empty(shape), np.empty(shape, np.float32)
        self._recent = _Recent(*arrays, row, np.zeros(1, np.int64))

    def __call__(
        self, pairs: Indices, supplies: Floats, tolerances: Floats, stop: Flag
    ) -> tuple[Floats, Floats, Floats]:
        """W1 over each pair's distance and its error bound, as times x pairs, and the distances.

        `supplies` is times x pairs x nodes. Supplies that do not add up to zero are balanced at
        the node of the core that is nearest to the pair's second node.
        """
        out = np.ones((3, len(supplies), len(pairs)))
        problem = np.ascontiguousarray(pairs, np.int64), supplies, tolerances
        _solve_pairs(self._graph, self._tree, *self._room, self._recent, *problem, stop, out)
        costs, errors, distances = out
        with np.errstate(all="ignore"):
            return costs / distances, errors / distances, distances[0]


@partial(leaf, fastmath={"reassoc", "nsz"})
def _dual_value(potential: Any, supply: Floats) -> float:
    total = 0.0
    for node in range(len(potential)):
        total += potential[node] * supply[node]
    return total


@leaf
def _adopt_best(tree: Tree, recent: _Recent, row: int) -> None:
    """Replace the tree by a recent one, or its mirror image, if that has a higher dual value."""
    nodes, core = tree.nodes, len(tree.potential)
    best, chosen, sign = max(_dual_value(tree.potential, tree.supply), 0.0), -1, 1.0
    for slot in range(min(recent.solved[0], recent.parent.shape[1])):
        value = _dual_value(recent.potential[row, slot], tree.supply)
        if abs(value) > best:
            best, chosen, sign = abs(value), slot, 1.0 if value > 0 else -1.0
    if chosen < 0:
        return
    target = root = nodes[core].child
    for node in range(core):
        nodes[node].parent = recent.parent[row, chosen, node]
        nodes[node].drop = sign * recent.drop[row, chosen, node]
    while nodes[root].parent != core:
        root = nodes[root].parent
    link(tree, root)
    reroot(tree, target)


@partial(kernel, _nrt=False)
def _solve_pairs(
    graph: FlowGraph,
    tree: Tree,
    search: Search,
    pricing: Pricing,
    cut: Cut,
    recent: _Recent,
    pairs: NDArray[np.int64],
    supplies: Floats,
    tolerances: Floats,
    stop: Flag,
    out: Floats,
) -> None:
    for k in range(len(pairs)):
        last = supplies[len(supplies) - 1, k]
        distance = initial_basis(graph, tree, search, pairs[k, 0], pairs[k, 1], last)
        for time in range(len(supplies) - 1, -1, -1):
            if stop[0]:
                return
            out[2, time, k] = distance
            if distance == np.inf:
                out[1, time, k] = distance
                continue
            supply, row = supplies[time, k], recent.row[time]
            if row >= 0:
                fold_pendants(graph, tree, supply)
                _adopt_best(tree, recent, row)
            out[0, time, k], out[1, time, k] = optimise(
                graph, tree, pricing, cut, supply, tolerances[time], distance, stop
            )
            if row >= 0:
                slot = recent.solved[0] % recent.parent.shape[1]
                for node in range(len(tree.potential)):
                    recent.parent[row, slot, node] = tree.nodes[node].parent
                    recent.drop[row, slot, node] = tree.nodes[node].drop
                    recent.potential[row, slot, node] = tree.potential[node]
        recent.solved[0] += 1
