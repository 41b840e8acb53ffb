"""Estimate the core-hours of a preset from the jobs that have been measured."""

from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from scripts.audit import snapshot
from scripts.audit.chain import Record, read_records
from scripts.audit.plan import planned_jobs
from scripts.common.layout import PRESETS
from scripts.common.runner.record import records_folder

_LISTED = 10


class _Cost(NamedTuple):
    rule: str
    jobs: int
    basis: str
    seconds: float
    memory: int

    @property
    def hours(self) -> float:
        return self.jobs * self.seconds / 3600


def estimate(preset: str, more_records: list[Path]) -> None:
    """Charge each planned job the processor time of the measured ones that are most like it."""
    folders = [records_folder(name) for name in (None, *PRESETS)]
    records = read_records(snapshot.RECORDS, *folders, *more_records)
    rows, unmeasured = [], []
    for rule, jobs in planned_jobs(f"preset={preset}", everything=True).items():
        if measured := _nearest_in_size(rule, preset, records):
            seconds = fmean(_seconds(wildcards, measured) for wildcards in jobs)
            # A job that has since been split by a new wildcard cost as much as all its parts.
            whole = {tuple(map(job.get, measured[0]["wildcards"])) for job in jobs}
            seconds *= len(whole) / len(jobs)
            memory = max(record["peak_memory_mb"] for record in measured)
            basis = f"{len(measured)} of {measured[0]['preset'] or preset}"
            rows.append(_Cost(rule, len(jobs), basis, seconds, memory))
        else:
            unmeasured.append(f"{rule} ({len(jobs)} jobs)")

    print("| rule | jobs | jobs measured | seconds a job | peak MB | core-hours |")
    print("|---|--:|--:|--:|--:|--:|")
    rows.sort(key=lambda row: -row.hours)
    for row in rows[:_LISTED]:
        print(
            f"| `{row.rule}` | {row.jobs} | {row.basis} | {row.seconds:.0f} | {row.memory} "
            f"| {row.hours:.2f} |"
        )
    if rest := rows[_LISTED:]:
        print(
            f"| {len(rest)} other rules | {sum(row.jobs for row in rest)} | | "
            f"| {max(row.memory for row in rest)} | {sum(row.hours for row in rest):.2f} |"
        )
    total, count = sum(row.hours for row in rows), sum(row.jobs for row in rows)
    print(f"\nThe preset {preset}: {total:.1f} core-hours in {count} jobs.")
    if smaller := sum(not row.basis.endswith(preset) for row in rows):
        print(f"{smaller} rules were measured only in a smaller preset, so they may take longer.")
    if unmeasured:
        print("\n  ".join(["Never measured, so not counted:", *unmeasured]))


def _seconds(wildcards: dict[str, str], measured: list[Record]) -> float:
    """A wildcard that names a kind of job says more about its cost than one that counts."""

    def likeness(record: Record) -> tuple[int, int]:
        shared = [value for _, value in wildcards.items() & record["wildcards"].items()]
        return sum(not value.isdigit() for value in shared), len(shared)

    best = max(map(likeness, measured))
    return fmean(record["cpu_seconds"] for record in measured if likeness(record) == best)


def _nearest_in_size(rule: str, preset: str, records: list[Record]) -> list[Record]:
    for size in (None, *reversed(PRESETS[: PRESETS.index(preset) + 1])):
        jobs = {
            str(record["wildcards"]): record
            for record in records
            if (record["rule"], record["preset"]) == (rule, size)
        }
        if jobs:
            return list(jobs.values())
    return []
