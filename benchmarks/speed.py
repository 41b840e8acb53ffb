"""Exact curvature beside the first release and beside POT, in processor time on one thread.

The labelled networks are read from the folder DYNORC_NETWORKS, by default ../shared/networks.
All parts together take about ten minutes.
"""

import os
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph

from benchmarks.harness import Row, data_file, main
from benchmarks.large_graphs import NETWORKS, large_lfr
from benchmarks.power_grid import power_grid
from benchmarks.release import at_checkout, at_release
from benchmarks.transport_baselines import WarmLemon, dense_pot, pot_on_difference
from dynorc import diffusion_measures
from dynorc.diffusion import spectral_gap
from dynorc.graph import Floats, Indices, as_network
from dynorc.parallel import one_blas_thread
from scripts.data.generators import block_model, largest_component, shuffled, two_blocks

_FOUR_BLOCKS = [
    [0.7, 0.1, 0.02, 0.02],
    [0.1, 0.8, 0.02, 0.02],
    [0.02, 0.02, 0.9, 0.1],
    [0.02, 0.02, 0.1, 0.6],
]


def everyday() -> Iterator[Row]:
    """Every edge of four real networks, at ten times from raw 0.3 to 6 / gap, as in a scan."""
    for name in ("pbmc", "cora", "polblogs", "news_2"):
        if (path := _network_file(name)) is None:
            return
        case = _Case(as_network(pd.read_csv(path)))
        case.times = np.geomspace(0.3, 6 / case.gap(), 10)
        ours = case.beside_release(sampled=480)
        pot, _ = case.baseline(partial(dense_pot, distance=case.distances()), 20, stride=10)
        yield {"graph": name, **ours, "over_dense_pot": pot / ours["microseconds"]}


def paper() -> Iterator[Row]:
    """Every edge of four graphs like the paper's, at its many close times."""
    for name, graph, grid, stride in _paper_graphs():
        case = _Case(as_network(graph))
        case.times = np.geomspace(*grid) / case.gap()
        ours, distance = case.beside_release(sampled=480), case.distances()
        dense, _ = case.baseline(partial(dense_pot, distance=distance), 10, stride)
        difference, _ = case.baseline(partial(pot_on_difference, distance=distance), 10, stride)
        lemon, miss = case.baseline(WarmLemon(case.similarity), 10)
        yield {
            "graph": name,
            "times": len(case.times),
            **ours,
            "over_dense_pot": dense / ours["microseconds"],
            "over_pot_on_difference": difference / ours["microseconds"],
            "over_warm_lemon": lemon / ours["microseconds"],
            "difference_from_lemon": miss,
        }


def large() -> Iterator[Row]:
    """16 edges of an LFR graph with 20,000 nodes, at four times. The release is given the first.

    It can take minutes, and so is stopped after twenty times our time for that edge.
    """
    case = _Case(as_network(large_lfr(20_000).adjacency()), np.array([2.0, 4, 8, 16]))
    pairs, problem = case.sample(16).tolist(), (case.similarity, case.times)
    (seconds, _, bound), (first, *_) = at_checkout(_timed, *problem, [pairs, pairs[:1]])
    ((released, kappa, _),) = at_release(_timed, *problem, [pairs[:1]], limit=20 * first)
    yield {
        "seconds_per_edge": seconds / len(pairs),
        "first_edge_seconds": first,
        "release_seconds": released,
        "release_finished": "no" if kappa is None else "yes",
        "over_release_at_least": released / first,
        "largest_bound": bound,
    }


def complete() -> Iterator[Row]:
    """300 nodes, all linked, with random weights, at raw time 1."""
    weights = np.triu(np.random.default_rng(0).uniform(0.01, 1, (300, 300)), 1)
    case = _Case(as_network(sparse.csr_array(weights + weights.T)), np.ones(1))
    pairs, few = case.sample(4000), case.sample(400)
    before, case.kappa, bound = case.run(at_checkout, pairs)
    case.pairs = pairs
    pot, _ = case.baseline(partial(pot_on_difference, distance=case.distances()), 1000)
    released, *_ = case.run(at_release, few)
    after, *_ = case.run(at_checkout, pairs)
    microseconds = 1e6 * (before + after) / 2 / len(pairs)
    yield {
        "sample": len(pairs),
        "microseconds": microseconds,
        "release_sample": len(few),
        "over_release": 1e6 * released / len(few) / microseconds,
        "over_pot_on_difference": pot / microseconds,
        "largest_bound": bound,
    }


def first_use() -> Iterator[Row]:
    """`dynorc cluster` on the football network, with nothing compiled."""
    if (path := _network_file("football")) is not None:
        ours, released = at_checkout(_cluster, path), at_release(_cluster, path)
        yield {"seconds": ours, "release_seconds": released, "over_release": released / ours}


