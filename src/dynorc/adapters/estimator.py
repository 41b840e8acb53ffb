"""A scikit-learn estimator."""

from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from dynorc.adapters.shared import affinity_network, chosen_scale, optional_import, warn_if_weak
from dynorc.arguments import whole_number
from dynorc.communities.compare import numbered
from dynorc.communities.scales import Scale, Scan
from dynorc.communities.scan import scan_communities
from dynorc.errors import DynorcError, warn
from dynorc.graph import Indices, Network, as_network
from dynorc.graph.distances import looks_like_distances
from dynorc.graph.sparsify import sparsify

with optional_import("CurvatureClustering", "scikit-learn>=1.6"):
    from joblib import effective_n_jobs
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.cluster import AgglomerativeClustering
    from sklearn.neighbors import kneighbors_graph
    from sklearn.utils import check_random_state
    from sklearn.utils.validation import validate_data

Rows = NDArray[np.intp]
# Beside the strongest link: a little above what the sketch resolves, and what underflows.
_LEAST_MEDIAN, _LEAST_LINK = 1e-9, 1e-300


class CurvatureClustering(ClusterMixin, BaseEstimator):
    """Cluster points by the curvature of their graph of nearest neighbours.

    Use it where the clusters may have any shape and their number is unknown. Two points have the
    affinity 1 if each is among the other's nearest neighbours, and 1/2 if only one is. The labels
    are the finest strong scale of `scan_communities` on that graph (Gosztolai and Arnaudon, Nat.
    Commun. 12, 4561, 2021), because even a uniform cloud has weak ones. With precomputed
    affinities, they are the scan's first choice. Identical points share their label.

    Args:
        n_clusters: The number of clusters. None lets the scan choose.
        affinity: "nearest_neighbors", or "precomputed" if `X` is a square matrix of affinities.
            A kernel whose entries are too far apart for the scan is first given to `sparsify`.
        n_neighbors: How many other points each point is linked to, by Euclidean distance.
        method: "exact", "sketch" or "auto", as in `scan_communities`.
        random_state: Fixes the result.
        n_jobs: The number of threads. As in scikit-learn, None is one and -1 is every core.

    Attributes:
        labels_: Each point's cluster, from 0. If no clusters are found, all are 0, with a warning.
        scan_: The `Scan`, whose nodes are the row numbers of the distinct points. None if all
            points are identical.

    Examples:
        >>> import dynorc, numpy as np
        >>> from sklearn.datasets import make_blobs
        >>> points, _ = make_blobs([20, 30], centers=[(0, 0), (9, 9)], random_state=0)
        >>> np.bincount(dynorc.CurvatureClustering().fit_predict(points)).tolist()
        [30, 20]
    """

    def __init__(
        self,
        n_clusters: int | None = None,
        affinity: str = "nearest_neighbors",
        n_neighbors: int = 10,
        method: str = "auto",
        random_state: Any = 0,
        n_jobs: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.affinity = affinity
        self.n_neighbors = n_neighbors
        self.method = method
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: Any = None) -> Self:
        """Find the clusters of the rows of `X`. `y` is ignored.

        Examples:
            >>> import dynorc, networkx as nx
            >>> affinities = nx.to_numpy_array(nx.ring_of_cliques(4, 6))
            >>> estimator = dynorc.CurvatureClustering(affinity="precomputed").fit(affinities)
            >>> len(set(estimator.labels_))
            4
        """
        if self.affinity not in ("nearest_neighbors", "precomputed"):
            raise DynorcError(
                f"affinity must be 'nearest_neighbors' or 'precomputed', not {self.affinity!r}"
            )
        if self.n_clusters is not None:
            whole_number("n_clusters", self.n_clusters, 1)
        X = validate_data(self, X, accept_sparse="csr", dtype=np.float64)
        self.scan_: Scan | None = None
        if self.affinity == "precomputed":
            self.scan_ = self._scan(_precomputed_network(X))
            self.labels_ = _labels(chosen_scale(self.scan_, self.n_clusters), X.shape[0])
        else:
            self.labels_ = self._cluster_points(X, *_distinct_rows(X))
        return self

    def _cluster_points(self, points: Any, rows: Rows, inverse: Rows) -> Rows:
        neighbours = min(whole_number("n_neighbors", self.n_neighbors, 1), len(rows) - 1)
        if (self.n_clusters or 1) > len(rows):
            raise DynorcError(
                f"n_clusters is {self.n_clusters}, but the {len(rows)} sample(s) that differ "
                "cannot fill that many"
            )
        if not neighbours:
            return np.zeros(len(inverse), np.intp)
        nearest = kneighbors_graph(points[rows], neighbours, n_jobs=self.n_jobs)
        network = affinity_network((nearest + nearest.T) / 2, rows.tolist())
        self.scan_ = scan = self._scan(network)
        count, piece = connected_components(nearest, directed=False)
        if self.n_clusters is not None and self.n_clusters < count:
            return _join_pieces(points, piece[inverse], self.n_clusters)
        if self.n_clusters is not None or not scan.robust:
            return _labels(chosen_scale(scan, self.n_clusters), len(rows))[inverse]
        strong = [scale for scale in scan.robust if scale.strong]
        if not strong:
            warn(
                "found no clusters, so all labels are 0 (the graph of neighbours has only weak "
                "scales, as any cloud of points has); n_clusters= forces some"
            )
        finest = max(strong, key=lambda scale: scale.n_communities, default=None)
        return numbered(_labels(finest, len(rows))[inverse]).astype(np.intp)

    def _scan(self, network: Network) -> Scan:
        seed = self.random_state
        if not isinstance(seed, Integral):
            seed = check_random_state(seed).randint(2**31 - 1)
        jobs = effective_n_jobs(self.n_jobs)
        return scan_communities(network, method=self.method, seed=int(seed), jobs=jobs)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.affinity == "precomputed"
        return tags


