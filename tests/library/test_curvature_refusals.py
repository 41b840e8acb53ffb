"""Bad input names its cause; input that is changed on the way in says so."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from dynorc import (
    DynorcError,
    DynorcWarning,
    diffusion_measures,
    edge_curvature,
    lazy_walk_curvature,
    transport_plan,
)
from dynorc.curvature.methods import sinkhorn


def path(*weights):
    return nx.Graph((k, k + 1, {"weight": weight}) for k, weight in enumerate(weights))


GOOD = path(1, 2, 3)
TWO_PIECES = nx.Graph([(0, 1), (2, 3)])


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (path(1, -2), {}, "1-2 is negative"),
        (path(1, np.nan), {}, "NaN"),
        (path(np.inf, 1), {}, "infinite"),
        (path(1, "heavy"), {}, "not a number"),
        (path(1, 2j), {}, "not a number"),
        (nx.Graph([(0, 1, {"weight": 2}), (1, 2)]), {}, "missing"),
        (nx.Graph(), {}, "empty"),
        (nx.empty_graph(3), {}, "empty"),
        (nx.Graph([(0, 0)]), {}, "empty"),
        (GOOD, {"weight": "calls"}, "unknown edge attribute 'calls'.*weight"),
        (GOOD, {"length": "km"}, "unknown edge attribute 'km'"),
        (GOOD, {"weight_as": "cost"}, "weight_as"),
        (path(1, 800), {"weight_as": "distance"}, "underflows.*larger unit"),
        (path(1, 0), {"weight_as": "distance"}, "length 0"),
        (path(1e-200, 1e200), {}, "underflow"),
        (path(1, 1e-13, 1), {"time_unit": "gap"}, "spectral gap.*not resolved"),
        (nx.DiGraph([(0, 1, {"weight": 1}), (1, 0, {"weight": 2})]), {}, "conflicting"),
        (nx.MultiGraph([(0, 1, {"weight": 1}), (0, 1, {"weight": 2})]), {}, "conflicting"),
        (sparse.csr_array([[0, 1], [2, 0]]), {}, "conflicting"),
        (sparse.csr_array([[0, 1, 1], [1, 0, 1]]), {}, "square"),
        (pd.DataFrame({"source": ["a", None], "target": ["b", "a"]}), {}, "row 1"),
        (pd.DataFrame([(0, 1, 2.5), (1, 2, 1.0)]), {}, "'source' and 'target'"),
        ("edges.csv", {}, "read_graph"),
        (GOOD, {"times": [1, -1]}, "negative"),
        (GOOD, {"times": [np.nan]}, "NaN"),
        (GOOD, {"times": np.inf}, "infinite"),
        (GOOD, {"times": []}, "at least one"),
        (GOOD, {"times": "1"}, "number"),
        (GOOD, {"time_unit": "seconds"}, "time_unit"),
        (GOOD, {"edges": [(0, 9)]}, "no node 9"),
        (GOOD, {"edges": [(1, 1)]}, "one node twice"),
        (GOOD, {"edges": (0, 1)}, "list of pairs"),
        (TWO_PIECES, {"edges": [(0, 2)]}, "different components"),
        (TWO_PIECES, {"edges": [(0, 2)], "method": "trimmed"}, "different components"),
        (GOOD, {"jobs": 0}, "jobs"),
        (GOOD, {"method": "fast"}, "method"),
        (GOOD, {"tolerance": 0.1}, "only to the trimmed"),
        (GOOD, {"method": "trimmed", "tolerance": 0}, "tolerance"),
        (GOOD, {"method": "trimmed", "tolerance": 1e-20}, "cannot resolve"),
        (GOOD, {"method": "sinkhorn"}, "regularization"),
        (GOOD, {"method": "sinkhorn", "regularization": 1e-4}, "underflow"),
        (GOOD, {"method": "sinkhorn", "regularization": 1, "like": [1.0]}, "like"),
        (GOOD, {"method": "sinkhorn", "regularization": 1, "like": np.float32([1])}, "float64"),
        (nx.complete_graph(400), {"times": np.ones(10**7)}, r"GB.*fewer times"),
    ],
)
@pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")
def test_refusal_names_the_cause(graph, options, cause):
    with pytest.raises(DynorcError, match=cause):
        edge_curvature(graph, **{"times": [1]} | options)


@pytest.mark.parametrize(
    ("graph", "notice"),
    [
        (nx.DiGraph([(0, 1), (1, 0), (2, 1)]), "directed"),
        (nx.MultiGraph([(0, 1), (0, 1), (1, 2)]), "multigraph"),
        (sparse.csr_array(np.eye(3, k=1)), "directed"),
        (pd.DataFrame([(0, 1), (1, 0), (1, 2)]), "repeated"),
        (nx.Graph([(0, 1), (1, 2), (2, 2)]), "self-loop"),
        (path(1, 1, 0), "weight 0"),
    ],
)
def test_changed_input_gives_a_warning_and_the_simple_graphs_answer(graph, notice):
    with pytest.warns(DynorcWarning, match=notice) as caught:
        result = edge_curvature(graph, [1])
    assert caught[0].filename == __file__
    assert result.kappa == pytest.approx(edge_curvature(nx.path_graph(3), [1]).kappa)


def test_raw_times_need_no_resolved_gap():
    assert np.isnan(edge_curvature(path(1, 1e-13, 1), [1]).spectral_gap)


def test_sinkhorn_refuses_an_unconverged_value(monkeypatch):
    monkeypatch.setattr(sinkhorn, "_MOST_ITERATIONS", 3)
    with pytest.raises(DynorcError, match="did not converge"):
        edge_curvature(GOOD, [1], method="sinkhorn", regularization=0.05)


def test_the_other_functions_refuse_too():
    with pytest.raises(DynorcError, match="laziness"):
        lazy_walk_curvature(GOOD, laziness=2)
    with pytest.raises(DynorcError, match="no node"):
        diffusion_measures(GOOD, [1], nodes=["x"])
    with pytest.raises(DynorcError, match="one time"):
        transport_plan(GOOD, 0, 1, [1, 2])
