"""The replication report: each figure with its caption and its verdicts, and what does not hold.

Numbers and verdicts come from the published tables and records, the captions and the causes from
each figure's folder, and the other prose from replication.toml.
"""

import re
import tomllib
from collections import defaultdict
from pathlib import Path
from typing import Any

from scripts.audit import snapshot
from scripts.audit.chain import Record, read_records
from scripts.audit.evidence import Row, deciding
from scripts.audit.summary import standing, summary
from scripts.common.claims import claim
from scripts.common.claims.claim import Stability
from scripts.common.layout import FIGURES, about

PROSE = Path("scripts/audit/replication.toml")
_HEADINGS = {
    Stability.NOT_STABLE: "Results that are not stable",
    claim.DIFFERS: "Results that differ",
    claim.INCONCLUSIVE: "Results that we cannot decide",
    claim.HOLDS_WITH_CODE: "Results that need the authors' code",
    claim.ERRATUM: "Corrections",
    claim.NOT_JUDGED: "Results that need a larger run",
}


def replication_report(evidence: list[Row], manifest: dict[str, Any]) -> str:
    prose = tomllib.loads(PROSE.read_text(encoding="utf-8"))
    claims, controls = deciding(evidence), deciding(evidence, controls=True)
    figures = [name for name in FIGURES if f"{snapshot.FIGURES}/{name}.png" in manifest["files"]]
    blocks = [
        "# Replication report",
        f"<!-- Written by `make publish`. Edit {PROSE} or the figure's folder. -->",
        prose["subject"],
        summary(claims, manifest),
        prose["findings"],
        "## What was run",
        prose["method"],
        _the_run(read_records(snapshot.RECORDS), manifest),
        "## The figures and their verdicts",
        prose["verdicts"],
        *(block for name in figures for block in _figure(name, claims)),
        _verdicts(controls, "we ask whether"),
        "## What does not simply hold, and why",
        *_departures(claims),
        "## Limits",
        prose["limits"],
    ]
    return "\n\n".join(block.strip() for block in blocks if block) + "\n"


def _the_run(records: list[Record], manifest: dict[str, Any]) -> str:
    hours = sum(record["cpu_seconds"] for record in records) / 3600
    memory = max(record["peak_memory_mb"] for record in records)
    processors = sorted({str(record.get("processor", record["platform"])) for record in records})
    commits = len({record["commit"] for record in records})
    unclean = sum(not record["clean"] for record in records)
    return (
        f"The run ended on {manifest['date']}. Its {len(records)} jobs took **{hours:.1f} "
        f"core-hours** on {_escaped(' and '.join(processors))}, and at most {memory} MB each. They "
        f"ran at {commits} commit{'s' * (commits > 1)}, {unclean or 'none'} of the jobs with "
        "uncommitted changes."
    )


def _figure(name: str, claims: list[Row]) -> list[str]:
    title = about(name)["title"]
    return [
        f"### {title}",
        f"[![{title}](../{snapshot.FIGURES}/{name}.png)](../{snapshot.FIGURES}/{name}.pdf)",
        _caption(name),
        _verdicts([row for row in claims if row["figure"] == name], "the paper says"),
    ]


def _caption(name: str) -> str:
    """Of reStructuredText, the captions use only what Markdown shares, and literals."""
    return Path(f"scripts/{name}/caption.rst").read_text(encoding="utf-8").replace("``", "`")


def _verdicts(rows: list[Row], heading: str) -> str:
    """Once a run has been made to confirm them, a last column says whether it did."""
    if not rows:
        return ""
    checked = any(row["stability"] != Stability.UNCONFIRMED for row in rows)
    header = ["id", heading, "verdict"] + (["exploration"] if checked else [])
    lines = [header, ["---"] * len(header)]
    for row in rows:
        cells = [f"`{row['id']}`", _escaped(row["claim"]), _verdict(row), _exploration(row)]
        lines.append(cells[: len(header)])
    return "\n".join(f"|{'|'.join(line)}|" for line in lines)


def _verdict(row: Row) -> str:
    plain = row["verdict"] == claim.HOLDS or row["control"] == "True"
    given = ", given the planted blocks" if row["given_blocks"] == "True" else ""
    return (row["verdict"] if plain else f"**{row['verdict']}**") + given


def _exploration(row: Row) -> str:
    if row["stability"] == Stability.NOT_STABLE:
        return f"{row['exploration']}: **not stable**"
    return "agreed" if row["stability"] == Stability.CONFIRMED else "none"


def _departures(claims: list[Row]) -> list[str]:
    """A cause is written for one verdict, so that it is never shown beside another."""
    blocks = []
    for verdict, heading in _HEADINGS.items():
        by_cause = defaultdict(list)
        for row in (row for row in claims if standing(row) == verdict):
            causes = about(row["figure"])["why"].get(verdict, {})
            written = (text for ids, text in causes.items() if row["id"] in ids.split())
            by_cause[next(written, "") or _measured(row)].append(f"`{row['id']}`")
        items = [
            f"- {', '.join(ids)}: {' '.join(cause.split())}" for cause, ids in by_cause.items()
        ]
        blocks += [f"### {heading}", "\n".join(items)] if items else []
    return blocks


def _measured(row: Row) -> str:
    """What stands in for a cause that nobody has written."""
    found = f"We measure {_escaped(row['ours'])}, and the test is: {_escaped(row['tolerance'])}."
    if row["stability"] != Stability.NOT_STABLE:
        return found
    return f"The exploration gave *{row['exploration']}*, and this run *{row['verdict']}*. {found}"


def _escaped(text: str) -> str:
    return re.sub(r"([\\|*`\[<$~])", r"\\\1", " ".join(text.split()))
