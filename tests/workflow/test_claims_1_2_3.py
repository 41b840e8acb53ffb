"""The judges of Figs. 1, 2, 3, S1 and S4, on made-up tables where each holds and where not."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from scripts.common.claims.claim import (
    DIFFERS,
    ERRATUM,
    HOLDS,
    HOLDS_WITH_CODE,
    INCONCLUSIVE,
    NOT_JUDGED,
)
from scripts.common.claims.judging import Table
from scripts.common.configuration import load_config
from scripts.common.graphs.detection_limit import limit_ratio
from scripts.common.job import Named
from scripts.figure_1 import claims as figure_1
from scripts.figure_2 import claims_controls as controls
from scripts.figure_2 import claims_examples as examples
from scripts.figure_2 import claims_sweep as sweep
from scripts.figure_2 import tables as tables_2
from scripts.figure_3 import claims as figure_3
from scripts.figure_controls import claims as figure_controls
from scripts.figure_s1 import claims as figure_s1
from scripts.figure_s4 import claims as figure_s4

PAPER = load_config({"preset": "full"})
ONE = Named(
    PAPER["figure_1"]["claims"], limits=PAPER["figure_1"]["curvature_limits"], threshold=0.75
)
TWO = Named(PAPER["figure_2"]["claims"], noise_level=0.035)
THREE = Named(PAPER["figure_3"]["claims"], example_nodes=10_000)
JITTER = np.linspace(0.99, 1.01, 6)  # six replicates


def table(*frames, **columns):
    parts = [pd.DataFrame(frame) for frame in frames or [columns]]
    return Table("made_up", pd.concat(parts, ignore_index=True))


@pytest.mark.parametrize(("end", "limit"), [("early", 0), ("late", 1)])
@pytest.mark.parametrize(("off", "verdict"), [(1e-9, HOLDS), (1e-3, DIFFERS), (np.nan, DIFFERS)])
def test_limits_in_time(end, limit, off, verdict):
    edges = table(**{f"kappa_{end}": [limit, limit - off]})
    assert figure_1.time_limit(edges, end, ONE).verdict == verdict


@pytest.mark.parametrize(("second", "verdict"), [(1e-4, HOLDS), (1e-5, DIFFERS)])
def test_lazy_walk(second, verdict):
    edges = table(lazy_difference_first=[1e-6], lazy_difference_second=[second])
    assert figure_1.lazy_walk(edges, ONE).verdict == verdict


@pytest.mark.parametrize(
    ("plan", "measures", "verdict"), [(0.2, 0.2, HOLDS), (0.6, 0.2, ERRATUM), (0.6, 0.3, DIFFERS)]
)
def test_mixing(plan, measures, verdict):
    edges = table(plan_from_stationary=[0.1, plan], measures_apart=[0.1, measures])
    assert figure_1.mixing(edges, ONE).verdict == verdict


@pytest.mark.parametrize(("target", "verdict"), [(0, HOLDS), (1, ERRATUM), (2, DIFFERS)])
def test_the_diagonal_of_the_plan(target, verdict):
    plan = table(source=[0, 0], target=[0, target], mass=[0.7, 0.3])
    nodes = table(node=[0, 1, 2], block=[1, 1, 2])
    assert figure_1.diagonal_plan(plan, nodes, ONE).verdict == verdict


def crossings(raw=(1, 2), gap=(5, 9), separation=8, jitter=JITTER):
    return table(
        *(
            {"replicate": range(len(jitter)), "bundle": bundle, "separation": separation * jitter}
            | {"log10_time": log_time * jitter, "gap_time": time * jitter}
            for bundle, log_time, time in zip(("within", "paired"), raw, gap, strict=True)
        )
    )


@pytest.mark.parametrize(("apart", "verdict"), [(8, HOLDS), (2, INCONCLUSIVE), (1, DIFFERS)])
def test_bundles(apart, verdict):
    assert figure_1.bundles(crossings(separation=apart), ONE).verdict == verdict


@pytest.mark.parametrize(
    ("times", "verdict"),
    [
        ({"raw": (0.15, 0.43)}, HOLDS),
        ({"gap": (1.4, 2.7)}, HOLDS),
        ({"raw": (0.29, 0.78)}, ERRATUM),  # the notebook's times
        ({"gap": (0.15, 0.43)}, DIFFERS),  # as τ itself, which decides nothing
        ({"raw": (0.15, 0.43), "jitter": np.array([0.5, 1, 2])}, INCONCLUSIVE),  # one graph matches
        ({"raw": (0.15, 0.43), "jitter": np.ones(1)}, NOT_JUDGED),
    ],
)
def test_the_two_scales(times, verdict):
    assert figure_1.scales(crossings(**times), ONE).verdict == verdict


def spectra(model, community, bulk_edge, expected=0.3):
    about = {"model": model, "nodes": 100, "expected": expected}
    return about | {"community": community * JITTER, "bulk_edge": bulk_edge * JITTER[::-1]}


@pytest.mark.parametrize(("community", "verdict"), [(0.3, HOLDS), (0.6, DIFFERS)])
def test_the_dense_spectrum(community, verdict):
    eigenvalues = table(spectra("dense", community, 0.75))
    for judge in (examples.expected_eigenvalue, examples.dense_separation):
        assert judge(eigenvalues, TWO).verdict == verdict


@pytest.mark.parametrize(
    ("small", "large", "verdict"),
    [(0.05, 0.1, HOLDS), (0.12, 0.1, HOLDS_WITH_CODE), (0.12, 0.4, DIFFERS)],
)
def test_the_sparse_spectrum(small, large, verdict):
    eigenvalues = table(spectra("sparse", 0.045, small), spectra("large", np.nan, large))
    assert examples.sparse_overlap(eigenvalues, TWO).verdict == verdict


def peaks(eq4_late=1.0, **changes):
    """With the script's σ, each gap peaks as the paper says. Under Eq. 4 it may level off."""
    peak = {"log10_time": JITTER, "community": 0.1, "expected": 0.1, "gap": 5 * JITTER}
    peak |= {"within_kappa": 0.75, "within_median": 0.75, "early_share": 0.01, "late_share": 0.01}
    forms = {"largest": peak | changes, "each_time": peak | changes | {"late_share": eq4_late}}
    return table(
        *(
            {"model": model, "sigma": sigma, **form}
            | ({"gap": changes.get("gap", 0.1 * JITTER)} if model == "random" else {})
            for model, (sigma, form) in product(("dense", "sparse", "random"), forms.items())
        )
    )


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({"eq4_late": 0.01}, HOLDS),
        ({}, HOLDS_WITH_CODE),
        ({"community": 0.01}, HOLDS_WITH_CODE),
        ({"community": 0.01, "expected": 0.02}, DIFFERS),
        ({"late_share": 0.99}, DIFFERS),  # the top of a flat line is no peak, wherever it lies
    ],
)
def test_peak_time(changes, verdict):
    assert examples.peak_time(peaks(**changes), "sparse", TWO).verdict == verdict


