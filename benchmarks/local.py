"""Ricci flow and the classical curvatures, in processor time on one thread."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from time import process_time
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

import dynorc
from benchmarks.harness import Row, main
from benchmarks.large_graphs import real_files
from dynorc.parallel import one_blas_thread

_FLOW_NETWORKS = ("football", "school", "high_school", "news_5", "polblogs", "digits", "cora")


def flow() -> Iterator[Row]:
    """Two steps of Ricci flow against GraphRicciCurvature's exact method."""
    dynorc.ricci_flow(nx.karate_club_graph(), 2, jobs=1)
    for name, graph in _flow_graphs():
        lengths, steps = dynorc.ricci_flow(graph, 0), []
        for _ in range(2):
            nx.set_edge_attributes(graph, lengths, "weight")
            step = partial(dynorc.ricci_flow, graph, 1, length="weight", jobs=1)
            lengths, seconds = timed(step)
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


def hubs() -> Iterator[Row]:
    """A star and a wheel. Each of a hub's edges moves mass from all its neighbours."""
    dynorc.ricci_flow(nx.karate_club_graph(), 2, jobs=1)
    dynorc.forman_curvature(nx.karate_club_graph(), augmented=True)
    for shape in (nx.star_graph, nx.wheel_graph):
        for nodes in (300, 3000):
            graph = shape(nodes)
            yield {
                "graph": shape.__name__.removesuffix("_graph"),
                "nodes": nodes,
                "flow_seconds": timed(partial(dynorc.ricci_flow, graph, 2, jobs=1))[1],
                "forman_seconds": timed(partial(dynorc.forman_curvature, graph, augmented=True))[1],
            }


def _peer_step(graph: nx.Graph) -> tuple[Any, float]:
    """The new lengths, and the time for the curvatures alone: the peer's flow does more."""
    from GraphRicciCurvature.OllivierRicci import OllivierRicci

    curved, seconds = timed(OllivierRicci(graph, method="OTD", proc=1).compute_ricci_curvature)
    edges = (curved.edges[edge] for edge in graph.edges)
    lengths = np.array([edge["weight"] * (1 - edge["ricciCurvature"]) for edge in edges])
    return lengths / lengths.mean(), seconds


def _flow_graphs() -> Iterator[tuple[str, nx.Graph]]:
    for name in _FLOW_NETWORKS:
        table = pd.read_csv(real_files(name).edges)
        yield name, nx.from_pandas_edgelist(table, edge_attr="weight" in table or None)


def timed(work: Callable[[], Any]) -> tuple[Any, float]:
    """The peer works in a child process, so the time of finished children counts too."""

    def clock() -> float:
        return process_time() + os.times().children_user + os.times().children_system

    start = clock()
    return work(), clock() - start


if __name__ == "__main__":
    with one_blas_thread():
        main(flow, hubs)
