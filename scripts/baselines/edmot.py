"""Louvain, after the largest groups of edges with `cutoff` common neighbours become cliques.

The defaults are those that cdlib had.
"""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, fit_karate_club

TITLE = "EdMot"
SOURCE = "Li et al. (2019)"
CODE = "karateclub"
IN_PAPER = True
RANGES = {"components": {"minimum": 1}, "cutoff": {"minimum": 1}}


def communities(
    adjacency: csr_array, seed: int, *, components: int = 2, cutoff: int = 10
) -> Labels:
    from karateclub import EdMot

    return fit_karate_club(EdMot(component_count=components, cutoff=cutoff, seed=seed), adjacency)
