"""The claims of Fig. S4: how the cost of each way grows."""

import numpy as np
from scipy.stats import linregress

from scripts.job import Job
from scripts.tables.claim import Claim, write_claims
from scripts.tidy import read_table

WAYS = {
    "exact": ("a", "Exact transport"),
    "trimmed": ("b", "Trimmed transport"),
    "sinkhorn": ("c", "Sinkhorn's distance"),
}


def claims(job: Job) -> None:
    rows = []
    for way, (letter, name) in WAYS.items():
        timings = read_table(job.inputs[way]).query("solver == 'POT'")
        fit = linregress(np.log(timings["nodes"]), np.log(timings["seconds"] / timings["edges"]))
        paper, largest = job.params.paper_exponents[way], timings["nodes"].max()
        holds = abs(fit.slope - paper) <= job.params.tolerance
        rows.append(
            Claim(
                id=f"figs4_{way}",
                source=f"Fig. S4{letter}",
                claim=f"{name} costs m times this power of n",
                paper=paper,
                ours=round(fit.slope, 2),
                spread=f"standard error {fit.stderr:.2f}; {len(timings)} graphs, n ≤ {largest}",
                tolerance=job.params.tolerance,
                holds=holds if largest >= job.params.min_nodes else None,
                timed=True,
            )
        )
    write_claims(job, rows)
