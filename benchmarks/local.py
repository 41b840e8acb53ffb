"""The methods that work near each edge, beside their peers: processor time on one thread.

The networks are read from the folder DYNORC_NETWORKS, by default ../shared/networks.
"""

import os
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from time import process_time
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import yaml
from scipy.sparse.csgraph import shortest_path

import dynorc
from benchmarks.harness import Row, data_file, main
from benchmarks.large_graphs import NETWORKS
from dynorc.parallel import one_blas_thread
from scripts.data.generators import largest_component, random_graph
from scripts.data.lfr import lfr_graph
from scripts.experiments import transport_timings

PEER_NODES = 3000  # the peer holds all distances as Python numbers
SAMPLED_EDGES = 40


def flow() -> Iterator[Row]:
    """Two steps of Ricci flow against GraphRicciCurvature's exact method (two minutes)."""
    dynorc.ricci_flow(nx.karate_club_graph(), 2, jobs=1)
    for name, graph in _flow_graphs():
        lengths, steps = dynorc.ricci_flow(graph, 0), []
        for _ in range(2):
            nx.set_edge_attributes(graph, lengths, "weight")
            step = partial(dynorc.ricci_flow, graph, 1, length="weight", jobs=1)
            lengths, seconds = _timed(step)
            theirs, peer_seconds = _peer_step(graph)
            steps.append((seconds, peer_seconds))
        seconds, peer_seconds = np.mean(steps, axis=0)
        yield {
            "graph": name,
            "nodes": len(graph),
            "edges": len(lengths),
            "seconds": seconds,
            "peer_seconds": peer_seconds,
            "ratio": peer_seconds / seconds,
            # Lengths that are all 1 make the first step easier for us than the later ones.
            "second_step_ratio": steps[1][1] / steps[1][0],
            "difference": np.abs(theirs - list(lengths.values())).max(),
        }


def trimmed() -> Iterator[Row]:
    """Fig. S4b's problem, against POT on trimmed measures and against the exact method."""
    settings = _config()["figure_s4"]["timings"]
    time = settings["times"]["trimmed"]
    transport = partial(transport_timings.trimmed, cutoff=settings["cutoff"])
    options = {"method": "trimmed", "tolerance": settings["our_tolerance"]}
    for warm_up in ({}, options):
        dynorc.edge_curvature(nx.petersen_graph(), time, jobs=1, **warm_up)
    for degree, nodes in product((10, 20), (100, 400, 1600, 3200)):
        graph = largest_component(random_graph(nodes, degree, 0))
        adjacency, count = graph.adjacency(), len(graph.edges)
        sample = np.random.default_rng(0).permutation(graph.edges)[:SAMPLED_EDGES]
        curvature = partial(dynorc.edge_curvature, adjacency, time, jobs=1)
        ours, seconds = _timed(partial(curvature, **options))
        # The exact method's set-up is paid once, so only the cost of further edges is scaled up.
        _, setup = _timed(partial(curvature, edges=sample[:1].tolist()))
        exact, exact_seconds = _timed(partial(curvature, edges=sample.tolist()))
        exact_seconds = setup + (exact_seconds - setup) * (count - 1) / (len(sample) - 1)
        theirs, pot_seconds = transport_timings._paper_way(
            graph, sample, time, shortest_path(adjacency), transport
        )
        yield {
            "mean_degree": degree,
            "nodes": nodes,
            "microseconds": 1e6 * seconds / count,
            "over_pot": pot_seconds / seconds,
            "over_exact": exact_seconds / seconds,
            "error": np.abs(ours.lookup(exact.edges) - exact.kappa).max(),
            "pot_error": np.abs(theirs - exact.kappa).max(),
        }


def _peer_step(graph: nx.Graph) -> tuple[Any, float]:
    """The new lengths, and the time for the curvatures alone: the peer's flow does more."""
    from GraphRicciCurvature.OllivierRicci import OllivierRicci

    curved, seconds = _timed(OllivierRicci(graph, method="OTD", proc=1).compute_ricci_curvature)
    edges = (curved.edges[edge] for edge in graph.edges)
    lengths = np.array([edge["weight"] * (1 - edge["ricciCurvature"]) for edge in edges])
    return lengths / lengths.mean(), seconds


def _flow_graphs() -> Iterator[tuple[str, nx.Graph]]:
    planted = lfr_graph(mixing=0.3, seed=0, **_config()["figure_s2"]["lfr"]["graph"])
    yield "LFR", nx.from_scipy_sparse_array(planted.adjacency())
    for path in sorted(NETWORKS.glob("*.edges.csv.gz")):
        table = pd.read_csv(path)
        graph = nx.from_pandas_edgelist(table, edge_attr="weight" if "weight" in table else None)
        if len(graph) <= PEER_NODES:
            yield data_file(path).name.partition(".")[0], graph


def _config() -> Any:
    return yaml.safe_load(Path("config.yaml").read_text(encoding="utf-8"))


def _timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """The peer works in a child process, so the time of finished children counts too."""

    def clock() -> float:
        return process_time() + os.times().children_user + os.times().children_system

    start = clock()
    return work(), clock() - start


if __name__ == "__main__":
    with one_blas_thread():
        main(flow, trimmed)