@pytest.mark.parametrize(
    ("kappa", "verdict"),
    [(0.75, HOLDS_WITH_CODE), (0.5, DIFFERS), ([0.5] * 5 + [0.7], INCONCLUSIVE)],
)
def test_peak_curvature(kappa, verdict):
    made_up = peaks(within_kappa=kappa, within_median=kappa)
    assert examples.peak_curvature(made_up, "dense", TWO).verdict == verdict


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [({"eq4_late": 0.01}, HOLDS), ({}, HOLDS_WITH_CODE), ({"early_share": 0.4}, DIFFERS)],
)
def test_vanishing(changes, verdict):
    assert examples.vanishes(peaks(**changes), TWO).verdict == verdict


@pytest.mark.parametrize(("changes", "verdict"), [({}, HOLDS), ({"gap": 2 * JITTER}, DIFFERS)])
def test_no_gap(changes, verdict):
    assert examples.no_gap(peaks(**changes), TWO).verdict == verdict


def test_a_peak_is_found_between_the_scanned_times():
    log_times = np.linspace(-2, 2, 25)
    scan = {"time": 10**log_times, "within_kappa": log_times, "within_median": 2 * log_times}
    scan |= {"gap_largest": np.exp(-((log_times - 0.42) ** 2)), "gap_each_time": np.nan}
    [peak] = tables_2.peaks(pd.DataFrame(scan).assign(model="dense", graph=0)).to_dict("records")
    found = [peak[name] for name in ("log10_time", "within_kappa", "within_median", "late_share")]
    assert found == pytest.approx([0.42, 0.42, 0.84, np.exp(-(1.58**2))], abs=0.005)


