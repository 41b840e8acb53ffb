"""A statement of the paper, the readings that test it, and the verdict that follows from them.

The audit commands read this module, so it imports nothing beyond the standard library.
"""

import csv
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from numbers import Integral, Real
from pathlib import Path

from scripts.common.job import Job

HOLDS = "holds"
HOLDS_WITH_CODE = "holds with the authors' code"
ERRATUM = "erratum"
INCONCLUSIVE = "inconclusive"
DIFFERS = "differs"
NOT_JUDGED = "not judged at this size"
VERDICTS = (HOLDS, HOLDS_WITH_CODE, ERRATUM, INCONCLUSIVE, DIFFERS, NOT_JUDGED)

# Of claims.csv and claims_controls.csv. `reading` and the numbers are the deciding reading's.
COLUMNS = (
    *("id", "source", "claim", "paper", "ours", "spread", "tolerance", "verdict"),
    *("preset", "figure", "timed", "reading", "note", "changed", "code", "given_blocks"),
)
# Of claims_evidence.csv, which has a row for every reading.
EVIDENCE_COLUMNS = (*COLUMNS, "control", "basis", "outcome", "decides", "rows")
# Of each figure's table. How a test was `changed` after its result was seen is in exploration.csv.
JUDGED_COLUMNS = tuple(column for column in EVIDENCE_COLUMNS if column != "changed")
# What the three joined tables add: the exploration's verdict, and a `Stability`.
STABILITY_COLUMNS = ("exploration", "stability")
ROWS_SEPARATOR = " || "


class Outcome(StrEnum):
    """The result of one test."""

    PASSES = "passes"
    FAILS = "fails"
    UNDECIDED = "undecided"  # by the data, or by our implementation of a rival
    TOO_SMALL = NOT_JUDGED


class Basis(StrEnum):
    """What a reading follows."""

    TEXT = "the text"  # any fair reading of the paper's words
    CODE = "the authors' code"  # what their scripts ran, where the text says otherwise
    CORRECTED = "a correction"  # the text with a caption, count or formula put right
    CONTEXT = "context"  # shown beside the verdict, and never part of it


class Stability(StrEnum):
    """Whether a run on a fresh seed gave the verdict of the exploration, which set the tests."""

    CONFIRMED = "confirmed"
    NOT_STABLE = "not stable"
    REVISED = "changed after the freeze"  # so the exploration ran another test, or none
    UNCONFIRMED = "unconfirmed"  # this run is the exploration itself, or is of a smaller preset


_IF_IT_PASSES = {Basis.TEXT: HOLDS, Basis.CODE: HOLDS_WITH_CODE, Basis.CORRECTED: ERRATUM}
_OTHERWISE = {
    Outcome.TOO_SMALL: NOT_JUDGED,
    Outcome.UNDECIDED: INCONCLUSIVE,
    Outcome.FAILS: DIFFERS,
}


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One way to read a statement, and its test."""

    name: str = "as stated"
    basis: Basis = Basis.TEXT
    paper: str | float
    ours: str | float
    spread: str | float = ""  # say which: "95% interval 0.1 to 0.2 over 10 graphs"
    tolerance: str | float  # the test, in words
    outcome: Outcome
    rows: Sequence[object]  # each `judging.Table` that the test read, as filtered
    given_blocks: bool = False  # the method under test took the planted blocks as its input


def _calling_function() -> str:
    frame = sys._getframe(2)  # above this function and the dataclass's __init__
    return f"{frame.f_globals['__name__']}.{frame.f_code.co_name}"


@dataclass(frozen=True, kw_only=True)
class Statement:
    """A statement of the paper, or with `control` a question of our own."""

    id: str  # unique and lasting, such as fig1f_scales
    source: str  # where the paper says it
    claim: str
    readings: Sequence[Reading]  # of two that fare alike, the earlier one is shown
    note: str = ""  # what a reader must know beside the verdict; it states no result
    control: bool = False
    timed: bool = False  # rests on measured times, so that two runs need not agree on it
    code: str = field(default_factory=_calling_function)

    @property
    def deciding(self) -> Reading:
        """The reading that is kindest to the paper: it differs only if every reading fails."""
        for basis in _IF_IT_PASSES:
            # A later basis says that the earlier ones fail, which a small preset cannot show.
            for outcome in (Outcome.PASSES, Outcome.TOO_SMALL):
                for reading in self.readings:
                    if (reading.basis, reading.outcome) == (basis, outcome):
                        return reading
        tests = [reading for reading in self.readings if reading.basis != Basis.CONTEXT]
        if not tests:
            raise ValueError(f"{self.id} has no reading that could decide it")
        return next((test for test in tests if test.outcome == Outcome.UNDECIDED), tests[0])

    @property
    def verdict(self) -> str:
        """One of VERDICTS. A control is no verdict on the paper, so it passes or fails."""
        reading = self.deciding
        if self.control:
            return reading.outcome.value
        if reading.outcome == Outcome.PASSES:
            return _IF_IT_PASSES[reading.basis]
        return _OTHERWISE[reading.outcome]


def write_claims(job: Job, statements: Iterable[Statement]) -> None:
    """Write the job's output `claims`, with one row for each reading."""
    path = job.outputs["claims"]
    shared = {"preset": job.preset, "figure": path.stem}
    rows = [row | shared for statement in statements for row in _evidence(statement)]
    write_rows(rows, path, JUDGED_COLUMNS)


def _evidence(statement: Statement) -> Iterator[dict[str, object]]:
    for reading in statement.readings:
        yield {
            **vars(statement),
            **vars(reading),
            "reading": reading.name,
            "outcome": Outcome(reading.outcome),
            "verdict": statement.verdict,
            "decides": reading is statement.deciding,
            "rows": ROWS_SEPARATOR.join(map(str, reading.rows)),
        }


def write_rows(rows: Iterable[Mapping[str, object]], path: Path, columns: Sequence[str]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows([_cell(row[column]) for column in columns] for row in rows)


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _cell(value: object) -> str:
    if isinstance(value, Real) and not isinstance(value, Integral):
        return f"{float(value) + 0.0:.4g}"
    return str(value)
