"""The replication report: the abstract's claims, then each figure with its verdicts and causes.

Numbers and verdicts come from the published tables and records, the causes from each figure's
folder, and the other prose from replication.toml.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from scripts.audit import snapshot
from scripts.audit.chain import Record, read_records
from scripts.audit.evidence import Row, deciding, verdict_after
from scripts.audit.markdown import escaped, table
from scripts.audit.summary import PROSE, abstract_table, read_prose, standing, summary
from scripts.common.claims import claim
from scripts.common.claims.after_freeze import read_changes
from scripts.common.claims.claim import Basis, Stability
from scripts.common.layout import AFTER_FREEZE, FIGURES, about


def replication_report(evidence: list[Row], manifest: dict[str, Any]) -> str:
    prose = read_prose()
    claims, controls = deciding(evidence), deciding(evidence, controls=True)
    figures = [name for name in FIGURES if f"{snapshot.FIGURES}/{name}.png" in manifest["files"]]
    # A figure that asks only our own questions is no part of the replication.
    ours = {row["figure"] for row in controls} - {row["figure"] for row in claims}
    blocks = [
        "# Replication report",
        f"<!-- Written by `make publish`. Edit {PROSE} or the figure's folder. -->",
        prose["subject"],
        abstract_table(evidence, report=""),
        "## What was run",
        prose["method"],
        _the_run(read_records(snapshot.RECORDS), manifest),
        "## The verdicts",
        summary(claims, manifest),
        prose["verdicts"],
    ]
    for name in (name for name in figures if name not in ours):
        blocks += [*_figure(name), *_verdicts([row for row in evidence if row["figure"] == name])]
    blocks += ["### Our controls", _controls([r for r in controls if r["figure"] not in ours])]
    blocks += ["## Beyond the paper", prose["beyond"]] if ours else []
    for name in (name for name in figures if name in ours):
        blocks += [*_figure(name), _controls([row for row in controls if row["figure"] == name])]
    if changes := list(_changes([*claims, *controls])):
        header = ["change", "id", "before", "after"]
        blocks += ["## Changes after the freeze", prose["changes"], table(header, changes)]
    blocks += ["## Limits", prose["limits"]]
    return "\n\n".join(block.strip() for block in blocks if block) + "\n"


def _the_run(records: list[Record], manifest: dict[str, Any]) -> str:
    hours = sum(record["cpu_seconds"] for record in records) / 3600
    memory = max(record["peak_memory_mb"] for record in records)
    processors = sorted({str(record.get("processor", record["platform"])) for record in records})
    commits = len({record["commit"] for record in records})
    unclean = sum(not record["clean"] for record in records)
    return (
        f"The run ended on {manifest['date']}. Its {len(records)} jobs took **{hours:.1f} "
        f"core-hours** on {escaped(' and '.join(processors))}, and at most {memory} MB each. They "
        f"ran from {commits} commit{'s' * (commits > 1)}, and {unclean or 'none'} of them had "
        "uncommitted changes."
    )


def _figure(name: str) -> list[str]:
    """A caption opens with its subject in bold, which Markdown writes as reStructuredText does."""
    title, caption = about(name)["title"], f"scripts/{name}/caption.rst"
    subject = re.match(r".*?\.\*\*", Path(caption).read_text(encoding="utf-8"), re.S)
    return [
        f"### {title}",
        f"[![{title}](../{snapshot.FIGURES}/{name}.png)](../{snapshot.FIGURES}/{name}.pdf)",
        f"{subject[0] if subject else ''} [The caption](../{caption}) explains each panel.",
    ]


def _verdicts(evidence: list[Row]) -> list[str]:
    """One figure's statements, and below them the cause of each verdict other than "holds"."""
    claims = deciding(evidence)
    causes = {row["id"]: _cause(row) for row in claims if standing(row) != claim.HOLDS}
    numbers = {cause: number for number, cause in enumerate(dict.fromkeys(causes.values()), 1)}
    rows = [
        [
            *map(escaped, (row["claim"], _as_printed(row, evidence), row["ours"])),
            _verdict(row) + (f" ({numbers[causes[row['id']]]})" if row["id"] in causes else ""),
            f"`{row['id']}`",
        ]
        for row in claims
    ]
    return [
        table(["the paper says", "its value", "ours", "verdict", "id"], rows),
        "\n".join(f"{number}. {cause}" for cause, number in numbers.items()),
    ]


def _controls(controls: list[Row]) -> str:
    rows = [
        [escaped(row["claim"]), escaped(row["ours"]), _verdict(row), f"`{row['id']}`"]
        for row in controls
    ]
    return table(["we ask whether", "we find", "outcome", "id"], rows)


def _as_printed(row: Row, evidence: list[Row]) -> str:
    """A correction may test another value than the paper's, which the first reading has."""
    first = next(reading for reading in evidence if reading["id"] == row["id"])
    return (first if row["basis"] == Basis.CORRECTED else row)["paper"]


def _verdict(row: Row) -> str:
    said = row["verdict"]
    if row["stability"] == Stability.NOT_STABLE:
        said = f"**not stable**: {said} (exploration: {row['exploration']})"
    elif said != claim.HOLDS and row["control"] == "False":
        said = f"**{said}**"
    given = ", given the planted blocks" if row["given_blocks"] == "True" else ""
    return said + given + "†" * (row["stability"] == Stability.REVISED)


def _cause(row: Row) -> str:
    """A cause is written for one verdict, so that it is never shown beside another."""
    causes = about(row["figure"])["why"].get(standing(row), {})
    written = (" ".join(text.split()) for ids, text in causes.items() if row["id"] in ids.split())
    return next(written, f"The test is: {escaped(row['tolerance'])}.")


def _changes(verdicts: list[Row]) -> Iterator[list[str]]:
    """A row for each change, and a further one for each other pair of verdicts that it has."""
    after = {row["id"]: verdict_after(row) for row in verdicts}
    for change in read_changes(Path(AFTER_FREEZE)):
        pairs = defaultdict(list)
        for name, before in change.before.items():
            now = after.get(name, "not in this run")
            pairs[before, "same" if now == before else f"**{now}**"].append(f"`{name}`")
        rows = [[", ".join(ids), *pair] for pair, ids in pairs.items()] or [["", "", ""]]
        for place, row in enumerate(rows):
            yield ["" if place else escaped(change.what), *row]
