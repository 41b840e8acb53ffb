"""The two-level map equation."""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, renumber, seeded_igraph

TITLE = "Infomap"
SOURCE = "Rosvall and Bergstrom (2008)"
CODE = "igraph"
IN_PAPER = True
LOOK = {"color": "#999933", "marker": "<"}
RANGES = {"trials": {"minimum": 1}}


def communities(adjacency: csr_array, seed: int, *, trials: int = 10) -> Labels:
    return renumber(
        seeded_igraph(adjacency, seed).community_infomap("weight", trials=trials).membership
    )
