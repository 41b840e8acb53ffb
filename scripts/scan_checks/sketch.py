"""The sketch against exact curvature, on a sample of the edges of real networks."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.stats import spearmanr

from dynorc import bottlenecks, edge_curvature
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.sketch import Sketch
from dynorc.graph import as_network
from scripts.common.graphs.generators import with_directions
from scripts.common.job import Job
from scripts.common.tidy import write_table
from scripts.figure_real_networks.networks import input_networks


def scan_checks_sketch(job: Job) -> None:
    """Rank correlations, and median errors of the logarithm, summed up over the networks."""
    rows = []
    for (_, adjacency, _), walk in product(input_networks(job), ("undirected", "directed")):
        directed = walk == "directed"
        graph = with_directions(adjacency, job.seed) if directed else adjacency
        for names, estimate, exact in _values(job, graph, directed):
            with np.errstate(divide="ignore"):  # the exact curvature of twins rounds to 1
                error = np.median(np.abs(np.log(estimate) - np.log(exact)))
            scores = {"correlation": spearmanr(estimate, exact)[0], "error": error}
            rows.append({"walk": walk, **names, **scores})
    by_kind = pd.DataFrame(rows).groupby(["walk", "value", "time"], sort=False)
    summary = by_kind.agg(
        mean_correlation=("correlation", "mean"),
        least_correlation=("correlation", "min"),
        mean_error=("error", "mean"),
        greatest_error=("error", "max"),
    )
    write_table(summary.reset_index().round(4), job.outputs.summary)


def _values(job: Job, graph: csr_array, directed: bool) -> Iterator[tuple[dict, Any, Any]]:
    """What is compared, its estimates and its exact values. Curvatures are taken as 1 - kappa."""
    network, times = as_network(graph, None, directed), np.array(job.params.times, float)
    sample = np.random.default_rng(job.seed).permutation(len(network.edges))[: job.params.edges]
    edges = network.named(network.edges[sample])
    options: dict[str, Any] = {"directed": directed, "edges": edges, "jobs": job.threads}
    exact = edge_curvature(graph, times, **options).kappa
    for value, quick in (("curvature", False), ("curvature in a scan", True)):
        kappa = Sketch(job.seed, quick).values(Request(network, network.edges, times)).kappa
        for time, estimate, own in zip(times, kappa[:, sample], exact, strict=True):
            yield {"value": value, "time": time}, 1 - estimate, 1 - own

    time = job.params.separation_time
    both = bottlenecks(graph, time, "sketch", seed=job.seed, **options).merge(
        bottlenecks(graph, time, "exact", **options), on=["source", "target"]
    )
    yield {"value": "separation", "time": time}, both["separation_x"], both["separation_y"]
