"""Modularity by the Leiden algorithm, repeated until it finds no better partition."""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, renumber, seeded_igraph

TITLE = "Leiden"
SOURCE = "Traag et al. (2019)"
CODE = "igraph"
IN_PAPER = False
LOOK = {"color": "#66CC33", "marker": "D"}
RANGES = {"resolution": {"exclusiveMinimum": 0}}


def communities(adjacency: csr_array, seed: int, *, resolution: float = 1.0) -> Labels:
    """A higher resolution gives more communities, unlike that of the paper's Louvain."""
    graph = seeded_igraph(adjacency, seed)
    found = graph.community_leiden("modularity", "weight", resolution, n_iterations=-1)
    return renumber(found.membership)
