"""Compare the tables of a run with the published ones, or with those of another run."""

import csv
import math
import re
from collections.abc import Iterator
from pathlib import Path

from scripts.audit import snapshot
from scripts.audit.across_presets import same_recipe, verdict_lines
from scripts.audit.chain import AuditError, Chain
from scripts.common.layout import PRESETS
from scripts.common.runner.record import records_folder

Tables = dict[str, Path]  # by their paths within a run's folder of tables
RELATIVE, ABSOLUTE = 1e-3, 1e-6  # the last of a claim's four digits; ten times the solver's bound
_NUMBER = re.compile(r"(?<![\w.])(-?\d+\.?\d*(?:e[-+]?\d+)?)")
# The cells of a claim that follow from timings, if it rests on them.
_MEASURED = ("ours", "spread", "verdict", "reading", "outcome", "decides", "stability")
# Those that tell of its test, and are no result.
_ABOUT_THE_TEST = ("code", "changed")


def compare(ours: Path | None, against: Path | None, exact: bool, preset: str | None) -> None:
    """`ours` and `against` are folders of tables. None is the largest run, and the published."""
    tolerances = (0.0, 0.0) if exact else (RELATIVE, ABSOLUTE)
    if against is None:
        _with_published(ours, preset, tolerances)
    elif ours is None:
        raise AuditError("--against needs a folder of tables to compare with it")
    else:
        own, reference = _tables(ours), _tables(against)
        _refuse(_failures(own, reference, _in_both(ours, own, reference), tolerances))


def _own_run(preset: str | None, reference: Tables) -> Path:
    runs = [Path("results", name, "tables") for name in PRESETS if preset in (None, name)]
    if built := [folder for folder in runs if _tables(folder).keys() & reference.keys()]:
        return built[-1]
    where = runs[0] if preset else "results"
    raise AuditError(f"{where} holds no table to compare. Run `make paper` or a figure first.")


def _with_published(ours: Path | None, asked: str | None, tolerances: tuple[float, float]) -> None:
    manifest = snapshot.read_manifest()
    reference = _tables(snapshot.TABLES) | {"claims.csv": snapshot.CLAIMS}
    ours = ours or _own_run(asked, reference)
    own = _tables(ours)
    names, chain = _in_both(ours, own, reference), Chain(ours.parent / records_folder(None).name)
    preset = _preset_of(chain, ours, manifest["seed"]) or manifest["preset"]
    print(f"Comparing {ours} with the published run, of the preset {manifest['preset']}.")
    if preset == manifest["preset"]:
        _refuse(_failures(own, reference, names, tolerances))
        return
    shared = same_recipe(names, (chain, preset), (Chain(snapshot.RECORDS), manifest["preset"]))
    print(f"{len(names) - len(shared)} tables rest on other settings there, and are not compared.")
    failures = _failures(own, reference, shared, tolerances, ignored="preset")
    claims = [(own[name], reference[name]) for name in names if name.startswith("claims/")]
    print("\n".join(verdict_lines(claims)))
    _refuse(failures)


def _in_both(ours: Path, own: Tables, reference: Tables) -> list[str]:
    if names := sorted(own.keys() & reference.keys()):
        return names
    raise AuditError(f"{ours} holds no table to compare. Run `make paper` or a figure first.")


def _failures(
    own: Tables,
    reference: Tables,
    names: list[str],
    tolerances: tuple[float, float],
    ignored: str | None = None,
) -> list[str]:
    failures = []
    for name in names:
        if found := list(differences(own[name], reference[name], *tolerances, ignored)):
            more = f", and {len(found) - 1} more" if len(found) > 1 else ""
            failures.append(f"{own[name]}: {found[0]}{more}")
    within = "within {:g} relative or {:g} absolute".format(*tolerances)
    agree = f"agree {within if any(tolerances) else 'exactly'}, timings aside"
    print(f"{len(names) - len(failures)} of {len(names)} tables {agree}.")
    for label, absent in (
        ("Not built", reference.keys() - own.keys()),
        ("Only in your run", own.keys() - reference.keys()),
    ):
        if absent:
            print(f"{label}, so not compared: {', '.join(sorted(absent))}")
    return failures


def _refuse(failures: list[str]) -> None:
    if failures:
        raise AuditError("\n  ".join(["these tables differ:", *failures]))


def differences(
    ours: Path, reference: Path, relative: float, absolute: float, ignored: str | None = None
) -> Iterator[str]:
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
                skip = column == ignored or "seconds" in column or (timed and column in _MEASURED)
                if not (mine == other or skip or _close(mine, other, relative, absolute)):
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
            rows = list(csv.reader(file)) or [[]]
    except (OSError, UnicodeError, csv.Error) as error:
        raise AuditError(f"{path}: cannot be read as a table ({error})") from None
    dropped = [
        i for i, name in enumerate(rows[0]) if name in _ABOUT_THE_TEST and "verdict" in rows[0]
    ]
    return [[cell for i, cell in enumerate(row) if i not in dropped] for row in rows]


def _tables(folder: Path) -> Tables:
    found = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*.csv")}
    return {name: path for name, path in found.items() if ".partial-" not in name}


def _preset_of(chain: Chain, tables: Path, seed: int) -> str | None:
    """None if the tables came without their records. Another seed has nothing to compare."""
    makers = [record for path, record in chain.maker.items() if "/tables/" in path]
    for record in makers:
        if record["config_seed"] != seed:
            raise AuditError(
                f"{tables} comes from seed={record['config_seed']}, and only a run with "
                f"seed={seed} can match the published tables"
            )
    return makers[0]["preset"] if makers else None
