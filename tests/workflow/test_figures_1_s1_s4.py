"""The computations of Figs. 1, S1 and S4, against answers known beforehand."""

import numpy as np
import pytest

from dynorc import diffusion_measures
from scripts.common.configuration import load_config
from scripts.common.graphs import four_blocks
from scripts.common.graphs.generators import PlantedGraph
from scripts.common.job import Job, JobError, Named
from scripts.common.raw import load_raw
from scripts.figure_1 import bundles
from scripts.figure_s1.compute import canonical_curvature
from scripts.figure_s4 import compute as figure_s4
from scripts.figure_s4.compute import transport_timings
from tests.import_graph import ROOT


@pytest.fixture(scope="module")
def quick():
    return load_config({"preset": "quick"}, ROOT)


def run(function, params, inputs=(), **outputs):
    function(Job(inputs=Named(inputs), outputs=Named(outputs), params=Named(params)))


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
    run(
        canonical_curvature, quick["figure_s1"]["canonical_curvature"], curvature=tmp_path / "kappa"
    )
    inner = load_raw(tmp_path / "kappa").edges.query("interior").groupby("graph")["kappa"]
    assert inner.size().to_dict() == {"clique": 66, "grid": 40, "tree": 21}
    assert inner.get_group("clique").to_numpy() == pytest.approx(1 - np.exp(-12 / 11))
    assert inner.get_group("grid").to_numpy() == pytest.approx(0, abs=0.01)


def test_the_timed_ways_compute_the_curvature_that_we_do(quick, tmp_path):
    settings = quick["figure_s4"]["transport_timings"] | {"nodes": [40], "mean_degrees": [5]}
    run(transport_timings, settings, timings=tmp_path / "timings")
    errors = load_raw(tmp_path / "timings").timings.groupby("way")["error"].max()
    assert errors["exact"] < 1e-7 < errors["trimmed"] < 0.01 < errors["sinkhorn"]


def test_sinkhorn_runs_until_it_converges_or_says_that_it_has_not(monkeypatch):
    """On a path, the exact distance is the area between the two cumulative sums."""
    first, second = np.random.default_rng(0).dirichlet(np.ones(12), 2)
    distances = np.abs(np.subtract.outer(np.arange(12.0), np.arange(12.0)))
    found = figure_s4.sinkhorn(first, second, distances, 0.03)
    assert found == pytest.approx(np.abs(np.cumsum(first - second)).sum(), abs=1e-7)
    monkeypatch.setattr(figure_s4, "_MOST_ITERATIONS", 20)
    with pytest.raises(JobError, match="did not converge"):
        figure_s4.sinkhorn(first, second, distances, 0.03)


def test_the_snapshot_is_taken_at_the_captions_raw_time(quick, tmp_path):
    files = {"graphs": tmp_path / "graphs"}
    run(four_blocks.four_blocks, quick["figure_1"]["four_blocks"], **files)
    graph = four_blocks.load_graphs(files["graphs"])[0].to_networkx()
    run(
        bundles.transport_snapshot,
        quick["figure_1"]["transport_snapshot"],
        files,
        snapshot=tmp_path / "snapshot",
    )
    snapshot = load_raw(tmp_path / "snapshot")
    expected = diffusion_measures(graph, [10**0.15], nodes=snapshot.ends[0])[0]
    np.testing.assert_allclose(snapshot.measures[0], expected, atol=1e-6)
