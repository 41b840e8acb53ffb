"""Fig. 4h: Markov stability of the neuron graph."""

from dataclasses import replace

import networkx as nx
import numpy as np

from scripts.baselines.markov_stability import markov_scan
from scripts.common.graphs.neurons import read_neuron_graph
from scripts.common.job import Job


def scan_neurons_markov(job: Job) -> None:
    graph = read_neuron_graph(job.inputs.edges, job.inputs.classes)
    names = np.array(list(graph))
    # The table lists the neurons class by class, which no method may see.
    order = np.random.default_rng(job.seed).permutation(len(names))
    adjacency = nx.to_scipy_sparse_array(graph, nodelist=names[order].tolist())
    times = np.logspace(**job.params.log10_times)
    record = markov_scan(adjacency, job.seed, times=times, runs=job.params.runs)
    replace(record, nodes=names, labels=record.labels[:, order.argsort()]).save(job.outputs.scan)
