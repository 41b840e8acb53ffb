"""The claims of Fig. 2h and i, on the gap of large graphs as their blocks fade."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from scripts.job import Named
from scripts.tables.claim import Basis, Outcome, Reading, Statement
from scripts.tables.claims._gap_controls import BLOCKS, by_degree, if_paper_size, sample, sketch
from scripts.tables.judging import (
    Table,
    all_of,
    at_least,
    at_most,
    exactly,
    from_summary,
    mean_of,
    near,
    overall,
)

_EARLY = "the gap at one early time"
_ESTIMATED = "the gap's maximum over time, estimated by the sketch"
_SIGMAS = {"within": "the within-block σ", "each_time": "σ as in Eq. 4"}
_TWO_TIMES = (
    "The text takes the gap's maximum over time, and the authors' script one early time. At this "
    "size the maximum is an estimate, which counts only where control 2 finds it close to exact."
)


class Sweep(NamedTuple):
    """Every graph's gap and each degree's crossing, by one way of choosing the time."""

    name: str
    basis: Basis
    runs: Table
    critical: Table
    sound_for_strong_gaps: Outcome = Outcome.PASSES
    sound_for_faint_gaps: Outcome = Outcome.PASSES

    @classmethod
    def early(cls, runs: Table, critical: Table) -> "Sweep":
        return cls(_EARLY, Basis.CODE, runs, critical)

    @classmethod
    def estimated(cls, runs: Table, critical: Table, over_time: Table, limits: Named) -> "Sweep":
        checks = (sketch(over_time, blocks, limits).deciding.outcome for blocks in BLOCKS)
        return cls(_ESTIMATED, Basis.TEXT, runs, critical, *checks)

    def judged(self, outcome: Outcome, limits: Named, *, faint: bool = True) -> Outcome:
        """An estimate that is not shown to be sound decides nothing, either way."""
        checks = [self.sound_for_strong_gaps, *[self.sound_for_faint_gaps] * faint]
        sound = all_of(checks) == Outcome.PASSES
        return if_paper_size(self.runs, outcome if sound else Outcome.UNDECIDED, limits)


def decay(sweeps: Sequence[Sweep], limits: Named) -> Statement:
    return Statement(
        id="fig2h_decay",
        source="Fig. 2h",
        claim="As the blocks fade, the curvature gap falls exponentially to a level of noise",
        readings=[_decay(sweep, limits) for sweep in sweeps],
        note=_TWO_TIMES,
        changed="The exponential fall was added to the test, and degrees with no signal left out.",
    )


def _decay(sweep: Sweep, limits: Named) -> Reading:
    signals = sweep.critical.where("sigma == 'each_time' and above_noise")
    table = sweep.runs.where(f"degree in {signals.rows['degree'].tolist()}")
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
    return Reading(
        name=sweep.name,
        basis=sweep.basis,
        paper=f"exponentially, to {limits.noise_level:g}",
        ours=f"R² from {straightness.min():.2f}; beyond the limit, {by_degree(tails, '.3f')}",
        spread=sample(sweep.runs),
        tolerance=f"at each mean degree with a signal, R² of the log gap is at least "
        f"{limits.straightness:g}, and the gap beyond the limit at most {ceiling:g}",
        outcome=sweep.judged(all_of(outcomes), limits),
        rows=[table, signals],
    )


def sparse_signal(sweeps: Sequence[Sweep], over_time: Table, limits: Named) -> Statement:
    def reading(runs: Table, gap: str, floor: str, name: str, basis: Basis) -> Reading:
        table = runs.where(f"degree == {runs.rows['degree'].min()}")
        table = table.where(f"ratio == {table.rows['ratio'].min()}")
        signal = mean_of(table.rows[gap] / table.rows[floor].mean())
        return Reading(
            name=f"{name}, on {table.rows['nodes'].min()} nodes",
            basis=basis,
            paper="a signal",
            ours=f"{signal:.1f} times the noise at mean degree {table.rows['degree'].min()}",
            spread=signal.spread(form=".1f"),
            tolerance=f"at least {limits.noise_factor:g} times, where the blocks are strongest",
            outcome=at_least(signal, limits.noise_factor),
            rows=[table],
        )

    readings = []
    for sweep in sweeps:
        found = reading(sweep.runs, "gap_each_time", "floor", sweep.name, sweep.basis)
        readings.append(replace(found, outcome=sweep.judged(found.outcome, limits, faint=False)))
    small = reading(over_time, "maximum", "maximum_floor", "the exact maximum", Basis.CONTEXT)
    return Statement(
        id="fig2h_sparse_signal",
        source="Fig. 2h",
        claim="The curvature gap signals the blocks in the sparsest graphs too",
        readings=[*readings, small],
        note=_TWO_TIMES,
        changed="Added once the gap at the lowest mean degree was seen to stay near its floor.",
    )


def critical_ratio(sweeps: Sequence[Sweep], limits: Named) -> Statement:
    readings = []
    for sweep, (sigma, name) in product(sweeps, _SIGMAS.items()):
        critical = sweep.critical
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
            name=f"{sweep.name}, with {name}",
            basis=sweep.basis if sigma == "each_time" else Basis.CODE,
            paper=by_degree(rows["limit_ratio"], ".2f"),
            ours=by_degree(rows["critical_ratio"], ".2f"),
            spread=f"offset {mean.mean:+.2f}, {mean.spread('mean degrees')}; {left_out} left out "
            "for want of a signal",
            tolerance=f"within {limits.critical_ratio:g} on average; no degree clearly outside",
            outcome=sweep.judged(overall(near(mean, 0, limits.critical_ratio), each), limits),
            rows=[table],
        )
        readings.append(reading)
    return Statement(
        id="fig2i_critical_ratio",
        source="Fig. 2i",
        claim="The curvature gap reaches the noise level at the Kesten-Stigum limit",
        readings=readings,
        note=_TWO_TIMES,
        changed="Degrees with no signal are left out, since their crossing is one of noise. The "
        "mean over degrees is tested, where each degree was, since single degrees are too noisy.",
    )
