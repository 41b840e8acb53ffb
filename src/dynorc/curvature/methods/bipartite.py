"""Transport between lazy walks, straight from each source to each sink where that is quickest."""

import numpy as np

from dynorc.curvature.methods.local import Run, Transport, ball_transport
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.errors import DynorcError
from dynorc.graph import Floats, Indices
from dynorc.memory import require_memory
from dynorc.parallel import Flag
from dynorc.transport.ball import Limits
from dynorc.transport.distances import all_distances
from dynorc.transport.neighbourhoods import Workspace, solve_neighbourhoods
from dynorc.transport.walk_graph import WalkGraph

NO_TABLE = np.empty((0, 0))
_SMALL_NODES = 3000  # up to here the table takes under a second, whatever the graph
_NODES_PER_PAIR = 4
_TABLE_ARCS_PER_BALL_ARC = 200  # these take about the same time
_TRIAL_PAIRS = 64


def lazy_transport(
    graph: WalkGraph, pairs: Indices, laziness: float, limits: Limits, run: Run
) -> Transport:
    """By whichever way suits the graph. Some pairs may miss the limits all the same."""
    pmf = np.array([laziness, 1 - laziness])
    table = NO_TABLE
    if table_is_cheap(graph.size, len(pairs), graph.unit) or _balls_cost_more(
        graph, pairs, pmf, limits
    ):
        table = all_distances(graph, run.threads)
    found = bipartite_transport(graph, table, pairs, laziness, run)
    if (left := found.misses(limits)).any():
        found.update(left, ball_transport(graph, pairs[left], pmf, limits, run))
    return found


def table_is_cheap(nodes: int, pairs: int, unit: bool) -> bool:
    """Whether all the distances are needed, and surely cost less than the work that they save."""
    return not unit and nodes <= min(_SMALL_NODES, _NODES_PER_PAIR * pairs)


def bipartite_transport(
    graph: WalkGraph, table: Floats, pairs: Indices, laziness: float, run: Run
) -> Transport:
    """Without a table of distances, this answers only for the edges of an unweighted graph."""
    if not len(table) and not graph.unit:
        return Transport(*np.full((3, len(pairs)), [[1.0], [np.inf], [1.0]]))

    def solve(batch: Indices, space: Workspace, stop: Flag) -> Floats:
        return solve_neighbourhoods(graph, table, laziness, batch, space, stop)

    cost, error, distance = run.in_batches(solve, lambda: Workspace.empty(graph), pairs)
    with np.errstate(over="ignore", invalid="ignore"):
        # Rounding in the supplies is carried as far as the walks go; that in the table, by paths.
        error += graph.roundoff() * (graph.step_lengths()[pairs].sum(axis=1) + distance)
        error += 2 * (len(table) + 4) * ROUNDOFF * (cost + distance)
        return Transport(cost / distance, error / distance, distance)


def _balls_cost_more(graph: WalkGraph, pairs: Indices, pmf: Floats, limits: Limits) -> bool:
    """Try a few pairs. Balls stay small on a mesh, and take in most of a small-world graph."""
    if graph.unit or len(pairs) <= _TRIAL_PAIRS:
        return False
    try:
        require_memory(2 * 8 * graph.size**2, "the distances", "")
    except DynorcError:
        return False
    share = graph.size * len(graph.length) / (_TABLE_ARCS_PER_BALL_ARC * len(pairs))
    trial = pairs[:: len(pairs) // _TRIAL_PAIRS]
    found = ball_transport(
        graph, trial, pmf, limits._replace(most_arcs=4 * share), Run("a trial", 1)
    )
    return bool(found.misses(limits).mean() > 1 / 4)
