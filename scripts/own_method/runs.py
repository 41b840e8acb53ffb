"""The user's method on each data set. The known groups only score the result."""

from collections.abc import Callable
from dataclasses import replace
from math import ceil, inf
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

from scripts.common.conditions import job_seed
from scripts.common.graphs.neurons import read_classes, read_neuron_graph
from scripts.common.job import Job, JobError, Named
from scripts.common.method_names import FINISHED, TIMED_OUT
from scripts.common.methods.fair_run import Outcome
from scripts.common.methods.scores import adjusted_rand, variation_of_information
from scripts.common.raw import load_raw, save_raw
from scripts.common.tidy import read_table
from scripts.figure_real_networks.networks import input_networks
from scripts.figure_s2.graphs import trials
from scripts.own_method.worker import Worker


def own_method_trial(job: Job) -> None:
    """One run before the others, so that a file which cannot work is refused soon."""
    trial = next(trials(replace(job, params=Named(graphs_per_job=1), wildcards=Named(batch=0))))
    with _worker(job) as worker:
        outcome = worker.run(trial.graph.adjacency(), trial.seed)
        if outcome.status != FINISHED:
            slow = " If it is only slow, raise own_method.trial_seconds."
            raise JobError(
                f"{worker.file.name} {outcome.status} on the first graph, of {trial.graph.n_nodes} "
                f"nodes: {outcome.detail}.{slow * (outcome.status == TIMED_OUT)}"
            )
        save_raw(job.outputs.trial, title=worker.title())


def own_method_benchmark(job: Job) -> None:
    size = ceil(len(load_raw(job.inputs.graphs).listing) / job.params.parts)
    rows = []
    with _worker(job) as worker:
        for trial in trials(replace(job, params=Named(graphs_per_job=size))):
            outcome = worker.run(trial.graph.adjacency(), trial.seed)
            rows.append({"graph": trial.number} | _row(outcome, adjusted_rand, trial.graph.blocks))
    save_raw(job.outputs.scores, rows=rows)


def own_method_neurons(job: Job) -> None:
    graph = nx.to_scipy_sparse_array(read_neuron_graph(job.inputs.edges, job.inputs.classes))
    classes = read_classes(job.inputs.classes).factorize()[0]
    generator = np.random.default_rng(job_seed(job.params.published_seed, "neuron_methods"))
    seeds = generator.integers(2**31, size=_repeats(job)).tolist()
    with _worker(job) as worker:
        rows = [_row(worker.run(graph, seed), variation_of_information, classes) for seed in seeds]
    save_raw(job.outputs.scores, rows=rows)


def own_method_real_networks(job: Job) -> None:
    """A method may well be too slow for the largest networks, so no time-out stops this job."""
    repeats, rows = _repeats(job), []
    with _worker(job, most_time_outs=inf) as worker:
        for name, adjacency, groups in input_networks(job):
            for repeat in range(repeats):
                outcome = worker.run(adjacency, job_seed(job.seed, f"{name} {repeat}"))
                rows.append({"graph": name} | _row(outcome, adjusted_rand, groups))
                if outcome.status != FINISHED:
                    break  # as a rival, it has a score only where all its runs finish
    save_raw(job.outputs.scores, rows=rows)


def _repeats(job: Job) -> int:
    return job.params.repeats or read_table(job.inputs.published).runs.max()


def _worker(job: Job, **options: float) -> Worker:
    file = Path(job.params.path).absolute()
    return Worker(file, job.params.parameters, job.params.limit_seconds, **options)


def _row(outcome: Outcome, score: Callable[..., float], known: np.ndarray) -> dict[str, Any]:
    row = {"status": outcome.status, "detail": outcome.detail}
    if outcome.labels is None:
        return row | {"n_communities": np.nan, "score": np.nan}
    return row | {"n_communities": outcome.labels.max() + 1, "score": score(outcome.labels, known)}
