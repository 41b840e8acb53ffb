"""Compare the tables of a run with the published ones, or with those of another run."""

import csv
import math
import re
from collections.abc import Iterator
from pathlib import Path

from scripts.provenance import snapshot
from scripts.provenance.chain import AuditError, read_records
from scripts.runner.record import records_folder

RELATIVE, ABSOLUTE = 1e-3, 1e-6  # the last of a claim's four digits; ten times the solver's bound
_NUMBER = re.compile(r"(?<![\w.])(-?\d+\.?\d*(?:e[-+]?\d+)?)")
# The cells of a claim that follow from timings, if it rests on them.
_MEASURED = ("ours", "spread", "verdict", "reading", "outcome", "decides")


def compare(ours: Path | None, against: Path | None, exact: bool) -> None:
    """`ours` and `against` are folders of tables. None is the published ones and their preset."""
    if against is None:
        manifest = snapshot.read_manifest()
        reference = _tables(snapshot.RESULTS / "tables") | {"claims.csv": snapshot.CLAIMS}
        ours = ours or Path("results", manifest["preset"], "tables")
        _check_same_run(ours, manifest["preset"], manifest["seed"])
    elif ours is None:
        raise AuditError("--against needs a folder of tables to compare with it")
    else:
        reference = _tables(against)
    own = _tables(ours)
    shared = sorted(own.keys() & reference.keys())
    if not shared:
        raise AuditError(f"{ours} holds no table to compare. Run `make paper` or a figure first.")

    tolerances = (0.0, 0.0) if exact else (RELATIVE, ABSOLUTE)
    failures = []
    for name in shared:
        if found := list(differences(own[name], reference[name], *tolerances)):
            more = f", and {len(found) - 1} more" if len(found) > 1 else ""
            failures.append(f"{own[name]}: {found[0]}{more}")
    within = "exactly" if exact else f"within {RELATIVE:g} relative or {ABSOLUTE:g} absolute"
    print(f"{len(shared) - len(failures)} of {len(shared)} tables agree {within}, timings aside.")
    for label, names in (
        ("Not built", reference.keys() - own.keys()),
        ("Only in your run", own.keys() - reference.keys()),
    ):
        if names:
            print(f"{label}, so not compared: {', '.join(sorted(names))}")
    if failures:
        raise AuditError("\n  ".join(["these tables differ:", *failures]))


def differences(ours: Path, reference: Path, relative: float, absolute: float) -> Iterator[str]:
    (header, *rows), (their_header, *their_rows) = _read(ours), _read(reference)
    if header != their_header:
        yield f"has the columns {','.join(header)}, not {','.join(their_header)}"
    elif len(rows) != len(their_rows):
        yield f"has {len(rows)} rows, not {len(their_rows)}"
    else:
        for line, (row, theirs) in enumerate(zip(rows, their_rows, strict=True), 2):
            if not len(row) == len(theirs) == len(header):
                yield f"line {line} has the wrong number of cells"
                continue
            timed = "timed" in header and theirs[header.index("timed")] == "True"
            for column, mine, other in zip(header, row, theirs, strict=True):
                is_timing = "seconds" in column or (timed and column in _MEASURED)
                if not (mine == other or is_timing or _close(mine, other, relative, absolute)):
                    yield f"line {line}, {column} is {mine!r}, not {other!r}"


def _close(one: str, other: str, relative: float, absolute: float) -> bool:
    """The same words, and numbers within tolerance. Two whole numbers must be equal."""
    parts, others = _NUMBER.split(one), _NUMBER.split(other)
    return parts[::2] == others[::2] and all(
        int(a) == int(b)
        if (a + b).replace("-", "").isdigit()
        else math.isclose(float(a), float(b), rel_tol=relative, abs_tol=absolute)
        for a, b in zip(parts[1::2], others[1::2], strict=True)
    )


def _read(path: Path) -> list[list[str]]:
    try:
        with path.open(encoding="utf-8", newline="") as file:
            return list(csv.reader(file)) or [[]]
    except (OSError, UnicodeError, csv.Error) as error:
        raise AuditError(f"{path}: cannot be read as a table ({error})") from None


def _tables(folder: Path) -> dict[str, Path]:
    found = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*.csv")}
    return {name: path for name, path in found.items() if ".partial-" not in name}


def _check_same_run(tables: Path, preset: str, seed: int) -> None:
    for record in read_records(tables.parent / records_folder(preset).name):
        wrote_table = any("/tables/" in path for path in record["outputs"])
        if wrote_table and (record["preset"], record["config_seed"]) != (preset, seed):
            raise AuditError(
                f"{tables} comes from preset={record['preset']} seed={record['config_seed']}, and "
                f"only a run with preset={preset} seed={seed} can match the published tables"
            )
