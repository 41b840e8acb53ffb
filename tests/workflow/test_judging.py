"""The verdict that follows from a statement's readings, and the tests that allow for sampling."""

import pandas as pd
import pytest
from scipy import stats

from scripts.common.claims import claim, judging
from scripts.common.claims.claim import Basis, Outcome, Reading, Statement, read_rows, write_claims
from scripts.common.claims.join import beside_exploration, join_claims
from scripts.common.claims.judging import Table, mean_of
from scripts.common.job import Job, JobError, Named

PASSES, FAILS, UNDECIDED, TOO_SMALL = Outcome
TEXT, CODE, CORRECTED, CONTEXT = Basis


def statement(*tests, name="a", **more):
    readings = [
        Reading(basis=basis, outcome=outcome, paper=1, ours=place, tolerance=0, rows=["t", "u"])
        for place, (basis, outcome) in enumerate(tests)
    ]
    return Statement(id=name, source="Fig. 1", claim="It is so", readings=readings, **more)


@pytest.mark.parametrize(
    ("tests", "verdict", "deciding"),
    [
        ([(CODE, PASSES), (TEXT, FAILS), (TEXT, PASSES)], claim.HOLDS, 2),
        ([(TEXT, FAILS), (CORRECTED, PASSES), (CODE, PASSES)], claim.HOLDS_WITH_CODE, 2),
        ([(TEXT, FAILS), (CORRECTED, PASSES)], claim.ERRATUM, 1),
        ([(TEXT, FAILS), (CODE, UNDECIDED)], claim.INCONCLUSIVE, 1),
        ([(CONTEXT, PASSES), (TEXT, FAILS), (CODE, FAILS)], claim.DIFFERS, 1),
        ([(TEXT, TOO_SMALL), (CODE, PASSES)], claim.NOT_JUDGED, 0),
        ([(TEXT, FAILS), (CODE, TOO_SMALL)], claim.NOT_JUDGED, 1),
        ([(TEXT, TOO_SMALL), (TEXT, PASSES)], claim.HOLDS, 1),
    ],
)
def test_the_kindest_reading_decides(tests, verdict, deciding):
    judged = statement(*tests)
    assert (judged.verdict, judged.deciding.ours) == (verdict, deciding)


def test_context_alone_gives_no_verdict():
    with pytest.raises(ValueError, match="no reading"):
        _ = statement((CONTEXT, PASSES)).verdict


def joined(folder, *statements):
    group = folder / "figure_1.csv"
    write_claims(Job(outputs=Named(claims=group)), statements)
    outputs = Named({name: folder / name for name in ("claims", "controls", "evidence")})
    (folder / "explored").write_text("id,seed,verdict\n", encoding="utf-8")
    (folder / "changes").touch()
    inputs = Named(groups=[group], exploration=folder / "explored", after_freeze=folder / "changes")
    join_claims(Job(inputs=inputs, outputs=outputs, params=Named(run_seed=0)))
    return [read_rows(path) for path in outputs.values()]


def test_a_statement_has_one_row_and_controls_stand_apart(tmp_path):
    control = statement((TEXT, FAILS), name="b", control=True)
    [row], [ours], evidence = joined(tmp_path, statement((TEXT, FAILS), (CODE, PASSES)), control)
    released = "id,source,claim,paper,ours,spread,tolerance,verdict,preset,figure,timed"
    assert ",".join(row).startswith(released)
    assert (row["id"], row["ours"], row["verdict"]) == ("a", "1", claim.HOLDS_WITH_CODE)
    assert row["code"].endswith("test_judging.statement")
    assert (ours["id"], ours["verdict"]) == ("b", "fails")
    assert [line["outcome"] for line in evidence] == ["fails", "passes", "fails"]


@pytest.mark.parametrize(
    ("preset", "seed", "verdict", "stability"),
    [
        ("full", 6, claim.HOLDS, "confirmed"),
        ("full", 6, claim.INCONCLUSIVE, "not stable"),
        ("full", 5, claim.HOLDS, "unconfirmed"),
        ("laptop", 6, claim.DIFFERS, "unconfirmed"),
    ],
)
def test_only_the_papers_sizes_on_a_fresh_seed_can_confirm(preset, seed, verdict, stability):
    row, explored = {"preset": preset, "verdict": verdict}, {"seed": "5", "verdict": claim.HOLDS}
    explored["changed"] = ""
    assert beside_exploration(row, explored, seed)["stability"] == stability
    assert beside_exploration(row, None, seed)["stability"] == "unconfirmed"
    revised = beside_exploration(row, explored, seed, revised=True)
    assert revised["stability"] == "changed after the freeze"


def test_two_statements_cannot_share_an_id(tmp_path):
    with pytest.raises(JobError, match="share the id a"):
        joined(tmp_path, statement((TEXT, FAILS)), statement((TEXT, PASSES)))


def test_a_table_names_its_filter_and_the_lines_of_its_file():
    table = Table("t", pd.DataFrame({"x": [1, 2, 3, 1, 5], "y": list("aabaa")}))
    assert str(table) == "t.csv: all 5 rows"
    kept = table.where("y == 'a'").where("x < 2 or x == 2")
    assert str(kept) == "t.csv where y == 'a' and (x < 2 or x == 2): 3 rows, lines 2-3, 5"
    assert str(table.where("x > 9")).endswith("no row")


def test_the_intervals_are_scipys():
    one, other = [1.0, 2.5, 2.0, 4.0], [0.5, 0.7, 0.2]
    mean, gap = mean_of([*one, float("nan")]), judging.difference(mean_of(one), mean_of(other))
    assert (mean.low, mean.high) == pytest.approx(stats.ttest_1samp(one, 0).confidence_interval())
    welch = stats.ttest_ind(one, other, equal_var=False).confidence_interval()
    assert (gap.low, gap.high) == pytest.approx(welch)


@pytest.mark.parametrize(
    ("values", "outcome"),
    [
        ([0.99, 1.0, 1.01], PASSES),
        ([1.49, 1.5, 1.51], FAILS),
        ([0.5, 1.0, 1.5], UNDECIDED),  # the mean is right, but by luck
        ([1.0, 1.2, 1.4], UNDECIDED),
        ([1.0], UNDECIDED),
        ([], UNDECIDED),
    ],
)
def test_a_difference_inside_the_uncertainty_decides_nothing(values, outcome):
    assert judging.near(mean_of(values), 1, 0.1) == outcome


def test_a_tie_is_not_above():
    assert judging.above(mean_of([0, 0, 0])) == UNDECIDED
    assert judging.above(mean_of([1, 1.1, 1.2])) == PASSES
    assert judging.above(mean_of([-1, -1.1, -1.2])) == FAILS


def test_every_part_must_pass():
    assert judging.all_of([PASSES, UNDECIDED]) == UNDECIDED
    assert judging.all_of([FAILS, UNDECIDED, PASSES]) == FAILS
    assert judging.all_of([PASSES, PASSES]) == PASSES
    assert judging.all_of([]) == UNDECIDED
