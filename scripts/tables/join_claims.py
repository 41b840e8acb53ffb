"""All the claims in one table, in the order of the figures."""

from collections import Counter

from scripts.job import Job, JobError
from scripts.layout import FIGURES
from scripts.tables.claim import read_rows, write_rows


def join_claims(job: Job) -> None:
    place = {name: index for index, name in enumerate(FIGURES)}
    groups = sorted(job.inputs.groups, key=lambda path: place.get(path.stem, -1))
    rows = [row for path in groups for row in read_rows(path)]
    counts = Counter(row["id"] for row in rows)
    if repeated := [name for name, count in counts.items() if count > 1]:
        raise JobError(f"two claims share the id {', '.join(repeated)}")
    write_rows(rows, job.outputs.claims)
