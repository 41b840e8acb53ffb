"""Each test of a statement about Fig. 4, on made-up tables where it holds and where it does not."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from scripts.common import method_names as names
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
from scripts.common.job import Named
from scripts.figure_4 import claims as figure_4
from scripts.figure_4 import claims_neurons as neurons
from scripts.figure_4 import claims_power_grid as grid

CONFIG = load_config({"preset": "full"}, Path(__file__).resolve().parents[2])["figure_4"]
RUNS = {name: CONFIG[f"scan_{name}"]["runs"] for name in ("four_blocks", "power_grid", "neurons")}
LIMITS = Named(CONFIG | CONFIG["claims"] | CONFIG["stable_scales"], runs=RUNS, gamma=0.01)


def table(**columns):
    return Table("made_up", pd.DataFrame(columns))


GROUPINGS = table(grouping=[names.IDENTICAL_PROFILES, names.SINGLETONS], vi_to_classes=[0.08, 0.2])


def block_scans(four_until):
    """Four communities up to each graph's own time, and two after it."""
    times = np.tile(np.arange(-25, -4) / 10, len(four_until))
    four = times <= np.repeat(four_until, 21)
    return table(
        replicate=np.arange(len(times)) // 21,
        log10_time=times,
        plateau=1,
        vi_to_four=np.where(four, 0, 0.5),
        vi_to_two=np.where(four, 0.5, 0),
    )


@pytest.mark.parametrize(
    ("four_until", "verdict"),
    [([-2, -2.1, -2], HOLDS), ([-3] * 3, DIFFERS), ([-2.4, -2.4, -1.5], INCONCLUSIVE)],
)
def test_two_plateaus_and_the_time_of_the_first(four_until, verdict):
    assert figure_4.two_plateaus(block_scans(four_until), LIMITS).verdict == verdict
    assert figure_4.blocks_at_time(block_scans(four_until), "b", LIMITS).verdict == verdict


@pytest.mark.parametrize(("four_until", "verdict"), [(-2, HOLDS), (-0.8, DIFFERS)])
def test_time_of_the_two_communities(four_until, verdict):
    assert figure_4.blocks_at_time(block_scans([four_until] * 3), "c", LIMITS).verdict == verdict


def grid_scan(minima, vi=0.02):
    times = np.arange(-40, 0) / 20
    return table(log10_time=times, seeds=5, vi=vi, plateau=1, vi_minimum=np.isin(times, minima))


@pytest.mark.parametrize(
    ("minima", "verdict"),
    [([-1.5, -1, -0.5], HOLDS_WITH_CODE), ([-1], INCONCLUSIVE), ([], DIFFERS)],
)
def test_many_minima(minima, verdict):
    assert grid.many_minima(grid_scan(minima), LIMITS).verdict == verdict


@pytest.mark.parametrize(
    ("letter", "vi", "verdict"),
    [("e", 0.02, HOLDS_WITH_CODE), ("f", 0.02, INCONCLUSIVE), ("e", 0.3, DIFFERS)],
)
def test_a_stable_scale_needs_a_low_minimum_and_a_plateau_is_not_enough(letter, vi, verdict):
    assert (
        grid.stable_scale(grid_scan([-0.9], vi), grid_scan([]), letter, LIMITS).verdict == verdict
    )


def test_too_few_runs_give_no_verdict():
    few = Named(LIMITS, runs=dict.fromkeys(RUNS, 5))
    assert grid.stable_scale(grid_scan([-0.9]), grid_scan([]), "e", few).verdict == NOT_JUDGED


@pytest.mark.parametrize(
    ("matched", "verdict"), [(4, HOLDS_WITH_CODE), (3, INCONCLUSIVE), (2, DIFFERS)]
)
def test_regions_are_judged_near_the_papers_time_alone(matched, verdict):
    overlaps = table(
        log10_time=[-0.95] * 4 + [-2] * 4,
        region=list("ABCD") * 2,
        overlap=[0.9] * matched + [0.2] * (4 - matched) + [1] * 4,
    )
    assert grid.regions(overlaps, LIMITS).verdict == verdict


