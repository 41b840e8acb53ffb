"""Check the published results against their manifest and their records."""

from collections.abc import Iterator
from pathlib import Path

from scripts.audit import measurements, quotes, snapshot
from scripts.audit.chain import AuditError, Chain, changed_code, differs, name_of


def verify() -> None:
    manifest = snapshot.read_manifest()
    _refuse(_against_manifest(manifest["files"]))
    chain = Chain(snapshot.RECORDS)
    records = chain.behind(chain.maker)
    _refuse(_against_records(manifest["files"], chain))
    _refuse(chain.breaks(records))
    print(
        f"The {len(manifest['files']) - len(records)} published figures and tables match the "
        f"records of {len(records)} jobs (preset {manifest['preset']}, seed {manifest['seed']})."
    )
    if changed := changed_code(records):
        print("This code has changed since. That is no failure, but a new run may differ:")
        print("\n".join(f"  {path}" for path in changed))
    else:
        print("The code that the jobs needed is the code of this checkout.")
    verify_benchmarks()


def verify_benchmarks() -> None:
    chain = Chain(measurements.RECORDS)
    _refuse(measurements.table_problems(chain))
    _refuse(
        f"{page}: quotes other numbers than the tables hold. Run `make quotes`"
        for page in quotes.outdated_pages()
    )
    if records := chain.behind(chain.maker):
        print(f"The {len(records)} tables of benchmarks match their records and the docs.")
        if older := sum(bool(changed_code([record])) for record in records):
            print(f"The code behind {older} of them has changed since; `make trace` shows which.")
        else:
            print("The code that they measured is the code of this checkout.")


def _against_manifest(listed: dict[str, str]) -> Iterator[str]:
    for path, digest in listed.items():
        if differs(path, digest):
            yield f"{path}: {'changed' if Path(path).exists() else 'missing'}"
    for folder in (snapshot.FIGURES, snapshot.RESULTS):
        for found in sorted(folder.rglob("*")):
            # macOS's Finder leaves .DS_Store in every folder that it shows.
            expected = found == snapshot.MANIFEST or found.name == ".DS_Store"
            is_folder = found.is_dir() and not found.is_symlink()
            if not (expected or is_folder or found.as_posix() in listed):
                yield f"{found}: added"


def _against_records(listed: dict[str, str], chain: Chain) -> Iterator[str]:
    """A manifest rewritten to fit an edit still disagrees with the job's own record."""
    recorded = set()
    for origin, record in chain.maker.items():
        if path := snapshot.published_path(origin):
            recorded.add(path)
            if listed.get(path) != record["outputs"][origin]:
                yield f"{path}: is not what {name_of(record)} wrote"
    for path in sorted(listed.keys() - recorded):
        if Path(path).parent != snapshot.RECORDS:
            yield f"{path}: has no record"


def _refuse(problems: Iterator[str]) -> None:
    if lines := list(dict.fromkeys(problems)):
        raise AuditError("\n  ".join(["the published results do not verify:", *lines]))
