"""Cluster the neurons by one baseline, several times over.

Each run is stored with its candidate partitions: one where the method chose for itself, and all
of its scales where hindsight is to choose. The classes themselves reach no method.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from scripts.common.graphs.neurons import jaccard_distances, read_classes, read_neuron_graph
from scripts.common.job import Job
from scripts.common.method_names import CHOSEN, HINDSIGHT
from scripts.common.methods.fair_run import Outcome, adapter, fair_run, variants
from scripts.common.raw import save_raw

Run = dict[str, Any]


def neuron_methods(job: Job) -> None:
    """A method that takes a number of clusters runs once more, told the number of classes."""
    name, settings, graph = job.wildcards.method, job.params.parameters, _graph(job)
    runs = []
    for attempt in attempts(job):
        for variant in variants(settings):
            outcome = attempt(adapter(name), graph, **(settings | variant))
            runs.append(_run(outcome, CHOSEN, baseline=name, variant=variant))
        if "clusters" in settings:
            told = {"clusters": read_classes(job.inputs.classes).nunique()}
            for variant in variants(settings | told):
                outcome = attempt(adapter(name), graph, **(settings | variant | told))
                runs.append(_run(outcome, HINDSIGHT, baseline=name, variant=variant))
    _save(job, runs)


def neuron_wavelets(job: Job) -> None:
    from scripts.baselines.wavelets import wavelet_scan

    graph, runs = _graph(job), []
    for attempt in attempts(job):
        outcome = attempt(wavelet_scan, graph, **job.params.parameters)
        scan = outcome.scan
        runs += [
            _run(outcome, CHOSEN, scan and scan.most_stable(), among="all"),
            _run(outcome, HINDSIGHT, scan and scan.peaks(), among="peaks"),
            _run(outcome, HINDSIGHT, scan and scan.in_own_range, among="own_range"),
            _run(outcome, HINDSIGHT, among="all"),
        ]
        if scan:
            runs[-1] |= {"scales": scan.scales, "stability": scan.stability}
            runs[-1] |= {"peak": scan.peaks(), "own_range": scan.in_own_range}
    _save(job, runs)


def neuron_linkages(job: Job) -> None:
    """Hierarchical clustering takes the similarities of all pairs, and not the sparse graph."""
    from scripts.baselines.hierarchical import all_cuts, communities

    genes = pd.read_csv(job.inputs.genes, index_col="neuron")
    all_pairs = csr_array(1 - jaccard_distances(genes.astype(bool)) - np.eye(len(genes)))
    runs = [
        _run(attempt(method, all_pairs, link=link), choice, link=link)
        for attempt in attempts(job)
        for link in job.params.linkages
        for choice, method in ((CHOSEN, communities), (HINDSIGHT, all_cuts))
    ]
    _save(job, runs)


def attempts(job: Job) -> Iterator[Callable[..., Outcome]]:
    """`fair_run` with the seed of each repeat."""
    for seed in np.random.default_rng(job.seed).integers(2**31, size=job.params.repeats).tolist():
        yield partial(fair_run, seed=seed, limit_seconds=job.params.limit_seconds)


def _graph(job: Job) -> csr_array:
    return nx.to_scipy_sparse_array(read_neuron_graph(job.inputs.edges, job.inputs.classes))


def _run(outcome: Outcome, choice: str, rows: Any = ..., **keys: Any) -> Run:
    labels = None if outcome.labels is None else np.atleast_2d(outcome.labels[rows])
    return {**keys, "choice": choice, "status": outcome.status, "labels": labels}


def _save(job: Job, runs: list[Run]) -> None:
    found = {f"labels_{number}": run.pop("labels") for number, run in enumerate(runs)}
    save_raw(job.outputs.partitions, runs=runs, **found)
