"""Compiled kernels and threads, in surroundings that are not ideal."""

import errno
import importlib
import os
import subprocess
import sys
import threading

import networkx as nx
import numba
import pytest
from numba.core.caching import IndexDataCacheFile
from threadpoolctl import threadpool_info, threadpool_limits

from dynorc import DynorcError, accelerate, edge_curvature, memory, scan_communities
from dynorc.atomic import atomic_write
from dynorc.parallel import one_blas_thread, run_tasks, thread_count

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

    def run(number=5):
        monkeypatch.setattr(accelerate, "_checksums", {})
        scale = importlib.import_module("caller").scale
        answer = scale(number)
        del sys.modules["caller"], sys.modules["callee"]
        return answer, bool(scale.stats.cache_hits)

    return run


def full_disk(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(
    ("callee", "use"),
    [
        (CALLEE, "factor()"),
        (CALLEE.replace("leaf", "shared"), "factor()"),
        ("factor = {}", "factor"),
    ],
    ids=["compiled", "shared", "constant"],
)
def test_the_cache_notices_a_change_in_another_file(run, tmp_path, callee, use):
    (tmp_path / "caller.py").write_text(CALLER.replace("factor()", use), encoding="utf-8")
    (tmp_path / "callee.py").write_text(callee.format(2), encoding="utf-8")
    assert [run(), run()] == [(10, False), (10, True)]
    (tmp_path / "callee.py").write_text(callee.format(3), encoding="utf-8")
    assert run() == (15, False)


def test_old_code_is_not_run_after_its_replacement_could_not_be_written(run, tmp_path, monkeypatch):
    run()
    (tmp_path / "callee.py").write_text(CALLEE.format(3), encoding="utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(IndexDataCacheFile, "_save_data", full_disk)
        run()
    assert [run(), run()] == [(15, False), (15, True)]


def test_processes_that_save_at_once_do_not_get_each_others_code(run, tmp_path):
    run(5)
    (index,) = tmp_path.rglob("*.nbi")
    of_first = index.read_bytes()
    index.unlink()  # the second process found no index either, and so takes the same file name
    run(0.25)
    index.write_bytes(of_first)
    assert run(5) == (10, False)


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


@pytest.mark.parametrize("method", ["exact", "sketch"])
def test_the_threads_of_blas_do_not_change_a_digit(method):
    graph = nx.connected_watts_strogatz_graph(300, 6, 0.1, seed=0)

    def on(threads):
        with threadpool_limits(threads, "blas"):
            curvature = edge_curvature(graph, edges=list(graph.edges)[:20], method=method)
        return curvature.times.tobytes(), curvature.kappa.tobytes()

    assert on(1) == on(2)


def test_without_the_compiler_the_message_names_the_cause():
    code = "import dynorc; dynorc.edge_curvature([(0, 1), (1, 2)], 1)"
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
    assert done.stderr.strip().endswith(b"needs numba's compiler: unset NUMBA_DISABLE_JIT")


def test_a_thread_that_cannot_start_is_explained(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with pytest.raises(DynorcError, match="thread.*ulimit"):
        run_tasks(abs, [1, 2], 2)


def test_the_threads_keep_to_a_containers_quota(monkeypatch):
    monkeypatch.setattr("joblib.externals.loky.backend.context._cpu_count_cgroup", lambda _: 1)
    assert thread_count(None) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has control groups")
@pytest.mark.parametrize(
    ("own", "file"),
    [
        ("0::/slurm/job_7/step_0", "slurm/job_7/memory.max"),
        ("0::/", "memory.max"),
        ("5:cpu:/\n4:memory:/slurm/job_7\n0::/", "memory/slurm/job_7/memory.limit_in_bytes"),
        ("4:cpu,memory:/docker/unseen", "memory/memory.limit_in_bytes"),
    ],
    ids=["Slurm", "container", "Slurm, version 1", "container, version 1"],
)
def test_the_memory_of_a_control_group_is_respected(tmp_path, monkeypatch, own, file):
    files = {"own": own, "slurm/job_7/step_0/memory.max": "max", file: "200000000"}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n", encoding="ascii")
    monkeypatch.setattr(memory, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    monkeypatch.setattr(memory, "_control_group_limits", memory._control_group_limits.__wrapped__)
    memory.require_memory(1e8, "this", "")
    with pytest.raises(DynorcError, match=r"only 0\.2 GB"):
        memory.require_memory(3e8, "this", "")


def test_drafts_of_killed_runs_are_cleared_and_live_ones_kept(tmp_path):
    code = (
        "import os, sys; from dynorc.atomic import atomic_write\n"
        "with atomic_write(sys.argv[1]): os._exit(9)"
    )
    subprocess.run([sys.executable, "-c", code, tmp_path / "killed"], check=False)
    assert len(list(tmp_path.iterdir())) == 1
    old, elsewhere = tmp_path / ".dynorc-1f.part", tmp_path / ".dynorc-0-4000000-1f.part"
    old.touch()
    os.utime(old, (0, 0))
    elsewhere.touch()
    with atomic_write(tmp_path / "first"), atomic_write(tmp_path / "second"):
        pass
    assert {path.name for path in tmp_path.iterdir()} == {"first", "second", elsewhere.name}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("unit", [1e-300, 1e300])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("method", ["exact", "sketch"])
def test_extreme_units_of_weight_give_no_warning(method, directed, unit):
    matrix = nx.to_scipy_sparse_array(nx.karate_club_graph(), dtype=float)
    usual, extreme = (
        edge_curvature(matrix * factor, [1, 10], method=method, directed=directed).kappa
        for factor in (1, unit)
    )
    assert extreme == pytest.approx(usual, abs=1e-3)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("unit", [1e-300, 1e300])
@pytest.mark.parametrize("method", ["exact", "sketch"])
def test_extreme_units_of_weight_leave_a_scan_alone(method, unit):
    matrix = nx.to_scipy_sparse_array(nx.ring_of_cliques(4, 6), dtype=float)
    assert scan_communities(matrix * unit, method=method).robust[0].sizes.tolist() == [6] * 4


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
