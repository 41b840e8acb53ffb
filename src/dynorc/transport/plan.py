"""Turn the cheapest flow into a plan that says which mass goes where."""

from typing import Any

import numpy as np

from dynorc.graph import Floats, Indices
from dynorc.parallel import new_flag
from dynorc.transport.flow_graph import FlowGraph
from dynorc.transport.simplex import solve_once

_Masses = list[tuple[int, float]]  # nodes with their unmatched mass, all of one sign


def optimal_plan(
    graph: FlowGraph, pair: Indices, start: Floats, end: Floats
) -> tuple[Any, Any, Any]:
    """Masses, origins and destinations. `graph` must be unfolded, so that its tree spans it."""
    supply = start - end
    *_, tree = solve_once(graph, int(pair[0]), int(pair[1]), supply, 1e-12, new_flag())
    moves = [(mass, node, node) for node, mass in enumerate(np.minimum(start, end)) if mass]
    unmatched: list[_Masses] = [[(node, mass)] if mass else [] for node, mass in enumerate(supply)]
    # Matching surplus and demand as low in the tree as possible crosses each edge one way only.
    for node in tree.order[len(supply) - 1 : 0 : -1]:
        parent = tree.nodes["parent"][node]
        shorter, longer = sorted((unmatched[node], unmatched[parent]), key=len)
        while shorter and longer and (shorter[-1][1] > 0) != (longer[-1][1] > 0):
            sources, sinks = (shorter, longer) if shorter[-1][1] > 0 else (longer, shorter)
            (origin, surplus), (destination, demand) = sources.pop(), sinks.pop()
            moves.append((min(surplus, -demand), origin, destination))
            if left := surplus + demand:
                (sources if left > 0 else sinks).append((origin if left > 0 else destination, left))
        longer += shorter
        unmatched[parent], unmatched[node] = longer, []
    masses, origins, destinations = map(np.array, zip(*moves, strict=True))
    return masses, origins, destinations
