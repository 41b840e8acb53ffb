"""The block model of Figs. 1 and 4: four blocks, in two pairs."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from scripts.common.graphs.generators import PlantedGraph, block_model, shuffled
from scripts.common.job import Job
from scripts.common.raw import load_raw, save_raw

BUNDLES = ("within", "paired", "distant")  # inside a block, inside a pair, between the pairs


def four_blocks(job: Job) -> None:
    pairs = pair_of(np.arange(4))
    probabilities = np.where(np.equal.outer(pairs, pairs), job.params.paired, job.params.distant)
    np.fill_diagonal(probabilities, job.params.within)
    graphs = []
    for replicate in range(job.params.replicates):
        rng = np.random.default_rng([job.seed, replicate])
        graph = shuffled(block_model(job.params.sizes, probabilities, rng), rng)
        graphs.append({"edges": graph.edges, "blocks": graph.blocks})
    save_raw(job.outputs.graphs, graphs=graphs)


def load_graphs(path: Path) -> list[PlantedGraph]:
    return [
        PlantedGraph(np.array(graph["edges"]), np.array(graph["blocks"]))
        for graph in load_raw(path).graphs
    ]


def pair_of(blocks: NDArray[np.int64]) -> NDArray[np.int64]:
    return blocks // 2


def bundle_of(graph: PlantedGraph) -> NDArray[np.str_]:
    """For each edge, its name in `BUNDLES`."""
    source_pair, target_pair = pair_of(graph.blocks[graph.edges]).T
    return np.array(BUNDLES)[graph.between.astype(int) + (source_pair != target_pair)]
