"""The sketch against exact curvature, and the scan of a large network with directions."""

import time
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse, stats

from benchmarks.harness import Row, main
from benchmarks.large_graphs import large_lfr, read, real_files
from dynorc import bottlenecks, edge_curvature, scan_communities
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.sketch import Sketch
from dynorc.graph import as_network
from scripts.common.graphs.generators import block_model, shuffled
from scripts.common.methods.scores import adjusted_rand

NETWORKS = (
    "football",
    "school",
    "cora_hardware",
    "high_school",
    "news_5",
    "polblogs",
    "digits",
    "cora",
)
TIMES = np.array([1.5, 4, 10, 25])
SAMPLE = 200
LARGE = 100_000


def accuracy() -> Iterator[Row]:
    """Rank correlations and median errors of log(1 - kappa), over the networks at each time."""
    matrices = [read(real_files(name))[0] for name in NETWORKS]
    for directed in (False, True):
        graphs = map(_with_directions, matrices) if directed else matrices
        scores = np.array([_scores(graph, directed) for graph in graphs])
        for column, sketch in enumerate(("full", "quick")):
            for raw_time, (correlations, errors) in zip(TIMES, scores[:, column].T, strict=True):
                yield {
                    "walk": "directed" if directed else "undirected",
                    "sketch": sketch,
                    "time": raw_time,
                    "mean_correlation": correlations.mean(),
                    "least_correlation": correlations.min(),
                    "mean_error": errors.mean(),
                    "greatest_error": errors.max(),
                }


def separation() -> Iterator[Row]:
    """The sketch's separation against the exact one, on a sample of each network's edges."""
    matrices = [read(real_files(name))[0] for name in NETWORKS]
    for directed in (False, True):
        correlations, ratios = [], []
        for matrix in map(_with_directions, matrices) if directed else matrices:
            sample = bottlenecks(matrix, 4, "sketch", directed=directed).sample(
                SAMPLE, random_state=1
            )
            edges = sample[["source", "target"]].to_numpy()
            exact = bottlenecks(matrix, 4, "exact", directed=directed, edges=edges)
            both = sample.merge(exact, on=["source", "target"])
            correlations.append(stats.spearmanr(both.separation_x, both.separation_y)[0])
            ratios.append((both.separation_x / both.separation_y).median())
        yield {
            "walk": "directed" if directed else "undirected",
            "mean_correlation": np.mean(correlations),
            "least_correlation": min(correlations),
            "mean_ratio": np.mean(ratios),
        }


def directions(nodes: int = LARGE) -> Iterator[Row]:
    """The scan's first choice on planted groups, with each edge given a direction, and without."""
    chances = (12 * np.eye(20) + 4 / 20) * 20 / nodes  # 12 neighbours within a block, 4 anywhere
    graphs = {"LFR": large_lfr(nodes), "20 blocks": block_model([nodes // 20] * 20, chances, 0)}
    _scan(_with_directions(nx.to_scipy_sparse_array(nx.ring_of_cliques(9, 9))), True)  # compile
    for name, planted in graphs.items():
        graph = shuffled(planted, 0)
        ends = tuple(graph.edges.T)
        half = sparse.csr_array((np.ones(len(graph.edges)), ends), shape=(nodes, nodes))
        plain_seconds, plain = _scan(half + half.T, False)
        seconds, found = _scan(_with_directions(half + half.T), True)
        yield {
            "graph": name,
            "rand_index": adjusted_rand(found, graph.blocks),
            "undirected_rand_index": adjusted_rand(plain, graph.blocks),
            "seconds": seconds,
            "times_undirected": seconds / plain_seconds,
        }


def _with_directions(matrix: Any) -> sparse.csr_array:
    """Each edge points one way, at random."""
    upper = sparse.coo_array(sparse.triu(matrix))
    ends = np.array([upper.row, upper.col])
    ends = np.where(np.random.default_rng(0).random(upper.nnz) < 0.5, ends, ends[::-1])
    return sparse.csr_array((upper.data, tuple(ends)), matrix.shape)


def _scores(matrix: Any, directed: bool) -> list[Any]:
    """As (full, quick) x (rank correlation, median error) x times."""
    network = as_network(matrix, None, directed)
    sample = np.random.default_rng(1).choice(len(network.edges), SAMPLE, replace=False)
    edges = network.named(network.edges[sample])
    exact = edge_curvature(matrix, TIMES, edges=edges, directed=directed).kappa
    scores = []
    for quick in (False, True):
        kappa = Sketch(quick=quick).values(Request(network, network.edges, TIMES)).kappa[:, sample]
        correlations = [stats.spearmanr(*both)[0] for both in zip(kappa, exact, strict=True)]
        with np.errstate(divide="ignore"):  # the exact curvature of twins rounds to 1
            errors = np.abs(np.log1p(-kappa) - np.log1p(-exact))
        scores.append([correlations, np.median(errors, axis=1)])
    return scores


def _scan(matrix: Any, directed: bool) -> tuple[float, Any]:
    began = time.process_time()
    scan = scan_communities(matrix, method="auto", directed=directed, jobs=1)
    first = scan.robust[0].membership if scan.robust else np.zeros(matrix.shape[0], int)
    return time.process_time() - began, first


if __name__ == "__main__":
    main(accuracy, separation, directions)
