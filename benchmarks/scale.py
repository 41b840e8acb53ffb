"""Large and awkward graphs, threads, start-up and Ctrl-C, each in a process of its own.

python -m benchmarks.scale [CHECK ...]
"""

import argparse
import multiprocessing
import resource
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import networkx as nx
import numpy as np

from dynorc import edge_curvature
from scripts.data.generators import largest_component, random_graph

_WARM_UP = "import dynorc, networkx as nx; dynorc.edge_curvature(nx.karate_club_graph())"


def _measure(graph: Any, times: Any, **options: Any) -> tuple[float, str]:
    edge_curvature(nx.path_graph(3), 1, method=options.get("method", "exact"))
    start = time.process_time()
    result = edge_curvature(graph, times, jobs=1, **options)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
    return seconds, (
        f"{result.kappa.size:,} values in {seconds:.1f} s, peak {megabytes:.0f} MB, "
        f"largest bound {result.error.max():.1e}"
    )


def trimmed() -> str:
    (small, _), (large, report) = (
        _measure(
            random_graph(size, 3, 0).to_networkx(),
            [0.01, 0.1, 0.3],
            method="trimmed",
            tolerance=0.01,
        )
        for size in (10_000, 100_000)
    )
    return f"100,000 nodes: {report}; {large / small:.1f} times as long as 10,000 nodes"


def large() -> str:
    graph = largest_component(random_graph(21_500, 3, 0)).to_networkx()
    sample = list(graph.edges)[:: graph.number_of_edges() // 7]
    _, report = _measure(graph, np.geomspace(1e-3, 10, 10), time_unit="gap", edges=sample)
    return f"{len(graph):,} nodes, exact: {report}"


def hub() -> str:
    return f"a wheel with a hub of degree 10,000: {_measure(nx.wheel_graph(10_001), 1)[1]}"


def complete() -> str:
    graph = nx.complete_graph(300)
    weights = np.random.default_rng(0).uniform(0.01, 1, graph.number_of_edges())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return f"300 nodes, all linked, random weights: {_measure(graph, 1)[1]}"


def threads() -> str:
    graph = largest_component(random_graph(1000, 3, 0)).to_networkx()
    edge_curvature(graph, 1)
    spent: dict[int, list[float]] = {1: [], 2: []}
    for jobs in (1, 2, 1, 2):
        start = time.perf_counter()
        edge_curvature(graph, jobs=jobs)
        spent[jobs].append(time.perf_counter() - start)
    return f"two are {sum(spent[1]) / sum(spent[2]):.2f} times as fast as one, by the clock"


def start() -> str:
    subprocess.run([sys.executable, "-c", _WARM_UP], check=True)
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", _WARM_UP], check=True)
    return (
        f"the karate club at 50 times, from a new interpreter: {time.perf_counter() - began:.1f} s"
    )


def interrupt() -> str:
    delays = []
    for options in ("", ", [0.3, 1], method='trimmed'"):
        program = (
            f"{_WARM_UP}; graph = nx.fast_gnp_random_graph(20000, 3 / 20000, seed=0); "
            f"print(flush=True); dynorc.edge_curvature(graph{options})"
        )
        with subprocess.Popen(
            [sys.executable, "-c", program],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as child:
            assert child.stdout is not None
            child.stdout.readline()
            time.sleep(8)
            child.send_signal(signal.SIGINT)
            sent = time.perf_counter()
            if child.wait() == 0:
                raise SystemExit("The computation ended before it could be interrupted.")
            delays.append(time.perf_counter() - sent)
    return f"Ctrl-C ends the process in {delays[0]:.1f} s (exact) and {delays[1]:.1f} s (trimmed)"


CHECKS: dict[str, Callable[[], str]] = {
    check.__name__: check for check in (trimmed, large, hub, complete, threads, start, interrupt)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checks", nargs="*", help=f"any of {', '.join(CHECKS)}; all by default")
    names = parser.parse_args().checks or list(CHECKS)
    if unknown := set(names) - set(CHECKS):
        parser.error(f"unknown check: {', '.join(sorted(unknown))}")
    for name in names:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            print(f"{name}: {pool.submit(CHECKS[name]).result()}", flush=True)


if __name__ == "__main__":
    main()
