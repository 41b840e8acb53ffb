"""Figure 3 and control 1: which slow mode carries the blocks of a sparse block model."""

import numpy as np
import pandas as pd

from dynorc.graph import Floats
from scripts.baselines.bethe_hessian import TOLERANCE, bethe_hessian_matrix
from scripts.common.graphs.generators import PlantedGraph, largest_component, shuffled, two_blocks
from scripts.common.job import Job
from scripts.common.modes.lanczos import lowest_eigenpairs
from scripts.common.modes.mode_choice import overlap, score_modes
from scripts.common.modes.slow_modes import slow_modes
from scripts.common.raw import save_raw

_BETHE_BULK = 0.05  # a little inside the bulk of the spectrum, which begins at 0


def example_modes(job: Job) -> None:
    """Every mode of one graph, and the scores of a second with the caption's probabilities."""
    rng = np.random.default_rng(job.seed)
    results: dict[str, object] = {}
    for name in ("drawn", "caption"):
        inside, across = job.params[name]
        graph = two_blocks(job.params["nodes"], (inside + across) / 2, across / inside, rng)
        graph = largest_component(graph)
        scores, modes = _scored_modes(graph, job.params["modes"], rng)
        results[name] = scores
        if name == "drawn":
            results |= {"modes": modes, "blocks": graph.blocks}
    save_raw(job.outputs["example"], **results)


def mode_overlaps(job: Job) -> None:
    nodes, degree, grid = (job.params[key] for key in ("nodes", "degree", "between_degree"))
    rng = np.random.default_rng(job.seed)
    rows = []
    for between in np.linspace(**grid):
        ratio = between / (degree - between)
        for _ in range(job.params["graphs_per_batch"]):
            graph = largest_component(two_blocks(nodes, degree, ratio, rng))
            overlaps = chosen_overlaps(graph, job.params["modes"], rng)
            rows.append({"nodes": nodes, "degree": degree, "ratio": ratio, **overlaps})
    save_raw(job.outputs["overlaps"], overlaps=pd.DataFrame(rows))


def chosen_overlaps(graph: PlantedGraph, count: int, rng: np.random.Generator) -> dict[str, float]:
    """The overlap with the blocks of the mode that each rule picks, and of the Bethe Hessian."""
    scores, _ = _scored_modes(graph, count, rng)
    picks = scores.drop(columns="eigenvalue").idxmax()
    overlaps = {rule: float(scores["best"][mode]) for rule, mode in picks.items()}
    return overlaps | {"bethe_hessian": bethe_hessian_overlap(shuffled(graph, rng), rng)}


def bethe_hessian_overlap(graph: PlantedGraph, rng: np.random.Generator) -> float:
    """The baseline's split in two, by the solver that is quicker on graphs so large."""
    hessian, start = bethe_hessian_matrix(graph.adjacency()), rng.standard_normal(graph.n_nodes)
    unwanted = (_BETHE_BULK, abs(hessian).sum(axis=1).max())
    scale = np.full(graph.n_nodes, np.sqrt(-hessian.min()))  # every edge has the same entry
    second = lowest_eigenpairs(hessian, scale, 2, start, TOLERANCE, unwanted)[1][:, 1:]
    return overlap(second > 0, graph.blocks).item()


def _scored_modes(
    graph: PlantedGraph, count: int, rng: np.random.Generator
) -> tuple[pd.DataFrame, Floats]:
    values, modes = slow_modes(graph.adjacency(), count, int(rng.integers(2**31)))
    return score_modes(graph, modes, rng).assign(eigenvalue=values), modes