@pytest.mark.parametrize("wrong", [(1, 0.9), (0.3, 0)])
def test_each_boundary_needs_both_sides_right_in_its_own_area(wrong):
    def verdicts(outside, germany):
        sides = table(
            log10_time=-0.5,
            area=["outside Germany"] * 2 + ["Germany"] * 2,
            side=["east", "west"] * 2,
            in_eastern_community=[*outside, *germany],
        )
        return grid.east_and_west(sides, LIMITS).verdict, grid.iron_curtain(sides, LIMITS).verdict

    assert verdicts((0.9, 0.1), wrong) == (HOLDS_WITH_CODE, DIFFERS)
    assert verdicts(wrong, (0.9, 0.1)) == (DIFFERS, HOLDS_WITH_CODE)


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({}, HOLDS),
        ({"genes": 104}, ERRATUM),
        ({"kept genes": 66}, DIFFERS),
        ({"classes": 90}, DIFFERS),
    ],
)
def test_counts(change, verdict):
    found = LIMITS.paper_counts | change
    assert (
        neurons.counts(table(quantity=[*found], count=[*found.values()]), LIMITS).verdict == verdict
    )


@pytest.mark.parametrize(
    ("plateau", "verdict"),
    [([1, 1, 1], HOLDS_WITH_CODE), ([1, 1, 2], DIFFERS), ([0, 0, 0], DIFFERS)],
)
def test_long_plateau(plateau, verdict):
    scan = table(log10_time=[-4, -3.5, -2.5], plateau=plateau, method="geometric")
    assert neurons.long_plateau(scan, LIMITS).verdict == verdict


@pytest.mark.parametrize(
    ("communities", "verdict"), [([200, 50], HOLDS_WITH_CODE), ([50, 200], DIFFERS)]
)
def test_markov_stability_overfits_where_it_is_stable(communities, verdict):
    scan = table(vi=[0, 0.2], plateau=[1, 0], n_communities=communities)
    assert neurons.markov_overfits(scan, 118, LIMITS).verdict == verdict


def distances(geometric, default_lengths=0.2):
    methods = {"geometric": geometric, "default_lengths": default_lengths, "markov": 0.19}
    return table(log10_time=-4, method=[*methods], plateau=1, vi_to_classes=[*methods.values()])


@pytest.mark.parametrize(
    "judge", [neurons.plateau_near_classes, neurons.closer_than_markov, neurons.few_differences]
)
def test_distances_to_the_classes(judge):
    assert judge(distances(0.09, 0.09), GROUPINGS, LIMITS).verdict == HOLDS
    assert judge(distances(0.09), GROUPINGS, LIMITS).verdict == HOLDS_WITH_CODE
    assert judge(distances(0.195), GROUPINGS, LIMITS).verdict == DIFFERS


def test_a_scale_in_hindsight_cannot_win_against_markov_stability():
    scans = distances(0.2).rows
    best = scans[scans["method"] != "markov"].assign(plateau=0, vi_to_classes=0.05)
    both = Table("scans", pd.concat([scans, best], ignore_index=True))
    assert neurons.closer_than_markov(both, GROUPINGS, LIMITS).verdict == DIFFERS


@pytest.mark.parametrize(
    ("shares", "verdict"),
    [
        ([0, 0.9, 0.9, 0], HOLDS_WITH_CODE),
        ([0.9, 0, 0, 0], HOLDS_WITH_CODE),
        ([0, 0.1, 0.1, 0.9], DIFFERS),
    ],
)
def test_a_merge_counts_on_the_plateau_or_at_the_closest_scale(shares, verdict):
    merges = table(
        log10_time=[-4, -3, -2, -1], plateau=[0, 1, 1, 2], pair="A+B", joined=1, share=shares
    )
    assert neurons.merge(merges, distances(0.09), ["B", "A"], LIMITS).verdict == verdict


@pytest.mark.parametrize(("edges", "verdict"), [(40, HOLDS), (200, ERRATUM), (900, DIFFERS)])
def test_the_share_of_edges_that_the_tree_keeps(edges, verdict):
    sizes = table(quantity=["neurons", "edges"], count=[100, edges])
    assert neurons.sparsification(sizes, LIMITS).verdict == verdict


@pytest.mark.parametrize(("vi", "verdict"), [([0.1, 0.6], HOLDS_WITH_CODE), ([0.2, 0.6], DIFFERS)])
def test_the_tables_window_may_be_in_either_unit(vi, verdict):
    scans = table(unit=["raw", "gap"], plateau=1, vi_to_classes=vi)
    assert neurons.tabled_window(scans, GROUPINGS, LIMITS).verdict == verdict
