"""The sketch against exact curvature, and the scan of a large network with directions.

The labelled networks are read from the folder DYNORC_NETWORKS, by default ../shared/networks.
"""

import time
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse, stats

from benchmarks.harness import Row, data_file, main
from benchmarks.large_graphs import large_lfr, network_files, read
from dynorc import edge_curvature, scan_communities
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.sketch import Sketch
from dynorc.graph import as_network
from scripts.common.graphs.generators import block_model, shuffled
from scripts.common.methods.scores import adjusted_rand

NETWORKS = ("football", "school", "cora_retrieval", "pbmc", "news_5", "polblogs", "digits", "cora")
TIMES = np.array([1.5, 4, 10, 25])
SAMPLE = 200
LARGE = 100_000


def accuracy() -> Iterator[Row]:
    """Rank correlations and median errors of log(1 - kappa), over the networks at each time."""
    matrices = []
    for name in NETWORKS:
        files = network_files(name)
        data_file(files.edges)
        matrices.append(read(files)[0])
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
    main(accuracy, directions)
