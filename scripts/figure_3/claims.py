"""The claims of Figure 3, with the planted blocks in sight and with them hidden, and control 1."""

import math

import pandas as pd

from scripts.common.claims.claim import Basis, Outcome, Reading, Statement, write_claims
from scripts.common.claims.judging import (
    Estimate,
    Table,
    all_of,
    at_least,
    at_most,
    exactly,
    if_large,
    input_tables,
    mean_of,
    overall,
)
from scripts.common.job import Job, Named

_RULES = {
    "planted_edges": "Δφ over the planted between-block edges",
    "sorted_nodes": "Δφ over all edges, with the nodes numbered block by block",
    "shuffled_nodes": "Δφ over all edges, with the node numbers shuffled",
    "absolute_differences": "our repair of Δφ, the sum of absolute differences over all edges",
    "spread": "a mode's spread over the nodes",
    "sign_modularity": "the modularity of a mode's signs",
}
_CONTROLS = {
    "sorted_nodes": "sorted",
    "absolute_differences": "absolute",
    "spread": "spread",
    "sign_modularity": "modularity",
}
# Eq. 8 has no absolute value, so the sum of absolute differences is our repair and decides nothing.
_READINGS = {
    "shuffled_nodes": Basis.TEXT,
    "planted_edges": Basis.CODE,
    "absolute_differences": Basis.CONTEXT,
}
_GIVEN_BLOCKS = ("planted_edges", "sorted_nodes")
_USES_LABELS = "The authors' script needs the planted blocks to compute Δφ; see fig3_blind."


def judge_figure_3(job: Job) -> None:
    tables, limits = input_tables(job), job.params
    scores, runs = tables.figure_3a, tables.figure_3c_runs
    statements = [
        caption_graph(scores, limits),
        large_where_correlated(scores, limits),
        picks_best(runs, limits),
        blind(runs, limits),
        second_mode(runs, limits),
        vanishes_at_limit(runs, limits),
        *(other_score(runs, rule, limits) for rule in _CONTROLS),
    ]
    write_claims(job, statements)


def caption_graph(scores: Table, limits: Named) -> Statement:
    def reading(graph: str, name: str, basis: Basis) -> Reading:
        table = scores.where(f"graph == '{graph}'")
        best, second = table.rows.loc[table.rows["overlap"].idxmax()], table.rows.iloc[0]
        found = best["overlap"] >= limits.correlated > second["overlap"]
        return Reading(
            name=name,
            basis=basis,
            paper="a strong correlation",
            ours=f"overlap {best['overlap']:.2f} (mode {best['mode']}), and "
            f"{second['overlap']:.2f} for the second mode",
            spread="one graph",
            tolerance=f"some mode reaches {limits.correlated:g}, and the second does not",
            outcome=if_large(limits.example_nodes >= limits.judged_from_nodes, exactly(found)),
            rows=[table],
        )

    return Statement(
        id="fig3ab_caption_graph",
        source="Fig. 3a, b",
        claim="In the caption's sparse graph, a mode other than the second carries the blocks",
        readings=[
            reading("caption", "the caption's probabilities", Basis.TEXT),
            reading("drawn", "twice those probabilities, as the authors ran", Basis.CORRECTED),
        ],
        note="The caption's probabilities lie beyond the limit of detection.",
    )


def large_where_correlated(scores: Table, limits: Named) -> Statement:
    table = scores.where("graph == 'drawn'")

    def reading(rule: str, basis: Basis) -> Reading:
        correlation = table.rows[rule].corr(table.rows["overlap"])
        return Reading(
            name=_RULES[rule],
            basis=basis,
            paper="those and only those",
            ours=f"Δφ and the overlap correlate at {correlation:.2f}",
            spread=f"{len(table.rows)} modes of one graph",
            tolerance=f"at least {limits.association:g}",
            outcome=if_large(
                limits.example_nodes >= limits.judged_from_nodes,
                exactly(correlation >= limits.association),
            ),
            rows=[table],
            given_blocks=rule in _GIVEN_BLOCKS,
        )

    return Statement(
        id="fig3a_large_modes",
        source="Fig. 3a",
        claim="The modes with a large Δφ are those that carry the blocks",
        readings=[reading(rule, basis) for rule, basis in _READINGS.items()],
        note=_USES_LABELS,
    )


def picks_best(runs: Table, limits: Named) -> Statement:
    return Statement(
        id="fig3c_picks_best",
        source="Fig. 3c",
        claim="The mode of largest Δφ stays close to the best mode as the limit is approached",
        readings=[_shortfall(runs, rule, basis, limits) for rule, basis in _READINGS.items()],
        note=_USES_LABELS,
    )


def blind(runs: Table, limits: Named) -> Statement:
    """A weaker test than being close to the best: any use in spectral clustering would do."""
    beside = ("absolute_differences", "spread", *_GIVEN_BLOCKS)
    return Statement(
        id="fig3_blind",
        source="Fig. 3, Eq. 8 and Discussion",
        claim="Δφ finds the mode that carries the blocks from the graph alone",
        readings=[
            _lead(runs, "shuffled_nodes", _RULES["shuffled_nodes"], Basis.TEXT, limits),
            *(_lead(runs, rule, _RULES[rule], Basis.CONTEXT, limits) for rule in beside),
        ],
        note="The authors' script (paper_results/figure_3/ks_theory/scan_ks.py, tag v1.2) averages "
        "over the planted between-block edges. That takes the answer as input, so it cannot "
        "support this statement. Control 1 tries other scores that need no labels.",
    )


