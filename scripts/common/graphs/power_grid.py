"""The European power grid, from its two published text files."""

from pathlib import Path

import networkx as nx
import pandas as pd


def read_coordinates(nodes_file: Path) -> pd.DataFrame:
    """The columns x and y, in metres on a map projection, indexed by node."""
    return pd.read_csv(nodes_file, sep=r"\s+", names=["node", "x", "y"], index_col="node")


def read_power_grid(edges_file: Path) -> nx.Graph:
    """The unweighted grid, nodes in ascending order. Parallel lines count as one edge."""
    lines = pd.read_csv(edges_file, sep=r"\s+", names=["source", "target"], dtype=int)
    edges = sorted({(min(line), max(line)) for line in lines.to_numpy().tolist()})
    graph = nx.empty_graph(sorted({node for edge in edges for node in edge}))
    graph.add_edges_from(edges)
    return graph
