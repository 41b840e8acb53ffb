"""Our scans of the neuron graph against those that the paper's authors stored."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from dynorc.communities.scan import scan_communities
from scripts.baselines.markov_stability import markov_scan
from scripts.common.graphs import neurons
from scripts.common.methods.scores import variation_of_information


@pytest.fixture
def graph(shared):
    table = neurons.read_neurons(shared / "data" / "Table_3.xlsx")
    return neurons.neuron_graph(neurons.informative_genes(table.expression, 0.9), gamma=0.01)


def stored(shared, method, graph):
    path = shared / "reference" / f"celegans_{method}_partitions.csv"
    return pd.read_csv(path, index_col="neuron").loc[list(graph)].rename(columns=float)


def test_geometric_partitions_agree_with_the_authors(shared, graph):
    reference = stored(shared, "geometric", graph).iloc[:, 3::3]
    # Their scan starts at 1e-5, and its first time sets kappa0.
    times = [1e-5, *reference.columns]
    scan = scan_communities(
        graph, times=times, time_unit="gap", length="weight", kappa0="max", runs=20
    )
    distances = [
        variation_of_information(list(scale.labels.values()), reference[scale.time])
        for scale in scan.scales[1:]
    ]
    assert max(distances) <= 0.04


def test_markov_partitions_agree_with_the_authors(shared, graph):
    reference = stored(shared, "markov", graph).iloc[:, ::4]
    # The best of only a few runs changes with the seed and with the processor's rounding.
    scan = markov_scan(nx.to_scipy_sparse_array(graph), seed=0, times=reference.columns, runs=50)
    distances = list(map(variation_of_information, scan.labels, reference.to_numpy().T))
    assert np.median(distances) <= 0.04
    assert scan.n_communities == pytest.approx(reference.nunique().to_numpy(), rel=0.1, abs=2)
