"""The claims of Fig. 2c-g, on the spectra and the curvature gaps of small graphs."""

from collections.abc import Callable, Iterator

import numpy as np

from scripts.common.claims.claim import Basis, Outcome, Reading, Statement
from scripts.common.claims.judging import (
    Estimate,
    Table,
    all_of,
    at_least,
    at_most,
    difference,
    exactly,
    if_large,
    mean_of,
    near,
)
from scripts.common.job import Named

PANELS = {"dense": "e", "sparse": "f"}
_MIXED = 0.75
_SIGMAS = {
    "each_time": ("σ as in Eq. 4", Basis.TEXT),
    "largest": ("each σ at its largest over time", Basis.CODE),
}
_EIGENVALUES = {"community": "the graph's own λ_c", "expected": "the ensemble's λ_c"}


def expected_eigenvalue(eigenvalues: Table, limits: Named) -> Statement:
    table = eigenvalues.where("model == 'dense'")
    ours, expected = mean_of(table.rows["community"]), table.rows["expected"].iloc[0]
    reading = Reading(
        paper=f"{expected:.3f}",
        ours=f"{ours:.3f}",
        spread=ours.spread(form=".3f"),
        tolerance=f"within {limits.eigenvalue_share:.0%}",
        outcome=_judged(ours, near(ours, expected, limits.eigenvalue_share * expected), limits),
        rows=[table],
    )
    return Statement(
        id="fig2c_eigenvalue",
        source="Fig. 2c",
        claim="In the dense model, λ_c is close to 2 p_out / (p_in + p_out)",
        readings=[reading],
    )


def dense_separation(eigenvalues: Table, limits: Named) -> Statement:
    table = eigenvalues.where("model == 'dense'")
    return Statement(
        id="fig2c_separation",
        source="Fig. 2c",
        claim="In the dense model, λ_c stands apart from the other eigenvalues",
        readings=[_separation(table, "as stated", limits, apart=True)],
    )


def sparse_overlap(eigenvalues: Table, limits: Named) -> Statement:
    small, large = (eigenvalues.where(f"model == '{model}'") for model in ("sparse", "large"))
    name = f"the caption's graphs, of {small.rows['nodes'].max()} nodes"
    edge = mean_of(large.rows["bulk_edge"] / large.rows["expected"])
    distance = small.rows["bulk_edge"].min() - small.rows["community"].max()
    readings = [
        _separation(small, name, limits, apart=False),
        Reading(
            name=f"the script's graphs, of {large.rows['nodes'].max()} nodes",
            basis=Basis.CODE,
            paper="overlapping",
            ours=f"the bulk begins at {edge:.2f} times the ensemble's λ_c",
            spread=edge.spread(),
            tolerance="the bulk begins below it",
            outcome=_judged(edge, at_most(edge, 1), limits),
            rows=[large],
        ),
        Reading(
            name=f"{name}, pooled as in a histogram",
            basis=Basis.CONTEXT,
            paper="overlapping",
            ours=f"the lowest other eigenvalue is {distance:+.3f} from the highest λ_c",
            spread=f"pooled over {len(small.rows)} graphs",
            tolerance=f"at most {limits.separation:+g}",
            outcome=exactly(distance <= limits.separation),
            rows=[small],
        ),
    ]
    return Statement(
        id="fig2d_separation",
        source="Fig. 2d",
        claim="In the sparse model, λ_c lies among the other eigenvalues",
        readings=readings,
        note="The caption gives only the graphs of panels a and b. The authors' script for the "
        "sparse spectrum has larger ones with weaker blocks, and marks the ensemble's λ_c.",
    )


def _separation(table: Table, name: str, limits: Named, *, apart: bool) -> Reading:
    factor = mean_of(table.rows["bulk_edge"] / table.rows["community"])
    test = at_least if apart else at_most
    return Reading(
        name=name,
        paper="well separated" if apart else "overlapping",
        ours=f"the lowest other eigenvalue is {factor:.2f} times λ_c",
        spread=factor.spread(),
        tolerance=f"{'at least' if apart else 'at most'} {limits.separation_factor:g} times",
        outcome=_judged(factor, test(factor, limits.separation_factor), limits),
        rows=[table],
    )


def peak_time(peaks: Table, model: str, limits: Named) -> Statement:
    def at_the_peak(table: Table, name: str, basis: Basis) -> Iterator[Reading]:
        for column, eigenvalue in _EIGENVALUES.items():
            late = mean_of(table.rows["log10_time"] + np.log10(table.rows[column]))
            yield Reading(
                name=f"{name}, and {eigenvalue}",
                basis=basis,
                paper="log τ λ_c = 0",
                ours=f"log τ λ_c = {late:+.2f}",
                spread=late.spread(),
                tolerance=f"within {limits.peak_decades:g} decades",
                outcome=_judged(late, near(late, 0, limits.peak_decades), limits),
                rows=[table],
            )

    return Statement(
        id=f"fig2{PANELS[model]}_peak_time",
        source=f"Fig. 2{PANELS[model]}",
        claim=f"In the {model} model, the curvature gap peaks near τ = 1 / λ_c",
        readings=list(_by_sigma(peaks, model, at_the_peak, limits)),
        note="The text derives the ensemble's λ_c for dense graphs, but the authors' script for "
        "the spectra marks it on sparse ones too, so either λ_c is a fair reading."
        if model == "sparse"
        else "",
    )


