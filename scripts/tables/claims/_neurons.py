"""The statements about the neurons, Fig. 4g-j, and the counts of their data."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from scripts import method_names as names
from scripts.job import Named
from scripts.tables.claim import Basis, Outcome, Reading, Statement
from scripts.tables.class_merges import pair_name
from scripts.tables.judging import Table, exactly, if_large

_ONE_SCAN = "one scan of one network"
_CURVES_SEEN = "The test was set after the curves were seen."


def statements(tables: Named, limits: Named) -> Iterator[Statement]:
    classes = tables.counts.rows.set_index("quantity")["count"]["classes"]
    yield counts(tables.counts, limits)
    yield long_plateau(tables.geometric, limits)
    yield markov_overfits(tables.markov, classes, limits)
    yield plateau_near_classes(tables.distances, tables.groupings, limits)
    yield closer_than_markov(tables.distances, tables.groupings, limits)
    yield few_differences(tables.distances, tables.groupings, limits)
    for pair in limits.paper_merges:
        yield merge(tables.merges, tables.distances, pair, limits)


def counts(table: Table, limits: Named) -> Statement:
    paper = limits.paper_counts
    found = table.rows.set_index("quantity")["count"][list(paper)]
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
        changed="The corrected reading was added after the counts were seen.",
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


def long_plateau(scan: Table, limits: Named) -> Statement:
    longest = scan.where("plateau == 1")
    times = longest.rows["log10_time"]
    decades = np.ptp(times) if len(times) else 0
    span = f", from log τ = {times.min():.2f} to {times.max():.2f}" if len(times) else ""
    return Statement(
        id="fig4g_long_plateau",
        source="Fig. 4g",
        claim="On the neurons, a large range of scales is robust and has very similar partitions",
        changed=_CURVES_SEEN,
        readings=[
            Reading(
                paper="a large range",
                ours=f"{decades:.2f} decades{span}",
                spread=_ONE_SCAN,
                tolerance=f"both VIs stay at most {limits.max_vi} for {limits.long_plateau} decade",
                outcome=_judged(decades >= limits.long_plateau, limits),
                rows=[longest],
            )
        ],
    )


def markov_overfits(scan: Table, classes: int, limits: Named) -> Statement:
    def reading(name: str, basis: Basis, query: str) -> Reading:
        stable = scan.where(query)
        fine = stable.rows["n_communities"] > classes
        return Reading(
            name=name,
            basis=basis,
            paper="too many communities",
            ours=f"{fine.sum()} of {len(fine)} such times have more than the {classes} classes",
            spread=_ONE_SCAN,
            tolerance=f"at least {limits.min_share:.0%} of them",
            outcome=_judged(fine.mean() >= limits.min_share, limits),
            rows=[stable],
        )

    return Statement(
        id="fig4h_markov_overfits",
        source="Fig. 4h",
        claim="Markov stability is stable only at early times, where it finds too many communities",
        note='The paper does not say how low a "low" VI is, and the outcome depends on that.',
        changed=_CURVES_SEEN,
        readings=[
            reading(f"where VI is at most {limits.low_vi}", Basis.TEXT, f"vi <= {limits.low_vi}"),
            reading(f"on plateaus, where VI may reach {limits.max_vi}", Basis.TEXT, "plateau > 0"),
        ],
    )


def plateau_near_classes(distances: Table, groupings: Table, limits: Named) -> Statement:
    """Most classes hold two neurons, so even single neurons are near them: that is the bar."""
    longest = distances.where("method == 'geometric' and plateau == 1")
    singletons = groupings.where(f"grouping == '{names.SINGLETONS}'")
    vi, bar = longest.rows["vi_to_classes"], singletons.rows["vi_to_classes"].item()
    return Statement(
        id="fig4i_plateau_near_classes",
        source="Fig. 4i",
        claim="The robust scales of geometric modularity lie close to the neuron classes",
        changed=_CURVES_SEEN,
        readings=[
            Reading(
                name="over the longest plateau",
                paper="closely correlated",
                ours=f"median VI {vi.median():.3f}, against {bar:.3f} for one cluster per neuron",
                spread=f"from {vi.min():.3f} to {vi.max():.3f} in {_ONE_SCAN}",
                tolerance=f"closer than one cluster per neuron by {limits.closer_by}",
                outcome=_judged(vi.median() <= bar - limits.closer_by, limits),
                rows=[longest, singletons],
            )
        ],
    )


def closer_than_markov(distances: Table, groupings: Table, limits: Named) -> Statement:
    def reading(name: str, query: str, summary: str) -> Reading:
        scans = [distances.where(f"method == '{key}'{query}") for key in ("geometric", "markov")]
        ours, markov = (scan.rows["vi_to_classes"].agg(summary) for scan in scans)
        return Reading(
            name=name,
            paper="closer",
            ours=f"VI {ours:.3f} against {markov:.3f}",
            spread="one scan each",
            tolerance=f"closer by at least {limits.closer_by}",
            outcome=_judged(ours <= markov - limits.closer_by, limits),
            rows=scans,
        )

    return Statement(
        id="fig4i_closer_than_markov",
        source="Fig. 4i",
        claim="Geometric modularity comes closer to the neuron classes than Markov stability",
        note="Grouping the neurons whose gene profiles are identical needs no graph, and is shown "
        "beside it (control 3).",
        readings=[
            reading("over each one's longest plateau", " and plateau == 1", "median"),
            reading("at each one's best scale, in hindsight", "", "min"),
            _against_identical_profiles(distances, groupings, limits),
        ],
    )


def few_differences(distances: Table, groupings: Table, limits: Named) -> Statement:
    scan = distances.where("method == 'geometric'")
    best = scan.rows["vi_to_classes"].min()
    return Statement(
        id="fig4j_few_differences",
        source="Fig. 4j",
        claim="The best partition of the neurons differs little from their classes",
        note="The classes themselves pick this scale.",
        changed=_CURVES_SEEN,
        readings=[
            Reading(
                paper="little differences",
                ours=f"VI {best:.3f}",
                spread=_ONE_SCAN,
                tolerance=f"VI at most {limits.vi_tolerance}",
                outcome=_judged(best <= limits.vi_tolerance, limits),
                rows=[scan],
            ),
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
        changed='The first test looked at the closest scale alone. The paper says "often", so the '
        "plateau was added after that result was seen.",
        readings=[
            reading("over the longest plateau", Basis.TEXT, "plateau == 1"),
            reading("at the scale closest to the classes", Basis.TEXT, f"log10_time == {closest}"),
            reading("over all stable scales, coarse ones too", Basis.CONTEXT, "plateau > 0"),
        ],
    )


def _against_identical_profiles(distances: Table, groupings: Table, limits: Named) -> Reading:
    scan = distances.where("method == 'geometric'")
    profiles = groupings.where(f"grouping == '{names.IDENTICAL_PROFILES}'")
    ours, simple = scan.rows["vi_to_classes"].min(), profiles.rows["vi_to_classes"].item()
    return Reading(
        name="at its best scale, against grouping identical gene profiles",
        basis=Basis.CONTEXT,
        paper="not compared",
        ours=f"VI {ours:.3f} against {simple:.3f}",
        spread=_ONE_SCAN,
        tolerance=f"closer by at least {limits.closer_by}",
        outcome=_judged(ours <= simple - limits.closer_by, limits),
        rows=[scan, profiles],
    )


def _judged(holds: bool | np.bool_, limits: Named) -> Outcome:
    return if_large(limits.runs["neurons"] >= limits.min_runs, exactly(holds))
