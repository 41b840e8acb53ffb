"""The command on several graphs, and on dense similarities."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dynorc
from dynorc.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::dynorc.DynorcWarning")

GRAPHS = {
    "100%s": [("a", "b", 2.0), ("b", "c", 1.0), ("c", "a", 1.0)],
    "day 2, late": [("b", "a", 5.0), ("b", "d", 1.0), ("d", "d", 1.0)],
}
LONG = pd.DataFrame([(key, *x) for key in GRAPHS for x in GRAPHS[key]]).iloc[[0, 3, 1, 4, 2, 5]]
SERIES = np.random.default_rng(0).normal(size=(30, 12))
CORRELATIONS = pd.DataFrame(SERIES, columns=list("abcdefghijkl")).corr()


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(line.split()), *capsys.readouterr())


def kappas(table):
    frame = pd.read_csv(io.StringIO(table)) if isinstance(table, str) else table
    rows = frame.to_dict("records")
    return {(x.get("graph"), *sorted([x["source"], x["target"]])): x["kappa"] for x in rows}


def one_by_one(graphs):
    frames = (dynorc.edge_curvature(x, [1]).to_frame().assign(graph=key) for key, x in graphs)
    return pytest.approx(kappas(pd.concat(frames)), abs=1e-9)


@pytest.mark.parametrize(
    ("header", "by"), [(["day", "u", "v", "weight"], "Day"), (["n", "p", "q", "w"], 1), (False, 1)]
)
def test_a_long_table_has_a_graph_for_each_value(run, header, by):
    LONG.to_csv("long.csv", header=header, index=False)
    status, output, notices = run(f"curvature long.csv --by {by} --times 1")
    assert status == 0 and output.startswith("graph,source,target,time,kappa,error\n")
    assert kappas(output) == one_by_one(GRAPHS.items())
    assert "read 2 graphs" in notices and "graph 'day 2, late': dropped 1 self-loop" in notices


def test_several_files_are_named_by_their_paths_and_can_be_saved(run):
    for name, edges in zip("ab", GRAPHS.values(), strict=True):
        pd.DataFrame(edges).to_csv(f"{name}.csv", header=False, index=False)
    _, output, notices = run("curvature a.csv b.csv --times 1")
    assert "read b.csv: 3 nodes, 2 edges" in notices
    assert kappas(output) == one_by_one(zip(["a.csv", "b.csv"], GRAPHS.values(), strict=True))
    assert run("curvature a.csv b.csv --times 1 --out both.dynorc")[:2] == (0, "")
    assert dynorc.load("both.dynorc").keys == ("a.csv", "b.csv")
    assert run("curvature both.dynorc")[1] == output
    assert "holds several graphs" in run("cluster both.dynorc --out scales")[2]


@pytest.mark.parametrize(
    ("files", "keys"),
    [
        ("{0}/x/a.csv {0}/x/b.csv", ["a.csv", "b.csv"]),
        ("{0}/x/a.csv {0}/y/a.csv", ["x/a.csv", "y/a.csv"]),
        ("x/a.csv {0}/y/a.csv", ["x/a.csv", "a.csv"]),
    ],
)
def test_the_graphs_names_hold_no_absolute_path(run, tmp_path, files, keys):
    for name in files.format(tmp_path).split():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(b"a,b\n")
    output = run(f"curvature {files.format(tmp_path)} --times 1")[1]
    assert pd.read_csv(io.StringIO(output))["graph"].tolist() == keys


@pytest.mark.parametrize("command", ["curvature --out bottlenecks.csv", "cluster --out ."])
def test_an_apostrophe_is_reported_once_and_raw_names_have_none(run, command):
    names = ["@user", "+44 20 7946", "plain"]
    Path("in.csv").write_text("from,to\n{0},{1}\n{1},{2}\n".format(*names), encoding="utf-8")

    def written():
        return set(pd.read_csv("bottlenecks.csv")[["source", "target"]].stack())

    notices = run(f"{command} in.csv --times 1")[2]
    assert written() == {"'@user", "'+44 20 7946", "plain"}
    assert notices.count("apostrophe keeps 2 names") == 1 and "--raw-names" in notices
    assert "apostrophe" not in run(f"{command} in.csv --times 1 --raw-names")[2]
    assert written() == set(names)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("long.csv --by subject", "no column 'subject' for --by"),
        ("long.csv --by source", "same column"),
        ("long.csv --by day", "graph 'two': line 3: 'weight' of edge a-b is negative"),
        ("long.csv --by note", "line 2: the edge names no graph"),
        ("matrix.csv --by 1", "error: matrix.csv"),
        ("pair.csv long.csv", "error: long.csv"),
        ("pair.csv long.csv --out long.csv", "replace the input"),
        ("matrix.csv", "is negative.*--sparsify$"),
        ("matrix.csv --sparsify -1", "gamma must be"),
        ("matrix.csv --sparsify --directed", "undirected similarities"),
        ("matrix.csv --sparsify --weight-as distance", "no distances"),
        ("pair.csv --sparsify", "no weights"),
    ],
)
def test_refusal(run, line, message):
    Path("long.csv").write_bytes(b"day,source,target,weight,note\none,a,b,1,\ntwo,a,b,-1,x\n")
    Path("pair.csv").write_bytes(b"a,b\n")
    CORRELATIONS.to_csv("matrix.csv")
    status, output, notices = run(f"curvature {line}")
    assert (status, output) == (2, "") and pd.Series(notices).str.contains(message).item()


def test_the_numbers_of_graphs_are_no_weights(run):
    Path("long.csv").write_bytes(b"graph,source,target\n5,a,b\n7,b,c\n")
    assert "'graph', which may be times or labels" in run("curvature long.csv")[2]


@pytest.mark.parametrize("gamma", [None, 0, 0.1])
@pytest.mark.parametrize(
    "table",
    [
        CORRELATIONS,
        CORRELATIONS.where(np.tri(12, dtype=bool)),
        CORRELATIONS.rename_axis(index="source", columns="target").stack().rename("weight"),
    ],
    ids=["matrix", "triangle", "pairs"],
)
def test_sparsify_gives_the_graph_of_the_library(run, table, gamma):
    table.to_csv("in.csv")
    given = "" if gamma is None else gamma
    status, output, notices = run(f"curvature in.csv --times 1 --sparsify {given}")
    assert status == 0 and "of 66 pairs" in notices and len(notices.splitlines()) == 1
    assert kappas(output) == one_by_one([(None, dynorc.sparsify(CORRELATIONS, gamma))])


def test_cluster_sparsifies_too_and_refuses_distances(run, monkeypatch):
    monkeypatch.setattr("dynorc.cli.cluster_command.write_files", lambda *_: None)
    command = "cluster in.csv --sparsify 0 --times 1 --out scales"
    (CORRELATIONS / 9 + 0.8).to_csv("in.csv")
    status, _, notices = run(command)
    assert status == 0 and "12 nodes, 11 edges" in notices
    (1 - CORRELATIONS).to_csv("in.csv")
    status, _, notices = run(command)
    assert status == 2 and "distances" in notices
