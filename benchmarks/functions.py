"""Each function of curvature beside its obvious peer, in processor time on one thread.

The graphs are generated, with a mean degree of 10. A peer that would take minutes solves a sample,
and its time is scaled up.
"""

import pickle
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import igraph
import networkx as nx
import numpy as np
import ot
from scipy import sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import expm_multiply

import dynorc
from benchmarks.batch import molecules
from benchmarks.harness import Row, main
from benchmarks.local import timed
from benchmarks.transport_baselines import pot_on_difference
from dynorc.parallel import one_blas_thread
from scripts.common.graphs.generators import block_model, largest_component, shuffled

_SAMPLE = 200  # sources of shortest paths, or edges
_TABLE_NODES = 5000  # beyond, GraphRicciCurvature's table of distances takes gigabytes
_ALONE = """
import dynorc, pickle, sys
dynorc.lin_lu_yau_curvature(pickle.load(sys.stdin.buffer), jobs=1)
print(open("/proc/self/status").read())
"""


def bottlenecks() -> Iterator[Row]:
    """Beside `edge_curvature` by the same method, edge betweenness and Ollivier's curvature."""
    for nodes, methods in (
        (2000, ["exact", "sketch"]),
        (20_000, ["sketch"]),
        (100_000, ["sketch"]),
    ):
        matrix = blocks(nodes)
        peers = (_betweenness(matrix), _ollivier(nx.Graph(matrix))) if nodes < 1e5 else [np.nan] * 2
        for method in methods:
            dynorc.bottlenecks(blocks(100), method=method)  # compile
            seconds = _seconds(dynorc.bottlenecks, matrix, method=method, jobs=1)
            curvature = _seconds(dynorc.edge_curvature, matrix, 4, method=method, jobs=1)
            yield {
                "nodes": nodes,
                "method": method,
                "seconds": seconds,
                "times_edge_curvature": seconds / curvature,
                "betweenness_seconds": peers[0],
                "graph_ricci_curvature_seconds": peers[1],
            }


def components() -> Iterator[Row]:
    """Exact curvature of 3,000 tiny graphs at three times: as one graph, as a batch, and by POT."""
    times, sizes = [0.5, 2, 8], np.random.default_rng(0).integers(2, 6, 3000).tolist()
    for name, graphs in (
        ("chains of 2 to 5", [*map(nx.path_graph, sizes)]),
        ("molecules", molecules(3000)),
    ):
        dynorc.batch_curvature(graphs[:2], times)  # compile
        seconds = _seconds(dynorc.edge_curvature, nx.disjoint_union_all(graphs), times, jobs=1)
        sample = [nx.to_scipy_sparse_array(graph, dtype=float) for graph in graphs[::100]]
        yield {
            "graphs": name,
            "seconds": seconds,
            "times_batch": seconds / _seconds(dynorc.batch_curvature, graphs, times, jobs=1),
            "pot_seconds": 100 * sum(_pot(matrix, time) for matrix in sample for time in times),
        }


def lin_lu_yau() -> Iterator[Row]:
    """With log-normal weights. The memory is the peak of a whole process."""
    first = None
    for nodes in (1000, 10_000):
        matrix = blocks(nodes, weighted=True)
        dynorc.lin_lu_yau_curvature(matrix)  # compiles, also a solver that only the larger needs
        seconds = _seconds(dynorc.lin_lu_yau_curvature, matrix, jobs=1)
        first = first or seconds
        yield {
            "nodes": nodes,
            "seconds": seconds,
            "growth": seconds / first,
            "peak_gb": _peak_gb(matrix),
            "graph_ricci_curvature_seconds": _ollivier(nx.Graph(matrix)),
        }


def peers() -> Iterator[Row]:
    """The other public functions, on a small and a large input with log-normal weights."""
    for function, peer, sizes, ours, theirs in (
        (
            "edge_curvature",
            "POT",
            (50, 500),
            partial(dynorc.edge_curvature, times=4, jobs=1),
            _pot,
        ),
        (
            "diffusion_measures",
            "expm_multiply",
            (50, 2000),
            partial(dynorc.diffusion_measures, times=4),
            partial(_seconds, _diffusions),
        ),
        ("transport_plan", "POT", (50, 2000), _our_plan, partial(_seconds, _pot_plan)),
        (
            "lazy_walk_curvature",
            "GraphRicciCurvature",
            (50, 2000),
            partial(dynorc.lazy_walk_curvature, jobs=1),
            lambda matrix: _ollivier(nx.Graph(matrix)),
        ),
        ("forman_curvature", "GraphRicciCurvature", (50, 10_000), dynorc.forman_curvature, _forman),
    ):
        for nodes in sizes:
            matrix = blocks(nodes, weighted=True)
            ours(blocks(30, weighted=True))  # compile
            yield _row(function, nodes, _seconds(ours, matrix), peer, theirs(matrix))
    for nodes in (50, 3000):
        series = np.random.default_rng(0).normal(size=(nodes, 40))
        matrix = np.corrcoef(series + series[0] / 2)
        seconds = _seconds(dynorc.sparsify, matrix, threshold=0.6)
        yield _row(
            "sparsify", nodes, seconds, "SciPy's spanning tree", _seconds(_tree_and_links, matrix)
        )


