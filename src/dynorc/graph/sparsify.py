"""A sparse graph from a full matrix of similarities."""

from collections.abc import Hashable
from numbers import Real
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import squareform

from dynorc.errors import DynorcError, warn
from dynorc.graph.distances import looks_like_distances
from dynorc.graph.network import Floats
from dynorc.graph.tensors import as_array, is_torch
from dynorc.memory import require_memory
from dynorc.messages import counted

_KERNEL_LINK = 0.1  # below this, 1 - s hardly tells a near pair from a far one
_WEAKEST = 1e-3  # of a kernel's edges, so that the lengths 1 / s stay within reach of each other


def sparsify(
    matrix: Any, gamma: float | None = None, *, threshold: float | None = None
) -> nx.Graph:
    """The relaxed minimum spanning tree of a full matrix of similarities, such as correlations.

    A similarity s has the distance z = 1 - s. A pair is kept if z_ij <= m_ij + gamma (d_i + d_j),
    where m_ij is the longest link on its path through the minimum spanning tree, and d_i is the
    distance from i to its nearest neighbour. Pairs with s <= 0 are never kept, so pass
    `abs(matrix)` if a negative correlation is a tie too. A `DynorcWarning` says what was dropped.

    A matrix with no negative entry, whose tree has a link weaker than 0.1, is read as a kernel,
    with z = -log s. If a kept similarity is then under 0.001, all are raised to the power that
    lifts it to that, which for a Gaussian kernel is a wider bandwidth.

    Args:
        matrix: A symmetric array, or a DataFrame with the nodes' names. If similarities exceed
            1, they are measured against the largest. A matrix of distances is refused.
        gamma: 0 keeps only the tree, and more keeps more. None takes the value that gives a mean
            degree of 12, or of the square root of the number of nodes if that is less.
        threshold: In place of `gamma`, keep one spanning tree and every similarity of at least
            this. Use it to compare matrices, whose graphs then differ in their numbers of edges.

    Returns:
        A networkx graph with the similarities as `weight`, and the choice that made it as
        `graph.graph["gamma"]` or `graph.graph["threshold"]`.

    References:
        Beguerisse-Diaz, Vangelov & Barahona, IEEE GlobalSIP, 937 (2013).

    Examples:
        >>> import dynorc, pandas as pd, warnings
        >>> table = pd.DataFrame({"a": [1, 2, 3, 4], "b": [1, 3, 2, 4], "c": [1, 4, 2, 3]})
        >>> with warnings.catch_warnings(action="ignore"):
        ...     list(dynorc.sparsify(table.corr(), gamma=0.1).edges)
        [('a', 'b'), ('b', 'c')]
    """
    if gamma is not None and not (isinstance(gamma, Real) and 0 <= float(gamma) < np.inf):
        raise DynorcError(f"gamma must be a finite number of at least 0, not {gamma!r}")
    if threshold is not None and not (
        isinstance(threshold, Real) and np.isfinite(float(threshold))
    ):
        raise DynorcError(f"threshold must be a finite number, not {threshold!r}")
    if gamma is not None and threshold is not None:
        raise DynorcError("give gamma or threshold, not both")
    names, square = _checked(matrix)
    if looks_like_distances(square):
        raise DynorcError(
            "the matrix looks like distances, and sparsify needs similarities, in which more means "
            "closer. For distances d, pass exp(-d / d.mean()); for similarities, fill the diagonal "
            "with ones"
        )
    similarity = squareform(square, checks=False)
    if not (similarity > 0).any():
        raise DynorcError("no similarity is positive, so there is no edge to keep")
    unit = max(similarity.max(), 1.0)
    distance, tree, is_kernel = _spanning_tree(similarity / unit)
    if threshold is None:
        rule, (kept, value) = "gamma", _relaxed(distance, tree, similarity > 0, gamma)
    else:
        rule, value = "threshold", float(threshold)
        kept = (similarity > 0) & (_one_tree(distance, tree) | (similarity >= value))
    weights = similarity[kept]
    notes = [f"kept {len(weights):,} of {counted(len(kept), 'pair')}, with {rule} {value:g}"]
    if negative := int(np.sum(similarity < 0)):
        notes.append(f"dropped {counted(negative, 'negative pair')}")
    if is_kernel and weights.min() < _WEAKEST * unit:
        power = np.log(_WEAKEST) / -distance[kept].max()
        weights = unit * np.exp(-power * distance[kept])
        notes.append(f"widened the kernel, by raising it to the power {power:.2g}")
    graph = nx.Graph()
    graph.graph[rule] = value
    graph.add_nodes_from(names)
    tails, heads = _ends(kept, len(names))
    for tail, head, weight in zip(tails.tolist(), heads.tolist(), weights.tolist(), strict=True):
        graph.add_edge(names[tail], names[head], weight=weight)
    if (pieces := nx.number_connected_components(graph)) > 1:
        notes.append(f"no positive similarity joins the graph's {pieces:,} pieces")
    warn("; ".join(notes))
    return graph


