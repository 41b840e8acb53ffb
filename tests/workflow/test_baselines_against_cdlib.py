"""The paper took its baselines from cdlib. Ours give its answers, from the same settings."""

import random

import networkx as nx
import numpy as np
import pytest

from scripts.baselines.belief_propagation import marginals
from scripts.common.graphs.generators import block_model, two_blocks
from scripts.common.methods.contract import flatten
from scripts.common.methods.fair_run import adapter
from scripts.common.methods.scores import modularity

WEIGHTED = nx.karate_club_graph()
PLAIN = nx.Graph()
PLAIN.add_nodes_from(WEIGHTED)
PLAIN.add_edges_from(WEIGHTED.edges)
BLOCKS = block_model([12] * 3, 0.04 + 0.7 * np.eye(3), seed=0).to_networkx()
HALVES = two_blocks(40, 10, 0.05, seed=0).to_networkx()


@pytest.fixture(scope="module")
def cdlib():
    from cdlib import algorithms

    return algorithms


def matrix(graph):
    return nx.to_scipy_sparse_array(graph, nodelist=range(len(graph)), dtype=float)


def their_labels(method, graph, /, **settings):
    random.seed(0)
    np.random.seed(0)  # noqa: NPY002
    return flatten(method(graph.copy(), **settings).communities, matrix(graph))


# cdlib drops the weights unless told their name, and some of its methods cannot take them.
# Randomised methods with other code than ours get a graph that has one clear answer.
@pytest.mark.parametrize(
    ("name", "settings", "their_name", "their_settings", "graph"),
    [
        ("louvain", {}, "louvain", {}, BLOCKS),
        ("greedy_modularity", {}, "greedy_modularity", {"weight": "weight"}, WEIGHTED),
        ("walktrap", {}, "walktrap", {"weights": "weight"}, WEIGHTED),
        ("label_propagation", {}, "label_propagation_raghavan", {"weights": "weight"}, WEIGHTED),
        ("markov_clustering", {"loop": 1 / 7}, "markov_clustering", {}, WEIGHTED),
        ("infomap", {}, "infomap", {}, WEIGHTED),
        ("spinglass", {"spins": 6}, "spinglass", {"spins": 6}, PLAIN),
        ("girvan_newman", {"level": 3}, "girvan_newman", {"level": 3}, PLAIN),
        ("spectral", {"clusters": 2}, "spectral", {"kmax": 2}, HALVES),
        ("belief_propagation_cdlib", {"max_groups": 4}, "belief", {"q_max": 4}, BLOCKS),
        ("percomvc", {}, "percomvc", {}, BLOCKS),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_same_partition(cdlib, name, settings, their_name, their_settings, graph):
    theirs = their_labels(getattr(cdlib, their_name), graph, **their_settings)
    assert modularity(matrix(graph), theirs) > 0.3
    assert adapter(name)(matrix(graph), 0, **settings).tolist() == theirs.tolist()


# The package forks a pool, which Python warns of once threads exist.
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_same_partition_by_ricci_flow(cdlib):
    theirs = their_labels(cdlib.ricci_community, PLAIN, method="OTD")
    ours = adapter("ricci_flow")(matrix(PLAIN), 0, iterations=10, cut_by="drop")  # cdlib runs 10
    assert ours.tolist() == theirs.tolist()


def test_same_beliefs_at_the_temperature_that_cdlib_chooses(cdlib, monkeypatch):
    from cdlib.algorithms.internal import belief_prop

    run, found = belief_prop.run_bp_community_detection, {}

    def watched(**arguments):
        return found.setdefault(arguments["q"], run(**arguments))

    monkeypatch.setattr(belief_prop, "run_bp_community_detection", watched)
    graph = two_blocks(40, 6, 0.15, seed=0).to_networkx()
    their_labels(cdlib.belief, graph, q_max=1)
    theirs, *_, their_iterations, converged = found[2]
    assert converged

    def distance(iterations, as_cdlib):
        generator = np.random.default_rng(0)
        ours = marginals(matrix(graph), 2, generator, iterations, 1e-4, as_cdlib=as_cdlib)
        return None if ours is None else np.abs(np.sort(ours) - np.sort(theirs.toarray())).max()

    assert distance(2 * their_iterations, as_cdlib=True) < 2e-4
    assert distance(their_iterations // 2, as_cdlib=True) is None
    assert distance(100, as_cdlib=False) > 2e-3  # so the test can tell the temperatures apart
