"""The records of one run, linked by the files that one job writes and the next one reads."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from scripts.common.downloads.sources import SOURCES, is_swapped
from scripts.common.layout import FIGURES, other_tables
from scripts.common.runner import fingerprint
from scripts.common.runner.record import FORMAT, Record, job_name, records_folder, sha256

_NEEDED = {"rule", "wildcards", "code", "inputs", "outputs", "started"}


class AuditError(Exception):
    """A check that failed, or a request that was refused. The message names the cause."""


def name_of(record: Record) -> str:
    return job_name(record["rule"], record["wildcards"])


def final_files(preset: str) -> list[str]:
    """What the target `all` asks for."""
    figures = [f"figures/{preset}/{name}.{kind}" for name in FIGURES for kind in ("pdf", "png")]
    tables = [f"results/{preset}/tables/{name}.csv" for name in (*other_tables(), "claims")]
    return figures + tables


def read_json(path: Path, newest: int = FORMAT) -> dict[str, Any]:
    """A record or a manifest, of any format up to `newest`."""
    try:
        content = json.loads(path.read_bytes())
        version = content["format"]
    except FileNotFoundError:
        raise AuditError(f"{path}: missing") from None
    except (OSError, ValueError, KeyError, TypeError):
        raise AuditError(f"{path}: damaged") from None
    if version not in range(1, newest + 1):
        raise AuditError(f"{path}: has format {version}, and this checkout reads up to {newest}")
    return content


def read_records(*folders: Path) -> list[Record]:
    records = []
    for path in (path for folder in folders for path in sorted(folder.glob("[!.]*.json"))):
        records.append(read_json(path))
        if not _NEEDED.issubset(records[-1]):
            raise AuditError(f"{path}: damaged")
    return records


def is_result(path: str) -> bool:
    """Whether a job made this file."""
    return path.startswith(("results/", "figures/"))


def is_committed(path: str) -> bool:
    """Whether a job took this input from the checkout, as own_method takes the published tables."""
    return not is_result(path) or path.startswith("results/published/")


class Chain:
    def __init__(self, *folders: Path) -> None:
        # A renamed rule leaves its old record behind, so the latest writer of a file counts.
        records = sorted(read_records(*folders), key=lambda record: record["started"])
        self.maker = {path: record for record in records for path in record["outputs"]}

    @classmethod
    def of_preset(cls, preset: str) -> "Chain":
        return cls(records_folder(None), records_folder(preset))

    def behind(self, files: Iterable[str]) -> list[Record]:
        """The jobs that led to these files, nearest first."""
        waiting = list(files)
        found: dict[int, Record] = {}
        for path in waiting:  # the list grows as we go
            record = self.maker.get(path)
            if record is not None and id(record) not in found:
                found[id(record)] = record
                waiting.extend(record["inputs"])
        return list(found.values())

    def breaks(self, records: Iterable[Record]) -> Iterator[str]:
        """Where a job read something else than what the job before it wrote."""
        for record in records:
            for path, digest in record["inputs"].items():
                if is_committed(path):
                    continue
                if path not in self.maker:
                    yield f"{path}: has no record, though {name_of(record)} read it"
                elif self.maker[path]["outputs"][path] != digest:
                    yield f"{path}: {name_of(record)} read another version than was recorded"
            for path, digest in record["outputs"].items():
                if is_swapped(path, digest):
                    yield f"{path}: is not the data set that {SOURCES} lists"


def differs(path: str | Path, digest: str) -> bool:
    return not Path(path).is_file() or sha256(path) != digest


def changed_code(records: Iterable[Record]) -> list[str]:
    """The files of the checkout whose edits would make Snakemake run one of these jobs again."""
    changed: set[str] = set()
    for record in records:
        if record["preset"] is not None:  # a download is fixed by its hash, whatever fetched it
            changed.update(fingerprint.changed_code(record))
            read = record["inputs"].items()
            changed.update(path for path, sha in read if is_committed(path) and differs(path, sha))
    return sorted(changed)
