"""Directed curvature against a dense matrix exponential and POT."""

import networkx as nx
import numpy as np
import ot
import pytest
from scipy.linalg import block_diag, eigvals, expm

from dynorc import DynorcError, diffusion_measures, edge_curvature, transport_plan
from dynorc.diffusion.gap import spectral_gap
from dynorc.graph import as_network

GRAPHS = {
    "random": nx.gnm_random_graph(25, 60, seed=1, directed=True),
    "cycle": nx.cycle_graph(9, nx.DiGraph),
    "acyclic": nx.gn_graph(15, seed=0),
    "traps": nx.DiGraph([(0, 1), (1, 2), (2, 1), (0, 3), (3, 4), (4, 5), (5, 3), (0, 6)]),
    "pieces": nx.DiGraph([(0, 1), (1, 2), (2, 0), (2, 3), (4, 5), (5, 6), (6, 5), (4, 7), (4, 8)]),
}
TIMES = [0, 1e-6, 0.1, 1, 7, 150, 2000]


class Oracle:
    """The walk is networkx's Google matrix, on each weakly connected component."""

    def __init__(self, graph, teleport, weight_as="similarity"):
        self.graph = nx.empty_graph(len(graph), nx.DiGraph)
        links = nx.empty_graph(len(graph))
        for (u, v), w in zip(
            graph.edges, np.random.default_rng(0).uniform(0.2, 3, 9999), strict=False
        ):
            similarity, length = (w, 1 / w) if weight_as == "similarity" else (np.exp(-w), w)
            self.graph.add_edge(u, v, weight=w, similarity=similarity)
            links.add_edge(
                u, v, weight=min(length, links.get_edge_data(u, v, {"weight": 9})["weight"])
            )
        self.distance = np.nan_to_num(nx.floyd_warshall_numpy(links), posinf=0)
        self.linked = {frozenset(edge) for edge in links.edges}
        pieces = [sorted(piece) for piece in nx.connected_components(links)]
        self.blocks = [
            nx.google_matrix(
                self.graph.subgraph(piece), 1 - teleport, nodelist=piece, weight="similarity"
            )
            for piece in pieces
        ]
        place = np.argsort(np.concatenate(pieces))
        self.generator = block_diag(*self.blocks)[np.ix_(place, place)] - np.eye(len(graph))
        self.options = {"directed": True, "teleport": teleport, "weight_as": weight_as}

    def measures(self, time):
        kernel = np.maximum(expm(time * self.generator), 0)
        return kernel / kernel.sum(axis=1, keepdims=True)

    def kappa(self, time, pairs):
        measures, distance = self.measures(time), self.distance
        return [1 - ot.emd2(measures[u], measures[v], distance) / distance[u, v] for u, v in pairs]


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize(
    ("teleport", "weight_as"),
    [(0.15, "similarity"), (0.15, "distance"), (0, "similarity"), (1, "similarity")],
)
def test_curvature_matches_pot_within_its_bound(name, teleport, weight_as):
    oracle = Oracle(GRAPHS[name], teleport, weight_as)
    result = edge_curvature(oracle.graph, TIMES, **oracle.options)
    assert len(result.edges) == len(oracle.linked)
    assert set(map(frozenset, result.edges)) == oracle.linked
    assert result.method == "exact"
    assert result.error.max() <= 1e-7
    truth = [oracle.kappa(time, result.edges) for time in TIMES]
    assert np.all(np.abs(result.kappa - truth) <= result.error + 1e-11)


def test_the_default_teleport_any_pair_and_the_latest_time():
    oracle = Oracle(GRAPHS["acyclic"], 0.15)
    pairs = [(14, 9), (9, 14), (0, 1)]
    result = edge_curvature(oracle.graph, [1e308, 2], edges=pairs, directed=True)
    assert result.kappa == pytest.approx(np.array([[1] * 3, oracle.kappa(2, pairs)]), abs=1e-7)
    assert result.error.max() <= 1e-7


def test_arcs_both_ways_without_teleporting_are_the_undirected_graph():
    graph = nx.karate_club_graph()
    result = edge_curvature(graph.to_directed(), [0.3, 5], directed=True, teleport=0)
    expected = edge_curvature(graph, [0.3, 5])
    assert result.lookup(expected.edges) == pytest.approx(expected.kappa, abs=2e-7)
    assert spectral_gap(result.network) == pytest.approx(expected.spectral_gap)


def test_threads_do_not_change_a_digit():
    graph = nx.gnm_random_graph(60, 200, seed=0, directed=True)
    one, two = (edge_curvature(graph, [0.2, 30], directed=True, jobs=jobs) for jobs in (1, 2))
    assert np.array_equal(one.kappa, two.kappa)


@pytest.mark.parametrize("teleport", [0, 0.15])
def test_measures_and_plans(teleport):
    oracle = Oracle(GRAPHS["pieces"], teleport)
    measures = diffusion_measures(oracle.graph, TIMES[::-1], **oracle.options)
    assert np.abs(measures - [oracle.measures(time) for time in TIMES[::-1]]).max() < 1e-11
    plan = transport_plan(oracle.graph, 4, 5, 1.5, **oracle.options).toarray()
    start, end = oracle.measures(1.5)[[4, 5]]
    assert np.array([plan.sum(axis=1), plan.sum(axis=0)]) == pytest.approx(np.array([start, end]))
    assert np.sum(plan * oracle.distance) == pytest.approx(ot.emd2(start, end, oracle.distance))


@pytest.mark.parametrize(
    "graph",
    [
        *GRAPHS.values(),
        nx.gnm_random_graph(350, 1500, seed=0, directed=True),
        nx.cycle_graph(350, nx.DiGraph),
    ],
)
def test_the_gap_is_the_slowest_rate_of_decay_on_the_largest_component(graph):
    oracle = Oracle(graph, 0.15)
    rates = np.sort(1 - eigvals(max(oracle.blocks, key=len)).real)
    assert spectral_gap(as_network(oracle.graph, directed=True)) == pytest.approx(rates[1])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "trimmed"}, "trimmed method cannot follow directions"),
        ({"method": "sinkhorn", "regularization": 1}, "sinkhorn method cannot follow directions"),
        ({"teleport": 1.5}, "teleport"),
        ({"directed": False, "teleport": 0.1}, "only with directed"),
        ({"teleport": 0, "times": 1e9}, "steps.*teleport"),
    ],
)
def test_refusal_names_the_cause(options, cause):
    with pytest.raises(DynorcError, match=cause):
        edge_curvature(GRAPHS["traps"], **{"times": 1, "directed": True} | options)


def test_gap_units_and_automatic_times_follow_the_directed_walk():
    oracle = Oracle(nx.cycle_graph(9, nx.DiGraph), 0.15)
    gap = 1 - 0.85 * np.cos(2 * np.pi / 9)
    result = edge_curvature(oracle.graph, 2, time_unit="gap", directed=True)
    assert result.spectral_gap == pytest.approx(gap)
    assert result.kappa[0] == pytest.approx(oracle.kappa(2 / gap, result.edges), abs=1e-7)
    whole = edge_curvature(oracle.graph, directed=True).kappa
    assert np.abs(whole[0]).max() < 0.03
    assert whole[-1].min() > 0.999
