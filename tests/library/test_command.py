"""The command, from a user's file to its output."""

import csv
import errno
import io
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import dynorc
from dynorc.cli import main

INPUTS = Path(__file__).parent / "data" / "inputs"
ODD_NAMES = ["=1+1", "$x_", "$a_$", "'=1+1", "-3", 'say "hi", twice', "東京", "bell\x07"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def table(text, **options):
    return list(csv.DictReader(io.StringIO(text, newline=""), **options))


def table_in(path, **options):
    return table(path.read_text(encoding="utf-8"), **options)


def kappas(rows):
    return {frozenset((row["source"], row["target"])): float(row["kappa"]) for row in rows}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def start(*arguments, **streams):
    command = [sys.executable, "-m", "dynorc", *map(str, arguments)]
    return subprocess.Popen(command, **{"stderr": subprocess.PIPE} | streams)


@pytest.fixture
def run(capsys):
    def run(*arguments):
        return main([str(argument) for argument in arguments]), *capsys.readouterr()

    return run


@pytest.fixture
def no_picture(monkeypatch):
    monkeypatch.setattr("dynorc.explore.picture.Picture.__init__", lambda *_: None)
    monkeypatch.setattr("dynorc.explore.picture.Picture.save", lambda *_: None)


@pytest.fixture(scope="module")
def cliques(tmp_path_factory):
    """Two cliques and the bridge between them, in a file."""
    graph = nx.relabel_nodes(nx.barbell_graph(8, 0), dict(enumerate(ODD_NAMES)))
    path = tmp_path_factory.mktemp("input") / "cliques.csv"
    nx.to_pandas_edgelist(graph).to_csv(path)
    return path


@pytest.fixture(scope="module")
def clustered(cliques, tmp_path_factory):
    folder = tmp_path_factory.mktemp("output") / "new" / "scales"
    assert main(["cluster", str(cliques), "--out", str(folder)]) == 0
    return folder


@pytest.mark.parametrize(
    "case", table_in(INPUTS / "cases.tsv", delimiter="\t"), ids=lambda case: case["file"]
)
def test_case(run, case):
    options = case["options"].split()
    status, output, notices = run("curvature", INPUTS / case["file"], "--times", 1, *options)
    assert re.search(case["mentions"], notices.replace(case["file"], ""), re.IGNORECASE)
    assert len(notices.splitlines()) == 1
    if case["expected"] == "warned":  # the notice has been checked
        assert (status, bool(output)) in [(0, True), (2, False)]
    elif case["expected"] == "refused":
        assert (status, output) == (2, "")
    else:
        assert status == 0 and output.startswith("source,target,time,kappa,error\n")
        expected = table_in(INPUTS / case["expected"])
        assert len(table(output)) == len(expected)
        assert kappas(table(output)) == pytest.approx(kappas(expected), abs=1e-6)


@pytest.mark.parametrize(
    ("options", "keywords"),
    [
        ("--weight calls --length km", {"weight": "calls", "length": "km"}),
        ("--length km", {"weight": "calls", "length": "km"}),
        ("--weight CALLS --length weight", {"weight": "calls", "length": "calls"}),
        ("--weight none --length km", {"weight": None, "length": "km"}),
        ("--weight 4 --weight-as distance", {"weight": "km", "weight_as": "distance"}),
        ("--weight km --weight-as length", {"weight": "km", "weight_as": "length"}),
        ("--weight calls --time-unit gap", {"weight": "calls", "time_unit": "gap"}),
    ],
)
def test_options_reach_the_library(run, tmp_path, options, keywords):
    graph = nx.Graph()
    for source, target, calls, km in ["ab21", "bc13", "ca42", "cd15"]:
        graph.add_edge(source, target, calls=int(calls), km=int(km))
    frame = nx.to_pandas_edgelist(graph)[["source", "target", "calls", "km"]]
    frame.to_csv(tmp_path / "in.csv", index=False)
    output = run("curvature", tmp_path / "in.csv", "--times", 0.5, *options.split())[1]
    expected = dynorc.edge_curvature(graph, [0.5], **keywords).to_frame().to_dict("records")
    assert kappas(table(output)) == pytest.approx(kappas(expected), abs=1e-9)


def test_cluster_finds_the_cliques_and_their_bridge(clustered):
    rows = table_in(clustered / "communities.csv")
    assert list(rows[0])[:2] == ["node", "scale_1"] and len(rows) == 16
    second = {row["node"] for row in rows if row["scale_1"] == rows[-1]["scale_1"]}
    assert second == {str(node) for node in range(8, 16)}
    bottlenecks = table_in(clustered / "bottlenecks.csv")
    assert {bottlenecks[0]["source"], bottlenecks[0]["target"]} == {"bell\x07", "8"}
    graph = nx.read_graphml(clustered / "network.graphml")
    assert graph.nodes["=1+1"]["scale_1"] != graph.nodes["8"]["scale_1"]
    assert set(min(graph.edges, key=lambda edge: graph.edges[edge]["kappa"])) == {"bell\\x07", "8"}
    assert (clustered / "explore.html").read_bytes().startswith(b"<!DOCTYPE html>")
    assert (clustered / "scan.png").read_bytes().startswith(b"\x89PNG")
    assert (clustered / "scan.pdf").read_bytes().startswith(b"%PDF")


def test_names_stay_text_and_come_back_unchanged(clustered):
    cells = {row["node"] for row in table_in(clustered / "communities.csv")}
    assert {"'=1+1", "''=1+1", "$x_", "-3", 'say "hi", twice', "東京"} <= cells
    assert set(ODD_NAMES) <= dynorc.load(clustered / "scan.dynorc").robust[0].labels.keys()


def test_cluster_takes_a_saved_curvature(run, cliques, tmp_path, no_picture):
    saved = tmp_path / "cliques.dynorc"
    assert run("curvature", cliques, "--out", saved)[:2] == (0, "")
    status, output, _ = run("cluster", saved, "--out", tmp_path)
    assert status == 0 and "2 communities, strong, the best (scale_1 in the files)" in output
    status, _, notices = run("cluster", saved, "--out", tmp_path, "--weight", "none")
    assert status == 2 and "--weight cannot change" in notices


def test_no_scale_is_an_answer(run, tmp_path):
    nx.write_edgelist(nx.complete_graph(5), tmp_path / "clique.txt")
    status, output, _ = run("cluster", tmp_path / "clique.txt", "--out", tmp_path)
    assert status == 0 and "no more structure than random graphs" in output
    assert (tmp_path / "communities.csv").read_bytes() == b"node\n0\n1\n2\n3\n4\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "required"),
        ("curvature absent.csv", "absent.csv: No such file"),
        ("curvature in.csv --times soon", "--times"),
        ("curvature in.csv --times 0,05", "--times"),
        ("curvature in.csv --format dot", "format must be one of"),
        ("curvature in.csv --method sinkhorn", "--regularization"),
        ("curvature in.csv --weight calls", "no column 'calls'"),
        ("curvature in.csv --out absent/out.csv", "out.csv: No such file"),
        ("curvature in.csv --out .", "directory"),
        ("curvature in.csv --out in.csv", "replace the input"),
        ("curvature in.csv --seed -1", "--seed"),
        ("curvature in.csv --teleport 0.2", "only with --directed"),
        ("cluster in.csv", "--out"),
        ("cluster in.csv --out scales --labels=", "name a file"),
        ("cluster in.csv --out scales --label-column 2", "--labels, which is not given"),
        ("cluster in.csv --out scales --communities 0", "--communities"),
        ("cluster in.csv --out scales --method trimmed", "--method"),
        ("cluster in.csv --out in.csv/scales", "Not a directory"),
        ("cluster absent.csv --out scales", "No such file"),
    ],
)
def test_refusals_come_before_any_work(run, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_bytes(b"a,b\n")
    status, output, notices = run(*arguments.split())
    assert (status, output, len(notices.splitlines())) == (2, "", 1) and message in notices
    assert contents(tmp_path) == {"in.csv": b"a,b\n"}


@pytest.mark.parametrize(
    ("option", "content", "message"),
    [
        ("--labels", None, "given.csv: No such file"),
        ("--labels", "node,label\na,x\nb,y\na,y\n", "line 4 contradicts"),
        ("--positions", "node,x,y\na,1,2\n", "no position for 1 node, such as 'b'"),
    ],
)
def test_bad_labels_and_positions_stop_the_scan(
    run, tmp_path, monkeypatch, option, content, message
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("dynorc.communities.scan.scan_communities", None)
    Path("in.csv").write_bytes(b"a,b\n")
    if content is not None:
        Path("given.csv").write_bytes(content.encode())
    status, output, notices = run("cluster", "in.csv", "--out", "scales", option, "given.csv")
    assert (status, output) == (2, "") and not Path("scales").exists()
    assert message in notices and "given.csv" in notices.splitlines()[-1]


def test_labels_are_reported_and_change_nothing(run, cliques, clustered, tmp_path, no_picture):
    names = [x.replace("'=", "''=") for x in dynorc.load(clustered / "scan.dynorc").curvature.nodes]
    with (tmp_path / "labels.tsv").open("w", encoding="utf-8-sig", newline="") as stream:
        rows = [[at % 2, name] for at, name in enumerate(names[:12])]
        csv.writer(stream, delimiter="\t").writerows([["Label", "Node"], *rows, [1, "stranger"]])
    status, output, notices = run(
        "cluster", cliques, "--out", tmp_path, "--labels", stream.name, "--jobs", -1
    )
    # Two groups of 8 and 4 nodes, each split evenly: (14 - 34 * 30 / 66) / (32 - 34 * 30 / 66).
    assert status == 0 and "(adjusted Rand index): -0.09" in output
    assert "no label for 4 nodes" in notices and "'stranger'" in notices
    for name in ("communities.csv", "scan.dynorc"):
        assert (tmp_path / name).read_bytes() == (clustered / name).read_bytes()


def test_a_given_number_of_communities_comes_first(run, clustered, tmp_path):
    names = dynorc.load(clustered / "scan.dynorc").curvature.nodes
    with (tmp_path / "places.csv").open("w", encoding="utf-8", newline="") as stream:
        rows = [[name, at % 4, at // 4] for at, name in enumerate(names)]
        csv.writer(stream).writerows([["node", "x", "y"], *rows])
    options = ["--out", tmp_path, "--communities", 3, "--positions", stream.name]
    status, output, _ = run("cluster", clustered / "scan.dynorc", *options)
    rows = table_in(tmp_path / "communities.csv")
    assert status == 0 and "as asked (communities_3 in the files)" in output
    assert list(rows[0])[:3] == ["node", "communities_3", "scale_1"]
    assert {row["communities_3"] for row in rows} == {"0", "1", "2"}


def test_an_impossible_number_loses_no_result(run, cliques, clustered, tmp_path, no_picture):
    status, output, notices = run("cluster", cliques, "--out", tmp_path, "--communities", 17)
    assert (
        status == 2
        and "2 communities, strong, the best (scale_1 in the files)" in output
        and "--communities 17" in notices
    )
    assert contents(tmp_path)["communities.csv"] == contents(clustered)["communities.csv"]
    assert dynorc.load(tmp_path / "scan.dynorc").robust


def test_a_sketch_says_so_and_follows_its_seed(run, cliques, tmp_path, no_picture):
    sketch = ["curvature", cliques, "--times", 3, "--method", "sketch", "--seed"]
    first, again, other = (run(*sketch, seed) for seed in (1, 1, 2))
    assert first == again and first[1] != other[1] and "is an estimate" in first[2]
    assert "is an estimate" in run("cluster", cliques, "--out", tmp_path, "--method", "sketch")[1]
    assert "chose exact" in run("cluster", cliques, "--out", tmp_path)[1]


def test_the_page_is_told_what_was_read_but_no_folder(run, tmp_path, monkeypatch):
    told = []
    monkeypatch.setattr("dynorc.cli.cluster_command.write_files", lambda x, *_: told.append(x))
    (tmp_path / "my.net.edges.csv").write_bytes(b"from,to\na,b\nb,c\nc,c\n")
    (labels := tmp_path / "groups.csv").write_bytes(b"node,label\na,x\nb,y\n")
    run("cluster", tmp_path / "my.net.edges.csv", "--labels", labels, "--out", tmp_path)
    findings = told[0].findings
    assert findings.name == "my.net" and "dropped 1 self-loop" in findings.reading[0]
    assert findings.reading[1:] == ["groups.csv: no label for 1 node, such as 'c'"]


def test_the_files_are_the_same_on_any_number_of_threads(run, cliques, tmp_path):
    for jobs in (1, 3):
        assert run("cluster", cliques, "--out", tmp_path / str(jobs), "--jobs", jobs)[0] == 0
    assert contents(tmp_path / "1") == contents(tmp_path / "3")


@pytest.mark.parametrize(
    "options",
    [
        "--weight none",
        "--weight km --weight-as distance",
        "--weight km --weight-as length",
        "--weight km --weight-as similarity",
        "--weight calls --length km",
        "--weight calls --length weight",
        "--weight calls --directed --teleport 0.3",
    ],
)
def test_the_graphml_reads_back_with_no_option(run, tmp_path, no_picture, options):
    rows = ["a,2,b,1", "b,1,c,3", "c,4,a,2", "c,1,d,5", *["b,7,a,1"] * ("directed" in options)]
    (tmp_path / "in.csv").write_text("\n".join(["tail,calls,head,km", *rows]), encoding="utf-8")
    given = [tmp_path / "in.csv", "--times", 1, "--source", "tail", "--target", 3, *options.split()]
    assert run("cluster", *given, "--out", tmp_path)[0] == 0
    arcs = nx.read_graphml(tmp_path / "network.graphml")
    assert (arcs.is_directed(), len(arcs.edges)) == ("directed" in options, len(rows))
    read_back = run("curvature", tmp_path / "network.graphml", "--times", 1)[1]
    expected = kappas(table(run("curvature", *given)[1]))
    assert len(expected) == 4 and kappas(table(read_back)) == pytest.approx(expected, abs=1e-9)


def fill_the_disk(*_):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def press_control_c(*_):
    signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize(
    ("accident", "expected", "message"),
    [(fill_the_disk, 2, "scan.png: No space"), (press_control_c, 130, "interrupted")],
)
def test_an_accident_leaves_all_earlier_files(
    run, clustered, monkeypatch, accident, expected, message
):
    monkeypatch.setattr("dynorc.explore.picture.Picture", accident)
    before = contents(clustered)
    status, _, notices = run("cluster", INPUTS / "one_edge.txt", "--out", clustered)
    assert status == expected and message in notices
    assert contents(clustered) == before


@pytest.mark.parametrize(
    ("option", "text"), [("--help", "examples:"), ("--version", dynorc.__version__)]
)
def test_help_and_version(capsys, option, text):
    with pytest.raises(SystemExit, match="0"):
        main([option])
    assert text in capsys.readouterr().out


@posix_only
def test_a_closed_pipe_is_quiet():
    process = start("curvature", INPUTS / "one_edge.txt", stdout=subprocess.PIPE)
    process.stdout.close()
    assert process.stderr.read() == b"dynorc: read 2 nodes, 1 edge, unweighted\n"
    assert process.wait() == 141


@posix_only
def test_a_terminal_shows_progress_and_control_c_stops(tmp_path):
    import pty
    import termios

    nx.write_edgelist(nx.random_regular_graph(6, 1500, seed=0), tmp_path / "slow.txt")
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    process = start(
        "cluster",
        tmp_path / "slow.txt",
        "--out",
        tmp_path / "out",
        "--method",
        "exact",
        stderr=terminal,
    )
    os.close(terminal)
    shown = b""
    try:
        while not re.search(rb"%\|.*\d\d:\d\d<", shown):
            shown += os.read(screen, 4096)
    finally:
        process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    assert b"Traceback" not in os.read(screen, 65536) and not (tmp_path / "out").exists()
    os.close(screen)
