"""One baseline on the user's network. No baseline sees the labels."""

from importlib import import_module

import numpy as np
from scipy.sparse import csr_array

from scripts.common.job import Job
from scripts.common.method_names import FINISHED
from scripts.common.methods.contract import Labels, components, renumber
from scripts.common.methods.fair_run import Outcome, adapter, fair_run
from scripts.common.raw import load_raw, save_raw
from scripts.own_network.files import network_of

TOO_LARGE, NO_COUNT, NOT_INSTALLED = "too large", "no number of communities", "not installed"


def own_baseline(job: Job) -> None:
    try:
        outcome = _attempt(job)
    except ModuleNotFoundError as error:
        if error.name not in job.params.absent:
            raise
        outcome = Outcome(None, NOT_INSTALLED, f"needs the package {error.name}")
    found = {} if outcome.labels is None else {"labels": outcome.labels}
    save_raw(job.outputs.result, status=outcome.status, detail=outcome.detail, **found)


def _attempt(job: Job) -> Outcome:
    name, network, limit = job.wildcards.method, network_of(job), job.params.limit_seconds
    size = {"nodes": len(network.nodes), "edges": len(network.edges)}
    # The limit of time cannot stop compiled code, nor keep a dense matrix within the memory.
    for unit, most in job.params.largest.items():
        if size[unit] > most:
            return Outcome(None, TOO_LARGE, f"over {most:,} {unit}")
    adjacency = network.matrix(network.similarity)
    if "counted" not in job.inputs:
        return fair_run(
            adapter(name), adjacency, job.seed, limit_seconds=limit, **job.params.settings
        )
    counted = load_raw(job.inputs.counted)
    if "labels" not in counted:
        return Outcome(None, NO_COUNT, "the Bethe Hessian gave none")
    return told_run(name, adjacency, counted.labels, job.seed, limit)


def told_run(name: str, adjacency: csr_array, counted: Labels, seed: int, limit: float) -> Outcome:
    """Ask for as many communities in each component as `counted` has, and at least two in all."""
    told, pieces = import_module(f"scripts.baselines.{name}").told, components(adjacency)
    labels, total, seconds = np.zeros(len(counted), dtype=np.int64), 0, 0.0
    for members in pieces:
        count = max(len(np.unique(counted[members])), 2 if len(pieces) == 1 else 1)
        labels[members] = total
        if count > 1:
            piece, left = adjacency[members][:, members], max(limit - seconds, 1e-3)
            outcome = fair_run(adapter(name), piece, seed, limit_seconds=left, **told(count))
            if outcome.labels is None:
                return outcome
            labels[members] += outcome.labels
            seconds += outcome.seconds
        total += count
    return Outcome(renumber(labels), FINISHED, f"told to find {total}", seconds)
