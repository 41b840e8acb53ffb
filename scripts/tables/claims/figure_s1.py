"""The claims of Fig. S1: the sign of the curvature on canonical graphs."""

from scripts.job import Job
from scripts.tables.claim import Claim, write_claims
from scripts.tidy import read_table


def claims(job: Job) -> None:
    edges = read_table(job.inputs.edges).query("interior")
    tolerance = job.params.tolerance
    rows = []
    for graph, sign, low, high in (
        ("tree", "negative", -float("inf"), -tolerance),
        ("grid", "zero", -tolerance, tolerance),
        ("clique", "positive", tolerance, 1),
    ):
        kappa = edges.loc[edges["graph"] == graph, "kappa"]
        rows.append(
            Claim(
                id=f"figs1_{graph}",
                source="Fig. S1b",
                claim=f"Away from its boundary, a {graph} has {sign} curvature",
                paper=sign,
                ours=kappa.mean(),
                spread=f"from {kappa.min():.2g} to {kappa.max():.2g} over {len(kappa)} edges",
                tolerance=tolerance,
                holds=kappa.between(low, high).all(),
            )
        )
    write_claims(job, rows)
