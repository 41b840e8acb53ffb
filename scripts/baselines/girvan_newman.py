"""Delete the edge of highest betweenness until the graph has split `level` times.

Paths are measured in inverse weights, and betweenness is divided by the weight (Newman, 2004).
"""

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from dynorc.accelerate import kernel
from dynorc.communities.leiden import Adjacency
from dynorc.graph import Floats
from scripts.common.methods.contract import Labels, renumber, seeded_igraph

TITLE = "Girvan–Newman"
SOURCE = "Girvan and Newman (2002)"
CODE = "this project, and igraph for weights"
IN_PAPER = True
LOOK = {"color": "#8C564B", "marker": "v"}
RANGES = {"level": {"minimum": 1}}


def communities(adjacency: csr_array, seed: int, *, level: int = 1) -> Labels:
    graph = seeded_igraph(adjacency, seed)
    weighted = np.ptp(adjacency.data) > 0
    pieces = len(graph.connected_components()) + level
    while graph.ecount() and len(graph.connected_components()) < pieces:
        if weighted:
            lengths = 1 / np.array(graph.es["weight"])
            scores = lengths * graph.edge_betweenness(weights=lengths.tolist())
        else:
            scores = edge_betweenness(graph.vcount(), np.array(graph.get_edgelist(), np.int32))
        graph.delete_edges(int(np.argmax(scores)))
    return renumber(graph.connected_components().membership)


def told(count: int) -> dict[str, int]:
    """The parameters that ask for so many communities."""
    return {"level": count - 1}


def edge_betweenness(n_nodes: int, edges: Any) -> Floats:
    """Of an unweighted graph, in a quarter of igraph's time."""
    starts, heads, edge_ids = Adjacency.of(n_nodes, edges)
    through = _paths_through_arcs(starts.astype(np.uint32), heads.astype(np.uint32))
    return np.bincount(edge_ids, through) / 2


@kernel
def _paths_through_arcs(starts: Any, heads: Any) -> Floats:
    """Brandes's algorithm (J. Math. Sociol. 25, 163, 2001), with sums in place of branches."""
    size, through = len(starts) - 1, np.zeros(len(heads))
    depth, queue = np.empty(size, np.int32), np.empty(size + 1, np.uint32)
    paths, onward = np.empty(size), np.empty(size)
    steps = np.empty((len(heads) + 1, 2), np.uint32)  # the tail and arc of each that leads away
    for source in range(size):
        depth[:], paths[:] = size + 1, 0.0
        depth[source], paths[source], queue[0] = 0, 1.0, source
        done, queued, count = 0, 1, 0
        while done < queued:
            tail = queue[np.uint32(done)]
            done, following = done + 1, depth[tail] + 1
            for arc in range(np.uint64(starts[tail]), np.uint64(starts[tail + np.uint32(1)])):
                head = heads[arc]
                before = depth[head]
                depth[head], queue[np.uint32(queued)] = min(before, following), head
                steps[np.uint32(count), 0], steps[np.uint32(count), 1] = tail, arc
                queued += before > following
                count += before >= following
        for k in range(count):
            paths[heads[steps[k, 1]]] += paths[steps[k, 0]]
        for node in range(size):  # the shares of shortest paths that one path to the node carries
            onward[node] = 1 / paths[node]
        for k in range(count - 1, -1, -1):
            tail, arc = steps[np.uint32(k), 0], steps[np.uint32(k), 1]
            onward[tail] += onward[heads[arc]]
            through[arc] += paths[tail] * onward[heads[arc]]
    return through
