"""Exact curvature in parts, each a job of its own, and the scan of the whole."""

from collections.abc import Iterable
from dataclasses import replace
from typing import cast

import numpy as np

from dynorc import Curvature, edge_curvature, load, scan_communities
from scripts.common.job import Job
from scripts.common.raw import load_raw, save_raw
from scripts.own_network.files import network_of, refusals

# The solver starts each edge from a neighbour's solution, so the last digits depend on which edges
# are solved together. Blocks that depend on the graph alone give the same bits in any parts.
_BLOCK_EDGES = 256
_MOST_BLOCKS = 1000


def own_times(job: Job) -> None:
    """Those of a quick scan by the sketch. Once for all parts, since machines round differently."""
    times = job.params.times
    if not times:
        with refusals():
            network = network_of(job)
            sketched = scan_communities(network, method="sketch", seed=job.seed, jobs=job.threads)
        times = sketched.curvature.times
    save_raw(job.outputs.times, times=np.unique(times).astype(float))


def own_curvature_part(job: Job) -> None:
    """Some blocks of edges, at every time. With more parts than blocks, some files stay empty."""
    network, times = network_of(job), load_raw(job.inputs.times).times
    size = max(_BLOCK_EDGES, len(network.edges) // _MOST_BLOCKS)
    starts = np.array_split(np.arange(0, len(network.edges), size), job.params.parts)
    blocks = [network.edges[start : start + size] for start in starts[int(job.wildcards.part)]]
    if not blocks:
        job.outputs.part.touch()
        return
    with refusals():
        found = _side_by_side(
            edge_curvature(network, times, edges=network.named(block), jobs=job.threads)
            for block in blocks
        )
    found.save(job.outputs.part)


def own_curvature(job: Job) -> None:
    parts = (cast(Curvature, load(path)) for path in job.inputs.parts if path.stat().st_size)
    _side_by_side(parts).save(job.outputs.curvature)


def own_scan(job: Job) -> None:
    with refusals():
        found = scan_communities(load(job.inputs.curvature), seed=job.seed, jobs=job.threads)
    print(found.reason)
    found.save(job.outputs.scan)


def _side_by_side(parts: Iterable[Curvature]) -> Curvature:
    columns = []
    for last in parts:  # only one is kept, since each may hold its own copy of the graph
        columns.append((last.pairs, last.kappa, last.error))
    pairs, kappa, error = zip(*columns, strict=True)
    return replace(last, pairs=np.vstack(pairs), kappa=np.hstack(kappa), error=np.hstack(error))
