"""Score the automatic choice of scales beside three peers, on graphs with known answers.

python -m benchmarks.communities
"""

import argparse
import ctypes
import random
import tempfile
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.sparse import csr_array, csr_matrix
from scipy.sparse.csgraph import connected_components
from threadpoolctl import threadpool_limits

from dynorc.communities.scan import scan_communities
from scripts.baselines.catalogue import adapter
from scripts.baselines.contract import Labels, to_igraph
from scripts.baselines.scores import adjusted_rand
from scripts.data import generators, neurons
from scripts.data.lfr import lfr_graph

Case = tuple[csr_array, list[Labels]]  # a graph and its planted levels
Method = Callable[[csr_array, int], list[Labels]]  # partitions, best first
Rng = np.random.Generator


def nested(sizes: list[int], inside: list[float], paired: float, rest: float, rng: Rng) -> Case:
    pair = np.arange(len(sizes)) // 2
    chances = np.where(pair[:, None] == pair, paired, rest)
    np.fill_diagonal(chances, inside)
    graph = generators.block_model(sizes, chances, rng)
    return graph.adjacency(), [graph.blocks, graph.blocks // 2]


def ring(rng: Rng) -> Case:
    cliques, size = int(rng.integers(10, 41)), int(rng.integers(3, 7))
    graph = nx.ring_of_cliques(cliques, size)
    return nx.to_scipy_sparse_array(graph, sorted(graph)), [np.arange(len(graph)) // size]


def sparse_blocks(rng: Rng) -> Case:
    graph = generators.largest_component(generators.two_blocks(1000, 3, 0.08, rng))
    return graph.adjacency(), [graph.blocks]


def lfr(mixing: float, mean_degree: int, sizes: tuple[int, int], rng: Rng) -> Case:
    graph = lfr_graph(
        500,
        mixing,
        rng,
        mean_degree=mean_degree,
        max_degree=50,
        degree_exponent=3,
        community_sizes=sizes,
        size_exponent=1.5,
    )
    return graph.adjacency(), [graph.blocks]


def weights_only(rng: Rng) -> Case:
    blocks = np.arange(80) % 4
    weights = np.triu(rng.lognormal(0, 0.5, (80, 80)) * (1 + (blocks[:, None] == blocks)), 1)
    return csr_array(weights + weights.T), [blocks]


def structureless(generate: Callable[..., nx.Graph], first: int, second: int, rng: Rng) -> Case:
    return nx.to_scipy_sparse_array(generate(first, second, seed=int(rng.integers(2**31)))), []


def karate(_: Rng) -> Case:
    graph = nx.karate_club_graph()
    clubs = np.unique([graph.nodes[node]["club"] for node in graph], return_inverse=True)[1]
    return nx.to_scipy_sparse_array(graph), [clubs]


def neuron_classes(table_file: Path, _: Rng) -> Case:
    table = neurons.read_neurons(table_file)
    graph = neurons.neuron_graph(neurons.informative_genes(table.expression, 0.9), 0.01)
    return nx.to_scipy_sparse_array(graph), [np.unique(table.classes, return_inverse=True)[1]]


@dataclass(frozen=True)
class Family:
    draw: Callable[[Rng], Case]
    graphs: int
    choices: int = 1  # how many of a method's first choices may supply the planted levels


FAMILIES = {
    "8 in 4": Family(partial(nested, [25] * 8, [0.6] * 8, 0.12, 0.01), 5, 3),
    "4 in 2": Family(partial(nested, [30, 40, 35, 50], [0.7, 0.8, 0.9, 0.6], 0.1, 0.02), 5, 3),
    "ring": Family(ring, 5, 3),
    "sparse": Family(sparse_blocks, 10),
    "LFR 0.1": Family(partial(lfr, 0.1, 20, (10, 50)), 2),
    "LFR 0.3": Family(partial(lfr, 0.3, 20, (10, 50)), 2),
    "LFR 0.5": Family(partial(lfr, 0.5, 20, (10, 50)), 3),
    "thin LFR 0.5": Family(partial(lfr, 0.5, 15, (20, 100)), 2),
    "weights only": Family(weights_only, 3),
    "random": Family(partial(structureless, nx.gnm_random_graph, 200, 500), 10),
    "regular": Family(partial(structureless, nx.random_regular_graph, 4, 200), 10),
    "preferential": Family(partial(structureless, nx.barabasi_albert_graph, 200, 3), 10),
    "karate": Family(karate, 1),
}


def curvature(adjacency: csr_array, seed: int) -> list[Labels]:
    scan = scan_communities(adjacency, seed=seed, jobs=1)
    return [np.array(list(scale.labels.values())) for scale in scan.robust]


def pygenstability(adjacency: csr_array, seed: int) -> list[Labels]:
    """Its own scan and selection. It does not rank, so the flattest plateau comes first."""
    from pygenstability import run

    linked = np.flatnonzero(np.diff(adjacency.indptr))  # it cannot take isolated nodes
    ctypes.CDLL(None).srand(seed)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        found = run(
            csr_matrix(adjacency[linked][:, linked]),
            min_scale=-1.5,
            max_scale=1.5,
            n_scale=20,
            n_tries=10,
            n_NVI=5,
            n_workers=1,
            result_file=f"{folder}/results.pkl",
            tqdm_disable=True,
        )
    chosen = sorted(found["selected_partitions"], key=lambda scale: found["block_nvi"][scale])
    partitions = [np.array(found["community_id"][scale]) for scale in chosen]
    # A partition that is nearly all single nodes, or one community, is passed over in its favour.
    return [
        _with_isolated(labels, linked, adjacency.shape[0])
        for labels in partitions
        if 1 < len(set(labels)) < len(labels) / 2
    ]


def _with_isolated(labels: Labels, linked: Labels, n_nodes: int) -> Labels:
    whole = n_nodes + np.arange(n_nodes)
    whole[linked] = labels
    return whole


def leiden(adjacency: csr_array, seed: int) -> list[Labels]:
    random.seed(seed)
    found = to_igraph(adjacency).community_leiden("modularity", "weight", n_iterations=10)
    return [np.array(found.membership)]


def baseline(name: str, adjacency: csr_array, seed: int) -> list[Labels]:
    return [adapter(name)(adjacency, seed)]


METHODS: dict[str, Method] = {
    "dynorc": curvature,
    "PyGenStability": pygenstability,
    "Leiden": leiden,
    "Infomap": partial(baseline, "infomap"),
    "Bethe": partial(baseline, "bethe_hessian"),
}


def score(family: Family, method: Method, seed: int) -> float:
    """The index of the worst-recovered level; with no planted level, 1 if nothing is reported."""
    rng = np.random.default_rng(seed)
    adjacency, levels = family.draw(rng)
    order = rng.permutation(adjacency.shape[0])
    adjacency = csr_array(adjacency, dtype=float)[order][:, order].sorted_indices()
    found = method(adjacency, seed)[: family.choices]
    if not levels:
        pieces = connected_components(adjacency)[0]
        silent = not found if method is curvature else all(len(set(x)) <= pieces for x in found)
        return float(silent)
    return min(max((adjusted_rand(x, level[order]) for x in found), default=0) for level in levels)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first-seed", type=int, default=7000)
    parser.add_argument("--families", nargs="+", choices=[*FAMILIES, "neurons"])
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--neurons", type=Path, help="Table_3.xlsx, to add the neuron graph")
    arguments = parser.parse_args()
    families = dict(FAMILIES)
    if arguments.neurons:
        families["neurons"] = Family(partial(neuron_classes, arguments.neurons), 1)
    elif "neurons" in (arguments.families or []):
        parser.error("the neuron graph needs --neurons")

    curvature(karate(np.random.default_rng())[0], 0)  # compilation is not timed
    print(f"{'family':14}{'graphs':>7}  {'method':16}{'mean':>6}{'worst':>7}{'seconds':>9}")
    for name in arguments.families or families:
        family = families[name]
        for method in arguments.methods:
            began = time.process_time()
            seeds = range(arguments.first_seed, arguments.first_seed + family.graphs)
            with threadpool_limits(1):
                scores = [score(family, METHODS[method], seed) for seed in seeds]
            seconds = f"{(time.process_time() - began) / family.graphs:9.1f}"
            print(
                f"{name:14}{family.graphs:7}  {method:16}{np.mean(scores):6.3f}{min(scores):7.3f}"
                + seconds * (method == "dynorc"),
                flush=True,
            )


if __name__ == "__main__":
    main()
