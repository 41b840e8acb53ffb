"""The verdicts, the controls and all their evidence, each beside the verdict of the exploration.

The tests were settled while looking at one run, the exploration. Only a run of the preset `full`
with another seed can confirm its verdicts.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from scripts.job import Job, JobError
from scripts.layout import FIGURES
from scripts.tables.claim import (
    COLUMNS,
    EVIDENCE_COLUMNS,
    STABILITY_COLUMNS,
    Stability,
    read_rows,
    write_rows,
)


def join_claims(job: Job) -> None:
    explored = {row["id"]: row for row in read_rows(job.inputs.exploration)}
    evidence = [
        row | beside_exploration(row, explored.get(row["id"]), job.params.run_seed)
        for row in in_order(job.inputs.groups)
    ]
    deciding = [row for row in evidence if row["decides"] == "True"]
    counts = Counter(row["id"] for row in deciding)
    if repeated := [name for name, count in counts.items() if count > 1]:
        raise JobError(f"two claims share the id {', '.join(repeated)}")
    for path, control in ((job.outputs.claims, "False"), (job.outputs.controls, "True")):
        rows = (row for row in deciding if row["control"] == control)
        write_rows(rows, path, (*COLUMNS, *STABILITY_COLUMNS))
    write_rows(evidence, job.outputs.evidence, (*EVIDENCE_COLUMNS, *STABILITY_COLUMNS))


def in_order(groups: Iterable[Path]) -> list[dict[str, str]]:
    """The rows of each figure's table of claims, in the order of the figures."""
    place = {name: index for index, name in enumerate(FIGURES)}
    ordered = sorted(groups, key=lambda path: place.get(path.stem, -1))
    return [row for path in ordered for row in read_rows(path)]


def beside_exploration(
    row: Mapping[str, str], explored: Mapping[str, str] | None, seed: int
) -> dict[str, str]:
    if explored is None:
        return {"exploration": "", "stability": Stability.UNCONFIRMED}
    if row["preset"] != "full" or int(explored["seed"]) == seed:
        stability = Stability.UNCONFIRMED
    elif row["verdict"] == explored["verdict"]:
        stability = Stability.CONFIRMED
    else:
        stability = Stability.NOT_STABLE
    return {"exploration": explored["verdict"], "stability": stability}
