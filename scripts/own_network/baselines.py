"""One baseline on the user's network. No baseline sees the labels."""

from importlib import import_module

from scripts.common.job import Job
from scripts.common.methods.fair_run import adapter, fair_run
from scripts.common.raw import load_raw, save_raw
from scripts.own_network.files import network_of

TOO_LARGE, NO_COUNT = "too large", "no number of communities"


def own_baseline(job: Job) -> None:
    name, network, settings = job.wildcards.method, network_of(job), job.params.settings
    size = {"nodes": len(network.nodes), "edges": len(network.edges)}
    # The limit of time cannot stop compiled code, nor keep a dense matrix within the memory.
    for unit, most in job.params.largest.items():
        if size[unit] > most:
            save_raw(job.outputs.result, status=TOO_LARGE, detail=f"over {most:,} {unit}")
            return
    detail = ""
    if "counted" in job.inputs:
        counted = load_raw(job.inputs.counted)
        if "labels" not in counted:
            save_raw(job.outputs.result, status=NO_COUNT, detail="the Bethe Hessian gave none")
            return
        count = max(2, int(counted.labels.max()) + 1)
        settings = import_module(f"scripts.baselines.{name}").told(count)
        detail = f"told to find {count}"
    outcome = fair_run(
        adapter(name),
        network.matrix(network.similarity),
        job.seed,
        limit_seconds=job.params.limit_seconds,
        **settings,
    )
    found = {} if outcome.labels is None else {"labels": outcome.labels}
    save_raw(job.outputs.result, status=outcome.status, detail=outcome.detail or detail, **found)
