"""Both commands from start to end beside their peers, and the page of a very large network.

The networks are LFR graphs, which are made on first use. The page is opened in the `chromium` on
the PATH.
"""

import os
import random
import resource
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
from playwright.sync_api import sync_playwright

import dynorc
from benchmarks.command_peers import igraph_of
from benchmarks.harness import Row, main
from benchmarks.large_graphs import lfr_files
from dynorc.graph import Network, Weighting
from scripts.common.conditions import BLAS_THREADS

_CASES = [
    ("cluster", 300, "infomap"),
    ("cluster", 100_000, "infomap"),
    ("curvature --times 1", 300, "pot"),
    ("curvature --times 1 --method sketch", 5000, "graph_ricci_curvature"),
]
_REPEATS = 3


class _Cost(NamedTuple):
    processor: float  # seconds
    clock: float


def peers() -> Iterator[Row]:
    """Processor seconds on one thread: on first use, which compiles, and later, beside a peer."""
    for command, nodes, peer in _CASES:
        edges = lfr_files(nodes).edges
        with TemporaryDirectory() as folder:
            ours = ["dynorc", *command.split(), edges, "--jobs", 1, "--out", Path(folder, "ours")]
            theirs = ["benchmarks.command_peers", peer, edges, Path(folder, "theirs")]
            first = _run(ours, folder).processor
            # The two take turns, so that a machine whose speed drifts is fair to both.
            turns = [[_run(x, folder).processor for x in (ours, theirs)] for _ in range(_REPEATS)]
        later, other = np.median(turns, axis=0).tolist()
        row = {"command": command, "nodes": nodes, "first_use": first, "seconds": later}
        yield row | {"peer": peer, "peer_seconds": other, "over_peer": later / other}


def large(nodes: int = 100_000) -> Iterator[Row]:
    """`dynorc cluster` over Infomap on a graph in memory, and its gain from a second idle core."""
    graph, turns = igraph_of(pd.read_csv(edges := lfr_files(nodes).edges)), []
    with TemporaryDirectory() as folder:
        _run(["dynorc", "cluster", edges, "--out", Path(folder, "compiling")], folder)
        for turn in range(_REPEATS):
            command = ["dynorc", "cluster", edges, "--out"]
            one, two = (
                _run([*command, Path(folder, f"{turn}_{x}"), "--jobs", x], folder) for x in (1, 2)
            )
            random.seed(turn)
            start = time.process_time()
            graph.community_infomap(trials=1)
            turns.append([one.processor, time.process_time() - start, one.clock, two.clock])
    seconds, infomap, clock, on_two = np.median(turns, axis=0).tolist()
    row = {"nodes": nodes, "seconds": seconds, "infomap_seconds": infomap}
    yield row | {"over_infomap": seconds / infomap, "gain_from_two_threads": clock / on_two}


def page(n_nodes: int = 1_000_000) -> Iterator[Row]:
    """The size of the page of a made-up scan, and the time to write it and to open it."""
    scan = _made_up_scan(n_nodes)
    with TemporaryDirectory() as folder, sync_playwright() as driver:
        path, start = Path(folder, "explore.html"), time.process_time()
        scan.explore(path)
        row = {"nodes": n_nodes, "megabytes": path.stat().st_size / 1e6}
        row["seconds_to_write"] = time.process_time() - start
        tab = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        start = time.perf_counter()
        tab.goto(path.as_uri())
        tab.wait_for_selector("#bottlenecks")
        tab.screenshot()  # waits until all is painted
        yield row | {"seconds_to_open": time.perf_counter() - start}


def _run(command: list[Any], folder: str) -> _Cost:
    """Run a module in a new process, which keeps compiled code in the folder."""
    environment = os.environ | dict.fromkeys(BLAS_THREADS, "1")
    environment["NUMBA_CACHE_DIR"] = str(Path(folder, "compiled"))
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed library has its bytecode
    before, start = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]), time.perf_counter()
    arguments = [sys.executable, "-m", *map(str, command)]
    subprocess.run(arguments, env=environment, check=True, capture_output=True)
    used = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return _Cost(used, time.perf_counter() - start)


def _made_up_scan(n_nodes: int) -> dynorc.Scan:
    """Nested blocks of mean degree 10, with random curvatures that rise later between blocks."""
    rng, n_edges = np.random.default_rng(0), 5 * n_nodes
    sizes = [50, n_nodes // 20, n_nodes // 4]
    tails = rng.integers(n_nodes, size=n_edges)
    block = rng.choice([*sizes, n_nodes], n_edges, p=[0.6, 0.25, 0.1, 0.05])
    heads = tails // block * block + (tails + rng.integers(1, block)) % block
    edges, ones = np.column_stack([tails, heads]).astype(np.int32), np.ones(n_edges)
    nodes = tuple(f"node {at}" for at in range(n_nodes))

    small = dynorc.scan_communities(nx.ring_of_cliques(4, 6), method="sketch")
    lag = np.log(block) * rng.lognormal(0, 0.2, n_edges)
    curvature = replace(
        small.curvature,
        network=Network(nodes, edges, ones, ones, ones, Weighting(None)),
        pairs=edges,
        kappa=1 - np.exp(-small.curvature.times[:, None] / lag),
        sketched_separation=lag / lag.max(),
    )
    scales = [
        replace(
            small.robust[0],
            rank=rank,
            n_communities=n_nodes // size,
            nodes=nodes,
            membership=np.arange(n_nodes, dtype=np.int32) // size,
            measured=(rng.random(n_nodes), rng.random(n_nodes // size)),
            strong_by_community=None,
        )
        for rank, size in enumerate(sizes, 1)
    ]
    return replace(small, scales=scales, curvature=curvature)


if __name__ == "__main__":
    main(peers, large, page)