def peak_curvature(peaks: Table, model: str, limits: Named) -> Statement:
    """The paper shows one graph, so a mean that misses decides nothing if many graphs match."""

    def at_the_peak(table: Table, name: str, basis: Basis) -> Iterator[Reading]:
        for column, average in (("within_kappa", "mean"), ("within_median", "median")):
            kappa = mean_of(table.rows[column])
            matches = (table.rows[column] - _MIXED).abs() <= limits.peak_curvature
            outcome = near(kappa, _MIXED, limits.peak_curvature)
            if outcome == Outcome.FAILS and matches.mean() >= limits.typical_share:
                outcome = Outcome.UNDECIDED
            yield Reading(
                name=f"{name}, and the {average} of the edges",
                basis=basis,
                paper=_MIXED,
                ours=f"{kappa:.2f}",
                spread=f"{kappa.spread()}, of which {matches.sum()} match",
                tolerance=f"within {limits.peak_curvature:g}; undecided if only single graphs "
                f"match, and at least {limits.typical_share:.0%} of them",
                outcome=_judged(kappa, outcome, limits),
                rows=[table],
            )

    return Statement(
        id=f"fig2{PANELS[model]}_peak_curvature",
        source=f"Fig. 2{PANELS[model]}",
        claim=f"In the {model} model, edges within a block have κ near {_MIXED} at the gap's peak",
        readings=list(_by_sigma(peaks, model, at_the_peak, limits)),
    )


def _by_sigma(
    peaks: Table,
    model: str,
    at_the_peak: Callable[[Table, str, Basis], Iterator[Reading]],
    limits: Named,
) -> Iterator[Reading]:
    """A gap that rises and stays up has no peak to place, and is tested for that alone."""
    highest = 1 - limits.vanishing_share
    for sigma, (name, basis) in _SIGMAS.items():
        table = peaks.where(f"model == '{model}' and sigma == '{sigma}'")
        late = mean_of(table.rows["late_share"])
        if late.mean <= highest:
            yield from at_the_peak(table, name, basis)
            continue
        yield Reading(
            name=name,
            basis=basis,
            paper="a peak",
            ours=f"no peak: the gap ends at {late.mean:.0%} of its maximum",
            spread=late.spread(form=".0%"),
            tolerance=f"after a peak it falls to {highest:.0%} or less",
            outcome=_judged(late, at_most(late, highest), limits),
            rows=[table],
        )


def vanishes(peaks: Table, limits: Named) -> Statement:
    readings = []
    for sigma, (name, basis) in _SIGMAS.items():
        table = peaks.where(f"model in {list(PANELS)} and sigma == '{sigma}'")
        shares = {
            f"{model}, {end}": mean_of(rows[f"{end}_share"])
            for model, rows in table.rows.groupby("model")
            for end in ("early", "late")
        }
        outcomes = (at_most(share, limits.vanishing_share) for share in shares.values())
        fewest = min(shares.values(), key=lambda share: share.count)
        reading = Reading(
            name=name,
            basis=basis,
            paper=0,
            ours="; ".join(f"{share:.0%} ({place})" for place, share in shares.items()),
            spread=f"of its maximum, with 95% intervals over {fewest.count} graphs",
            tolerance=f"at most {limits.vanishing_share:.0%}, at the first and the last time",
            outcome=_judged(fewest, all_of(outcomes), limits),
            rows=[table],
        )
        readings.append(reading)
    return Statement(
        id="eq4_vanishes",
        source="Eq. 4, Fig. 2e, f",
        claim="The curvature gap vanishes as τ tends to 0 and to ∞",
        readings=readings,
        note="In Eq. 4 the difference and its σ shrink together. With a fixed σ the claim follows "
        "from the limits of κ. This one choice of σ lies behind the verdicts on the peaks too.",
    )


def no_gap(peaks: Table, limits: Named) -> Statement:
    readings = []
    for sigma, (name, basis) in _SIGMAS.items():
        tables = [
            peaks.where(f"model == '{m}' and sigma == '{sigma}'") for m in ("random", "sparse")
        ]
        random = mean_of(tables[0].rows["gap"])
        allowed = mean_of(limits.vanishing_share * tables[1].rows["gap"])
        reading = Reading(
            name=name,
            basis=basis,
            paper=0,
            ours=f"at most {random:.2f}",
            spread=random.spread(),
            tolerance=f"below {allowed.mean:.2f}, which is {limits.vanishing_share:.0%} of the "
            "sparse model's maximum",
            outcome=_judged(random, at_most(difference(random, allowed), 0), limits),
            rows=tables,
        )
        readings.append(reading)
    return Statement(
        id="fig2g_no_gap",
        source="Fig. 2g",
        claim="A random graph has no curvature gap at any time",
        readings=readings,
    )


def _judged(sample: Estimate, outcome: Outcome, limits: Named) -> Outcome:
    return if_large(sample.count >= limits.judged_from_graphs, outcome)
