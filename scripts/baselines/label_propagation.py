"""Raghavan, Albert and Kumara's asynchronous majority vote."""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, renumber, seeded_igraph

TITLE = "Label propagation"
SOURCE = "Raghavan et al. (2007)"
CODE = "igraph"
IN_PAPER = True


def communities(adjacency: csr_array, seed: int) -> Labels:
    return renumber(seeded_igraph(adjacency, seed).community_label_propagation("weight").membership)
