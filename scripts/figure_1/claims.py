"""The claims of Eqs. 2 and 3, of the lazy-walk limit, and of Fig. 1c and f."""

import numpy as np
import pandas as pd

from scripts.common.claims.claim import Basis, Reading, Statement, write_claims
from scripts.common.claims.judging import (
    Table,
    all_of,
    at_least,
    exactly,
    if_large,
    input_tables,
    mean_of,
    near,
)
from scripts.common.job import Job, Named

_FIRST_BUNDLES = ["within", "paired"]


def judge_figure_1(job: Job) -> None:
    tables, limits = input_tables(job), job.params
    edges, crossings = tables.figure_1_limits, tables.figure_1_crossings
    statements = [
        *(time_limit(edges, end, limits) for end in ("early", "late")),
        lazy_walk(edges, limits),
        mixing(edges, limits),
        diagonal_plan(tables.figure_1c, tables.figure_1_nodes, limits),
        bundles(crossings, limits),
        scales(crossings, limits),
    ]
    write_claims(job, statements)


def time_limit(edges: Table, end: str, limits: Named) -> Statement:
    limit, towards = {"early": (0, "0"), "late": (1, "∞")}[end]
    kappa = edges.rows[f"kappa_{end}"]
    farthest = (kappa - limit).abs().max(skipna=False)
    reading = Reading(
        paper=limit,
        ours=kappa.mean(),
        spread=f"within {farthest:.1g} on {len(kappa)} edges, at τ = {limits.limits[end]:g}",
        tolerance=f"within {limits.limit_tolerance:g} on every edge",
        outcome=exactly(farthest <= limits.limit_tolerance),
        rows=[edges],
    )
    return Statement(
        id=f"eq2_{end}_limit",
        source="Eq. 2",
        claim=f"κ tends to {limit} as τ tends to {towards}",
        readings=[reading],
    )


def lazy_walk(edges: Table, limits: Named) -> Statement:
    first, second = limits.limits["lazy_times"]
    differences = edges.rows[["lazy_difference_first", "lazy_difference_second"]].max().to_numpy()
    order = np.log(differences[1] / differences[0]) / np.log(second / first)
    reading = Reading(
        paper="the two differ by τ² or less",
        ours=f"they differ by τ to the power {order:.2f}",
        spread=f"at most {differences[0]:.1g} apart at τ = {first:g}, on {len(edges.rows)} edges",
        tolerance=f"a power of at least {2 - limits.order_tolerance:g}",
        outcome=exactly(order >= 2 - limits.order_tolerance),
        rows=[edges],
    )
    return Statement(
        id="lazy_walk_limit",
        source="text after Eq. 2",
        claim="At small τ, κ is the classical curvature of a lazy walk, to first order",
        readings=[reading],
    )


def mixing(edges: Table, limits: Named) -> Statement:
    bound = 1 - limits.threshold

    def reading(column: str, name: str, basis: Basis) -> Reading:
        distance = edges.rows[column]
        return Reading(
            name=name,
            basis=basis,
            paper=f"a total variation of at most {bound:g}",
            ours=f"up to {distance.max():.2f}",
            spread=f"the largest of {len(distance)} edges; the least is {distance.min():.2g}",
            tolerance=f"on every edge, to within {limits.limit_tolerance:g}",
            outcome=exactly(distance.max() <= bound + limits.limit_tolerance),
            rows=[edges],
        )

    return Statement(
        id="eq3_mixing",
        source="Eq. 3",
        claim=f"Once κ reaches {limits.threshold:g}, the two diffusions of an edge have mixed",
        readings=[
            reading("plan_from_stationary", "the plan from its limit, as Eq. 3 has it", Basis.TEXT),
            reading("measures_apart", "the two measures, as the proof has it", Basis.CORRECTED),
        ],
        note="Two diffusions can meet long before either is stationary, as the paper remarks.",
    )


def diagonal_plan(plan: Table, nodes: Table, limits: Named) -> Statement:
    def reading(name: str, basis: Basis, column: str) -> Reading:
        place = nodes.rows.set_index("node", drop=False)[column]
        moves = plan.rows["source"].map(place) != plan.rows["target"].map(place)
        stray = plan.rows.loc[moves, "mass"].sum()
        return Reading(
            name=name,
            basis=basis,
            paper="no mass outside",
            ours=f"{stray:.0%} of the mass lies outside",
            spread="one edge of one graph",
            tolerance=f"at most {limits.stray_mass:.0%}",
            outcome=exactly(stray <= limits.stray_mass),
            rows=[plan],
        )

    return Statement(
        id="fig1c_diagonal_plan",
        source="Fig. 1c",
        claim="Within a block, only the diagonal entries of the transport plan are positive",
        readings=[
            reading("the diagonal entries", Basis.TEXT, "node"),
            reading("the diagonal blocks", Basis.CORRECTED, "block"),
        ],
        note="Optimal plans are not unique, but none keeps more mass in place than ours.",
    )


def bundles(crossings: Table, limits: Named) -> Statement:
    table = crossings.where(f"bundle in {_FIRST_BUNDLES}")
    separation = mean_of(table.rows.groupby("replicate")["separation"].min())
    reading = Reading(
        paper="three bundles",
        ours=f"the nearest two lie {separation:.1f} standard deviations apart",
        spread=separation.spread(form=".1f"),
        tolerance=f"at least {limits.min_separation:g} standard deviations",
        outcome=if_large(
            separation.count >= limits.min_replicates, at_least(separation, limits.min_separation)
        ),
        rows=[table],
    )
    return Statement(
        id="fig1f_bundles",
        source="Fig. 1f",
        claim="The curvatures of the four-block model form three distinct bundles",
        readings=[reading],
    )


def scales(crossings: Table, limits: Named) -> Statement:
    table = crossings.where(f"bundle in {_FIRST_BUNDLES}")
    raw, gap = (
        table.rows.pivot(index="replicate", columns="bundle", values=column)[_FIRST_BUNDLES]
        for column in ("log10_time", "gap_time")
    )
    paper, tolerance = limits.paper_crossings, limits.crossing_tolerance

    def reading(
        name: str, basis: Basis, ours: pd.DataFrame, theirs: list[float], logarithms: bool = True
    ) -> Reading:
        decades = ours - theirs if logarithms else np.log10(ours / theirs)
        outcome = all_of(near(mean_of(decades[bundle]), 0, tolerance) for bundle in decades)
        return Reading(
            name=name,
            basis=basis,
            paper=" and ".join(f"{time:g}" for time in theirs),
            ours=" and ".join(f"{mean_of(ours[bundle]):.2f}" for bundle in ours),
            spread=f"95% intervals over {len(ours)} graphs",
            tolerance=f"both means within {tolerance:g} decades",
            outcome=if_large(len(ours) >= limits.min_replicates, outcome),
            rows=[table],
        )

    notebook = limits.notebook_crossings
    return Statement(
        id="fig1f_scales",
        source="Fig. 1f",
        claim=f"The first two bundles pass κ = {limits.threshold:g} at "
        f"log τ = {paper[0]:g} and {paper[1]:g}",
        readings=[
            reading("log τ, in raw units", Basis.TEXT, raw, paper),
            reading("log τ, in gap units", Basis.TEXT, np.log10(gap), paper),
            reading(
                "the raw log τ that the authors' notebook marks", Basis.CORRECTED, raw, notebook
            ),
            reading("τ itself, in gap units", Basis.CONTEXT, gap, paper, logarithms=False),
        ],
        note="The authors' notebook (paper_results/figure_1/figure_1.ipynb) works in raw time.",
    )