def second_mode(runs: Table, limits: Named) -> Statement:
    return Statement(
        id="fig3c_second_mode",
        source="Fig. 3c",
        claim="In sparse graphs, the second mode, which spectral clustering uses, is not the best",
        readings=[_lead(runs, "best", "the best mode, in hindsight", Basis.TEXT, limits)],
    )


def vanishes_at_limit(runs: Table, limits: Named) -> Statement:
    """An overlap that ends early cannot refute it, since a deeper mode may still carry one."""
    table = runs.where("rule == 'best'")
    by_distance = table.rows.groupby("distance_to_limit")["overlap"]
    overlaps = {distance: mean_of(values) for distance, values in by_distance}
    at_limit = overlaps[min(overlaps, key=abs)]
    gone = [d for d, overlap in overlaps.items() if overlap.mean <= limits.uncorrelated]
    earliest, nodes = max(gone, default=math.nan), table.rows["nodes"].min()
    on_time = Outcome.PASSES if earliest <= limits.at_limit else Outcome.UNDECIDED
    outcome = all_of([at_most(at_limit, limits.uncorrelated), on_time])
    reading = Reading(
        name="among the slowest modes, which are all that the authors' script tries",
        basis=Basis.CODE,
        paper="0, from the limit on",
        ours=f"overlap {at_limit.mean:.2f} at the limit, and under {limits.uncorrelated:g} from "
        f"{earliest:.3f} before it",
        spread=f"{at_limit.spread()} of {nodes} nodes",
        tolerance=f"at most {limits.uncorrelated:g} at the limit; undecided if it is that low "
        f"more than {limits.at_limit:g} before it",
        outcome=if_large(nodes >= limits.limit_judged_from_nodes, outcome),
        rows=[table],
    )
    return Statement(
        id="fig3c_vanishes_at_limit",
        source="Fig. 3c",
        claim="Even the best mode loses its overlap with the blocks at the Kesten-Stigum limit",
        readings=[reading],
    )


def other_score(runs: Table, rule: str, limits: Named) -> Statement:
    return Statement(
        id=f"control1_{_CONTROLS[rule]}_picks_best",
        source="Fig. 3c, control 1",
        claim=f"A mode close to the best is picked by {_RULES[rule]}",
        readings=[_shortfall(runs, rule, Basis.TEXT, limits)],
        control=True,
    )


def _lead(runs: Table, rule: str, name: str, basis: Basis, limits: Named) -> Reading:
    table, means = _detectable(runs, rule, "second")
    lead = _over_ratios(means[rule] - means["second"])
    return Reading(
        name=name,
        basis=basis,
        paper="better than the second mode",
        ours=f"overlap {means[rule].mean():.2f}, against {means['second'].mean():.2f} for the "
        "second mode",
        spread=f"lead {lead.mean:+.2f}, {_sample(lead, means)}",
        tolerance=f"a lead of at least {limits.lead:g}",
        outcome=_judged(table, at_least(lead, limits.lead), limits),
        rows=[table],
        given_blocks=rule in _GIVEN_BLOCKS,
    )


def _shortfall(runs: Table, rule: str, basis: Basis, limits: Named) -> Reading:
    table, means = _detectable(runs, rule, "best")
    shortfalls = means["best"] - means[rule]
    mean, each = _over_ratios(shortfalls), [mean_of(one) for _, one in shortfalls.groupby("ratio")]
    parts = (at_most(one, limits.shortfall) for one in each)
    return Reading(
        name=_RULES[rule],
        basis=basis,
        paper="close to the best",
        ours=f"overlap {means[rule].mean():.2f}, against {means['best'].mean():.2f} for the best; "
        f"{max(one.mean for one in each):.2f} below it at the worst ratio",
        spread=f"shortfall {mean.mean:.2f}, {_sample(mean, means)}",
        tolerance=f"at most {limits.shortfall:g} below on average, and clearly more at no ratio",
        outcome=_judged(table, overall(at_most(mean, limits.shortfall), parts), limits),
        rows=[table],
        given_blocks=rule in _GIVEN_BLOCKS,
    )


def _detectable(runs: Table, *rules: str) -> tuple[Table, pd.DataFrame]:
    """The rows, and their overlaps with one row per graph and one column per rule."""
    table = runs.where(f"rule in {list(rules)} and distance_to_limit > 0")
    return table, table.rows.pivot(index=["ratio", "graph"], columns="rule", values="overlap")


def _over_ratios(values: pd.Series) -> Estimate:
    """The ratios are fixed, so a replicate is the mean over one graph at each of them."""
    return mean_of(values.groupby("graph").mean())


def _sample(estimate: Estimate, overlaps: pd.DataFrame) -> str:
    return f"{estimate.spread()} at each of {len(overlaps.index.unique('ratio'))} detectable ratios"


def _judged(table: Table, outcome: Outcome, limits: Named) -> Outcome:
    return if_large(table.rows["nodes"].min() >= limits.judged_from_nodes, outcome)
