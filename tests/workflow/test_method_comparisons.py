"""The tables of Supplementary Figures 2 and 3, on made-up results."""

import inspect
from pathlib import Path

import numpy as np
import pandas as pd

from scripts.baselines.wavelets import wavelet_scan
from scripts.common import method_names as names
from scripts.common.configuration import load_config
from scripts.common.job import Job, Named
from scripts.common.methods.catalogue import title
from scripts.common.methods.fair_run import adapter, variants
from scripts.common.plots.benchmark_curves import unfinished
from scripts.common.raw import load_raw
from scripts.common.supplementary_tables import describe
from scripts.figure_s2.baselines import benchmark_baselines
from scripts.figure_s2.graphs import benchmark_graphs, trials
from scripts.figure_s2.tables import (
    last_before_dominance,
    lowest_nontrivial_vi,
    lowest_vi,
    summarise,
)
from scripts.figure_s3.tables import score

PAPER = load_config({"preset": "full"}, Path(__file__).resolve().parents[2])
SCANS = pd.DataFrame(
    {
        "graph": [0, 0, 0, 0, 1, 1],
        "time": [1, 2, 3, 4, 1, 2],
        "vi": [0.3, 0.2, 0.0, 0.0, 0.0, 0.1],
        "largest_share": [0.1, 0.5, 0.9, 0.6, 0.8, 1.0],
        "trivial": [False, False, True, False, True, True],
    }
)


def batch_job(folder, batch, size, **params):
    graphs = Named(graphs=folder / "graphs.npz")
    settings = Named(graph={"n_nodes": 200, "mean_degree": 6}, levels=[0.05, 0.1], graphs=2)
    benchmark_graphs(Job(outputs=graphs, params=settings, wildcards=Named(benchmark="block_model")))
    return Job(
        inputs=graphs,
        outputs=Named(scores=folder / "scores.npz"),
        params=Named(graphs_per_job=size, **params),
        wildcards=Named(batch=str(batch)),
    )


def test_graphs_are_shuffled_and_do_not_depend_on_the_batches(tmp_path):
    whole = list(trials(batch_job(tmp_path, 0, 4)))
    pieces = [trial for batch in (0, 1) for trial in trials(batch_job(tmp_path, batch, 3))]
    assert len({trial.seed for trial in whole}) == 4
    for first, second in zip(whole, pieces, strict=True):
        assert first.seed == second.seed
        assert np.array_equal(first.graph.edges, second.graph.edges)
        assert np.count_nonzero(np.diff(first.graph.blocks)) > 60


def test_a_baseline_that_fails_keeps_its_row_and_gets_no_score(tmp_path):
    job = batch_job(tmp_path, 0, 1, parameters={"clusters": [2, 10_000]}, limit_seconds=100)
    job.wildcards["method"] = "spectral"
    benchmark_baselines(job)
    good, bad = load_raw(job.outputs.scores).rows
    assert good["ari"] > 0.8
    keys = {"graph": 0, "baseline": "spectral", "variant": {"clusters": 10_000}}
    assert bad == keys | {"status": names.FAILED}


def test_unfinished_runs_are_counted_and_shown_but_not_averaged():
    runs = pd.DataFrame(
        {
            "graph": [0, 1, 2, 0],
            "method": ["A", "A", "A", "B"],
            "status": [names.FINISHED, names.FAILED, names.TIMED_OUT, names.FAILED],
            "ari": [0.8, None, None, None],
        }
    ).assign(level=0.1, n_communities=2, planted_groups=2, nodes=9, mean_degree=3, real_mixing=0.1)
    summary = summarise(runs).set_index("method")
    assert summary.ari_mean["A"] == 0.8
    assert pd.isna(summary.ari_mean["B"])
    assert unfinished(runs.status[runs.method == "A"]) == " (1 failed, 1 timed out)"


def test_a_list_of_values_runs_a_method_once_for_each():
    runs = variants({"reruns": 5, "max_groups": [7, 2]})
    assert [title("belief_propagation", variant) for variant in runs] == [
        "Belief propagation, max groups 7",
        "Belief propagation, max groups 2",
    ]


def test_the_rules_choose_a_scale_without_any_score():
    assert lowest_vi(SCANS).time.tolist() == [3, 1]
    assert lowest_nontrivial_vi(SCANS).time.tolist() == [4, 1]
    assert last_before_dominance(SCANS, 0.75).sort_values("graph").time.tolist() == [2, 1]


def test_hindsight_takes_the_nearest_candidate_and_a_failure_has_no_distance():
    classes = np.array([0, 0, 1, 1])
    run = {"method": "A", "choice": names.HINDSIGHT, "labels": [np.arange(4), 1 - classes]}
    assert score(run | {"status": names.FINISHED}, classes)["vi"] == 0
    assert "vi" not in score(run | {"status": names.TIMED_OUT}, classes)


def test_the_tables_list_every_parameter_that_a_baseline_has():
    wavelets = set(PAPER["figure_s3"]["wavelets"]) - {"log10_scales"} | {"log10_range", "scales"}
    listed = [(wavelet_scan, wavelets)]
    for section in (
        PAPER["figure_s2"]["block_model"],
        PAPER["figure_s2"]["lfr"],
        PAPER["figure_s3"],
    ):
        listed += [(adapter(name), settings) for name, settings in section["baselines"].items()]
    for method, settings in listed:
        assert set(settings) == set(inspect.getfullargspec(method).kwonlyargs)
    assert describe({"resolution": [1, 0.1], "unit": "gap"}) == "resolution = 1, 0.1; unit = gap"
