"""The baselines on a batch of benchmark graphs."""

from scripts.baselines.catalogue import BASELINES, adapter
from scripts.baselines.fair_run import fair_run
from scripts.baselines.scores import adjusted_rand
from scripts.data.benchmark_graphs import trials
from scripts.job import Job
from scripts.raw import save_raw


def run(job: Job) -> None:
    rows = []
    for trial in trials(job):
        for name, parameters in job.params.baselines.items():
            outcome = fair_run(
                adapter(name),
                trial.graph.adjacency(),
                trial.seed,
                limit_seconds=job.params.limit_seconds,
                **parameters,
            )
            print(trial.number, name, outcome.status, outcome.detail, f"{outcome.seconds:.2f} s")
            row = {"graph": trial.number, "method": BASELINES[name].title, "status": outcome.status}
            if outcome.labels is not None:
                row["n_communities"] = outcome.labels.max() + 1
                row["ari"] = adjusted_rand(outcome.labels, trial.graph.blocks)
            rows.append(row)
    save_raw(job.outputs.scores, rows=rows)
