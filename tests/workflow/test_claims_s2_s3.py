"""Each test about Figs. S2 and S3, on made-up tables where it holds and where it does not."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from scripts.common import method_names as names
from scripts.common.claims.claim import (
    DIFFERS,
    ERRATUM,
    HOLDS,
    HOLDS_WITH_CODE,
    INCONCLUSIVE,
    NOT_JUDGED,
    Outcome,
)
from scripts.common.claims.judging import Table
from scripts.common.configuration import load_config
from scripts.common.job import Named
from scripts.common.methods.catalogue import title
from scripts.common.methods.fair_run import variants
from scripts.figure_s2 import claims as s2
from scripts.figure_s3 import claims as s3

PAPER = load_config({"preset": "full"}, Path(__file__).resolve().parents[2])
S2, S3 = (Named(PAPER[figure]["claims"]) for figure in ("figure_s2", "figure_s3"))
RULES = (names.LOWEST_VI, names.LOWEST_NONTRIVIAL)
RIVALS = {
    title(name, variant)
    for benchmark in ("block_model", "lfr")
    for name, settings in PAPER["figure_s2"][benchmark]["baselines"].items()
    for variant in variants(settings)
}


def benchmark(ours, rivals, changes=(), noise=0.002, least_graphs=4):
    """The rivals have the titles that the configuration gives them."""
    means = dict.fromkeys([*RIVALS, names.BEST_SCALE, names.AUTOMATIC_SKETCH], rivals)
    means |= dict.fromkeys(RULES, ours) | dict(changes)
    runs = pd.DataFrame(
        {
            "method": method,
            "status": names.FINISHED,
            "graph": graph,
            "level": graph // 4,
            "ari": mean + noise * (-1) ** graph * (method in RULES),
        }
        for method, mean in means.items()
        for graph in range(8)
    )
    return s2.Benchmark(Table("runs", runs), least_graphs)


ELSEWHERE = benchmark(0.1, 0.9)  # at higher mixing, which must not decide


@pytest.mark.parametrize(
    ("judge", "least_lead"),
    [
        (lambda runs: s2.close_to_belief_propagation(runs, S2), -0.1),
        (s2.above_classical_methods, 0),
        (lambda runs: s2.above_modularity(runs, S2), 0.05),
        (lambda runs: s2.above_ricci_flow_when_sparse(runs, S2), 0.05),
        (lambda runs: s2.as_good_as_modularity(runs, ELSEWHERE, S2), -0.1),
        (lambda runs: s2.above_ricci_flow(runs, ELSEWHERE, S2), 0.05),
        (lambda runs: s2.lowest_vi_finds_the_scale(runs, ELSEWHERE, S2), -0.1),
    ],
)
def test_a_comparison_needs_its_lead_beyond_the_noise(judge, least_lead):
    needed = 0.5 + least_lead
    assert judge(benchmark(needed + 0.02, 0.5)).verdict == HOLDS
    assert judge(benchmark(needed - 0.02, 0.5)).verdict == DIFFERS
    assert judge(benchmark(needed - 0.02, 0.5, noise=0.2)).verdict == INCONCLUSIVE
    assert judge(benchmark(needed + 0.02, 0.5, least_graphs=9)).verdict == NOT_JUDGED


@pytest.mark.parametrize("judge", [s2.lowest_vi_when_sparse, s2.as_good_at_higher_mixing])
def test_control_4(judge):
    assert judge(benchmark(0.5, 0.5), S2).verdict == Outcome.PASSES
    assert judge(benchmark(0.2, 0.5), S2).verdict == Outcome.FAILS


def test_hindsight_never_decides_and_every_named_rival_counts():
    assert s2.above_classical_methods(benchmark(0.2, 0.5, {names.BEST_SCALE: 1})).verdict == DIFFERS
    assert s2.above_classical_methods(benchmark(0.6, 0.5, {"Spectral": 0.9})).verdict == DIFFERS


def test_only_a_tie_with_a_rival_that_cannot_be_beaten_leaves_the_statement_open():
    assert s2.above_ricci_flow(benchmark(0.99, 0.99), ELSEWHERE, S2).verdict == INCONCLUSIVE
    assert s2.above_ricci_flow(benchmark(0.96, 1), ELSEWHERE, S2).verdict == DIFFERS


def test_a_win_counts_only_against_the_better_cut():
    runs = benchmark(0.8, 0.5, {s2.RICCI_CUTS[1]: 0.9})
    assert s2.above_ricci_flow(runs, ELSEWHERE, S2).verdict == DIFFERS


def test_an_easy_level_cannot_carry_one_that_is_clearly_lost():
    runs = benchmark(0.9, 0.1)
    rows = runs.runs.rows
    rows.loc[rows["method"].isin(RULES) & (rows["level"] == 1), "ari"] -= 0.85
    assert s2.above_modularity(runs, S2).verdict == DIFFERS


@pytest.mark.parametrize(
    ("largest", "drawn", "verdict"), [(21, 20, HOLDS), (50, 20, ERRATUM), (50, 28, DIFFERS)]
)
def test_the_captions_degrees(largest, drawn, verdict):
    graphs = pd.DataFrame({"method": names.LOWEST_VI, "mean_degree": [drawn, drawn + 0.1]})
    limits = Named(S2, lfr={"mean_degree": 20, "max_degree": largest, "degree_exponent": 3})
    assert s2.lfr_caption(Table("runs", graphs), limits).verdict == verdict


@pytest.mark.parametrize(("vi", "outcome"), [((0, 0.2), "passes"), ((0.2, 0), "fails")])
def test_the_scale_that_louvains_runs_agree_on(vi, outcome):
    scan = pd.DataFrame({"time": [1, 2], "vi": vi, "trivial": False, "ari": [0.6, 0.1]})
    scans = pd.concat([scan.assign(graph=graph) for graph in range(4)], ignore_index=True)
    assert s2.with_louvain(Table("scans", scans), S2).verdict == outcome


@pytest.mark.parametrize(("score", "verdict"), [(0.06, HOLDS), (0.5, DIFFERS)])
def test_ricci_flow_fails(score, verdict):
    assert s2.ricci_flow_fails(benchmark(1, score), S2).verdict == verdict


def test_differences_between_levels_are_no_sampling_error():
    low, high = [0.1, 0.2, 0.15, 0.4], [0.9, 0.8, 0.85]
    values = pd.Series([*low, *high], index=pd.Index([0] * 4 + [1] * 3, name="level"))
    # The sum of two means has the interval of Welch's difference, with one sample negated.
    welch = stats.ttest_ind(low, np.negative(high), equal_var=False).confidence_interval()
    estimate = s2.mean_over_levels(values)
    assert (2 * estimate.low, 2 * estimate.high) == pytest.approx(welch)


def methods(distances, sd=0.001):
    """The same distance for each method's own choice and for its best scale."""
    rows = pd.DataFrame(
        {"method": method, "choice": choice, "vi": vi, "vi_sd": sd, "runs": 5}
        for method, vi in distances.items()
        for choice in (names.CHOSEN, names.HINDSIGHT)
    )
    return Table("methods", rows)


