"""One baseline on the user's network. No baseline sees the labels."""

from scripts.baselines.catalogue import adapter
from scripts.baselines.fair_run import fair_run
from scripts.job import Job
from scripts.own_network.files import network_of
from scripts.raw import load_raw, save_raw

TOO_LARGE, NO_COUNT = "too large", "no number of communities"
# The methods that must be told how many communities to find, and how each is told.
_TOLD = {
    "spectral": lambda count: {"clusters": count},
    "m_nmf": lambda count: {"clusters": count},
    "girvan_newman": lambda count: {"level": count - 1},
}


def run(job: Job) -> None:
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
        settings, detail = _TOLD[name](count), f"told to find {count}"
    outcome = fair_run(
        adapter(name),
        network.matrix(network.similarity),
        job.seed,
        limit_seconds=job.params.limit_seconds,
        **settings,
    )
    found = {} if outcome.labels is None else {"labels": outcome.labels}
    save_raw(job.outputs.result, status=outcome.status, detail=outcome.detail or detail, **found)