def blocks(nodes: int, weighted: bool = False) -> sparse.csr_array:
    """Each node has 8 neighbours in its block of about 100, and 2 anywhere."""
    count = max(2, nodes // 100)
    chances = (8 * count * np.eye(count) + 2) / nodes
    graph = largest_component(shuffled(block_model([nodes // count] * count, chances, 0), 0))
    weights = np.random.default_rng(0).lognormal(sigma=float(weighted), size=len(graph.edges))
    half = sparse.csr_array((weights, tuple(graph.edges.T)), (len(graph.blocks),) * 2)
    return sparse.csr_array(half + half.T)


def _row(function: str, nodes: int, seconds: float, peer: str, peer_seconds: float) -> Row:
    ours = {"function": function, "nodes": nodes, "seconds": seconds}
    return ours | {"peer": peer, "times_faster": peer_seconds / seconds}


def _seconds(function: Callable[..., Any], *arguments: Any, **options: Any) -> float:
    """A short call is repeated, and the best counts."""
    found = [timed(partial(function, *arguments, **options))[1]]
    while sum(found) < 5 and len(found) < 5:
        found.append(timed(partial(function, *arguments, **options))[1])
    return min(found)


def _peak_gb(matrix: Any) -> float:
    """Only Linux tells a process's own peak. The portable figure would count its parent's too."""
    if sys.platform != "linux":
        return np.nan
    status = subprocess.check_output([sys.executable, "-c", _ALONE], input=pickle.dumps(matrix))
    return int(re.findall(rb"VmHWM:\s*(\d+)", status)[0]) / 1e6


def _betweenness(matrix: Any) -> float:
    graph = igraph.Graph(np.column_stack(sparse.triu(matrix).nonzero()).tolist())
    set_up, seconds = (_seconds(graph.edge_betweenness, sources=range(k)) for k in (1, _SAMPLE))
    return set_up + (seconds - set_up) * graph.vcount() / (_SAMPLE - 1)


def _ollivier(graph: nx.Graph) -> float:
    """The exact method, with weights as lengths. On a large graph it searches for each pair."""
    from GraphRicciCurvature.OllivierRicci import OllivierRicci

    if len(graph) <= _TABLE_NODES:
        return _seconds(
            lambda: OllivierRicci(graph, method="OTD", proc=1).compute_ricci_curvature()
        )
    peer, edges = (
        OllivierRicci(graph, method="OTD", proc=1, shortest_path="pairwise"),
        list(graph.edges),
    )
    sample = edges[:: len(edges) // _SAMPLE]
    set_up, seconds = (
        timed(partial(peer.compute_ricci_curvature_edges, x))[1] for x in (sample[:1], sample)
    )
    return set_up + (seconds - set_up) * len(edges) / (len(sample) - 1)


def _forman(matrix: Any) -> float:
    from GraphRicciCurvature.FormanRicci import FormanRicci

    graph = nx.Graph(matrix)
    return _seconds(lambda: FormanRicci(graph, method="1d").compute_ricci_curvature())


def _diffusions(matrix: Any, time: float = 4, nodes: Any = slice(None)) -> Any:
    size = matrix.shape[0]
    generator = matrix @ sparse.diags_array(1 / matrix.sum(axis=1)) - sparse.eye_array(size)
    return expm_multiply(time * generator, np.eye(size)[:, nodes]).T


def _pot(matrix: Any, time: float = 4) -> float:
    """Every edge, from a sample of them. The measures and the distances are free."""
    measures, distance = _diffusions(matrix, time), csgraph.dijkstra(matrix.power(-1))
    edges = np.column_stack(sparse.triu(matrix).nonzero())
    sample = edges[:: 1 + len(edges) // 40]
    seconds = timed(
        lambda: [pot_on_difference(measures[i], measures[j], distance) for i, j in sample]
    )[1]
    return seconds * len(edges) / len(sample)


def _our_plan(matrix: Any) -> Any:
    return dynorc.transport_plan(matrix, 0, int(matrix.indices[0]), 4)


def _pot_plan(matrix: Any) -> Any:
    start, end = _diffusions(matrix, 4, [0, matrix.indices[0]]).clip(0).copy()
    return ot.emd(start, end, csgraph.dijkstra(matrix.power(-1)), numItermax=10**8)


def _tree_and_links(matrix: Any) -> nx.Graph:
    tree = csgraph.minimum_spanning_tree(np.triu(2 - matrix, 1)).toarray() > 0
    return nx.Graph(sparse.csr_array(np.where(tree | np.triu(matrix >= 0.6, 1), matrix, 0)))


if __name__ == "__main__":
    with one_blas_thread():
        main(bottlenecks, components, lin_lu_yau, peers)
