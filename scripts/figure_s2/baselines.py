"""One baseline on a batch of benchmark graphs."""

from typing import Any

from scripts.common.job import Job
from scripts.common.methods.fair_run import Outcome, adapter, fair_run, variants
from scripts.common.methods.scores import adjusted_rand
from scripts.common.raw import save_raw
from scripts.figure_s2.graphs import Trial, trials


def benchmark_baselines(job: Job) -> None:
    name, settings = job.wildcards.method, job.params.parameters
    rows = []
    for trial in trials(job):
        for variant in variants(settings):
            outcome = fair_run(
                adapter(name),
                trial.graph.adjacency(),
                trial.seed,
                limit_seconds=job.params.limit_seconds,
                **(settings | variant),
            )
            print(trial.number, variant, outcome.status, outcome.detail, f"{outcome.seconds:.2f} s")
            rows.append({"baseline": name, "variant": variant} | scored(trial, outcome))
    save_raw(job.outputs.scores, rows=rows)


def scored(trial: Trial, outcome: Outcome) -> dict[str, Any]:
    row: dict[str, Any] = {"graph": trial.number, "status": outcome.status}
    if outcome.labels is not None:
        row["n_communities"] = outcome.labels.max() + 1
        row["ari"] = adjusted_rand(outcome.labels, trial.graph.blocks)
    return row
