"""The replication report: one page on what was run, the verdicts, what differs, and the limits.

Numbers and verdicts come from the published tables and records, and the explanations from
report/replication.toml.
"""

import re
import tomllib
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from scripts.layout import FIGURES, figure_title
from scripts.provenance import snapshot
from scripts.provenance.chain import AuditError, Record, read_records
from scripts.provenance.evidence import Row, deciding
from scripts.provenance.markdown import VERDICTS, escaped, table, tally
from scripts.tables import claim

PROSE = Path("report/replication.toml")
_QUOTED = re.compile(r"\{(?:(count) )?(\w+)\.(\w+)\}")
_COSTLIEST = 6
_HEADINGS = {
    claim.DIFFERS: "Results that differ",
    claim.INCONCLUSIVE: "Results that we cannot decide",
    claim.HOLDS_WITH_CODE: "Results that need the authors' code",
    claim.ERRATUM: "Small corrections",
    claim.NOT_JUDGED: "Results that need a larger run",
}


def replication_report(evidence: list[Row], manifest: dict[str, Any]) -> str:
    prose = tomllib.loads(PROSE.read_text(encoding="utf-8"))
    claims, controls = deciding(evidence), deciding(evidence, controls=True)
    revised = sum(bool(row["changed"]) for row in claims)
    blocks = [
        "# Replication report",
        f"<!-- Written by `make publish`. Edit {PROSE} or scripts/provenance/replication.py. -->",
        prose["subject"],
        f"**{tally(claims, manifest['preset'])}**",
        prose["findings"],
        "## What was run",
        prose["method"],
        *_the_run(read_records(snapshot.RECORDS), manifest),
        "## The figures and their verdicts",
        prose["verdicts"],
        *_figures(claims, controls, prose["figures"]),
        "## What differs, and why",
        *_departures(claims, prose["why"]),
        "## Limits",
        f"- The tests were not registered in advance. Those of {revised} of the {len(claims)} "
        "statements were set or changed after an earlier result was seen, and the "
        f"[gallery](gallery.md) ends with a list of them.\n{prose['limits'].strip()}",
    ]
    return "\n\n".join(block.strip() for block in blocks) + "\n"


def _the_run(records: list[Record], manifest: dict[str, Any]) -> list[str]:
    by_rule = defaultdict(list)
    for record in records:
        by_rule[f"`{record['rule']}`"].append(record)
    rules = sorted(by_rule.items(), key=lambda item: -_hours(item[1]))
    rest = [record for _, jobs in rules[_COSTLIEST:] for record in jobs]
    costs = [
        [name, str(len(jobs)), f"{_hours(jobs):.2f}", str(max(x["peak_memory_mb"] for x in jobs))]
        for name, jobs in (*rules[:_COSTLIEST], ("all other rules", rest))
        if jobs
    ]
    processors = sorted({str(record.get("processor", record["platform"])) for record in records})
    commits = {record["commit"] for record in records}
    unclean = sum(not record["clean"] for record in records)
    about = (
        f"The preset `{manifest['preset']}` ran with the seed {manifest['seed']}, and ended on "
        f"{manifest['date']}. Its {len(records)} jobs took **{_hours(records):.1f} core-hours** of "
        f"processor time on {escaped(' and '.join(processors))}. They ran at {len(commits)} "
        f"commit{'s' * (len(commits) > 1)}, {unclean or 'none'} of the jobs with uncommitted "
        f"changes, and the code that each needed is that of commit {manifest['commit'][:7]}."
    )
    return [about, "\n".join(table(["rule", "jobs", "core-hours", "peak memory, MB"], costs))]


def _hours(records: list[Record]) -> float:
    return float(sum(record["cpu_seconds"] for record in records)) / 3600


def _figures(claims: list[Row], controls: list[Row], subjects: dict[str, str]) -> list[str]:
    blocks = []
    for name in FIGURES:
        title = figure_title(name)
        blocks += [
            f"### {title}",
            _QUOTED.sub(_quoted_cells, subjects[name]),
            f'<img src="../{snapshot.FIGURES}/{name}.png" width="520" alt="{title}">',
            *_verdicts([row for row in claims if row["figure"] == name]),
        ]
    if controls:
        counts = sorted(Counter(row["verdict"] for row in controls).items())
        listed = ", ".join(f'"{verdict}" for {count}' for verdict, count in counts)
        blocks.append(f"[Their results](gallery.md#results-of-the-controls) are {listed}.")
    if others := [row for row in claims if row["figure"] not in FIGURES]:
        blocks += ["### Statements without a figure", *_verdicts(others)]
    return blocks


def _quoted_cells(found: re.Match[str]) -> str:
    """{table.column} is the column's one value or its range; {count table.column} counts values."""
    count, name, column = found.groups()
    try:
        values = {float(row[column]) for row in claim.read_rows(snapshot.TABLES / f"{name}.csv")}
    except (OSError, KeyError, ValueError):
        raise AuditError(f"{PROSE}: {found[0]} names no published column of numbers") from None
    ends = [len(values)] if count else sorted({min(values), max(values)})
    return " to ".join(f"{end:,g}" for end in ends)


def _verdicts(rows: list[Row]) -> list[str]:
    cells = [
        [escaped(row["claim"]), escaped(row["source"]), _marked(row["verdict"])] for row in rows
    ]
    return ["\n".join(table(["the paper says", "where", "verdict"], cells))] if rows else []


def _marked(verdict: str) -> str:
    return verdict if verdict == claim.HOLDS else f"**{verdict}**"


def _departures(claims: list[Row], causes: dict[str, dict[str, str]]) -> list[str]:
    """A cause is written for one verdict, so that it is never shown beside another."""
    blocks = []
    for verdict, heading in _HEADINGS.items():
        by_cause = defaultdict(list)
        for row in (row for row in claims if row["verdict"] == verdict):
            written = (
                text for ids, text in causes.get(verdict, {}).items() if row["id"] in ids.split()
            )
            by_cause[next(written, escaped(row["note"]))].append(row)
        if by_cause:
            blocks += [
                f"### {heading}",
                f"Each statement here has the verdict *{verdict}*. {VERDICTS[verdict][0]}",
            ]
            blocks.append("\n".join(_departure(rows, cause) for cause, rows in by_cause.items()))
    return blocks


def _departure(rows: list[Row], cause: str) -> str:
    said = []
    for row in rows:
        said.append(f"*{escaped(row['claim'])}* (`{row['id']}`).")
        if row["verdict"] in (claim.DIFFERS, claim.INCONCLUSIVE):
            said.append(f"We measure: {escaped(row['ours'])}.")
    return f"- {' '.join([*said, *cause.split()])}"
