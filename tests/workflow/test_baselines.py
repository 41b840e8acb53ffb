"""One contract for every baseline, and the rules of a fair run."""

import random

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array, csr_matrix, triu
from sklearn.metrics import adjusted_rand_score

from scripts.common.graphs.generators import block_model, random_graph, two_blocks
from scripts.common.method_names import FAILED, FINISHED, TIMED_OUT
from scripts.common.methods.catalogue import baselines
from scripts.common.methods.contract import fit_karate_club, flatten
from scripts.common.methods.fair_run import adapter, fair_run
from scripts.common.methods.scores import adjusted_rand, modularity
from scripts.own_network.baselines import told_run

BASELINES = list(baselines())
SMALL = {
    "m_nmf": {"clusters": 2},
    "ricci_flow": {"iterations": 10},
    "wavelets": {"scales": 6, "repeats": 3},
    "markov_stability": {"scales": 12, "runs": 3},
    "spinglass": {"spins": 4},
}
HALVES = np.repeat([0, 1], 10)


def run(name, adjacency, seed=0):
    outcome = fair_run(adapter(name), adjacency, seed, limit_seconds=300, **SMALL.get(name, {}))
    assert outcome.status == FINISHED, outcome.detail
    return outcome.labels


@pytest.mark.parametrize("name", BASELINES)
def test_finds_two_cliques_joined_by_an_edge(name):
    labels = run(name, nx.to_scipy_sparse_array(nx.barbell_graph(10, 0)))
    assert labels.tolist() == HALVES.tolist()


@pytest.mark.parametrize("name", [name for name in BASELINES if name != "percomvc"])
def test_finds_groups_that_lie_only_in_the_weights(name):
    weights = np.where(np.equal.outer(HALVES, HALVES), 1, 0.01) - np.eye(20)
    assert run(name, csr_array(weights)).tolist() == HALVES.tolist()


