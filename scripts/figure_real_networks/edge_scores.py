"""Scores of edges, each higher where an edge should lie between groups. None sees the groups.

A weight is a similarity, and its inverse a length. Only the Jaccard index ignores the weights.
"""

from collections.abc import Hashable, Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import inv
from scipy.sparse import csr_array, triu

import dynorc
from scripts.common.job import Job
from scripts.common.methods.contract import to_igraph
from scripts.common.raw import save_raw
from scripts.figure_real_networks.networks import input_networks

Scores = NDArray[np.float64]  # in the order of scipy.sparse.triu


def real_edge_scores(job: Job) -> None:
    stored: dict[str, Scores] = {}
    estimated = {}
    for network, adjacency, _ in input_networks(job):
        ranked = dynorc.bottlenecks(adjacency, job.params.time, seed=job.seed, jobs=job.threads)
        estimated[network] = not ranked.attrs["exact"]
        order = _order(adjacency, ranked[["source", "target"]].to_numpy().tolist())
        scores = {
            "separation": ranked["separation"].to_numpy()[order],
            "transport_cost": ranked["transport_cost"].to_numpy()[order],
            "cosine": cosine_distance(adjacency, job.params.cosine_time),
            "classical": classical_curvature(adjacency, job.params.laziness, job.threads),
            "jaccard": jaccard_distance(adjacency),
            "betweenness": betweenness(adjacency),
            "resistance": effective_resistance(adjacency),
        }
        stored |= {f"{network}.{key}": values for key, values in scores.items()}
    save_raw(job.outputs.scores, keys=list(scores), estimated=estimated, **stored)


def cosine_distance(adjacency: csr_array, time: float) -> Scores:
    """Between the two diffusions, each less the stationary measure. It needs no transport."""
    degree = adjacency.sum(axis=1)
    excess = dynorc.diffusion_measures(adjacency, [time])[0] - degree / degree.sum()
    excess /= np.linalg.norm(excess, axis=1, keepdims=True)
    return np.array([1 - excess[u] @ excess[v] for u, v in zip(*_ends(adjacency), strict=True)])


def classical_curvature(adjacency: csr_array, laziness: float, threads: int = 1) -> Scores:
    """Minus Ollivier's curvature, which is that of one step of a lazy walk."""
    kappa = dynorc.lazy_walk_curvature(adjacency, laziness=laziness, jobs=threads)
    return -np.array(list(kappa.values()))[_order(adjacency, kappa)]


def jaccard_distance(adjacency: csr_array) -> Scores:
    """One less the Jaccard index of the two ends' neighbours."""
    (u, v), linked = _ends(adjacency), adjacency.sign()
    shared, degree = (linked[u] * linked[v]).sum(axis=1), linked.sum(axis=1)
    return 1 - shared / (degree[u] + degree[v] - shared)


def betweenness(adjacency: csr_array) -> Scores:
    graph = to_igraph(adjacency)
    return np.array(graph.edge_betweenness(weights=1 / np.array(graph.es["weight"])))


def effective_resistance(adjacency: csr_array) -> Scores:
    """Of a connected network whose weights are conductances."""
    u, v = _ends(adjacency)
    # A constant makes the Laplacian invertible, and cancels in each difference.
    green = inv(np.diag(adjacency.sum(axis=1)) - adjacency.toarray() + adjacency.mean())
    return green[u, u] + green[v, v] - 2 * green[u, v]


def _ends(adjacency: csr_array) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    return triu(adjacency, format="coo").coords


def _order(adjacency: csr_array, pairs: Iterable[Iterable[Hashable]]) -> list[int]:
    """Where each edge stands among `pairs`."""
    position = {frozenset(pair): number for number, pair in enumerate(pairs)}
    return [position[frozenset(pair)] for pair in np.transpose(_ends(adjacency)).tolist()]
