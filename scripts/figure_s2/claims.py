"""The statements about Supplementary Figure 2, and control 4.

Each comparison has two readings of the paper's choice of scale, the lowest VI with and without the
trivial partitions. The best scale in hindsight stands beside them, to tell a rule that misses the
groups from a curvature that does not hold them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from scripts.common import method_names as names
from scripts.common.claims.claim import Basis, Outcome, Reading, Statement, write_claims
from scripts.common.claims.judging import (
    Estimate,
    Table,
    above,
    all_of,
    at_least,
    at_most,
    exactly,
    if_large,
    input_tables,
    mean_of,
    near,
    overall,
)
from scripts.common.job import Job, Named
from scripts.figure_s2.tables import lowest_nontrivial_vi, lowest_vi

BELIEF, TOLD_BELIEF = "Belief propagation, as in cdlib", "Belief propagation, max groups 2"
# The paper does not say how the flow is cut, and a win counts only against the better cut.
RICCI_CUTS = ["Ricci flow, cut by drop", "Ricci flow, cut by modularity"]

_RULES = {
    names.LOWEST_VI: ("at the lowest VI", Basis.TEXT),
    names.LOWEST_NONTRIVIAL: ("at the lowest VI, trivial partitions aside", Basis.TEXT),
    names.BEST_SCALE: ("at the best scale in hindsight", Basis.CONTEXT),
}
_WINDOW = "The paper gives its window of times no unit, and no code for this figure survives."


@dataclass(frozen=True)
class Test:
    """What the lead of geometric modularity over each rival must be."""

    paper: str
    words: str
    judge: Callable[[Estimate], Outcome]
    least: float


def no_worse(paper: str, by: float) -> Test:
    return Test(paper, f"at most {by:g} below", lambda lead: at_least(lead, -by), -by)


def better(paper: str, by: float = 0) -> Test:
    words = f"above by {by:g}" if by else "above"
    return Test(paper, words, lambda lead: above(lead, by), by)


@dataclass(frozen=True)
class Benchmark:
    """The runs at some levels of one benchmark."""

    runs: Table
    least_graphs: float  # for a verdict; infinite if the graphs are not the paper's

    def compare(self, method: str, rivals: Sequence[str], test: Test, **named: str) -> Reading:
        """`method` against each rival, on the graphs where both finished.

        The mean over the levels must pass. It still fails if the method is clearly behind at any
        one level, by more than the test allows.
        """
        runs = self.runs.where(f"method in {[method, *rivals]}")
        scores = runs.rows.pivot(index=["level", "graph"], columns="method", values="ari")
        found, spreads, outcomes = [], [], []
        for rival in rivals:
            pair = scores.reindex(columns=[method, rival]).dropna()
            (ours, theirs), lead = pair.mean(), mean_over_levels(pair[method] - pair[rival])
            levels = (pair[method] - pair[rival]).groupby("level")
            each = [at_least(mean_of(leads), min(test.least, 0)) for _, leads in levels]
            shown = f"{ours:.2f} against {theirs:.2f}" if len(pair) else "of no graph"
            behind = each.count(Outcome.FAILS)
            at_levels = f", and clearly behind at {behind} of {len(each)} levels" if behind else ""
            found.append(f"{shown} ({rival}){at_levels}")
            spreads.append(lead.spread())
            # No score passes 1, so a test that asks for more could not be passed.
            on_average = test.judge(lead) if theirs + test.least < 1 else Outcome.UNDECIDED
            outcomes.append(if_large(len(pair) >= self.least_graphs, overall(on_average, each)))
        return Reading(
            name=named.get("name", _RULES.get(method, (method,))[0]),
            basis=Basis(named.get("basis", Basis.TEXT)),
            paper=test.paper,
            ours="adjusted Rand index " + "; ".join(found),
            spread="difference: " + "; ".join(spreads),
            tolerance=f"{test.words} on average, and clearly behind at no level",
            outcome=all_of(outcomes),
            rows=[runs],
        )

    def by_each_rule(self, rivals: Sequence[str], test: Test) -> list[Reading]:
        return [
            self.compare(rule, rivals, test, basis=basis) for rule, (_, basis) in _RULES.items()
        ]


def mean_over_levels(values: pd.Series) -> Estimate:
    """The levels are fixed, so only the spread among the graphs of a level is sampling error."""
    levels = [mean_of(group) for _, group in values.groupby("level")]
    if not levels or min(level.count for level in levels) < 2:
        return mean_of(values)
    variance = sum(level.error**2 for level in levels)
    freedom: float = len(values) - len(levels)
    if variance > 0:  # Welch and Satterthwaite
        freedom = variance**2 / sum(level.error**4 / level.freedom for level in levels)
    mean = sum(level.mean for level in levels) / len(levels)
    return Estimate(mean, variance**0.5 / len(levels), freedom, len(values))


def judge_figure_s2(job: Job) -> None:
    tables, limits = input_tables(job), job.params

    def benchmark(name: str, levels: str) -> Benchmark:
        least = limits.least_graphs if limits.paper_graphs[name] else float("inf")
        return Benchmark(
            tables.figure_s2_runs.where(f"benchmark == '{name}' and level {levels}"), least
        )

    blocks = benchmark("block_model", f"< {tables.figure_s2a.rows.kesten_stigum_ratio.iloc[0]:.3f}")
    lfr = benchmark("lfr", f"<= {limits.largest_mixing}")
    mixed = benchmark("lfr", f"> {limits.largest_mixing}")
    write_claims(
        job,
        [
            close_to_belief_propagation(blocks, limits),
            above_classical_methods(blocks),
            above_modularity(blocks, limits),
            ricci_flow_fails(blocks, limits),
            above_ricci_flow_when_sparse(blocks, limits),
            as_good_as_modularity(lfr, mixed, limits),
            above_ricci_flow(lfr, mixed, limits),
            lowest_vi_finds_the_scale(lfr, mixed, limits),
            lfr_caption(lfr.runs, limits),
            lowest_vi_when_sparse(blocks, limits),
            automatic_when_sparse(blocks, limits),
            with_louvain(tables.control_4_louvain, limits),
            as_good_at_higher_mixing(mixed, limits),
        ],
    )


def close_to_belief_propagation(blocks: Benchmark, limits: Named) -> Statement:
    test = no_worse("close", limits.close)
    return Statement(
        id="figs2a_belief_propagation",
        source="Fig. S2a",
        claim="On the sparse block model, geometric modularity comes close to belief propagation",
        note=_WINDOW,
        readings=[
            *blocks.by_each_rule([BELIEF], test),
            _beside(blocks, names.BEST_SCALE, [TOLD_BELIEF], test, "a rival told of two groups"),
        ],
    )


def above_classical_methods(blocks: Benchmark) -> Statement:
    return Statement(
        id="figs2a_classical",
        source="Fig. S2a",
        claim="On the sparse block model, it outperforms spectral clustering and Girvan–Newman",
        note=_WINDOW,
        readings=blocks.by_each_rule(["Spectral", "Girvan–Newman"], better("outperforms")),
    )


def above_modularity(blocks: Benchmark, limits: Named) -> Statement:
    return Statement(
        id="figs2a_modularity",
        source="Fig. S2a",
        claim="On the sparse block model, it significantly outperforms modularity",
        readings=blocks.by_each_rule(["Modularity"], better("significantly better", limits.above)),
    )


def ricci_flow_fails(blocks: Benchmark, limits: Named) -> Statement:
    runs = blocks.runs.where(f"method in {RICCI_CUTS} and status == '{names.FINISHED}'")
    levels = [mean_of(scores) for _, scores in runs.rows.groupby(["method", "level"])["ari"]]
    best = max(levels, key=lambda level: level.mean, default=mean_of([]))
    outcome = all_of(at_most(level, limits.failure) for level in levels)
    reading = Reading(
        paper="fails",
        ours=f"adjusted Rand index {best:.2f} at its best ratio and cut",
        spread=best.spread(),
        tolerance=f"at most {limits.failure:g} at every ratio, however it is cut",
        outcome=if_large(runs.rows["graph"].nunique() >= blocks.least_graphs, outcome),
        rows=[runs],
    )
    return Statement(
        id="figs2a_ricci_flow_fails",
        source="Fig. S2a",
        claim="Ricci flow fails on the sparse block model at every density ratio",
        readings=[reading],
    )


def above_ricci_flow_when_sparse(blocks: Benchmark, limits: Named) -> Statement:
    return Statement(
        id="figs2a_above_ricci_flow",
        source="text; Fig. S2a",
        claim="On the sparse block model, geometric modularity does much better than Ricci flow",
        readings=blocks.by_each_rule(RICCI_CUTS, better("substantially better", limits.above)),
    )


def as_good_as_modularity(lfr: Benchmark, mixed: Benchmark, limits: Named) -> Statement:
    rivals, test = ["Modularity", "Spinglass"], no_worse("as well as", limits.close)
    return Statement(
        id="figs2b_modularity",
        source="Fig. S2b",
        claim="On LFR graphs, geometric modularity does as well as modularity and spinglass",
        note=_mixing_note(limits),
        readings=[
            *lfr.by_each_rule(rivals, test),
            _beside(mixed, names.LOWEST_VI, rivals, test, "higher mixing"),
        ],
    )


def above_ricci_flow(lfr: Benchmark, mixed: Benchmark, limits: Named) -> Statement:
    test = better("substantially better", limits.above)
    return Statement(
        id="figs2b_ricci_flow",
        source="Fig. S2b",
        claim="On LFR graphs, geometric modularity does much better than Ricci flow",
        note=f"{_mixing_note(limits)} The paper does not say how the flow is cut, so both cuts "
        "count. A tie with a rival that is nearly perfect would not decide it.",
        readings=[
            *lfr.by_each_rule(RICCI_CUTS, test),
            _beside(lfr, names.LOWEST_VI, RICCI_CUTS[:1], test, "the package's cut alone"),
            _beside(mixed, names.LOWEST_VI, RICCI_CUTS, test, "higher mixing"),
        ],
    )


def lowest_vi_finds_the_scale(lfr: Benchmark, mixed: Benchmark, limits: Named) -> Statement:
    test = no_worse("the correct scale", limits.close)
    return Statement(
        id="figs2b_scale_by_vi",
        source="Supplementary Note 3",
        claim="On LFR graphs, the lowest VI among runs identifies the correct scale",
        note=_mixing_note(limits),
        readings=[
            lfr.compare(names.LOWEST_VI, [names.BEST_SCALE], test),
            _beside(mixed, names.LOWEST_VI, [names.BEST_SCALE], test, "higher mixing"),
        ],
    )


def lfr_caption(runs: Table, limits: Named) -> Statement:
    """The caption gives the mean degree as the least degree too."""
    mean, largest, exponent = (
        limits.lfr[key] for key in ("mean_degree", "max_degree", "degree_exponent")
    )
    degrees = np.arange(mean, largest + 1)
    implied = np.average(degrees, weights=degrees ** -float(exponent))
    graphs = runs.where(f"method == {names.LOWEST_VI!r}")
    drawn, allowed = mean_of(graphs.rows["mean_degree"]), limits.degree_share * mean
    shared = partial(
        Reading, paper=f"mean degree {mean}", tolerance=f"within {allowed:g}", rows=[graphs]
    )
    return Statement(
        id="figs2b_caption_graph",
        source="Fig. S2b",
        claim=f"The LFR graphs have degrees from {mean} to {largest}, with a mean of {mean}",
        readings=[
            shared(ours=f"mean degree {implied:.1f}", outcome=exactly(implied - mean <= allowed)),
            shared(
                name="without the least degree",
                basis=Basis.CORRECTED,
                ours=f"mean degree {drawn:.1f}",
                spread=drawn.spread(form=".1f"),
                outcome=near(drawn, mean, allowed),
            ),
        ],
    )


def lowest_vi_when_sparse(blocks: Benchmark, limits: Named) -> Statement:
    test = no_worse("not tested", limits.close)
    return Statement(
        id="control4_lowest_vi_s2a",
        source="control 4, for Fig. S2a",
        claim="On the sparse block model, the lowest VI among runs identifies the correct scale",
        control=True,
        readings=[
            blocks.compare(names.LOWEST_VI, [names.BEST_SCALE], test),
            *(
                blocks.compare(rule, [names.BEST_SCALE], test, basis=Basis.CONTEXT)
                for rule in (names.LOWEST_NONTRIVIAL, names.AUTOMATIC_SKETCH)
            ),
        ],
    )


def automatic_when_sparse(blocks: Benchmark, limits: Named) -> Statement:
    test = no_worse("not tested", limits.close)
    return Statement(
        id="control4_automatic_scan",
        source="control 4, for Fig. S2a",
        claim="On the sparse block model, our automatic scan comes close to belief propagation",
        note="The scan is ours, and sparse block models were among the graphs that shaped it.",
        control=True,
        readings=[blocks.compare(names.AUTOMATIC_SKETCH, [TOLD_BELIEF, BELIEF], test)],
    )


def with_louvain(scans: Table, limits: Named) -> Statement:
    best = scans.rows.groupby("graph")["ari"].max()

    def reading(name: str, chosen: pd.DataFrame) -> Reading:
        lead = mean_of(chosen.set_index("graph")["ari"] - best)
        return Reading(
            name=name,
            paper="not tested",
            ours=f"adjusted Rand index {chosen['ari'].mean():.2f} against {best.mean():.2f} at "
            "the best scale in hindsight",
            spread=f"difference: {lead.spread()}",
            tolerance=f"at most {limits.close:g} below",
            outcome=if_large(lead.count >= limits.least_graphs, at_least(lead, -limits.close)),
            rows=[scans],
        )

    return Statement(
        id="control4_louvain",
        source="control 4, for Fig. S2a",
        claim="With the authors' optimiser, Louvain, the lowest VI identifies the correct scale",
        note="Our own scans use Leiden's optimiser. These are other graphs, at two ratios.",
        control=True,
        readings=[
            reading(_RULES[names.LOWEST_VI][0], lowest_vi(scans.rows)),
            reading(_RULES[names.LOWEST_NONTRIVIAL][0], lowest_nontrivial_vi(scans.rows)),
        ],
    )


def as_good_at_higher_mixing(mixed: Benchmark, limits: Named) -> Statement:
    rivals, test = ["Modularity", "Spinglass"], no_worse("not tested", limits.close)
    return Statement(
        id="control4_higher_mixing",
        source="control 4, for Fig. S2b",
        claim=f"Beyond a mixing of {limits.largest_mixing}, the paper's scan still does as well "
        "as modularity and spinglass",
        control=True,
        readings=[
            *mixed.by_each_rule(rivals, test),
            mixed.compare(names.AUTOMATIC_SKETCH, rivals, test, basis=Basis.CONTEXT),
        ],
    )


def _beside(runs: Benchmark, rule: str, rivals: list[str], test: Test, what: str) -> Reading:
    reading = runs.compare(rule, rivals, test, basis=Basis.CONTEXT)
    return replace(reading, name=f"{reading.name}, with {what}")


def _mixing_note(limits: Named) -> str:
    return f"Judged up to a mixing of {limits.largest_mixing}, where the authors' scripts stop."
