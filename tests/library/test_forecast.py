"""The line that announces a long run."""

import networkx as nx
import pytest

from dynorc import edge_curvature
from dynorc.curvature import forecast
from dynorc.curvature.methods.exact import Exact
from dynorc.messages import options_as_flags


@pytest.fixture(autouse=True)
def measured_machine(monkeypatch):
    monkeypatch.setattr(forecast, "_slowness", lambda: 1.0)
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


def test_short_and_inner_runs_are_silent(capsys):
    edge_curvature(nx.karate_club_graph(), 1)
    forecast.announce("the scan", 100, pytest.fail, threads=4)
    with forecast.quiet():
        forecast.announce("the scan", 1e6, pytest.fail, threads=1)
    assert capsys.readouterr().err == ""


def test_only_threads_with_a_core_count_and_the_command_names_its_flag(capsys):
    with options_as_flags():
        forecast.announce("the scan", 2400, 80, threads=100)
    assert capsys.readouterr().err == (
        "dynorc: the scan will take about 10 minutes; "
        "--method sketch would give an estimate in about 20 seconds.\n"
    )
