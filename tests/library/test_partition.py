"""Exactly as many communities as asked for."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import dynorc


@pytest.fixture(scope="module")
def scan():
    return dynorc.scan_communities(nx.karate_club_graph())


@pytest.mark.parametrize("count", [1, 2, 3, 4, 5, 7, 12, 20, 33, 34])
def test_every_possible_number_is_given(scan, count):
    scale = scan.partition(count)
    assert scale.n_communities == len(set(scale.labels.values())) == count
    assert scale.sizes.tolist() == sorted(scale.sizes, reverse=True)
    assert 0 <= scale.stability <= 1 and scale.time in scan.curvature.times


@pytest.mark.parametrize(
    "graph", [nx.les_miserables_graph(), nx.star_graph(12), nx.gnm_random_graph(30, 90, seed=0)]
)
def test_the_cuts_nest_with_each_other_and_with_the_chosen_scales(graph):
    scan = dynorc.scan_communities(graph)
    cuts = [scan.partition(count).membership for count in range(1, len(graph) + 1)]
    for count, (coarse, fine) in enumerate(pairwise(cuts), 2):
        assert len(set(fine)) == len(set(zip(coarse, fine, strict=True))) == count


def test_a_chosen_scale_is_given_as_it_is(scan):
    assert scan.partition(scan.robust[0].n_communities) is scan.robust[0]


@pytest.mark.parametrize("kappa0", ["auto", 0])
def test_an_arbitrary_number_keeps_the_cliques_whole_and_is_weak(kappa0):
    scan = dynorc.scan_communities(nx.ring_of_cliques(12, 5), kappa0=kappa0, times=[1, 3], runs=2)
    scale = scan.partition(5)
    assert (np.ptp(scale.membership.reshape(12, 5), axis=1) == 0).all()
    assert not scale.strong and "weak" in scale.reason


def test_a_stored_scan_gives_the_same_partition(scan, tmp_path):
    scan.save(tmp_path / "scan")
    first, second = scan.partition(6), dynorc.load(tmp_path / "scan").partition(6)
    assert (first.labels, first.stability) == (second.labels, second.stability)


@pytest.mark.parametrize(
    ("count", "cause"),
    [(2, "3 components"), (10, "9 nodes"), (0, "at least 1"), (2.5, "whole"), (True, "whole")],
)
def test_an_impossible_number_is_explained(count, cause):
    graph = nx.disjoint_union_all([nx.complete_graph(4), nx.complete_graph(4), nx.empty_graph(1)])
    with pytest.raises(dynorc.DynorcError, match=cause):
        dynorc.scan_communities(graph).partition(count)
