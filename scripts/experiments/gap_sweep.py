"""Figure 2h, i and control 2: the curvature gap of large block models as their blocks fade."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from dynorc import Curvature, edge_curvature
from dynorc.graph import Floats
from scripts.data.generators import PlantedGraph, largest_component, shuffled, two_blocks
from scripts.experiments.curvature_gap import crosses, curvature_gap, permuted_gaps
from scripts.job import Job
from scripts.raw import save_raw


def single_time(job: Job) -> None:
    """The gap at one early time on a share of the edges, as the authors ran it."""
    rng = np.random.default_rng(job.seed)
    rows = []
    for about, graph in _graphs(job, rng):
        edges = _sample(graph, round(job.params["edge_share"] * len(graph.edges)), rng)
        curvature = _trimmed(job, graph, edges)
        kappa, between = curvature.kappa, crosses(edges, graph.blocks)
        noise = permuted_gaps(kappa, edges, graph.blocks, job.params["permutations"], rng)
        measured = {
            "edges": len(edges),
            "gap_each_time": curvature_gap(kappa, between, "each_time").item(),
            "gap_within": curvature_gap(kappa, between, "within").item(),
            "floor": noise.mean(),
            "kappa_sd": kappa.std(),
            "error_bound": curvature.error.max(),
        }
        rows.append(about | measured)
    save_raw(job.outputs["gaps"], gaps=pd.DataFrame(rows))


def estimated_maximum(job: Job) -> None:
    """The gap's maximum over time, as the text defines it, from the sketch of the curvature."""
    times = np.logspace(**job.params["log10_times"])
    rng = np.random.default_rng(job.seed)
    rows = []
    for about, graph in _graphs(job, rng):
        edges = _sample(graph, round(job.params["edge_share"] * len(graph.edges)), rng)
        kappa, between = _sketched(job, graph, edges, times, rng), crosses(edges, graph.blocks)
        gaps = curvature_gap(kappa, between, "each_time")
        noise = permuted_gaps(kappa, edges, graph.blocks, job.params["permutations"], rng)
        measured = {
            "edges": len(edges),
            "gap_each_time": np.nanmax(gaps),
            "gap_within": np.nanmax(curvature_gap(kappa, between, "within")),
            "floor": np.nanmax(noise, axis=1).mean(),
            "peak_time": times[np.nanargmax(gaps)],
        }
        rows.append(about | measured)
    save_raw(job.outputs["gaps"], gaps=pd.DataFrame(rows))


def over_time(job: Job) -> None:
    """The gap at the first time and its maximum over time, each with its own noise floor.

    The sketch's maximum on the same edges tells how far `estimated_maximum` can be trusted.
    """
    times = np.logspace(**job.params["log10_times"])
    rng = np.random.default_rng(job.seed)
    rows = []
    for about, graph in _graphs(job, rng):
        edges = _sample(graph, job.params["edges"], rng)
        kappa = _curvature(job, graph, edges, times).kappa
        between = crosses(edges, graph.blocks)
        gaps = curvature_gap(kappa, between)
        estimates = curvature_gap(_sketched(job, graph, edges, times, rng), between)
        noise = permuted_gaps(kappa, edges, graph.blocks, job.params["permutations"], rng)
        measured = {
            "edges": len(edges),
            "single": gaps[0],
            "single_floor": noise[:, 0].mean(),
            "maximum": np.nanmax(gaps),
            "maximum_floor": np.nanmax(noise, axis=1).mean(),
            "estimate": np.nanmax(estimates),
            "peak_time": times[np.nanargmax(gaps)],
        }
        rows.append(about | measured)
    save_raw(job.outputs["gaps"], gaps=pd.DataFrame(rows))


def trimming_check(job: Job) -> None:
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


def _graphs(job: Job, rng: np.random.Generator) -> Iterator[tuple[dict[str, Any], PlantedGraph]]:
    nodes, degree = job.params["nodes"], int(job.wildcards["degree"])
    for share in np.linspace(**job.params["within_share"]):
        about = {"nodes": nodes, "degree": degree, "ratio": 1 / share - 1}
        for _ in range(job.params["graphs_per_batch"]):
            yield about, _graph(nodes, degree, about["ratio"], rng)


def _graph(nodes: int, degree: int, ratio: float, rng: np.random.Generator) -> PlantedGraph:
    return shuffled(largest_component(two_blocks(nodes, degree, ratio, rng)), rng)


def _sample(graph: PlantedGraph, count: int, rng: np.random.Generator) -> NDArray[np.int64]:
    return graph.edges[np.sort(rng.permutation(len(graph.edges))[:count])]


def _trimmed(job: Job, graph: PlantedGraph, edges: NDArray[np.int64]) -> Curvature:
    times, tolerance = [job.params["time"]], job.params["tolerance"]
    return _curvature(job, graph, edges, times, method="trimmed", tolerance=tolerance)


def _sketched(
    job: Job, graph: PlantedGraph, edges: NDArray[np.int64], times: Any, rng: np.random.Generator
) -> Floats:
    seed = int(rng.integers(2**31))
    return _curvature(job, graph, edges, times, method="sketch", seed=seed).kappa


def _curvature(
    job: Job, graph: PlantedGraph, edges: NDArray[np.int64], times: Any, **method: Any
) -> Curvature:
    return edge_curvature(
        graph.adjacency(), times, edges=edges.tolist(), jobs=job.threads, **method
    )
