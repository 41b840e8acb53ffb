"""Pons and Latapy's merges, cut at the highest modularity."""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, renumber, seeded_igraph

TITLE = "Walktrap"
SOURCE = "Pons and Latapy (2006)"
CODE = "igraph"
IN_PAPER = True
RANGES = {"steps": {"minimum": 1}}


def communities(adjacency: csr_array, seed: int, *, steps: int = 4) -> Labels:
    merges = seeded_igraph(adjacency, seed).community_walktrap("weight", steps=steps)
    return renumber(merges.as_clustering().membership)