class _Case:
    """A connected graph with its raw times, and our values once they have been computed."""

    def __init__(self, network: Any, times: Floats | None = None) -> None:
        self.network, self.times = network, np.empty(0) if times is None else times
        self.similarity = network.matrix(network.similarity)
        self.pairs, self.kappa = network.edges, np.empty(0)

    def gap(self) -> float:
        return spectral_gap(self.network)

    def distances(self) -> Floats:
        return csgraph.dijkstra(self.network.matrix(self.network.length))

    def columns(self, count: int) -> Any:
        return np.random.default_rng(0).choice(len(self.pairs), count, replace=False)

    def sample(self, count: int) -> Indices:
        return self.pairs[self.columns(count)]

    def run(self, at: Callable[..., Any], pairs: Indices) -> tuple[float, Floats, float]:
        return at(_timed, self.similarity, self.times, [pairs.tolist()])[0]

    def beside_release(self, sampled: int) -> dict[str, Any]:
        """Solve every edge. The release solves half of a sample before that, and half after.

        Its cost for an edge does not depend on the other edges, so the sample scales up, once the
        time to set up, that of a run on one batch of edges, has been taken out.
        """
        halves, batch = np.split(self.columns(sampled), 2), 8

        def released(columns: Indices) -> tuple[float, Floats]:
            pairs = self.pairs[columns].tolist()
            (short, *_), (long, kappa, _) = at_release(
                _timed, self.similarity, self.times, [pairs[:batch], pairs]
            )
            return short + (long - short) * (len(self.pairs) - batch) / (len(pairs) - batch), kappa

        before, first = released(halves[0])
        seconds, self.kappa, bound = self.run(at_checkout, self.pairs)
        after, second = released(halves[1])
        miss = np.hstack([first, second]) - self.kappa[:, np.concatenate(halves)]
        return {
            "edges": len(self.pairs),
            "seconds": seconds,
            "microseconds": 1e6 * seconds / self.kappa.size,
            "release_sample": sampled,
            "over_release": (before + after) / 2 / seconds,
            "largest_bound": bound,
            "difference_from_release": np.abs(miss).max(),
        }

    def baseline(
        self, solve: Callable[[Floats, Floats], float], edges: int, stride: int = 1
    ) -> tuple[float, float]:
        """Another solver's microseconds per value, and its largest difference from our values.

        Each sampled edge takes every `stride`-th time, from an offset of its own.
        """
        columns, lengths = self.columns(edges), self.network.matrix(self.network.length)
        nodes, ends = np.unique(self.pairs[columns].ravel(), return_inverse=True)
        measures = diffusion_measures(self.similarity, self.times, nodes=nodes.tolist())
        spent, misses = [], []
        for offset, (column, pair) in enumerate(zip(columns, ends.reshape(-1, 2), strict=True)):
            apart = csgraph.dijkstra(lengths, indices=nodes[pair[0]])[nodes[pair[1]]]
            for row in range(offset % stride, len(self.times), stride):
                start = time.process_time()
                cost = solve(*measures[row, pair])
                spent.append(time.process_time() - start)
                misses.append(abs(1 - cost / apart - self.kappa[row, column]))
        return 1e6 * float(np.mean(spent)), max(misses)


def _timed(
    similarity: Any, times: Any, requests: list[list[Any]], limit: float = 0
) -> list[tuple[float, Any, float]]:
    """For each list of pairs: the seconds, the curvatures and the largest bound.

    With a `limit` in processor seconds, a run that passes it is stopped and has no curvatures.
    """
    import signal
    import time

    import networkx as nx

    from dynorc import edge_curvature

    def give_up(*_: Any) -> None:
        raise TimeoutError

    edge_curvature(nx.lollipop_graph(4, 2), [1, 1000], jobs=1)  # compile
    signal.signal(signal.SIGPROF, give_up)
    answers: list[tuple[float, Any, float]] = []
    for pairs in requests:
        edges, start = list(map(tuple, pairs)), time.process_time()
        signal.setitimer(signal.ITIMER_PROF, limit)
        try:
            result = edge_curvature(similarity, times, edges=edges, jobs=1)
            answers.append((time.process_time() - start, result.kappa, float(result.error.max())))
        except TimeoutError:
            answers.append((limit, None, float("inf")))
        signal.setitimer(signal.ITIMER_PROF, 0)
    return answers


def _cluster(path: Path) -> float:
    import subprocess
    import sys
    import tempfile

    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "dynorc", "cluster", str(path), "--out", f"{folder}/out"]
        environment = os.environ | {"NUMBA_CACHE_DIR": f"{folder}/cache"}
        subprocess.run([*command, "--jobs", "1"], env=environment, check=True, capture_output=True)
    return os.times().children_user + os.times().children_system


def _network_file(name: str) -> Path | None:
    if (path := NETWORKS / f"{name}.edges.csv.gz").is_file():
        return data_file(path.resolve())
    print(f"  {path} is missing. DYNORC_NETWORKS names its folder.")
    return None


def _paper_graphs() -> Iterator[tuple[str, nx.Graph, tuple[float, float, int], int]]:
    """Each with its grid of times in gap units, and the stride of POT's sample of them."""
    yield "power grid", power_grid(), (1e-5, 10, 100), 10
    for name, planted, times, stride in (
        ("sparse two blocks", two_blocks(1000, 3, 0.1, 0), (0.01, 3, 30), 5),
        ("dense two blocks", two_blocks(500, 20, 0.1, 0), (0.3, 1, 21), 2),
        ("four blocks", block_model([30, 40, 35, 50], _FOUR_BLOCKS, 0), (1e-3, 10, 50), 1),
    ):
        yield name, shuffled(largest_component(planted), 0).to_networkx(), times, stride


if __name__ == "__main__":
    with one_blas_thread():
        main(everyday, paper, large, complete, first_use)
