"""Follow the records from a figure or table back to the data."""

import json
import os
import re
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from scripts.audit import snapshot
from scripts.audit.chain import (
    AuditError,
    Chain,
    Record,
    changed_code,
    differs,
    is_result,
    name_of,
)

_SHOWN = 12  # digits of a hash
_SHARED = re.compile(r"src/dynorc/|scripts/common/|.*__init__")


def trace(file: str) -> None:
    if not file:
        raise AuditError(
            "name a file or a claim: make trace FILE=figures/published/figure_4.png, "
            "or make trace CLAIM=ID"
        )
    path = Path(os.path.relpath(Path(file).parent.resolve() / Path(file).name)).as_posix()
    if not Path(path).is_file():
        raise AuditError(f"{file}: no such file")
    unknown = AuditError(f"{file}: no job has recorded this file as its output")
    if not is_result(path):
        raise unknown
    chain, places = open_run(path.split("/")[1])
    origin = next((made for made, place in places.items() if place == path), None)
    if origin is None:
        raise unknown

    records = chain.behind([origin])
    print(path if origin == path else f"{path}, a copy of {origin}")
    print("\n".join(_outline(chain, [origin], set())))
    needed = {origin, *(read for record in records for read in record["inputs"])}
    said: dict[str, dict[str, str]] = defaultdict(dict)
    for record in records:
        print("\n" + "\n".join(_describe(record, needed, said[record["rule"]])))
    print("\n" + "\n".join(_software(records)))
    check_links(chain, places, [origin], records)


def open_run(run: str) -> tuple[Chain, dict[str, str | None]]:
    """The records of a preset, or of "published", and where each recorded file should be now."""
    published = run == "published"
    chain = Chain(snapshot.RECORDS) if published else Chain.of_preset(run)
    # Raw results are not published.
    return chain, {
        made: snapshot.published_path(made) if published else made for made in chain.maker
    }


def check_links(
    chain: Chain, places: dict[str, str | None], origins: list[str], records: list[Record]
) -> None:
    problems = list(chain.breaks(records))
    for made in dict.fromkeys([*origins, *(read for job in records for read in job["inputs"])]):
        place = places.get(made)
        if place and Path(place).exists() and differs(place, chain.maker[made]["outputs"][made]):
            problems.append(f"{place}: changed since {name_of(chain.maker[made])} wrote it")
        elif place and place != made and not Path(place).exists():
            problems.append(f"{place}: missing")
    if problems:
        raise AuditError("\n  ".join(["the chain is broken:", *problems]))
    print("\nEvery link holds: each job read what the one before it wrote.")


def _outline(chain: Chain, files: list[str], seen: set[str], depth: int = 1) -> Iterator[str]:
    """The chain as a tree of rules."""
    jobs = {name_of(chain.maker[path]): chain.maker[path] for path in files if path in chain.maker}
    for rule, count in Counter(record["rule"] for record in jobs.values()).items():
        group = [record for record in jobs.values() if record["rule"] == rule]
        made = sorted(
            {Path(path).name for job in group for path in job["outputs"] if path in files}
        )
        label = rule if count == 1 else f"{rule} ({count} jobs)"
        shown = ", ".join(made) if len(made) <= 3 else f"{made[0]} ... {made[-1]}"
        yield f"{'  ' * depth}<- {label}: {shown}"
        unseen = [record for record in group if name_of(record) not in seen]
        seen.update(map(name_of, unseen))
        inputs = [path for record in unseen for path in record["inputs"]]
        yield from _outline(chain, inputs, seen, depth + 1)


def _describe(record: Record, needed: set[str], said: dict[str, str]) -> Iterator[str]:
    """Leaves out what the job before it of the same rule has `said`, and outputs not `needed`."""
    yield f"rule {name_of(record)}"
    state = "clean" if record["clean"] else "with uncommitted changes"
    seed = f"{record['seed']}, from the config's seed {record['config_seed']}"
    fields = {
        "function": record["function"],
        "params": json.dumps(record["params"], ensure_ascii=False) if record["params"] else "",
        "seed": "" if record["seed"] is None else f"{seed}; preset {record['preset']}",
        "commit": f"{record['commit']}, {state}" if record["commit"] else "none: no git repository",
        "ran": f"{record['started'][:19]} UTC, {record['seconds']:.1f} s, "
        f"{record['peak_memory_mb']} MB, {record['platform']}",
        "machine": record.get("processor", ""),
    }
    for label, text in fields.items():
        if said.get(label) != text:
            yield from _wrapped(text, f"  {label:<9}")
    said.update(fields)
    for label, key in (("wrote", "outputs"), ("read", "inputs")):
        for path, digest in record[key].items():
            if path in needed:
                yield f"  {label:<9}{digest[:_SHOWN]}  {path}"


def _software(records: list[Record]) -> Iterator[str]:
    packages = {
        f"{name}=={version}" for job in records for name, version in job["packages"].items()
    }
    yield "packages"
    yield from _wrapped(" ".join(sorted(packages, key=str.lower)), "  ")
    yield f"\ncode (hashes are the first {_SHOWN} digits of SHA-256)"
    changed = changed_code(records)
    files = sorted({item for record in records for item in record["code"].items()})
    listed = [item for item in files if item[0] in changed or not _SHARED.match(item[0])]
    for path, digest in listed:
        note = "  (differs from this checkout)" if path in changed else ""
        yield f"  {digest[:_SHOWN]}  {path}{note}"
    yield f"  and {len(files) - len(listed)} shared files that do not differ, listed in the records"


def _wrapped(text: str, lead: str) -> list[str]:
    return textwrap.wrap(
        text,
        100,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )
