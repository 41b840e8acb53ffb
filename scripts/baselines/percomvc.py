"""PercoMVC: clique percolation, extended by eigenvector centrality."""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, flatten, to_networkx

TITLE = "PercoMVC"
SOURCE = "Kasoro et al. (2019)"
CODE = "cdlib"
IN_PAPER = True


def communities(adjacency: csr_array, seed: int) -> Labels:
    """cdlib's method. It has no use for weights; its clusters overlap and leave nodes out."""
    import networkx
    from cdlib.algorithms import percomvc as cover

    # cdlib looks for the nodes left out among the names 1 to n, so it would overlook a node 0.
    graph = networkx.relabel_nodes(to_networkx(adjacency), lambda node: node + 1)
    return flatten([[node - 1 for node in group] for group in cover(graph).communities], adjacency)
