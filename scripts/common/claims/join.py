"""The verdicts, the controls and all their evidence, each beside the verdict of the exploration.

The tests were settled while looking at one run, the exploration. Only a run of the preset `full`
with another seed can confirm its verdicts, and only those whose tests have not changed since.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from scripts.common.claims.after_freeze import changes_by_claim
from scripts.common.claims.claim import (
    COLUMNS,
    EVIDENCE_COLUMNS,
    STABILITY_COLUMNS,
    Stability,
    read_rows,
    write_rows,
)
from scripts.common.job import Job, JobError


def join_claims(job: Job) -> None:
    inputs = job.inputs
    evidence = joined(inputs.groups, inputs.exploration, inputs.after_freeze, job.params.run_seed)
    deciding = [row for row in evidence if row["decides"] == "True"]
    counts = Counter(row["id"] for row in deciding)
    if repeated := [name for name, count in counts.items() if count > 1]:
        raise JobError(f"two claims share the id {', '.join(repeated)}")
    for path, control in ((job.outputs.claims, "False"), (job.outputs.controls, "True")):
        rows = (row for row in deciding if row["control"] == control)
        write_rows(rows, path, (*COLUMNS, *STABILITY_COLUMNS))
    write_rows(evidence, job.outputs.evidence, (*EVIDENCE_COLUMNS, *STABILITY_COLUMNS))


def joined(
    groups: Iterable[Path], exploration: Path, after_freeze: Path, seed: int
) -> list[dict[str, str]]:
    """The rows of each figure's table of claims, with what the exploration's table says of them."""
    explored = {row["id"]: row for row in read_rows(exploration)}
    rows = [row for path in groups for row in read_rows(path)]
    revised = changes_by_claim(after_freeze)
    return [
        row | beside_exploration(row, explored.get(row["id"]), seed, row["id"] in revised)
        for row in rows
    ]


def beside_exploration(
    row: Mapping[str, str], explored: Mapping[str, str] | None, seed: int, revised: bool = False
) -> dict[str, str]:
    """A test that came after the exploration has no verdict there, though it may have a note."""
    explored = explored or {"verdict": "", "changed": ""}
    if revised:
        stability = Stability.REVISED
    elif not explored["verdict"] or row["preset"] != "full" or int(explored["seed"]) == seed:
        stability = Stability.UNCONFIRMED
    elif row["verdict"] == explored["verdict"]:
        stability = Stability.CONFIRMED
    else:
        stability = Stability.NOT_STABLE
    return {
        "exploration": explored["verdict"],
        "stability": stability,
        "changed": explored["changed"],
    }
