"""Faint structure: a test of whether a graph has any communities, and a walk that shows them."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from dynorc.communities.evidence import damped
from dynorc.communities.settings import FAINT_IN_ALL, FAINT_PER_NODE, STRUCTURE_SCORE
from dynorc.graph import Floats, Indices, Network

# After so many copies, a score outside this range is clear enough to stop.
_LOOKS = {6: (0.0, 15.0), 24: (1.5, 5.0), 96: (0.0, 0.0)}
_SWAPS_PER_EDGE, _MOST_ROUNDS = 4, 40
_DENSE_BELOW = 200
_MODES = 4
_MOST_REWIRED = 500_000  # edges; bounds the work on large graphs, whose scores are seldom in doubt
_LEAST_CENTRALITY = 1e-3  # far from a dense core the eigenvector is rounding noise


def is_faint(evidence: float, n_nodes: int) -> bool:
    """Whether a partition shortens the description of the graph by little, or not at all."""
    return evidence < max(FAINT_PER_NODE * n_nodes, FAINT_IN_ALL)


def plain_cliques(edges: Indices, labels: Indices) -> bool:
    """Cliques that hold most edges need no test, and the test has no power on a dozen nodes."""
    sizes, inside = np.bincount(labels), np.sum(np.equal(*labels[edges].T))
    pairs_between = len(labels) * (len(labels) - 1) // 2 - inside
    apart = len(edges) - inside <= min(len(edges), pairs_between) / 4
    return bool(inside == np.sum(sizes * (sizes - 1) // 2) and np.sum(sizes > 2) > 1 and apart)


def regularised(network: Network) -> Network:
    """The network with a walk that does not linger in dangling trees.

    Each similarity is multiplied by psi_u psi_v, where psi leads the spectrum of (K + c)^-1 A.
    The walk's slow modes are then those of the Bethe Hessian. Lengths stay as they are.
    """
    weights = damped(network.similarity)
    matrix, scaling = _raised_adjacency(len(network.nodes), network.edges, weights)
    mode = eigsh(matrix, 1, which="LA", v0=1 / scaling, tol=1e-4)[1][:, 0]
    centrality = np.abs(mode) * scaling
    centrality = np.maximum(centrality / centrality.max(), _LEAST_CENTRALITY)
    # Few digits, so that the last bits of the eigenvector cannot change the result.
    centrality = np.exp(np.log(centrality).round(3))
    similarity = weights * centrality[network.edges].prod(axis=1)
    return replace(network, similarity=similarity, direction=None)


def structure_score(network: Network, found: Iterable[Indices], seed: int) -> float:
    """How far the leading eigenvalues stand above those of rewired copies, in deviations.

    The copies keep every degree, and deal the weights out at random. A weighted graph is
    tested without its weights too, because a few heavy edges can hide a plain structure.
    The score is infinite if one of the partitions `found` consists of plain cliques.
    """
    if any(plain_cliques(network.edges, labels) for labels in found):
        return np.inf
    rng = np.random.default_rng(seed)
    linked = network.similarity > 0
    nodes, ends = np.unique(network.edges[linked], return_inverse=True)
    edges = ends.reshape(-1, 2).astype(np.int32)
    weights = damped(network.similarity[linked])
    if len(nodes) < 4:
        return 0.0
    score = _score(len(nodes), edges, weights, rng)
    if score < STRUCTURE_SCORE and np.ptp(weights) > 0:
        score = max(score, _score(len(nodes), edges, np.ones(len(edges)), rng))
    return score


def _score(n_nodes: int, edges: Indices, weights: Floats, rng: np.random.Generator) -> float:
    observed, copies = np.cumsum(_eigenvalues(n_nodes, edges, weights, rng)), []
    for count in range(1, max(_LOOKS) + 1):
        rewired = _rewired(n_nodes, edges, rng)
        copies.append(np.cumsum(_eigenvalues(n_nodes, rewired, rng.permutation(weights), rng)))
        if count in _LOOKS:
            score = np.max((observed - np.mean(copies, 0)) / (np.std(copies, 0, ddof=1) + 1e-4))
            low, high = _LOOKS[count]
            if not low < score < high or count * len(edges) > _MOST_REWIRED:
                break
    return float(score)


def _raised_adjacency(
    n_nodes: int, edges: Indices, weights: Floats
) -> tuple[sparse.csr_array, Floats]:
    """S A S and the diagonal of S = (K + c)^-1/2, where c is the mean excess degree less 1.

    Raising the degrees keeps dangling trees from leading the spectrum. This is the Bethe Hessian
    in another form: (r^2 - 1) I - r A + K has a negative eigenvalue for each one here above 1 / r
    (Saade, Krzakala and Zdeborova, 2014).
    """
    tails, heads = edges.ravel(), edges[:, ::-1].ravel()
    degrees = np.bincount(tails)
    raised_by = max(degrees @ degrees / degrees.sum() - 2, 1)
    scaling = (np.bincount(tails, np.repeat(weights, 2), n_nodes) + raised_by) ** -0.5
    entries = np.repeat(weights, 2) * scaling[tails] * scaling[heads]
    return sparse.csr_array((entries, (tails, heads)), shape=(n_nodes, n_nodes)), scaling


def _eigenvalues(n_nodes: int, edges: Indices, weights: Floats, rng: np.random.Generator) -> Floats:
    """The few after the first, of the raised adjacency matrix."""
    matrix, _ = _raised_adjacency(n_nodes, edges, weights)
    if n_nodes < _DENSE_BELOW:
        return np.linalg.eigvalsh(matrix.toarray())[::-1][1 : 1 + min(_MODES, n_nodes // 4)]
    # The first mode is taken out, because Lanczos can miss the twin of a repeated eigenvalue.
    (first,), mode = eigsh(matrix, 1, which="LA", v0=np.ones(n_nodes), tol=1e-4)
    mode = mode.ravel()
    rest = LinearOperator(
        matrix.shape, lambda x: matrix @ x + x - (first + 1) * mode * (mode @ x), dtype=float
    )
    values, _ = eigsh(rest, _MODES, which="LA", v0=rng.standard_normal(n_nodes), tol=1e-3)
    return np.sort(values)[::-1] - 1


def _rewired(n_nodes: int, edges: Indices, rng: np.random.Generator) -> Indices:
    """A random simple graph with the same degrees, by rounds of swaps between pairs of edges."""
    if 4 * len(edges) > n_nodes * (n_nodes - 1):  # most swaps would fail: move the non-edges
        return _complement(n_nodes, _rewired(n_nodes, _complement(n_nodes, edges), rng))

    def keys(tails: Indices, heads: Indices) -> NDArray[np.int64]:
        return np.minimum(tails, heads).astype(np.int64) * n_nodes + np.maximum(tails, heads)

    half, swaps = len(edges) // 2, 0
    for _ in range(_MOST_ROUNDS):
        edges = edges[rng.permutation(len(edges))]
        edges = np.where(rng.random((len(edges), 1)) < 0.5, edges, edges[:, ::-1])
        tails, heads = edges[: 2 * half, 0], np.roll(edges[: 2 * half, 1], half)
        _, which, count = np.unique(
            np.r_[keys(tails, heads), keys(*edges.T)], return_inverse=True, return_counts=True
        )
        free = (count[which[: 2 * half]] == 1) & (tails != heads)
        moved = np.flatnonzero(free & np.roll(free, half))
        edges[moved, 1] = heads[moved]
        swaps += len(moved)
        if swaps >= _SWAPS_PER_EDGE * len(edges):
            break
    return edges


def _complement(n_nodes: int, edges: Indices) -> Indices:
    absent = np.triu(np.ones((n_nodes, n_nodes), bool), 1)
    absent[edges.min(axis=1), edges.max(axis=1)] = False
    return np.argwhere(absent).astype(np.int32)
