"""What programs written against commit 8796f7f rely on. This file passes on that commit too."""

import csv
import inspect

import networkx as nx
import numpy as np
import pytest

import dynorc
from dynorc.cli import main

WEIGHTS = {"weight": "weight", "weight_as": "similarity", "length": None}
TIMED = {"time_unit": "raw", **WEIGHTS}
RUNNING = {"jobs": None, "progress": False}
READING = dict.fromkeys(["length", "merge", "format", "header", "sheet", "encoding", "decimal"])
SOLVING = dict.fromkeys(["edges", "tolerance", "regularization", "like"])
# Each function's positional arguments, in order, and the defaults of its keywords.
SIGNATURES = {
    "read_graph": (["path"], {"weight": "auto", **READING}),
    "load": (["path"], {}),
    "edge_curvature": (["graph", "times"], {"method": "exact", **TIMED, **SOLVING, **RUNNING}),
    "diffusion_measures": (["graph", "times"], {"nodes": None, **TIMED}),
    "transport_plan": (["graph", "source", "target", "time"], TIMED),
    "lazy_walk_curvature": (["graph"], {"laziness": 0.5, "edges": None, "jobs": None, **WEIGHTS}),
    "lin_lu_yau_curvature": (["graph"], {"edges": None, "jobs": None, **WEIGHTS}),
    "scan_communities": (
        ["graph"],
        {"times": None, "runs": None, "kappa0": "auto", "seed": 0, **TIMED, **RUNNING},
    ),
}
PLOT_KEYWORDS = {
    "curvature": "time_unit",
    "scan": "time_unit",
    "network": "time labels positions limits colorbar names node_size edge_width",
    "merges": "",
}
SCALE_COLUMNS = "time kappa0 kappa0_rule n_communities quality vi evidence persistence rank reason"
BARBELL = nx.barbell_graph(6, 0)


@pytest.mark.parametrize("name", SIGNATURES)
def test_functions_keep_their_arguments_and_defaults(name):
    positional, keywords = SIGNATURES[name]
    parameters = inspect.signature(getattr(dynorc, name)).parameters
    assert name in dynorc.__all__ and list(parameters)[: len(positional)] == positional
    assert {keyword: parameters[keyword].default for keyword in keywords} == keywords


@pytest.mark.parametrize("name", PLOT_KEYWORDS)
def test_plots_keep_their_arguments(name):
    parameters = list(inspect.signature(getattr(dynorc.plot, name)).parameters)
    assert parameters[:2] == ["result", "ax"]
    assert set(PLOT_KEYWORDS[name].split()) <= set(parameters)


def test_a_curvature_keeps_its_attributes():
    result = dynorc.edge_curvature(nx.Graph([("a", "b")]), [1, 0.5])
    assert isinstance(result, dynorc.Curvature) and result.edges == [("a", "b")]
    np.testing.assert_allclose(result.kappa[:, 0], 1 - np.exp(-2 * result.times))
    assert result.error.max() < 1e-7
    assert (result.time_unit, result.spectral_gap) == ("raw", pytest.approx(2))
    assert list(result.to_frame()) == ["source", "target", "time", "kappa", "error"]
    assert result.to_networkx(1).edges["a", "b"]["kappa"] == result.node_curvature()["a"][1.0]
    assert result.mixing_times(threshold=0.75).tolist() == [1]


def test_a_scan_keeps_its_attributes():
    scan = dynorc.scan_communities(BARBELL)
    best = scan.robust[0]
    assert isinstance(scan, dynorc.Scan) and isinstance(best, dynorc.Scale)
    assert list(scan.to_frame())[:10] == SCALE_COLUMNS.split()
    assert len(scan.to_frame()) == len(scan.scales) == len(scan.vi_between)
    assert (best.rank, best.n_communities, scan.time_unit) == (1, 2, "raw")
    assert best.labels[0] == best.labels[5] != best.labels[6]
    assert scan.curvature.to_networkx(best.time).edges[5, 6]["kappa"] < best.kappa0


def test_errors_keep_their_bases():
    assert issubclass(dynorc.DynorcError, ValueError)
    assert issubclass(dynorc.DynorcWarning, UserWarning)


def test_the_command_keeps_its_flags_and_files(tmp_path):
    rows = "".join(f"{u},{v},1\n" for u, v in BARBELL.edges)
    (network := tmp_path / "edges.csv").write_text("source,target,km\n" + rows, encoding="utf-8")
    shared = (
        "--times 1,3 --time-unit raw --jobs 1 --weight km --weight-as distance --length km "
        "--merge sum --format csv --header --encoding utf-8 --decimal point"
    )
    for command in (
        f"cluster {shared} --seed 1",
        f"curvature {shared} --method trimmed --tolerance 0.01",
    ):
        name, *flags = command.split()
        assert main([name, str(network), "--out", str(tmp_path / name), *flags]) == 0

    def header(name):
        return ",".join(next(csv.reader((tmp_path / name).read_text("utf-8").splitlines())))

    assert header("curvature") == "source,target,time,kappa,error"
    assert header("cluster/communities.csv").startswith("node,scale_1")
    assert header("cluster/bottlenecks.csv").startswith("rank,source,target,time,kappa,mixing_time")
    graph = nx.read_graphml(tmp_path / "cluster" / "network.graphml")
    assert {"label", "scale_1", "curvature"} <= graph.nodes["0"].keys()
    assert {"kappa", "kappa_scale_1"} <= graph.edges["0", "1"].keys()
    assert (tmp_path / "cluster" / "scan.png").read_bytes().startswith(b"\x89PNG")
    assert dynorc.load(tmp_path / "cluster" / "scan.dynorc").robust[0].n_communities == 2
