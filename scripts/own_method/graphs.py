"""The published run's graphs, made again from the settings and the seeds in its records."""

import json
from dataclasses import replace

from scripts.common.job import Job, Named
from scripts.figure_4.prepare import prepare_neurons
from scripts.figure_s2.graphs import benchmark_graphs


def own_method_graphs(job: Job) -> None:
    """Fewer graphs at each level are the first of the published ones."""
    published = _as_published(job)
    count = published.params.graphs
    published.params["graphs"] = min(count, job.params.graphs or count)
    benchmark_graphs(published)


def own_method_neuron_graph(job: Job) -> None:
    prepare_neurons(_as_published(job))


def _as_published(job: Job) -> Job:
    record = json.loads(job.inputs.record.read_bytes())
    return replace(job, params=Named(record["params"]), seed=record["seed"])
