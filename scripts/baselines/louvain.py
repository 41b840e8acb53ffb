"""Modularity by Louvain. As in the paper's tables, a lower resolution gives more clusters."""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, renumber, seeded_igraph

TITLE = "Modularity"
SOURCE = "Blondel et al. (2008)"
CODE = "igraph"
IN_PAPER = True
LOOK = {"color": "#117733", "marker": "s"}
RANGES = {"resolution": {"exclusiveMinimum": 0}}


def communities(adjacency: csr_array, seed: int, *, resolution: float = 1.0) -> Labels:
    graph = seeded_igraph(adjacency, seed)
    return renumber(graph.community_multilevel("weight", resolution=1 / resolution).membership)
