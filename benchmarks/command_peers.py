"""What a user would run in place of the command: each reads a CSV file and writes one.

Run as `python -m benchmarks.command_peers PEER EDGES OUT`. Each imports only what it needs.
"""

import random
import sys
from typing import Any

import pandas as pd


def infomap(edges: pd.DataFrame) -> pd.DataFrame:
    """One trial of igraph's Infomap: a single partition, with no picture and no page."""
    graph = igraph_of(edges)
    random.seed(0)
    found = graph.community_infomap(trials=1).membership
    return pd.DataFrame({"node": graph.vs["name"], "community": found})


def pot(edges: pd.DataFrame) -> pd.DataFrame:
    """The same curvature at raw time 1, by SciPy's matrix exponential and POT's solver."""
    import numpy as np
    import ot
    from scipy.linalg import expm
    from scipy.sparse.csgraph import shortest_path

    ends = pd.factorize(edges[["source", "target"]].to_numpy().ravel())[0].reshape(-1, 2)
    adjacency = np.zeros((ends.max() + 1,) * 2)
    adjacency[*ends.T] = adjacency[*ends.T[::-1]] = 1
    measures = expm(adjacency / adjacency.sum(axis=1, keepdims=True) - np.eye(len(adjacency)))
    distance, costs = shortest_path(adjacency, unweighted=True), []
    for tail, head in ends:
        moved = measures[tail] - measures[head]  # the mass that both share stays where it is
        out, into = moved > 0, moved < 0
        costs.append(ot.emd2(moved[out], -moved[into], distance[np.ix_(out, into)]))
    return edges.assign(kappa=1 - np.array(costs))


def graph_ricci_curvature(edges: pd.DataFrame) -> pd.DataFrame:
    """The classical curvature, which moves mass only one step. POT would take days here."""
    import networkx as nx
    from GraphRicciCurvature.OllivierRicci import OllivierRicci

    solver = OllivierRicci(nx.from_pandas_edgelist(edges), method="OTD", proc=1)
    return nx.to_pandas_edgelist(solver.compute_ricci_curvature())


def igraph_of(edges: pd.DataFrame) -> Any:
    import igraph

    ends, names = pd.factorize(edges[["source", "target"]].to_numpy().ravel())
    return igraph.Graph(edges=ends.reshape(-1, 2).tolist(), vertex_attrs={"name": names.tolist()})


if __name__ == "__main__":
    peer, source, target = sys.argv[1:]
    globals()[peer](pd.read_csv(source)).to_csv(target, index=False)