def default_degree(size: int) -> float:
    """Chosen by benchmarks/dense.py. A small graph has small communities, so it gets less."""
    return min(12, size**0.5)


def _checked(matrix: Any) -> tuple[list[Hashable], Floats]:
    if is_torch(matrix):
        matrix = as_array(matrix.to_dense())
    try:
        shape = np.shape(matrix)
        if len(shape) != 2 or not shape[0] == shape[1] > 1 or np.iscomplexobj(matrix):
            raise ValueError(f"its shape is {shape}, and it holds {np.asarray(matrix).dtype}")
        require_memory(40 * shape[0] ** 2, f"a full matrix of {shape[0]:,} nodes", "use fewer")
        names = list(getattr(matrix, "columns", range(shape[0])))
        rows = list(matrix.index) if hasattr(matrix, "iloc") else names
        if len(set(names)) < len(names):
            raise ValueError("two columns have the same name")
        if set(rows) == set(names) and rows != names:
            matrix = matrix.loc[names]
        elif list(map(str, rows)) != list(map(str, names)) and rows != list(range(len(rows))):
            raise ValueError("its rows and its columns have different names")
        square = np.array(matrix.toarray() if sparse.issparse(matrix) else matrix, float)
    except (TypeError, ValueError) as error:
        raise DynorcError(f"sparsify needs a square matrix of similarities: {error}") from None
    np.fill_diagonal(square, np.nan_to_num(square.diagonal(), nan=1, posinf=1, neginf=1))
    if (faulty := ~np.isfinite(square)).any():
        raise DynorcError(
            f"a similarity of {names[faulty.sum(axis=1).argmax()]!r} is missing or infinite, as "
            "the correlations of a constant column are: leave that node out"
        )
    if (uneven := abs(square - square.T) > 1e-5 * abs(square).max()).any():
        one, other = (names[end] for end in np.argwhere(uneven)[0])
        raise DynorcError(
            f"the matrix is not symmetric, as at {one!r}-{other!r}: pass (matrix + matrix.T) / 2"
        )
    return names, square


def _spanning_tree(similarity: Floats) -> tuple[Floats, Floats, bool]:
    """Each pair's distance, the tree as single linkage, and whether these are a kernel's."""
    if similarity.min() >= 0:
        farthest = -np.log(np.finfo(float).smallest_subnormal) + 1
        with np.errstate(divide="ignore"):
            distance = np.minimum(-np.log(similarity), farthest)
        tree = linkage(distance, "single")
        if tree[tree[:, 2] < farthest, 2].max() > -np.log(_KERNEL_LINK):
            return distance, tree, True
    distance = 1 - similarity
    return distance, linkage(distance, "single"), False


def _one_tree(distance: Floats, tree: Floats) -> Any:
    """Which pairs form a minimum spanning tree. Where distances tie, several trees would."""
    kept, size = distance <= cophenet(tree), len(tree) + 1
    if np.count_nonzero(kept) < size:
        return kept
    ranks = np.unique(distance[kept], return_inverse=True)[1] + 1  # 0 would be no edge
    ends = np.array(_ends(kept, size), np.int32)  # older SciPy takes no wider index here
    links = minimum_spanning_tree(sparse.csr_array((ranks, tuple(ends)), (size, size)))
    return squareform((links + links.T).astype(bool).toarray())


def _ends(kept: Any, size: int) -> tuple[Any, Any]:
    """The two nodes of each kept pair. SciPy lists the pairs above the diagonal, row by row."""
    places, firsts = np.flatnonzero(kept), np.r_[0, np.arange(size - 1, 0, -1).cumsum()]
    tails = np.searchsorted(firsts, places, "right") - 1
    return tails, places - firsts[tails] + tails + 1


def _relaxed(distance: Floats, tree: Floats, allowed: Any, gamma: Any) -> tuple[Any, float]:
    """Which of the allowed pairs are kept, and the gamma that keeps them."""
    size = len(tree) + 1
    nearest = squareform(distance).min(axis=1, where=~np.eye(size, dtype=bool), initial=np.inf)
    reach, longest = squareform(np.add.outer(nearest, nearest), checks=False), cophenet(tree)
    if gamma is None:
        with np.errstate(all="ignore"):  # between two nodes that have copies, the reach is 0
            needed = np.where(distance > longest, (distance - longest) / reach, 0)
        needed = np.sort(needed[allowed & (needed < np.inf)])
        edges = int(size * default_degree(size) / 2)
        gamma = f"{needed[min(edges, len(needed)) - 1]:.3g}"  # as the notice shows it
    return allowed & (longest + float(gamma) * reach >= distance), float(gamma)
