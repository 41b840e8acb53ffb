"""An order of nodes and edges that does not depend on the order of the input."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import product
from numbers import Integral
from weakref import WeakSet

import numpy as np
from numpy.typing import NDArray

from dynorc.graph import Floats, Network
from dynorc.graph.simplify import stable_order

Hashes = NDArray[np.uint64]

_MOST_ROUNDS = 50
_BATCH = 2**14  # arcs, whose hashes then stay in the cache


@dataclass(frozen=True)
class Sorted:
    """A network in its standard order, and the way back to the user's."""

    network: Network
    node_rank: NDArray[np.intp]  # where each of the user's nodes went
    edge_rank: NDArray[np.intp]  # where each of the user's edges went


_in_order: WeakSet[Network] = WeakSet()


def sort_network(network: Network) -> Sorted:
    """Order the nodes by their place in the graph, and by name where that leaves a tie.

    A network that this function made is returned as it is.
    """
    size, count = len(network.nodes), len(network.edges)
    if network in _in_order:
        return Sorted(network, np.arange(size), np.arange(count))
    nodes = _node_order(network)
    node_rank = _inverse(nodes)
    tails, heads = node_rank.astype(np.int32).take(network.edges).T
    pairs = np.column_stack([np.minimum(tails, heads), np.maximum(tails, heads)])
    edges = stable_order(pairs[:, 0] * np.int64(size) + pairs[:, 1])
    weight, same = _taken(network.weight, edges), network.similarity is network.weight
    ordered = replace(
        network,
        nodes=tuple(map(network.nodes.__getitem__, nodes.tolist())),
        edges=pairs.take(edges, axis=0),
        weight=weight,
        similarity=weight if same else _taken(network.similarity, edges),
        length=_taken(network.length, edges),
        direction=network.direction and network.direction.part(edges, (tails > heads)[edges]),
    )
    _in_order.add(ordered)
    return Sorted(ordered, node_rank, _inverse(edges))


def _taken(values: Floats, order: NDArray[np.intp]) -> Floats:
    """An unweighted graph needs no copy."""
    return values if values.min() == values.max() else values.take(order)


def _inverse(order: NDArray[np.intp]) -> NDArray[np.intp]:
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order))
    return rank


def _node_order(network: Network) -> NDArray[np.intp]:
    colours = _colours(network)
    nodes = np.argsort(colours, kind="stable")
    same = np.diff(colours[nodes]) == 0
    tied = np.r_[same, False] | np.r_[False, same]
    keys = {
        node: (colour, _name_key(network.nodes[node]))
        for node, colour in zip(nodes[tied].tolist(), colours[nodes[tied]].tolist(), strict=True)
    }
    nodes[tied] = sorted(keys, key=keys.__getitem__)
    return nodes


def _colours(network: Network) -> Hashes:
    """Colour refinement: hash each node with its neighbours until no more are told apart."""
    tails, heads = np.ascontiguousarray(network.edges.T)
    values = network.similarity, network.length
    if all(x.min() == x.max() for x in values):  # one hash serves every edge
        values = values[0][:1], values[1][:1]
    links = np.broadcast_to(_mix(_mix(_bits(values[0])) + _bits(values[1])), len(tails))
    forward = backward = links
    if network.direction is not None:
        both = np.array([network.direction.forward, network.direction.backward])
        forward, backward = _mix(links + _bits(both))
    directions = [(tails, heads, forward), (heads, tails, backward)]
    colours, count = np.zeros(len(network.nodes), np.uint64), 1
    for _ in range(_MOST_ROUNDS):
        sums = colours.copy()
        for (receivers, senders, arcs), start in product(directions, range(0, len(links), _BATCH)):
            batch = slice(start, start + _BATCH)
            np.add.at(sums, receivers[batch], _mix(colours.take(senders[batch]) + arcs[batch]))
        colours = _mix(sums)
        count, previous = 1 + int(np.count_nonzero(np.diff(np.sort(colours)))), count
        if count == previous:
            break
    return colours


def _bits(values: Floats) -> Hashes:
    """Single precision, so that neither the unit nor the last bits of a weight matter."""
    return (values / values.max()).astype(np.float32).view(np.uint32).astype(np.uint64)


def _mix(bits: Hashes) -> Hashes:
    for shift in (30, 27):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(0xBF58476D1CE4E5B9) + np.uint64(1)
    return bits ^ (bits >> np.uint64(31))


def _name_key(name: Hashable) -> tuple:
    """A key that sorts any names. Equal names of different types, as 1 and 1.0, share one."""
    if isinstance(name, str):
        return "text", str(name)
    if isinstance(name, Integral | float | np.floating) and name == name:
        return "number", int(name) if isinstance(name, Integral) else float(name)
    if isinstance(name, tuple):
        return "tuple", [_name_key(part) for part in name]
    if isinstance(name, frozenset):
        return "set", sorted(map(_name_key, name))
    shown = "" if type(name).__repr__ is object.__repr__ else repr(name)
    return "other", type(name).__qualname__, shown, hash(name)
