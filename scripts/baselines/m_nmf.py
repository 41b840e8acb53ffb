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

    class WithMatrixProduct(MNMF):
        """In 2021 the package's `*` was a matrix product. networkx 3 made it elementwise."""

        def _setup_matrices(self) -> None:
            super()._setup_matrices()
            first = self._B1
            self._S = first + self.eta * (first @ first @ first)

    return fit_karate_club(WithMatrixProduct(clusters=clusters, seed=seed), adjacency)


def told(count: int) -> dict[str, int]:
    """The parameters that ask for so many communities."""
    return {"clusters": count}