def falling(distance):
    """It meets the noise level at the limit."""
    return 0.035 * np.exp(8 * distance)


def runs(gap=falling, floor=0.03, nodes=10_000, degrees=(9, 16, 25)):
    rows = pd.DataFrame(
        product(degrees, np.linspace(0.1, 1, 10), range(6)), columns=["degree", "ratio", "graph"]
    )
    rows = rows.assign(nodes=nodes, limit_ratio=limit_ratio(rows["degree"]))
    jitter = JITTER[rows["graph"]]
    gaps = gap(rows["limit_ratio"] - rows["ratio"]) * jitter
    rows[["floor", "maximum_floor"]] = np.column_stack([floor * jitter[::-1]] * 2)
    columns = ["gap_each_time", "gap_within", "single", "maximum", "estimate"]
    rows[columns] = np.column_stack([gaps] * len(columns))
    return table(rows)


def critical(made_up):
    return table(tables_2.critical_ratios(made_up.rows, 0.035, TWO.noise_factor))


def early(made_up):
    return sweep.Sweep.early(made_up, critical(made_up))


def checked(strong=1, faint=1):
    """Small graphs on which the sketch gives these shares of the exact maximum."""
    made_up = runs(nodes=1000)
    rows = made_up.rows
    rows["estimate"] *= np.where(rows["ratio"] < rows["limit_ratio"] / 2, strong, faint)
    return made_up


def estimated(made_up, **shares):
    return sweep.Sweep.estimated(made_up, critical(made_up), checked(**shares), TWO)


def mere_noise(distance):
    return 0.035 + 0.02 * distance


@pytest.mark.parametrize(
    ("made_up", "verdict"),
    [
        ({}, HOLDS_WITH_CODE),
        ({"gap": lambda distance: falling(distance - 0.15)}, DIFFERS),
        ({"gap": lambda distance: 1 + falling(distance)}, DIFFERS),
        ({"gap": mere_noise}, INCONCLUSIVE),  # though it crosses exactly at the limit
        ({"nodes": 400}, NOT_JUDGED),
    ],
)
def test_critical_ratio(made_up, verdict):
    assert sweep.critical_ratio([early(runs(**made_up))], TWO).verdict == verdict


@pytest.mark.parametrize(
    ("gap", "verdict"),
    [
        (falling, HOLDS_WITH_CODE),
        (lambda distance: np.where(distance > 0, 2 - np.exp(-30 * distance), 0.01), DIFFERS),
        (lambda distance: 10 * falling(distance), DIFFERS),
        (mere_noise, INCONCLUSIVE),
    ],
)
def test_decay(gap, verdict):
    assert sweep.decay([early(runs(gap))], TWO).verdict == verdict


def test_a_tail_that_lies_flat_above_the_papers_level_is_no_bend():
    made_up = runs(lambda distance: np.maximum(falling(distance), 0.06), floor=0.06)
    assert sweep.decay([estimated(made_up)], TWO).verdict == HOLDS


