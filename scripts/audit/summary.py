"""What holds in short: the answers to the abstract's claims, and the count of the verdicts."""

import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

from scripts.audit.evidence import Row
from scripts.audit.markdown import escaped, table
from scripts.common.claims import claim
from scripts.common.claims.claim import Stability

PROSE = Path("scripts/audit/replication.toml")
# How to say each verdict of one statement, and of several.
_SAID = {
    claim.HOLDS: ("holds as stated", "hold as stated"),
    claim.HOLDS_WITH_CODE: (
        "holds as the authors' code ran it",
        "hold as the authors' code ran them",
    ),
    claim.ERRATUM: ("stands after a correction", "stand after a correction"),
    claim.INCONCLUSIVE: ("is inconclusive", "are inconclusive"),
    claim.DIFFERS: ("differs", "differ"),
    claim.NOT_JUDGED: ("needs a larger run", "need a larger run"),
    Stability.NOT_STABLE: ("is not stable", "are not stable"),
}


def read_prose() -> dict[str, Any]:
    return tomllib.loads(PROSE.read_text(encoding="utf-8"))


def abstract_table(evidence: list[Row], report: str) -> str:
    """`report` is the path to the report from the page that shows the table."""
    verdicts = {row["id"]: row["verdict"] for row in evidence}
    rows = []
    for point in read_prose()["abstract"]:
        links = (f"[{words}]({report}#{place})" for words, place in point["evidence"].items())
        rows.append([escaped(point["claim"]), _answer(point, verdicts), ", ".join(links)])
    return table(["the abstract says", "does it hold?", "evidence"], rows)


def _answer(point: dict[str, Any], verdicts: dict[str, str]) -> str:
    """An answer is written for certain verdicts, and is never shown beside others."""
    moved = [f"`{name}`" for name, was in point["rests_on"].items() if verdicts.get(name) != was]
    if moved:
        return f"No answer is written for this run's verdict on {', '.join(moved)}."
    return " ".join(point["answer"].split())


def summary(claims: list[Row], manifest: dict[str, Any]) -> str:
    return f"{_tally(claims)}\n\n{_confirmation(claims, manifest)}"


def standing(row: Row) -> str:
    """A verdict that the exploration and the confirming run do not share counts as neither."""
    return row["stability"] if row["stability"] == Stability.NOT_STABLE else row["verdict"]


def _tally(claims: list[Row]) -> str:
    count = Counter(map(standing, claims))
    given = Counter(standing(row) for row in claims if row["given_blocks"] == "True")
    *parts, last = [
        f"{count[verdict]} {one if count[verdict] == 1 else several}"
        + (f" ({given[verdict]} with the planted blocks as input)" if given[verdict] else "")
        for verdict, (one, several) in _SAID.items()
        if count[verdict]
    ]
    listed = f"{', '.join(parts)} and {last}" if parts else last
    return (
        f"**Of the paper's {len(claims)} statements, {listed}.** Each is tested in every fair "
        "reading that we found, and the reading kindest to the paper decides."
    )


def _confirmation(claims: list[Row], manifest: dict[str, Any]) -> str:
    count = Counter(row["stability"] for row in claims)
    chosen = sum(bool(row["changed"]) for row in claims)
    run = f"`{manifest['preset']}` with the seed {manifest['seed']}"
    seen = f"{chosen} of the tests were set or changed after a result was seen"
    compared = count[Stability.CONFIRMED] + count[Stability.NOT_STABLE]
    if not compared:
        return (
            f"**These verdicts are unconfirmed.** In the exploration, {seen}. Only `full` with a "
            f"fresh seed can confirm them, and the published run is {run}."
        )
    said = [
        f"In a first run, the exploration, {seen}. The tests were then frozen, and the published "
        f"run is a fresh one: {run}. **It confirmed {count[Stability.CONFIRMED]} of the "
        f"{compared} verdicts whose tests stayed frozen.**"
    ]
    if revised := count[Stability.REVISED]:
        said.append(
            f"We [changed the test or the experiment](#changes-after-the-freeze) of {revised} "
            "more after the freeze. A † marks them, and they do not count as confirmed."
        )
    if ids := [f"`{row['id']}`" for row in claims if row["stability"] == Stability.UNCONFIRMED]:
        said.append(f"The exploration did not judge {', '.join(ids)}.")
    return " ".join(said)
