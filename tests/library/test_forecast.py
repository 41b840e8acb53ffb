"""The line that announces a long run."""

from functools import partial

import networkx as nx
import numpy as np
import pytest

from dynorc import edge_curvature, lazy_walk_curvature, ricci_flow
from dynorc.contexts import holding
from dynorc.curvature import forecast
from dynorc.curvature.methods import local
from dynorc.curvature.methods.contract import Request
from dynorc.curvature.methods.exact import Exact
from dynorc.graph import as_network
from dynorc.messages import AS_FLAGS


@pytest.fixture(autouse=True)
def measured_machine(monkeypatch):
    monkeypatch.setattr(forecast, "slowness", lambda: 1.0)
    monkeypatch.setattr(forecast, "thread_count", lambda _: 4)


def test_a_long_run_is_announced_before_it_starts(monkeypatch, capsys):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Exact, "seconds", lambda *_: 18_000)
    monkeypatch.setattr(Exact, "values", interrupted)
    with pytest.raises(KeyboardInterrupt):
        edge_curvature(nx.karate_club_graph(), 1, jobs=1)
    assert capsys.readouterr() == (
        "",
        "dynorc: exact curvature will take about 5 hours; "
        "method='sketch' would give an estimate in about 1 second.\n",
    )


def test_the_forecast_of_several_components_is_the_sum_of_theirs():
    def seconds(graph):
        network = as_network(graph)
        return Exact().seconds(Request(network, network.edges, np.array([1.0, 10])))

    pieces = [nx.grid_2d_graph(5, 6), nx.path_graph(40), nx.complete_graph(9)] * 5
    whole = nx.disjoint_union_all([*pieces, nx.empty_graph(3)])
    assert seconds(whole) == pytest.approx(sum(map(seconds, pieces)))
    assert seconds(nx.disjoint_union_all(pieces * 8)) < 2 * seconds(whole)  # they share set-up


@pytest.mark.parametrize(
    ("work", "name"),
    [
        (partial(ricci_flow, iterations=1), "Ricci flow, unless it settles early,"),
        (lazy_walk_curvature, "the lazy walks' curvature"),
        (
            partial(edge_curvature, times=0.01, method="trimmed"),
            "trimmed curvature at raw time 0.01",
        ),
    ],
)
def test_local_work_is_forecast_from_a_sample_if_it_is_long(work, name, monkeypatch, capsys):
    graph = nx.cycle_graph(4000)
    work(graph)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(local, "LONG_SECONDS", 0)
    work(graph)
    assert capsys.readouterr().err.startswith(f"dynorc: {name} will take about ")


def test_a_forecast_is_repeated_only_if_it_was_far_too_low(capsys):
    run = local.Run("the flow", threads=1, rounds=10)
    for seconds in (1, 6, 12, 60):
        run.foresee(seconds)
    assert capsys.readouterr().err == (
        "dynorc: the flow will take about 60 seconds.\n"
        "dynorc: the flow will take about 10 minutes.\n"
    )


def test_short_and_inner_runs_are_silent(capsys):
    edge_curvature(nx.karate_club_graph(), 1)
    forecast.announce("the scan", 100, pytest.fail, threads=4)
    with forecast.quiet():
        forecast.announce("the scan", 1e6, pytest.fail, threads=1)
    assert capsys.readouterr().err == ""


def test_only_threads_with_a_core_count_and_the_command_names_its_flag(capsys):
    with holding(AS_FLAGS, True):
        forecast.announce("the scan", 2400, lambda: 80, threads=100)
    assert capsys.readouterr().err == (
        "dynorc: the scan will take about 10 minutes; "
        "--method sketch would give an estimate in about 20 seconds.\n"
    )
