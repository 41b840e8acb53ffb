"""The whole of `dynorc cluster` on a small network, and the page of a very large one.

The network is read from the folder DYNORC_NETWORKS, by default ../shared/networks. The page is
opened in the `chromium` on the PATH.
"""

import os
import resource
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np
from playwright.sync_api import sync_playwright

import dynorc
from benchmarks.harness import Row, data_file, main
from benchmarks.release import RELEASE, released_source
from dynorc.graph import Network, Weighting
from scripts.runner.run import BLAS_THREADS

_NETWORKS = Path(os.environ.get("DYNORC_NETWORKS", "../shared/networks"))
_REPEATS = 5


def football() -> Iterator[Row]:
    """Processor seconds on first use, which compiles, and later, as the median of five runs."""
    network = data_file(_NETWORKS / "football.edges.csv.gz")
    with TemporaryDirectory() as folder:
        sides = [(Path("src"), Path(folder, "now")), (released_source(), Path(folder, RELEASE))]
        # The two take turns, so that a machine whose speed drifts is fair to both.
        first, *later = ([_seconds(network, *side) for side in sides] for _ in range(1 + _REPEATS))
    medians = [statistics.median(side) for side in zip(*later, strict=True)]
    for use, (seconds, released) in (("first", first), ("later", medians)):
        yield {"use": use, "seconds": seconds, "share_of_release": seconds / released}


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


def _seconds(network: Path, library: Path, folder: Path) -> float:
    environment = os.environ | dict.fromkeys(BLAS_THREADS, "1")
    environment |= {"PYTHONPATH": str(library), "NUMBA_CACHE_DIR": str(folder / "compiled")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed library has its bytecode
    command = [sys.executable, "-m", "dynorc", "cluster", str(network), "--out", str(folder)]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, env=environment, check=True, capture_output=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def _made_up_scan(n_nodes: int) -> dynorc.Scan:
    """Nested blocks of mean degree 10, with random curvatures that rise later between blocks."""
    random, n_edges = np.random.default_rng(0), 5 * n_nodes
    sizes = [50, n_nodes // 20, n_nodes // 4]
    tails = random.integers(n_nodes, size=n_edges)
    block = random.choice([*sizes, n_nodes], n_edges, p=[0.6, 0.25, 0.1, 0.05])
    heads = tails // block * block + (tails + random.integers(1, block)) % block
    edges, ones = np.column_stack([tails, heads]).astype(np.int32), np.ones(n_edges)
    nodes = tuple(f"node {at}" for at in range(n_nodes))

    small = dynorc.scan_communities(nx.ring_of_cliques(4, 6), method="sketch")
    lag = np.log(block) * random.lognormal(0, 0.2, n_edges)
    curvature = replace(
        small.curvature,
        network=Network(nodes, edges, ones, ones, ones, Weighting(None)),
        pairs=edges,
        kappa=1 - np.exp(-small.curvature.times[:, None] / lag),
    )
    scales = [
        replace(
            small.robust[0],
            rank=rank,
            n_communities=n_nodes // size,
            nodes=nodes,
            membership=np.arange(n_nodes, dtype=np.int32) // size,
            measured=(random.random(n_nodes), random.random(n_nodes // size)),
        )
        for rank, size in enumerate(sizes, 1)
    ]
    return replace(small, scales=scales, curvature=curvature)


if __name__ == "__main__":
    main(football, page)