@pytest.mark.parametrize(
    ("default", "rival", "sd", "verdict"),
    [
        (0.14, 0.2, 0.001, HOLDS),
        (0.3, 0.2, 0.001, HOLDS_WITH_CODE),
        (0.14, 0.14, 0.001, DIFFERS),
        (0.14, 0.2, 0.1, INCONCLUSIVE),
        (0.14, 0.2, np.nan, HOLDS),
    ],
)
def test_geometric_modularity_against_the_other_methods(default, rival, sd, verdict):
    ours = {names.GEOMETRIC: 0.14, names.DEFAULT_LENGTHS: default}
    others = methods(ours | {"near": rival, "far": 0.9, "failed": np.nan}, sd)
    assert s3.only_geometric(others, others, S3).verdict == verdict
    linkages = methods(ours | {"One linkage": rival, "Best linkage": 0}, sd)
    unrefuted = INCONCLUSIVE if verdict == DIFFERS else verdict
    assert s3.hierarchical_fails(linkages, S3).verdict == unrefuted


def test_a_scale_in_hindsight_decides_nothing_on_the_neurons():
    made_up = methods({names.GEOMETRIC: 0.3, names.DEFAULT_LENGTHS: 0.3, "Single linkage": 0.2})
    rows = made_up.rows
    rows.loc[(rows["choice"] == names.HINDSIGHT) & (rows["vi"] == 0.3), "vi"] = 0.05
    assert s3.only_geometric(made_up, made_up, S3).verdict == DIFFERS
    assert s3.single_linkage(made_up, S3).verdict == Outcome.FAILS
    rows.loc[rows["method"] == names.GEOMETRIC, "vi"] = 0.05
    assert s3.single_linkage(made_up, S3).verdict == Outcome.PASSES


@pytest.mark.parametrize(("told", "outcome"), [(0.55, Outcome.PASSES), (0.7, Outcome.FAILS)])
def test_the_automatic_scan_meets_belief_propagation_at_its_best(told, outcome):
    runs = benchmark(0, 0.5, {s2.TOLD_BELIEF: told})
    assert s2.automatic_when_sparse(runs, S2).verdict == outcome


@pytest.mark.parametrize(
    ("vi", "verdict"),
    [
        ([0.3, 0.1, 0.2, 0.3], HOLDS),
        ([0.3, 0.2, 0.1, 0.3], INCONCLUSIVE),  # the best scale is the maximum
        ([0.1, 0.2, 0.3, 0.3], INCONCLUSIVE),  # it is an end
    ],
)
def test_wavelets_miss_their_best_scale(vi, verdict):
    scan = pd.DataFrame({"log10_scale": range(4), "vi": vi, "own_range": True})
    scan["stability_maximum"] = scan["log10_scale"] == 2
    scans = pd.concat([scan.assign(repeat=repeat) for repeat in range(3)], ignore_index=True)
    assert s3.wavelets_miss_their_best(Table("scans", scans), S3).verdict == verdict


@pytest.mark.parametrize(("other", "outcome"), [(0.2, Outcome.PASSES), (0.1, Outcome.FAILS)])
def test_control_3(other, outcome):
    profiles = pd.DataFrame([{"method": names.IDENTICAL_PROFILES, "vi": other, "runs": 1}])
    rows = pd.concat([methods({names.GEOMETRIC: 0.1}).rows, profiles], ignore_index=True)
    assert s3.identical_profiles(Table("control", rows), S3).verdict == outcome
    lengths = methods({names.GEOMETRIC: other, names.DEFAULT_LENGTHS: 0.2})
    assert s3.lengths(lengths, S3).verdict == outcome
