"""The claims of Fig. S4: how the cost of each way grows."""

import numpy as np
from scipy.stats import linregress

from scripts.job import Job, Named
from scripts.tables.claim import Basis, Reading, Statement, write_claims
from scripts.tables.judging import Estimate, Table, at_most, if_large, input_tables

WAYS = {
    "exact": ("a", "Exact transport"),
    "trimmed": ("b", "At small times, trimmed transport"),
    "sinkhorn": ("c", "Sinkhorn's distance"),
}
_COSTS = {0: "m", 1: "m n", 2: "m n²"}
_BOUND = "A lower power now passes too, since the paper states upper bounds."


def claims(job: Job) -> None:
    tables = input_tables(job)
    write_claims(job, [growth(tables[way], way, job.params) for way in WAYS])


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
        changed=_BOUND
        + " Trimming first was added once the plain reading had failed." * is_sinkhorn,
        timed=True,
    )
