"""Agglomerative clustering, with 1 - similarity as the distance and 1 between non-neighbours.

The heaviest edge counts as a similarity of 1.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.sparse import csr_array
from scipy.spatial.distance import squareform

from scripts.common.methods.contract import Labels, renumber

TITLE = "Hierarchical clustering"
SOURCE = "Sokal and Michener (1958)"
CODE = "SciPy"
IN_PAPER = False


def communities(adjacency: csr_array, seed: int, *, link: str = "average") -> Labels:
    """The cut with the highest mean silhouette."""
    from sklearn.metrics import silhouette_score

    distances = _distances(adjacency)
    cuts = all_cuts(adjacency, seed, link=link)
    proper = [labels for labels in cuts if 0 < labels.max() < len(labels) - 1]
    return max(
        proper,
        key=lambda labels: silhouette_score(distances, labels, metric="precomputed"),
        default=cuts[0],
    )


def all_cuts(adjacency: csr_array, seed: int, *, link: str) -> Labels:
    """One row of labels for each distinct height of the dendrogram, from the lowest."""
    tree = linkage(squareform(_distances(adjacency)), method=link)
    tree[:, 2] = tree[:, 2].round(12)  # heights that differ by rounding alone are one level
    heights = np.unique(tree[:, 2])
    return np.array([renumber(fcluster(tree, height, "distance")) for height in heights])


def _distances(adjacency: csr_array) -> NDArray[np.float64]:
    distances = 1 - adjacency.toarray() / adjacency.max()
    np.fill_diagonal(distances, 0)
    return distances
