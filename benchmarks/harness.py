"""Run the parts of a benchmark, and keep each part's table with a record of what made it."""

import argparse
import hashlib
import os
import sys
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from scripts.audit.chain import AuditError
from scripts.audit.measurements import FOLDER, RECORDS
from scripts.audit.privacy import check_nothing_private
from scripts.common.runner import fingerprint, record

Row = Mapping[str, Any]
Part = Callable[..., Iterable[Row]]
_data_files: dict[str, str] = {}


def main(*parts: Part) -> None:
    """The command line of a benchmark. Each part is a function that yields the rows of a table."""
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(
        description=sys.modules["__main__"].__doc__,
        epilog="\n".join(f"{name}: {part.__doc__ or ''}" for name, part in by_name.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="all of them by default")
    parser.add_argument("--no-save", action="store_true", help="only print the rows")
    options = parser.parse_args()
    if unknown := [name for name in options.parts if name not in by_name]:
        parser.error(f"there is no part {unknown[0]}. The parts are {', '.join(by_name)}")
    try:
        for name in options.parts or by_name:
            measure(by_name[name], save=not options.no_save)
    except AuditError as error:
        sys.exit(f"Error: {error}")


def measure(part: Part, *, save: bool = True, **params: Any) -> list[Row]:
    """Print the rows of `part(**params)`, and save them as results/benchmarks/MODULE_PART.csv."""
    module = Path(part.__code__.co_filename).stem
    name = f"{module}_{part.__name__}"
    if not Path("benchmarks", f"{module}.py").is_file():
        raise AuditError("run a benchmark from the root of the checkout")
    facts = {
        "format": record.FORMAT,
        "rule": name,
        "wildcards": {},
        "function": f"benchmarks.{module}.{part.__name__}",
        "preset": FOLDER.name,
        "params": params,
        "config_seed": None,
        "seed": None,
        **record.checkout_state(),
        "revision": None,
        "inputs": {},
    }
    started, sources = record.Start.now(), fingerprint.read_sources("benchmarks")
    _data_files.clear()
    rows = []
    print(f"\n{name}", flush=True)
    for row in part(**params):
        rows.append(row)
        print("  " + ", ".join(f"{key} {_shown(value)}" for key, value in row.items()), flush=True)
    if not rows:
        print("  No rows, so any earlier table stays.")
    elif save:
        if _data_files:
            facts["params"] = params | {"data": dict(_data_files)}
        facts |= record.circumstances(started, os.cpu_count() or 1)
        # The whole library counts, since a part may run it in another process.
        facts |= fingerprint.describe_code(sources, facts, always="src/")
        _save(FOLDER / f"{name}.csv", rows, facts)
    return rows


def data_file(path: Path) -> Path:
    """Put the name and the hash of a file that the running part reads into its record."""
    _data_files[path.name] = record.sha256(path)
    return path


def _save(table: Path, rows: list[Row], facts: record.Record) -> None:
    import pandas as pd  # only now, so that it adds nothing to a part's peak memory

    from scripts.common.tidy import write_table

    partial = table.with_name(f".{table.name}.partial")
    partial.parent.mkdir(parents=True, exist_ok=True)
    try:
        write_table(pd.DataFrame(rows), partial)
        content = partial.read_bytes()
        facts["outputs"] = {table.as_posix(): hashlib.sha256(content).hexdigest()}
        check_nothing_private({table.as_posix(): content + repr(facts).encode()})
        record.write_json(facts, RECORDS / f"{table.stem}.json")
        partial.replace(table)
    finally:
        partial.unlink(missing_ok=True)
    print(f"  Saved as {table}. `make quotes` brings the docs up to date.")


def _shown(value: Any) -> str:
    return f"{value:.4g}" if isinstance(value, float) else str(value)