def test_the_scripts_signal_fails_if_it_is_there_only_at_the_easiest_ratio():
    sweeps = [early(runs(lambda distance: falling(distance - 0.2)))]
    assert sweep.sparse_signal(sweeps, runs(), TWO).verdict == DIFFERS


def test_the_authors_time_counts_only_with_their_sigma():
    made_up = runs()
    made_up.rows["gap_within"] *= 10
    assert sweep.critical_ratio([early(made_up)], TWO).verdict == DIFFERS


@pytest.mark.parametrize(("noise", "outcome"), [(0.001, "fails"), (0.5, "passes")])
def test_scatter_that_the_sampling_explains_is_no_bend(noise, outcome):
    means = np.exp(-np.arange(8) / 4 + np.resize([0.2, -0.2], 8))
    gaps = pd.DataFrame(
        (ratio, mean * (1 + noise * sign), 0.01)
        for ratio, mean in enumerate(means)
        for sign in (1, -1) * 2
    )
    assert sweep.straightness(gaps.rename(columns={0: "ratio", 2: "floor"}), 1, TWO)[1] == outcome


@pytest.mark.parametrize(
    ("at_once", "at_most", "shares", "verdict"),
    [
        (falling, mere_noise, {}, HOLDS_WITH_CODE),
        (mere_noise, falling, {}, HOLDS),
        (mere_noise, lambda distance: falling(distance - 0.2), {}, INCONCLUSIVE),  # only when easy
        (mere_noise, falling, {"faint": 0.5}, INCONCLUSIVE),
        (mere_noise, falling, {"strong": 0.5}, INCONCLUSIVE),
        (mere_noise, mere_noise, {"strong": 0.5}, INCONCLUSIVE),
        (mere_noise, mere_noise, {}, INCONCLUSIVE),  # a later time might show a signal
    ],
)
def test_sparse_signal(at_once, at_most, shares, verdict):
    sweeps = [early(runs(at_once)), estimated(runs(at_most), **shares)]
    assert sweep.sparse_signal(sweeps, runs(), TWO).verdict == verdict


@pytest.mark.parametrize("judge", [sweep.decay, sweep.critical_ratio])
@pytest.mark.parametrize(("scale", "verdict"), [(1, HOLDS), (10, DIFFERS)])
def test_an_estimate_decides_only_where_it_is_sound(judge, scale, verdict):
    made_up = runs(lambda distance: scale * falling(distance))
    assert judge([estimated(made_up)], TWO).verdict == verdict
    for shares in ({"strong": 0.7}, {"faint": 1.3}):
        assert judge([estimated(made_up, **shares)], TWO).verdict == INCONCLUSIVE


def test_each_control_on_the_sketch_reads_its_own_graphs():
    made_up = checked(strong=0.9, faint=0.7)
    outcomes = [controls.sketch(made_up, blocks, TWO).verdict for blocks in ("strong", "faint")]
    assert outcomes == ["passes", "fails"]


@pytest.mark.parametrize(("floor", "outcome"), [(0.03, "passes"), (0.01, "fails")])
def test_controls_on_the_floor(floor, outcome):
    for judge in (controls.noise_floor, controls.maximum_at_limit):
        assert judge(runs(floor=floor), TWO).verdict == outcome


@pytest.mark.parametrize(("share", "outcome"), [(0.9, "passes"), (0.4, "fails")])
def test_control_on_the_single_time(share, outcome):
    made_up = runs()
    made_up.rows["single"] *= share
    assert controls.single_time(made_up, TWO).verdict == outcome


@pytest.mark.parametrize(
    ("caption", "drawn", "verdict"),
    [((0, 0.6), (0, 0.6), HOLDS), ((0, 0.1), (0, 0.6), ERRATUM), ((0, 0.1), (0.6, 0.6), DIFFERS)],
)
def test_the_captions_graph(caption, drawn, verdict):
    graphs = {"caption": caption, "drawn": drawn}
    scores = table(*({"graph": name, "mode": [2, 3], "overlap": graphs[name]} for name in graphs))
    assert figure_3.caption_graph(scores, THREE).verdict == verdict


