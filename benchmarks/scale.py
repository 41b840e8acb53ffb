"""Large and awkward graphs, threads, start-up and Ctrl-C, each in a process of its own."""

import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from benchmarks.harness import Row, main
from benchmarks.release import at_checkout
from dynorc import edge_curvature
from scripts.data.generators import largest_component, random_graph

_WARM_UP = "import dynorc, networkx as nx; dynorc.edge_curvature(nx.karate_club_graph())"


def awkward() -> Iterator[Row]:
    """Processor time and peak memory on large, sparse graphs and on a hub (one minute)."""
    for size in (10_000, 100_000):
        graph = random_graph(size, 3, 0).adjacency()
        row = at_checkout(_measure, graph, [0.01, 0.1, 0.3], method="trimmed", tolerance=0.01)
        yield {"case": f"trimmed, {size:,} nodes", **row}
    graph = largest_component(random_graph(21_500, 3, 0)).adjacency()
    edges = np.transpose(graph.nonzero())
    sample = list(map(tuple, np.random.default_rng(0).choice(edges, 8, replace=False).tolist()))
    row = at_checkout(_measure, graph, np.geomspace(1e-3, 10, 10), time_unit="gap", edges=sample)
    yield {"case": f"exact, 8 edges of {graph.shape[0]:,} nodes", **row}
    yield {"case": "exact, wheel", **at_checkout(_measure, nx.wheel_graph(10_001), 1)}


def by_the_clock() -> Iterator[Row]:
    """Two threads against one, start-up and Ctrl-C. This needs an idle machine (one minute)."""
    yield {
        "two_threads_over_one": _gain_of_two_threads(),
        "start_seconds": _start_seconds(),
        "interrupt_exact_seconds": _interrupt_seconds(""),
        "interrupt_trimmed_seconds": _interrupt_seconds(", [0.3, 1], method='trimmed'"),
    }


def _measure(graph: Any, times: Any, **options: Any) -> dict[str, float]:
    import resource
    import sys
    import time

    import networkx as nx

    from dynorc import edge_curvature

    edge_curvature(nx.path_graph(5000), 0.1, edges=[(0, 1)], method=options.get("method", "exact"))
    start = time.process_time()
    result = edge_curvature(graph, times, jobs=1, **options)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return {
        "values": result.kappa.size,
        "seconds": seconds,
        "peak_megabytes": peak / (1e6 if sys.platform == "darwin" else 1e3),
        "largest_bound": float(result.error.max()),
    }


def _gain_of_two_threads() -> float:
    graph = largest_component(random_graph(1000, 3, 0)).to_networkx()
    edge_curvature(graph, 1)
    spent = {1: 0.0, 2: 0.0}
    for jobs in (1, 2, 1, 2):
        start = time.perf_counter()
        edge_curvature(graph, jobs=jobs)
        spent[jobs] += time.perf_counter() - start
    return spent[1] / spent[2]


def _start_seconds() -> float:
    """The karate club at 50 times, from a new interpreter, once compiled."""
    subprocess.run([sys.executable, "-c", _WARM_UP], check=True)
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", _WARM_UP], check=True)
    return time.perf_counter() - began


def _interrupt_seconds(options: str) -> float:
    """From Ctrl-C to the end of the process, on 20,000 nodes."""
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
    return time.perf_counter() - sent


if __name__ == "__main__":
    main(awkward, by_the_clock)
