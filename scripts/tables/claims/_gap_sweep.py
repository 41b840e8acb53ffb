"""The claims of Fig. 2h, i and control 2, on the gap of large graphs as their blocks fade."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from scripts.job import Named
from scripts.tables.claim import Basis, Outcome, Reading, Statement
from scripts.tables.judging import (
    Estimate,
    Table,
    all_of,
    at_least,
    at_most,
    between,
    exactly,
    from_summary,
    if_large,
    mean_of,
    near,
    overall,
)

_EARLY = "the gap at one early time"
_NOT_THE_MAXIMUM = (
    "The text takes the gap's maximum over time, and the authors' script one early time. Only the "
    "second is affordable at this size; control 2 compares the two on small graphs."
)


def decay(sweep: Table, critical: Table, limits: Named) -> Statement:
    signals = critical.where("sigma == 'each_time' and above_noise")
    table = sweep.where(f"degree in {signals.rows['degree'].tolist()}")
    fits, tails = [], {}
    for degree, runs in table.rows.groupby("degree"):
        curve = runs.groupby("ratio")["gap_each_time"].mean()
        falling = np.log(curve[(curve > limits.noise_level).cummin()])
        fits.append(falling.corr(falling.index.to_series()) if len(falling) > 2 else np.nan)
        tails[degree] = mean_of(runs.loc[runs["ratio"] > runs["limit_ratio"], "gap_each_time"])
    # Signed, so that a rising line does not pass.
    straightness = pd.Series(fits, dtype=float).pipe(lambda fit: -fit * fit.abs())
    ceiling = limits.noise_factor * limits.noise_level
    outcomes = [
        *(
            Outcome.UNDECIDED if np.isnan(fit) else exactly(fit >= limits.straightness)
            for fit in straightness
        ),
        *(at_most(tail, ceiling) for tail in tails.values()),
    ]
    reading = Reading(
        name=_EARLY,
        basis=Basis.CODE,
        paper=f"exponentially, to {limits.noise_level:g}",
        ours=f"R² from {straightness.min():.2f}; beyond the limit, {_by_degree(tails, '.3f')}",
        spread=_sample(sweep),
        tolerance=f"at each mean degree with a signal, R² of the log gap is at least "
        f"{limits.straightness:g}, and the gap beyond the limit at most {ceiling:g}",
        outcome=_judged(sweep, all_of(outcomes), limits),
        rows=[table, signals],
    )
    return Statement(
        id="fig2h_decay",
        source="Fig. 2h",
        claim="As the blocks fade, the curvature gap falls exponentially to a level of noise",
        readings=[reading],
        note=_NOT_THE_MAXIMUM,
        changed="The exponential fall was added to the test, and degrees with no signal left out.",
    )


def sparse_signal(sweep: Table, over_time: Table, limits: Named) -> Statement:
    def reading(runs: Table, gap: str, floor: str, name: str, basis: Basis) -> Reading:
        table = runs.where(f"degree == {runs.rows['degree'].min()}")
        table = table.where(f"ratio == {table.rows['ratio'].min()}")
        signal = mean_of(table.rows[gap] / table.rows[floor].mean())
        outcome = at_least(signal, limits.noise_factor)
        return Reading(
            name=f"{name}, on {table.rows['nodes'].min()} nodes",
            basis=basis,
            paper="a signal",
            ours=f"{signal:.1f} times the noise at mean degree {table.rows['degree'].min()}",
            spread=signal.spread(form=".1f"),
            tolerance=f"at least {limits.noise_factor:g} times, where the blocks are strongest",
            outcome=outcome if basis == Basis.CONTEXT else _judged(sweep, outcome, limits),
            rows=[table],
        )

    early = reading(sweep, "gap_each_time", "floor", _EARLY, Basis.CODE)
    untried = Reading(
        name="the maximum over time, at the paper's size",
        paper="a signal",
        ours="not run, for its cost",
        tolerance=early.tolerance,
        outcome=Outcome.UNDECIDED,
        rows=[],
    )
    small = reading(over_time, "maximum", "maximum_floor", "the maximum over time", Basis.CONTEXT)
    return Statement(
        id="fig2h_sparse_signal",
        source="Fig. 2h",
        claim="The curvature gap signals the blocks in the sparsest graphs too",
        readings=[early, untried, small],
        note=_NOT_THE_MAXIMUM,
        changed="Added once the gap at the lowest mean degree was seen to stay near its floor.",
    )


def critical_ratio(critical: Table, limits: Named) -> Statement:
    readings = []
    for sigma, name in (("within", "the within-block σ"), ("each_time", "σ as in Eq. 4")):
        table = critical.where(f"sigma == '{sigma}' and above_noise")
        rows = table.rows.set_index("degree")
        offsets = rows["critical_ratio"] - rows["limit_ratio"]
        each = [
            # No crossing means that the gap stayed above the noise at every ratio.
            Outcome.FAILS
            if np.isnan(offset)
            else near(from_summary(offset, sd, graphs), 0, limits.critical_ratio)
            for offset, sd, graphs in zip(
                offsets, rows["critical_ratio_sd"], rows["graphs"], strict=True
            )
        ]
        mean = mean_of(offsets)
        left_out = critical.rows["degree"].nunique() - len(rows)
        reading = Reading(
            name=f"{_EARLY}, with {name}",
            basis=Basis.CODE,
            paper=_by_degree(rows["limit_ratio"], ".2f"),
            ours=_by_degree(rows["critical_ratio"], ".2f"),
            spread=f"offset {mean.mean:+.2f}, {mean.spread('mean degrees')}; {left_out} left out "
            "for want of a signal",
            tolerance=f"within {limits.critical_ratio:g} on average; no degree clearly outside",
            outcome=_judged(critical, overall(near(mean, 0, limits.critical_ratio), each), limits),
            rows=[table],
        )
        readings.append(reading)
    return Statement(
        id="fig2i_critical_ratio",
        source="Fig. 2i",
        claim="The curvature gap reaches the noise level at the Kesten-Stigum limit",
        readings=readings,
        note=_NOT_THE_MAXIMUM,
        changed="Degrees with no signal are left out, since their crossing is one of noise. The "
        "mean over degrees is tested, where each degree was, since single degrees are too noisy.",
    )


def noise_floor(sweep: Table, limits: Named) -> Statement:
    level, factor = limits.noise_level, limits.noise_factor
    floors = {degree: mean_of(runs["floor"]) for degree, runs in sweep.rows.groupby("degree")}
    outcomes = (between(floor, level / factor, level * factor) for floor in floors.values())
    reading = Reading(
        paper=level,
        ours=_by_degree(floors, ".3f"),
        spread=_sample(sweep),
        tolerance=f"within a factor of {factor:g}, at every mean degree",
        outcome=_judged(sweep, all_of(outcomes), limits),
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
    sums = table.rows.groupby(["degree", "graph"])[["single", "maximum"]].sum()
    ratios = (sums["single"] / sums["maximum"]).groupby("degree")
    shares = {degree: mean_of(values) for degree, values in ratios}
    outcomes = (at_least(share, limits.single_time_share) for share in shares.values())
    reading = Reading(
        paper="100%",
        ours=_by_degree(shares, ".0%"),
        spread=_sample(table),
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
        ours=_by_degree(excess, ".1f"),
        spread=_sample(over_time),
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


def _at_limit(curve: pd.DataFrame, column: str) -> float:
    """The column at the Kesten-Stigum ratio, its logarithm taken as piecewise linear."""
    return np.exp(np.interp(curve["limit_ratio"].iloc[0], curve["ratio"], np.log(curve[column])))


def _by_degree(values: Mapping[int, Estimate] | pd.Series, form: str) -> str:
    shown = {
        str(degree): format(value, form).replace("nan", "none") for degree, value in values.items()
    }
    return f"{', '.join(shown.values())} at mean degree {', '.join(shown)}" if shown else "none"


def _sample(runs: Table) -> str:
    graphs, nodes = runs.rows["graph"].nunique(), runs.rows["nodes"].min()
    return f"95% intervals; {graphs} graphs of {nodes} nodes at each ratio"


def _judged(runs: Table, outcome: Outcome, limits: Named) -> Outcome:
    return if_large(runs.rows["nodes"].min() >= limits.judged_from_nodes, outcome)


def _control_judged(runs: Table, outcome: Outcome, limits: Named) -> Outcome:
    return if_large(runs.rows["nodes"].min() >= limits.over_time_judged_from_nodes, outcome)
