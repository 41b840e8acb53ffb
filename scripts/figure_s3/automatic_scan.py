"""The library's own first choice of scale on the neurons, with no settings."""

import numpy as np

from dynorc import scan_communities
from scripts.common.graphs.neurons import read_neuron_graph
from scripts.common.job import Job
from scripts.common.raw import save_raw


def neuron_automatic_scan(job: Job) -> None:
    graph = read_neuron_graph(job.inputs.edges, job.inputs.classes)
    scan = scan_communities(graph, seed=job.seed, jobs=job.threads)
    robust, every = (
        np.array([[scale.labels[node] for node in graph] for scale in scales])
        for scales in (scan.robust, scan.scales)
    )
    save_raw(job.outputs.partitions, robust=robust, every=every)
