"""The user's own network, through the real rules and job by job."""

import os
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

import dynorc
from scripts.audit.privacy import check_nothing_private
from scripts.common.job import Job, JobError, Named
from scripts.common.raw import load_raw, save_raw
from scripts.common.runner.record import sha256
from scripts.common.tidy import read_table
from scripts.own_network import baselines, curvature, files, tables
from scripts.own_network.plot import plot_own_network

SETTINGS = "own_network={parts: 2, baselines: [louvain, walktrap], largest: {walktrap: {nodes: 9}}}"


def job(inputs=(), outputs=(), wildcards=(), **params):
    return Job(Named(inputs), Named(outputs), Named(params, reading={}), Named(wildcards))


def write_edges(graph, path):
    lines = (f"{source},{target}\n" for source, target in graph.edges)
    path.write_text("source,target\n" + "".join(lines), encoding="utf-8")
    return path


def test_a_file_goes_through_the_whole_comparison(project, tmp_path):
    folder = tmp_path / "Ada's {secret} study"
    folder.mkdir()
    graph = nx.relabel_nodes(nx.ring_of_cliques(4, 8), {0: "=1+1"})
    network, labels = write_edges(graph, folder / "my network.csv"), folder / "my labels.csv"
    rows = "".join(f"{node},group {node // 8}\n" for node in range(1, 32))
    labels.write_text(f"node,label\n{rows}", encoding="utf-8")
    arguments = ("own_network", "--config", f"network={network}", f"labels={labels}", SETTINGS)

    shown = project.snakemake(*arguments)
    assert "Read 32 nodes, 116 edges" in shown and "no label for 1 node" in shown
    assert (project / "figures/laptop/own_network.pdf").read_bytes().startswith(b"%PDF")
    written = project / "results/laptop/tables/own_network"
    methods = read_table(written / "methods.csv").set_index("method")
    assert methods.loc[["dynorc, scale 1", "Modularity"], "ari"].tolist() == [1, 1]
    assert methods.loc["Walktrap", ["status", "detail"]].tolist() == ["too large", "over 9 nodes"]
    partitions = read_table(written / "partitions.csv")
    assert "'=1+1" in set(partitions["node"]) & set(read_table(written / "curvature.csv")["source"])
    for _, (method, other, ari) in read_table(written / "agreement.csv").iterrows():
        expected = adjusted_rand_score(partitions[method], partitions[other])
        assert ari == pytest.approx(expected, abs=1e-4)

    kept = [*project.path.glob("results/laptop/records/*"), *written.iterdir()]
    check_nothing_private({path.name: path.read_bytes() for path in kept})
    assert not any(re.search(b"secret|my network", path.read_bytes()) for path in kept)
    assert sha256(network) in project.audit("trace", "figures/laptop/own_network.png")

    # Neither a lost part nor new labels repeat the other parts.
    labels.write_text(f"node,label\n{rows}=1+1,group 0\n", encoding="utf-8")
    (project / "results/laptop/raw/own_network/curvature/1.dynorc").unlink()
    (project / "results/laptop/own_network/curvature.dynorc").unlink()
    plan = project.snakemake("-n", *arguments)
    assert re.findall(r"wildcards: (.*)", plan) == ["part=1"] and "own_copy_labels" in plan
    write_edges(nx.path_graph(5), network)
    os.utime(network, (0, 0))  # an older file can replace a newer one
    assert {"own_copy_network", "own_baseline"} <= project.planned(*arguments)


def test_a_missing_file_is_named_before_any_job(project):
    shown = project.snakemake("own_network", "--config", "network=no such.csv", status=2)
    assert re.search("no readable file .*no such.csv", shown)


def test_the_parts_give_the_numbers_of_one_job(tmp_path, monkeypatch):
    monkeypatch.setattr(curvature, "_BLOCK_EDGES", 16)
    graph = nx.disjoint_union(nx.karate_club_graph(), nx.path_graph(3))
    inputs = {"network": write_edges(graph, tmp_path / "edges"), "times": tmp_path / "times"}
    curvature.own_times(job(inputs, inputs, times=[]))

    def in_parts(parts):
        paths = [tmp_path / f"{part} of {parts}" for part in range(parts)]
        for part, path in enumerate(paths):
            curvature.own_curvature_part(
                job(inputs, {"part": path}, {"part": str(part)}, parts=parts)
            )
        curvature.own_curvature(job({"parts": paths}, {"curvature": tmp_path / "whole"}))
        return dynorc.load(tmp_path / "whole")

    one = in_parts(1)
    for parts in (3, 7):
        np.testing.assert_array_equal(in_parts(parts).kappa, one.kappa)
    direct = dynorc.edge_curvature(dynorc.read_graph(inputs["network"]), one.times)
    assert one.edges == direct.edges
    assert np.all(np.abs(one.kappa - direct.kappa) <= one.error + direct.error)


def test_a_network_with_no_scale_and_no_labels_is_drawn_as_such(tmp_path):
    dynorc.scan_communities(nx.complete_graph(6), jobs=1).save(tmp_path / "scan")
    save_raw(tmp_path / "failed", status="failed", detail="ValueError")
    drawn = {
        name: tmp_path / name
        for name in ["scales", "methods", "agreement", "spread", "nodes", "edges"]
    }
    outputs = drawn | {name: tmp_path / name for name in ("curvature", "partitions")}
    inputs = {"scan": tmp_path / "scan", "baselines": [tmp_path / "failed"]}
    tables.tabulate_own_network(job(inputs, outputs, scales=3, baselines=["spinglass"]))
    methods = read_table(drawn["methods"])
    assert methods["status"].tolist() == ["no scale", "failed"] and "ari" not in methods
    plot_own_network(job(drawn, {"png": tmp_path / "figure.png"}))
    assert (tmp_path / "figure.png").stat().st_size > 10_000


def test_a_method_that_needs_a_number_takes_the_bethe_hessians(tmp_path):
    network = write_edges(nx.ring_of_cliques(3, 5), tmp_path / "edges")
    save_raw(tmp_path / "count", labels=np.arange(15) % 3)
    inputs, outputs = (
        {"network": network, "counted": tmp_path / "count"},
        {"result": tmp_path / "out"},
    )
    run = job(
        inputs, outputs, {"method": "girvan_newman"}, settings={}, largest={}, limit_seconds=60
    )
    baselines.own_baseline(run)
    assert np.bincount(load_raw(tmp_path / "out").labels).tolist() == [5, 5, 5]
    save_raw(tmp_path / "count", status="too large")
    baselines.own_baseline(run)
    assert load_raw(tmp_path / "out").status == baselines.NO_COUNT


@pytest.mark.parametrize(("planned", "cause"), [(sha256, "options go in"), (Path, "changed after")])
def test_a_bad_or_changing_file_is_refused(tmp_path, planned, cause):
    (path := tmp_path / "empty.csv").touch()
    with pytest.raises(JobError, match=cause):
        files.own_copy_network(job(path=str(path), sha256=planned(path)))
