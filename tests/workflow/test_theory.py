"""The sampler and the estimated spectrum, against answers worked out in full."""

from itertools import combinations

import networkx as nx
import numpy as np

from scripts.common.graphs.generators import largest_component, two_blocks
from scripts.figure_2.spectral_density import eigenvalue_counts
from scripts.figure_controls.ising import sample_states


def test_states_have_equal_groups_and_their_boltzmann_weights():
    rng = np.random.default_rng(0)
    graph = two_blocks(8, 3.5, 0.4, rng)
    couplings = rng.uniform(-1, 2, len(graph.edges))
    every = np.array([np.isin(range(8), group) for group in combinations(range(8), 4)]).T
    together = np.equal(*every[graph.edges.T])
    weights = np.exp(couplings @ together)

    states = sample_states(graph, couplings, 200_000, rng)

    assert (states.sum(axis=0) == 4).all()
    found = np.equal(*states[graph.edges.T]).mean(axis=1)
    np.testing.assert_allclose(found, together @ weights / weights.sum(), atol=0.02)


def test_the_estimated_histogram_is_that_of_the_eigenvalues():
    graph, bins = largest_component(two_blocks(600, 5, 0.25, seed=0)), np.linspace(0, 2, 12)
    spectrum = nx.normalized_laplacian_spectrum(graph.to_networkx()).clip(0, 2)
    counts = eigenvalue_counts(graph.adjacency(), bins, np.random.default_rng(0))
    np.testing.assert_allclose(counts, np.histogram(spectrum, bins)[0], atol=5)
