"""The claim of Fig. S1: the sign of the curvature on canonical graphs."""

from scripts.common.claims.claim import Reading, Statement, write_claims
from scripts.common.claims.judging import Table, exactly, input_tables
from scripts.common.job import Job, Named


def judge_figure_s1(job: Job) -> None:
    write_claims(job, [signs(input_tables(job).figure_s1b, job.params)])


def signs(edges: Table, limits: Named) -> Statement:
    table = edges.where("interior")
    kappa = table.rows.groupby("graph")["kappa"]
    tree, grid, clique = (kappa.get_group(graph) for graph in ("tree", "grid", "clique"))
    zero = limits.tolerance
    reading = Reading(
        paper="negative, zero and positive",
        ours=f"{tree.mean():.2f}, {grid.mean():.4f} and {clique.mean():.2f}",
        spread=f"means of {len(tree)}, {len(grid)} and {len(clique)} edges",
        tolerance=f"on every edge, where zero is within {zero:g}",
        outcome=exactly(tree.max() < -zero and grid.abs().max() <= zero < clique.min()),
        rows=[table],
    )
    return Statement(
        id="figs1_signs",
        source="Fig. S1b",
        claim="Away from the boundary, a tree is negatively curved, a grid flat, and a clique "
        "positively curved",
        readings=[reading],
        note="Judged at the one time of the figure.",
    )
