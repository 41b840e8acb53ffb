"""From the weights of the edges to their similarities and lengths."""

from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph.distances import sign_of_distances, undecided
from dynorc.graph.network import FAR, Direction, Floats, Network, Weighting
from dynorc.graph.simplify import Repeats, select
from dynorc.graph.table import EdgeTable
from dynorc.messages import counted, option, sparsify_advice

_TELEPORT = 0.15  # as in PageRank
_SMALLEST = np.finfo(np.float64).tiny
_LONGEST_DISTANCE = -np.log(_SMALLEST)
_FAR_FOR_EXP = 30  # an edge that is a tenth longer is then taken 20 times less often


def weigh(table: EdgeTable, weighting: Weighting, teleport: float | None = None) -> Network:
    """The network of a simplified table. Any change is added to the table's notes."""
    teleport = checked_teleport(teleport, table.directed)
    if weighting.weight_as is None:
        if sign := sign_of_distances(table):
            raise undecided(sign)
        weighting = replace(weighting, weight_as="similarity")
    far = weighting.weight_as in FAR
    if far and weighting.weight and len(table.stored_zeros):
        raise _zero_length(replace(table, pairs=np.asarray(table.stored_zeros)).edge(0))
    tied = not far and weighting.length in (None, weighting.weight)
    if tied and (zeros := int(np.sum(table.columns.get("weight") == 0))):
        table.notes.append(f"dropped {counted(zeros, 'edge')} of weight 0, which means no edge")
        table = select(table, table.columns["weight"] > 0)
    if not len(table.pairs):
        raise DynorcError("the graph is empty: it has no edges but self-loops or zero weights")

    similarity = weights = table.columns.get("weight", np.ones(len(table.pairs)))
    lengths = table.columns.get("length", weights)
    if far:
        similarity, size = _closeness(table, weights, weighting), len(table.nodes)
        # In a matrix that is all but full, a 0 more likely joins identical points.
        if table.is_matrix and 0.9 <= len(weights) * (2 - table.directed) / (size * (size - 1)) < 1:
            node = table.nodes[np.bincount(table.pairs.ravel(), minlength=size).argmin()]
            table.notes.append(f"node {node!r} has a distance 0, which in a matrix means no edge")
    elif weighting.length is None:
        with np.errstate(over="ignore"):
            lengths = 1 / weights
    if lengths.min() == 0:
        raise _zero_length(table.edge(lengths.argmin()))
    if not similarity.any():
        raise DynorcError("every similarity is 0, so nothing diffuses")
    for values in (lengths, similarity[similarity > 0]):
        if not np.isfinite(values).all() or values.min() / values.max() < 1e3 * _SMALLEST:
            raise DynorcError(f"the weights underflow: rescale them, or {sparsify_advice()}")
    network = Network(table.nodes, table.pairs, weights, similarity, lengths, weighting)
    return _join_arcs(network, teleport) if table.directed else network


def _closeness(table: EdgeTable, distances: Floats, weighting: Weighting) -> Floats:
    if weighting.weight_as == "length":
        if distances.min() == 0:
            raise _zero_length(table.edge(distances.argmin()))
        with np.errstate(over="ignore"):
            return 1 / distances
    advice = f"give {option('weight_as', 'length')}, which suits any unit"
    if distances.max() > _LONGEST_DISTANCE:
        raise DynorcError(
            f"exp(-distance) underflows on {table.edge(distances.argmax())}, of distance "
            f"{distances.max():g}: {advice}, or give the distances in a larger unit, "
            f"so that none exceeds {int(_LONGEST_DISTANCE)}"
        )
    if (typical := np.median(distances)) > _FAR_FOR_EXP:
        table.notes.append(
            f"with distances of about {typical:.3g}, exp(-distance) lets a walk take little but "
            f"the shortest edges: unless that is meant, {advice}"
        )
    return np.exp(-distances)


def _zero_length(edge: str) -> DynorcError:
    return DynorcError(
        f"{edge} has length 0, so its curvature is undefined: "
        "merge the two nodes, or give the edge a positive length"
    )


def checked_teleport(teleport: Any, directed: bool) -> float:
    if teleport is None:
        return _TELEPORT
    if not directed:
        raise DynorcError(f"{option('teleport')} applies only with {option('directed', True)}")
    number = isinstance(teleport, Real) and not isinstance(teleport, bool)
    if not (number and 0 <= teleport <= 1):
        raise DynorcError(f"teleport must be a probability, from 0 to 1, not {teleport!r}")
    return float(teleport)


def _join_arcs(arcs: Network, teleport: float) -> Network:
    """One row for each linked pair, which points the way that its first arc does."""
    pairs = Repeats(np.arange(len(arcs.edges)), arcs.edges, directed=False)
    along = pairs.upward == pairs.upward[pairs.firsts][pairs.group]
    forward, backward = (pairs.merged(arcs.similarity * way, "sum") for way in (along, ~along))
    with np.errstate(over="ignore"):
        similarity = forward + backward
    if np.isinf(similarity).any():
        raise DynorcError("the weights overflow in double precision: rescale them")
    distances = arcs.weighting.weight_as in FAR
    return replace(
        arcs,
        edges=arcs.edges[pairs.firsts],
        weight=-pairs.merged(-arcs.weight, "max") if distances else similarity,
        similarity=similarity,
        length=-pairs.merged(-arcs.length, "max"),
        direction=Direction(forward, backward, teleport),
    )
