"""The baselines on a batch of benchmark graphs."""

from scripts.baselines.catalogue import adapter, variants
from scripts.baselines.fair_run import fair_run
from scripts.baselines.scores import adjusted_rand
from scripts.data.benchmark_graphs import trials
from scripts.job import Job
from scripts.raw import save_raw


def run(job: Job) -> None:
    methods = [
        (name, *variant)
        for name, settings in job.params.baselines.items()
        for variant in variants(name, settings)
    ]
    rows = []
    for trial in trials(job):
        for name, title, parameters in methods:
            outcome = fair_run(
                adapter(name),
                trial.graph.adjacency(),
                trial.seed,
                limit_seconds=job.params.limit_seconds,
                **parameters,
            )
            print(trial.number, title, outcome.status, outcome.detail, f"{outcome.seconds:.2f} s")
            row = {"graph": trial.number, "method": title, "status": outcome.status}
            if outcome.labels is not None:
                row["n_communities"] = outcome.labels.max() + 1
                row["ari"] = adjusted_rand(outcome.labels, trial.graph.blocks)
            rows.append(row)
    save_raw(job.outputs.scores, rows=rows)
