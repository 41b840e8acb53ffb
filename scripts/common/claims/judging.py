"""What every judge uses: tables that remember their filter, and tests that allow for sampling."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

from scripts.common.claims.claim import Outcome
from scripts.common.job import Job, Named
from scripts.common.tidy import read_table

CONFIDENCE = 0.95
_SHOWN_RANGES = 3


@dataclass(frozen=True)
class Table:
    """The rows of a table that a test reads. As text it says which, for `make trace`."""

    name: str
    rows: pd.DataFrame
    filters: tuple[str, ...] = ()

    def where(self, query: str) -> "Table":
        """The rows that `DataFrame.query` keeps. Write values into the query, with no `@`."""
        return Table(self.name, self.rows.query(query, engine="python"), (*self.filters, query))

    def __str__(self) -> str:
        if not self.filters:
            return f"{self.name}.csv: all {len(self.rows)} rows"
        filters = [f"({q})" if " or " in q and self.filters[1:] else q for q in self.filters]
        return f"{self.name}.csv where {' and '.join(filters)}: {self._lines()}"

    def _lines(self) -> str:
        if self.rows.empty:
            return "no row"
        lines = self.rows.index.to_numpy() + 2  # the header is line 1
        runs = np.split(lines, np.flatnonzero(np.diff(lines) != 1) + 1)
        shown = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
        more = ", ..." if len(shown) > _SHOWN_RANGES else ""
        count = f"{len(lines)} rows, lines" if len(lines) > 1 else "line"
        return f"{count} {', '.join(shown[:_SHOWN_RANGES])}{more}"


def load_table(path: Path) -> Table:
    return Table(path.stem, read_table(path))


def input_tables(job: Job) -> Named:
    """Each of the job's inputs as a `Table`, by the name of its file."""
    return Named({path.stem: load_table(path) for path in job.inputs.tables})


@dataclass(frozen=True)
class Estimate:
    """A mean with its Student's t confidence interval, which is unbounded for one replicate."""

    mean: float
    error: float  # the standard error
    freedom: float  # degrees of freedom
    count: int  # of replicates

    @property
    def margin(self) -> float:
        if not self.freedom > 0 or math.isnan(self.error):
            return math.inf
        return float(stats.t.ppf((1 + CONFIDENCE) / 2, self.freedom)) * self.error

    @property
    def low(self) -> float:
        return self.mean - self.margin

    @property
    def high(self) -> float:
        return self.mean + self.margin

    def spread(self, replicates: str = "graphs", form: str = ".2f") -> str:
        """Such as '95% interval 0.10 to 0.20 over 10 graphs'."""
        if math.isinf(self.margin):
            return f"too few {replicates} for an interval ({self.count})"
        interval = f"{self.low:{form}} to {self.high:{form}}"
        return f"{CONFIDENCE:.0%} interval {interval} over {self.count} {replicates}"

    def __format__(self, form: str) -> str:
        """Such as '0.15 ± 0.05', where the second number is half the interval."""
        margin = "" if math.isinf(self.margin) else f" ± {self.margin:{form.lstrip('+')}}"
        return f"{self.mean:{form}}{margin}"


def mean_of(replicates: Iterable[float]) -> Estimate:
    """From independent replicates, leaving out missing ones. For paired data, pass differences."""
    values = pd.Series(list(replicates), dtype=float).dropna()
    return from_summary(values.mean(), values.std(), len(values))


def from_summary(mean: float, sd: float, count: int) -> Estimate:
    error = sd / math.sqrt(count) if count > 1 else math.nan
    return Estimate(float(mean), float(error), count - 1, int(count))


def difference(one: Estimate, other: Estimate) -> Estimate:
    """`one` less `other`, from independent samples (Welch)."""
    count = min(one.count, other.count)
    error = math.hypot(one.error, other.error)
    freedom: float = count - 1
    if error > 0:
        freedom = error**4 / (one.error**4 / one.freedom + other.error**4 / other.freedom)
    return Estimate(one.mean - other.mean, error, freedom, count)


def between(estimate: Estimate, low: float, high: float) -> Outcome:
    """Passes if the whole interval lies in the range, and fails if none of it does."""
    if low <= estimate.low and estimate.high <= high:
        return Outcome.PASSES
    if estimate.high < low or estimate.low > high:
        return Outcome.FAILS
    return Outcome.UNDECIDED


def near(estimate: Estimate, value: float, tolerance: float) -> Outcome:
    return between(estimate, value - tolerance, value + tolerance)


def at_least(estimate: Estimate, value: float) -> Outcome:
    return between(estimate, value, math.inf)


def at_most(estimate: Estimate, value: float) -> Outcome:
    return between(estimate, -math.inf, value)


def above(estimate: Estimate, value: float = 0) -> Outcome:
    """As `at_least`, but an exact tie is undecided."""
    return Outcome.UNDECIDED if estimate.mean == value else at_least(estimate, value)


def exactly(holds: bool | np.bool_) -> Outcome:
    """For a test with no sampling in it: a count, a bound, one given network."""
    return Outcome.PASSES if holds else Outcome.FAILS


def all_of(outcomes: Iterable[Outcome]) -> Outcome:
    """For a statement with several parts: the worst of their outcomes."""
    found = set(outcomes)
    order = (Outcome.TOO_SMALL, Outcome.FAILS, Outcome.UNDECIDED, Outcome.PASSES)
    return next((outcome for outcome in order if outcome in found), Outcome.UNDECIDED)


def overall(mean: Outcome, parts: Iterable[Outcome]) -> Outcome:
    """The outcome of the mean over many points, unless one point clearly fails by itself.

    Asking every point to pass would let the noisiest of them decide.
    """
    return Outcome.FAILS if Outcome.FAILS in set(parts) else mean


def if_large(large_enough: bool | np.bool_, outcome: Outcome) -> Outcome:
    return outcome if large_enough else Outcome.TOO_SMALL
