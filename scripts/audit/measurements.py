"""The benchmarks' tables, which are committed with their records as the published results are."""

from collections.abc import Iterator
from pathlib import Path

from scripts.audit.chain import Chain, differs, name_of
from scripts.common.runner.record import records_folder

FOLDER = Path("results/benchmarks")
RECORDS = records_folder(FOLDER.name)


def table_problems(chain: Chain) -> Iterator[str]:
    """Each table that is not what its record says, or that has none."""
    for path, record in chain.maker.items():
        if not Path(path).exists():
            yield f"{path}: missing"
        elif differs(path, record["outputs"][path]):
            yield f"{path}: is not what {name_of(record)} wrote"
    for found in sorted(FOLDER.glob("[!.]*")):
        if found != RECORDS and found.as_posix() not in chain.maker:
            yield f"{found}: has no record"
