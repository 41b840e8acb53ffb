"""Processor time per edge and time, beside other solvers in the same run.

python -m benchmarks.speed
"""

import argparse
import os
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import networkx as nx
import numpy as np
from GraphRicciCurvature.OllivierRicci import OllivierRicci
from scipy.sparse import csgraph
from threadpoolctl import threadpool_limits

from benchmarks.transport_baselines import WarmLemon, dense_pot, pot_on_difference
from dynorc import diffusion_measures, edge_curvature, lazy_walk_curvature
from dynorc.graph import Floats
from scripts.data.download import obtain
from scripts.data.generators import block_model, largest_component, shuffled, two_blocks
from scripts.data.power_grid import read_power_grid
from scripts.data.sources import read_sources

Answer = TypeVar("Answer")
_SAMPLED_EDGES = 10
_FOUR_BLOCKS = [
    [0.7, 0.1, 0.02, 0.02],
    [0.1, 0.8, 0.02, 0.02],
    [0.02, 0.02, 0.9, 0.1],
    [0.02, 0.02, 0.1, 0.6],
]


@dataclass(frozen=True)
class Case:
    name: str
    graph: nx.Graph
    times: Floats  # gap units
    stride: int = 1  # each sampled edge gives POT every stride-th time, from its own offset


def power_grid() -> nx.Graph:
    source = read_sources()["UCTE_edges.txt"]
    with TemporaryDirectory() as folder:
        path = Path(folder, source["file"])
        path.write_bytes(obtain(source["file"], source["url"], source["sha256"]))
        return read_power_grid(path)


def cases(with_grid: bool) -> Iterator[Case]:
    if with_grid:
        yield Case("power grid", power_grid(), np.geomspace(1e-5, 10, 100), _SAMPLED_EDGES)
    for name, planted, times in (
        ("two blocks, 1,000 nodes, degree 3", two_blocks(1000, 3, 0.1, 0), (0.01, 3, 30)),
        ("two blocks, 500 nodes, degree 20", two_blocks(500, 20, 0.1, 0), (0.3, 1, 21)),
        ("Fig. 1 block model", block_model([30, 40, 35, 50], _FOUR_BLOCKS, 0), (1e-3, 10, 50)),
    ):
        graph = shuffled(largest_component(planted), 0).to_networkx()
        yield Case(name, graph, np.geomspace(*times))


def processor_time(work: Callable[[], Answer]) -> tuple[Answer, float]:
    """Child processes count too, since GraphRicciCurvature always starts one."""

    def clock() -> float:
        return time.process_time() + os.times().children_user + os.times().children_system

    start = clock()
    return work(), clock() - start


def dynamical_row(case: Case) -> list[str]:
    compute = partial(edge_curvature, case.graph, case.times, time_unit="gap", jobs=1)
    ours, before = processor_time(compute)
    adjacency = nx.to_scipy_sparse_array(case.graph)
    distance = csgraph.shortest_path(adjacency)
    spent: dict[str, list[float]] = {"dense": [], "difference": [], "lemon": []}
    misses: dict[str, list[float]] = {name: [] for name in spent}
    columns = np.random.default_rng(0).choice(len(ours.edges), _SAMPLED_EDGES, replace=False)
    for offset, column in enumerate(columns):
        pairs = diffusion_measures(
            case.graph, case.times, nodes=ours.edges[column], time_unit="gap"
        )
        sampled = range(offset % case.stride, len(case.times), case.stride)
        solvers: list[tuple[str, Any, range]] = [
            ("dense", partial(dense_pot, distance=distance), sampled),
            ("difference", partial(pot_on_difference, distance=distance), sampled),
            ("lemon", WarmLemon(adjacency), range(len(case.times))),
        ]
        for name, solve, rows in solvers:
            for row in rows:
                start = time.process_time()
                cost = solve(*pairs[row])
                spent[name].append(time.process_time() - start)
                misses[name].append(abs(1 - cost - ours.kappa[row, column]))
    _, after = processor_time(compute)  # on both sides of the baselines, as machines drift
    per_value = (before + after) / 2 / ours.kappa.size
    return [
        case.name,
        f"{1e6 * per_value:.0f} µs",
        f"{1e3 * np.mean(spent['dense']):.1f} ms",
        *(f"{np.mean(seconds) / per_value:,.0f}x" for seconds in spent.values()),
        f"{ours.error.max():.0e}",
        f"{max(misses['lemon']):.0e}",
    ]


def classical_row(case: Case) -> list[str]:
    ours, our_seconds = processor_time(partial(lazy_walk_curvature, case.graph, jobs=1))
    peer = OllivierRicci(case.graph, alpha=0.5, method="OTD", proc=1, verbose="ERROR")
    theirs, their_seconds = processor_time(peer.compute_ricci_curvature)
    miss = max(abs(theirs.edges[edge]["ricciCurvature"] - kappa) for edge, kappa in ours.items())
    return [
        case.name,
        f"{1e6 * our_seconds / len(ours):.0f} µs",
        f"{their_seconds / our_seconds:.1f}x",
        f"{miss:.0e}",
    ]


def print_table(header: str, rows: Iterator[list[str]]) -> None:
    print(f"\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-grid", action="store_true", help="leave out what needs a download")
    chosen = list(cases(not parser.parse_args().no_grid))
    for graph in (nx.path_graph(4), nx.complete_graph(8)):  # compile
        edge_curvature(graph, 1)
        lazy_walk_curvature(graph)
    with threadpool_limits(1):
        print_table(
            "graph | dynorc | dense POT | over dense POT | over POT on the difference "
            "| over warm LEMON | largest bound | largest difference from LEMON",
            map(dynamical_row, chosen),
        )
        print_table(
            "graph | lazy-walk curvature, per edge | over GraphRicciCurvature | largest difference",
            map(classical_row, chosen),
        )


if __name__ == "__main__":
    main()
