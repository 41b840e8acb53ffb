"""Delete the edge of highest betweenness until the graph has split `level` times.

Paths are measured in inverse weights, and betweenness is divided by the weight (Newman, 2004).
"""

import numpy as np
from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, renumber, seeded_igraph

TITLE = "Girvan–Newman"
SOURCE = "Girvan and Newman (2002)"
CODE = "igraph"
IN_PAPER = True
LOOK = {"color": "#8C564B", "marker": "v"}
RANGES = {"level": {"minimum": 1}}


def communities(adjacency: csr_array, seed: int, *, level: int = 1) -> Labels:
    graph = seeded_igraph(adjacency, seed)
    weighted = np.ptp(adjacency.data) > 0
    pieces = len(graph.connected_components()) + level
    while graph.ecount() and len(graph.connected_components()) < pieces:
        lengths = 1 / np.array(graph.es["weight"])
        betweenness = graph.edge_betweenness(weights=lengths.tolist() if weighted else None)
        graph.delete_edges(int(np.argmax(lengths * betweenness)))
    return renumber(graph.connected_components().membership)


def told(count: int) -> dict[str, int]:
    """The parameters that ask for so many communities."""
    return {"level": count - 1}
