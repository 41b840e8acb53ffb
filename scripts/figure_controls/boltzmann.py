"""Eqs. 5, 7 and 9: how far the states of each distribution overlap two planted blocks."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from dynorc import edge_curvature
from dynorc.graph import Floats
from scripts.common.graphs.detection_limit import limit_ratio
from scripts.common.graphs.generators import PlantedGraph, largest_component, shuffled, two_blocks
from scripts.common.job import Job
from scripts.common.modes.mode_choice import overlap
from scripts.common.raw import save_raw
from scripts.figure_controls.ising import sample_states


def boltzmann_overlaps(job: Job) -> None:
    """One row for each graph and distribution, at one mean degree."""
    nodes, degree = job.params.nodes, int(job.wildcards.degree)
    rng = np.random.default_rng(job.seed)
    rows = []
    for share, number in product(job.params.shares_of_limit, range(job.params.graphs)):
        ratio = share * limit_ratio(degree)
        graph = shuffled(largest_component(two_blocks(nodes, degree, ratio, rng)), rng)
        about = {"nodes": nodes, "degree": degree, "share_of_limit": share, "ratio": ratio}
        for model, time, couplings in _models(job, graph, degree, ratio):
            states = sample_states(graph, couplings, job.params.sweeps, rng)
            measured = {
                "coupling": couplings.mean(),
                "coupling_sd": couplings.std().round(9),
                "overlap": overlap(states, graph.blocks).mean(),
            }
            rows.append(about | {"graph": number, "model": model, "time": time} | measured)
    save_raw(job.outputs.overlaps, overlaps=pd.DataFrame(rows))


def _models(
    job: Job, graph: PlantedGraph, degree: int, ratio: float
) -> Iterator[tuple[str, float, Floats]]:
    """Each distribution's name, its raw time if it has one, and the coupling of every edge."""
    uniform = np.ones(len(graph.edges))
    p_in = 2 * degree / (job.params.nodes * (1 + ratio))
    yield "eq7", np.nan, -np.log(ratio) * uniform
    yield "eq9", np.nan, p_in * (1 - ratio) * uniform
    curvature = edge_curvature(
        graph.adjacency(), job.params.times, edges=graph.edges.tolist(), jobs=job.threads
    )
    for time, kappa in zip(job.params.times, curvature.kappa, strict=True):
        yield "eq5", time, kappa
        yield "eq5_twice", time, 2 * kappa
        yield "mean_curvature", time, kappa.mean() * uniform
        yield "mean_curvature_twice", time, 2 * kappa.mean() * uniform