@pytest.mark.parametrize(
    ("blind", "planted", "verdict"), [(1, 1, HOLDS), (-1, 1, HOLDS_WITH_CODE), (-1, -1, DIFFERS)]
)
def test_large_modes(blind, planted, verdict):
    rules = {"shuffled_nodes": blind, "absolute_differences": -1, "planted_edges": planted}
    scores = table(graph="drawn", overlap=JITTER, **{r: sign * JITTER for r, sign in rules.items()})
    assert figure_3.large_where_correlated(scores, THREE).verdict == verdict


def overlaps(nodes=100_000, **changes):
    """Each rule's overlap is one number, or one for each of six ratios."""
    rules = {"best": 0.8, "second": 0.3, "planted_edges": 0.78, "sorted_nodes": 0.78, "spread": 0.5}
    rules |= {"shuffled_nodes": 0.1, "absolute_differences": 0.1} | changes
    return table(
        *(
            {"rule": rule, "nodes": nodes, "ratio": ratio, "distance_to_limit": 0.26 - ratio}
            | {"graph": range(6), "overlap": overlap * JITTER}
            for rule in rules
            for ratio, overlap in np.broadcast(np.arange(6) / 20, rules[rule])
        )
    )


@pytest.mark.parametrize(
    ("changes", "picks_best", "blind"),
    [
        ({}, HOLDS_WITH_CODE, DIFFERS),
        ({"shuffled_nodes": 0.78}, HOLDS, HOLDS),
        ({"absolute_differences": 0.78}, HOLDS_WITH_CODE, DIFFERS),  # our repair decides nothing
        ({"planted_edges": [0.8] * 5 + [0.5]}, DIFFERS, DIFFERS),  # though close on average
        ({"nodes": 1000}, NOT_JUDGED, NOT_JUDGED),
    ],
)
def test_the_planted_edges_cannot_pass_the_blind_test(changes, picks_best, blind):
    assert figure_3.picks_best(overlaps(**changes), THREE).verdict == picks_best
    assert figure_3.blind(overlaps(**changes), THREE).verdict == blind


@pytest.mark.parametrize(("second", "verdict"), [(0.3, HOLDS), (0.8, DIFFERS)])
def test_second_mode(second, verdict):
    assert figure_3.second_mode(overlaps(second=second), THREE).verdict == verdict


@pytest.mark.parametrize(
    ("last", "nodes", "verdict"),
    [
        ([0.3, 0.02], 100_000, HOLDS_WITH_CODE),
        ([0.02, 0.02], 100_000, INCONCLUSIVE),  # it ends too early
        ([0.3, 0.2], 100_000, DIFFERS),
        ([0.3, 0.02], 10_000, NOT_JUDGED),
    ],
)
def test_overlap_at_the_limit(last, nodes, verdict):
    made_up = overlaps(nodes, best=[0.8] * 4 + last)
    assert figure_3.vanishes_at_limit(made_up, THREE).verdict == verdict


@pytest.mark.parametrize(("rule", "outcome"), [("sorted_nodes", "passes"), ("spread", "fails")])
def test_other_scores(rule, outcome):
    assert figure_3.other_score(overlaps(), rule, THREE).verdict == outcome


@pytest.mark.parametrize(
    ("kappa", "verdict"),
    [
        ((-0.5, 0, 0.5), HOLDS),
        ((0, 0, 0.5), DIFFERS),
        ((-0.5, -0.1, 0.5), DIFFERS),
        ((-0.5, 0, 0), DIFFERS),
    ],
)
def test_signs(kappa, verdict):
    graphs = ["tree", "grid", "clique", "grid"]
    edges = table(graph=graphs, kappa=[*kappa, 0.3], interior=[True, True, True, False])
    assert figure_s1.signs(edges, Named(PAPER["figure_s1"]["claims"])).verdict == verdict


