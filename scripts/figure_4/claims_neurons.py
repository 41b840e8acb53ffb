"""The statements about the neurons, Fig. 4g-j, and the counts of their data."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from scripts.common import method_names as names
from scripts.common.claims.claim import Basis, Outcome, Reading, Statement
from scripts.common.claims.judging import Table, exactly, if_large
from scripts.common.job import Named
from scripts.figure_4.class_merges import pair_name

# The text has lengths that fall as the similarity rises. The authors' script has the similarity.
_SCANS = {
    "default_lengths": ("with lengths 1/w", Basis.TEXT),
    "geometric": ("with lengths w", Basis.CODE),
}
_Found = tuple[str, bool, list[Table]]  # our value, whether it passes, and the rows read
_reading = partial(Reading, spread="one scan of one network")


def statements(tables: Named, limits: Named) -> Iterator[Statement]:
    sizes, distances = tables.figure_4_counts, tables.figure_4i
    yield counts(sizes, limits)
    yield sparsification(sizes, limits)
    yield long_plateau(distances, limits)
    yield tabled_window(tables.figure_4g_table_s3, tables.figure_4i_groupings, limits)
    yield markov_overfits(tables.figure_4h, _counts(sizes)["classes"], limits)
    for judge in (plateau_near_classes, closer_than_markov, few_differences):
        yield judge(distances, tables.figure_4i_groupings, limits)
    for pair in limits.paper_merges:
        yield merge(tables.figure_4j_merges, distances, pair, limits)


def counts(table: Table, limits: Named) -> Statement:
    paper = limits.paper_counts
    found = _counts(table)[list(paper)]
    errors = (found / list(paper.values()) - 1).abs()
    shown: dict[str, Any] = {
        "paper": ", ".join(f"{count} {name}" for name, count in paper.items()),
        "ours": ", ".join(f"{count} {name}" for name, count in found.items()),
        "spread": "exact counts",
        "rows": [table],
    }
    slips = errors["kept genes"] == 0 and errors.max() <= limits.count_tolerance
    return Statement(
        id="data_counts",
        source="text on C. elegans",
        claim="The data have the stated numbers of neurons, genes and classes",
        note="Four of the sheet's 105 columns are labels, and its last row is not a neuron.",
        readings=[
            Reading(**shown, tolerance="all equal", outcome=exactly(errors.max() == 0)),
            Reading(
                name="as slips in counting",
                basis=Basis.CORRECTED,
                **shown,
                tolerance="as many genes are kept for the graph, and the other counts are within "
                f"{limits.count_tolerance:.0%}",
                outcome=exactly(slips),
            ),
        ],
    )


def sparsification(table: Table, limits: Named) -> Statement:
    found = _counts(table)
    share = found["edges"] / (found["neurons"] * (found["neurons"] - 1) / 2)

    def reading(name: str, basis: Basis, most: float) -> Reading:
        return Reading(
            name=name,
            basis=basis,
            paper=f"at most {limits.gamma:.0%} of the pairs",
            ours=f"{share:.1%} of the pairs, or {found['edges']} edges",
            tolerance=f"at most {most:.0%}",
            outcome=exactly(share <= most),
            rows=[table],
        )

    return Statement(
        id="rmst_share_of_edges",
        source="text on C. elegans",
        claim="The relaxed spanning tree keeps at most a fraction γ of the edges",
        readings=[
            reading("as stated", Basis.TEXT, limits.gamma),
            reading(
                "γ only relaxes a tree, which stays sparse", Basis.CORRECTED, limits.sparse_share
            ),
        ],
    )


def long_plateau(distances: Table, limits: Named) -> Statement:
    def test(scan: Table) -> _Found:
        longest = scan.where("plateau == 1")
        times = longest.rows["log10_time"]
        decades = np.ptp(times) if len(times) else 0
        span = f", from log τ = {times.min():.2f} to {times.max():.2f}" if len(times) else ""
        return f"{decades:.2f} decades{span}", decades >= limits.long_plateau, [longest]

    tolerance = f"both VIs stay at most {limits.max_vi} for {limits.long_plateau} decade"
    return Statement(
        id="fig4g_long_plateau",
        source="Fig. 4g",
        claim="On the neurons, a large range of scales is robust and has very similar partitions",
        readings=_by_lengths(distances, test, "a large range", tolerance, limits),
    )


def tabled_window(scans: Table, groupings: Table, limits: Named) -> Statement:
    def reading(unit: str) -> Reading:
        ours, holds, rows = _near_classes(scans.where(f"unit == '{unit}'"), groupings, limits)
        return _reading(
            name=f"in {unit} units, with the table's κ0 = 0 and lengths w",
            basis=Basis.CODE,
            paper="close to the classes",
            ours=ours,
            tolerance=f"closer than one cluster per neuron by {limits.closer_by}",
            outcome=_judged(holds, limits),
            rows=rows,
        )

    return Statement(
        id="tables3_window",
        source="Supplementary Table 3",
        claim="The neurons' scales near their classes lie between log τ = -0.5 and 0",
        readings=[reading("raw"), reading("gap")],
        note="The table gives no unit. Fig. 4g is scanned over the wider range of the script.",
    )


def markov_overfits(scan: Table, classes: int, limits: Named) -> Statement:
    def reading(name: str, basis: Basis, query: str) -> Reading:
        stable = scan.where(query)
        fine = stable.rows["n_communities"] > classes
        return _reading(
            name=name,
            basis=basis,
            paper="too many communities",
            ours=f"{fine.sum()} of {len(fine)} such times have more than the {classes} classes",
            tolerance=f"at least {limits.min_share:.0%} of them",
            outcome=_judged(fine.mean() >= limits.min_share, limits),
            rows=[stable],
        )

    return Statement(
        id="fig4h_markov_overfits",
        source="Fig. 4h",
        claim="Markov stability is stable only at early times, where it finds too many communities",
        note='The paper does not say how low a "low" VI is, and the outcome depends on that. '
        "The times are those of the authors' script.",
        readings=[
            reading(f"where VI is at most {limits.low_vi}", Basis.CODE, f"vi <= {limits.low_vi}"),
            reading(f"on plateaus, where VI may reach {limits.max_vi}", Basis.CODE, "plateau > 0"),
        ],
    )


def plateau_near_classes(distances: Table, groupings: Table, limits: Named) -> Statement:
    def test(scan: Table) -> _Found:
        return _near_classes(scan, groupings, limits)

    tolerance = f"the longest plateau is closer than one cluster per neuron by {limits.closer_by}"
    return Statement(
        id="fig4i_plateau_near_classes",
        source="Fig. 4i",
        claim="The robust scales of geometric modularity lie close to the neuron classes",
        readings=_by_lengths(distances, test, "closely correlated", tolerance, limits),
    )


def closer_than_markov(distances: Table, groupings: Table, limits: Named) -> Statement:
    def readings(name: str, query: str, summary: str) -> list[Reading]:
        def test(scan: Table) -> _Found:
            scans = [scan.where(query), distances.where(f"method == 'markov' and {query}")]
            ours, markov = (one.rows["vi_to_classes"].agg(summary) for one in scans)
            return f"VI {ours:.3f} against {markov:.3f}", ours <= markov - limits.closer_by, scans

        tolerance = f"closer by at least {limits.closer_by}"
        return _by_lengths(distances, test, "closer", tolerance, limits, name)

    hindsight = readings("at each one's best scale in hindsight, ", "plateau >= 0", "min")
    return Statement(
        id="fig4i_closer_than_markov",
        source="Fig. 4i",
        claim="Geometric modularity comes closer to the neuron classes than Markov stability",
        note="Grouping the neurons whose gene profiles are identical needs no graph, and is shown "
        "beside it (control 3).",
        readings=[
            *readings("over each one's longest plateau, ", "plateau == 1", "median"),
            *(replace(reading, basis=Basis.CONTEXT) for reading in hindsight),
            _against_identical_profiles(distances, groupings, limits),
        ],
    )


def few_differences(distances: Table, groupings: Table, limits: Named) -> Statement:
    def test(scan: Table) -> _Found:
        best = scan.rows["vi_to_classes"].min()
        return f"VI {best:.3f}", best <= limits.vi_tolerance, [scan]

    tolerance = f"VI at most {limits.vi_tolerance}"
    return Statement(
        id="fig4j_few_differences",
        source="Fig. 4j",
        claim="The best partition of the neurons differs little from their classes",
        note="The classes themselves pick this scale.",
        readings=[
            *_by_lengths(distances, test, "little differences", tolerance, limits),
            _against_identical_profiles(distances, groupings, limits),
        ],
    )


def merge(merges: Table, distances: Table, classes: list[str], limits: Named) -> Statement:
    pair = pair_name(classes)
    scan = distances.where("method == 'geometric'").rows.set_index("log10_time")

    def reading(name: str, basis: Basis, query: str) -> Reading:
        scales = merges.where(query)
        rows = scales.where(f"pair == '{pair}'")
        together = rows.rows["share"] >= 0.5
        largest = scales.rows.groupby("pair")["joined"].sum().nlargest(2)
        return Reading(
            name=name,
            basis=basis,
            paper="often together",
            ours=f"together at {together.sum()} of {len(together)} times",
            spread="the largest merges there: " + (", ".join(largest[largest > 0].index) or "none"),
            tolerance="half of their pairs of neurons share a community, at half of the times",
            outcome=_judged(together.mean() >= 0.5, limits),
            rows=[rows],
        )

    closest = scan["vi_to_classes"].idxmin()
    return Statement(
        id=f"fig4j_merge_{pair.replace('+', '_').lower()}",
        source="Fig. 4j",
        claim=f"The classes {' and '.join(sorted(classes))} are often clustered together",
        readings=[
            reading("over the longest plateau", Basis.CODE, "plateau == 1"),
            reading("at the scale closest to the classes", Basis.CODE, f"log10_time == {closest}"),
            reading("over all stable scales, coarse ones too", Basis.CONTEXT, "plateau > 0"),
        ],
    )


def _by_lengths(
    distances: Table,
    test: Callable[[Table], _Found],
    paper: str,
    tolerance: str,
    limits: Named,
    name: str = "",
) -> list[Reading]:
    """One reading for each way to give the edges their lengths."""
    readings = []
    for method, (lengths, basis) in _SCANS.items():
        ours, holds, rows = test(distances.where(f"method == '{method}'"))
        found: dict[str, Any] = {"ours": ours, "outcome": _judged(holds, limits), "rows": rows}
        readings.append(
            _reading(name=name + lengths, basis=basis, paper=paper, tolerance=tolerance, **found)
        )
    return readings


def _near_classes(scan: Table, groupings: Table, limits: Named) -> _Found:
    """Most classes hold two neurons, so even single neurons are near them: that is the bar."""
    longest = scan.where("plateau == 1")
    singletons = groupings.where(f"grouping == '{names.SINGLETONS}'")
    vi, bar = longest.rows["vi_to_classes"].median(), singletons.rows["vi_to_classes"].item()
    found = f"median VI {vi:.3f}" if len(longest.rows) else "no plateau"
    ours = f"{found}, against {bar:.3f} for one cluster per neuron"
    return ours, vi <= bar - limits.closer_by, [longest, singletons]


def _counts(table: Table) -> pd.Series:
    return table.rows.set_index("quantity")["count"]


def _against_identical_profiles(distances: Table, groupings: Table, limits: Named) -> Reading:
    scan = distances.where("method == 'geometric'")
    profiles = groupings.where(f"grouping == '{names.IDENTICAL_PROFILES}'")
    ours, simple = scan.rows["vi_to_classes"].min(), profiles.rows["vi_to_classes"].item()
    return _reading(
        name="at its best scale, against grouping identical gene profiles",
        basis=Basis.CONTEXT,
        paper="not compared",
        ours=f"VI {ours:.3f} against {simple:.3f}",
        tolerance=f"closer by at least {limits.closer_by}",
        outcome=_judged(ours <= simple - limits.closer_by, limits),
        rows=[scan, profiles],
    )


def _judged(holds: bool | np.bool_, limits: Named) -> Outcome:
    return if_large(limits.runs["neurons"] >= limits.min_runs, exactly(holds))
