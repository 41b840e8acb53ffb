"""Control 2: the noise floor of Fig. 2h, its choice of time, and the soundness of its estimate."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from scripts.job import Named
from scripts.tables.claim import Outcome, Reading, Statement
from scripts.tables.judging import (
    Estimate,
    Table,
    all_of,
    at_least,
    at_most,
    between,
    if_large,
    mean_of,
    near,
)

# Sums over all ratios would hide an error in the faint gaps, and those decide the critical ratio.
BLOCKS = {"strong": "ratio < limit_ratio / 2", "faint": "ratio >= limit_ratio / 2"}


def noise_floor(sweep: Table, limits: Named) -> Statement:
    level, factor = limits.noise_level, limits.noise_factor
    floors = {degree: mean_of(runs["floor"]) for degree, runs in sweep.rows.groupby("degree")}
    outcomes = (between(floor, level / factor, level * factor) for floor in floors.values())
    reading = Reading(
        paper=level,
        ours=by_degree(floors, ".3f"),
        spread=sample(sweep),
        tolerance=f"within a factor of {factor:g}, at every mean degree",
        outcome=if_paper_size(sweep, all_of(outcomes), limits),
        rows=[sweep],
    )
    return Statement(
        id="control2_noise_floor",
        source="Fig. 2h, control 2",
        claim="The paper's noise level is the gap left when the planted labels are permuted",
        readings=[reading],
        control=True,
    )


def single_time(over_time: Table, limits: Named) -> Statement:
    table = over_time.where("ratio < limit_ratio")
    shares = _shares_of_maximum(table, "single")
    outcomes = (at_least(share, limits.single_time_share) for share in shares.values())
    reading = Reading(
        paper="100%",
        ours=by_degree(shares, ".0%"),
        spread=sample(table),
        tolerance=f"at least {limits.single_time_share:.0%}, at every mean degree",
        outcome=_control_judged(table, all_of(outcomes), limits),
        rows=[table],
    )
    return Statement(
        id="control2_single_time",
        source="Fig. 2h, control 2",
        claim="Where the blocks are detectable, the gap at one early time is its maximum over time",
        readings=[reading],
        control=True,
    )


def maximum_at_limit(over_time: Table, limits: Named) -> Statement:
    excess = {
        degree: mean_of(
            _at_limit(curve, "maximum") / _at_limit(curve, "maximum_floor")
            for _, curve in runs.groupby("graph")
        )
        for degree, runs in over_time.rows.groupby("degree")
    }
    outcomes = (at_most(times, limits.noise_factor) for times in excess.values())
    reading = Reading(
        paper="1 times the floor",
        ours=by_degree(excess, ".1f"),
        spread=sample(over_time),
        tolerance=f"at most {limits.noise_factor:g} times the floor, at every mean degree",
        outcome=_control_judged(over_time, all_of(outcomes), limits),
        rows=[over_time],
    )
    return Statement(
        id="control2_maximum_at_limit",
        source="Fig. 2h, control 2",
        claim="The gap's maximum over time has fallen to its own floor at the Kesten-Stigum limit",
        readings=[reading],
        control=True,
    )


def sketch(over_time: Table, blocks: str, limits: Named) -> Statement:
    table = over_time.where(BLOCKS[blocks])
    shares = _shares_of_maximum(table, "estimate")
    outcomes = (near(share, 1, limits.sketch_agreement) for share in shares.values())
    reading = Reading(
        paper="100%",
        ours=by_degree(shares, ".0%"),
        spread=sample(table),
        tolerance=f"within {limits.sketch_agreement:.0%} of it, at every mean degree",
        outcome=_control_judged(table, all_of(outcomes), limits),
        rows=[table],
    )
    return Statement(
        id=f"control2_sketch_{blocks}",
        source="Fig. 2h, control 2",
        claim=f"The sketch gives the gap's exact maximum over time, where the blocks are {blocks}",
        readings=[reading],
        note="Blocks count as strong up to half the Kesten-Stigum ratio, and as faint from there.",
        changed="The tolerance came first. Strong and faint blocks were parted after four trial "
        "graphs had shown that the sketch understates faint gaps.",
        control=True,
    )


def by_degree(values: Mapping[int, Estimate] | pd.Series, form: str) -> str:
    shown = {
        str(degree): format(value, form).replace("nan", "none") for degree, value in values.items()
    }
    return f"{', '.join(shown.values())} at mean degree {', '.join(shown)}" if shown else "none"


def sample(runs: Table) -> str:
    graphs, nodes = runs.rows["graph"].nunique(), runs.rows["nodes"].min()
    return f"95% intervals; {graphs} graphs of {nodes} nodes at each ratio"


def if_paper_size(runs: Table, outcome: Outcome, limits: Named) -> Outcome:
    return if_large(runs.rows["nodes"].min() >= limits.judged_from_nodes, outcome)


def _shares_of_maximum(runs: Table, column: str) -> dict[int, Estimate]:
    """At each degree, the column's sum over the ratios as a share of the exact maximum's."""
    sums = runs.rows.groupby(["degree", "graph"])[[column, "maximum"]].sum()
    ratios = (sums[column] / sums["maximum"]).groupby("degree")
    return {degree: mean_of(values) for degree, values in ratios}


def _at_limit(curve: pd.DataFrame, column: str) -> float:
    """The column at the Kesten-Stigum ratio, its logarithm taken as piecewise linear."""
    return np.exp(np.interp(curve["limit_ratio"].iloc[0], curve["ratio"], np.log(curve[column])))


def _control_judged(runs: Table, outcome: Outcome, limits: Named) -> Outcome:
    return if_large(runs.rows["nodes"].min() >= limits.over_time_judged_from_nodes, outcome)
