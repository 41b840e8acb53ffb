"""The statements about Supplementary Figure 3 and hierarchical clustering, and control 3.

Like is compared with like: a chosen scale with a chosen cut, and the best with the best.
"""

from dataclasses import replace
from itertools import product

import pandas as pd

from scripts.common import method_names as names
from scripts.common.claims.claim import Basis, Outcome, Reading, Statement, write_claims
from scripts.common.claims.judging import (
    Table,
    all_of,
    at_least,
    exactly,
    from_summary,
    input_tables,
    mean_of,
)
from scripts.common.job import Job, Named

_CHOICES = {names.CHOSEN: "as each chooses for itself", names.HINDSIGHT: "each at its best scale"}
# The text has lengths that fall as the similarity rises. The authors' script has the similarity.
_LENGTHS = {
    names.DEFAULT_LENGTHS: ("with lengths 1/w", Basis.TEXT),
    names.GEOMETRIC: ("with lengths w", Basis.CODE),
}


def judge_figure_s3(job: Job) -> None:
    tables, limits = input_tables(job), job.params
    statements = [
        only_geometric(tables.figure_s3a, tables.control_3, limits),
        wavelets_miss_their_best(tables.figure_s3b, limits),
        hierarchical_fails(tables.control_3, limits),
        identical_profiles(tables.control_3, limits),
        single_linkage(tables.control_3, limits),
        lengths(tables.control_3, limits),
    ]
    # Figure 4's scans are too coarse in the smallest preset to place a plateau.
    write_claims(job, map(_not_judged, statements) if job.preset == "quick" else statements)


def only_geometric(methods: Table, control: Table, limits: Named) -> Statement:
    others = methods.where("not method.str.startswith('Geometric')")
    rivals = {names.CHOSEN: others.where(f"choice == '{names.CHOSEN}'"), names.HINDSIGHT: others}
    best = _geometric(methods, names.HINDSIGHT)
    distance, nearest = best.rows["vi"].item(), others.rows["vi"].min()
    return Statement(
        id="figs3_only_geometric",
        source="Fig. S3a",
        claim="Of the paper's methods, only geometric modularity finds the scale of the classes",
        note="Simpler methods that the paper does not list are in control 3.",
        readings=[
            *_by_choice_and_lengths(control, rivals, "only it", limits),
            Reading(
                name="each at its best scale, against a fixed cut-off",
                basis=Basis.CONTEXT,
                paper="only it",
                ours=f"VI {distance:.3f}, against {nearest:.3f} for the nearest rival",
                tolerance=f"it alone comes within a VI of {limits.found:g}",
                outcome=exactly(distance <= limits.found < nearest),
                rows=[best, others],
            ),
        ],
    )


def wavelets_miss_their_best(scans: Table, limits: Named) -> Statement:
    return Statement(
        id="figs3b_wavelet_scale",
        source="Fig. S3b",
        claim="The wavelet method's best scale is not a local maximum of its stability",
        note="We wrote the method from its description and could not compare it with its authors' "
        "code, so it can confirm this statement but not refute it. Nor can a best scale at the end "
        "of a range decide, since an end is never a maximum. The maxima move with the grid of "
        "scales, which the paper does not give.",
        readings=[
            _best_is_no_maximum("over the paper's range of scales", scans, limits),
            _best_is_no_maximum("over the method's own range", scans.where("own_range"), limits),
        ],
    )


def _best_is_no_maximum(name: str, scans: Table, limits: Named) -> Reading:
    rows = scans.rows
    best = rows.loc[rows.groupby("repeat")["vi"].idxmin()].set_index("repeat")
    maxima = rows[rows["stability_maximum"].astype(bool)].groupby("repeat")["vi"]
    loss = mean_of(maxima.min() - best["vi"])
    at_an_end = best["log10_scale"].isin(rows["log10_scale"].agg(["min", "max"])).any()
    passes = at_least(loss, limits.margin) == Outcome.PASSES and not at_an_end
    return Reading(
        name=name,
        paper="not a maximum",
        ours=f"VI {best['vi'].mean():.3f} at the best scale, log s = "
        f"{best['log10_scale'].median():.2f}{', an end' * int(at_an_end)}; "
        f"{maxima.min().mean():.3f} at the best of about {maxima.size().mean():.0f} maxima",
        spread="difference: " + loss.spread("scans", ".3f"),
        tolerance=f"the best scale is closer to the classes by at least {limits.margin:g}",
        outcome=Outcome.PASSES if passes else Outcome.UNDECIDED,
        rows=[scans],
    )


