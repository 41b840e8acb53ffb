"""The parts of the benchmark of communities that concern size: time, memory and threads."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from benchmarks import families, peers
from benchmarks.harness import Row
from benchmarks.large_graphs import Files, lfr_files, read, recorded_files
from benchmarks.release import at_checkout, at_release
from scripts.common.conditions import BLAS_THREADS
from scripts.common.methods.scores import adjusted_rand

LARGE, LARGEST = 100_000, 1_000_000


def scans() -> Iterator[Row]:
    """An LFR graph of 100,000 nodes and a real network of 22,470, beside the quickest peers."""
    graphs = {"LFR": lfr_files(LARGE), "facebook_pages": recorded_files("facebook_pages")}
    methods = {name: peers.METHODS[name] for name in ("dynorc", "no curvature", "Leiden")}
    methods["Infomap, one trial"] = peers.infomap_once
    peers.METHODS["dynorc"](read(lfr_files(1000))[0], 0)  # compilation is not timed
    for graph, files in graphs.items():
        adjacency, truth = read(files)
        for name, method in methods.items():
            began = time.process_time()
            first = method(adjacency, 0)[0]
            seconds, index = time.process_time() - began, adjusted_rand(first, truth)
            yield {"graph": graph, "method": name, "seconds": seconds, "rand_index": index}


def million() -> Iterator[Row]:
    """`dynorc cluster --method sketch`, from the file to the picture, start-up included."""
    _cluster(lfr_files(1000))  # compilation is not timed
    rows = [_cluster(lfr_files(nodes)) for nodes in (LARGE, LARGEST)]
    return (row | {"ratio": row["seconds"] / rows[0]["seconds"]} for row in rows)


def threads() -> Iterator[Row]:
    """Two threads against one, by the clock, on 100,000 nodes. It needs idle cores."""
    adjacency = read(lfr_files(LARGE))[0]
    one, two = (at_checkout(_scan_seconds, adjacency, jobs) for jobs in (1, 2))
    yield {"one_thread": one, "two_threads": two, "ratio": one / two}


def release() -> Iterator[Row]:
    """Two graphs that mix slowly, against the last release."""
    roads = families.drawn(families.roads, 0)[0]
    for name, adjacency in {
        "pendigits": read(recorded_files("pendigits"))[0],
        "roads": roads,
    }.items():
        new, old = (run(_scan_seconds, adjacency) for run in (at_checkout, at_release))
        yield {"graph": name, "seconds": new, "release_seconds": old, "ratio": old / new}


def _scan_seconds(adjacency: Any, jobs: int | None = None) -> float:
    """Of the processor on one thread or, with `jobs`, of the clock."""
    import time

    import networkx as nx

    from dynorc import scan_communities

    # Between them, these load the kernels for unit and other lengths, and for both precisions.
    for small in (nx.ring_of_cliques(60, 5), nx.les_miserables_graph()):
        scan_communities(small, method="sketch")
    clock = time.perf_counter if jobs else time.process_time
    began = clock()
    scan_communities(adjacency, method="sketch", jobs=jobs or 1)
    return clock() - began


def _cluster(files: Files) -> dict[str, Any]:
    import pandas as pd

    with TemporaryDirectory() as folder:
        options = [str(files.edges), "--out", folder, "--method", "sketch", "--jobs", "1"]
        child = subprocess.Popen(
            [sys.executable, "-m", "dynorc", "cluster", *options],
            env=os.environ | dict.fromkeys(BLAS_THREADS, "1"),
            stdout=subprocess.DEVNULL,
        )
        usage = os.wait4(child.pid, 0)[2]
        found = pd.read_csv(Path(folder, "communities.csv"), index_col=0)["scale_1"]
    known = pd.read_csv(files.labels, index_col="node")["label"].loc[found.index]
    return {
        "nodes": len(found),
        "seconds": usage.ru_utime + usage.ru_stime,
        "gigabytes": usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9,
        "rand_index": adjusted_rand(np.asarray(found), np.asarray(known)),
    }
