"""The statements about Fig. 4. Those on the grid and on the neurons have their own modules."""

from scripts.common.claims.claim import Reading, Statement, write_claims
from scripts.common.claims.judging import (
    Table,
    all_of,
    at_least,
    at_most,
    exactly,
    if_large,
    input_tables,
    mean_of,
)
from scripts.common.job import Job, Named
from scripts.figure_4 import claims_neurons, claims_power_grid

_LEVELS = {"b": "four", "c": "two"}


def judge_figure_4(job: Job) -> None:
    tables, limits = input_tables(job), job.params
    write_claims(
        job,
        [
            two_plateaus(tables.figure_4a_replicates, limits),
            *(blocks_at_time(tables.figure_4a_replicates, letter, limits) for letter in _LEVELS),
            *claims_power_grid.statements(tables, limits),
            *claims_neurons.statements(tables, limits),
        ],
    )


def two_plateaus(scans: Table, limits: Named) -> Statement:
    graphs = scans.rows["replicate"].unique()
    read, found, spreads, outcomes = [], [], [], []
    for level in _LEVELS.values():
        stable = scans.where(f"plateau > 0 and vi_to_{level} <= {limits.vi_tolerance}")
        times = stable.rows.groupby("replicate")["log10_time"]
        length = mean_of((times.max() - times.min()).reindex(graphs, fill_value=0))
        read.append(stable)
        found.append(f"{level} in {times.ngroups} of {len(graphs)} graphs, {length:.2f} decades")
        spreads.append(length.spread())
        outcomes += [
            exactly(times.ngroups >= limits.min_share * len(graphs)),
            at_least(length, limits.min_decades),
        ]
    return Statement(
        id="fig4a_two_plateaus",
        source="Fig. 4a",
        claim="The scan of the block model has two plateaus, of four and of two communities",
        readings=[
            Reading(
                paper="two large plateaus",
                ours="; ".join(found),
                spread="; ".join(spreads),
                tolerance=f"each within a VI of {limits.vi_tolerance} of the planted communities, "
                f"in {limits.min_share:.0%} of the graphs and for {limits.min_decades} decades",
                outcome=if_large(limits.runs["four_blocks"] >= limits.min_runs, all_of(outcomes)),
                rows=read,
            )
        ],
    )


def blocks_at_time(scans: Table, letter: str, limits: Named) -> Statement:
    level, times = _LEVELS[letter], scans.rows["log10_time"]
    log_time = dict(zip(_LEVELS, limits.paper_scales["four_blocks"], strict=True))[letter]
    there = scans.where(f"log10_time == {times[(times - log_time).abs().idxmin()]}")
    distance = mean_of(there.rows[f"vi_to_{level}"])
    outcome = at_most(distance, limits.vi_tolerance)
    return Statement(
        id=f"fig4{letter}_time",
        source=f"Fig. 4{letter}",
        claim=f"The block model has its {level} planted communities at log τ = {log_time}",
        note=f"Times are in gap units. κ0 is taken at log τ = {times.min():g}, which the paper "
        "does not give, and the time of the four communities moves with it.",
        readings=[
            Reading(
                paper=f"{level} communities",
                ours=f"VI {distance:.2f} from the planted ones",
                spread=distance.spread(),
                tolerance=f"VI at most {limits.vi_tolerance}",
                outcome=if_large(limits.runs["four_blocks"] >= limits.min_runs, outcome),
                rows=[there],
            )
        ],
    )
