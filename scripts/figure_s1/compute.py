"""Fig. S1: the curvature of a tree, a grid and a clique."""

from collections.abc import Iterable

import networkx as nx
import numpy as np
import pandas as pd

from dynorc import edge_curvature
from scripts.common.job import Job, JobError
from scripts.common.raw import save_raw

Positions = dict[int, tuple[float, float]]


def canonical_curvature(job: Job) -> None:
    graphs = {
        "tree": _tree(**job.params.tree),
        "grid": _grid(**job.params.grid),
        "clique": _clique(**job.params.clique),
    }
    nodes, edges = [], []
    for name, (graph, positions) in graphs.items():
        result = edge_curvature(graph, [job.params.time], jobs=job.threads)
        inner = _away_from_boundary(graph, job.params.margin)
        if not graph.subgraph(inner).number_of_edges():
            raise JobError(f"the {name} has no edge away from its boundary: lower the margin")
        nodes += [(name, node, *positions[node]) for node in graph]
        edges += [
            (name, *edge, kappa, inner.issuperset(edge))
            for edge, kappa in zip(result.edges, result.kappa[0], strict=True)
        ]
    save_raw(
        job.outputs.curvature,
        nodes=pd.DataFrame(nodes, columns=["graph", "node", "x", "y"]),
        edges=pd.DataFrame(edges, columns=["graph", "source", "target", "kappa", "interior"]),
    )


def _away_from_boundary(graph: nx.Graph, margin: int) -> set[int]:
    """The nodes at least `margin` steps from any node that lacks some neighbours."""
    full_degree = max(degree for _, degree in graph.degree)
    boundary = [node for node, degree in graph.degree if degree < full_degree]
    near: Iterable[list[int]] = list(nx.bfs_layers(graph, boundary))[:margin]
    return set(graph).difference(*near)


def _tree(branching: int, depth: int) -> tuple[nx.Graph, Positions]:
    """A tree whose inner nodes, the root included, all have the same degree; drawn in rings."""
    graph, positions, ring = nx.Graph(), {0: (0.0, 0.0)}, [0]
    for level in range(1, depth + 1):
        parents = np.repeat(ring, branching + (level == 1)).tolist()
        ring = list(range(len(positions), len(positions) + len(parents)))
        graph.add_edges_from(zip(parents, ring, strict=True))
        positions |= _on_circle(ring, radius=level / depth)
    return graph, positions


def _grid(side: int) -> tuple[nx.Graph, Positions]:
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side), ordering="sorted")
    places = np.linspace(-0.85, 0.85, side)
    return graph, {node: (places[node % side], places[node // side]) for node in graph}


def _clique(nodes: int) -> tuple[nx.Graph, Positions]:
    return nx.complete_graph(nodes), _on_circle(list(range(nodes)), radius=0.9)


def _on_circle(nodes: list[int], radius: float) -> Positions:
    angles = 2 * np.pi * (np.arange(len(nodes)) + 0.5) / len(nodes)
    return {
        node: (radius * np.sin(angle), radius * np.cos(angle))
        for node, angle in zip(nodes, angles, strict=True)
    }
