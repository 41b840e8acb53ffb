"""Figure 2h, i and control 2: the curvature gap of large block models as their blocks fade."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dynorc import Curvature, edge_curvature
from dynorc.curvature.forecast import quiet
from dynorc.graph import Floats
from scripts.common.graphs.generators import PlantedGraph, largest_component, shuffled, two_blocks
from scripts.common.job import Job
from scripts.common.raw import save_raw
from scripts.figure_2.curvature_gap import crosses, curvature_gap, permuted_gaps

Edges = NDArray[np.int64]
Row = dict[str, Any]


def gap_single_time(job: Job) -> None:
    """The gap at one early time on a share of the edges, as the authors ran it."""

    def measure(graph: PlantedGraph, edges: Edges, rng: np.random.Generator) -> Row:
        curvature = _trimmed(job, graph, edges)
        bounds = {"kappa_sd": curvature.kappa.std(), "error_bound": curvature.error.max()}
        return _largest_gaps(job, graph, edges, curvature.kappa, rng) | bounds

    _sweep(job, measure)


def gap_estimated_maximum(job: Job) -> None:
    """The gap's maximum over time, as the text defines it, from the sketch of the curvature."""
    times = np.logspace(**job.params["log10_times"])

    def measure(graph: PlantedGraph, edges: Edges, rng: np.random.Generator) -> Row:
        kappa = _sketched(job, graph, edges, times, rng)
        peak = times[np.nanargmax(curvature_gap(kappa, crosses(edges, graph.blocks)))]
        return _largest_gaps(job, graph, edges, kappa, rng) | {"peak_time": peak}

    _sweep(job, measure)


def gap_over_time(job: Job) -> None:
    """The gap at the first time and its maximum over time, each with its own noise floor.

    The sketch's maximum on the same edges tells how far `estimated_maximum` can be trusted.
    """
    times = np.logspace(**job.params["log10_times"])

    def measure(graph: PlantedGraph, edges: Edges, rng: np.random.Generator) -> Row:
        kappa, between = _curvature(job, graph, edges, times).kappa, crosses(edges, graph.blocks)
        gaps = curvature_gap(kappa, between)
        estimates = curvature_gap(_sketched(job, graph, edges, times, rng), between)
        noise = permuted_gaps(kappa, edges, graph.blocks, job.params["permutations"], rng)
        return {
            "single": gaps[0],
            "single_floor": noise[:, 0].mean(),
            "maximum": np.nanmax(gaps),
            "maximum_floor": np.nanmax(noise, axis=1).mean(),
            "estimate": np.nanmax(estimates),
            "peak_time": times[np.nanargmax(gaps)],
        }

    _sweep(job, measure)


def gap_trimming_check(job: Job) -> None:
    """What trimming does to the curvatures and to their gap, on a sample at each degree."""
    rng = np.random.default_rng(job.seed)
    rows = []
    for degree in job.params["degrees"]:
        graph = _graph(job.params["nodes"], degree, job.params["ratio"], rng)
        edges = _sample(graph, job.params["edges"], rng)
        between = crosses(edges, graph.blocks)
        trimmed = _trimmed(job, graph, edges)
        exact = _curvature(job, graph, edges, [job.params["time"]]).kappa
        rows.append(
            {
                "degree": degree,
                "edges": len(edges),
                "kappa_sd": exact.std(),
                "largest_difference": np.abs(trimmed.kappa - exact).max(),
                "error_bound": trimmed.error.max(),
                "gap_exact": curvature_gap(exact, between).item(),
                "gap_trimmed": curvature_gap(trimmed.kappa, between).item(),
            }
        )
    save_raw(job.outputs["check"], check=pd.DataFrame(rows))


def _sweep(job: Job, measure: Callable[[PlantedGraph, Edges, np.random.Generator], Row]) -> None:
    """Measure a sample of the edges of each graph, at the job's degree and every ratio."""
    nodes, degree = job.params["nodes"], int(job.wildcards["degree"])
    rng = np.random.default_rng(job.seed)
    rows = []
    for ratio in np.repeat(
        1 / np.linspace(**job.params["within_share"]) - 1, job.params["graphs_per_batch"]
    ):
        graph = _graph(nodes, degree, ratio, rng)
        count = job.params.get("edges") or round(job.params["edge_share"] * len(graph.edges))
        edges = _sample(graph, count, rng)
        about = {"nodes": nodes, "degree": degree, "ratio": ratio, "edges": len(edges)}
        rows.append(about | measure(graph, edges, rng))
    save_raw(job.outputs["gaps"], gaps=pd.DataFrame(rows))


def _largest_gaps(
    job: Job, graph: PlantedGraph, edges: Edges, kappa: Floats, rng: np.random.Generator
) -> Row:
    """The gap by each σ, and its noise floor, each at its largest over the times of `kappa`."""
    between = crosses(edges, graph.blocks)
    noise = permuted_gaps(kappa, edges, graph.blocks, job.params["permutations"], rng)
    return {
        "gap_each_time": np.nanmax(curvature_gap(kappa, between, "each_time")),
        "gap_within": np.nanmax(curvature_gap(kappa, between, "within")),
        "floor": np.nanmax(noise, axis=1).mean(),
    }


def _graph(nodes: int, degree: int, ratio: float, rng: np.random.Generator) -> PlantedGraph:
    return shuffled(largest_component(two_blocks(nodes, degree, ratio, rng)), rng)


def _sample(graph: PlantedGraph, count: int, rng: np.random.Generator) -> Edges:
    return graph.edges[np.sort(rng.permutation(len(graph.edges))[:count])]


def _trimmed(job: Job, graph: PlantedGraph, edges: Edges) -> Curvature:
    times, tolerance = [job.params["time"]], job.params["tolerance"]
    return _curvature(job, graph, edges, times, method="trimmed", tolerance=tolerance)


def _sketched(
    job: Job, graph: PlantedGraph, edges: Edges, times: Any, rng: np.random.Generator
) -> Floats:
    seed = int(rng.integers(2**31))
    with quiet():  # a forecast of its time would take a spectral gap of its own
        return _curvature(job, graph, edges, times, method="sketch", seed=seed).kappa


def _curvature(job: Job, graph: PlantedGraph, edges: Edges, times: Any, **method: Any) -> Curvature:
    return edge_curvature(graph.adjacency(), times, edges=edges, jobs=job.threads, **method)
