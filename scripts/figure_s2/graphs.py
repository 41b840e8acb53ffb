"""The graphs of Supplementary Figure 2, made once so that every method meets the same ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from scripts.common.graphs.generators import PlantedGraph, largest_component, shuffled, two_blocks
from scripts.common.graphs.lfr import lfr_graph
from scripts.common.job import Job
from scripts.common.raw import load_raw, save_raw


@dataclass(frozen=True)
class Trial:
    number: int
    graph: PlantedGraph
    seed: int  # for the methods: it belongs to the graph, so batching changes no result


def benchmark_graphs(job: Job) -> None:
    """Each graph is the largest component of a draw, with its nodes shuffled."""
    listing: list[dict[str, float]] = []
    arrays: dict[str, np.ndarray] = {}
    for replicate, level in product(range(job.params.graphs), job.params.levels):
        generator = np.random.default_rng([job.seed, replicate, round(level * 1e6)])
        if job.wildcards.benchmark == "lfr":
            drawn = lfr_graph(mixing=level, seed=generator, **job.params.graph)
        else:
            drawn = two_blocks(ratio=level, seed=generator, **job.params.graph)
        graph = shuffled(largest_component(drawn), generator)
        number = len(listing)
        arrays |= {f"edges_{number}": graph.edges, f"blocks_{number}": graph.blocks}
        listing.append(
            {
                "graph": number,
                "level": level,
                "seed": int(generator.integers(2**31)),
                "nodes": graph.n_nodes,
                "mean_degree": 2 * len(graph.edges) / graph.n_nodes,
                "planted_groups": len(np.unique(graph.blocks)),
                "real_mixing": graph.between.mean(),
            }
        )
    save_raw(job.outputs.graphs, listing=listing, **arrays)


def trials(job: Job) -> Iterator[Trial]:
    """The graphs of the job's batch."""
    stored, size = load_raw(job.inputs.graphs), job.params.graphs_per_job
    for entry in stored.listing[int(job.wildcards.batch) * size :][:size]:
        number = entry["graph"]
        graph = PlantedGraph(stored[f"edges_{number}"], stored[f"blocks_{number}"])
        yield Trial(number, graph, entry["seed"])
