"""The measures and the tables of scan_checks."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from scripts.common.job import Job, JobError, Named
from scripts.common.methods.scores import modularity
from scripts.common.tidy import read_table
from scripts.scan_checks import dense, families, seeds, sketch, synthetic

FINE, COARSE, CROSSED = np.arange(80) // 4, np.arange(80) // 40, np.arange(80) % 2


@pytest.mark.parametrize("name", families.PLANTED | families.UNPLANTED)
def test_a_shuffled_graph_is_symmetric_and_keeps_its_planted_levels(name):
    adjacency, levels = families.drawn((families.PLANTED | families.UNPLANTED)[name], 0)
    assert (adjacency != adjacency.T).nnz == 0 and not adjacency.diagonal().any()
    assert bool(levels) == (name in families.PLANTED or name == "flat blocks")
    assert all(modularity(adjacency, level) > 0.1 for level in levels)


def test_the_worst_level_counts_and_a_late_choice_does_not():
    assert synthetic.recovered(np.array([COARSE, FINE]), [FINE, COARSE]) == 1
    assert synthetic.recovered(np.array([COARSE, CROSSED, FINE]), [FINE, COARSE]) < 0.1


def test_a_planted_scale_needs_both_the_count_and_the_members():
    assert synthetic.is_planted(1 - COARSE, [FINE, COARSE], 0.85)
    assert not synthetic.is_planted(CROSSED, [FINE, COARSE], 0.85)
    assert not synthetic.is_planted(FINE.clip(1), [FINE, COARSE], 0.85)


def test_a_scale_is_sought_in_each_other_seed():
    assert seeds.found_again([[FINE, COARSE], [FINE], []], 0.85) == 2 / 6
    assert np.isnan(seeds.found_again([[], []], 0.85))
    assert seeds.agreement([COARSE, 1 - COARSE, CROSSED]) == pytest.approx(1 / 3, abs=0.01)


def summary(function, folder, *names):
    outputs = Named(summary=folder / "summary.csv", runs=folder / "runs.csv")
    function(Job(outputs=outputs, params=Named(families=names, graphs=2, match=0.85)))
    return read_table(outputs.summary).set_index("family")


def test_two_levels_need_a_method_that_gives_two(tmp_path):
    row = summary(synthetic.scan_checks_planted, tmp_path, "4 blocks in 2").iloc[0]
    assert (row["graphs"], row["scan"]) == (2, 1)
    assert row["leiden"] < 0.6


def test_graphs_are_counted_if_they_get_a_scale_that_is_not_planted(tmp_path, monkeypatch):
    monkeypatch.setitem(families.UNPLANTED, "told", families.PLANTED["4 blocks in 2"])
    monkeypatch.setitem(families.UNPLANTED, "untold", lambda rng: (families.ring(rng)[0], []))
    table = summary(synthetic.scan_checks_unplanted, tmp_path, "told", "untold")
    assert table[["graphs", "any", "strong"]].to_numpy().tolist() == [[2, 0, 0], [2, 2, 2]]
    with pytest.raises(JobError, match="no family 'lattic'.*lattice"):
        summary(synthetic.scan_checks_unplanted, tmp_path, "lattic")


def test_the_sketch_is_set_beside_exact_values_of_the_same_edges(tmp_path):
    graph = nx.connected_caveman_graph(5, 8)
    inputs = Named(edges=[tmp_path / "caves.edges.csv"], labels=[tmp_path / "caves.labels.csv"])
    nx.to_pandas_edgelist(graph).to_csv(inputs.edges[0], index=False)
    pd.DataFrame({"node": graph, "label": 0}).to_csv(inputs.labels[0], index=False)
    params, outputs = Named(edges=60, times=[4], separation_time=4), Named(summary=tmp_path / "t")
    sketch.scan_checks_sketch(Job(inputs=inputs, outputs=outputs, params=params))
    table = read_table(outputs.summary)
    assert len(table) == 6 and table["mean_error"].between(1e-3, 0.6).all()
    assert (table["least_correlation"] > 0.6).all()


def test_the_default_degree_agrees_with_itself_and_another_graph_does_not(tmp_path):
    params, outputs = Named(matrices=1, degrees=[12], gammas=[0.01]), Named(summary=tmp_path / "t")
    dense.scan_checks_dense(Job(outputs=outputs, params=params))
    default, thin = read_table(outputs.summary).itertuples()
    assert default.agreement == 1 > thin.agreement and default.highest_degree > thin.highest_degree
