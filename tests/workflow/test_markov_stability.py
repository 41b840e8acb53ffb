import networkx as nx
import numpy as np

from scripts.baselines.markov_stability import markov_scan


def test_a_ring_of_cliques_goes_from_single_nodes_to_its_cliques():
    adjacency = nx.to_scipy_sparse_array(nx.ring_of_cliques(5, 6), nodelist=range(30))
    scan = markov_scan(adjacency, seed=0, times=[1e-4, 0.1], runs=3)
    assert scan.n_communities[0] == 30
    assert np.array_equal(scan.labels[1], np.arange(30) // 6)


def test_the_seed_decides_the_runs_and_no_file_is_left(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    adjacency = nx.to_scipy_sparse_array(nx.random_regular_graph(3, 80, seed=0))
    first, again, other = (markov_scan(adjacency, seed, times=[0.2], runs=5) for seed in (1, 1, 2))
    np.testing.assert_equal(vars(first), vars(again))
    assert 0 < first.vi[0] != other.vi[0]
    assert not list(tmp_path.iterdir())
