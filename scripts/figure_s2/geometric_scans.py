"""Geometric modularity on a batch of benchmark graphs. The planted groups only score the result."""

from typing import Any

import numpy as np

from dynorc import Scale, scan_communities
from scripts.common.job import Job
from scripts.common.methods.scores import adjusted_rand
from scripts.common.raw import save_raw
from scripts.common.scan_record import is_trivial
from scripts.figure_s2.graphs import Trial, trials


def benchmark_paper_scan(job: Job) -> None:
    """The paper's procedure: one row for each graph and time."""
    first, last = job.params.log10_range
    rows = []
    for trial in trials(job):
        scan = scan_communities(
            trial.graph.adjacency(),
            times=np.logspace(first, last, job.params.scales),
            time_unit=job.params.time_unit,
            method="exact",
            kappa0=job.params.kappa0,
            runs=job.params.runs,
            seed=trial.seed,
            jobs=job.threads,
        )
        rows += [_scored(trial, scale) for scale in scan.scales]
    save_raw(job.outputs.scores, rows=rows)


def benchmark_automatic_scan(job: Job) -> None:
    _first_choices(job, "sketch")


def benchmark_exact_scan(job: Job) -> None:
    _first_choices(job, "exact")


def _first_choices(job: Job, method: str) -> None:
    """The library's own choice of scale on each graph. No scale is one community."""
    rows = []
    for trial in trials(job):
        scan = scan_communities(
            trial.graph.adjacency(), method=method, seed=trial.seed, jobs=job.threads
        )
        if scan.robust:
            rows.append(_scored(trial, scan.robust[0]))
        else:
            ari = adjusted_rand(np.zeros(trial.graph.n_nodes), trial.graph.blocks)
            rows.append({"graph": trial.number, "n_communities": 1, "ari": ari})
    save_raw(job.outputs.scores, rows=rows)


def _scored(trial: Trial, scale: Scale) -> dict[str, Any]:
    labels = np.array([scale.labels[node] for node in range(trial.graph.n_nodes)])
    return {
        "graph": trial.number,
        "time": scale.time,
        "vi": scale.vi,
        "largest_share": np.bincount(labels).max() / len(labels),
        "trivial": is_trivial(labels),
        "n_communities": scale.n_communities,
        "ari": adjusted_rand(labels, trial.graph.blocks),
    }