@pytest.mark.parametrize(
    ("plain", "trimmed", "largest", "verdict"),
    [
        (1, 2, 2000, HOLDS),
        (2, 1, 2000, HOLDS_WITH_CODE),
        (2, 1.5, 2000, INCONCLUSIVE),
        (2, 2, 2000, DIFFERS),
        (1, 1, 400, NOT_JUDGED),
    ],
)
def test_growth_of_the_cost(plain, trimmed, largest, verdict):
    nodes = np.geomspace(100, largest, 6)
    noise = np.resize([0.9, 1.1], 6)
    timings = table(
        *(
            {"solver": name, "time": 1, "nodes": nodes, "seconds_per_edge": noise * nodes**power}
            for name, power in (("POT", plain), ("POT trimmed first", trimmed))
        )
    )
    limits = Named(PAPER["figure_s4"]["claims"])
    assert figure_s4.growth(timings, "sinkhorn", limits).verdict == verdict


@pytest.mark.parametrize(("error", "verdict"), [(0.001, HOLDS), (0.1, DIFFERS), (np.nan, DIFFERS)])
def test_accuracy_of_the_quicker_ways(error, verdict):
    limits = Named(PAPER["figure_s4"]["claims"])
    errors = table(solver="POT", sampled=1, nodes=50, regularization=[1, 0.1], error=[0, error])
    assert figure_s4.trimming_accuracy(errors, limits).verdict == verdict
    assert figure_s4.sinkhorn_accuracy(errors, errors, limits).verdict == verdict


def states(nodes=1000, **changes):
    """Each distribution's overlap is one number, or one for each of three ratios."""
    forms = ("eq7", "eq9", "eq5", "eq5_twice", "mean_curvature", "mean_curvature_twice")
    models = dict.fromkeys(forms, 0.6) | changes
    return table(
        *(
            {"model": model, "time": np.nan if model in ("eq7", "eq9") else 10, "nodes": nodes}
            | {"degree": 3, "share_of_limit": share, "graph": range(6), "overlap": overlap * JITTER}
            for model in models
            for share, overlap in np.broadcast([0.25, 0.75, 1.5], models[model])
        )
    )


@pytest.mark.parametrize(
    ("judge", "changes", "verdict"),
    [
        ("ising_overlap", {"eq7": [0.9, 0.4, 0]}, HOLDS),
        ("ising_overlap", {"eq7": [0.9, 0.1, 0]}, DIFFERS),
        ("boltzmann_overlap", {"eq7": 0}, HOLDS),
        ("boltzmann_overlap", {"eq5": [0.9, 0.1, 0]}, ERRATUM),
        ("boltzmann_overlap", {"eq5": 0.1, "eq5_twice": 0.1}, DIFFERS),
        ("boltzmann_overlap", {"nodes": 200}, NOT_JUDGED),
        ("reduction", {"eq5": [0.65, 0.55, 0]}, HOLDS),
        ("reduction", {"eq5": [0.9, 0.3, 0], "eq5_twice": 0.3}, DIFFERS),  # though alike on average
        ("printed_coupling", {}, HOLDS),
        ("printed_coupling", {"eq9": 0.02}, DIFFERS),
        ("beyond_uniform", {"mean_curvature": 0.3}, "passes"),
        ("beyond_uniform", {"mean_curvature_twice": 0.3}, "passes"),
        ("beyond_uniform", {"eq5_twice": 0.9, "mean_curvature_twice": 0.9}, "fails"),
        ("beyond_uniform", {}, "fails"),
    ],
)
def test_the_theory(judge, changes, verdict):
    limits = Named(PAPER["figure_controls"]["claims"])
    assert getattr(figure_controls, judge)(states(**changes), limits).verdict == verdict
