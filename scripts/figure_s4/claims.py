"""The claims of Fig. S4: how the cost of each way grows, and how accurate it is."""

import numpy as np
from scipy.stats import linregress

from scripts.common.claims.claim import Basis, Reading, Statement, write_claims
from scripts.common.claims.judging import Estimate, Table, at_most, exactly, if_large, input_tables
from scripts.common.job import Job, Named

WAYS = {
    "exact": ("a", "Exact transport"),
    "trimmed": ("b", "At small times, trimmed transport"),
    "sinkhorn": ("c", "Sinkhorn's distance"),
}
_COSTS = {0: "m", 1: "m n", 2: "m n²"}


def judge_figure_s4(job: Job) -> None:
    tables, limits = input_tables(job), job.params
    statements = [
        *(growth(tables[f"figure_s4{letter}"], way, limits) for way, (letter, _) in WAYS.items()),
        trimming_accuracy(tables.figure_s4b, limits),
        sinkhorn_accuracy(tables.figure_s4c_errors, tables.figure_s4c, limits),
    ]
    write_claims(job, statements)


def trimming_accuracy(timings: Table, limits: Named) -> Statement:
    return Statement(
        id="figs4_trimmed_accuracy",
        source="Supplementary Note 5",
        claim="At small times, trimming keeps a good numerical accuracy",
        readings=[_accuracy(timings.where("solver == 'POT'"), "as stated", Basis.TEXT, limits)],
    )


def sinkhorn_accuracy(errors: Table, timings: Table, limits: Named) -> Statement:
    least = errors.rows["regularization"].min()
    small, timed = errors.where(f"regularization == {least}"), timings.where("solver == 'POT'")
    return Statement(
        id="figs4_sinkhorn_accuracy",
        source="Supplementary Note 5",
        claim="Sinkhorn's distance comes close to the exact one if γ is small enough",
        readings=[
            _accuracy(small, f"at γ = {least:g}", Basis.TEXT, limits),
            _accuracy(timed, "at the γ with which Fig. S4c is timed", Basis.CONTEXT, limits),
        ],
        note="The paper warns that γ needs tuning, and gives its cost only at γ = 1.",
    )


def _accuracy(table: Table, name: str, basis: Basis, limits: Named) -> Reading:
    error = table.rows["error"].max(skipna=False)
    return Reading(
        name=name,
        basis=basis,
        paper="close to exact",
        ours=f"κ is off by up to {error:.2g}",
        spread=f"{table.rows['sampled'].sum()} edges; up to {table.rows['nodes'].max()} nodes",
        tolerance=f"at most {limits.accuracy:g} on every edge",
        outcome=exactly(error <= limits.accuracy),
        rows=[table],
    )


def growth(timings: Table, way: str, limits: Named) -> Statement:
    (letter, subject), paper = WAYS[way], limits.paper_exponents[way]

    def reading(table: Table, name: str, basis: Basis) -> Reading:
        nodes = table.rows["nodes"]
        fit = linregress(np.log(nodes), np.log(table.rows["seconds_per_edge"]))
        power = Estimate(fit.slope, fit.stderr, freedom=len(nodes) - 2, count=len(nodes))
        return Reading(
            name=name,
            basis=basis,
            paper=f"the time per edge grows as n to the power {paper:g}",
            ours=f"power {power:.2f}",
            spread=f"{power.spread()} of up to {nodes.max()} nodes",
            tolerance=f"a power of at most {paper + limits.tolerance:g}",
            outcome=if_large(
                nodes.max() >= limits.min_nodes, at_most(power, paper + limits.tolerance)
            ),
            rows=[table],
        )

    readings = [reading(timings.where("solver == 'POT'"), "as stated", Basis.TEXT)]
    as_coded = timings.where("solver == 'POT trimmed first'")
    readings += [
        reading(as_coded.where(f"time == {time}"), f"trimmed first, at τ = {time:g}", Basis.CODE)
        for time in sorted(set(as_coded.rows["time"]))
    ]
    is_sinkhorn = way == "sinkhorn"
    return Statement(
        id=f"figs4_{way}",
        source=f"Fig. S4{letter}",
        claim=f"{subject} costs about {_COSTS.get(paper, f'm n^{paper:g}')} for a whole graph",
        readings=readings,
        note="The paper gives no sizes, and smaller graphs show a lower power. Its code can also "
        "run Sinkhorn's iteration on a GPU, which we did not time."
        if is_sinkhorn
        else "",
        timed=True,
    )
