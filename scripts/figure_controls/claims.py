"""The paper's theory, Eqs. 5 to 9, and control 5. The figure of the controls draws them.

The paper names no time for Eq. 5, so each fixed time is a reading.
"""

from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from scripts.common.claims.claim import Basis, Outcome, Reading, Statement, write_claims
from scripts.common.claims.judging import (
    Estimate,
    Table,
    all_of,
    at_least,
    if_large,
    input_tables,
    mean_of,
    near,
    overall,
)
from scripts.common.job import Job, Named

_FORMS = {"eq5": ("", Basis.TEXT), "eq5_twice": (", each edge counted twice", Basis.CORRECTED)}
# Each control with the mean curvature on every edge, and the form of Eq. 5 that it stands beside.
_UNIFORM = {"mean_curvature": "eq5", "mean_curvature_twice": "eq5_twice"}
_EQUAL_GROUPS = "The two groups are held at equal size, since otherwise one takes every node."
_POINT = ["degree", "share_of_limit"]


def judge_figure_controls(job: Job) -> None:
    runs, limits = input_tables(job).control_5_runs, job.params
    judges = (ising_overlap, boltzmann_overlap, reduction, printed_coupling, beyond_uniform)
    write_claims(job, [judge(runs, limits) for judge in judges])


def ising_overlap(runs: Table, limits: Named) -> Statement:
    return Statement(
        id="eq7_overlap",
        source="Eqs. 6 and 7",
        claim="The states of the block model's Ising model overlap the planted blocks",
        readings=[_finds_blocks(runs.where("model == 'eq7'"), "as stated", Basis.TEXT, limits)],
        note=_EQUAL_GROUPS,
    )


def boltzmann_overlap(runs: Table, limits: Named) -> Statement:
    return Statement(
        id="eq5_overlap",
        source="Eq. 5",
        claim="The states of Eq. 5 overlap the planted blocks until close to the limit",
        readings=[_finds_blocks(*form, limits) for form in _forms_of_eq5(runs)],
        note=_EQUAL_GROUPS,
    )


def reduction(runs: Table, limits: Named) -> Statement:
    ising = runs.where("model == 'eq7'")
    return Statement(
        id="eq5_reduces_to_ising",
        source="Eqs. 5 and 7, Methods",
        claim="Eq. 5 reduces to the Ising model of the block model",
        readings=[_alike(*form, ising, limits) for form in _forms_of_eq5(runs)],
        note="Equal overlaps are necessary for that, and not sufficient.",
    )


def printed_coupling(runs: Table, limits: Named) -> Statement:
    printed, ising = (runs.where(f"model == '{model}'") for model in ("eq9", "eq7"))
    return Statement(
        id="eq9_coupling",
        source="Eqs. 7 and 9",
        claim="The coupling p_in - p_out of Eq. 9 is that of Eq. 7, log(p_in / p_out)",
        readings=[_alike(printed, "as stated", Basis.TEXT, ising, limits)],
        note="In a sparse graph the first is of order 1/n, and the second of order 1.",
    )


def beyond_uniform(runs: Table, limits: Named) -> Statement:
    def reading(uniform: str, time: float) -> Reading:
        own, mean = (
            runs.where(f"model == '{model}' and time == {time:g}")
            for model in (_UNIFORM[uniform], uniform)
        )
        name = f"at τ = {time:g}{_FORMS[_UNIFORM[uniform]][0]}"
        compared = _compared(own, mean, lambda lead, _: at_least(lead, limits.lead), limits)
        return compared(name=name, paper="not tested", tolerance=f"above by {limits.lead:g}")

    def lead(uniform: str, time: float) -> float:
        return overlaps[_UNIFORM[uniform], time] - overlaps[uniform, time]

    overlaps = runs.rows.query("share_of_limit < 1").groupby(["model", "time"])["overlap"].mean()
    sampled = [(model, time) for model, time in overlaps.index if model in _UNIFORM]
    # The largest lead comes first, and so is the one shown if all fail.
    readings = [reading(*form) for form in sorted(sampled, key=lambda form: -lead(*form))]
    return Statement(
        id="control5_beyond_uniform",
        source="control 5, for Eq. 5",
        claim="At some time, Eq. 5 overlaps the blocks more than with its mean κ on every edge",
        readings=readings,
        control=True,
    )


def _times(runs: Table) -> list[float]:
    """The latest comes first, and so is the one shown if all fare alike."""
    return sorted(runs.rows["time"].dropna().unique(), reverse=True)


def _forms_of_eq5(runs: Table) -> Iterator[tuple[Table, str, Basis]]:
    for model, (words, basis) in _FORMS.items():
        for time in _times(runs):
            table = runs.where(f"model == '{model}' and time == {time:g}")
            yield table, f"at τ = {time:g}{words}", basis


def _finds_blocks(runs: Table, name: str, basis: Basis, limits: Named) -> Reading:
    table = runs.where(f"share_of_limit <= {limits.close_to_limit}")
    points = {point: mean_of(values) for point, values in table.rows.groupby(_POINT)["overlap"]}
    (degree, share), least = min(points.items(), key=lambda item: item[1].mean)
    outcome = all_of(at_least(overlap, limits.correlated) for overlap in points.values())
    return Reading(
        name=name,
        basis=basis,
        paper="correlated",
        ours=f"overlap {least:.2f} at worst, at mean degree {degree} and {share:g} of the limit",
        spread=least.spread(),
        tolerance=f"at least {limits.correlated:g} at every mean degree, and every ratio up to "
        f"{limits.close_to_limit:g} of the limit",
        outcome=_judged(table, outcome, limits),
        rows=[table],
    )


def _alike(runs: Table, name: str, basis: Basis, ising: Table, limits: Named) -> Reading:
    def test(mean: Estimate, points: list[Estimate]) -> Outcome:
        on_average, *each = (near(one, 0, limits.same_overlap) for one in (mean, *points))
        return overall(on_average, each)

    tolerance = f"within {limits.same_overlap:g} on average, and clearly further at no ratio"
    compared = _compared(runs, ising, test, limits)
    return compared(name=name, basis=basis, paper="the overlap of Eq. 7", tolerance=tolerance)


def _compared(
    runs: Table, rival: Table, test: Callable[[Estimate, list[Estimate]], Outcome], limits: Named
) -> partial[Reading]:
    """The lead in overlap on the same detectable graphs, on average and at each point."""
    tables = [table.where("share_of_limit < 1") for table in (runs, rival)]
    ours, theirs = (table.rows.set_index([*_POINT, "graph"])["overlap"] for table in tables)
    leads: pd.Series = ours - theirs
    mean = mean_of(leads.groupby("graph").mean())
    points = [mean_of(values) for _, values in leads.groupby(_POINT)]
    worst = max((point.mean for point in points), key=abs)
    return partial(
        Reading,
        ours=f"overlap {ours.mean():.2f} against {theirs.mean():.2f}; {worst:+.2f} at the farthest",
        spread=f"difference: {mean.spread()} at each of {len(points)} degrees and ratios",
        outcome=_judged(runs, test(mean, points), limits),
        rows=tables,
    )


def _judged(runs: Table, outcome: Outcome, limits: Named) -> Outcome:
    return if_large(runs.rows["nodes"].min() >= limits.judged_from_nodes, outcome)
