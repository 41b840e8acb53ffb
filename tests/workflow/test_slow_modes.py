import networkx as nx
import numpy as np
import pandas as pd
import pytest

from scripts.data.generators import largest_component, two_blocks
from scripts.experiments import slow_modes as solver
from scripts.experiments.figure_3 import chosen_overlaps
from scripts.experiments.mode_choice import delta_phi, overlap, score_modes, sign_modularity
from scripts.tables.detection_limit import limit_ratio


@pytest.fixture(scope="module")
def graph():
    return largest_component(two_blocks(1000, 3, 0.05, seed=0))


@pytest.fixture(scope="module")
def modes(graph):
    return solver.slow_modes(graph.adjacency(), 8, seed=0)[1]


@pytest.mark.parametrize(("count", "filtered"), [(4, True), (50, False)])
def test_modes_match_a_dense_solver(graph, count, filtered, monkeypatch):
    if filtered:
        monkeypatch.delattr(solver, "plain_lanczos")
    adjacency = graph.adjacency().toarray()
    laplacian = np.eye(graph.n_nodes) - adjacency / adjacency.sum(axis=1)[:, None]
    expected = np.sort(nx.normalized_laplacian_spectrum(graph.to_networkx()))[1 : count + 1]

    values, vectors = solver.slow_modes(graph.adjacency(), count, seed=1)

    np.testing.assert_allclose(values, expected, atol=1e-10)
    np.testing.assert_allclose(laplacian @ vectors, vectors * values, atol=1e-7)
    np.testing.assert_allclose(np.linalg.norm(vectors, axis=0), 1)


def test_delta_phi_is_equation_8(graph, modes):
    expected = abs(sum(modes[tail] - modes[head] for tail, head in graph.edges))
    np.testing.assert_allclose(delta_phi(modes, graph.edges), expected)


def test_sign_modularity_matches_networkx(graph, modes):
    sides = [(np.flatnonzero(mode > 0), np.flatnonzero(mode <= 0)) for mode in modes.T]
    expected = [nx.community.modularity(graph.to_networkx(), split) for split in sides]
    np.testing.assert_allclose(sign_modularity(modes, graph.edges), expected)


def test_overlap_ignores_which_side_is_which():
    sides = np.array([[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [1, 1, 1, 0]], dtype=bool).T
    assert overlap(sides, np.array([0, 0, 1, 1])).tolist() == [1, 1, 0, 0.5]


def test_shuffled_arm_equals_a_renumbered_graph(graph, modes):
    numbers = np.random.default_rng(3).permutation(graph.n_nodes)
    expected = delta_phi(modes[numbers.argsort()], np.sort(numbers[graph.edges], axis=1))
    scores = score_modes(graph, modes, np.random.default_rng(3))
    np.testing.assert_allclose(scores["shuffled_nodes"], expected)


def test_overlaps_match_the_authors_at_their_size(shared):
    """At this ratio the second mode has lost the blocks, and the authors' graphs vary little."""
    stored = pd.read_csv(shared / "reference" / "figure_3c_overlaps.csv")
    stored = stored[stored["distance_to_limit"].between(0.19, 0.2)]
    ratio = limit_ratio(3) - stored["distance_to_limit"].iloc[0]
    rng = np.random.default_rng(0)

    ours = chosen_overlaps(largest_component(two_blocks(100_000, 3, ratio, rng)), 50, rng)

    for rule, column in {"planted_edges": "largest_delta_phi", "best": "best"}.items():
        assert ours[rule] == pytest.approx(stored[column].mean(), abs=4 * stored[column].std())
    assert ours["second"] <= stored["second"].mean() + 4 * stored["second"].std()
