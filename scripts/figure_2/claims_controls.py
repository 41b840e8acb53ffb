"""Control 2: the noise floor of Fig. 2h, its choice of time, and the soundness of its estimate."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from scripts.common.claims.claim import Outcome, Reading, Statement
from scripts.common.claims.judging import (
    Estimate,
    Table,
    all_of,
    between,
    if_large,
    mean_of,
)
from scripts.common.job import Named

# Sums over all ratios would hide an error in the faint gaps, and those decide the critical ratio.
BLOCKS = {"strong": "ratio < limit_ratio / 2", "faint": "ratio >= limit_ratio / 2"}
_control = partial(Statement, source="Fig. 2h, control 2", control=True)


class Bounds(NamedTuple):
    low: float
    high: float
    words: str


def noise_floor(sweep: Table, limits: Named) -> Statement:
    level, factor = limits.noise_level, limits.noise_factor
    floors = {degree: mean_of(runs["floor"]) for degree, runs in sweep.rows.groupby("degree")}
    bounds = Bounds(level / factor, level * factor, f"within a factor of {factor:g}")
    return _control(
        id="control2_noise_floor",
        claim="The paper's noise level is the gap left when the planted labels are permuted",
        readings=[_at_every_degree(sweep, floors, level, bounds, ".3f", limits.judged_from_nodes)],
    )


def single_time(over_time: Table, limits: Named) -> Statement:
    bounds = Bounds(limits.single_time_share, np.inf, f"at least {limits.single_time_share:.0%}")
    detectable = over_time.where("ratio < limit_ratio")
    return _control(
        id="control2_single_time",
        claim="Where the blocks are detectable, the gap at one early time is its maximum over time",
        readings=[_share_of_maximum(detectable, "single", bounds, limits)],
    )


def maximum_at_limit(over_time: Table, limits: Named) -> Statement:
    excess = {
        degree: mean_of(
            _at_limit(curve, "maximum") / _at_limit(curve, "maximum_floor")
            for _, curve in runs.groupby("graph")
        )
        for degree, runs in over_time.rows.groupby("degree")
    }
    bounds = Bounds(
        -np.inf, limits.noise_factor, f"at most {limits.noise_factor:g} times the floor"
    )
    nodes = limits.over_time_judged_from_nodes
    return _control(
        id="control2_maximum_at_limit",
        claim="The gap's maximum over time has fallen to its own floor at the Kesten-Stigum limit",
        readings=[_at_every_degree(over_time, excess, "1 times the floor", bounds, ".1f", nodes)],
    )


def sketch(over_time: Table, blocks: str, limits: Named) -> Statement:
    allowed = limits.sketch_agreement
    bounds = Bounds(1 - allowed, 1 + allowed, f"within {allowed:.0%} of it")
    return _control(
        id=f"control2_sketch_{blocks}",
        claim=f"The sketch gives the gap's exact maximum over time, where the blocks are {blocks}",
        readings=[_share_of_maximum(over_time.where(BLOCKS[blocks]), "estimate", bounds, limits)],
        note="Blocks count as strong up to half the Kesten-Stigum ratio, and as faint from there.",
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


def _at_every_degree(
    runs: Table,
    found: Mapping[int, Estimate],
    paper: str | float,
    bounds: Bounds,
    form: str,
    least_nodes: int,
) -> Reading:
    outcome = all_of(between(estimate, bounds.low, bounds.high) for estimate in found.values())
    return Reading(
        paper=paper,
        ours=by_degree(found, form),
        spread=sample(runs),
        tolerance=f"{bounds.words}, at every mean degree",
        outcome=if_large(runs.rows["nodes"].min() >= least_nodes, outcome),
        rows=[runs],
    )


def _share_of_maximum(runs: Table, column: str, bounds: Bounds, limits: Named) -> Reading:
    """At each degree, the column's sum over the ratios as a share of the exact maximum's."""
    sums = runs.rows.groupby(["degree", "graph"])[[column, "maximum"]].sum()
    ratios = (sums[column] / sums["maximum"]).groupby("degree")
    shares = {degree: mean_of(values) for degree, values in ratios}
    return _at_every_degree(runs, shares, "100%", bounds, ".0%", limits.over_time_judged_from_nodes)


def _at_limit(curve: pd.DataFrame, column: str) -> float:
    """The column at the Kesten-Stigum ratio, its logarithm taken as piecewise linear."""
    return np.exp(np.interp(curve["limit_ratio"].iloc[0], curve["ratio"], np.log(curve[column])))