@pytest.mark.parametrize("name", BASELINES)
def test_seed_alone_fixes_the_result_and_nothing_else_changes(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    adjacency = random_graph(40, 7, seed=1).adjacency()
    before = adjacency.toarray()
    first = run(name, adjacency, seed=3)
    random.seed(99)
    np.random.seed(99)  # noqa: NPY002
    assert run(name, adjacency, seed=3).tolist() == first.tolist()
    assert set(first) == set(range(first.max() + 1))
    assert np.array_equal(adjacency.toarray(), before)
    assert not list(tmp_path.iterdir())


def run_as_own_network_does(name, adjacency):
    if not baselines()[name].needs_count:
        return run(name, adjacency)
    return told_run(name, adjacency, run("bethe_hessian", adjacency), 0, limit=300).labels


@pytest.mark.parametrize("name", BASELINES)
def test_the_unit_of_the_weights_changes_nothing(name):
    graph = block_model([10] * 4, 0.03 + 0.85 * np.eye(4), seed=1)
    upper = triu(graph.adjacency()).astype(float)
    upper.data = np.random.default_rng(0).uniform(0.7, 1.3, upper.nnz)
    # Powers of two, so that not even the rounding differs.
    found = [run_as_own_network_does(name, unit * (upper + upper.T)) for unit in (1, 2**-10, 2**10)]
    assert found[0].tolist() == found[1].tolist() == found[2].tolist()
    assert 1 < found[0].max() + 1 < 20


@pytest.mark.parametrize("name", ["markov_clustering", "spinglass"])
def test_one_heavy_edge_does_not_dissolve_the_other_communities(name):
    ring = nx.ring_of_cliques(4, 8)
    ring.edges[2, 3]["weight"] = 300
    labels = run(name, nx.to_scipy_sparse_array(ring, nodelist=range(32)))
    assert [len(set(clique)) for clique in labels[8:].reshape(3, 8)] == [1, 1, 1]


@pytest.mark.parametrize("name", BASELINES)
def test_finds_the_communities_inside_the_components_of_a_graph_in_pieces(name):
    small = [nx.complete_graph(5), nx.path_graph(2), nx.empty_graph(1)]
    pieces = nx.disjoint_union_all([nx.barbell_graph(10, 0)] * 2 + small)
    labels = run_as_own_network_does(name, nx.to_scipy_sparse_array(pieces))
    assert labels[:45].tolist() == np.repeat(range(5), [10, 10, 10, 10, 5]).tolist()
    assert labels[45:].min() == 5 and labels[47] not in labels[:47]


def test_node_numbers_tell_a_method_nothing():
    def by_number(adjacency, seed):
        return np.arange(adjacency.shape[0]) // 200

    graph = two_blocks(400, 6, 0.1, seed=0)
    assert adjusted_rand(by_number(graph.adjacency(), 0), graph.blocks) == 1
    outcome = fair_run(by_number, graph.adjacency(), 0, limit_seconds=60)
    assert abs(adjusted_rand(outcome.labels, graph.blocks)) < 0.05


def test_a_failure_is_reported_without_labels():
    pieces = nx.to_scipy_sparse_array(nx.caveman_graph(2, 5))
    outcome = fair_run(adapter("spectral"), pieces, 0, limit_seconds=60, clusters=11)
    assert (outcome.status, outcome.detail, outcome.labels) == (FAILED, "ValueError", None)


def test_too_few_labels_are_a_failure():
    adjacency = random_graph(20, 4, seed=0).adjacency()
    assert fair_run(lambda *_: np.zeros(3), adjacency, 0, limit_seconds=60).status == FAILED


def test_compiled_code_is_stopped_at_the_time_limit():
    import igraph  # noqa: F401 (loaded first, so that the limit falls inside its annealing)

    adjacency = random_graph(5000, 10, seed=0).adjacency()
    outcome = fair_run(adapter("spinglass"), adjacency, 0, limit_seconds=0.3)
    assert (outcome.status, outcome.labels) == (TIMED_OUT, None)


@pytest.mark.parametrize("cover", [[[0, 1, 2], [2, 3]], [[3, 2], [2, 1, 0]]])
@pytest.mark.parametrize(("pull", "home"), [(0.5, 0), (1, 1), (2, 1)])
def test_shared_nodes_follow_the_weights_and_omitted_nodes_stand_alone(cover, pull, home):
    path = nx.path_graph(6)
    path.edges[2, 3]["weight"] = pull
    assert flatten(cover, nx.to_scipy_sparse_array(path)).tolist() == [0, 0, home, 1, 2, 3]


@pytest.mark.parametrize("groups", [(1, 1), (1, 4), (3, 5), (30, 2)])
def test_scores_agree_with_scikit_learn_and_networkx(groups):
    generator = np.random.default_rng(0)
    first, second = (generator.integers(count, size=34) for count in groups)
    assert adjusted_rand(first, second) == pytest.approx(adjusted_rand_score(first, second))
    club = nx.karate_club_graph()
    expected = nx.community.modularity(club, [np.flatnonzero(first == k) for k in set(first)])
    assert modularity(nx.to_scipy_sparse_array(club), first) == pytest.approx(expected, abs=1e-12)


def test_m_nmf_is_the_package_on_the_matrices_of_networkx_2(monkeypatch):
    from karateclub import MNMF

    adjacency = random_graph(100, 7, seed=1).adjacency()
    ours = adapter("m_nmf")(adjacency, 0, clusters=30).tolist()
    assert ours != fit_karate_club(MNMF(clusters=30, seed=0), adjacency).tolist()
    as_array = nx.adjacency_matrix
    monkeypatch.setattr(nx, "adjacency_matrix", lambda *a, **k: csr_matrix(as_array(*a, **k)))
    assert ours == fit_karate_club(MNMF(clusters=30, seed=0), adjacency).tolist()
