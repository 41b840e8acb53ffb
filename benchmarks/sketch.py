"""What directions cost in the scan of a large network."""

import time
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from benchmarks.harness import Row, main
from benchmarks.large_graphs import large_lfr
from dynorc import scan_communities
from scripts.common.graphs.generators import block_model, shuffled, with_directions
from scripts.common.methods.scores import adjusted_rand
from scripts.figure_real_networks.scans import chosen

LARGE = 100_000


def directions(nodes: int = LARGE) -> Iterator[Row]:
    """The scan's first choice on planted groups, with each edge given a direction, and without."""
    chances = (12 * np.eye(20) + 4 / 20) * 20 / nodes  # 12 neighbours within a block, 4 anywhere
    graphs = {"LFR": large_lfr(nodes), "20 blocks": block_model([nodes // 20] * 20, chances, 0)}
    _scan(with_directions(nx.to_scipy_sparse_array(nx.ring_of_cliques(9, 9)), 0), True)  # compile
    for name, planted in graphs.items():
        graph = shuffled(planted, 0)
        ends = tuple(graph.edges.T)
        half = sparse.csr_array((np.ones(len(graph.edges)), ends), shape=(nodes, nodes))
        plain_seconds, plain = _scan(half + half.T, False)
        seconds, found = _scan(with_directions(half + half.T, 0), True)
        yield {
            "graph": name,
            "rand_index": adjusted_rand(found, graph.blocks),
            "undirected_rand_index": adjusted_rand(plain, graph.blocks),
            "seconds": seconds,
            "times_undirected": seconds / plain_seconds,
        }


def _scan(matrix: Any, directed: bool) -> tuple[float, Any]:
    began = time.process_time()
    scan = scan_communities(matrix, method="sketch", directed=directed, jobs=1)
    return time.process_time() - began, chosen(scan)[0]


if __name__ == "__main__":
    main(directions)
