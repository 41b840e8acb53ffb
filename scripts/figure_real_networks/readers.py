"""Each network's links and known groups, from its files as their source publishes them.

A reader returns an undirected graph, with the attribute `weight` if it has weights, and the group
of each node that has one. Heavy packages are imported only by the readers that need them.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from itertools import combinations
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

Labelled = tuple[nx.Graph, Mapping[Any, Hashable]]


def gml(file: Path) -> Labelled:
    published = nx.read_gml(file, label="id")
    return nx.Graph(list(published.edges())), nx.get_node_attributes(published, "gt")


def school(file: Path) -> Labelled:
    """The weight is the seconds that two people spent face to face."""
    published = nx.read_gml(file, label="id")
    graph = nx.Graph((u, v, {"weight": float(t)}) for u, v, t in published.edges(data="duration"))
    return graph, nx.get_node_attributes(published, "gt")


def high_school(meetings: Path, classes: Path) -> Labelled:
    """Each line is a group that met. The weight is the number of groups that two people shared."""
    groups = (map(int, line.split(",")) for line in _lines(meetings))
    pairs = (pair for group in groups for pair in combinations(group, 2))
    return _counted(pairs), dict(enumerate(_lines(classes), 1))


def olympics(follows: Path, sports: Path) -> Labelled:
    """Two accounts are linked if either follows the other."""
    return nx.read_edgelist(follows, nodetype=int, data=False), dict(enumerate(_lines(sports), 1))


def airports(routes: Path, places: Path) -> Labelled:
    """The weight is the number of routes, of any airline and in either direction."""
    ends = pd.read_csv(routes, header=None, usecols=[3, 5], dtype=str)
    countries = pd.read_csv(places, header=None, usecols=[0, 3], dtype=str)
    return _counted(ends.to_numpy().tolist()), dict(countries.to_numpy().tolist())


def yeast(interactions: Path, complexes: Path) -> Labelled:
    """The weight is the confidence in an interaction. A protein's group is its only complex."""
    members = [line.split() for line in _lines(complexes)]
    places = Counter(protein for line in members for protein in line)
    groups = {p: number for number, line in enumerate(members) for p in line if places[p] == 1}
    return nx.read_weighted_edgelist(interactions), groups


def power_grid(edges: Path, nodes: Path) -> Labelled:
    from scripts.common.graphs.power_grid import read_coordinates, read_power_grid
    from scripts.figure_4.countries import locate, read_countries

    places = locate(read_coordinates(nodes).reset_index(), read_countries(), eastern=[])
    return read_power_grid(edges), places.set_index("node")["country"].to_dict()


def faces(file: Path) -> Labelled:
    from scipy.io import loadmat

    pictures = loadmat(file)
    return _nearest(pictures["X"], 5), dict(enumerate(pictures["Y"].ravel().tolist()))


def digits() -> Labelled:
    """Alpaydin and Kaynak (1998), as scikit-learn ships them."""
    from sklearn.datasets import load_digits

    pixels, digit = load_digits(return_X_y=True)
    return _nearest(pixels, 10), dict(enumerate(digit.tolist()))


def tumours() -> Labelled:
    """Wolberg et al. (1995), as scikit-learn ships them. The features are standardised."""
    from sklearn.datasets import load_breast_cancer

    features, diagnosis = load_breast_cancer(return_X_y=True)
    return _nearest(features / features.std(axis=0), 10), dict(enumerate(diagnosis.tolist()))


def _nearest(points: ArrayLike, count: int) -> nx.Graph:
    """Link each point to its nearest. Ties go to the lower number, on every machine."""
    from scipy.spatial.distance import pdist, squareform

    distances = squareform(pdist(np.asarray(points, dtype=float), "sqeuclidean"))
    np.fill_diagonal(distances, np.inf)
    nearest = np.argsort(distances, axis=1, kind="stable")[:, :count]
    return nx.Graph(dict(enumerate(nearest.tolist())))


def _counted(pairs: Iterable[Iterable[Any]]) -> nx.Graph:
    counts, graph = Counter(tuple(sorted(pair)) for pair in pairs), nx.Graph()
    graph.add_weighted_edges_from((*pair, count) for pair, count in counts.items())
    return graph


def _lines(file: Path) -> list[str]:
    return file.read_text(encoding="utf-8").splitlines()
