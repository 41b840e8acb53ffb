"""What commit b8bca1d added to the released interface. This file passes on that commit too."""

import inspect

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dynorc
from dynorc.cli import main

WEIGHTS = {"weight": "weight", "weight_as": "similarity", "length": None}
WALK = {"directed": False, "teleport": None}
CLUSTERING = {"n_clusters": None, "method": "auto", "random_state": 0, "n_jobs": None}
DEFAULTS = {
    "read_graph": {"source": None, "target": None, "directed": False},
    "edge_curvature": {"times": None, "seed": 0, **WALK},
    "diffusion_measures": WALK,
    "transport_plan": WALK,
    "scan_communities": {"method": "exact", "directed": None, "teleport": None},
    "forman_curvature": {"augmented": False, **WEIGHTS},
    "ricci_flow": {"iterations": 20, "laziness": 0.5, "jobs": None, **WEIGHTS},
    "cluster_anndata": {"key_added": "dynorc", **CLUSTERING},
    "CurvatureClustering": {"affinity": "nearest_neighbors", "n_neighbors": 10, **CLUSTERING},
}
BARBELL = nx.barbell_graph(6, 0)


@pytest.mark.parametrize("name", DEFAULTS)
def test_functions_keep_their_arguments_and_defaults(name):
    if name == "CurvatureClustering":
        pytest.importorskip("sklearn")
    parameters = inspect.signature(getattr(dynorc, name)).parameters
    assert {keyword: parameters[keyword].default for keyword in DEFAULTS[name]} == DEFAULTS[name]


def test_a_curvature_keeps_its_attributes():
    result = dynorc.edge_curvature(BARBELL, [1, 30], method="sketch", seed=1)
    assert result.method == "sketch" and np.isinf(result.error).all()
    assert result.typical_error.shape == (2,) and result.spectral_gap > 0
    assert [tuple(pair) for pair in result.pairs.tolist()] == result.edges
    assert result.lookup([(6, 5)]).shape == (2, 1) and result.node_curvature().shape == (2, 12)
    assert result.mixing_times(threshold=0.5).shape == (31,)


@pytest.mark.parametrize("options", [{"method": "auto"}, {"method": "sketch"}, {"kappa0": 0}])
def test_a_scan_keeps_its_attributes(options):
    scan = dynorc.scan_communities(BARBELL, **options)
    best, three = scan.robust[0], scan.partition(communities=3)
    assert list(scan.to_frame())[10:12] == ["stability", "strong"]
    assert best.sizes.tolist() == [6, 6] and best.membership.tolist() == [*best.labels.values()]
    assert best.strong and 0.9 <= best.stability <= 1 and best.reason.startswith("kept")
    assert best.time in scan.curvature.times and best.evidence > 0 and best.persistence > 0
    assert three.n_communities == 3 and 0 <= three.stability <= 1 and three.rank == 0
    assert dynorc.scan_communities(scan.curvature).robust[0].labels == best.labels


def test_the_command_keeps_its_flags_and_files(tmp_path):
    files = {
        "edges": "u,v\n" + "".join(f"{u},{v}\n{v},{u}\n" for u, v in BARBELL.edges),
        "labels": "node,label\n" + "".join(f"{node},{node // 6}\n" for node in BARBELL),
        "places": "node,x,y\n" + "".join(f"{node},{node},{node % 3}\n" for node in BARBELL),
    }
    edges, labels, places = paths = [tmp_path / f"{name}.csv" for name in files]
    for path, text in zip(paths, files.values(), strict=True):
        path.write_text(text, encoding="utf-8")
    ends = [edges, "--source", "u", "--target", "v"]
    cluster = ["--communities", 3, "--labels", labels, "--positions", places, "--method", "auto"]
    for command in (
        ["cluster", *ends, *cluster, "--directed", "--teleport", 0.1, "--out", tmp_path],
        ["curvature", *ends, "--method", "sketch", "--seed", 1, "--out", tmp_path / "k.dynorc"],
    ):
        assert main(list(map(str, command))) == 0
    table = pd.read_csv(tmp_path / "communities.csv")
    assert list(table)[:3] == ["node", "communities_3", "scale_1"]
    assert (tmp_path / "scan.pdf").read_bytes().startswith(b"%PDF")
    assert dynorc.load(tmp_path / "k.dynorc").method == "sketch"
