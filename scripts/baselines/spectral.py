"""Spectral clustering: k-means on the slowest modes of the normalised Laplacian."""

from scipy.sparse import csr_array

from scripts.baselines.contract import Labels, renumber


def spectral(adjacency: csr_array, seed: int, *, clusters: int = 2) -> Labels:
    """scikit-learn's method, which must be told how many clusters to find."""
    from sklearn.cluster import spectral_clustering

    return renumber(
        spectral_clustering(adjacency.toarray(), n_clusters=clusters, random_state=seed)
    )
