"""Follow one verdict back to its tests, the rows that they read, its code and its jobs."""

import difflib
import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from scripts.audit import snapshot
from scripts.audit.chain import AuditError, Chain, Record, changed_code, is_result
from scripts.audit.evidence import Row, evidence_file, read_evidence, verdict_after
from scripts.audit.trace import check_links, open_run
from scripts.common.claims.after_freeze import changes_by_claim
from scripts.common.claims.claim import ROWS_SEPARATOR
from scripts.common.layout import AFTER_FREEZE

_WIDTH, _LABEL = 100, 10


def trace_claim(claim: str, preset: str | None) -> None:
    """`preset` names a run of the user's own. None is the published one."""
    run = preset or "published"
    tables = Path("results", run, "tables")
    joined = tables / "claims.csv" if preset else snapshot.CLAIMS
    readings = _readings(read_evidence(tables, joined), claim)
    chain, places = open_run(run)
    origins = {place: made for made, place in places.items()}
    verdict = readings[0]
    own = [evidence_file(tables, joined), joined, tables / "claims" / f"{verdict['figure']}.csv"]
    if unknown := [path for path in own if path.as_posix() not in origins]:
        raise AuditError(f"{unknown[0]}: no job has recorded this file as its output")
    own_origins = [origins[path.as_posix()] for path in own]
    judge = chain.maker[own_origins[-1]]
    named = {rows.partition(".csv")[0] for row in readings for rows in _selections(row)}
    read = [path for path in judge["inputs"] if is_result(path)]
    used = [path for path in read if Path(path).stem in named] or read
    records = [judge, *chain.behind(used)]

    print("\n".join([*_statement(verdict), *_tests(readings), ""]))
    print("\n".join([*_field("code", _code(verdict, judge)), *_jobs(chain, judge, used)]))
    print("\n".join(_field("more", f"make trace FILE={places[used[0]]}")) if used else "")
    check_links(chain, places, own_origins, records)


def _readings(evidence: list[Row], claim: str) -> list[Row]:
    if readings := [row for row in evidence if row["id"] == claim]:
        return readings
    ids = list(dict.fromkeys(row["id"] for row in evidence))
    near = [name for name in ids if claim in name] or difflib.get_close_matches(claim, ids)
    hint = f"Did you mean {' or '.join(near[:5])}?" if near else "docs/report.md shows each id."
    raise AuditError(f"no claim has the id '{claim}'. {hint}")


def _statement(row: Row) -> Iterator[str]:
    yield f"{row['id']}: {row['verdict']} (preset {row['preset']})"
    kind = "control" if row["control"] == "True" else "claim"
    yield from _field(kind, f"{row['claim']} ({row['source']})")
    if row["exploration"]:
        yield from _field("stability", f"{row['stability']}; the exploration: {row['exploration']}")
    yield from _field("note", row["note"])
    yield from _field("changed", row["changed"])
    for change in changes_by_claim(Path(AFTER_FREEZE)).get(row["id"], []):
        verdicts = f"Before: {change.before[row['id']]}. After: {verdict_after(row)}."
        yield from _field("revised", f"After the freeze. {change.what} {verdicts}")


def _tests(readings: list[Row]) -> Iterator[str]:
    """What a reading shares with the one above it is not repeated."""
    above: dict[str, str] = {}
    for row in readings:
        decides = " <- decides" if row["decides"] == "True" and len(readings) > 1 else ""
        yield ""
        yield from _field(
            "reading", f"{row['reading']} [{row['basis']}]: {row['outcome']}{decides}"
        )
        fields = {
            "paper": row["paper"],
            "test": row["tolerance"],
            "ours": "; ".join(filter(None, (row["ours"], row["spread"]))),
            "rows": "; ".join(_selections(row)),
        }
        for label, text in fields.items():
            if label == "ours" or text != above.get(label):
                yield from _field(f"  {label}", text)
        above = fields


def _selections(row: Row) -> list[str]:
    return row["rows"].split(ROWS_SEPARATOR) if row["rows"] else []


def _code(row: Row, judge: Record) -> str:
    """Where the test is in this checkout. It is sought by name, since its file may have moved."""
    function = (row["code"] or judge["function"]).rpartition(".")[2]
    for path in sorted(Path("scripts", row["figure"]).glob("claims*.py")):
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            if re.match(rf"\s*def {function}\(", line):
                same = path.as_posix() in judge["code"].keys() - changed_code([judge])
                note = "" if same else ", which has changed since the run"
                return f"{function} in {path}:{number}{note}"
    return f"{function}, which this checkout no longer has"


def _jobs(chain: Chain, judge: Record, used: list[str]) -> Iterator[str]:
    behind = Counter(record["rule"] for record in chain.behind(used))
    rules = [rule if count == 1 else f"{rule} ({count} jobs)" for rule, count in behind.items()]
    commit = f"commit {judge['commit'][:7]}" if judge["commit"] else "no commit"
    state = "" if judge["clean"] else " with uncommitted changes"
    ran = f"{judge['started'][:10]}, {commit}{state}, seed {judge['config_seed']}"
    yield from _field("judged by", f"{judge['rule']} ({ran})")
    yield from _field("from", ", ".join(rules))


def _field(label: str, text: str) -> list[str]:
    return textwrap.wrap(
        text,
        _WIDTH,
        initial_indent=label.ljust(_LABEL),
        subsequent_indent=" " * _LABEL,
        break_long_words=False,
        break_on_hyphens=False,
    )
