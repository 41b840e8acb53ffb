"""Run one method on one graph in a process of its own, and measure its time and its memory."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
import psutil
from scipy.sparse import csr_array

from benchmarks.large_graphs import Files, read
from scripts.runner.run import BLAS_THREADS

SKETCH, EXACT = "dynorc, sketch", "dynorc, exact"
LIMITED = (EXACT, "PyGenStability", "GraphRicciCurvature")
LIMIT_SECONDS, LIMIT_GIGABYTES = 30, 8
_START_SECONDS = 15  # allowed beyond the limit, for imports and the first small graph
Partitions = list[Any]  # best first


class Usage(NamedTuple):
    seconds: float  # of processor time
    gigabytes: float  # at the peak


class Stopped(Exception):
    """A process passed a limit, or failed."""


def watch(command: list[str], limited: bool = False) -> Usage:
    """Run a command to its end, and say what it and the processes that it started have used."""
    environment = os.environ | dict.fromkeys(BLAS_THREADS, "1")
    child = psutil.Popen(command, env=environment, stdout=subprocess.DEVNULL)
    try:
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            time.sleep(0.2)
            if limited:
                _check_limits(child)
    except BaseException:
        for process in (*child.children(recursive=True), child):
            with suppress(psutil.NoSuchProcess):
                process.kill()
        child.wait()
        raise
    _, status, usage = ended
    if code := os.waitstatus_to_exitcode(status):
        raise Stopped(f"failed with status {code}")
    unit = 1e9 if sys.platform == "darwin" else 1e9 / 1024
    return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)


def _check_limits(child: Any) -> None:
    with suppress(psutil.NoSuchProcess):
        family = [child, *child.children(recursive=True)]
        if sum(sum(each.cpu_times()[:4]) for each in family) > LIMIT_SECONDS + _START_SECONDS:
            raise Stopped(f"over {LIMIT_SECONDS} s")
        if max(each.memory_info().rss for each in family) > LIMIT_GIGABYTES * 1e9:
            raise Stopped(f"over {LIMIT_GIGABYTES} GB")


def run_case(method: str, files: Files, *, jobs: int = 1, limited: bool = False) -> dict[str, Any]:
    """Its processor time and time by the clock, without start-up; peak memory; and its score."""
    with TemporaryDirectory() as folder:
        answer = Path(folder, "answer.json")
        arguments = map(str, (method, jobs, *files, answer))
        usage = watch([sys.executable, "-m", __name__, *arguments], limited)
        return json.loads(answer.read_text(encoding="utf-8")) | {"gigabytes": usage.gigabytes}


def _scan(method: str, adjacency: csr_array, jobs: int) -> Partitions:
    from dynorc import scan_communities

    scan = scan_communities(adjacency, method=method, jobs=jobs)
    return [scale.membership for scale in scan.robust]


def _sketch_alone(adjacency: csr_array, jobs: int) -> Partitions:
    from dynorc import edge_curvature

    edge_curvature(adjacency, np.geomspace(1, 50, 6), method="sketch", jobs=jobs)
    return []


def _peer(name: str, adjacency: csr_array, _: int) -> Partitions:
    from benchmarks import peers

    if name == "infomap":
        return peers.baseline(name, adjacency, 0)
    return getattr(peers, name)(adjacency, 0)


def _ricci_flow(adjacency: csr_array, _: int) -> Partitions:
    """Ricci flow and its cut, with the package's defaults."""
    from GraphRicciCurvature.OllivierRicci import OllivierRicci

    flow = OllivierRicci(nx.from_scipy_sparse_array(adjacency), proc=1)
    flow.compute_ricci_flow()
    found = flow.ricci_community()[1]
    return [np.array([found.get(node, -1 - node) for node in range(adjacency.shape[0])])]


METHODS: dict[str, Callable[[csr_array, int], Partitions]] = {
    SKETCH: partial(_scan, "sketch"),
    EXACT: partial(_scan, "exact"),
    "Leiden": partial(_peer, "leiden"),
    "Infomap": partial(_peer, "infomap"),
    "PyGenStability": partial(_peer, "pygenstability"),
    "GraphRicciCurvature": _ricci_flow,
}
CURVATURE_ALONE = "sketch of six times"


def _measure(name: str, jobs: int, files: Files) -> dict[str, Any]:
    from scripts.baselines.scores import adjusted_rand

    method = _sketch_alone if name == CURVATURE_ALONE else METHODS[name]
    small = nx.planted_partition_graph(4, 20, 0.5, 0.03, seed=0)
    method(csr_array(nx.to_scipy_sparse_array(small, dtype=float)), jobs)  # imports and kernels
    adjacency, groups = read(files)
    began, clock = sum(os.times()[:4]), time.perf_counter()
    found = method(adjacency, jobs)
    seconds, clock = sum(os.times()[:4]) - began, time.perf_counter() - clock
    first = found[0] if found else np.zeros(len(groups), int)
    return {
        "seconds": max(seconds, 0.01),  # the tick of os.times
        "clock_seconds": clock,
        "communities": len(np.unique(first)),
        "rand_index": float(adjusted_rand(first, groups)),
    }


if __name__ == "__main__":
    case, threads, edge_file, label_file, answer_file = sys.argv[1:]
    measured = _measure(case, int(threads), Files(Path(edge_file), Path(label_file)))
    Path(answer_file).write_text(json.dumps(measured), encoding="utf-8")
