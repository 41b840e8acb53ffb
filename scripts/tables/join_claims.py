"""The verdicts, the controls and all their evidence, each in the order of the figures."""

from collections import Counter

from scripts.job import Job, JobError
from scripts.layout import FIGURES
from scripts.tables.claim import COLUMNS, EVIDENCE_COLUMNS, read_rows, write_rows


def join_claims(job: Job) -> None:
    place = {name: index for index, name in enumerate(FIGURES)}
    groups = sorted(job.inputs.groups, key=lambda path: place.get(path.stem, -1))
    evidence = [row for path in groups for row in read_rows(path)]
    deciding = [row for row in evidence if row["decides"] == "True"]
    counts = Counter(row["id"] for row in deciding)
    if repeated := [name for name, count in counts.items() if count > 1]:
        raise JobError(f"two claims share the id {', '.join(repeated)}")
    for path, control in ((job.outputs.claims, "False"), (job.outputs.controls, "True")):
        write_rows((row for row in deciding if row["control"] == control), path, COLUMNS)
    write_rows(evidence, job.outputs.evidence, EVIDENCE_COLUMNS)
