"""Fig. 4: the paper's scan of geometric modularity, on its three networks."""

from typing import Any, cast

import networkx as nx
import numpy as np

from dynorc import Curvature, edge_curvature, load, scan_communities
from scripts.common.graphs.four_blocks import load_graphs
from scripts.common.graphs.neurons import read_neuron_graph
from scripts.common.graphs.power_grid import read_power_grid
from scripts.common.job import Job
from scripts.common.raw import save_raw
from scripts.common.scan_record import ScanRecord


def scan_four_blocks(job: Job) -> None:
    for replicate, graph in enumerate(load_graphs(job.inputs.graphs)):
        record, curvature = _scan(job, graph.to_networkx(), edges=graph.edges)
        record.save(job.outputs.scans[replicate])
        if replicate == 0:
            save_raw(job.outputs.curvature, kappa=curvature.kappa)


def scan_power_grid(job: Job) -> None:
    record, curvature = _scan(job, read_power_grid(job.inputs.edges))
    record.save(job.outputs.scan)
    curvature.save(job.outputs.curvature)


def scan_neurons(job: Job) -> None:
    graph = read_neuron_graph(job.inputs.edges, job.inputs.classes)
    record, _ = _scan(job, graph, length=job.params.length)
    record.save(job.outputs.scan)


def scan_power_grid_again(job: Job) -> None:
    """The scan under other seeds of the optimiser, to tell a minimum of VI from chance."""
    curvature = cast(Curvature, load(job.inputs.curvature))
    for repeat, path in enumerate(job.outputs.scans):
        _optimised(job, curvature, job.seed + repeat).save(path)


def scan_neurons_as_tabled(job: Job) -> None:
    """The window and κ0 of Supplementary Table 3, which gives no unit of time."""
    graph = read_neuron_graph(job.inputs.edges, job.inputs.classes)
    for unit, path in job.outputs.items():
        curvature = _curvature(job, graph, unit, length="weight")
        _optimised(job, curvature, job.seed).save(path)


def _scan(job: Job, graph: nx.Graph, **options: Any) -> tuple[ScanRecord, Curvature]:
    curvature = _curvature(job, graph, **options)
    return _optimised(job, curvature, job.seed), curvature


def _curvature(job: Job, graph: nx.Graph, unit: Any = "gap", **options: Any) -> Curvature:
    times = np.logspace(**job.params.log10_times)
    return edge_curvature(graph, times, time_unit=unit, jobs=job.threads, **options)


def _optimised(job: Job, curvature: Curvature, seed: int) -> ScanRecord:
    scan = scan_communities(
        curvature, runs=job.params.runs, kappa0=job.params.kappa0, seed=seed, jobs=job.threads
    )
    nodes = curvature.network.nodes
    labels = np.array([[scale.labels[node] for node in nodes] for scale in scan.scales], np.int32)
    vi = np.array([scale.vi for scale in scan.scales])
    times = np.logspace(**job.params.log10_times)
    return ScanRecord(np.array(nodes), times, labels, vi, scan.vi_between)