def _precomputed_network(matrix: Any) -> Network:
    """Whole if it can be: a cloud's sparse graph has patches that its kernel lacks."""
    if sparse.issparse(matrix) or matrix.shape[0] != matrix.shape[1]:
        return affinity_network(matrix)
    if looks_like_distances(matrix):
        raise DynorcError(
            "the matrix looks like distances, but affinity='precomputed' takes affinities, which "
            "are larger for closer points: pass a kernel of it, or the points themselves"
        )
    links = matrix[(matrix != 0) & ~np.eye(len(matrix), dtype=bool)]
    if len(links) and links.min() > 0:
        links = links / links.max()
        if np.median(links) < _LEAST_MEDIAN or links.min() < _LEAST_LINK:
            return as_network(sparsify(matrix))
    return affinity_network(matrix)


def _labels(scale: Scale | None, size: int) -> Rows:
    warn_if_weak(scale)
    return scale.membership.astype(np.intp) if scale else np.zeros(size, np.intp)


def _join_pieces(points: Any, piece: Indices, n_clusters: int) -> Rows:
    """Curvature says nothing about pieces of the graph that no edge links."""
    centres = [np.ravel(points[piece == at].mean(axis=0)) for at in range(piece.max() + 1)]
    warn(
        f"the graph of neighbours has {len(centres)} separate pieces, so the {n_clusters} "
        "cluster(s) join pieces by the distances between their centres, not by curvature"
    )
    return AgglomerativeClustering(n_clusters, linkage="average").fit_predict(centres)[piece]


def _distinct_rows(points: Any) -> tuple[Rows, Rows]:
    """The first row of each distinct point, and each row's place among those."""
    if sparse.issparse(points):
        points = sparse.csr_array(points, copy=True)
        points.sum_duplicates()
        points.eliminate_zeros()
        columns, values = (np.split(x, points.indptr[1:-1]) for x in (points.indices, points.data))
        keys = [at.tobytes() + row.tobytes() for at, row in zip(columns, values, strict=True)]
    else:
        keys = [row.tobytes() for row in points + 0.0]  # which turns -0.0 into 0.0
    first: dict[bytes, int] = {}
    originals = [first.setdefault(key, row) for row, key in enumerate(keys)]
    return np.unique(originals, return_inverse=True)
