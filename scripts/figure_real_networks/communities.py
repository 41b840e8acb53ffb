"""Run one method on every network. Its partitions are stored, and only the table scores them."""

from collections.abc import Callable
from math import inf
from typing import Any

from scripts.common.conditions import job_seed
from scripts.common.job import Job, JobError
from scripts.common.method_names import FINISHED
from scripts.common.methods.fair_run import adapter, fair_run, variants
from scripts.common.raw import save_raw
from scripts.figure_real_networks.networks import input_networks

TOO_LARGE = "too large"


def real_automatic_scan(job: Job) -> None:
    """The scan and its control. A failure of ours must not leave a network out of the means."""
    from scripts.figure_real_networks.scans import automatic, no_curvature

    runs = _runs(job, "automatic", automatic) + _runs(job, "no_curvature", no_curvature)
    for run in runs:
        if run["status"] != FINISHED:
            raise JobError(f"the scan {run['key']} {run['status']} on {run['network']}")
    _save(job, runs)


def real_paper_scan(job: Job) -> None:
    from scripts.figure_real_networks.scans import papers_procedure

    _save(job, _runs(job, "paper", papers_procedure, **job.params.parameters))


def real_markov_scan(job: Job) -> None:
    from scripts.figure_real_networks.markov import linearised_stability

    _save(job, _runs(job, "markov", linearised_stability, **job.params.parameters))


def real_baselines(job: Job) -> None:
    """A list of values in its settings makes a method of each."""
    name, settings, runs = job.wildcards.method, job.params.parameters, []
    for variant in variants(settings):
        key = "_".join(map(str, [name, *variant.values()]))
        own = _runs(job, key, adapter(name), **settings | variant)
        runs += [run | {"baseline": name, "variant": variant} for run in own]
    _save(job, runs)


def _runs(
    job: Job, key: str, method: Callable[..., Any], /, **settings: Any
) -> list[dict[str, Any]]:
    """A run's seed comes from its network's name, so that other networks may come and go."""
    runs: list[dict[str, Any]] = []
    settings["limit_seconds"] = job.params.limit_seconds
    for network, adjacency, _ in input_networks(job):
        names = {"key": key, "network": network}
        if adjacency.nnz // 2 > (job.params.get("most_edges") or inf):
            runs.append(names | {"status": TOO_LARGE, "labels": None})
            continue
        for repeat in range(job.params.get("repeats", 1)):
            seed = job_seed(job.seed, f"{network} {repeat}")
            outcome = fair_run(method, adjacency, seed, **settings)
            runs.append(names | {"status": outcome.status, "labels": outcome.labels})
    return runs


def _save(job: Job, runs: list[dict[str, Any]]) -> None:
    found = {f"labels_{number}": run.pop("labels") for number, run in enumerate(runs)}
    save_raw(job.outputs.partitions, runs=runs, **found)
