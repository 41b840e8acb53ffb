import numpy as np
import pandas as pd
import pytest

from scripts.common.configuration import load_config
from scripts.common.job import Job, Named
from scripts.common.raw import load_raw
from scripts.figure_2 import gap_sweep
from scripts.figure_2.curvature_gap import curvature_gap, permuted_gaps
from scripts.figure_2.tables import first_crossing

BETWEEN = np.array([False, False, True, True])


@pytest.fixture(scope="module")
def paper():
    return load_config({"preset": "full"})


@pytest.mark.parametrize(
    ("sigma", "expected"),
    [
        ("each_time", [5 / np.sqrt(2.5), 4 / np.sqrt(5)]),
        ("largest", [5 / np.sqrt(6.5), 4 / np.sqrt(6.5)]),
        ("within", [5, 4 / 3]),
    ],
)
def test_each_form_of_sigma(sigma, expected):
    kappa = np.array([[6.0, 8, 0, 4], [2, 8, 0, 2]])
    np.testing.assert_allclose(curvature_gap(kappa, BETWEEN, sigma), expected)


def test_rounding_errors_and_lone_edges_give_no_gap():
    assert np.isnan(curvature_gap(1 - 1e-12 * np.array([[1.0, 2, 8, 9]]), BETWEEN)).all()
    assert np.isnan(curvature_gap(np.array([[1.0, 2, 8, 9]]), np.arange(4) == 0)).all()


def test_permuted_floor_is_the_sampling_noise():
    rng = np.random.default_rng(0)
    edges, blocks = rng.integers(5000, size=(2000, 2)), np.arange(5000) % 2
    floor = permuted_gaps(rng.normal(size=(1, 2000)), edges, blocks, 500, rng).mean()
    assert floor == pytest.approx(np.sqrt(2 / np.pi) * 2 / np.sqrt(2000), rel=0.1)


@pytest.mark.parametrize(
    ("gaps", "expected"),
    [([1, 0.01, 1], 0.3), ([0.01, 1, 1], 0.2), ([1, 1, 1], np.nan), ([1, np.nan, 0.01], 0.4)],
)
def test_first_crossing(gaps, expected):
    np.testing.assert_allclose(first_crossing(pd.Series(gaps, [0.2, 0.4, 0.6]), 0.1), expected)


def test_trimming_moves_the_gap_by_far_less_than_the_noise_level(paper, tmp_path):
    settings = paper["figure_2"]
    params = Named(settings["gap_single_time"], nodes=600, degrees=[5, 10], ratio=0.3, edges=150)
    gap_sweep.gap_trimming_check(Job(outputs=Named(check=tmp_path / "check.npz"), params=params))
    check = load_raw(tmp_path / "check.npz")["check"]
    assert (check["largest_difference"] <= check["error_bound"] + 1e-7).all()
    assert (check["gap_trimmed"] - check["gap_exact"]).abs().max() < settings["noise_level"] / 5


def test_sweep_finds_a_gap_only_where_there_are_blocks(paper, tmp_path):
    shares = {"start": 0.5, "stop": 0.9, "num": 2}
    params = Named(
        paper["figure_2"]["gap_single_time"], nodes=1000, within_share=shares, graphs_per_batch=1
    )
    outputs = Named(gaps=tmp_path / "gaps.npz")
    gap_sweep.gap_single_time(Job(outputs=outputs, params=params, wildcards=Named(degree="15")))
    gaps = load_raw(outputs["gaps"])["gaps"]
    np.testing.assert_allclose(gaps["ratio"], [1, 1 / 9])
    unstructured, structured = gaps["gap_each_time"] / gaps["floor"]
    assert unstructured < 4
    assert structured > 20


def test_the_estimated_maximum_is_late_and_far_above_its_floor_only_with_blocks(paper, tmp_path):
    section, shares = paper["figure_2"], {"start": 0.5, "stop": 0.9, "num": 2}
    params = Named(section["gap_single_time"], nodes=3000, within_share=shares, graphs_per_batch=1)
    params["log10_times"] = section["gap_over_time"]["log10_times"]
    outputs = Named(gaps=tmp_path / "gaps.npz")
    gap_sweep.gap_estimated_maximum(
        Job(outputs=outputs, params=params, wildcards=Named(degree="8"))
    )
    random, planted = load_raw(outputs["gaps"])["gaps"].itertuples()
    assert random.gap_each_time < 3 * random.floor
    assert planted.gap_each_time > 10 * planted.floor
    assert planted.peak_time > 1
