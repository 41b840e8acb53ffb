"""From the weights of the edges to their similarities and lengths."""

import numpy as np

from dynorc.errors import DynorcError
from dynorc.graph.network import Network, Weighting
from dynorc.graph.simplify import select
from dynorc.graph.table import EdgeTable
from dynorc.messages import counted

_SMALLEST = np.finfo(np.float64).tiny
_LONGEST_DISTANCE = -np.log(_SMALLEST)


def weigh(table: EdgeTable, weighting: Weighting) -> Network:
    """The network of a simplified table. Any change is added to the table's notes."""
    tied = weighting.weight_as == "similarity" and weighting.length in (None, weighting.weight)
    if tied and (zeros := int(np.sum(table.columns.get("weight") == 0))):
        table.notes.append(f"dropped {counted(zeros, 'edge')} of weight 0, which means no edge")
        table = select(table, table.columns["weight"] > 0)
    if not len(table.pairs):
        raise DynorcError("the graph is empty: it has no edges but self-loops or zero weights")

    similarity = weights = table.columns.get("weight", np.ones(len(table.pairs)))
    lengths = table.columns.get("length", weights)
    if weighting.weight_as == "distance":
        if weights.max() > _LONGEST_DISTANCE:
            raise DynorcError(
                f"exp(-distance) underflows on {table.edge(weights.argmax())}, "
                f"of distance {weights.max():g}: give the distances in a larger unit, "
                f"so that none exceeds {int(_LONGEST_DISTANCE)}"
            )
        similarity = np.exp(-weights)
    elif weighting.length is None:
        with np.errstate(over="ignore"):
            lengths = 1 / weights
    if lengths.min() == 0:
        raise DynorcError(
            f"{table.edge(lengths.argmin())} has length 0, so its curvature is "
            "undefined: merge the two nodes, or give the edge a positive length"
        )
    if not similarity.any():
        raise DynorcError("every similarity is 0, so nothing diffuses")
    for values in (lengths, similarity[similarity > 0]):
        if not np.isfinite(values).all() or values.min() / values.max() < 1e3 * _SMALLEST:
            raise DynorcError(
                "the weights underflow in double precision: rescale them, or drop the weakest edges"
            )
    return Network(table.nodes, table.pairs, weights, similarity, lengths, weighting)
