import numpy as np
import pytest

from scripts.common.graphs.lfr import lfr_graph

PAPER = {
    "mean_degree": 20,
    "max_degree": 50,
    "degree_exponent": 3,
    "community_sizes": (10, 50),
    "size_exponent": 1.5,
}


@pytest.mark.parametrize("mixing", [0.1, 0.3, 0.5])
def test_graphs_have_the_mixing_and_degrees_asked_for(mixing):
    graph = lfr_graph(500, mixing, 0, **PAPER)
    degrees = graph.adjacency().sum(axis=1)
    assert graph.between.mean() == pytest.approx(mixing, abs=0.03)
    assert degrees.mean() == pytest.approx(20, abs=1.5)
    assert degrees.max() <= 50
    assert graph.adjacency().diagonal().sum() == 0


def test_the_seed_fixes_the_graph():
    first, again, other = (lfr_graph(200, 0.3, seed, **PAPER) for seed in (0, 0, 1))
    assert np.array_equal(first.edges, again.edges)
    assert not np.array_equal(first.edges, other.edges)


def test_an_impossible_graph_is_refused():
    with pytest.raises(ValueError, match="raise the mixing"):
        lfr_graph(100, 0.0, 0, **PAPER | {"community_sizes": (5, 8)})
