"""Compiled kernels and threads, in surroundings that are not ideal."""

import errno
import importlib
import sys
import threading

import networkx as nx
import numba
import pytest
from numba.core.caching import IndexDataCacheFile
from threadpoolctl import threadpool_info, threadpool_limits

from dynorc import DynorcError, accelerate, edge_curvature
from dynorc.parallel import one_blas_thread, thread_count

CALLEE = "from dynorc.accelerate import leaf\n@leaf\ndef factor():\n    return {}\n"
CALLER = (
    "from dynorc.accelerate import kernel\nfrom callee import factor\n"
    "@kernel\ndef scale(x):\n    return factor() * x\n"
)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Import a kernel as a new process would. Gives its answer, and whether it came from disk."""
    (tmp_path / "callee.py").write_text(CALLEE.format(2), encoding="utf-8")
    (tmp_path / "caller.py").write_text(CALLER, encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))

    def run():
        monkeypatch.setattr(accelerate, "_checksums", {})
        scale = importlib.import_module("caller").scale
        answer = scale(5)
        del sys.modules["caller"], sys.modules["callee"]
        return answer, bool(scale.stats.cache_hits)

    return run


def test_the_cache_notices_a_change_to_a_callee_in_another_file(run, tmp_path):
    assert [run(), run()] == [(10, False), (10, True)]
    (tmp_path / "callee.py").write_text(CALLEE.format(3), encoding="utf-8")
    assert run() == (15, False)


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-40], lambda data: data[:-60] + bytes(20) + data[-40:]],
    ids=["empty", "cut", "overwritten"],
)
def test_a_damaged_cache_is_compiled_again_and_mended(run, tmp_path, suffix, damage):
    run()
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [run(), run()] == [(10, False), (10, True)]


def test_a_cache_that_cannot_be_written_does_not_stop_the_run(run, monkeypatch):
    def full_disk(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full_disk)
    assert [run(), run()] == [(10, False), (10, False)]


def test_overlapping_calls_give_blas_its_threads_back():
    def counts():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    entered, may_leave = threading.Event(), threading.Event()

    def second_call():
        with one_blas_thread():
            entered.set()
            may_leave.wait(30)

    original = threadpool_limits(2, "blas")
    other = threading.Thread(target=second_call)
    with one_blas_thread():
        other.start()
        entered.wait(30)
    meanwhile = counts()
    may_leave.set()
    other.join()
    afterwards = counts()
    with original:
        assert 1 in meanwhile
        assert afterwards == {2}


def test_minus_one_job_is_every_core():
    assert thread_count(-1) == thread_count(None)
    assert edge_curvature(nx.path_graph(2), 0, jobs=-1).kappa.item() == 0
    with pytest.raises(DynorcError, match="jobs"):
        thread_count(-2)


@pytest.mark.parametrize("method", ["exact", "trimmed"])
def test_memory_is_charged_only_for_threads_that_have_work(monkeypatch, method):
    monkeypatch.setattr("dynorc.memory._memory_allowed", lambda: 50e6)  # 2.5 GB a million nodes
    ring = nx.cycle_graph(20_000)
    result = edge_curvature(ring, 0.1, edges=[(0, 1)], method=method, jobs=16)
    assert result.kappa.item() == pytest.approx(0, abs=1e-3)
