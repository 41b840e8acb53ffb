"""Timings wait for a quiet machine, on a made-up series of loads."""

import pytest

from scripts.common.job import JobError
from scripts.figure_s4 import quiet_machine


@pytest.fixture
def loads(monkeypatch):
    series = []
    monkeypatch.setattr(quiet_machine, "_GLANCE_SECONDS", 0)
    monkeypatch.setattr(quiet_machine, "with_load", lambda work: (work(), series.pop(0)))
    return series


def test_a_timing_waits_for_quiet_and_is_taken_again_if_disturbed(loads):
    loads += [1, 0, 1, 0, 0]
    assert quiet_machine.when_quiet(iter("ab").__next__, 0.3, patience=1) == "b"
    assert not loads


def test_a_machine_that_stays_busy_ends_the_job_unless_any_load_is_allowed(loads):
    loads += [1.5]
    with pytest.raises(JobError, match="other processes use 1.5 cores"):
        quiet_machine.when_quiet(list, 0.3, patience=0)
    assert quiet_machine.when_quiet(list, None, patience=0) == []
