import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.sparse import eye_array
from scipy.sparse.linalg import eigsh

from dynorc.parallel import one_blas_thread
from scripts.baselines import bethe_hessian
from scripts.common.graphs.detection_limit import limit_ratio
from scripts.common.graphs.generators import largest_component, two_blocks
from scripts.common.modes import lanczos
from scripts.common.modes import slow_modes as solver
from scripts.common.modes.chebyshev import ChebyshevFilter
from scripts.common.modes.mode_choice import delta_phi, overlap, score_modes, sign_modularity
from scripts.figure_3.compute import bethe_hessian_overlap, chosen_overlaps


@pytest.fixture(scope="module", autouse=True)
def one_thread():
    """As in a job. Beside other tests, ARPACK's threads mostly wait for each other."""
    with one_blas_thread():
        yield


@pytest.fixture(scope="module")
def graph():
    return largest_component(two_blocks(1000, 3, 0.05, seed=0))


@pytest.fixture(scope="module")
def modes(graph):
    return solver.slow_modes(graph.adjacency(), 8, seed=0)[1]


@pytest.mark.parametrize(
    ("nodes", "degree", "count", "unused"),
    [(1000, 3, 50, "filtered_lanczos"), (2400, 3, 8, "eigsh"), (2100, 12, 4, None)],
    ids=["small", "filtered", "too few modes pass the filter"],
)
def test_modes_match_a_dense_solver(nodes, degree, count, unused, monkeypatch):
    if unused:
        monkeypatch.delattr(lanczos, unused)
    graph = largest_component(two_blocks(nodes, degree, 0.05, seed=0))
    adjacency = graph.adjacency().toarray()
    laplacian = np.eye(graph.n_nodes) - adjacency / adjacency.sum(axis=1)[:, None]
    expected = np.sort(nx.normalized_laplacian_spectrum(graph.to_networkx()))[1 : count + 1]

    values, vectors = solver.slow_modes(graph.adjacency(), count, seed=1)

    np.testing.assert_allclose(values, expected, atol=1e-10)
    np.testing.assert_allclose(laplacian @ vectors, vectors * values, atol=1e-7)
    np.testing.assert_allclose(np.linalg.norm(vectors, axis=0), 1)


def test_the_filter_is_the_chebyshev_polynomial_of_the_matrix():
    adjacency = largest_component(two_blocks(300, 5, 0.2, seed=0)).adjacency()
    laplacian, degree = solver.symmetric_laplacian(adjacency), adjacency.sum(axis=1)
    assert set(range(1, 9)) <= set(degree)  # each unrolled loop, and the general one
    values, vectors = np.linalg.eigh(laplacian.toarray())
    gains = np.polynomial.Chebyshev.basis(7, domain=[2, 0.1])(values)
    start = np.random.default_rng(0).standard_normal(len(values))

    polynomial = ChebyshevFilter(laplacian, degree**-0.5, 0.1, 2)

    expected = vectors @ (gains * (start @ vectors))
    order = polynomial.order
    np.testing.assert_allclose(polynomial(start[order]), expected[order], atol=1e-11)


@pytest.mark.parametrize("seed", range(3))
def test_no_crowded_mode_is_lost_or_repeated(seed):
    graph = largest_component(two_blocks(20_000, 3, 0.1 * (seed + 1), seed=seed))
    laplacian = solver.symmetric_laplacian(graph.adjacency())
    start = np.random.default_rng(seed).standard_normal(graph.n_nodes)
    expected = 2 - eigsh(2 * eye_array(graph.n_nodes) - laplacian, 31, which="LA", tol=1e-7)[0]

    scale = graph.adjacency().sum(axis=1) ** -0.5
    vectors = lanczos.filtered_lanczos(laplacian, scale, 31, start, 1e-9, solver.FAST_MODES)

    found, residuals = lanczos.rayleigh_quotients(laplacian, vectors)
    np.testing.assert_allclose(found, expected[::-1], atol=1e-9)
    np.testing.assert_allclose(vectors.T @ vectors, np.eye(31), atol=1e-6)
    assert residuals.max() <= 1e-9


@pytest.mark.parametrize("ratio", [0.1, 0.4])
def test_the_bethe_hessian_splits_as_the_baseline_does(ratio, monkeypatch):
    monkeypatch.delattr(lanczos, "eigsh")
    graph = largest_component(two_blocks(5000, 3, ratio, seed=2))
    labels = bethe_hessian.communities(graph.adjacency(), 0, clusters=2)
    expected = overlap((labels == 0)[:, None], graph.blocks).item()
    found = bethe_hessian_overlap(graph, np.random.default_rng(0))
    assert found == pytest.approx(expected, abs=2e-3)


def test_delta_phi_is_equation_8(graph, modes):
    expected = abs(sum(modes[tail] - modes[head] for tail, head in graph.edges))
    np.testing.assert_allclose(delta_phi(modes, graph.edges), expected)


def test_the_scripts_delta_phi_takes_the_unit_eigenvectors_of_its_own_laplacian(graph, modes):
    adjacency = graph.adjacency().toarray()
    values, vectors = np.linalg.eig(np.eye(graph.n_nodes) - adjacency / adjacency.sum(axis=0))
    theirs = vectors[:, np.argsort(values.real)[1:9]].real
    expected = abs(sum(theirs[tail] - theirs[head] for tail, head in graph.edges[graph.between]))
    scores = score_modes(graph, modes, np.random.default_rng(0))
    np.testing.assert_allclose(scores["planted_edges"], expected, atol=1e-6)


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

    ours = chosen_overlaps(largest_component(two_blocks(100_000, 3, ratio, rng)), 49, rng)

    for rule, column in {"planted_edges": "largest_delta_phi", "best": "best"}.items():
        assert ours[rule] == pytest.approx(stored[column].mean(), abs=4 * stored[column].std())
    assert ours["second"] <= stored["second"].mean() + 4 * stored["second"].std()


def test_the_published_overlaps_are_close_to_the_authors(shared, checkout):
    stored = pd.read_csv(shared / "reference" / "figure_3c_overlaps.csv")
    theirs = stored.groupby("distance_to_limit")[["largest_delta_phi", "best", "second"]].mean()
    table = pd.read_csv(checkout / "results/published/tables/figure_3c.csv")
    ours = table.pivot_table("overlap_mean", "distance_to_limit", "rule")
    np.testing.assert_allclose(ours.index, theirs.index, atol=1e-4)

    differences = np.abs(ours[["planted_edges", "best", "second"]].to_numpy() - theirs.to_numpy())
    assert differences.mean() < 0.02
    assert differences.max() < 0.15  # where the overlap falls steeply, and single graphs vary most
