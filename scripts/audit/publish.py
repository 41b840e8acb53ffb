"""Copy a finished run to results/published and figures/published, and rewrite the pages on it."""

import hashlib
import shutil
import tempfile
from pathlib import Path

from scripts.audit import pages, quotes, snapshot
from scripts.audit.chain import (
    AuditError,
    Chain,
    Record,
    changed_code,
    differs,
    final_files,
    name_of,
)
from scripts.audit.plan import planned_jobs
from scripts.audit.privacy import check_nothing_private
from scripts.audit.verify import verify
from scripts.common.runner.record import checkout_state, records_folder

LARGEST_BYTES = 25_000_000


def publish(preset: str) -> None:
    state = checkout_state()
    if not state["clean"]:
        raise AuditError("publishing needs a clean commit: see `git status`, and commit first")
    records = _current_records(preset)
    files = {
        (snapshot.RECORDS / f"{name_of(record)}.json").as_posix(): (
            records_folder(record["preset"]) / f"{name_of(record)}.json"
        ).read_bytes()
        for record in records
    }
    for made in (path for record in records for path in record["outputs"]):
        if path := snapshot.published_path(made):
            files[path] = Path(made).read_bytes()
    check_nothing_private(files)
    manifest = {
        "preset": preset,
        "seed": records[0]["config_seed"],
        "commit": state["commit"],
        "date": max(record["started"] for record in records)[:10],
        "files": {path: hashlib.sha256(files[path]).hexdigest() for path in sorted(files)},
    }
    files[snapshot.MANIFEST.as_posix()] = snapshot.manifest_bytes(manifest)
    size = sum(map(len, files.values()))
    if size >= LARGEST_BYTES:
        largest = sorted(files, key=lambda path: -len(files[path]))[:5]
        raise AuditError(
            f"the snapshot would take {size / 1e6:.1f} MB, over {LARGEST_BYTES / 1e6:g}. "
            f"The largest files are {', '.join(largest)}"
        )
    _replace_snapshot(files)
    for page, text in pages.generated_pages().items():
        page.parent.mkdir(exist_ok=True)
        page.write_text(text, encoding="utf-8")
    quotes.rewrite_pages()
    verify()
    print(f"Published {size / 1e6:.1f} MB. To keep it: git add --all && git commit")


def _current_records(preset: str) -> list[Record]:
    """The jobs behind the final files, provided that this checkout would make the same."""
    chain = Chain.of_preset(preset)
    wanted = final_files(preset)
    records = chain.behind(wanted)
    problems = [f"{path}: not built" for path in wanted if path not in chain.maker]
    problems += chain.breaks(records)
    problems += [f"{path}: changed since the run" for path in changed_code(records)]
    problems += [
        f"{path}: is not what {name_of(record)} wrote"
        for record in records
        for path, digest in record["outputs"].items()
        if differs(path, digest)
    ]
    if not problems:  # only Snakemake knows whether the config or a rule has changed
        planned = planned_jobs(f"preset={preset}", f"seed={records[0]['config_seed']}")
        problems = [f"rule {rule}: would run again" for rule in planned]
    if problems:
        lines = [
            f"the results of the preset {preset} are stale:",
            *list(dict.fromkeys(problems))[:20],
            f"Delete any result that was edited, then run `make paper PRESET={preset}`.",
        ]
        raise AuditError("\n  ".join(lines))
    return records


def _replace_snapshot(files: dict[str, bytes]) -> None:
    """Write everything before the old snapshot goes, so that a full disk loses nothing."""
    with tempfile.TemporaryDirectory(dir="results", prefix=".publishing-") as staging:
        for path, content in files.items():
            Path(staging, path).parent.mkdir(parents=True, exist_ok=True)
            Path(staging, path).write_bytes(content)
        for folder in (snapshot.RESULTS, snapshot.FIGURES):
            shutil.rmtree(folder, ignore_errors=True)
            shutil.move(staging / folder, folder)
