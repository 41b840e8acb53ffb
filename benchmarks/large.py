"""The scan on large graphs with planted communities: time, memory and threads."""

import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from benchmarks.harness import Row, main
from benchmarks.large_graphs import Files, lfr_files, read
from dynorc import scan_communities
from dynorc.communities.compare import adjusted_rand
from dynorc.parallel import one_blas_thread
from scripts.common.conditions import BLAS_THREADS
from scripts.common.methods.contract import to_igraph

SMALL, MEDIUM, LARGE, LARGEST = 2000, 20_000, 100_000, 1_000_000


def scans() -> Iterator[Row]:
    """The scan by sketch beside the quickest peers, which are given their graph ready made."""
    _first_choice(read(lfr_files(1000))[0], 1)  # compilation is not timed
    for nodes in (SMALL, LARGE):
        adjacency, truth = read(lfr_files(nodes))
        for name, method in _methods(adjacency).items():
            random.seed(0)
            began = time.process_time()
            labels = method()
            seconds, index = time.process_time() - began, adjusted_rand(labels, truth)
            yield {"nodes": nodes, "method": name, "seconds": seconds, "rand_index": index}


def million() -> Iterator[Row]:
    """`dynorc cluster`, from the file to the page, start-up included."""
    _cluster(lfr_files(MEDIUM))  # compilation is not timed
    rows = [_cluster(lfr_files(nodes)) for nodes in (LARGE, LARGEST)]
    return (row | {"ratio": row["seconds"] / rows[0]["seconds"]} for row in rows)


def threads() -> Iterator[Row]:
    """Two threads against one, by the clock, which needs idle cores.

    The calling thread only waits while tasks run, so its own processor time is the serial part.
    """
    for nodes in (MEDIUM, LARGE):
        adjacency, turns = read(lfr_files(nodes))[0], []
        _first_choice(adjacency, 2)  # compilation is not timed
        for jobs in (1, 2) * 3:
            began = time.perf_counter(), time.thread_time()
            _first_choice(adjacency, jobs)
            turns.append([time.perf_counter() - began[0], time.thread_time() - began[1]])
        (one, serial), (two, _) = np.median(turns[::2], axis=0), np.median(turns[1::2], axis=0)
        row = {"nodes": nodes, "one_thread": one, "two_threads": two, "ratio": one / two}
        yield row | {"serial_share": serial / one, "most_gain": one / serial}


def _methods(adjacency: csr_array) -> dict[str, Callable[[], Any]]:
    graph = to_igraph(adjacency)
    return {
        "dynorc": lambda: _first_choice(adjacency, 1),
        "Leiden": lambda: graph.community_leiden("modularity", n_iterations=10).membership,
        "Infomap, one trial": lambda: graph.community_infomap(trials=1).membership,
    }


def _first_choice(adjacency: csr_array, jobs: int) -> Any:
    return scan_communities(adjacency, method="sketch", jobs=jobs).robust[0].membership


def _cluster(files: Files) -> dict[str, Any]:
    import pandas as pd

    with TemporaryDirectory() as folder:
        options = [str(files.edges), "--out", folder, "--jobs", "1"]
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


if __name__ == "__main__":
    with one_blas_thread():
        main(million, scans, threads)
