"""Fig. 4: the paper's scan of geometric modularity, on its three networks."""

from typing import Any

import networkx as nx
import numpy as np

from dynorc import Curvature, edge_curvature, scan_communities
from scripts.data.four_blocks import load_graphs
from scripts.data.neurons import read_neuron_graph
from scripts.data.power_grid import read_power_grid
from scripts.experiments.scan_record import ScanRecord
from scripts.job import Job
from scripts.raw import save_raw


def four_blocks(job: Job) -> None:
    for replicate, graph in enumerate(load_graphs(job.inputs.graphs)):
        record, curvature = _scan(job, graph.to_networkx(), edges=graph.edges.tolist())
        record.save(job.outputs.scans[replicate])
        if replicate == 0:
            save_raw(job.outputs.curvature, kappa=curvature.kappa)


def power_grid(job: Job) -> None:
    record, _ = _scan(job, read_power_grid(job.inputs.edges))
    record.save(job.outputs.scan)


def neurons(job: Job) -> None:
    graph = read_neuron_graph(job.inputs.edges, job.inputs.classes)
    record, _ = _scan(job, graph, length=job.params.length)
    record.save(job.outputs.scan)


def _scan(job: Job, graph: nx.Graph, **options: Any) -> tuple[ScanRecord, Curvature]:
    times = np.logspace(**job.params.log10_times)
    curvature = edge_curvature(graph, times, time_unit="gap", jobs=job.threads, **options)
    scan = scan_communities(
        curvature, runs=job.params.runs, kappa0=job.params.kappa0, seed=job.seed, jobs=job.threads
    )
    labels = np.array([[scale.labels[node] for node in graph] for scale in scan.scales], np.int32)
    vi = np.array([scale.vi for scale in scan.scales])
    return ScanRecord(np.array(list(graph)), times, labels, vi, scan.vi_between), curvature
