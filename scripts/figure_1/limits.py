"""What the paper says of every curvature: its limits in time, and the bound on mixing."""

import networkx as nx
import numpy as np
import pandas as pd

from dynorc import edge_curvature
from dynorc.curvature.classical import lazy_walk_curvature
from dynorc.curvature.measures import diffusion_measures, transport_plan
from scripts.common.graphs.four_blocks import load_graphs
from scripts.common.job import Job
from scripts.common.raw import load_raw, save_raw


def curvature_limits(job: Job) -> None:
    """One row for each of a sample of edges of the graph that Fig. 1 draws."""
    planted = load_graphs(job.inputs.graphs)[0]
    graph = planted.to_networkx()
    sample = np.sort(
        np.random.default_rng(job.seed).permutation(len(planted.edges))[: job.params.edges]
    )
    edges = [tuple(edge) for edge in planted.edges[sample].tolist()]
    frame = pd.DataFrame(edges, columns=["source", "target"])

    times = [job.params.early, job.params.late, *job.params.lazy_times]
    early, late, *small = edge_curvature(graph, times, edges=edges, jobs=job.threads).kappa
    frame["kappa_early"], frame["kappa_late"] = early, late
    for name, time, kappa in zip(("first", "second"), job.params.lazy_times, small, strict=True):
        # To first order, a diffusion of length τ is one step of a walk that moves with chance τ.
        lazy = lazy_walk_curvature(graph, laziness=1 - time, edges=edges, jobs=job.threads)
        frame[f"lazy_difference_{name}"] = np.abs(kappa - [lazy[edge] for edge in edges])

    scanned = load_raw(job.inputs.curvature)
    passed = (scanned.kappa[:, sample] >= job.params.threshold).argmax(axis=0)
    frame["mixing_time"] = 10 ** scanned.log10_times[passed]
    frame[["measures_apart", "plan_from_stationary"]] = [
        _total_variations(graph, edge, time)
        for edge, time in zip(edges, frame["mixing_time"], strict=True)
    ]
    save_raw(job.outputs.limits, edges=frame)


def _total_variations(graph: nx.Graph, edge: tuple[int, int], time: float) -> tuple[float, float]:
    """Between the two measures, and between their plan and the plan at infinite time."""
    first, second = diffusion_measures(graph, [time], nodes=list(edge))[0]
    degrees = np.array([degree for _, degree in graph.degree])
    plan = transport_plan(graph, *edge, time).toarray()
    return np.abs(first - second).sum() / 2, np.abs(
        plan - np.diag(degrees / degrees.sum())
    ).sum() / 2
