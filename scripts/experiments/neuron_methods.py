"""Cluster the neurons by every method but the two scans of Figure 4.

Each run is stored with its candidate partitions: one where the method chose for itself, and all
of its scales where hindsight is to choose. The classes themselves are not used here.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from scripts import method_names as names
from scripts.baselines.catalogue import BASELINES, adapter, variants
from scripts.baselines.fair_run import Outcome, fair_run
from scripts.baselines.hierarchical import all_cuts, hierarchical
from scripts.baselines.wavelets import wavelet_scan
from scripts.data.neurons import jaccard_distances, read_classes, read_neuron_graph
from scripts.job import Job
from scripts.raw import save_raw


def run(job: Job) -> None:
    graph = nx.to_scipy_sparse_array(read_neuron_graph(job.inputs.edges, job.inputs.classes))
    genes = pd.read_csv(job.inputs.genes, index_col="neuron")
    all_pairs = csr_array(1 - jaccard_distances(genes.astype(bool)) - np.eye(len(genes)))
    runs: list[dict[str, Any]] = []
    arrays = {}

    def keep(method: str, choice: str, outcome: Outcome, rows: Any = ...) -> None:
        if outcome.labels is not None:
            arrays[f"labels_{len(runs)}"] = np.atleast_2d(outcome.labels[rows])
        runs.append({"method": method, "choice": choice, "status": outcome.status})

    for seed in np.random.default_rng(job.seed).integers(2**31, size=job.params.repeats).tolist():
        attempt = partial(fair_run, seed=seed, limit_seconds=job.params.limit_seconds)
        for name, title, choice, parameters in _variants(job):
            keep(title, choice, attempt(adapter(name), graph, **parameters))

        outcome = attempt(wavelet_scan, graph, **job.params.wavelets)
        scan = outcome.scan
        keep(names.WAVELETS, names.CHOSEN, outcome, scan and scan.most_stable())
        keep(names.WAVELET_PEAKS, names.HINDSIGHT, outcome, scan and scan.peaks())
        keep(names.WAVELET_OWN_RANGE, names.HINDSIGHT, outcome, scan and scan.in_own_range)
        keep(names.WAVELETS, names.HINDSIGHT, outcome)
        if scan:
            runs[-1] |= {"scales": scan.scales, "stability": scan.stability}
            runs[-1] |= {"peak": scan.peaks(), "own_range": scan.in_own_range}

        for link in job.params.linkages:
            title = f"{link.capitalize()} linkage"
            keep(title, names.CHOSEN, attempt(hierarchical, all_pairs, link=link))
            keep(title, names.HINDSIGHT, attempt(all_cuts, all_pairs, link=link))
    save_raw(job.outputs.partitions, runs=runs, **arrays)


def _variants(job: Job) -> Iterator[tuple[str, str, str, dict[str, Any]]]:
    """Each run's method, title, kind of choice and parameters."""
    for name, settings in job.params.baselines.items():
        for title, parameters in variants(name, settings):
            yield name, title, names.CHOSEN, parameters
        if "clusters" in settings:
            count = read_classes(job.inputs.classes).nunique()
            told = BASELINES[name].title + names.TOLD
            yield name, told, names.HINDSIGHT, settings | {"clusters": count}
