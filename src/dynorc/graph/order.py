"""An order of nodes and edges that does not depend on the order of the input."""

from collections.abc import Hashable
from dataclasses import dataclass
from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from dynorc.graph import Floats, Network

Hashes = NDArray[np.uint64]

_MOST_ROUNDS = 50


@dataclass(frozen=True)
class Sorted:
    """A network in its standard order, and the way back to the user's."""

    network: Network
    node_rank: NDArray[np.intp]  # where each of the user's nodes went
    edge_rank: NDArray[np.intp]  # where each of the user's edges went


def sort_network(network: Network) -> Sorted:
    """Order the nodes by their place in the graph, and by name where that leaves a tie."""
    colours = _colours(network).tolist()
    names = network.nodes
    nodes = sorted(range(len(names)), key=lambda v: (colours[v], _name_key(names[v])))
    node_rank = np.argsort(nodes)
    pairs = np.sort(node_rank[network.edges], axis=1).astype(np.int32)
    edges = np.lexsort(pairs.T[::-1])
    ordered = Network(
        nodes=tuple(names[v] for v in nodes),
        edges=pairs[edges],
        weight=network.weight[edges],
        similarity=network.similarity[edges],
        length=network.length[edges],
        weighting=network.weighting,
    )
    return Sorted(ordered, node_rank, np.argsort(edges))


def _colours(network: Network) -> Hashes:
    """Colour refinement: hash each node with its neighbours until no more are told apart."""
    tails, heads = network.edges.ravel(), network.edges[:, ::-1].ravel()
    arcs = np.repeat(_mix(_mix(_bits(network.similarity)) + _bits(network.length)), 2)
    colours, count = np.zeros(len(network.nodes), np.uint64), 1
    for _ in range(_MOST_ROUNDS):
        messages = _mix(colours[heads] + arcs)
        np.add.at(colours, tails, messages)
        colours = _mix(colours)
        count, previous = len(np.unique(colours)), count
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
