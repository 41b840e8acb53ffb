"""The command replaces only what it wrote, and all of that or none."""

import errno
import os
import shutil
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from dynorc.atomic import Drafts
from dynorc.cli import main
from dynorc.cli.export import FILES

# The first kilobyte of each file that the release wrote for a small network.
RELEASED = Path(__file__).parent / "data" / "folder_4188e6e"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("dynorc.explore.picture.Picture.__init__", lambda *_: None)
    monkeypatch.setattr("dynorc.explore.picture.Picture.save", lambda _, x, y: x.write(y.encode()))
    monkeypatch.setattr("dynorc.explore.page.page_bytes", lambda _: b"page")
    nx.write_edgelist(nx.barbell_graph(5, 0), "two.txt", data=False)
    nx.write_edgelist(nx.ring_of_cliques(3, 5), "three.txt", data=False)
    return lambda line: (main(line.split()), capsys.readouterr().err)


def contents(folder="."):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


def copy_release():
    Path("out").mkdir()
    for name in FILES:
        shutil.copyfile(RELEASED / name, Path("out", name))


@pytest.mark.parametrize("name", FILES)
def test_a_users_file_stays_unless_forced(run, name):
    Path(name).write_bytes(b"node\nmine\n")
    before = contents()
    status, notices = run("cluster two.txt --out .")
    assert status == 2 and name in notices and "--force" in notices and "read" not in notices
    assert contents() == before
    assert run("cluster two.txt --out . --force")[0] == 0 and contents()[name] != before[name]


def test_an_earlier_run_is_replaced_even_in_a_copy_but_not_once_it_is_edited(run):
    assert run("cluster two.txt --out first")[0] == 0
    shutil.copytree("first", "out", copy_function=shutil.copyfile)
    assert run("cluster three.txt --out out")[0] == 0
    table = Path("out/communities.csv")
    assert table.read_bytes().count(b"\n") == 16
    assert run("cluster out/scan.dynorc --out out --communities 2")[0] == 0
    table.write_bytes(table.read_bytes().replace(b"\n0,", b"\nX,"))
    before = contents("out")
    status, notices = run("cluster two.txt --out out")
    assert status == 2 and "holds communities.csv, and" in notices and contents("out") == before


def test_a_folder_of_the_release_is_replaced(run):
    copy_release()
    assert run("cluster two.txt --out out")[0] == 0
    assert not contents("out").items() & contents(RELEASED).items()


@pytest.mark.parametrize(
    "change",
    [
        lambda: Path("out/communities.csv").write_bytes(b"node,scale_1,my notes\n"),
        lambda: nx.write_graphml(nx.path_graph(2), "out/network.graphml"),
        lambda: os.utime("out/scan.dynorc", (0, 0)),
        lambda: Path("out/scan.dynorc").unlink(),
    ],
    ids=["a new column", "another network", "saved later", "no scan"],
)
def test_a_changed_folder_of_the_release_stays(run, change):
    copy_release()
    change()
    before = contents("out")
    assert run("cluster two.txt --out out")[0] == 2 and contents("out") == before


@pytest.mark.parametrize("command", ["cluster two.txt --out .", "curvature two.txt --out scan.png"])
def test_a_file_that_appears_during_the_run_stays(run, monkeypatch, command):
    monkeypatch.setattr("dynorc.cli.inputs.notice", Path("scan.png").write_text)
    assert run(command)[0] == 2 and contents()["scan.png"].startswith(b"read 10 nodes")


def test_curvature_keeps_a_network_that_the_shell_put_after_out(run):
    np.savez("matrix.npz", np.eye(2))
    before = contents()
    for name in ("three.txt", "matrix.npz"):
        status, notices = run(f"curvature --out {name} two.txt")
        assert status == 2 and "--force" in notices
    assert "replace the input" in run("curvature two.txt --out two.txt --force")[1]
    assert contents() == before
    assert run("curvature --out three.txt two.txt --force")[0] == 0
    assert contents()["three.txt"].startswith(b"source,target,time")


@pytest.mark.parametrize("out", ["kappa.csv", "kappa.dynorc"])
def test_curvature_replaces_an_empty_file_and_its_own_results(run, out):
    Path(out).touch()
    for files in ("two.txt", "two.txt three.txt", "three.txt"):
        before = contents()[out]
        assert run(f"curvature {files} --times 1 --out {out}")[0] == 0 and contents()[out] != before


def test_a_file_that_is_open_on_windows_is_named_before_any_work(run, monkeypatch):
    run("cluster two.txt --out out")
    before, replace = contents("out"), Path.replace

    def as_on_windows(source, target):
        if "bottlenecks.csv" in (source.name, target.name):
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    status, notices = run("cluster three.txt --out out")
    assert status == 2 and "bottlenecks.csv: Access is denied; is it open" in notices
    assert "read" not in notices and contents("out") == before


@pytest.mark.parametrize("accident", [PermissionError(errno.EACCES, "denied"), KeyboardInterrupt()])
@pytest.mark.parametrize("failing", range(5))
def test_whichever_rename_fails_the_earlier_files_return(tmp_path, monkeypatch, failing, accident):
    for name in "ac":
        (tmp_path / name).write_bytes(b"old")
    renames, replace = iter(range(99)), Path.replace

    def unreliable(source, target):
        if source != target and next(renames) == failing:
            raise accident
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", unreliable)
    with pytest.raises(type(accident)), Drafts() as drafts:
        for name in "abc":
            with drafts.open(tmp_path / name) as stream:
                stream.write(b"new")
    assert contents(tmp_path) == {"a": b"old", "c": b"old"}
