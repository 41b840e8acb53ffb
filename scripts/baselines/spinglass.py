"""Reichardt and Bornholdt's annealing, with at most `spins` communities per component."""

import numpy as np
from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, renumber, seeded_igraph

TITLE = "Spinglass"
SOURCE = "Reichardt and Bornholdt (2006)"
CODE = "igraph"
IN_PAPER = True
LOOK = {"color": "#56B4E9", "marker": "*"}
RANGES = {"spins": {"minimum": 2}}


def communities(adjacency: csr_array, seed: int, *, spins: int = 25) -> Labels:
    # igraph's temperatures are in the unit of the weights. The annealing starts hot enough for the
    # heaviest edge, and may cool until it is cold for an average one.
    adjacency = adjacency / adjacency.max()
    graph, coldest = seeded_igraph(adjacency, seed), 0.01 * adjacency.data.mean()
    labels = np.zeros(graph.vcount(), dtype=np.int64)
    for number, members in enumerate(graph.connected_components()):
        piece = graph.induced_subgraph(members)
        found = piece.community_spinglass("weight", spins=spins, stop_temp=coldest)
        labels[members] = number * spins + np.array(found.membership)
    return renumber(labels)
