"""One of the paper's claims, and the verdict on it."""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from pathlib import Path

from scripts.job import Job

HOLDS, DIFFERS, NOT_JUDGED = "holds", "differs", "not judged at this size"
COLUMNS = (
    *("id", "source", "claim", "paper", "ours", "spread", "tolerance", "verdict"),
    *("preset", "figure", "timed"),
)


@dataclass(frozen=True, kw_only=True)
class Claim:
    id: str  # unique and lasting, such as fig1f_first_crossing
    source: str  # where the paper says it
    claim: str
    paper: str | float
    ours: str | float
    spread: str | float = ""  # say which: "sd 0.02 over 10 graphs"
    tolerance: str | float
    holds: bool | None  # computed from the above; None where the preset is too small to judge
    timed: bool = False  # rests on measured times, so that two runs need not agree on it

    @property
    def verdict(self) -> str:
        if self.holds is None:
            return NOT_JUDGED
        return HOLDS if self.holds else DIFFERS


def write_claims(job: Job, claims: Iterable[Claim]) -> None:
    """Write the job's output `claims`."""
    path = job.outputs["claims"]
    shared = {"preset": job.preset, "figure": path.stem}
    write_rows(({**vars(claim), "verdict": claim.verdict, **shared} for claim in claims), path)


def write_rows(rows: Iterable[Mapping[str, object]], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        writer.writerows([_cell(row[column]) for column in COLUMNS] for row in rows)


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _cell(value: object) -> str:
    if isinstance(value, Real) and not isinstance(value, Integral):
        return f"{float(value) + 0.0:.4g}"
    return str(value)
