"""The claims of Fig. 2h and i, on the gap of large graphs as their blocks fade."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from scripts.common.claims.claim import Basis, Outcome, Reading, Statement
from scripts.common.claims.judging import (
    CONFIDENCE,
    Table,
    all_of,
    at_least,
    at_most,
    from_summary,
    mean_of,
    near,
    overall,
)
from scripts.common.job import Named
from scripts.figure_2.claims_controls import BLOCKS, by_degree, if_paper_size, sample, sketch

_EARLY = "one early time and the within-block σ"
_ESTIMATED = "the maximum over time, estimated by the sketch"
_TWO_TIMES = (
    "The text takes the gap's maximum over time, and the authors' script one early time. At this "
    "size the maximum is an estimate, which counts only where control 2 finds it close to exact."
)


class Sweep(NamedTuple):
    """Every graph's gap and each degree's crossing, as the text or the script defines the gap."""

    name: str
    basis: Basis
    sigma: str
    runs: Table
    critical: Table
    sound: bool = True

    @classmethod
    def early(cls, runs: Table, critical: Table) -> "Sweep":
        return cls(_EARLY, Basis.CODE, "within", runs, critical)

    @classmethod
    def estimated(cls, runs: Table, critical: Table, over_time: Table, limits: Named) -> "Sweep":
        checks = (sketch(over_time, blocks, limits).verdict == Outcome.PASSES for blocks in BLOCKS)
        return cls(_ESTIMATED, Basis.TEXT, "each_time", runs, critical, all(checks))

    @property
    def gap(self) -> str:
        return f"gap_{self.sigma}"

    @property
    def signals(self) -> Table:
        """The crossings of the degrees whose gap starts clearly above the noise."""
        return self.critical.where(f"sigma == '{self.sigma}' and above_noise")

    def judged(self, outcome: Outcome, limits: Named) -> Outcome:
        """An estimate that is not shown to be sound decides nothing, either way."""
        return if_paper_size(self.runs, outcome if self.sound else Outcome.UNDECIDED, limits)


def decay(sweeps: Sequence[Sweep], limits: Named) -> Statement:
    return Statement(
        id="fig2h_decay",
        source="Fig. 2h",
        claim="As the blocks fade, the curvature gap falls exponentially to a level of noise",
        readings=[_decay(sweep, limits) for sweep in sweeps],
        note=_TWO_TIMES,
    )


def straightness(gaps: pd.DataFrame, column: str, limits: Named) -> tuple[float, Outcome]:
    """R² of the log of the mean gap against the ratio, while the gap is still a signal.

    Its own floor says how long that is, since a maximum over time levels off above the paper's
    noise level. The scatter that sampling alone would cause is taken out of the residual. What is
    left fails only if it is too large for chance as well.
    """
    points = gaps.groupby("ratio")[column].agg(["mean", "sem"])
    floor = gaps.groupby("ratio")["floor"].mean()
    points = points[(points["mean"] > limits.noise_factor * floor).cummin()]
    if len(points) < 3:
        return np.nan, Outcome.UNDECIDED
    log_gap, noise = np.log(points["mean"]), (points["sem"] / points["mean"]) ** 2
    line, freedom = stats.linregress(points.index, log_gap), len(points) - 2
    if line.slope >= 0:
        return 0, Outcome.FAILS
    total = np.sum((log_gap - log_gap.mean()) ** 2)
    residual = total * (1 - line.rvalue**2)
    share = 1 - max(residual - freedom * noise.mean(), 0) / total
    if share >= limits.straightness:
        return share, Outcome.PASSES
    by_chance = residual <= stats.chi2.ppf(CONFIDENCE, freedom) * noise.mean()
    return share, Outcome.UNDECIDED if by_chance else Outcome.FAILS


def _decay(sweep: Sweep, limits: Named) -> Reading:
    table = sweep.runs.where(f"degree in {sweep.signals.rows['degree'].tolist()}")
    fits, tails = [], {}
    for degree, runs in table.rows.groupby("degree"):
        fits.append(straightness(runs, sweep.gap, limits))
        tails[degree] = mean_of(runs.loc[runs["ratio"] > runs["limit_ratio"], sweep.gap])
    ceiling = limits.noise_factor * limits.noise_level
    outcomes = [*(outcome for _, outcome in fits), *(at_most(t, ceiling) for t in tails.values())]
    least = pd.Series([share for share, _ in fits], dtype=float).min()
    return Reading(
        name=sweep.name,
        basis=sweep.basis,
        paper=f"exponentially, to {limits.noise_level:g}",
        ours=f"R² from {least:.3f}; beyond the limit, {by_degree(tails, '.3f')}",
        spread=sample(sweep.runs),
        tolerance=f"at each mean degree with a signal, R² of the log gap is at least "
        f"{limits.straightness:g} above {limits.noise_factor:g} times its floor, noise aside, and "
        f"the gap beyond the limit is at most {ceiling:g}",
        outcome=sweep.judged(all_of(outcomes), limits),
        rows=[table, sweep.signals],
    )


def sparse_signal(sweeps: Sequence[Sweep], over_time: Table, limits: Named) -> Statement:
    def reading(runs: Table, gap: str, floor: str, name: str, basis: Basis) -> Reading:
        table = runs.where(f"degree == {runs.rows['degree'].min()}")
        table = table.where(f"ratio <= {limits.close_to_limit} * limit_ratio")
        signals = {
            ratio: mean_of(graphs[gap] / graphs[floor].mean())
            for ratio, graphs in table.rows.groupby("ratio")
        }
        ratio, least = min(signals.items(), key=lambda item: item[1].mean)
        return Reading(
            name=f"{name}, on {table.rows['nodes'].min()} nodes",
            basis=basis,
            paper="a signal up to the limit",
            ours=f"{least:.1f} times the noise at the ratio {ratio:.2f}, where the limit is "
            f"{table.rows['limit_ratio'].min():.2f}; mean degree {table.rows['degree'].min()}",
            spread=least.spread(form=".1f"),
            tolerance=f"at least {limits.noise_factor:g} times, at every ratio up to "
            f"{limits.close_to_limit:g} of the limit",
            outcome=all_of(at_least(signal, limits.noise_factor) for signal in signals.values()),
            rows=[table],
        )

    readings = []
    for sweep in sweeps:
        found = reading(sweep.runs, sweep.gap, "floor", sweep.name, sweep.basis)
        cut_short = sweep.basis == Basis.TEXT and found.outcome == Outcome.FAILS
        outcome = Outcome.UNDECIDED if cut_short else found.outcome
        readings.append(replace(found, outcome=sweep.judged(outcome, limits)))
    small = reading(over_time, "maximum", "maximum_floor", "the exact maximum", Basis.CONTEXT)
    return Statement(
        id="fig2h_sparse_signal",
        source="Fig. 2h and abstract",
        claim="In the sparsest graphs too, the gap signals the blocks until close to the limit",
        readings=[*readings, small],
        note=f"{_TWO_TIMES} The gap can still be rising at our last time, so that estimate can "
        "show a signal, but cannot rule one out.",
    )


def critical_ratio(sweeps: Sequence[Sweep], limits: Named) -> Statement:
    mixed = sweeps[0]._replace(
        name="the authors' time with the text's σ", basis=Basis.CONTEXT, sigma="each_time"
    )
    return Statement(
        id="fig2i_critical_ratio",
        source="Fig. 2i",
        claim="The curvature gap reaches the noise level at the Kesten-Stigum limit",
        readings=[_crossings(sweep, limits) for sweep in (*sweeps, mixed)],
        note=_TWO_TIMES,
    )


def _crossings(sweep: Sweep, limits: Named) -> Reading:
    rows = sweep.signals.rows.set_index("degree")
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
    left_out = sweep.critical.rows["degree"].nunique() - len(rows)
    return Reading(
        name=sweep.name,
        basis=sweep.basis,
        paper=by_degree(rows["limit_ratio"], ".2f"),
        ours=by_degree(rows["critical_ratio"], ".2f"),
        spread=f"offset {mean.mean:+.2f}, {mean.spread('mean degrees')}; {left_out} left out "
        "for want of a signal",
        tolerance=f"within {limits.critical_ratio:g} on average; no degree clearly outside",
        outcome=sweep.judged(overall(near(mean, 0, limits.critical_ratio), each), limits),
        rows=[sweep.signals],
    )
