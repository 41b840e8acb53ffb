"""Spectral clustering: k-means on the slowest modes of the normalised Laplacian."""

from scipy.sparse import csr_array

from scripts.common.methods.contract import Labels, renumber

TITLE = "Spectral"
SOURCE = "Chung (1997)"
CODE = "scikit-learn"
IN_PAPER = True
LOOK = {"color": "#E69F00", "marker": "D"}
RANGES = {"clusters": {"minimum": 2}}


def communities(adjacency: csr_array, seed: int, *, clusters: int = 2) -> Labels:
    """scikit-learn's method, which must be told how many clusters to find."""
    from sklearn.cluster import spectral_clustering

    return renumber(
        spectral_clustering(adjacency.toarray(), n_clusters=clusters, random_state=seed)
    )


def told(count: int) -> dict[str, int]:
    """The parameters that ask for so many communities."""
    return {"clusters": count}