def hierarchical_fails(control: Table, limits: Named) -> Statement:
    """The paper names no linkage, so the one that does worst stands for the method."""
    rivals = {}
    for choice in _CHOICES:
        linkages = control.where(f"method.str.endswith(' linkage') and choice == '{choice}'")
        worst = linkages.rows.sort_values("vi", ascending=False)["method"].iloc[0]
        rivals[choice] = linkages.where(f"method == '{worst}'")
    readings = [
        replace(reading, outcome=Outcome.UNDECIDED) if reading.outcome == Outcome.FAILS else reading
        for reading in _by_choice_and_lengths(control, rivals, "it fails", limits)
    ]
    return Statement(
        id="hierarchical_fails",
        source="text on C. elegans",
        claim="Hierarchical clustering misses the neuron classes that geometric modularity finds",
        note="The paper cites this from Reilly et al., whose dendrogram we have not rebuilt, so "
        "ours can confirm it but not refute it. They use the Jaccard distances of all pairs of "
        "neurons, and the worst linkage is shown.",
        readings=readings,
    )


def identical_profiles(control: Table, limits: Named) -> Statement:
    rival = control.where(f"method == '{names.IDENTICAL_PROFILES}'")
    ours = _geometric(control, names.HINDSIGHT)
    return Statement(
        id="control3_identical_profiles",
        source="control 3, for Fig. 4i",
        claim="Geometric modularity comes closer to the classes than grouping the neurons whose "
        "gene profiles are identical",
        control=True,
        readings=[_closer("at its best scale", ours, rival, limits, "not compared")],
    )


def single_linkage(control: Table, limits: Named) -> Statement:
    rivals = {
        choice: control.where(f"method == 'Single linkage' and choice == '{choice}'")
        for choice in _CHOICES
    }
    return Statement(
        id="control3_single_linkage",
        source="control 3, for Fig. 4i",
        claim="Geometric modularity comes closer to the classes than single linkage",
        control=True,
        readings=_by_choice_and_lengths(control, rivals, "not compared", limits),
    )


def lengths(control: Table, limits: Named) -> Statement:
    scans = [
        _geometric(control, names.HINDSIGHT, method)
        for method in (names.GEOMETRIC, names.DEFAULT_LENGTHS)
    ]
    paper, default = (scan.rows["vi"].item() for scan in scans)
    return Statement(
        id="control3_lengths",
        source="control 3, for Fig. 4i",
        claim="The best scale is as close to the classes with lengths 1/w as with lengths w",
        control=True,
        readings=[
            Reading(
                paper="not compared",
                ours=f"VI {default:.3f} with 1/w, and {paper:.3f} with w",
                spread="one scan each",
                tolerance=f"at most {limits.same:g} further",
                outcome=exactly(default <= paper + limits.same),
                rows=scans,
            )
        ],
    )


def _by_choice_and_lengths(
    control: Table, rivals: dict[str, Table], paper: str, limits: Named
) -> list[Reading]:
    """Hindsight never decides what a method finds."""
    readings = []
    for (choice, name), (method, (lengths, basis)) in product(_CHOICES.items(), _LENGTHS.items()):
        ours = _geometric(control, choice, method)
        reading = _closer(f"{name}, {lengths}", ours, rivals[choice], limits, paper)
        readings.append(replace(reading, basis=basis if choice == names.CHOSEN else Basis.CONTEXT))
    return readings


def _geometric(table: Table, choice: str, method: str = names.GEOMETRIC) -> Table:
    return table.where(f"method == '{method}' and choice == '{choice}'")


def _closer(name: str, geometric: Table, rivals: Table, limits: Named, paper: str) -> Reading:
    """Geometric modularity against every rival that finished, allowing for their runs' spread."""
    ours = geometric.rows["vi"].item()
    finished = rivals.rows.dropna(subset="vi").sort_values("vi")
    outcomes = [
        at_least(from_summary(rival.vi, rival.vi_sd, rival.runs), ours + limits.margin)
        if pd.notna(rival.vi_sd)
        else exactly(rival.vi >= ours + limits.margin)
        for rival in finished.itertuples()
    ]
    found, spread = "no stable scale" if pd.isna(ours) else f"VI {ours:.3f}", "one run each"
    if len(finished):
        nearest = finished.iloc[0]
        found += f", against {nearest.vi:.3f} ({nearest.method})"
        if pd.notna(nearest.vi_sd):
            runs = from_summary(nearest.vi, nearest.vi_sd, nearest.runs)
            spread = "the rival's " + runs.spread("runs", ".3f")
    return Reading(
        name=name,
        paper=paper,
        ours=found,
        spread=spread,
        tolerance=f"geometric modularity is closer to the classes by at least {limits.margin:g}",
        outcome=Outcome.FAILS if pd.isna(ours) else all_of(outcomes),
        rows=[geometric, rivals],
    )


def _not_judged(statement: Statement) -> Statement:
    readings = [replace(reading, outcome=Outcome.TOO_SMALL) for reading in statement.readings]
    return replace(statement, readings=readings)
