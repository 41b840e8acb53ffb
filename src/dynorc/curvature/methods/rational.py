"""Lazy-walk curvature from supplies in exact fractions, for lengths many orders apart.

Two walks may put almost the same mass on a distant node. In floating point the difference is then
mostly rounding error, and the distance magnifies it. Here it is rounded only after the subtraction.
"""

from collections import defaultdict
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np

from dynorc.curvature.components import split
from dynorc.diffusion.walk import ROUNDOFF
from dynorc.graph import Floats, Indices, Network
from dynorc.parallel import new_flag
from dynorc.transport.simplex import solve_once
from dynorc.transport.walk_graph import edge_of_arcs

_DIGITS = Context(prec=350)  # more than the range of the lengths can use up


def rational_ratios(
    network: Network, pairs: Indices, laziness: float, tolerance: float
) -> tuple[Floats, Floats]:
    """W1 over each pair's distance, and bounds on the errors."""
    arcs, ratios, errors = edge_of_arcs(network), np.empty(len(pairs)), np.empty(len(pairs))
    for component in split(network, pairs):
        size, flows = len(component.nodes), component.unfolded
        position = dict(zip(component.nodes.tolist(), range(size), strict=True))
        for (source, target), column in zip(
            component.pairs.tolist(), component.columns, strict=True
        ):
            exact: dict[int, Fraction] = defaultdict(Fraction)
            reach = np.zeros(size)  # bounds the distance from the nearer end of the pair
            for end, sign in zip(pairs[column].tolist(), (1, -1), strict=True):
                span = slice(arcs.indptr[end], arcs.indptr[end + 1])
                nodes, edges = [position[node] for node in arcs.indices[span]], arcs.data[span]
                stay, moves = _walk(network, edges, Fraction(laziness))
                for node, mass in zip([position[end], *nodes], [stay, *moves], strict=True):
                    exact[node] += sign * mass
                reach[nodes] = network.length[edges] / component.scale
            reach[[source, target]] = 0
            supply = np.zeros(size)
            supply[list(exact)] = [float(mass) for mass in exact.values()]
            cost, error, distance, _ = solve_once(
                flows, source, target, supply, tolerance / 2, new_flag()
            )
            error += 2 * ROUNDOFF * (np.abs(supply) @ (reach + distance) + size * cost + distance)
            ratios[column], errors[column] = cost / distance, error / distance
    return ratios, errors


def _walk(network: Network, edges: Indices, laziness: Fraction) -> tuple[Fraction, list[Fraction]]:
    """The mass that stays at a node, and that which leaves along each of its edges."""
    if network.weighting.weight_as == "distance":  # the stored exp(-w) is rounded already
        shares = [Fraction(_DIGITS.exp(Decimal(-weight))) for weight in network.weight[edges]]
    else:
        shares = [Fraction(similarity) for similarity in network.similarity[edges]]
    if not (total := sum(shares)):
        return Fraction(1), shares
    return laziness, [(1 - laziness) * share / total for share in shares]
