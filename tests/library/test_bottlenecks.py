"""A scan's bottlenecks have the order of `bottlenecks`, and lie between the communities."""

from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import ot
import pandas as pd
import pytest
from scipy.linalg import expm

import dynorc

TIMES = [0, 0.1, 1.5, 4, 10, 1000]
STORED = Path(__file__).parent / "data" / "stored"


@pytest.fixture(scope="module")
def graph():
    graph = nx.planted_partition_graph(4, 30, 0.4, 0.025, seed=0)
    weights = np.random.default_rng(0).lognormal(size=graph.number_of_edges())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


@pytest.fixture(scope="module")
def scan(graph):
    return dynorc.scan_communities(graph, times=TIMES)


def test_on_weighted_blocks_the_worst_edges_lie_between_blocks(scan):
    table = scan.bottlenecks()
    crosses = table.source // 30 != table.target // 30
    assert crosses[:50].mean() >= 0.9 > crosses[table.kappa.nsmallest(50).index].mean()
    assert table.time[0] == 4 and table["rank"].tolist() == [*range(1, len(table) + 1)]
    assert table.separation.is_monotonic_decreasing


@pytest.mark.parametrize("unit", ["raw", "gap"])
def test_a_scan_ranks_as_one_call_does_at_its_time_nearest_to_raw_time_4(graph, unit):
    gap = dynorc.edge_curvature(graph, 0).spectral_gap if unit == "gap" else 1
    times = np.array([9, 0, 6, 2]) * gap
    scan = dynorc.scan_communities(graph, times=times, time_unit=unit, method="exact")
    alone = dynorc.bottlenecks(graph, 6)
    for table in (scan.bottlenecks(), scan.bottlenecks(scan.partition(2))):
        pd.testing.assert_frame_equal(table[alone.columns], alone, atol=1e-6)
        assert table.attrs["exact"] and set(table.time) == {times[2]}


@pytest.mark.parametrize("method", ["exact", "trimmed", "sketch"])
def test_a_stored_curvature_that_kept_no_separation_still_gives_it(graph, method, tmp_path):
    dynorc.edge_curvature(graph, [1, 4], method=method).save(tmp_path / "stored")
    table = dynorc.scan_communities(dynorc.load(tmp_path / "stored")).bottlenecks()
    alone = dynorc.bottlenecks(graph, method=method)
    both = table.merge(alone, on=["source", "target"])
    miss = np.abs(both.separation_x - both.separation_y)
    assert miss.median() < 0.05 if method == "sketch" else miss.max() < 1e-3
    assert len(both) == len(alone) and table.attrs["exact"] == (method == "exact")


@pytest.mark.parametrize("path", sorted(STORED.glob("scan*.dynorc")), ids=lambda path: path.stem)
def test_a_scan_stored_in_any_format_gives_its_bottlenecks(path):
    scan = dynorc.load(path)
    table, curvature = scan.bottlenecks(), scan.curvature
    alone = dynorc.bottlenecks(curvature.network, table.time[0], time_unit=scan.time_unit)
    both = table.merge(alone, on=["source", "target"])
    miss = np.abs(both.separation_x - both.separation_y)
    assert len(both) == len(curvature.pairs) and table.separation.is_monotonic_decreasing
    assert miss.max() < 1e-6 if table.attrs["exact"] else miss.median() < 0.2


def test_in_a_school_the_worst_contacts_lie_between_classes(shared):
    edges = pd.read_csv(shared / "networks/school.edges.csv.gz")
    classes = pd.read_csv(shared / "networks/school.labels.csv.gz", index_col="node").label
    worst = dynorc.scan_communities(edges, method="sketch").bottlenecks()[:50]
    assert (worst.source.map(classes) != worst.target.map(classes)).mean() >= 0.9


def test_a_row_holds_the_cost_of_an_optimal_plan_and_the_communities_of_its_ends(graph, scan):
    similarity = nx.to_numpy_array(graph)
    distance = nx.floyd_warshall_numpy(
        nx.Graph((u, v, {"weight": 1 / w}) for u, v, w in graph.edges(data="weight")), list(graph)
    )
    table, labels = scan.bottlenecks(), scan.robust[0].labels
    measures = expm(table.time[0] * (similarity / similarity.sum(1)[:, None] - np.eye(len(graph))))
    for row in table[::200].itertuples():
        cost = ot.emd2(measures[row.source], measures[row.target], distance)
        assert row.transport_cost == pytest.approx(cost, abs=1e-7)
        assert row.kappa == pytest.approx(1 - cost / distance[row.source, row.target], abs=1e-6)
        assert row.source_community == labels[row.source]
        assert row.target_community == labels[row.target]


def test_between_gives_the_edges_of_two_communities_in_either_order(graph, scan):
    two = scan.partition(2)
    table, whole = scan.bottlenecks(two, (1, 0)), scan.bottlenecks(two).set_index("rank")
    assert len(table) == sum(two.labels[u] != two.labels[v] for u, v in graph.edges) > 0
    pd.testing.assert_frame_equal(table.set_index("rank"), whole.loc[table["rank"]])
    pd.testing.assert_frame_equal(table, scan.bottlenecks(two, np.array([0, 1])))
    pd.testing.assert_frame_equal(scan.bottlenecks(1), scan.bottlenecks())


def test_with_no_scale_the_edges_are_still_ranked():
    scan = replace(dynorc.scan_communities(nx.barbell_graph(5, 0), times=TIMES), scales=[])
    worst = scan.bottlenecks().iloc[0]
    assert (worst.source, worst.target, worst.source_community) == (4, 5, -1)
    with pytest.raises(dynorc.DynorcError, match="chose no scale"):
        scan.bottlenecks(between=(0, 1))


@pytest.mark.parametrize(
    "given", [{"scale": 0}, {"scale": "best"}, {"between": 1}, {"between": (0, 999)}]
)
def test_a_wrong_argument_is_named(scan, given):
    with pytest.raises(dynorc.DynorcError, match=f"{next(iter(given))} must be"):
        scan.bottlenecks(**given)
