"""Clauset, Newman and Moore's merges, cut at the highest modularity."""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, renumber, seeded_igraph

TITLE = "Greedy modularity"
SOURCE = "Clauset et al. (2004)"
CODE = "igraph"
IN_PAPER = True


def communities(adjacency: csr_array, seed: int) -> Labels:
    merges = seeded_igraph(adjacency, seed).community_fastgreedy("weight")
    return renumber(merges.as_clustering().membership)
