"""The computations and verdicts of Figs. 1, 4, S1 and S4, against answers known beforehand."""

import numpy as np
import pandas as pd
import pytest

from dynorc.communities.compare import variation_of_information
from scripts.configuration import load_config
from scripts.data import four_blocks
from scripts.data.generators import PlantedGraph
from scripts.experiments import bundles, canonical_graphs, geometric_scans, transport_timings
from scripts.experiments.scan_record import ScanRecord
from scripts.job import Job, JobError, Named
from scripts.raw import load_raw
from scripts.tables.claim import read_rows
from scripts.tables.claims import figure_s4
from scripts.tables.claims.figure_4 import class_merges
from scripts.tables.figure_4 import map_colours
from tests.import_graph import ROOT


@pytest.fixture(scope="module")
def quick():
    return load_config({"preset": "quick"}, ROOT)


def run(function, params, inputs=(), **outputs):
    function(Job(inputs=Named(inputs), outputs=Named(outputs), params=Named(params)))


def test_figure_4a_finds_the_four_blocks_and_then_the_two(quick, tmp_path):
    graphs, scan_file = tmp_path / "graphs", tmp_path / "scan"
    run(four_blocks.generate, quick["figure_1"]["graphs"], graphs=graphs)
    settings = quick["figure_4"]
    outputs = {"scans": [scan_file], "curvature": tmp_path / "curvature"}
    run(geometric_scans.four_blocks, settings["four_blocks"], {"graphs": graphs}, **outputs)

    scan, blocks = ScanRecord.load(scan_file), four_blocks.load_graphs(graphs)[0].blocks
    centres = sorted(plateau.centre for plateau in scan.stable_scales(**settings["stable_scales"]))
    assert variation_of_information(scan.labels[centres[0]], blocks) == 0
    assert variation_of_information(scan.labels[centres[-1]], blocks // 2) == 0


def test_edges_fall_into_their_bundles():
    graph = PlantedGraph(np.array([[0, 1], [0, 2], [2, 3], [3, 4]]), np.array([0, 0, 1, 2, 3]))
    assert four_blocks.bundle_of(graph).tolist() == ["within", "paired", "distant", "paired"]


def test_a_crossing_is_found_between_the_scanned_times():
    log_times = np.linspace(-2, 2, 51)
    curve = 1 - np.exp(-(10**log_times))
    assert bundles.crossing(log_times, curve, 0.75) == pytest.approx(np.log10(np.log(4)), abs=1e-3)
    with pytest.raises(JobError, match="never passes"):
        bundles.crossing(log_times[:10], curve[:10], 0.75)


def test_canonical_graphs_match_their_closed_forms(quick, tmp_path):
    run(canonical_graphs.curvature, quick["figure_s1"]["curvature"], curvature=tmp_path / "kappa")
    inner = load_raw(tmp_path / "kappa").edges.query("interior").groupby("graph")["kappa"]
    assert inner.size().to_dict() == {"clique": 66, "grid": 40, "tree": 21}
    assert inner.get_group("clique").to_numpy() == pytest.approx(1 - np.exp(-12 / 11))
    assert inner.get_group("grid").to_numpy() == pytest.approx(0, abs=0.01)


def test_the_timed_ways_compute_the_curvature_that_we_do(quick, tmp_path):
    settings = quick["figure_s4"]["timings"] | {"nodes": [40], "mean_degrees": [5]}
    run(transport_timings.timings, settings, timings=tmp_path / "timings")
    errors = load_raw(tmp_path / "timings").timings.groupby("way")["error"].max()
    assert errors["exact"] < 1e-7 < errors["trimmed"] < 0.01 < errors["sinkhorn"]


@pytest.mark.parametrize(
    ("largest", "verdicts"),
    [(2000, ["holds", "differs", "differs"]), (400, ["not judged at this size"] * 3)],
)
def test_only_the_right_power_of_n_holds(quick, tmp_path, largest, verdicts):
    nodes = np.array([100, 200, largest])
    quadratic = {"solver": "POT", "nodes": nodes, "edges": 5 * nodes, "seconds": 5 * nodes**3}
    pd.DataFrame(quadratic).to_csv(tmp_path / "timings")
    inputs = dict.fromkeys(figure_s4.WAYS, tmp_path / "timings")
    run(figure_s4.claims, quick["figure_s4"]["claims"], inputs, claims=tmp_path / "claims")
    assert [row["verdict"] for row in read_rows(tmp_path / "claims")] == verdicts


def test_merges_are_ranked_by_the_pairs_of_neurons_they_join():
    partition = pd.DataFrame({"community": [0, 0, 0, 0, 1, 1, 2], "neuron_class": list("BABCCCA")})
    assert class_merges(partition) == [(("A", "B"), 2), (("B", "C"), 2), (("A", "C"), 1)]


def test_linked_communities_get_different_colours_and_fragments_none():
    partition = pd.DataFrame({"node": range(101), "community": np.arange(101) // 5})
    # Left alone, the colours would repeat at every seventh community.
    edges = pd.DataFrame([(i, i + step) for step in (1, 35) for i in range(101 - step)])
    edges.columns = ["source", "target"]
    colours = map_colours(partition, edges).to_numpy()
    cut = edges[edges["source"] // 5 != edges["target"] // 5]
    assert (colours[cut["source"]] != colours[cut["target"]]).all()
    assert np.flatnonzero(colours < 0).tolist() == [100]
