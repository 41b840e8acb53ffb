"""The count of the verdicts and how far they are confirmed, for the README and the report."""

from collections import Counter
from typing import Any

from scripts.audit.evidence import Row
from scripts.common.claims import claim
from scripts.common.claims.claim import Stability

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
    revised = sum(bool(row["changed"]) for row in claims)
    run = f"`{manifest['preset']}` with the seed {manifest['seed']}"
    seen = f"{revised} of the tests were set or changed after a result was seen"
    if count[Stability.UNCONFIRMED] == len(claims):
        return (
            f"**These verdicts are unconfirmed.** The published run, {run}, is the exploration: "
            f"{seen}. The tests are now frozen, and a run on a fresh seed has yet to confirm them."
        )
    said = [
        f"In a first run, the exploration, {seen}. The tests were then frozen, and the published "
        f"run is a fresh one: {run}. **It confirmed {count[Stability.CONFIRMED]} of the "
        f"{len(claims)} verdicts.**"
    ]
    for stability, words in (
        (Stability.NOT_STABLE, "The two runs disagree on"),
        (Stability.UNCONFIRMED, "The exploration did not judge"),
    ):
        if ids := [f"`{row['id']}`" for row in claims if row["stability"] == stability]:
            said.append(f"{words} {', '.join(ids)}.")
    return " ".join(said)
