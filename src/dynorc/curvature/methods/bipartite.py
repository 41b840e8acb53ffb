"""Transport between lazy walks, straight from each source to each sink where that is quickest."""

import numpy as np

from dynorc.curvature.methods.local import Run, Transport, ball_transport
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices
from dynorc.memory import require_memory
from dynorc.parallel import Flag
from dynorc.transport.ball import Limits
from dynorc.transport.distances import Distances, all_distances, block_distances
from dynorc.transport.neighbourhoods import MOST_COSTS, Workspace, solve_neighbourhoods
from dynorc.transport.recall import Trees
from dynorc.transport.walk_graph import WalkGraph

NO_DISTANCES = Distances(np.empty(0))
_SMALL_NODES = 3000  # up to here the table takes under a second, whatever the graph
_NODES_PER_PAIR = 4
_TABLE_ARCS_PER_BALL_ARC = 500  # these take about the same time
_TRIAL_PAIRS = 64


def lazy_transport(
    graph: WalkGraph,
    pairs: Indices,
    laziness: float,
    limits: Limits,
    run: Run,
    trees: Trees | None = None,
) -> Transport:
    """By whichever way suits the graph. Some pairs may miss the limits all the same."""
    pmf = np.array([laziness, 1 - laziness])
    distances = _distances(graph, pairs, pmf, limits, run)
    found = bipartite_transport(graph, distances, pairs, laziness, run, trees)
    if (left := found.misses(limits)).any():
        found.update(left, ball_transport(graph, pairs[left], pmf, limits, run))
    return found


def table_is_cheap(nodes: int, pairs: int, unit: bool) -> bool:
    """Whether all the distances are needed, and surely cost less than the work that they save."""
    return not unit and nodes <= min(_SMALL_NODES, _NODES_PER_PAIR * pairs)


def bipartite_transport(
    graph: WalkGraph,
    distances: Distances,
    pairs: Indices,
    laziness: float,
    run: Run,
    trees: Trees | None = None,
) -> Transport:
    """Without distances, this answers only for the edges of an unweighted graph."""
    if not len(distances.values) and not graph.unit:
        return Transport(*np.full((3, len(pairs)), [[1.0], [np.inf], [1.0]]))
    trees = trees or Trees.none(len(pairs))

    def solve(batch: Indices, space: Workspace, stop: Flag) -> Floats:
        return solve_neighbourhoods(graph, distances.values, laziness, batch, trees, space, stop)

    starts = np.full(len(pairs), -1, np.int64) if distances.starts is None else distances.starts
    placed = np.column_stack([pairs, starts, trees.spans])
    cost, error, distance = run.in_batches(solve, lambda: Workspace.empty(graph), placed)
    with np.errstate(over="ignore", invalid="ignore"):
        # Rounding in the supplies is carried as far as the walks go; that in distances, by paths.
        error += graph.roundoff() * (graph.step_lengths()[pairs].sum(axis=1) + distance)
        error += 2 * (graph.size * bool(len(distances.values)) + 4) * ROUNDOFF * (cost + distance)
        return Transport(cost / distance, error / distance, distance)


def _distances(
    graph: WalkGraph, pairs: Indices, pmf: Floats, limits: Limits, run: Run
) -> Distances:
    """The pairs' blocks or the whole table, whichever is smaller, if they pay and fit in memory."""
    if graph.unit:
        return NO_DISTANCES
    sizes = (np.diff(graph.first).astype(np.int64) + 1)[pairs].prod(axis=1)
    sizes[sizes > MOST_COSTS] = 0
    try:
        require_memory(2 * 8 * min(int(sizes.sum()), graph.size**2), "the distances", "")
    except DynorcError:
        return NO_DISTANCES
    if not (
        table_is_cheap(graph.size, len(pairs), False) or _balls_cost_more(graph, pairs, pmf, limits)
    ):
        return NO_DISTANCES
    if sizes.sum() < graph.size**2:
        return block_distances(graph, pairs, sizes, run.threads, run.foresee_shared)
    return all_distances(graph, run.threads, run.foresee_shared)


def _balls_cost_more(graph: WalkGraph, pairs: Indices, pmf: Floats, limits: Limits) -> bool:
    """Try a few pairs. Balls stay small on a mesh, and take in most of a small-world graph."""
    if len(pairs) <= _TRIAL_PAIRS:
        return False
    share = graph.size * len(graph.length) / (_TABLE_ARCS_PER_BALL_ARC * len(pairs))
    trial = pairs[:: len(pairs) // _TRIAL_PAIRS]
    found = ball_transport(
        graph, trial, pmf, limits._replace(most_arcs=4 * share), Run("a trial", 1)
    )
    return bool(found.misses(limits).mean() > 1 / 4)
