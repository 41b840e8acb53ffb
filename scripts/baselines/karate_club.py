"""EdMot and M-NMF, from the Karate Club package; cdlib no longer carries them."""

from typing import Any

from scipy.sparse import csr_array

from scripts.baselines.contract import Labels, renumber, to_networkx


def edmot(adjacency: csr_array, seed: int, *, components: int = 2, cutoff: int = 10) -> Labels:
    """Louvain, after the largest groups of edges with `cutoff` common neighbours become cliques.

    The defaults are those that cdlib had.
    """
    from karateclub import EdMot

    return _fit(EdMot(component_count=components, cutoff=cutoff, seed=seed), adjacency)


def m_nmf(adjacency: csr_array, seed: int, *, clusters: int = 10) -> Labels:
    """Modularised non-negative matrix factorisation, which must be told how many to find."""
    from karateclub import MNMF

    return _fit(MNMF(clusters=clusters, seed=seed), adjacency)


def _fit(model: Any, adjacency: csr_array) -> Labels:
    # The package gives weight 1 to the edges it adds, which should count as an average edge.
    model.fit(to_networkx(adjacency / adjacency.data.mean()))
    memberships = model.get_memberships()
    return renumber([memberships[node] for node in range(adjacency.shape[0])])
