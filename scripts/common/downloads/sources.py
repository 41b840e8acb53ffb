"""The table of real data sets, sources.tsv."""

import csv
from pathlib import Path

DOWNLOADS = Path("results/downloads")
SOURCES = Path("scripts/common/downloads/sources.tsv")


def read_sources() -> dict[str, dict[str, str]]:
    """Each file's row: file, sha256, url (one or more addresses) and credit."""
    with SOURCES.open(encoding="utf-8", newline="") as file:
        return {row["file"]: row for row in csv.DictReader(file, delimiter="\t")}


def is_swapped(path: str, sha256: str) -> bool:
    """Whether `path` is a download whose hash is not the one that the table gives."""
    if Path(path).parent != DOWNLOADS:
        return False
    return read_sources().get(Path(path).name, {}).get("sha256") != sha256
