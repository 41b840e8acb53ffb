"""Modularised non-negative matrix factorisation, which must be told how many to find."""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, fit_karate_club

TITLE = "M-NMF"
SOURCE = "Wang et al. (2017)"
CODE = "karateclub"
IN_PAPER = True
RANGES = {"clusters": {"minimum": 2}}


def communities(adjacency: csr_array, seed: int, *, clusters: int = 10) -> Labels:
    from karateclub import MNMF

    return fit_karate_club(MNMF(clusters=clusters, seed=seed), adjacency)


def told(count: int) -> dict[str, int]:
    """The parameters that ask for so many communities."""
    return {"clusters": count}
